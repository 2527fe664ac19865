"""Vertex and edge connectivity, by blocks and then by scipy's maximum flows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, combinations

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.blocks import blocks
from explorer.algorithms.basic.traversal import components, is_connected
from explorer.algorithms.basic.witnesses import EdgeSet, VertexSet, Vertices, Witness
from explorer.algorithms.classes.wording import joined, listed
from explorer.algorithms.invariants import elementary
from explorer.algorithms.invariants.domination import dominating_set
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

MOST_EDGES_FOR_FLOWS = 200_000  # a flow cannot be interrupted


@dataclass(frozen=True, eq=False)
class VertexCut(VertexSet):
    kind = "vertex_cut"
    side: Vertices  # a smallest component of what is left


@dataclass(frozen=True, eq=False)
class EdgeCut(EdgeSet):
    kind = "edge_cut"
    side: Vertices


def vertex_connectivity(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The fewest vertices whose deletion disconnects the graph or leaves one vertex.

    At most n + δ² flows. Source: Esfahanian and Hakimi (1984).
    """
    if not is_connected(graph):
        yield Answer.exactly(0, elementary.components(graph, progress).witness)
        return
    n, start = graph.n, int(np.argmin(graph.degrees))
    if graph.degrees[start] == n - 1:
        yield Answer.exactly(
            n - 1, Witness("The graph is complete, so deleting vertices never disconnects it.")
        )
        return
    cut: Integers = blocks(graph).cut_vertices[:1]
    lower, cut = (1, cut) if len(cut) else (2, graph.neighbours(start))
    if lower < len(cut):
        yield _vertex_answer(graph, lower, cut)
        # Each vertex v is an arc from v to n + v, and only those arcs are narrow.
        others = np.flatnonzero(~graph.mask([start, *graph.neighbours(start)])).tolist()
        apart = (
            pair for pair in combinations(graph.neighbours(start).tolist(), 2) if not graph.has_edge(*pair)
        )
        pairs = ((n + u, v) for u, v in chain(((start, other) for other in others), apart))
        links = np.vstack((graph.edges, graph.edges[:, ::-1])) + np.array([n, 0])
        arcs = np.vstack((np.column_stack((np.arange(n), np.arange(n, 2 * n))), links))
        for reached in _smaller_cuts(
            graph, arcs, np.repeat([1, n], [n, len(links)]), pairs, len(cut), progress
        ):
            if len(cut := np.flatnonzero(reached[:n] & ~reached[n:])) == lower:
                break
            yield _vertex_answer(graph, lower, cut)
    yield _vertex_answer(graph, len(cut), cut)


def edge_connectivity(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The fewest edges whose deletion disconnects the graph.

    A flow for each vertex of a dominating set, which has one on each side of any cut below δ. Source: Matula
    (1987).
    """
    if not is_connected(graph) or graph.n == 1:
        yield Answer.exactly(0, elementary.components(graph, progress).witness)
        return
    cut = graph.edges[(graph.edges == np.argmin(graph.degrees)).any(axis=1)]
    bridges = np.flatnonzero(blocks(graph).sizes == 2)
    lower, cut = (1, blocks(graph)[bridges[0]][None]) if len(bridges) else (2, cut)
    if lower < len(cut):
        yield _edge_answer(graph, lower, cut)
        start, *others = dominating_set(graph, progress).tolist()
        arcs, pairs = np.vstack((graph.edges, graph.edges[:, ::-1])), ((start, other) for other in others)
        for reached in _smaller_cuts(graph, arcs, np.ones(len(arcs), np.int32), pairs, len(cut), progress):
            if len(cut := graph.edges[reached[graph.edges].sum(axis=1) == 1]) == lower:
                break
            yield _edge_answer(graph, lower, cut)
    yield _edge_answer(graph, len(cut), cut)


def _smaller_cuts(
    graph: Graph,
    arcs: Integers,
    widths: Integers,
    pairs: Iterable[tuple[int, int]],
    known: int,
    progress: Progress,
) -> Iterator[Bools]:
    """The source's side of each cut between a pair that is smaller than all before."""
    from scipy.sparse import csgraph, csr_array

    if graph.m > MOST_EDGES_FOR_FLOWS:
        raise LimitError(f"the graph is past the limit of {MOST_EDGES_FOR_FLOWS:,} edges for maximum flows")
    n = int(arcs.max()) + 1
    network = csr_array((widths.astype(np.int32), tuple(arcs.T.astype(np.int32))), shape=(n, n))
    for source, sink in pairs:
        progress.check()
        if (found := csgraph.maximum_flow(network, source, sink)).flow_value < known:
            known, reached = found.flow_value, np.zeros(n, np.bool_)
            reached[
                csgraph.breadth_first_order(network - found.flow > 0, source, return_predecessors=False)
            ] = True
            yield reached


def _smallest_piece(graph: Graph, kept: Bools, deleted: Integers) -> Integers:
    """With only the edges that are kept, and without the vertices that are deleted."""
    label = components(Graph.from_pairs(graph.n, graph.edges[kept])).label.copy()
    label[deleted] = -1
    return np.flatnonzero(label == label.max())


def _proof(lower: int, unit: str, units: str) -> Witness:
    if lower == 1:
        return Witness("The graph is connected.")
    if lower == 2:
        return Witness(f"No single {unit} disconnects the graph.")
    return Witness(f"Maximum flows show that no {lower - 1:,} {units} disconnect the graph.")


def _vertex_answer(graph: Graph, lower: int, cut: Integers) -> Answer:
    side = _smallest_piece(graph, graph.mask(cut)[graph.edges].sum(axis=1) == 0, cut)
    text = f"Deleting {listed(graph, cut)} cuts off {listed(graph, side)}."
    return Answer(lower, len(cut), VertexCut(text, cut, side), _proof(lower, "vertex", "vertices"))


def _edge_answer(graph: Graph, lower: int, cut: Integers) -> Answer:
    side = _smallest_piece(graph, np.isin(np.arange(graph.m), graph.edge_rows(cut), invert=True), cut[:0])
    named = joined([f"{graph.name(u)}–{graph.name(v)}" for u, v in cut[:4].tolist()])
    text = f"Deleting {named if len(cut) <= 4 else counted(len(cut), 'edge')} cuts off {listed(graph, side)}."
    return Answer(lower, len(cut), EdgeCut(text, cut, side), _proof(lower, "edge", "edges"))
