"""The chromatic number: a proper colouring at once, then a range that closes until it is proved."""

import contextlib
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from explorer.algorithms.basic.cliques import larger_clique
from explorer.algorithms.basic.degeneracy import peeling
from explorer.algorithms.basic.sat import EffortSpent
from explorer.algorithms.basic.sets import complement
from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.colouring.heuristics import smallest_last
from explorer.algorithms.colouring.retracts import retract_colouring
from explorer.algorithms.colouring.search import FIRST_EFFORT, colour_with
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress

_MOST_VERTICES_TO_COMPLEMENT = 1_000
_WIDEST_RANGE_TO_SOLVE = 2


@dataclass(frozen=True, eq=False)
class Colouring:
    colour: Ints  # proper; the colours 0, 1, ... first appear in that order
    colours: int
    lower_bound: int
    clique: Ints  # the largest found
    method: str  # what found the colouring: "bipartite", "retract", "greedy" or "search"
    reason: str  # why no fewer colours than `lower_bound` will do

    @property
    def proved(self) -> bool:
        return self.colours == self.lower_bound

    @property
    def statement(self) -> str:
        return f"χ = {self.colours}" if self.proved else f"{self.lower_bound} ≤ χ ≤ {self.colours}"


def colour(graph: Graph, time_limit: float | None = 10.0, progress: Progress = UNWATCHED) -> Colouring:
    """The best colouring and lower bound found within the time limit, in seconds.

    Exponential at worst, O(n + m) on an absolute retract (Proposition 2 of the paper). Source:
    docs/methods.md.
    """
    for found in colourings(graph, progress.limited(time_limit)):
        best = found
    return best


def colourings(
    graph: Graph, progress: Progress = UNWATCHED, *, rounds: int | None = None
) -> Iterator[Colouring]:
    """Proper colourings with lower bounds, each range narrower than the last.

    The first needs no search and comes even when time is up. The run ends with a proof, when time is up, or
    after `rounds` of growing effort. It is the same on every machine, however far it gets. Exponential at
    worst. Source: docs/methods.md.
    """
    best = _first_colouring(graph, progress)
    yield best
    with contextlib.suppress(OutOfTime):
        if not best.proved:
            yield from _Narrowing(graph, best, progress).run(rounds)


def _first_colouring(graph: Graph, progress: Progress) -> Colouring:
    side = sides(graph)
    if side is not None:
        clique = graph.edges[0] if graph.m else np.arange(min(graph.n, 1), dtype=np.int32)
        return _with_clique(side, clique, "bipartite")
    _stop_if_cancelled(progress)
    if (found := retract_colouring(graph)) is not None:
        return _with_clique(*found, "retract")
    _stop_if_cancelled(progress)
    peeled = peeling(graph)
    _stop_if_cancelled(progress)
    clique = np.flatnonzero(np.diff(peeled.later_start) == graph.n - 1 - peeled.rank)
    if len(clique) >= 3:
        return _with_clique(smallest_last(graph), clique, "greedy")
    with contextlib.suppress(OutOfTime):
        if (triangle := larger_clique(graph, 2, 3, FIRST_EFFORT, progress)[0]) is not None:
            return _with_clique(smallest_last(graph), triangle, "greedy")
    first = _with_clique(smallest_last(graph), clique, "greedy")
    return replace(first, lower_bound=3, reason="An odd cycle needs 3 colours.")


def _stop_if_cancelled(progress: Progress) -> None:
    with contextlib.suppress(OutOfTime):
        progress.check()


def _with_clique(colour: Ints, clique: Integers, method: str) -> Colouring:
    members = np.sort(clique).astype(np.int32)
    return Colouring(*_renumbered(colour), len(members), members, method, _clique_reason(len(members)))


def _clique_reason(size: int) -> str:
    smallest = ("There are no vertices.", "A vertex needs a colour.", "An edge needs 2 colours.")
    return smallest[size] if size < 3 else f"A clique of {size} vertices needs {size} colours."


def _renumbered(colour: Ints) -> tuple[Ints, int]:
    first_vertex = np.full(int(colour.max(initial=-1)) + 1, len(colour))
    np.minimum.at(first_vertex, colour, np.arange(len(colour)))
    number = np.argsort(np.argsort(first_vertex)).astype(np.int32)
    return number[colour], int(np.count_nonzero(first_vertex < len(colour)))


class _Narrowing:
    """Works on both ends of the range in turn, with more effort each round, so that neither starves."""

    def __init__(self, graph: Graph, best: Colouring, progress: Progress) -> None:
        self._graph = graph
        self._best = best
        self._progress = progress
        self._clique_is_largest = False
        self._counting_is_done = graph.n > _MOST_VERTICES_TO_COMPLEMENT

    def run(self, rounds: int | None) -> Iterator[Colouring]:
        for number in itertools.count() if rounds is None else range(rounds):
            effort = FIRST_EFFORT * 3**number
            for step in (self._enlarge_clique, self._save_colours, self._count_vertices, self._refute):
                self._progress.report(None, f"Colouring: {self._best.statement}")
                for self._best in step(effort):
                    yield self._best
                    if self._best.proved:
                        return

    def _enlarge_clique(self, effort: int) -> Iterator[Colouring]:
        best = self._best
        if not self._clique_is_largest:
            clique, self._clique_is_largest = larger_clique(
                self._graph, len(best.clique), best.colours, effort, self._progress
            )
            if clique is not None and len(clique) >= best.lower_bound:
                yield replace(
                    best, lower_bound=len(clique), clique=clique, reason=_clique_reason(len(clique))
                )

    def _save_colours(self, effort: int) -> Iterator[Colouring]:
        with contextlib.suppress(EffortSpent):
            while True:
                narrow = self._best.colours - self._best.lower_bound <= _WIDEST_RANGE_TO_SOLVE
                yield self._decide(self._best.colours - 1, effort, guess=True, solve=narrow)

    def _refute(self, effort: int) -> Iterator[Colouring]:
        with contextlib.suppress(EffortSpent):
            while self._best.lower_bound < self._best.colours - 1:
                yield self._decide(self._best.lower_bound, effort, guess=False, solve=True)

    def _decide(self, k: int, effort: int, guess: bool, solve: bool) -> Colouring:
        found = colour_with(self._graph, k, self._best.colour, effort, self._progress, guess, solve)
        if found is None:
            reason = f"An exhaustive search found no colouring with {k} colours."
            return replace(self._best, lower_bound=k + 1, reason=reason)
        colour, colours = _renumbered(found)
        return replace(self._best, colour=colour, colours=colours, method="search")

    def _count_vertices(self, effort: int) -> Iterator[Colouring]:
        """χ ≥ n / α, which far exceeds the largest clique in a dense graph without structure."""
        if self._counting_is_done:
            return
        n, best = self._graph.n, self._best
        useless = -(-n // best.lower_bound)
        largest = int(np.bincount(best.colour).max())
        complete = True
        if largest < useless:
            found, complete = larger_clique(
                complement(self._graph), largest, useless, 2 * effort, self._progress
            )
            largest = largest if found is None else len(found)
        self._counting_is_done = complete
        if complete and largest < useless:
            bound = -(-n // largest)
            reason = (
                f"An exhaustive search found that one colour can go to at most {largest} "
                f"of the {n:,} vertices, so {bound} colours are needed."
            )
            yield replace(best, lower_bound=bound, reason=reason)
