"""The default picture of each shape of witness."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic import witnesses as shapes
from explorer.figure.marks import (
    Arrows,
    Badges,
    Faded,
    Groups,
    Heat,
    Lines,
    Mark,
    Region,
    Rings,
    Tone,
    VertexList,
)
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers

MOST_REGIONS = 12  # more would hide each other


def shape_marks(graph: Graph, witness: shapes.Witness, tone: Tone = Tone.RED) -> Iterator[Mark]:
    """An embedding needs no marks: it shows in the positions."""
    label = witness.label or witness.kind.replace("_", " ").capitalize()
    match witness:
        case shapes.VertexSet(vertices=vertices) if len(vertices):
            yield Rings(label, vertices, tone)
        case shapes.Path(vertices=path) if len(path):
            yield Lines(f"{label} of length {len(path) - 1:,}", np.column_stack((path[:-1], path[1:])), tone)
            yield Rings("", path[[0, -1]], tone)
        case shapes.Cycle(vertices=cycle):
            yield all_but(graph, cycle)
            yield Lines(f"{label} of length {len(cycle):,}", ring(cycle), tone)
            yield Rings("", cycle, tone)
        case shapes.EdgeSet(edges=edges) if len(edges):
            yield Lines(label, np.asarray(edges), tone)
        case shapes.Partition(parts=parts, part_names=names):
            group = np.full(graph.n, -1)
            for index, part in enumerate(parts):
                group[part] = index
            yield Groups("" if names else label, group, names)
        case shapes.Order(order=order):
            yield Heat(label, np.argsort(order) + 1)
            yield Badges("", order, np.arange(1, graph.n + 1))
        case shapes.Map(vertices=vertices, onto=onto):
            yield Arrows(label, np.column_stack((vertices, onto)), Tone.PURPLE)
        case shapes.Labelling(values=values):
            yield Heat(label, values)
        case shapes.SetFamily(sets=sets):
            for index, members in enumerate(sets[:MOST_REGIONS]):
                yield Region(f"{label} {index + 1} of {len(sets):,}", members, Tone.nth(index))


def ring(cycle: Integers) -> Integers:
    """The steps around a closed walk, but for those that stay in place."""
    steps = np.column_stack((cycle, np.roll(cycle, -1)))
    moves: Integers = steps[steps[:, 0] != steps[:, 1]]
    return moves


def all_but(graph: Graph, *parts: VertexList) -> Faded:
    return Faded("", np.flatnonzero(~graph.mask(np.concatenate(parts))))
