"""The search for a retraction: a greedy fold, then pruning of the possible images, then a solver."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.sat import Clauses, satisfy
from explorer.algorithms.basic.traversal import UNREACHED, components, distances_from, search
from explorer.algorithms.planar.faces import adjacent
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress

MOST_CANDIDATES = 200_000_000
MOST_CLAUSES = 5_000_000

_OPEN, _FAILED = -1, -2
_CONSISTENT, _UNFINISHED = -1, -2
_STEPS_PER_SLICE = 5_000_000


@dataclass(frozen=True, eq=False)
class Stuck:
    """Vertices outside the subgraph that cannot all be given images."""

    vertices: Ints
    without_image: int | None  # one that pruning left with none; None if it took the solver


def fold_greedily(graph: Graph, kept: Ints, reflexive: bool, progress: Progress) -> Ints:
    """Images chosen outwards from the subgraph and never revised; negative where none fitted.

    It takes about O(n + m), and is all that is needed on trees and grids.
    """
    image = np.full(graph.n, _OPEN, dtype=np.int32)
    image[kept] = kept
    if len(kept) == 0:
        return image
    distance, reached = search(graph, kept)
    order = np.concatenate((reached, np.flatnonzero(distance == UNREACHED))).astype(np.int32)
    inner = graph.edges[(distance[graph.edges] == 0).all(axis=1)]
    target = Graph.from_pairs(graph.n, inner)
    anywhere = int(kept[target.degrees[kept].argmax()])
    placed_around, home, urgent = np.zeros((3, graph.n), dtype=np.int32)
    home[:] = anywhere
    home[kept] = kept
    state = np.zeros(3, dtype=np.int64)
    arrays = graph.indptr, graph.indices, target.indptr, target.indices
    while state[0] < graph.n:
        progress.check()
        _fold(*arrays, reflexive, order, len(kept), image, home, placed_around, urgent, state)
    return image


@kernel
def _fold(
    indptr: Ints,
    indices: Ints,
    target_indptr: Ints,
    target_indices: Ints,
    reflexive: bool,
    order: Ints,
    fixed: int,
    image: Ints,
    home: Ints,
    placed_around: Ints,
    urgent: Ints,
    state: Longs,
) -> None:
    """A vertex with two placed neighbours is urgent: it has little choice, and would soon have none."""
    place, served, waiting = state[0], state[1], state[2]
    steps = 0
    while place < len(order) and steps < _STEPS_PER_SLICE // 4:
        if place >= fixed and served < waiting:
            vertex = urgent[served]
            served += 1
        else:
            vertex = order[place]
            place += 1
            if place > fixed and image[vertex] != _OPEN:
                continue
        if image[vertex] == _OPEN:
            # Try the nearest vertex of the subgraph, then a neighbour's image and the neighbours of that.
            beside = home[vertex]
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                if image[indices[arc]] >= 0:
                    beside = image[indices[arc]]
            image[vertex] = _FAILED
            for option in range(-2, target_indptr[beside + 1] - target_indptr[beside]):
                candidate = home[vertex] if option == -2 else beside
                if option >= 0:
                    candidate = target_indices[target_indptr[beside] + option]
                fits = True
                for arc in range(indptr[vertex], indptr[vertex + 1]):
                    other = image[indices[arc]]
                    steps += 1
                    if other >= 0 and not (reflexive and other == candidate):
                        fits = adjacent(target_indptr, target_indices, other, candidate)
                        if not fits:
                            break
                if fits:
                    image[vertex] = candidate
                    break
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            steps += 1
            if image[neighbour] == _OPEN:
                placed_around[neighbour] += 1
                if placed_around[neighbour] == 1:
                    home[neighbour] = home[vertex]
                elif placed_around[neighbour] == 2:
                    urgent[waiting] = neighbour
                    waiting += 1
    state[0], state[1], state[2] = place, served, waiting


def complete(graph: Graph, kept: Ints, reflexive: bool, image: Ints, progress: Progress) -> Ints | Stuck:
    """Redoes, exactly, those pieces of the graph outside the subgraph in which the greedy fold failed.

    Arc consistency, then a solver: exponential at worst. Source: docs/methods.md.
    """
    if image.min(initial=0) >= 0:
        return image
    if len(kept) == 0:
        return Stuck(np.arange(graph.n, dtype=np.int32), 0)
    outside = ~graph.mask(kept)
    piece = components(Graph.from_pairs(graph.n, graph.edges[outside[graph.edges].all(axis=1)])).label
    is_open = np.isin(piece, piece[image < 0])
    anchors = np.unique(graph.indices[np.repeat(is_open, graph.degrees) & ~outside[graph.indices]])
    depth = distances_from(graph, kept)
    opened = np.flatnonzero(is_open)
    opened = opened[np.argsort(depth[opened], kind="stable")]

    # An image is no further from the anchors than its vertex is.
    targets = kept
    if depth[opened[0]] != UNREACHED:
        within = distances_from(graph, anchors)[kept]
        targets = kept[(within != UNREACHED) & (within <= depth[opened[-1]])]
    vertices = np.concatenate((anchors, opened)).astype(np.int32)
    if len(vertices) * len(targets) > MOST_CANDIDATES:
        raise LimitError(
            f"{len(vertices):,} vertices with {len(targets):,} possible images each are past the limit of "
            f"{MOST_CANDIDATES:,} pairs for a retraction search"
        )
    images = _Images(graph.induced(vertices), graph.induced(targets), reflexive, progress)

    emptied = images.fix(np.arange(len(anchors)), np.searchsorted(targets, anchors), everywhere=True)
    if emptied != _CONSISTENT:
        vertex = vertices[emptied]
        return Stuck(np.flatnonzero(piece == piece[vertex]).astype(np.int32), int(vertex))
    rows = len(anchors) + np.argsort(piece[opened], kind="stable")
    result = image.copy()
    for members in np.split(rows, np.flatnonzero(np.diff(piece[vertices[rows]])) + 1)[::-1]:
        chosen = images.choose(members)
        if chosen is None:
            return Stuck(np.sort(vertices[members]), None)
        result[vertices[members]] = targets[chosen]
    return result


class _Images:
    """The images still possible for each vertex, each of which has a neighbour among every neighbour's.

    In particular an image is no further from any fixed vertex than its vertex is, by walks of either parity.
    """

    def __init__(self, source: Graph, target: Graph, reflexive: bool, progress: Progress) -> None:
        self._source, self._target, self._reflexive, self._progress = source, target, reflexive, progress
        self._possible = np.ones((source.n, target.n), dtype=np.bool_)
        self._count = np.full(source.n, target.n, dtype=np.int32)
        self._queue = np.empty(source.n, dtype=np.int32)
        self._queued = np.zeros(source.n, dtype=np.bool_)

    def fix(self, vertices: Integers, images: Integers, everywhere: bool = False) -> int:
        """Sets these images and prunes the others. Returns a vertex left without any, or _CONSISTENT."""
        self._possible[vertices] = False
        self._possible[vertices, images] = True
        self._count[vertices] = 1
        changed = np.arange(self._source.n) if everywhere else vertices
        self._queue[: len(changed)] = changed
        self._queued[changed] = True
        ends = np.array([0, len(changed)], dtype=np.int64)
        supported = np.empty(self._target.n, dtype=np.bool_)
        graphs = self._source.indptr, self._source.indices, self._target.indptr, self._target.indices
        outcome = _UNFINISHED
        while outcome == _UNFINISHED:
            self._progress.check()
            outcome = _prune(
                *graphs,
                self._reflexive,
                self._possible,
                self._count,
                self._queue,
                self._queued,
                ends,
                supported,
            )
        self._queued[self._queue[np.arange(ends[0], ends[1]) % self._source.n]] = False
        return int(outcome)

    def choose(self, piece: Integers) -> Integers | None:
        """Images for one piece: by choosing and pruning in turn, or if that fails by the solver."""
        before = self._possible[piece]
        for vertex in piece:
            if self._count[vertex] > 1:
                first = self._possible[vertex].argmax(keepdims=True)
                if self.fix(np.array([vertex]), first) != _CONSISTENT:
                    return self._solve(piece, before)
        chosen: Integers = self._possible[piece].argmax(axis=1)
        return chosen

    def _solve(self, piece: Integers, possible: Bools) -> Integers | None:
        part = self._source.induced(piece)
        if int(possible.sum(axis=1) @ (part.degrees + 3)) > MOST_CLAUSES:
            raise LimitError(f"the retraction search is past its limit of {MOST_CLAUSES:,} clauses")
        vertex_of, image_of = np.nonzero(possible)
        count = len(vertex_of)
        starts = np.searchsorted(vertex_of, np.arange(part.n + 1)).tolist()

        def variables(vertex: int) -> dict[int, int]:
            start, end = starts[vertex : vertex + 2]
            return dict(zip(image_of[start:end].tolist(), range(start + 1, end + 1), strict=True))

        def edge_is_kept(vertex: int, neighbour: int) -> Iterator[list[int]]:
            theirs = variables(neighbour)
            for image, variable in variables(vertex).items():
                beside = self._target.neighbours(image).tolist() + ([image] if self._reflexive else [])
                yield [-variable, *(theirs[other] for other in beside if other in theirs)]

        def formula() -> Iterator[Clauses]:
            # At most one image: variable count + i says that the vertex has image i or an earlier one.
            followed = 1 + np.flatnonzero(vertex_of[1:] == vertex_of[:-1])
            yield np.column_stack((-followed, count + followed))
            yield np.column_stack((-count - followed, count + followed + 1))
            yield np.column_stack((-count - followed, -followed - 1))
            for vertex in range(part.n):
                yield [list(variables(vertex).values())]
                for neighbour in part.neighbours(vertex).tolist():
                    self._progress.check()
                    yield edge_is_kept(vertex, neighbour)

        values = satisfy(2 * count, formula(), self._progress)
        return None if values is None else image_of[values[1 : count + 1]]


@kernel
def _prune(
    indptr: Ints,
    indices: Ints,
    target_indptr: Ints,
    target_indices: Ints,
    reflexive: bool,
    possible: Bools,
    count: Ints,
    queue: Ints,
    queued: Bools,
    ends: Longs,
    supported: Bools,
) -> int:
    """Arc consistency: the neighbours of a changed vertex keep only images beside one of its own."""
    n, targets = possible.shape
    steps = 0
    while ends[0] < ends[1]:
        if steps > 4 * _STEPS_PER_SLICE:
            return _UNFINISHED
        vertex = queue[ends[0] % n]
        ends[0] += 1
        queued[vertex] = False
        for image in range(targets):
            supported[image] = reflexive and possible[vertex, image]
        for image in range(targets):
            if possible[vertex, image]:
                for arc in range(target_indptr[image], target_indptr[image + 1]):
                    supported[target_indices[arc]] = True
                    steps += 1
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            theirs = possible[neighbour]
            left = 0
            for image in range(targets):
                theirs[image] &= supported[image]
                left += theirs[image]
            steps += targets
            if left == 0:
                return int(neighbour)
            if left < count[neighbour] and not queued[neighbour]:
                queue[ends[1] % n], queued[neighbour] = neighbour, True
                ends[1] += 1
            count[neighbour] = left
    return _CONSISTENT
