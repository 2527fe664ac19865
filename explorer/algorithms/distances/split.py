"""The diameter of a split graph: prune it to an absolute retract of split graphs, then decide 2 or 3.

A split graph is a clique and a stable set. Only two stable vertices without a common neighbour are 3 apart.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.split_partition import split_partition
from explorer.algorithms.distances.estimate import Estimate, OutsideClass, require_connected
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import UNWATCHED, Progress

BLOCK_WORDS = 8
BLOCK = 64 * BLOCK_WORDS


@dataclass(frozen=True, eq=False)
class Pruning:
    clique: Ints  # by ascending degree
    stable: Ints  # by descending degree
    removed: Ints  # in order; each had the rest of the clique, as it then was, for its neighbourhood


@dataclass(frozen=True, eq=False)
class FarPair:
    pair: tuple[int, int] | None


def diameter(
    graph: Graph, seed: int = 0, progress: Progress = UNWATCHED, record: Recorder | None = None
) -> Estimate:
    """The diameter of a connected split graph, always proved. O(m + m · n / 64); nothing is random.

    Source: Theorem 8 of the paper, by which no much faster algorithm is to be expected.
    """
    pruning = _pruning(graph)
    if record:
        record(pruning)
    least_adjacent = int(np.argmin(graph.degrees))
    if len(pruning.stable) == 0:
        return Estimate(min(graph.n - 1, 1), least_adjacent, None, proved=True)
    stable = pruning.stable[~graph.mask(pruning.removed)[pruning.stable]]
    pair = _far_pair(graph, pruning.clique, stable[::-1], progress) if len(stable) else None
    if record:
        record(FarPair(pair))
    return Estimate(3 if pair else 2, pair[0] if pair else least_adjacent, None, proved=True)


def prune(graph: Graph) -> Ints:
    """The vertices, ascending, of an absolute retract of split graphs that has diameter 3 exactly if the
    connected split graph has. O(n + m).

    A complete graph stays whole; of any other threshold graph nothing is left. Source: the reduction in
    Theorem 8 of the paper.
    """
    return np.flatnonzero(~graph.mask(_pruning(graph).removed)).astype(np.int32)


def _pruning(graph: Graph) -> Pruning:
    require_connected(graph)
    if (parts := split_partition(graph)) is None:
        raise OutsideClass("the graph is not a split graph")
    clique, stable = parts[0][::-1].copy(), parts[1]
    removed = np.empty(graph.n, dtype=np.int32)
    count = _remove(graph.degrees, clique, stable, removed) if len(stable) else 0
    return Pruning(clique, stable, removed[:count])


@kernel
def _remove(degrees: Ints, clique: Ints, stable: Ints, removed: Ints) -> int:
    """A removed stable vertex was next to all of the remaining clique, a removed clique vertex to none of
    the remaining stable set. So the orders by degree last, and only the two first vertices can be due."""
    clique_gone, stable_gone = 0, 0
    while True:
        count = clique_gone + stable_gone
        if stable_gone < len(stable) and degrees[stable[stable_gone]] == len(clique) - clique_gone:
            removed[count] = stable[stable_gone]
            stable_gone += 1
        elif clique_gone < len(clique) and degrees[clique[clique_gone]] == len(clique) - 1 + stable_gone:
            removed[count] = clique[clique_gone]
            clique_gone += 1
        else:
            return count


def _far_pair(graph: Graph, clique: Ints, stable: Ints, progress: Progress) -> tuple[int, int] | None:
    """Two stable vertices without a common neighbour; `stable` comes by ascending degree."""
    stable = _without_twins(graph, stable)
    # One of the two misses the clique's busiest vertex, so blocks of those are compared with all others.
    meets_busiest = graph.mask(graph.neighbours(clique[-1]))[stable]
    stable = stable[np.argsort(meets_busiest, kind="stable")]
    candidates = len(stable) - int(meets_busiest.sum())
    row = np.zeros(graph.n, dtype=np.int32)
    row[clique] = np.arange(len(clique))
    for start in range(0, candidates, BLOCK):
        progress.report(start / candidates, "Comparing neighbourhoods")
        block = stable[start : min(start + BLOCK, candidates)]
        adjacent = np.zeros((BLOCK_WORDS, len(clique)), dtype=np.int64)
        later = stable[start:]
        # Two neighbourhoods that together outnumber the clique must meet.
        later = later[graph.degrees[later] + graph.degrees[block[0]] <= len(clique)]
        one, other = _search_block(graph.indptr, graph.indices, row, block, later, adjacent)
        if one >= 0:
            return int(one), int(other)
    return None


@kernel
def _search_block(
    indptr: Ints, indices: Ints, row: Ints, block: Ints, others: Ints, adjacent: Longs
) -> tuple[int, int]:
    """`adjacent` gets a bit for each clique vertex and each of its neighbours in the block."""
    for place in range(len(block)):
        for arc in range(indptr[block[place]], indptr[block[place] + 1]):
            adjacent[place >> 6, row[indices[arc]]] |= np.int64(1) << np.int64(place & 63)
    for other in others:
        for word in range((len(block) + 63) >> 6):
            in_word = min(64, len(block) - 64 * word)
            unmet = np.int64(-1) if in_word == 64 else ~(np.int64(-1) << np.int64(in_word))
            arc = indptr[other]
            while unmet and arc < indptr[other + 1]:
                unmet &= ~adjacent[word, row[indices[arc]]]
                arc += 1
            if unmet:
                bit = 0
                while not unmet >> np.int64(bit) & 1:
                    bit += 1
                return int(block[64 * word + bit]), int(other)
    return -1, -1


def _without_twins(graph: Graph, stable: Ints) -> Ints:
    """Random weights bring equal neighbourhoods together; an exact comparison then drops the repeats."""
    weight = np.random.default_rng(0).integers(2**62, size=graph.n)
    fingerprint = np.add.reduceat(weight[graph.indices], graph.indptr[:-1])[stable]
    together = np.argsort(fingerprint, kind="stable")
    repeats = np.zeros(len(stable), dtype=bool)
    _mark_repeats(graph.indptr, graph.indices, stable[together], repeats)
    distinct: Ints = stable[np.sort(together[~repeats])]
    return distinct


@kernel
def _mark_repeats(indptr: Ints, indices: Ints, vertices: Ints, repeats: Bools) -> None:
    for place in range(1, len(vertices)):
        ours, theirs = indptr[vertices[place]], indptr[vertices[place - 1]]
        our_end, their_end = indptr[vertices[place] + 1], indptr[vertices[place - 1] + 1]
        while ours < our_end and theirs < their_end and indices[ours] == indices[theirs]:
            ours += 1
            theirs += 1
        repeats[place] = ours == our_end and theirs == their_end
