"""What is known about the eccentricities of a connected graph, and how each search narrows it.

A vertex's *need* is the distance it must exceed to change the answer: its own lower bound if all
eccentricities are wanted, the greatest distance found if only the diameter is. The invariant is

    d(v, u) > need(v)  only if  v is unsettled and u is a target.

The work is done when either set is empty. docs/proofs.md proves that each step keeps the invariant.
"""

from collections import deque

import numpy as np

from explorer.algorithms.distances.bfs import Adjacency
from explorer.runtime.arrays import Bools, Integers, Ints, Unsigned
from explorer.runtime.compiled import kernel

UNKNOWN = 2**30
MOST_PIVOTS = 12


class Bounds:
    def __init__(self, graph: Adjacency, only_diameter: bool) -> None:
        self.graph = graph
        self.only_diameter = only_diameter
        # On each eccentricity; never above `longest`.
        self.lower: Ints = np.zeros(graph.n, dtype=np.int32)
        # On each unsettled vertex's distance to the targets.
        self.upper: Ints = np.full(graph.n, UNKNOWN, dtype=np.int32)
        # For each source of a search, its distance to the targets of that time.
        self.reach: Ints = self.upper.copy()
        self.unsettled: Unsigned = np.arange(graph.n, dtype=np.uint32)
        self.targets: Unsigned = self.unsettled if only_diameter else self.unsettled.copy()
        self.longest = -1
        self.far_vertex = 0  # has a vertex at the distance `longest`
        self.partner: int | None = None  # that vertex, where the search has told
        self.least_eccentricity = UNKNOWN
        self.from_centre = self.lower  # the distances from a pivot with that eccentricity
        self.pivots: deque[Ints] = deque(maxlen=MOST_PIVOTS)  # the distances of the latest single searches
        self.sweeps = 0
        self.batched_sources = 0

    @property
    def remaining(self) -> int:
        """So many more searches would surely do."""
        return min(len(self.unsettled), len(self.targets))

    @property
    def floor(self) -> int:
        """need(v) = max(lower[v], floor)."""
        return self.longest if self.only_diameter else 0

    def diameter_range(self) -> tuple[int, int]:
        most = int(self.upper[self.unsettled].max()) if self.remaining else 0
        return self.longest, max(self.longest, min(most, self.graph.n - 1))

    def radius_range(self) -> tuple[int, int]:
        return int(self.lower.min()), self.least_eccentricity

    def add_sweep(self, source: int, distance: Ints, farthest: int) -> None:
        """Takes in one whole search, which ended at `farthest`."""
        self.sweeps += 1
        eccentricity = self.reach[source] = int(distance[farthest])
        if eccentricity > self.longest:
            self.longest, self.far_vertex, self.partner = eccentricity, source, farthest
        if eccentricity < self.least_eccentricity:
            self.least_eccentricity, self.from_centre = eccentricity, distance
        np.maximum(self.lower, np.maximum(distance, eccentricity - distance), out=self.lower)
        self.pivots.append(distance)
        self._narrow(distance)
        if self.remaining and len(self.unsettled) + len(self.targets) < 2 * self.graph.n / len(self.pivots):
            self._narrow_by_all_pivots()
        elif distance is not self.from_centre:
            self._narrow(self.from_centre)

    def add_batches(self, sources: Unsigned, reach: Ints, farthest: Ints) -> None:
        """Takes in each source's distance to the targets, and each vertex's to the sources."""
        self.batched_sources += len(sources)
        self.reach[sources] = reach
        np.maximum(self.lower, farthest, out=self.lower)
        self.lower[sources] = np.maximum(self.lower[sources], reach)
        if reach.max() > self.longest:
            self.longest, self.far_vertex, self.partner = int(reach.max()), int(sources[reach.argmax()]), None
        self.targets = self.targets[self.reach[self.targets] == UNKNOWN]
        self.add_upper_bounds(self.spread(np.flatnonzero(self.reach < UNKNOWN), self.reach)[0])

    def add_upper_bounds(self, upper: Ints) -> None:
        np.minimum(self.upper, upper, out=self.upper)
        self.unsettled = self.unsettled[(self.upper > np.maximum(self.lower, self.floor))[self.unsettled]]
        if self.only_diameter:
            self.targets = self.unsettled
        self._narrow_by_all_pivots()

    def settle_around(self, settled: Unsigned) -> None:
        """Takes in vertices whose lower bounds are exact, which settle those that lead down to them."""
        self.add_upper_bounds(self.spread(settled, self.lower)[0])

    def spread(self, sources: Integers, reach: Ints, sparing: bool = False) -> tuple[Ints, Unsigned]:
        """Upper bounds reach[s] + d(s, v) wherever they settle v, and the sources that were used.

        With `sparing`, a source is left out if another settles it.
        """
        graph = self.graph
        keys = reach[sources]
        # numpy sorts 16 bits by counting.
        ascending = np.argsort(keys.astype(np.uint16) if keys.max() < 2**16 else keys, kind="stable")
        ordered = sources[ascending].astype(np.uint32)
        bound = np.full(graph.n, UNKNOWN, dtype=np.int32)
        need = np.maximum(self.lower, self.floor)
        queue = np.empty(graph.n, dtype=np.uint32)
        enough = np.maximum(reach, need) if sparing else reach
        used = _spread(graph.indptr, graph.indices, ordered, reach, need, enough, bound, queue)
        return bound, ordered[:used]

    def is_target(self) -> Bools:
        mask = np.zeros(self.graph.n, dtype=bool)
        mask[self.targets] = True
        return mask

    def _narrow_by_all_pivots(self) -> None:
        """Fewer targets make every pivot stronger, so this repeats while it pays."""
        before = UNKNOWN
        while self.remaining and len(self.unsettled) + len(self.targets) < 0.75 * before:
            before = len(self.unsettled) + len(self.targets)
            for distance in (self.from_centre, *self.pivots):
                self._narrow(distance)

    def _narrow(self, distance: Ints) -> None:
        if not self.remaining:
            return
        count, slack = _settle(distance, self.targets, self.lower, self.floor, self.upper, self.unsettled)
        self.unsettled = self.unsettled[:count]
        if self.only_diameter:
            self.targets = self.unsettled
        else:
            self.targets = self.targets[: _keep_beyond(distance, slack, self.targets)]


