"""Quick ways to colour a graph with k colours. Each may fail, and none proves anything by failing.

Their tables have k entries for each vertex, which is O(m) since they are given graphs of least degree k.
Effort counts steps, not seconds, so that a result does not depend on the machine.
"""

import numpy as np

from explorer.algorithms.basic.degeneracy import peeling
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

UNCOLOURED = -1
_STEPS_PER_SLICE = 2_000_000
_CLASHES_LOOKED_AT = 100


@kernel
def _first_fit(indptr: Ints, indices: Ints, order: Ints, colour: Ints, taken: Ints) -> None:
    for vertex in order:
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            if colour[indices[arc]] != UNCOLOURED:
                taken[colour[indices[arc]]] = vertex
        free = 0
        while taken[free] == vertex:
            free += 1
        colour[vertex] = free


def complete_greedily(graph: Graph, colour: Ints, order: Ints) -> Ints:
    """Gives each vertex of `order` in turn the first colour that no neighbour has. O(n + m)."""
    taken = np.full(graph.n + 1, -1, dtype=np.int32)
    _first_fit(graph.indptr, graph.indices, np.array(order, dtype=np.int32), colour, taken)
    return colour


def smallest_last(graph: Graph) -> Ints:
    """A colouring with at most degeneracy + 1 colours, which is the best possible on a chordal graph.

    O(n + m). Source: the smallest-last order of Matula and Beck.
    """
    return complete_greedily(graph, np.full(graph.n, UNCOLOURED, dtype=np.int32), peeling(graph).order[::-1])


@kernel
def _set_urgency(tournament: Longs, vertex: int, urgency: int) -> None:
    node = len(tournament) // 2 + vertex
    while node >= 1 and tournament[node] != urgency:
        tournament[node] = urgency
        urgency = max(urgency, tournament[node ^ 1])
        node //= 2


@kernel
def _saturate(indptr: Ints, indices: Ints, seen: Bools, tournament: Longs, colour: Ints) -> None:
    n, k = seen.shape
    leaves = len(tournament) // 2
    steps = 0
    while tournament[1] > 0 and steps < _STEPS_PER_SLICE // 8:
        node = 1
        while node < leaves:
            node = 2 * node if tournament[2 * node] == tournament[node] else 2 * node + 1
        vertex = node - leaves
        _set_urgency(tournament, vertex, 0)
        free = 0
        while free < k and seen[vertex, free]:
            free += 1
        colour[vertex] = free
        steps += 1
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = int(indices[arc])
            if free < k and colour[neighbour] == UNCOLOURED and not seen[neighbour, free]:
                seen[neighbour, free] = True
                _set_urgency(tournament, neighbour, tournament[leaves + neighbour] + n)
            steps += 1


def by_saturation(graph: Graph, k: int, progress: Progress) -> Ints:
    """Brélaz's DSATUR: next comes the vertex that sees most colours. O((n + m) log n).

    The vertices that found no colour free get the value k.
    """
    level = np.zeros(1 << max(graph.n - 1, 1).bit_length(), dtype=np.int64)
    level[: graph.n] = graph.degrees + 1
    levels = [level]
    while len(levels[-1]) > 1:
        levels.append(np.maximum(levels[-1][::2], levels[-1][1::2]))
    tournament = np.concatenate(([0], *levels[::-1]))
    seen = np.zeros((graph.n, k), dtype=np.bool_)
    colour = np.full(graph.n, UNCOLOURED, dtype=np.int32)
    while tournament[1] > 0:
        progress.check()
        _saturate(graph.indptr, graph.indices, seen, tournament, colour)
    return colour


@kernel
def _random_below(generator: Longs, limit: int) -> int:
    generator[0] = generator[0] * 48271 % 2147483647
    return int(generator[0] % limit)


def _generator(seed: int) -> Longs:
    return np.random.default_rng(seed).integers(1, 2147483647, size=1, dtype=np.int64)


@kernel
def _swap_chain(
    indptr: Ints, indices: Ints, colour: Ints, start: int, other: int, chain: Ints, longest: int
) -> int:
    """Exchanges two colours on the Kempe chain of `start`, unless it is too long. Returns the steps taken."""
    own = colour[start]
    chain[0] = start
    colour[start] = -2 - own  # negative while in the chain
    length, place, steps = 1, 0, 0
    while place < length and length <= longest:
        for arc in range(indptr[chain[place]], indptr[chain[place] + 1]):
            neighbour = indices[arc]
            if colour[neighbour] == own or colour[neighbour] == other:
                colour[neighbour] = -2 - colour[neighbour]
                chain[length] = neighbour
                length += 1
            steps += 1
        place += 1
    for member in range(length):
        former = -2 - colour[chain[member]]
        colour[chain[member]] = own + other - former if place == length else former
    return steps


