"""The exact periphery and centre of a set of vertices, such as a colour or a side, on any connected graph.

A member's eccentricity here is its distance to the farthest member. Both functions start from upper bounds
on it, and search until no doubt is left: a few times if the bounds are exact and the periphery is
covered by few vertices' farthest sets, once from each member at worst.
"""

import numpy as np

from explorer.algorithms.basic.traversal import distances_from
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import UNWATCHED, Progress


def periphery_of(graph: Graph, members: Ints, upper_bounds: Ints, progress: Progress = UNWATCHED) -> Ints:
    """The members, no two adjacent, of largest eccentricity.

    O(m) for each search. Source: the bounds of Takes and Kosters.
    """
    bounds = _Bounds(graph, members, upper_bounds, progress)
    while len(doubtful := np.flatnonzero(bounds.open & (bounds.upper >= bounds.lower.max()))):
        bounds.sweep(int(doubtful[np.argmax(bounds.upper[doubtful])]))
    peripheral: Ints = members[bounds.lower == bounds.lower.max()]
    return peripheral


def centre_of(
    graph: Graph, members: Ints, upper_bounds: Ints, progress: Progress = UNWATCHED
) -> tuple[Ints, int]:
    """The members, no two adjacent, of least eccentricity, and that eccentricity.

    O(m) for each search. Source: the bounds of Takes and Kosters.
    """
    bounds = _Bounds(graph, members, upper_bounds, progress)
    while len(doubtful := np.flatnonzero(bounds.open & (bounds.lower <= bounds.upper.min()))):
        bounds.sweep(int(doubtful[np.argmin(bounds.lower[doubtful])]))
    least = int(bounds.upper.min())
    return members[bounds.upper == least], least


class _Bounds:
    """Indexed by the place in `members`."""

    def __init__(self, graph: Graph, members: Ints, upper_bounds: Ints, progress: Progress) -> None:
        self._graph, self._members, self._progress = graph, members, progress
        self.upper = upper_bounds[members]
        self.lower = np.full(len(members), 2 if len(members) > 1 else 0, dtype=np.int32)
        self.open = self.lower < self.upper
        self._searched: set[int] = set()

    def sweep(self, place: int) -> None:
        """Search from a member, then from the one farthest from it, which is far from many others too."""
        farthest = self._search(place)
        if farthest not in self._searched:
            self._search(farthest)

    def _search(self, place: int) -> int:
        self._progress.report(1 - float(self.open.mean()), "Confirming by searches")
        self._searched.add(place)
        distance = distances_from(self._graph, self._members[place])[self._members]
        eccentricity = distance.max()
        self.lower = np.maximum(self.lower, np.maximum(distance, eccentricity - distance))
        self.upper = np.minimum(self.upper, eccentricity + distance)
        self.open = self.lower < self.upper
        return int(np.argmax(distance))
