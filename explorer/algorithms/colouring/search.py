"""Can a graph be coloured with k colours? Reductions, then heuristics, then a satisfiability solver."""

import contextlib
from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.cliques import larger_clique, maximal_cliques
from explorer.algorithms.basic.degeneracy import peeling
from explorer.algorithms.basic.sat import Clauses, EffortSpent, satisfy
from explorer.algorithms.basic.sets import as_bits
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import components, search
from explorer.algorithms.colouring import heuristics
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.progress import Progress

# Effort is counted in the solver's propagations; these are about as long as one of them.
HEURISTIC_STEPS_PER_EFFORT = 60
FIRST_EFFORT = 100_000
MOST_CLAUSES = 2_000_000

_FEW_CLAUSES = 10_000
_MOST_VERTICES_TO_FOLD = 4_000
_MOST_COLOURS_FOR_CHAINS = 5
_VERTICES_ORDERING_COLOURS = 100


def colour_with(
    graph: Graph, k: int, known: Ints, effort: int, progress: Progress, guess: bool = True, solve: bool = True
) -> Ints | None:
    """A colouring with at most k colours, or None if there is none; `EffortSpent` past the effort.

    `known` is a proper colouring with more colours. `guess` and `solve` allow the heuristics and the solver.
    Exponential at worst. Source: docs/methods.md.
    """
    kept, removed = _reduce(graph, k, progress)
    hard = graph if len(kept) == graph.n else subgraph(graph, kept)
    partial = known[kept]
    progress.check()
    parts = components(hard)
    if guess:
        saturated = heuristics.by_saturation(hard, k, progress)
        failures = [
            np.bincount(parts.label[each >= k], minlength=parts.count) for each in (saturated, partial)
        ]
        partial = np.where((failures[0] < failures[1])[parts.label], saturated, partial)

    undecided = False
    by_part = np.argsort(parts.label, kind="stable").astype(np.int32)
    ends = np.cumsum(parts.sizes)
    for label in np.unique(parts.label[partial >= k])[::-1]:
        members = by_part[ends[label] - parts.sizes[label] : ends[label]]
        part = hard if parts.count == 1 else subgraph(hard, members)
        try:
            found = _colour_part(part, k, partial[members], effort, progress, guess, solve)
        except EffortSpent:
            undecided = True
            continue
        if found is None:
            return None
        partial[members] = found
    if undecided:
        raise EffortSpent
    colour = np.full(graph.n, heuristics.UNCOLOURED, dtype=np.int32)
    colour[kept] = partial
    return heuristics.complete_greedily(graph, colour, removed[::-1])


def _reduce(graph: Graph, k: int, progress: Progress) -> tuple[Ints, Ints]:
    """The vertices that matter, and the others in an order whose reverse always finds a colour free.

    A vertex can go if it has fewer than k neighbours, or if another vertex sees all its neighbours.
    """
    peeled = peeling(graph)
    kept = np.flatnonzero(peeled.core >= k).astype(np.int32)
    removed = peeled.order[: graph.n - len(kept)]
    if not 0 < len(kept) <= _MOST_VERTICES_TO_FOLD:
        return kept, removed
    rows = [as_bits(graph.mask(graph.neighbours(vertex))[kept]) for vertex in kept]
    alive = waiting = (1 << len(kept)) - 1
    folded = []
    while waiting:
        progress.check()
        member = waiting.bit_length() - 1
        waiting ^= 1 << member
        unseen, covering = rows[member] & alive, alive ^ 1 << member
        if unseen.bit_count() >= k:
            while unseen and covering:
                neighbour = unseen.bit_length() - 1
                unseen ^= 1 << neighbour
                covering &= rows[neighbour]
            if not covering:
                continue
        alive ^= 1 << member
        waiting |= rows[member] & alive
        folded.append(member)
    return np.delete(kept, folded), np.concatenate((removed, kept[folded]))


