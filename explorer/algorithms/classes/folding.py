"""Folding: the one test behind Helly graphs and the bipartite and k-chromatic absolute retracts.

A vertex v is covered by w if N(v) ⊆ N(w), and then folds onto it. The folding lemma of docs/proofs.md
says that a graph is a member exactly if it folds down to one vertex of each colour and each fold is
safe: for every neighbour u of w, some neighbour of v with the colour of u is joined to all that u is
joined to within distance 2 of v. Three colours need one more condition, at distance 3. For Helly graphs
every vertex has a loop and there is one colour.
"""

from dataclasses import dataclass, replace

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import search
from explorer.algorithms.classes.adjacency import NONE, nones, zeros
from explorer.algorithms.classes.remains import (
    COLOUR,
    FOLDS,
    NOT_QUEUED,
    STEPS,
    VERTEX,
    WITNESS,
    Queue,
    Remains,
    delete,
    enqueue,
    joined_to_all,
    prepare,
)
from explorer.algorithms.classes.safe_folds import PROBES, FoldSpace, one_sided_at_three, unmatched_neighbour
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import lean_kernel, work_slice
from explorer.runtime.progress import Progress

FOLDING_LEMMA = "(the folding lemma, in the manual's Proofs)"
WORKING, STUCK, UNSAFE, UNSAFE_AT_THREE = range(4)
LEVELS = 32
PATIENCE = 8
WORTH_RENUMBERING = 5_000


@lean_kernel
def _find_cover(graph: Remains, vertex: int) -> int:
    indptr, _, heads, _, degree, colour, _, tally = graph
    start, end = int(indptr[vertex]), int(indptr[vertex] + degree[vertex])
    if start == end:
        return NONE
    narrowest = heads[start]
    for arc in range(start, end):
        if degree[heads[arc]] < degree[narrowest]:
            narrowest = heads[arc]
    tally[STEPS] += end - start
    return joined_to_all(graph, int(narrowest), int(colour[vertex]), vertex, heads, start, end)


@lean_kernel
def _cost_of_test(graph: Remains, vertex: int) -> int:
    """The mean degree of the neighbours, without the widest, which is never scanned."""
    indptr, _, heads, _, degree, _, _, _ = graph
    total = widest = 0
    for arc in range(indptr[vertex], indptr[vertex] + degree[vertex]):
        total += int(degree[heads[arc]])
        widest = max(widest, int(degree[heads[arc]]))
    return (total - widest) // int(degree[vertex])


@lean_kernel
def _fold(graph: Remains, queue: Queue, scratch: FoldSpace, order: Ints, onto: Ints, budget: int) -> int:
    tally, colours = graph.tally, len(graph.left)
    first, _, behind = queue
    tally[STEPS] = 0
    while tally[STEPS] < budget:
        level = 0
        while level < LEVELS and first[level] == NONE:
            level += 1
        if level == LEVELS:
            return STUCK
        vertex = int(first[level])
        first[level], behind[vertex] = behind[vertex], NOT_QUEUED
        tally[STEPS] += 10 + graph.degree[vertex]
        # A vertex between hubs waits: by its next turn they may be nested, or it may have a twin.
        if graph.degree[vertex] > 1 and _cost_of_test(graph, vertex) >> level > PATIENCE:
            enqueue(queue, vertex, _cost_of_test(graph, vertex))
            continue
        cover = _find_cover(graph, vertex)
        if cover == NONE:
            continue
        # Folding a vertex onto its twin is always safe.
        for colour in range(colours if graph.degree[cover] > graph.degree[vertex] else 0):
            if colour != graph.colour[vertex] or colours == 1:
                tally[VERTEX], tally[COLOUR] = vertex, colour
                tally[WITNESS] = unmatched_neighbour(graph, scratch, vertex, cover, colour)
                if tally[WITNESS] != NONE:
                    return UNSAFE
                if colours == 3:
                    tally[WITNESS] = one_sided_at_three(graph, scratch, vertex, colour)
                    if tally[WITNESS] != NONE:
                        return UNSAFE_AT_THREE
        order[tally[FOLDS]], onto[tally[FOLDS]] = vertex, cover
        tally[FOLDS] += 1
        delete(graph, queue, vertex)
    return WORKING


@dataclass(frozen=True, eq=False)
class Folds:
    """The safe folds that were made, and why they ended."""

    order: Ints
    onto: Ints
    complete: bool
    ending: int
    # Where a fold was unsafe: the covered vertex, the vertex that showed it, and the colour that is lacking.
    vertex: int
    witness: int
    colour: int


def fold(graph: Graph, colour: Ints, colours: int, progress: Progress) -> Folds:
    """Folds a connected graph as far as is safe.

    Every vertex must have a neighbour of each other colour; with one colour, the graph has loops. O(k·n·Δ³)
    up to logarithms, for k colours and largest degree Δ, but near-linear around single hubs. Source: Lemmas 2
    and 3 of docs/proofs.md.
    """
    if graph.n < WORTH_RENUMBERING:
        return _fold_as_numbered(graph, colour, colours, progress)
    # In a search's order, vertices that are close in the graph are close in memory and in time.
    name = search(graph, 0)[1][::-1]
    progress.check()
    folds = _fold_as_numbered(subgraph(graph, name), colour[name], colours, progress)
    vertex, witness = int(name[folds.vertex]), int(name[folds.witness])
    return replace(folds, order=name[folds.order], onto=name[folds.onto], vertex=vertex, witness=witness)


def _fold_as_numbered(graph: Graph, colour: Ints, colours: int, progress: Progress) -> Folds:
    n, arcs = graph.n, len(graph.indices)
    tally = np.zeros(6, dtype=np.int64)
    remains = Remains(
        graph.indptr,
        graph.indices,
        graph.indices.copy(),
        zeros(arcs),
        zeros(n),
        colour,
        zeros(colours),
        tally,
    )
    queue = Queue(nones(LEVELS), zeros(LEVELS), zeros(n))
    stamps, lists = np.zeros((2, n), dtype=np.int64), np.zeros((4, n), dtype=np.int32)
    hubs_apart = np.zeros(arcs + PROBES + 1, dtype=np.int64)
    scratch = FoldSpace._make((nones(n * colours), hubs_apart, *stamps, *lists, zeros(arcs), zeros(arcs)))
    order, onto = zeros(n), zeros(n)
    prepare(remains, queue)
    while (ending := _fold(remains, queue, scratch, order, onto, work_slice(_fold))) == WORKING:
        progress.report(int(tally[FOLDS]) / n, "Folding")
    folds, vertex, witness, lacking = tally[:STEPS].tolist()
    return Folds(order[:folds], onto[:folds], n - folds <= colours, ending, vertex, witness, lacking)
