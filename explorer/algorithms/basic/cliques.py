"""Maximal cliques, largest first, and a largest clique.

Each clique is sought among the later neighbours of its first vertex in the peeling order. Those are few
in a sparse graph, so sets of them are the bits of one integer.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.degeneracy import Peeling, peeling
from explorer.algorithms.basic.sets import bits
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints, Longs
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import UNWATCHED, Progress

CLIQUE_CAP = 200
# Effort counts operations on sets, not seconds, so that a result does not depend on the machine.
EFFORT_PAST_CAP = 1_500_000
_ARCS_PER_SLICE = 5_000_000
_MOST_NEIGHBOURS_TO_COLOUR = 200


@dataclass(frozen=True, eq=False)
class Cliques:
    cliques: tuple[Ints, ...]  # largest first, each ascending
    capped: bool  # there are more than these
    largest: bool = True  # it is proved that none left out is larger than one listed


def maximal_cliques(
    graph: Graph, within: Ints | None = None, cap: int = CLIQUE_CAP, progress: Progress = UNWATCHED
) -> Cliques:
    """The maximal cliques of the subgraph induced by `within`, or the `cap` largest if there are more.

    A clique is maximal if no further vertex is joined to all of it. O(d·n·3^(d/3)) for degeneracy d; past the
    cap it looks only for larger cliques, and for a bounded effort. Source: Bron and Kerbosch's search with
    pivots, in the order of Eppstein, Löffler and Strash (2010).
    """
    vertices = np.arange(graph.n, dtype=np.int32) if within is None else np.unique(within).astype(np.int32)
    if len(vertices) == 1 and cap > 0:
        return Cliques((vertices,), False)
    search = _Listing(graph if len(vertices) == graph.n else graph.induced(vertices), cap, progress)
    finished = search.run()
    found = sorted((sorted(clique) for _, _, clique in search.kept), key=lambda each: (-len(each), each))
    return Cliques(tuple(vertices[clique] for clique in found[:cap]), len(found) > cap, finished)


def larger_clique(
    graph: Graph, size: int, enough: int, effort: float, progress: Progress = UNWATCHED
) -> tuple[Ints | None, bool]:
    """The largest clique found with more than `size` vertices, and whether the search was completed.

    It ends at a clique of `enough` vertices, or past the effort; unbounded, it is exponential in the
    degeneracy. Source: branch and bound by greedy colourings, after Tomita and Seki (2003).
    """
    best = None
    around = _Neighbourhoods(graph, progress)
    for first, bound in around.promising_first():
        if bound <= size or size >= enough:
            break
        members, rows = around.later_rows(first)
        chosen: list[int] = []
        everyone = (1 << len(members)) - 1
        stack = [(everyone, colour_order(everyone, rows))]
        while stack and size < enough:
            progress.check()
            if around.effort > effort:
                return best, False
            candidates, coloured = stack.pop()
            del chosen[len(stack) :]
            if not candidates and len(chosen) + 1 > size:
                best, size = np.sort(np.append(members[chosen], first)).astype(np.int32), len(chosen) + 1
            if coloured and len(chosen) + 1 + coloured[-1][1] > size:
                member = coloured.pop()[0]
                chosen.append(member)
                common = candidates & rows[member]
                around.effort += 5 + 2 * common.bit_count()
                stack += (candidates ^ 1 << member, coloured), (common, colour_order(common, rows))
    return best, True


def colour_order(candidates: int, rows: list[int]) -> list[tuple[int, int]]:
    """The members with their colours 1, 2, ... in a greedy colouring, by ascending colour."""
    coloured = []
    colour = 0
    while candidates:
        colour += 1
        free = candidates
        while free:
            lowest = free & -free
            member = lowest.bit_length() - 1
            coloured.append((member, colour))
            candidates ^= lowest
            free = (free ^ lowest) & ~rows[member]
    return coloured


class _Listing:
    """Keeps the largest cap + 1 maximal cliques met: the one too many proves that the cap was reached."""

    def __init__(self, graph: Graph, cap: int, progress: Progress) -> None:
        self.kept: list[tuple[int, int, list[int]]] = []
        self._around = _Neighbourhoods(graph, progress)
        self._cap = cap
        self._progress = progress
        self._size_to_beat = 0
        self._met = 0

    def run(self) -> bool:
        for first, bound in self._around.promising_first():
            if bound <= self._size_to_beat:
                break
            if not self._list_from(first):
                return False
        return True

    def _list_from(self, first: int) -> bool:
        members, rows = self._around.later_rows(first)
        chosen: list[int] = []
        # `excluded` has the rows of the vertices that extend the clique but must not be chosen.
        everyone, excluded = (1 << len(members)) - 1, self._around.earlier_rows(first)
        stack = [(everyone, excluded, self._branches(1, everyone, excluded, rows))]
        if not everyone and not excluded:
            self._keep([first])
        while stack:
            self._progress.check()
            if self._size_to_beat and self._around.effort > EFFORT_PAST_CAP:
                return False
            candidates, excluded, branches = stack.pop()
            del chosen[len(stack) :]
            if not branches:
                continue
            member = branches.bit_length() - 1
            bit = 1 << member
            chosen.append(member)
            stack.append((candidates ^ bit, [*excluded, rows[member]], branches ^ bit))
            candidates &= rows[member]
            excluded = [row for row in excluded if row & bit]
            if candidates:
                branches = self._branches(len(chosen) + 1, candidates, excluded, rows)
                stack.append((candidates, excluded, branches))
            elif not excluded:
                self._keep([first, *members[chosen].tolist()])
        return True

    def _branches(self, size: int, candidates: int, excluded: list[int], rows: list[int]) -> int:
        """Candidates of which every maximal clique worth finding holds one."""
        count = candidates.bit_count()
        self._around.effort += 10 + 3 * count + len(excluded)
        if not count or size + count <= self._size_to_beat:
            return 0
        if size < self._size_to_beat and size + colour_order(candidates, rows)[-1][1] <= self._size_to_beat:
            return 0
        pivot = max(excluded, key=lambda row: (row & candidates).bit_count(), default=0)
        covered = (pivot & candidates).bit_count()
        for member in bits(candidates):
            if covered >= count - 1:
                break
            if (seen := (rows[member] & candidates).bit_count()) > covered:
                pivot, covered = rows[member], seen
        return candidates & ~pivot

    def _keep(self, clique: list[int]) -> None:
        self._met += 1
        heapq.heappush(self.kept, (len(clique), -self._met, clique))
        if len(self.kept) > self._cap + 1:
            heapq.heappop(self.kept)
        if len(self.kept) > self._cap:
            if not self._size_to_beat:
                self._around.effort = 0
            self._size_to_beat = self.kept[0][0]


class _Neighbourhoods:
    """The edges around one vertex at a time, as rows of bits over its later neighbours."""

    def __init__(self, graph: Graph, progress: Progress) -> None:
        self.effort = 0
        self._graph = graph
        self._peeled = peeling(graph)
        self._progress = progress
        self._column = np.full(graph.n, -1, dtype=np.int32)

    def promising_first(self) -> Iterator[tuple[int, int]]:
        """The vertices that may come first in a maximal clique, with a bound on its size, descending."""
        bound = self._graph.remember("clique bounds", lambda: _clique_bounds(self._peeled, self._progress))
        for vertex in np.argsort(-bound, kind="stable"):
            yield int(vertex), int(bound[vertex])

    def later_rows(self, vertex: int) -> tuple[Ints, list[int]]:
        members = self._peeled.later_neighbours(vertex)
        matrix = self._matrix(members, members)
        return members, _as_integers(matrix | matrix.T)

    def earlier_rows(self, vertex: int) -> list[int]:
        around = self._graph.neighbours(vertex)
        earlier = around[self._peeled.rank[around] < self._peeled.rank[vertex]]
        return sorted(set(_as_integers(self._matrix(earlier, self._peeled.later_neighbours(vertex)))))

    def _matrix(self, tails: Ints, heads: Ints) -> Bools:
        self._progress.check()
        matrix = np.zeros((len(tails), len(heads)), dtype=np.bool_)
        self._column[heads] = np.arange(len(heads))
        _mark_arcs(self._peeled.later_start, self._peeled.later, tails, self._column, matrix)
        self._column[heads] = -1
        self.effort += 100 + 2 * len(tails) + matrix.size // 50
        return matrix


def _as_integers(matrix: Bools) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(matrix, axis=1, bitorder="little")]


@kernel
def _mark_arcs(later_start: Ints, later: Ints, tails: Ints, column: Ints, matrix: Bools) -> None:
    for row in range(len(tails)):
        for arc in range(later_start[tails[row]], later_start[tails[row] + 1]):
            if column[later[arc]] >= 0:
                matrix[row, column[later[arc]]] = True


def _clique_bounds(peeled: Peeling, progress: Progress) -> Ints:
    """For each vertex a bound on the maximal cliques in which it comes first; 0 if there is none."""
    bound = np.diff(peeled.later_start) + np.int32(1)
    colour = np.full(len(bound), -1, dtype=np.int32)
    taken = np.zeros(_MOST_NEIGHBOURS_TO_COLOUR + 1, dtype=np.int64)
    vertex = 0
    while vertex < len(bound):
        progress.check()
        vertex = _tighten_bounds(peeled.later_start, peeled.later, bound, colour, taken, vertex)
    return bound


@kernel
def _tighten_bounds(
    later_start: Ints, later: Ints, bound: Ints, colour: Ints, taken: Longs, vertex: int
) -> int:
    work = 0
    while vertex < len(bound) and work < _ARCS_PER_SLICE:
        start, end = later_start[vertex], later_start[vertex + 1]
        if start < end:
            # If the vertex sees its next neighbour and all that follows that one, it extends their cliques.
            following = later[end - 1]
            arc = start
            for other in range(later_start[following], later_start[following + 1]):
                while arc < end and later[arc] != later[other]:
                    arc += 1
            if arc < end:
                bound[following] = 0
        if bound[vertex] > 2 and end - start <= _MOST_NEIGHBOURS_TO_COLOUR:
            # A clique has no more vertices than a colouring has colours.
            colours = 0
            for arc in range(start, end):
                member = later[arc]
                for other in range(later_start[member], later_start[member + 1]):
                    if colour[later[other]] >= 0:
                        taken[colour[later[other]]] = arc + 1
                    work += 1
                free = 0
                while taken[free] == arc + 1:
                    free += 1
                colour[member] = free
                colours = max(colours, free + 1)
            for arc in range(start, end):
                colour[later[arc]] = -1
            bound[vertex] = colours + 1
        work += 1 + int(end - start)
        vertex += 1
    return vertex