@kernel
def _colour_with_chains(
    indptr: Ints,
    indices: Ints,
    order: Ints,
    colour: Ints,
    k: int,
    chain: Ints,
    state: Longs,
    generator: Longs,
) -> None:
    place, tries, steps = state[0], state[1], 0
    while place < len(order) and steps < _STEPS_PER_SLICE:
        vertex = order[place]
        start, degree = int(indptr[vertex]), int(indptr[vertex + 1] - indptr[vertex])
        taken = 0
        for arc in range(start, start + degree):
            if colour[indices[arc]] != UNCOLOURED:
                taken |= 1 << int(colour[indices[arc]])
        steps += 4 + degree
        free = 0
        while taken >> free & 1:
            free += 1
        if free < k:
            colour[vertex] = free
            place, tries = place + 1, 0
        else:
            neighbour = int(indices[start + _random_below(generator, degree)])
            other = _random_below(generator, k)
            if colour[neighbour] != UNCOLOURED and colour[neighbour] != other:
                tries += 1
                longest = 4 << min(tries // 8, 24)  # short chains first: long ones cost more and help no more
                steps += _swap_chain(indptr, indices, colour, neighbour, other, chain, longest)
    state[0], state[1] = place, tries


def by_kempe_chains(graph: Graph, k: int, effort: int, seed: int, progress: Progress) -> Ints | None:
    """Colours smallest last; where no colour is free, swaps Kempe chains at random until one is.

    This is what four-colours large planar graphs. For k up to 60. O(m) for each swap; None once the effort is
    spent.
    """
    order = peeling(graph).order[::-1].copy()
    colour = np.full(graph.n, UNCOLOURED, dtype=np.int32)
    chain, state, generator = np.empty_like(colour), np.zeros(2, dtype=np.int64), _generator(seed)
    # A slice that gets further is not counted: it is being stuck that costs the effort.
    while effort > 0:
        progress.check()
        before = state[0]
        _colour_with_chains.compiled(graph.indptr, graph.indices, order, colour, k, chain, state, generator)
        if state[0] == graph.n:
            return colour
        if state[0] - before < 100:
            effort -= _STEPS_PER_SLICE
    return None


@kernel
def _list_if_clashing(vertex: int, clashes: bool, clashing: Ints, place: Ints, count: int) -> int:
    if clashes and place[vertex] < 0:
        clashing[count], place[vertex] = vertex, count
        return count + 1
    if not clashes and place[vertex] >= 0:
        last = clashing[count - 1]
        clashing[place[vertex]], place[last] = last, place[vertex]
        place[vertex] = -1
        return count - 1
    return count


@kernel
def _tabu_moves(
    indptr: Ints,
    indices: Ints,
    colour: Ints,
    seen: Ints,
    barred_until: Longs,
    clashing: Ints,
    place: Ints,
    state: Longs,
    generator: Longs,
) -> None:
    count, move, above_record = state[0], state[1], state[2]
    k = seen.shape[1]
    steps = 0
    while count > 0 and steps < _STEPS_PER_SLICE:
        move += 1
        best_change, best_vertex, best_colour, ties = len(colour), -1, -1, 0
        looked_at = min(count, _CLASHES_LOOKED_AT)
        first = _random_below(generator, count - looked_at + 1)
        for entry in range(first, first + looked_at):
            vertex = clashing[entry]
            now = seen[vertex, colour[vertex]]
            for other in range(k):
                change = seen[vertex, other] - now
                if change > best_change or other == colour[vertex]:
                    continue
                if barred_until[vertex, other] < move or above_record + change < 0:
                    ties = ties + 1 if change == best_change else 1
                    if ties == 1 or _random_below(generator, ties) == 0:
                        best_change, best_vertex, best_colour = change, vertex, other
        steps += 10 + looked_at * k
        if best_vertex < 0:
            continue
        former = colour[best_vertex]
        colour[best_vertex] = best_colour
        barred_until[best_vertex, former] = move + _random_below(generator, 10) + count * 6 // 10 + move % 7
        above_record = max(above_record + best_change, 0)
        count = _list_if_clashing(best_vertex, seen[best_vertex, best_colour] > 0, clashing, place, count)
        for arc in range(indptr[best_vertex], indptr[best_vertex + 1]):
            neighbour = int(indices[arc])
            seen[neighbour, former] -= 1
            seen[neighbour, best_colour] += 1
            if colour[neighbour] == former or colour[neighbour] == best_colour:
                count = _list_if_clashing(
                    neighbour, seen[neighbour, colour[neighbour]] > 0, clashing, place, count
                )
            steps += 2
    state[0], state[1], state[2] = count, move, above_record


@kernel
def _settle(indptr: Ints, indices: Ints, order: Ints, colour: Ints, seen: Ints) -> None:
    """Counts the colours around each vertex, giving a vertex without one the rarest around it."""
    k = seen.shape[1]
    for vertex in order:
        if colour[vertex] >= k:
            colour[vertex] = 0
            for other in range(k):
                if seen[vertex, other] < seen[vertex, colour[vertex]]:
                    colour[vertex] = other
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            seen[indices[arc], colour[vertex]] += 1


def by_tabu_search(
    graph: Graph, k: int, start: Ints, effort: int, seed: int, progress: Progress
) -> Ints | None:
    """Hertz and de Werra's TabuCol: squeezes `start` into k colours, then mends the clashing edges.

    O(n · k) memory; None once the effort is spent.
    """
    colour = start.copy()
    seen = np.zeros((graph.n, k), dtype=np.int32)
    order = np.argsort(colour >= k, kind="stable").astype(np.int32)
    _settle(graph.indptr, graph.indices, order, colour, seen)
    clashes = seen[np.arange(graph.n), colour] > 0
    clashing = np.argsort(~clashes, kind="stable").astype(np.int32)
    place = np.where(clashes, np.cumsum(clashes) - 1, -1).astype(np.int32)
    state = np.array([clashes.sum(), 0, 0], dtype=np.int64)
    barred_until, generator = np.zeros((graph.n, k), dtype=np.int64), _generator(seed)
    for _ in range(0, effort, _STEPS_PER_SLICE):
        progress.check()
        _tabu_moves.compiled(
            graph.indptr, graph.indices, colour, seen, barred_until, clashing, place, state, generator
        )
        if state[0] == 0:
            return colour
    return None
