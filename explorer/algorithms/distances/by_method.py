"""All eccentricities by one of the paper's methods, certified.

It stands apart from `auto` since it uses the recognisers, some of which use this package.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import is_connected
from explorer.algorithms.classes import bipartite_retract as bipartite_retract_class
from explorer.algorithms.classes import chordal_bipartite as chordal_bipartite_class
from explorer.algorithms.classes import helly as helly_class
from explorer.algorithms.classes import strongly_chordal as strongly_chordal_class
from explorer.algorithms.distances import auto, bipartite, chordal_bipartite, helly, strongly_chordal
from explorer.algorithms.distances.narrowing import Narrowing
from explorer.algorithms.distances.results import Eccentricities
from explorer.algorithms.distances.small import suits_all_balls
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress
from explorer.runtime.words import counted

# The recogniser gets about as long as the searches that it would save, at so many arcs a second.
BATCHED_ARCS_PER_SECOND = 2e9
LEAST_SECONDS_TO_RECOGNISE = 2.0


@dataclass(frozen=True)
class _Method:
    upper_bounds: Callable[[Graph, Progress], Ints]  # they hold on every graph that is not refused
    is_member: Callable[[Graph, Progress], bool]  # then they are exact


ECCENTRICITY_METHODS = {
    "bipartite": _Method(bipartite.eccentricity_upper_bounds, bipartite_retract_class.test),
    "chordal_bipartite": _Method(
        lambda graph, progress: chordal_bipartite.analyse(graph, progress).eccentricities,
        chordal_bipartite_class.test,
    ),
    "helly": _Method(helly.eccentricity_upper_bounds, helly_class.test),
    "strongly_chordal": _Method(strongly_chordal.eccentricity_upper_bounds, strongly_chordal_class.test),
}


def eccentricities(graph: Graph, method: str = "auto", progress: Progress = UNWATCHED) -> Eccentricities:
    """Each vertex's greatest distance within its component, exact with every method, or `OutsideClass`.

    The method's time and that of recognising its class; O(n · m) at worst outside the class. Source:
    Theorem 3 of the paper, and Theorem 8 of docs/proofs.md.
    """
    if method == "auto":
        return auto.eccentricities(graph, progress)
    if method not in ECCENTRICITY_METHODS:
        known = ", ".join(ECCENTRICITY_METHODS)
        raise ExplorerError(f"no method for all eccentricities is called {method!r}; there are auto, {known}")
    if not is_connected(graph):
        return auto.by_component(graph, progress, lambda part: _certified(part, method, progress))
    return _certified(graph, method, progress)


def _certified(graph: Graph, method: str, progress: Progress) -> Eccentricities:
    """Searches prove the bounds if a few vertices are farthest from all; otherwise the class does."""
    chosen = ECCENTRICITY_METHODS[method]
    upper = chosen.upper_bounds(graph, progress)
    narrowing = Narrowing(graph, False, progress, start=int(upper.argmax()))
    narrowing.add_upper_bounds(upper)
    narrowing.sweep(to_the_end=suits_all_balls(graph))
    if left := narrowing.bounds.remaining:
        seconds = LEAST_SECONDS_TO_RECOGNISE + left * 2 * graph.m / BATCHED_ARCS_PER_SECOND
        with suppress(OutOfTime):
            if chosen.is_member(graph, progress.limited(seconds)):
                return Eccentricities(upper, method, "Certified by recognising the class.")
        narrowing.search_in_batches()
    values = narrowing.eccentricities()
    if wrong := int(np.count_nonzero(values != upper)):
        where = counted(wrong, "vertex", "vertices")
        remark = f"The paper's algorithm was too high at {where}; corrected by {narrowing.effort()}."
        return Eccentricities(values, "bounds", remark)
    return Eccentricities(values, method, f"Certified by {narrowing.effort()}.")
