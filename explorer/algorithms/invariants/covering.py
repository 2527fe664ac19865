"""Least covers by integer programming, with the solver HiGHS that comes with scipy."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from explorer.runtime import child
from explorer.runtime.arrays import Integers, Longs
from explorer.runtime.progress import Progress

FIRST_SECONDS = 0.5
MOST_ENTRIES_IN_PROCESS = 20_000


def better_covers(
    rows: Integers, columns: Integers, needs: Integers, progress: Progress
) -> Iterator[tuple[int, Longs | None]]:
    """Lower bounds and solutions for: choose fewest columns so that each row has as many as it needs.

    Entry i joins rows[i] and columns[i]. The solver cannot be interrupted, so it starts again and again with
    more time; all but its first, short run are in a child process. The last solution meets its bound.
    """
    seconds = FIRST_SECONDS
    while True:
        progress.check()
        if seconds == FIRST_SECONDS and len(rows) <= MOST_ENTRIES_IN_PROCESS:
            lower, chosen = _solve(rows, columns, needs, seconds)
        else:
            lower, chosen = child.call(_solve, rows, columns, needs, seconds, progress=progress)
        yield lower, chosen
        if chosen is not None and len(chosen) == lower:
            return
        seconds *= 4


def _solve(rows: Integers, columns: Integers, needs: Integers, seconds: float) -> tuple[int, Longs | None]:
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csr_array

    matrix = csr_array((np.ones(len(rows)), (rows.astype(np.int32), columns.astype(np.int32))))
    result: Any = milp(
        np.ones(matrix.shape[1]),
        integrality=1,
        bounds=(0, 1),
        constraints=LinearConstraint(matrix, lb=needs),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    bound = result.mip_dual_bound
    # The margin is far above the solver's tolerances, so that rounding up is safe.
    lower = math.ceil(bound - 1e-4) if bound is not None and math.isfinite(bound) else 0
    return lower, None if result.x is None else np.flatnonzero(result.x > 0.5)
