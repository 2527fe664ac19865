"""One connected graph's bounds, narrowed until they are exact."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from explorer.algorithms.basic.traversal import shortest_path
from explorer.algorithms.distances.bfs import Adjacency, inverse
from explorer.algorithms.distances.bounds import Bounds
from explorer.algorithms.distances.results import RangeListener, Ranges
from explorer.algorithms.distances.sources import (
    BATCH,
    fewest_sources,
    filled_up,
    radius_sources,
    sweep_sources,
)
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints, Unsigned
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

if TYPE_CHECKING:
    from explorer.algorithms.distances.bit_parallel import BatchSearch

# From here on a search misses the processor's caches so often that renumbering pays at once.
VERTICES_WORTH_RENUMBERING = 60_000
FRUITFUL_SHARE = 0.15
FIRST_WAVE = 2
LARGEST_WAVE = 128
MOST_SWEEPS_FOR_RADIUS = 64


class NotConnected(Exception):
    def __init__(self, apart_from_first: int) -> None:
        self.apart_from_first = apart_from_first


class Narrowing:
    """Starts with a search from `start`, by default a vertex of the highest degree."""

    def __init__(
        self,
        graph: Graph,
        only_diameter: bool,
        progress: Progress,
        on_range: RangeListener | None = None,
        start: int | None = None,
        known: Ranges | None = None,
    ) -> None:
        self._graph = graph
        self._progress = progress
        self._on_range = on_range
        self.ranges = known or Ranges((0, graph.n), (0, graph.n))
        self._original: Unsigned | None = None  # each vertex's number in `graph`, if it has another here
        adjacency = Adjacency.of(graph)
        start = int(adjacency.degrees.argmax()) if start is None else start
        distance, order = adjacency.search(start)
        if len(order) < graph.n:
            raise NotConnected(int(np.argmax((distance < 0) != (distance[0] < 0))))
        if graph.n >= VERTICES_WORTH_RENUMBERING:
            progress.check()
            self._original, adjacency, distance = order, adjacency.renumbered(order), distance[order]
            start, order = 0, np.arange(graph.n, dtype=np.uint32)
        self._order = order
        self.bounds = Bounds(adjacency, only_diameter)
        self.bounds.add_sweep(start, distance, int(order[-1]))
        self._sweep_sources = sweep_sources(self.bounds)
        self._batch_search: BatchSearch | None = None
        self._report()

    def sweep(self, to_the_end: bool = False) -> None:
        """Single searches, for as long as they promise more than a batch would."""
        bounds = self.bounds
        mark, fruitless = bounds.remaining, 0
        while bounds.remaining:
            patience = 4 + (min(bounds.longest, BATCH) if bounds.only_diameter else bounds.longest) // 8
            if fruitless >= patience and bounds.remaining > 2 * patience and not to_the_end:
                return
            if (source := next(self._sweep_sources, None)) is None:
                return
            self._sweep_from(source)
            fruitless += 1
            if bounds.remaining < (1 - FRUITFUL_SHARE) * mark:
                mark, fruitless = bounds.remaining, 0

    def sweep_for_radius(self) -> None:
        for source in islice(radius_sources(self.bounds), MOST_SWEEPS_FOR_RADIUS):
            self._sweep_from(source)

    def search_in_batches(self) -> None:
        """Waves of batches. Their sizes do not depend on the number of cores, so neither does the result."""
        bounds = self.bounds
        wave, sweeps_allowed = FIRST_WAVE, 0
        while bounds.remaining:
            sources = fewest_sources(bounds)
            if len(sources) <= sweeps_allowed:
                sweeps_allowed -= len(sources)
                for source in sources.tolist():
                    if bounds.remaining:
                        self._sweep_from(source)
            else:
                self._search_from(sources if len(sources) >= BATCH else filled_up(bounds, sources), wave)
                # A batch of scattered sources costs about one search for each round.
                wave, sweeps_allowed = min(2 * wave, LARGEST_WAVE), min(bounds.longest, BATCH)

    def search_from_all(self) -> None:
        self._search_from(self._order, len(self._order))

    def _sweep_from(self, source: int) -> None:
        distance, order = self.bounds.graph.search(source)
        self.bounds.add_sweep(source, distance, int(order[-1]))
        self._report()

    def _search_from(self, sources: Unsigned, most_batches: int) -> None:
        from explorer.algorithms.distances.bit_parallel import BatchSearch

        bounds = self.bounds
        if self._batch_search is None:
            self._batch_search = BatchSearch(bounds.graph, self._order)
        batches = self._batch_search.batches(sources, most_batches)
        sizes = iter(np.cumsum([len(batch) for batch in batches]).tolist())
        found = self._batch_search.run(
            batches, bounds.is_target(), self._progress, lambda: self._report_share(next(sizes))
        )
        bounds.add_batches(np.concatenate(batches), *found)
        self._report()

    def add_upper_bounds(self, upper: Ints) -> None:
        self.bounds.add_upper_bounds(upper if self._original is None else upper[self._original])
        self._report()

    def eccentricities(self) -> Ints:
        return self.bounds.lower if self._original is None else self.bounds.lower[inverse(self._original)]

    def pair(self) -> tuple[int, int]:
        bounds = self.bounds
        partner = bounds.graph.search(bounds.far_vertex)[1][-1] if bounds.partner is None else bounds.partner
        ends = [bounds.far_vertex, int(partner)]
        first, second = sorted(ends if self._original is None else self._original[ends].tolist())
        return first, second

    def effort(self) -> str:
        text = counted(self.bounds.sweeps, "search", "searches")
        if self.bounds.batched_sources:
            text += f", then {self.bounds.batched_sources:,} more in bit-parallel batches"
        return text

    def _report(self) -> None:
        self._report_share(0)
        if self._on_range is None:
            return
        told, path = self.ranges, self.ranges.diametral_path
        diameter = _within_both(told.diameter, self.bounds.diameter_range())
        radius = _within_both(told.radius, self.bounds.radius_range())
        if path is None and self.bounds.longest == diameter[1]:
            path = shortest_path(self._graph, *self.pair())
        if (diameter, radius) != (told.diameter, told.radius) or path is not told.diametral_path:
            self.ranges = Ranges(diameter, radius, path)
            self._on_range(self.ranges)

    def _report_share(self, searched_meanwhile: int) -> None:
        left = max(self.bounds.remaining - searched_meanwhile, 0)
        self._progress.report(1 - left / self.bounds.graph.n, "Measuring distances")


def _within_both(first: tuple[int, int], second: tuple[int, int]) -> tuple[int, int]:
    return max(first[0], second[0]), min(first[1], second[1])
