"""A property's values on a batch of small graphs, by its kernel on bit rows if it has one."""

import math
from fractions import Fraction

import numpy as np

from explorer.algorithms.basic.answers import Value
from explorer.algorithms.small import classes, numbers
from explorer.algorithms.small.batch import FEWEST_GRAPHS, Batch, Bitwise
from explorer.model.graph import Graph
from explorer.properties.inclusions import above
from explorer.properties.row import Property
from explorer.runtime.arrays import Longs
from explorer.runtime.compiled import SMALL_ARRAY
from explorer.runtime.progress import Progress

KERNELS = {
    name: each
    for name, each in (vars(numbers) | vars(classes)).items()
    if isinstance(each, Bitwise) and name[0] != "_"
}
LARGEST_DENOMINATOR = 10_000  # of a density, with room to spare


def kernel_of(row: Property) -> Bitwise | None:
    return row.bitwise or KERNELS.get(row.name)


def _serves(kernel: Bitwise, batch: Batch) -> bool:
    """A handful of graphs is not worth loading a kernel for."""
    return batch.n <= kernel.most and len(batch) >= FEWEST_GRAPHS and batch.rows.size > SMALL_ARRAY


def sorted_by_value(
    row: Property, batch: Batch, chosen: Longs, progress: Progress
) -> tuple[list[tuple[Value, Longs]], Longs]:
    """The chosen graphs in groups of one value, as far as kernels tell, and then those that are left.

    A class without a kernel still has no members outside the classes above it.
    """
    if (kernel := kernel_of(row)) is not None and _serves(kernel, batch):
        found = kernel.values(batch, chosen, progress)
        order = np.argsort(found, kind="stable")
        distinct, starts = np.unique(found[order], return_index=True)
        groups = zip(distinct.tolist(), np.split(chosen[order], starts[1:]), strict=False)
        return [(_exact(row, value), group) for value, group in groups], chosen[:0]
    tests = [KERNELS[name] for name in KERNELS if name in above(row.name) and _serves(KERNELS[name], batch)]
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
    for index in left.tolist():
        progress.check()
        found[index] = row.value(graphs.graph(index), progress)
    return list(found)