@kernel
def _settle(
    distance: Ints, targets: Unsigned, lower: Ints, floor: int, upper: Ints, unsettled: Unsigned
) -> tuple[int, int]:
    """Settles each vertex whose way to all targets through the pivot is within its need.

    Returns how many stay, and the slack: from none of those is anything that near the pivot too far.
    """
    reach = 0
    for target in targets:
        reach = max(reach, distance[target])
    count, slack = 0, UNKNOWN
    for vertex in unsettled:
        need = max(lower[vertex], floor)
        upper[vertex] = min(upper[vertex], distance[vertex] + reach)
        stays = 1 if upper[vertex] > need else 0
        unsettled[count] = vertex
        count += stays
        slack = min(slack, need - distance[vertex] + (1 - stays) * UNKNOWN)
    return count, slack


@kernel
def _keep_beyond(distance: Ints, slack: int, targets: Unsigned) -> int:
    count = 0
    for target in targets:
        targets[count] = target
        count += 1 if distance[target] > slack else 0
    return count


@kernel
def _spread(
    indptr: Unsigned,
    indices: Unsigned,
    sources: Unsigned,
    reach: Ints,
    need: Ints,
    enough: Ints,
    bound: Ints,
    queue: Unsigned,
) -> int:
    """Searches from each source only as far as it settles vertices. Moves the used sources to the front."""
    used = 0
    for source in sources:
        if bound[source] <= enough[source]:
            continue
        sources[used] = source
        used += 1
        bound[source] = reach[source]
        queue[0] = source
        start, end = 0, 1
        while start < end:
            vertex = queue[start]
            start += 1
            further = bound[vertex] + 1
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                neighbour = indices[arc]
                if further <= need[neighbour] and further < bound[neighbour]:
                    bound[neighbour] = further
                    queue[end] = neighbour
                    end += 1
    return used