def _colour_part(
    graph: Graph, k: int, start: Ints, effort: int, progress: Progress, guess: bool, solve: bool
) -> Ints | None:
    if guess and graph.m * k <= _FEW_CLAUSES:
        # Most small graphs end here, which spares compiling the heuristics.
        with contextlib.suppress(EffortSpent):
            return _solve(graph, k, FIRST_EFFORT, progress)
    if guess:
        steps = HEURISTIC_STEPS_PER_EFFORT * effort
        found = None
        if k <= _MOST_COLOURS_FOR_CHAINS:
            found = heuristics.by_kempe_chains(graph, k, steps // 4, effort, progress)
        if found is None:
            found = heuristics.by_tabu_search(graph, k, start, steps + 20 * graph.m, effort, progress)
        if found is not None:
            return found
    if solve:
        return _solve(graph, k, effort, progress)
    raise EffortSpent


def _solve(graph: Graph, k: int, effort: int, progress: Progress) -> Ints | None:
    clique, _ = larger_clique(graph, 0, k + 1, effort / 4, progress)
    if clique is None:
        clique = graph.edges[0]
    if len(clique) > k:
        return None
    most_edges = min(effort, MOST_CLAUSES) // k
    if graph.m > most_edges:
        # Too large to colour this way, but a part around the clique may be enough to refute.
        distance, nearest_first = search(graph, clique)
        progress.check()
        closeness = np.bincount(graph.indices[np.repeat(distance == 0, graph.degrees)], minlength=graph.n)
        nearest_first = nearest_first[np.lexsort((-closeness[nearest_first], distance[nearest_first]))]
        progress.check()
        last_end = np.argsort(nearest_first)[graph.edges].max(axis=1)
        size = max(len(clique), int(np.partition(last_end, most_edges)[most_edges]))
        if (
            _satisfy(subgraph(graph, nearest_first[:size]), k, np.arange(len(clique)), effort, progress)
            is None
        ):
            return None
        raise EffortSpent
    return _satisfy(graph, k, clique, effort, progress)


def _satisfy(graph: Graph, k: int, clique: Integers, effort: int, progress: Progress) -> Ints | None:
    has = 1 + np.arange(graph.n * k).reshape(graph.n, k)  # has[v, c]: vertex v has colour c
    order = _most_constrained_first(graph, clique)
    used = has.size + 1 + np.arange(len(order) * k).reshape(-1, k)  # used[i, c]: one of order[:i + 1] has c

    def formula() -> Iterator[Clauses]:
        yield has[clique, np.arange(len(clique))][:, None]
        yield has
        for colour in range(k):
            yield -has[graph.edges, colour]
        # The colours that the clique leaves are interchangeable, so let them first appear in order.
        for colour in range(len(clique), k - 1):
            ours, following = has[order, colour], has[order, colour + 1]
            yield -following[:1, None]
            yield np.column_stack((-used[:1, colour], ours[:1]))
            yield np.column_stack((-used[1:, colour], used[:-1, colour], ours[1:]))
            yield np.column_stack((-following[1:], used[:-1, colour]))
        # A clique of k vertices holds every colour: a count that the solver is slow to find for itself.
        if len(clique) == k > 4:
            for full in maximal_cliques(graph, progress=progress).cliques:
                if len(full) == k:
                    yield has[full].T

    values = satisfy(has.size + used.size, formula(), progress, effort)
    return None if values is None else values[has].argmax(axis=1).astype(np.int32)


def _most_constrained_first(graph: Graph, clique: Integers) -> list[int]:
    """Some vertices outside the clique, each with most neighbours in it and among those before."""
    pull = graph.degrees / graph.n
    order: list[int] = []
    for place in range(min(graph.n, len(clique) + _VERTICES_ORDERING_COLOURS)):
        vertex = int(clique[place] if place < len(clique) else pull.argmax())
        pull[graph.neighbours(vertex)] += 1
        pull[vertex] = -np.inf
        order.append(vertex)
    return order[len(clique) :]
