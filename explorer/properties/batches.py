"""A property's values on a batch of small graphs, by its kernel on bit rows if it has one."""

import math
import sys
from collections import defaultdict
from fractions import Fraction

import numpy as np

from explorer.algorithms.basic.answers import Value
from explorer.algorithms.small import classes, numbers
from explorer.algorithms.small.batch import FEWEST_GRAPHS, Batch, Bitwise
from explorer.model.graph import Graph
from explorer.properties.inclusions import above
from explorer.properties.row import Cost, Property
from explorer.runtime.arrays import Longs
from explorer.runtime.compiled import SMALL_ARRAY
from explorer.runtime.progress import Progress

KERNELS = {
    name: each
    for name, each in (vars(numbers) | vars(classes)).items()
    if isinstance(each, Bitwise) and name[0] != "_"
}
SECONDS_PER_VERTEX = dict(zip(Cost, (1e-6, 3e-6, 5e-6, 5e-6, 1e-4, 1e-4), strict=True))
SECONDS_TO_LOAD = {False: 0.6, True: 0.03}  # by whether numba is imported
_seconds_alone: defaultdict[object, float] = defaultdict(float)
LARGEST_DENOMINATOR = 10_000  # of a density, with room to spare


def kernel_of(row: Property) -> Bitwise | None:
    return row.bitwise or KERNELS.get(row.name)


def _serves(kernel: Bitwise, row: Property, batch: Batch, count: int) -> bool:
    """Not before the graphs that were asked about would have taken as long one by one as loading it does."""
    if batch.n > kernel.most or len(batch) < FEWEST_GRAPHS or batch.rows.size <= SMALL_ARRAY:
        return False
    _seconds_alone[kernel.loop] += count * batch.n * SECONDS_PER_VERTEX[row.cost]
    return kernel.loop.loaded or _seconds_alone[kernel.loop] > SECONDS_TO_LOAD["numba" in sys.modules]


def sorted_by_value(
    row: Property, batch: Batch, chosen: Longs, progress: Progress
) -> tuple[list[tuple[Value, Longs]], Longs]:
    """The chosen graphs in groups of one value, as far as kernels tell, and then those that are left.

    A class without a kernel still has no members outside the classes above it.
    """
    if (kernel := kernel_of(row)) is not None and _serves(kernel, row, batch, len(chosen)):
        found = kernel.values(batch, chosen, progress)
        order = np.argsort(found, kind="stable")
        distinct, starts = np.unique(found[order], return_index=True)
        groups = zip(distinct.tolist(), np.split(chosen[order], starts[1:]), strict=False)
        return [(_exact(row, value), group) for value, group in groups], chosen[:0]
    wider = [kernel for name, kernel in KERNELS.items() if name in above(row.name)]
    tests = [kernel for kernel in wider if _serves(kernel, row, batch, len(chosen))]
    if not tests:
        return [], chosen
    connected = inside = chosen[KERNELS["connected"].values(batch, chosen, progress) > 0]
    for test in tests:
        inside = inside[test.values(batch, inside, progress) > 0]
    outside = np.setdiff1d(connected, inside, assume_unique=True)
    return [(False, outside)] if len(outside) else [], np.setdiff1d(chosen, outside, assume_unique=True)


def _exact(row: Property, value: float) -> Value:
    if row.is_class:
        return bool(value)
    if not math.isfinite(value):
        return None if math.isnan(value) else value
    return int(value) if value.is_integer() else Fraction(value).limit_denominator(LARGEST_DENOMINATOR)


def values(row: Property, graphs: Batch | Graph, progress: Progress) -> list[Value]:
    """The exact value for each graph."""
    if isinstance(graphs, Graph):
        return [row.value(graphs, progress)]
    found = np.empty(len(graphs), dtype=object)
    groups, left = sorted_by_value(row, graphs, np.arange(len(graphs)), progress)
    for value, group in groups:
        found[group] = value
    for index, graph in zip(left.tolist(), graphs.graphs(left), strict=True):
        progress.check()
        found[index] = row.value(graph, progress)
    return list(found)
