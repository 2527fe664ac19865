"""Partial cubes: the isometric subgraphs of hypercubes.

In a bipartite graph, an edge splits the vertices into two halves, by the end to which they are nearer.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.blocks import large_blocks
from explorer.algorithms.basic.sets import as_bits
from explorer.algorithms.basic.traversal import distances_from, shortest_path
from explorer.algorithms.basic.witnesses import EdgePartition, Path, Vertices
from explorer.algorithms.classes import bipartite
from explorer.algorithms.classes.adjacency import NONE, nones
from explorer.algorithms.classes.certificates import Certificate, No, Yes
from explorer.algorithms.classes.wording import in_order, listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers, Ints
from explorer.runtime.progress import Progress


class CubeDirections(Yes, EdgePartition):
    kind, label = "cube_directions", "Edge class"


@dataclass(frozen=True, eq=False)
class HalfNotConvex(No, Path):
    kind, label = "half_not_convex", "Shortest path"
    edge: Vertices  # the ends of the path are nearer to edge[0], and one of its vertices to edge[1]


def _half(graph: Graph, edge: Integers) -> Bools:
    return distances_from(graph, edge[0]) < distances_from(graph, edge[1])


def _directions(graph: Graph, progress: Progress) -> tuple[Ints, Integers | None]:
    """Each edge's class; or an edge, followed by a shortest path that leaves its half and returns."""
    (tails, heads), direction = graph.edges.T, nones(graph.m)
    first_edges: list[Integers] = []
    halves: list[int] = []  # as bits
    while direction[row := int(direction.argmin())] == NONE:
        progress.report(row / graph.m, "Sorting the edges into classes")
        edge = graph.edges[row]
        half = _half(graph, edge)
        crossing = half[tails] != half[heads]
        if len(taken := np.flatnonzero(crossing & (direction != NONE))):
            # Both ends of the new edge lie in one half of the old class, which the edge in both leaves.
            old = first_edges[direction[taken[0]]]
            old_half, ends = _half(graph, old), graph.edges[taken[0]]
            inside, outside = ends if old_half[ends[0]] == old_half[edge[0]] else ends[::-1]
            onward = shortest_path(graph, outside, edge[0] if half[outside] else edge[1])
            return direction, np.concatenate((old, [inside], onward))
        direction[crossing] = len(halves)
        first_edges.append(edge)
        halves.append(as_bits(half))
    # The map into the cube is isometric if from each vertex some edge leads nearer to any other.
    arcs = np.column_stack((graph.tails, graph.indices))
    everyone, beyond = (1 << graph.n) - 1, direction[graph.edge_rows(arcs)].tolist()
    for vertex in range(graph.n):
        progress.check()
        missed = everyone ^ 1 << vertex
        for each in beyond[graph.indptr[vertex] : graph.indptr[vertex + 1]]:
            missed &= halves[each] if halves[each] >> vertex & 1 else ~halves[each]
        if missed:
            path = shortest_path(graph, vertex, missed.bit_length() - 1)
            return direction, np.concatenate((first_edges[direction[graph.edge_rows(path[:2])[0]]], path))
    return direction, None


def test(graph: Graph, progress: Progress) -> bool:
    """Whether a connected graph is bipartite, and all halves are convex.

    O(km) for k classes, apart from bridges. Source: Djoković (1973).
    """
    return bipartite.test(graph, progress) and all(
        _directions(block, progress)[1] is None for _, block in large_blocks(graph, 3, progress)
    )


def certify(graph: Graph, progress: Progress) -> Certificate:
    if not bipartite.test(graph, progress):
        return bipartite.odd_cycle(graph).followed_by("Hypercubes are bipartite.")
    direction = np.arange(graph.m)
    for vertices, block in large_blocks(graph, 3, progress):
        within, flaw = _directions(block, progress)
        if flaw is not None:
            return _not_convex(graph, vertices[flaw[:2]], vertices[flaw[2:]])
        rows = graph.edge_rows(vertices[block.edges])
        direction[rows] = rows[np.unique(within, return_index=True)[1]][within]
    classes, direction = np.unique(direction, return_inverse=True)
    text = (
        f"The edges fall into classes, one for each direction of a hypercube of dimension {len(classes):,}. "
        "Each class cuts the graph in two, and the distance of two vertices is the number of classes that "
        "separate them."
    )
    return CubeDirections(text, graph.edges, direction)


def _not_convex(graph: Graph, edge: Integers, path: Integers) -> HalfNotConvex:
    edge = edge if _half(graph, edge)[path[0]] else edge[::-1]
    near, far = map(graph.name, edge)
    text = (
        f"The vertices {listed(graph, path[[0, -1]])} are both nearer to {near} than to its neighbour {far}, "
        f"but the shortest path {in_order(graph, path, '–')} passes {graph.name(path[1])}, which is "
        f"nearer to {far}. In a partial cube, no shortest path leaves such a half and returns."
    )
    return HalfNotConvex(text, path, edge)
