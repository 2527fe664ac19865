"""The large-diameter branch: eccentricities within a colour, from searches at a random sample of it."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.traversal import distances_from
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import UNWATCHED, Progress

UNBOUNDED = np.iinfo(np.int32).max


@dataclass(frozen=True, eq=False)
class Sampled:
    sample: Ints
    farthest: Ints  # for each sampled vertex, its distance to the farthest target
    estimates: Ints  # by vertex; 0 where no sampled vertex is within reach
    early: dict[int, Ints]  # the estimates after the first search, the second, the fourth, ...


def sampled_bounds(
    graph: Graph,
    targets: Ints,
    probability: float,
    reach: int,
    random: np.random.Generator,
    progress: Progress = UNWATCHED,
    record: Recorder | None = None,
) -> tuple[Ints, Ints]:
    """Two arrays by vertex v, both of min d(v, u) + f(u), where f is the distance to the farthest target.

    The first takes the sampled targets u within `reach` of v, or is 0: in an absolute retract its maxima
    among the targets are, with high probability, those of f. The second takes all sampled u, and is an upper
    bound on f in every connected graph. O(m) for each sampled vertex. Source: Algorithm 1 and Lemmas 4 and 25
    of the paper.
    """
    sample = targets[random.random(len(targets)) < probability]
    if len(sample) == 0:
        sample = targets[random.integers(len(targets), size=1)]
    farthest = np.empty(len(sample), dtype=np.int32)
    estimates = np.full(graph.n, UNBOUNDED, dtype=np.int32)
    bounds = estimates.copy()
    early = {}
    for place, source in enumerate(sample):
        progress.check()
        distance = distances_from(graph, source)
        farthest[place] = distance[targets].max()
        by_way_of_source = distance + farthest[place]
        np.minimum(bounds, by_way_of_source, out=bounds)
        np.minimum(estimates, by_way_of_source, out=estimates, where=distance <= reach)
        if record and (place + 1).bit_count() == 1 and place + 1 < len(sample):
            early[place + 1] = np.where(estimates == UNBOUNDED, 0, estimates)
    estimates[estimates == UNBOUNDED] = 0
    if record:
        record(Sampled(sample, farthest, estimates, early))
    return estimates, bounds
