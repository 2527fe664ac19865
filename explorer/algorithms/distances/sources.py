"""Where to search next. These choices decide the speed, never the answer."""

from collections.abc import Iterator

import numpy as np

from explorer.algorithms.distances.bounds import UNKNOWN, Bounds
from explorer.algorithms.distances.pair_bounds import pair_sources, suits_pair_bounds
from explorer.runtime.arrays import Integers, Unsigned

BATCH = 512
# A hub has this many times the average degree.
HUB_FACTOR = 20
SWEEPS_BEFORE_PAIRS = 8


def sweep_sources(bounds: Bounds) -> Iterator[int]:
    """After a first sweep: two remote vertices, then a central and a remote one in turn.

    In a long graph that these leave unsettled, the bounds for pairs take over.
    """
    yield _remote(bounds)
    while bounds.sweeps < SWEEPS_BEFORE_PAIRS or not suits_pair_bounds(bounds):
        yield _remote(bounds)
        before = bounds.remaining
        yield _central(bounds)
        if 2 * bounds.remaining > before and (hub := _hub(bounds)) is not None:
            yield hub
    yield from pair_sources(bounds)


def radius_sources(bounds: Bounds) -> Iterator[int]:
    """The vertex with the least lower bound, then the one farthest from it, which raises that bound."""
    while bounds.lower[hopeful := int(bounds.lower.argmin())] < bounds.least_eccentricity:
        yield hopeful
        if bounds.lower.min() < bounds.least_eccentricity:
            yield int(bounds.pivots[-1].argmax())


def _remote(bounds: Bounds) -> int:
    """The target farthest from the last source, and among such from the sources before."""
    candidates: Integers = bounds.targets
    for distance in reversed(bounds.pivots):
        candidates = _best(candidates, distance.take(candidates))
        if len(candidates) == 1:
            break
    return int(candidates[0])


def _central(bounds: Bounds) -> int:
    """A vertex whose eccentricity may be so small that it settles many others."""
    lower = bounds.lower
    candidates: Integers = bounds.unsettled
    if bounds.only_diameter:
        # Once the centre is found, look for the most central vertex that serves the last source's region.
        useful = lower < bounds.least_eccentricity
        if not useful.any():
            useful = (lower + bounds.pivots[-1] <= bounds.longest) & (bounds.reach == UNKNOWN)
        if useful.any():
            candidates = np.flatnonzero(useful)
    candidates = _best(candidates, -lower.take(candidates))
    return int(candidates[bounds.graph.degrees.take(candidates).argmax()])


def _hub(bounds: Bounds) -> int | None:
    """The largest hub that no search has started from."""
    degrees = bounds.graph.degrees * (bounds.reach == UNKNOWN)
    hub = int(degrees.argmax())
    return hub if degrees[hub] > HUB_FACTOR * len(bounds.graph.indices) / bounds.graph.n else None


def _best(candidates: Integers, merit: Integers) -> Integers:
    best: Integers = candidates[merit == merit.max()]
    return best


def fewest_sources(bounds: Bounds) -> Unsigned:
    """The next stage of the cheaper of two ways to finish.

    One searches from enough unsettled vertices to settle the others, if their eccentricities turn out as
    expected. The other first searches from the targets far from the centre, which shortens all ways
    through the centre.
    """
    expected = np.maximum(bounds.lower, bounds.least_eccentricity)
    covering = bounds.spread(bounds.unsettled, expected, sparing=True)[1]
    depth = bounds.from_centre
    depths = np.arange(bounds.least_eccentricity + 1)
    targets_beyond = _count_above(depth.take(bounds.targets), depths)
    # A vertex stays unsettled while some target lies deeper than its slack.
    slack = (np.maximum(bounds.lower, bounds.floor) - depth).take(bounds.unsettled)
    left = len(slack) - _count_above(slack + 1, depths)
    if bounds.only_diameter:
        left = np.maximum(left - targets_beyond, 0)
    searches = targets_beyond + left * (len(covering) / len(slack))
    cut = int(searches.argmin())
    # Far targets lie in thin layers, which make costly batches, so this way must be clearly shorter.
    if targets_beyond[cut] and searches[cut] < 0.75 * len(covering):
        return bounds.targets[depth.take(bounds.targets) > cut]
    return covering


def filled_up(bounds: Bounds, sources: Unsigned) -> Unsigned:
    """A batch costs little more when it is full, and further sources make up for hopes that fail."""
    candidates = min(bounds.unsettled, bounds.targets, key=len)
    chosen = np.zeros(bounds.graph.n, dtype=bool)
    chosen[sources] = True
    others = candidates[~chosen[candidates]]
    spare = min(BATCH - len(sources), len(others))
    return np.concatenate((sources, others[np.arange(spare) * len(others) // max(spare, 1)]))


def _count_above(values: Integers, thresholds: Integers) -> Integers:
    """For each of the thresholds 0, 1, 2, ..., how many of the values exceed it."""
    above: Integers = len(values) - np.cumsum(np.bincount(values, minlength=len(thresholds)))[thresholds]
    return above
