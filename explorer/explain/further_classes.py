"""Pictures of the certificates for the classes beyond the plain analysis."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.blocks import block_of_each_edge
from explorer.algorithms.basic.traversal import distances_from, path_to_source, search
from explorer.algorithms.basic.witnesses import Witness
from explorer.algorithms.classes.block import CliqueBlocks
from explorer.algorithms.classes.clique_helly import CliquesApart, ExtendedTriangle
from explorer.algorithms.classes.dismantlable import Dismantling, StuckDismantling
from explorer.algorithms.classes.free_of import InducedCopy
from explorer.algorithms.classes.hamiltonian import HamiltonianCycle, Separator
from explorer.algorithms.classes.outerplanar import OuterObstacle
from explorer.algorithms.classes.partial_cube import CubeDirections, HalfNotConvex
from explorer.algorithms.classes.perfect import OddAntihole
from explorer.algorithms.classes.pruning import Detour, Pruning, TwinPruning
from explorer.algorithms.classes.weakly_modular import NoStepNearer, StepsNearer
from explorer.algorithms.layout.forest import parents
from explorer.explain.shapes import edges_within, numbered, pieces_without, ring, separate_sets, shape_marks
from explorer.figure.edge_marks import EdgeGroups
from explorer.figure.marks import (
    Badges,
    Faded,
    Groups,
    Heat,
    Lines,
    Mark,
    Region,
    Rings,
    Tone,
    all_but,
    along,
)
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers

MOST_WITH_COORDINATES = 32  # vertices
LONGEST_COORDINATES = 6
MOST_TRIED_FOR_EXAMPLE = 500


def class_marks(graph: Graph, certificate: Witness) -> Iterator[Mark]:
    """Nothing for a kind that has the picture of its shape."""
    match certificate:
        case InducedCopy(vertices=copy, of=name):
            yield all_but(graph, copy)
            yield Lines("", edges_within(graph, copy), Tone.RED)
            yield Rings(f"Induced {name}", copy, Tone.RED)
        case CliqueBlocks(sets=blocks) if len(blocks):
            yield EdgeGroups("Block", graph.edges, block_of_each_edge(graph))
            yield Rings("Cut vertices", np.flatnonzero(np.bincount(np.concatenate(blocks)) > 1), Tone.RED)
        case Pruning() | TwinPruning() | Dismantling() | StuckDismantling():
            order = certificate.vertices
            yield from shape_marks(graph, certificate)
            yield numbered("Order of deletion", order)
            left = np.flatnonzero(~graph.mask(order))
            if not certificate.member:
                yield Faded("", order)
            yield Rings("What is left" if certificate.member else "None of these folds", left, Tone.RED)
        case Detour(vertices=path, shortcut=shortcut):
            yield all_but(graph, path, [shortcut])
            yield from shape_marks(graph, certificate)
            yield Lines("Shortest path of length 2", along([path[0], shortcut, path[-1]]), Tone.BLUE)
        case CliquesApart(sets=cliques):
            yield all_but(graph, *cliques)
            yield from shape_marks(graph, certificate)
        case ExtendedTriangle(vertices=extended, triangle=triangle, hub=hub):
            yield Lines("One of the triangles", ring(triangle), Tone.RED)
            yield Region(certificate.label, extended, Tone.BLUE)
            yield Rings("Joined to all of those", [hub], Tone.GREEN)
        case NoStepNearer(vertices=pair, root=root):
            yield from _no_step_nearer(graph, root, pair)
        case StepsNearer(root=root):
            yield from _step_nearer(graph, root)
        case CubeDirections(classes=classes):
            yield from shape_marks(graph, certificate)
            if 1 < graph.n <= MOST_WITH_COORDINATES and classes.max() < LONGEST_COORDINATES:
                yield Badges("Corner of the hypercube", np.arange(graph.n), _coordinates(graph, classes))
        case HalfNotConvex(vertices=path, edge=edge):
            nearer = distances_from(graph, edge[1]) < distances_from(graph, edge[0])
            yield Groups("", nearer.astype(np.int32), [f"Nearer to {graph.name(end)}" for end in edge])
            yield Lines("Shortest path that leaves its half", along(path), Tone.RED)
            yield Rings("", path[[0, -1]], Tone.RED)
            yield Lines("The edge whose ends define the halves", edge[None], Tone.BLUE)
        case OuterObstacle(vertices=branches, paths=paths):
            yield all_but(graph, *paths)
            yield Lines("Paths", [step for path in paths for step in along(path)], Tone.RED)
            if len(branches) == 4:
                yield Rings("Branch vertices of K4", branches, Tone.RED)
            else:
                yield Rings("Branch vertices of K2,3: the two", branches[:2], Tone.RED)
                yield Rings("Branch vertices of K2,3: the three", branches[2:], Tone.BLUE)
        case OddAntihole(vertices=cycle):
            yield all_but(graph, cycle)
            yield Lines("The missing edges", ring(cycle), Tone.RED, absent=True)
            yield Rings(f"Odd antihole of {len(cycle):,} vertices", cycle, Tone.RED)
        case HamiltonianCycle(vertices=cycle) if len(cycle) > 1:
            yield Lines(certificate.label, ring(cycle), Tone.RED)
        case Separator(vertices=deleted):
            yield from shape_marks(graph, certificate)
            yield from separate_sets(graph, "Piece", pieces_without(graph, deleted), Tone.BLUE)


def _no_step_nearer(graph: Graph, root: int, pair: Integers) -> Iterator[Mark]:
    """All shortest paths from the root are kept, so that one sees that no two of them end alike."""
    distance, name = distances_from(graph, root), graph.name(root)
    common = np.intersect1d(graph.neighbours(pair[0]), graph.neighbours(pair[1]))
    on_the_way = np.flatnonzero(distance + distances_from(graph, pair) == distance[pair[0]])
    yield all_but(graph, on_the_way, common)
    for end, tone in zip(pair, (Tone.BLUE, Tone.GREEN), strict=True):
        path = path_to_source(graph, distance, end)
        yield Lines(f"Shortest path from {name} to {graph.name(end)}", along(path), tone)
    link = pair if graph.has_edge(*pair) else [pair[0], common[np.argmax(distance[common])], pair[1]]
    yield Lines("", along(link), Tone.RED)
    yield Rings("No common neighbour is nearer", pair, Tone.RED)
    yield Rings("Root", [root], Tone.PURPLE)
    shown = np.union1d(on_the_way, common)
    yield Badges(f"Distance from {name}", shown, distance[shown])


def _step_nearer(graph: Graph, root: int) -> Iterator[Mark]:
    distance, order = search(graph, root)
    yield Heat(f"Distance from {graph.name(root)}", distance)
    yield Rings("Root", [root], Tone.RED)

    def at(vertex: int, step: int) -> Integers:
        around = graph.neighbours(vertex)
        return np.asarray(around[distance[around] == distance[vertex] + step])

    for top in order[::-1][:MOST_TRIED_FOR_EXAMPLE].tolist():
        level, below = at(top, 0), at(top, -1)
        if len(level) or len(below) > 1:
            link = [top, level[0]] if len(level) else [below[0], top, below[1]]
            nearer = np.intersect1d(at(link[0], -1), at(link[-1], -1))[0]
            yield Lines("For example, these two…", along(link), Tone.BLUE)
            yield Rings("", [link[0], link[-1]], Tone.BLUE)
            yield Lines("…have this neighbour", along([link[0], nearer, link[-1]]), Tone.GREEN)
            yield Rings("", [nearer], Tone.GREEN)
            return


def _coordinates(graph: Graph, classes: Integers) -> list[str]:
    """Digit i says on which side of the edges of class i + 1 a vertex lies."""
    depth, order = search(graph, 0)
    above, digits = parents(graph, depth), np.zeros((graph.n, classes.max() + 1), np.int32)
    for vertex in order[1:].tolist():
        digits[vertex] = digits[above[vertex]]
        digits[vertex, classes[graph.edge_rows([vertex, above[vertex]])]] = 1
    return ["".join(map(str, row)) for row in digits.tolist()]
