"""A small set cover, for witnesses that should be short."""

import numpy as np

from explorer.runtime.arrays import Bools, Integers, Ints
from explorer.runtime.progress import UNWATCHED, Progress


def small_cover(holds: Bools, cost: Integers, progress: Progress = UNWATCHED) -> Ints:
    """Rows, ascending, that together hold every column, none of them needless; cheap ones win ties.

    All rows together must do so. Greedy, with a pass over the matrix for each row taken.
    """
    rows: list[int] = []
    left = holds
    while left.shape[1]:
        progress.check()
        rows.append(int(np.lexsort((cost, -left.sum(axis=1)))[0]))
        left = left[:, ~left[rows[-1]]]
    times_held = holds[rows].sum(axis=0)
    for row in rows[:]:
        if (times_held > holds[row]).all():
            times_held -= holds[row]
            rows.remove(row)
    return np.array(sorted(rows), dtype=np.int32)
