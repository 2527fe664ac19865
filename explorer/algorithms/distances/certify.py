"""The paper's algorithms, put to use without trusting that the graph is in their class."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.distances import (
    bipartite,
    chordal_bipartite,
    chromatic,
    helly,
    split,
    strongly_chordal,
)
from explorer.algorithms.distances.bounds import Bounds
from explorer.algorithms.distances.estimate import Estimate, OutsideClass
from explorer.algorithms.distances.narrowing import Narrowing
from explorer.algorithms.distances.results import Diameter, RangeListener
from explorer.algorithms.distances.small import suits_all_balls
from explorer.algorithms.distances.sources import BATCH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress

PAPER_METHODS: dict[str, Callable[[Graph, int, Progress], Estimate]] = {
    "bipartite": bipartite.diameter,
    "chordal_bipartite": chordal_bipartite.diameter,
    "chromatic": chromatic.diameter,
    "split": split.diameter,
    "helly": helly.diameter,
    "strongly_chordal": strongly_chordal.diameter,
}
# Those that choose between refinement and sampling, with how they choose.
SAMPLING_METHODS = {
    "bipartite": (bipartite.diameter, bipartite.choose_plan),
    "chromatic": (chromatic.diameter, chromatic.choose_plan),
    "helly": (helly.diameter, helly.choose_plan),
}

# What they cost, counted in single searches.
SEARCHES_PER_LINEAR_RUN = 60
SEARCHES_PER_REFINEMENT_ROUND = 6
# They may be of no use, so they are tried only where they cost at most this share of the batches.
SHARE_WORTH_RISKING = 0.1


def check_sample(method: str, sample: float | None) -> None:
    if sample is not None and method not in SAMPLING_METHODS:
        raise ExplorerError(f"{method} draws no sample; {', '.join(SAMPLING_METHODS)} do")
    if sample is not None and not 0 < sample <= 1:
        raise ExplorerError(f"the share to sample must be above 0 and at most 1, not {sample}")


def certified(
    graph: Graph,
    method: str,
    seed: int,
    progress: Progress,
    on_range: RangeListener | None,
    sample: float | None = None,
) -> Diameter:
    """The true diameter of a connected graph, starting from the estimate of one of PAPER_METHODS.

    One search proves the estimate if it attains the run's largest upper bound. Otherwise bounding goes on.
    The method's time and O(n + m) if so, O(n · m) at worst. Source: docs/distances.md.
    """
    if sample is None:
        estimate = PAPER_METHODS[method](graph, seed, progress)
    else:
        run, choose_plan = SAMPLING_METHODS[method]
        estimate = run(graph, seed, progress, None, choose_plan(graph).sampling(sample))
    narrowing = Narrowing(graph, True, progress, on_range, start=estimate.far_vertex)
    bounds = narrowing.bounds
    if estimate.proved and bounds.longest == estimate.value:
        return Diameter(
            estimate.value,
            narrowing.pair(),
            method,
            ("The algorithm's steps prove this value."),
            estimate.value,
        )
    if estimate.upper_bounds is not None:
        narrowing.add_upper_bounds(estimate.upper_bounds)
    narrowing.sweep(to_the_end=suits_all_balls(graph))
    narrowing.search_in_batches()
    if bounds.longest == estimate.value:
        remark = f"Certified by {narrowing.effort()}."
        return Diameter(estimate.value, narrowing.pair(), method, remark, estimate.value)
    remark = f"The paper's algorithm gave {estimate.value}; corrected by {narrowing.effort()}."
    return Diameter(bounds.longest, narrowing.pair(), "bounds", remark, estimate.value)


def worthwhile_upper_bounds(graph: Graph, bounds: Bounds, progress: Progress) -> tuple[str, Ints] | None:
    """A method and its upper bounds on the eccentricities, if they cost little beside the work left."""
    searches_per_batch = 8 + min(bounds.longest, 50)
    budget = SHARE_WORTH_RISKING * searches_per_batch * bounds.remaining / BATCH
    refinement = SEARCHES_PER_REFINEMENT_ROUND * bounds.least_eccentricity
    if budget < min(refinement, SEARCHES_PER_LINEAR_RUN):
        return None
    if sides(graph) is None:
        return _split_bounds(graph, progress) if bounds.only_diameter and bounds.longest == 2 else None
    if refinement > SEARCHES_PER_LINEAR_RUN:
        with suppress(OutsideClass):
            return "chordal_bipartite", chordal_bipartite.analyse(graph, progress).eccentricities
    if refinement <= budget:
        return "bipartite", bipartite.eccentricity_upper_bounds(graph, progress)
    return None


def _split_bounds(graph: Graph, progress: Progress) -> tuple[str, Ints] | None:
    try:
        estimate = split.diameter(graph, progress=progress)
    except OutsideClass:
        return None
    return ("split", np.full(graph.n, estimate.value, dtype=np.int32)) if estimate.proved else None
