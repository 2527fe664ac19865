"""An exact test that a connected graph keeps all its distances in a larger one.

A path of the host leaves the graph only through *pockets*, the components of the new vertices. So the graph
is isometric exactly if no way through a pocket, between two of the vertices that it touches, is shorter than
their distance in the graph.
"""

from typing import NamedTuple

import numpy as np

from explorer.algorithms.basic.traversal import UNREACHED, components, spread
from explorer.algorithms.planar.face_metric import NO_LIMIT, WORK_PER_SLICE, Scratch, distances_to, hub_degree
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import UNWATCHED, Progress


class Pockets(NamedTuple):
    """A *door* is a pocket with a vertex of the graph that it touches. Doors are sorted by pocket."""

    indptr: Ints  # the graph on the new vertices
    indices: Ints
    first_door: Ints  # for each door, the range of the doors of its pocket
    end_door: Ints
    door_vertex: Ints
    door_start: Ints  # inside[door_start[d]:door_start[d + 1]] are the new vertices next to door d
    inside: Ints
    distance: Ints
    queue: Ints
    through: Ints  # from the door in hand to each other one: the distance through the pocket
    direct: Ints  # and in the graph


def is_isometric(graph: Graph, host: Graph, fold: Ints | None = None, progress: Progress = UNWATCHED) -> bool:
    """Whether the connected graph is an isometric subgraph of the host, on its first vertices.

    `fold` may name for each new vertex another to merge it with. Merging can only shorten paths, so the
    answer does not depend on it, but the time does: a search in each pocket from each vertex that it touches.
    That is O(n · m) at worst. Source: docs/methods.md.
    """
    own = host.edges[host.edges[:, 1] < graph.n]
    if host.n < graph.n or not np.array_equal(own, graph.edges):
        return False
    if fold is not None and np.array_equal(fold[: graph.n], np.arange(graph.n)):
        edges = fold[host.edges]
        among_own = edges[(edges < graph.n).all(axis=1) & (edges[:, 0] != edges[:, 1])]
        progress.check()
        if np.all(graph.edge_rows(among_own) >= 0) and _has_no_shortcut(graph, host.n, edges, progress):
            return True
    return _has_no_shortcut(graph, host.n, host.edges, progress)


def _has_no_shortcut(graph: Graph, host_size: int, edges: Ints, progress: Progress) -> bool:
    low, high = np.minimum(edges[:, 0], edges[:, 1]), np.maximum(edges[:, 0], edges[:, 1])
    new = Graph.from_pairs(host_size - graph.n, edges[low >= graph.n] - graph.n)
    progress.check()
    crossing = (low < graph.n) & (high >= graph.n)
    inside = high[crossing] - graph.n
    keys = components(new).label[inside].astype(np.int64) << 32 | low[crossing]
    progress.check()
    order = np.argsort(keys)
    doors, door_start = np.unique(keys[order], return_index=True)
    pocket = doors >> 32
    arrays = (
        np.searchsorted(pocket, pocket),
        np.searchsorted(pocket, pocket, side="right"),
        doors & 0xFFFFFFFF,
        np.append(door_start, len(keys)),
        inside[order],
        np.full(new.n, UNREACHED),
        np.zeros(new.n),
        *np.zeros((2, len(doors))),
    )
    pockets = Pockets._make((new.indptr, new.indices, *(array.astype(np.int32) for array in arrays)))
    scratch, door = Scratch.of(graph.n), 0
    while 0 <= door < len(doors):
        progress.report(door / len(doors), "Checking the distances")
        door = _check_doors(graph.indptr, graph.indices, pockets, scratch, door)
    return door >= 0


@kernel
def _check_doors(indptr: Ints, indices: Ints, pockets: Pockets, scratch: Scratch, door: int) -> int:
    """Checks doors against the later ones of their pockets. Returns the next door, or -1 at a shortcut."""
    door_start, inside, distance, queue = pockets.door_start, pockets.inside, pockets.distance, pockets.queue
    through, work = pockets.through, 0
    while door < len(through) and work < WORK_PER_SLICE:
        first, end = int(pockets.first_door[door]), int(pockets.end_door[door])
        reached = 0
        for place in range(door_start[door], door_start[door + 1]):
            if distance[inside[place]] == UNREACHED:
                distance[inside[place]] = 1
                queue[reached] = inside[place]
                reached += 1
        reached = spread(pockets.indptr, pockets.indices, distance, queue, 0, reached)
        longest = 0
        for other in range(door + 1, end):
            through[other] = NO_LIMIT
            for place in range(door_start[other], door_start[other + 1]):
                through[other] = min(through[other], distance[inside[place]] + 1)
            longest = max(longest, int(through[other]))
        for place in range(reached):
            distance[queue[place]] = UNREACHED
        work += 6 * reached

        members, direct = pockets.door_vertex[first:end], pockets.direct[first:end]
        matched = False
        for hub in (hub_degree(end - first), NO_LIMIT):  # the paths that avoid hubs nearly always suffice
            if not matched:
                work += distances_to(indptr, indices, members, door - first, longest, hub, scratch, direct)
                matched = True
                for other in range(door + 1, end):
                    if not 0 <= direct[other - first] <= through[other]:
                        matched = False
        if not matched:
            return -1
        door += 1
    return door
