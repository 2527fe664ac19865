"""Planarity with a proof either way: an embedding, or a subdivision of K5 or K3,3."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from explorer.algorithms.basic.traversal import (
    components,
    path_avoiding,
    search,
)
from explorer.algorithms.planar.edge_addition import NONE, Outcome, add_edges, rotation_of
from explorer.algorithms.planar.embedding import Embedding
from explorer.algorithms.planar.obstruction import edges_along, obstruction_edges
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

EDGES_OF_K33 = 9
FIRST_BALL = 12


@dataclass(frozen=True, eq=False)
class Kuratowski:
    """A subdivision of K5 or K3,3. For K3,3, the first three branch vertices are one side."""

    kind: Literal["K5", "K33"]
    branch_vertices: Ints
    paths: tuple[Ints, ...]  # each from one branch vertex to another, both included


def is_planar(graph: Graph, progress: Progress = UNWATCHED) -> bool:
    """Whether the graph can be drawn without crossings. O(n). Source: Boyer and Myrvold."""
    return graph.m < EDGES_OF_K33 or (not _too_dense(graph) and add_edges(graph, progress).stuck_at == NONE)


def embed(graph: Graph, progress: Progress = UNWATCHED) -> Embedding | None:
    """A plane embedding, or None if there is none. O(n). Source: Boyer and Myrvold."""

    def compute() -> Embedding | None:
        if _too_dense(graph):
            return None
        outcome = add_edges(graph, progress)
        if outcome.stuck_at != NONE:
            return None
        progress.check()
        arcs = rotation_of(graph, outcome)
        progress.check()
        place = np.empty_like(arcs)
        place[arcs] = np.arange(len(arcs), dtype=np.int32)
        return Embedding(graph.indptr, graph.indices[arcs], place[outcome.forest.twin[arcs]])

    return graph.remember("embedding", compute)


def kuratowski(graph: Graph, progress: Progress = UNWATCHED) -> Kuratowski:
    """A subdivision of K5 or K3,3 in a non-planar graph, with short paths. O(n + m) but for sorting.

    Source: Kuratowski's theorem, and Boyer and Myrvold for finding it.
    """

    def compute() -> Kuratowski:
        vertices, ball, outcome = _non_planar_ball(graph, progress)
        paths = _branch_paths(ball.n, obstruction_edges(ball, outcome))
        progress.check()
        paths = _branch_paths(ball.n, edges_along(*_minimal(paths, progress)))
        return _classified([vertices[path] for path in _shortened(ball, paths, progress)])

    return graph.remember("kuratowski", compute)


def _too_dense(graph: Graph) -> bool:
    return graph.n >= 3 and graph.m > 3 * graph.n - 6


def _non_planar_ball(graph: Graph, progress: Progress) -> tuple[Ints, Graph, Outcome]:
    """A non-planar subgraph around a vertex of largest degree: a small witness is easier to see."""
    order = np.arange(graph.n, dtype=np.int32)
    if graph.n > FIRST_BALL:
        hub, label = np.argmax(graph.degrees), components(graph).label
        order = np.concatenate((search(graph, hub)[1], order[label != label[hub]]))
    size = FIRST_BALL
    while True:
        ball = _unnamed_subgraph(graph, order[:size])
        outcome = add_edges(ball, progress)
        if outcome.stuck_at != NONE:
            return order[:size], ball, outcome
        if size >= graph.n:
            raise ExplorerError("the graph is planar, so it holds no subdivision of K5 or K3,3")
        size *= 2 if size < 200 else 6


def _unnamed_subgraph(graph: Graph, vertices: Ints) -> Graph:
    """The induced subgraph, cut down to as many edges as are sure to be non-planar."""
    number = np.full(graph.n, NONE, dtype=np.int32)
    number[vertices] = np.arange(len(vertices))
    edges = number[graph.edges]
    edges = edges[(edges[:, 0] != NONE) & (edges[:, 1] != NONE)]
    return Graph.from_pairs(len(vertices), edges[: 3 * len(vertices)])


@kernel
def _follow(indptr: Ints, indices: Ints, previous: int, vertex: int, path: Ints) -> int:
    path[0], path[1] = previous, vertex
    length = 2
    while indptr[vertex + 1] - indptr[vertex] == 2:
        first = indptr[vertex]
        vertex = indices[first + 1] if indices[first] == path[length - 2] else indices[first]
        path[length] = vertex
        length += 1
    return length


def _branch_paths(n: int, edges: Integers) -> list[Ints]:
    """The paths that join two vertices of degree over 2 through vertices of degree 2."""
    graph = Graph.from_pairs(n, edges)
    path = np.empty(n + 1, dtype=np.int32)
    paths = []
    for branch in np.flatnonzero(graph.degrees > 2).tolist():
        for neighbour in graph.neighbours(branch).tolist():
            length = _follow(graph.indptr, graph.indices, branch, neighbour, path)
            if branch < path[length - 1] and graph.degrees[path[length - 1]] > 2:
                paths.append(path[:length].copy())
    return paths


def _minimal(paths: list[Ints], progress: Progress) -> list[Ints]:
    """Drops each path, long ones first, without which the rest is still non-planar."""
    paths = sorted(paths, key=len, reverse=True)
    branches, ends = np.unique([path[[0, -1]] for path in paths], return_inverse=True)
    ends = ends.reshape(-1, 2)
    kept = np.ones(len(paths), dtype=bool)
    for index in range(len(paths)):
        kept[index] = False
        kept[index] = is_planar(Graph.from_pairs(len(branches), ends[kept]), progress)
    return [path for path, keep in zip(paths, kept, strict=True) if keep]


def _shortened(graph: Graph, paths: list[Ints], progress: Progress) -> list[Ints]:
    """Reroutes each path along a shortest way that avoids the others, twice over."""
    for _, index in product(range(2), range(len(paths))):
        progress.check()
        if len(paths[index]) == 2:
            continue
        start, end = paths[index][[0, -1]]
        paths[index] = path_avoiding(graph, start, end, np.concatenate(paths[:index] + paths[index + 1 :]))
    return paths


def _classified(paths: list[Ints]) -> Kuratowski:
    ends = np.array([path[[0, -1]] for path in paths])
    branches = np.unique(ends)
    if len(branches) == 5:
        return Kuratowski("K5", branches, tuple(paths))
    opposite = np.setdiff1d(ends[(ends == branches[0]).any(axis=1)], branches[:1])
    return Kuratowski("K33", np.concatenate((np.setdiff1d(branches, opposite), opposite)), tuple(paths))
