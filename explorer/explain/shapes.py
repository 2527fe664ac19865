"""The default picture of each shape of witness."""

from collections.abc import Iterator, Sequence

import numpy as np

from explorer.algorithms.basic import witnesses as shapes
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.planar.obstruction import edges_along
from explorer.figure.bag_tree import BagTree
from explorer.figure.edge_marks import EdgeGroups
from explorer.figure.marks import (
    Arrows,
    Badges,
    Groups,
    Heat,
    Lines,
    Mark,
    Region,
    Rings,
    Tone,
    all_but,
)
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers

MOST_REGIONS = 12  # more would hide each other
# Past both, the outlines of disjoint sets run into each other.
MOST_OUTLINED, MOST_VERTICES_OUTLINED = 6, 24


def shape_marks(graph: Graph, witness: shapes.Witness, tone: Tone = Tone.RED) -> Iterator[Mark]:
    """An embedding needs no marks: it shows in the positions."""
    label = witness.label or witness.kind.replace("_", " ").capitalize()
    match witness:
        case shapes.VertexSet(vertices=vertices) if len(vertices):
            yield Rings(label, vertices, tone)
        case shapes.Path(vertices=path) if len(path):
            yield Lines(f"{label} of length {len(path) - 1:,}", edges_along(path), tone)
            yield Rings("", path[[0, -1]], tone)
        case shapes.Cycle(vertices=cycle):
            yield all_but(graph, cycle)
            yield Lines(f"{label} of length {len(cycle):,}", ring(cycle), tone)
            yield Rings("", cycle, tone)
        case shapes.EdgePartition(edges=edges, classes=classes) if len(edges):
            yield EdgeGroups(label, np.asarray(edges), classes)
        case shapes.EdgeSet(edges=edges) if len(edges):
            yield Lines(label, np.asarray(edges), tone)
        case shapes.Partition(parts=parts, part_names=names):
            group = np.full(graph.n, -1)
            for index, part in enumerate(parts):
                group[part] = index
            yield Groups("" if names else label, group, names)
        case shapes.Order(order=order):
            yield Heat(label, np.argsort(order) + 1)
            yield numbered("", order)
        case shapes.Map(vertices=vertices, onto=onto):
            yield Arrows(label, np.column_stack((vertices, onto)), Tone.PURPLE)
        case shapes.Labelling(values=values):
            yield Heat(label, values)
        case shapes.Decomposition(sets=bags, parents=parents) if len(bags):
            largest = int(np.argmax([len(bag) for bag in bags]))
            yield BagTree(label, list(bags), parents, largest, tone)
            yield Region(f"A largest {label.lower()}", bags[largest], tone)
        case shapes.SetFamily(sets=sets):
            for index, members in enumerate(sets[:MOST_REGIONS]):
                yield Region(f"{label} {index + 1} of {len(sets):,}", members, Tone.nth(index))


def ring(cycle: Integers) -> Integers:
    """The steps around a closed walk, but for those that stay in place."""
    steps = np.column_stack((cycle, np.roll(cycle, -1)))
    moves: Integers = steps[steps[:, 0] != steps[:, 1]]
    return moves


def separate_sets(
    graph: Graph, label: str, sets: Sequence[Integers] | Integers, tone: Tone
) -> Iterator[Mark]:
    """Disjoint connected sets, all in one tone: an outline each or, if they are many, their edges."""
    is_sparse = len(sets) <= MOST_OUTLINED or graph.n <= MOST_VERTICES_OUTLINED
    larger = [members for members in sets if is_sparse or len(members) > 1]
    if is_sparse or len(larger) <= MOST_OUTLINED:
        yield from (Region(label, members, tone) for members in larger)
    else:
        yield inner_edges(graph, label, larger, tone)
    if len(larger) < len(sets):
        yield Rings(f"{label} of one vertex", [members[0] for members in sets if len(members) == 1], tone)


def inner_edges(graph: Graph, label: str, sets: Sequence[Integers] | Integers, tone: Tone) -> Lines:
    """The edges that lie within one of these disjoint sets."""
    owner = np.full(graph.n, -1)
    owner[np.concatenate(sets)] = np.repeat(np.arange(len(sets)), [len(members) for members in sets])
    first, second = owner[graph.edges].T
    return Lines(label, graph.edges[(first == second) & (first >= 0)], tone)


def pieces_without(graph: Graph, deleted: Integers) -> list[Integers]:
    left = np.flatnonzero(~graph.mask(deleted))
    return [left[part] for part in shapes.parts_of(components(subgraph(graph, left)).label)]


def edges_within(graph: Graph, vertices: Integers) -> Integers:
    return np.asarray(graph.edges[graph.mask(vertices)[graph.edges].all(axis=1)])


def numbered(label: str, order: Integers) -> Badges:
    return Badges(label, order, np.arange(1, len(order) + 1))


def ball_label(graph: Graph, centre: int, radius: int, is_half: bool = False) -> str:
    return f"{'Half-ball' if is_half else 'Ball'} of radius {radius} around {graph.name(centre)}"
