"""A graph as Python sets or rows of bits, for searches that branch, or as a dense matrix."""

from collections.abc import Iterator

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Floats
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress

MOST_AS_SETS = 3_000_000  # they take about 200 bytes for each


def neighbour_sets(graph: Graph, progress: Progress) -> list[set[int]]:
    """Each vertex's neighbours, in new sets that the caller may change."""
    if graph.n + graph.m > MOST_AS_SETS:
        raise LimitError(
            f"the graph is past this method's limit of {MOST_AS_SETS:,} vertices and edges in all"
        )
    starts, sets = graph.indptr.tolist(), []
    for vertex in range(graph.n):
        if vertex % 1024 == 0:
            progress.check()
        sets.append(set(graph.indices[starts[vertex] : starts[vertex + 1]].tolist()))
    return sets


def bit_rows(graph: Graph, progress: Progress) -> list[int]:
    """Each vertex's neighbours as the bits of an integer. They take n² / 8 bytes."""
    rows = []
    for around in neighbour_sets(graph, progress):
        progress.check()
        rows.append(sum(1 << other for other in around))
    return rows


def as_bits(chosen: Bools) -> int:
    return int.from_bytes(np.packbits(chosen, bitorder="little").tobytes(), "little")


def bits(members: int) -> Iterator[int]:
    """The members, ascending."""
    while members:
        lowest = members & -members
        yield lowest.bit_length() - 1
        members ^= lowest


def reached_from(rows: list[int], members: int) -> int:
    """The union of the members' rows."""
    reached = 0
    for vertex in bits(members):
        reached |= rows[vertex]
    return reached


def first_piece(rows: list[int], members: int) -> int:
    """The component of the least member, in the subgraph that the members induce."""
    piece, layer = 0, members & -members
    while layer:
        piece |= layer
        layer = reached_from(rows, layer) & members & ~piece
    return piece


def adjacency_matrix(graph: Graph) -> Bools:
    matrix = np.zeros((graph.n, graph.n), dtype=np.bool_)
    matrix[graph.tails, graph.indices] = True
    return matrix


def laplacian(graph: Graph) -> Floats:
    return np.diag(graph.degrees.astype(np.float64)) - adjacency_matrix(graph)


def complement(graph: Graph) -> Graph:
    """Without names. O(n²)."""
    return Graph.from_pairs(graph.n, np.argwhere(np.triu(~adjacency_matrix(graph), 1)))
