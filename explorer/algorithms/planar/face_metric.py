"""Distances among a few vertices of a large graph, at a cost that depends on their neighbourhood only."""

from typing import NamedTuple

import numpy as np

from explorer.algorithms.basic.traversal import UNREACHED
from explorer.algorithms.planar.faces import adjacent
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

WORK_PER_SLICE = 2_000_000
NO_LIMIT = 2**31 - 1


class Scratch(NamedTuple):
    """Left clean by every search."""

    distance: Ints
    queue: Ints
    wanted: Bools

    @classmethod
    def of(cls, n: int) -> "Scratch":
        return cls(
            np.full(n, UNREACHED, dtype=np.int32), np.empty(n, dtype=np.int32), np.zeros(n, dtype=bool)
        )


@kernel
def hub_degree(members: int) -> int:
    """Past this degree, scanning a vertex once for each face around it would take quadratic time."""
    return 64 + members * members


@kernel
def distances_to(
    indptr: Ints,
    indices: Ints,
    members: Ints,
    source: int,
    depth: int,
    hub: int,
    scratch: Scratch,
    found: Ints,
) -> int:
    """Searches from members[source] until it has all members or is `depth` deep. Returns the work done.

    An edge at a vertex of degree over `hub` is used only if both its ends are members. So the distances
    are those of a subgraph, and never too small.
    """
    distance, queue, wanted = scratch
    for member in members:
        wanted[member] = True
    queue[0] = members[source]
    distance[queue[0]] = 0
    start, end, missing, work = 0, 1, len(members) - 1, len(members)
    while start < end and missing and distance[queue[start]] < depth:
        vertex = queue[start]
        start += 1
        degree = int(indptr[vertex + 1] - indptr[vertex])
        candidates = len(members) if degree > hub else degree
        work += candidates
        for place in range(candidates):
            other = members[place] if degree > hub else indices[indptr[vertex] + place]
            if distance[other] != UNREACHED or (
                degree > hub and not adjacent(indptr, indices, vertex, other)
            ):
                continue
            if indptr[other + 1] - indptr[other] <= hub or (wanted[vertex] and wanted[other]):
                distance[other] = distance[vertex] + 1
                queue[end] = other
                end += 1
                if wanted[other]:
                    missing -= 1
    for place in range(len(members)):
        found[place] = distance[members[place]]
        wanted[members[place]] = False
    for place in range(end):
        distance[queue[place]] = UNREACHED
    return work


@kernel
def _measure(
    indptr: Ints, indices: Ints, groups: Ints, hub: int, scratch: Scratch, rows: Ints, row: int
) -> int:
    size, work = groups.shape[1], 0
    while row < len(rows) and work < WORK_PER_SLICE:
        work += distances_to(
            indptr, indices, groups[row // size], row % size, NO_LIMIT, hub, scratch, rows[row]
        )
        row += 1
    return row


def metrics(graph: Graph, groups: Ints, scratch: Scratch, progress: Progress, hub: int | None = None) -> Ints:
    """For each row of `groups`, the matrix of distances among its vertices, as `distances_to` has them."""
    count, size = groups.shape
    groups = np.array(groups, dtype=np.int32)
    rows, row = np.empty((count * size, size), dtype=np.int32), 0
    while row < len(rows):
        progress.check()
        limit = hub_degree.py_func(size) if hub is None else hub
        row = _measure(graph.indptr, graph.indices, groups, limit, scratch, rows, row)
    return rows.reshape(count, size, size)
