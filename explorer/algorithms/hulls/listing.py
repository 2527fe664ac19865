"""All minimal radius functions, in time that grows with their number."""

from dataclasses import dataclass
from math import isqrt

import numpy as np

from explorer.algorithms.basic.traversal import search
from explorer.algorithms.hulls.functions import Functions, distance_table, suitable
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.errors import MAX_HULL_DISTANCES, MAX_HULL_VERTICES, LimitError
from explorer.runtime.progress import Progress

ENTRIES_PER_SLICE = 2_000_000


def minimal_functions(graph: Graph, colour: Ints, colours: int, progress: Progress) -> Functions:
    """The radius functions of a connected graph in which no radius can be lowered.

    They are listed for ever longer prefixes of a search order. No list is longer than the last, so N
    functions take O(n³ · N) time at worst, and mostly O(n² · N). Source: Lemma 11 of docs/proofs.md, after
    the listing of maximal independent sets by Tsukiyama, Ide, Ariyoshi and Shirakawa (1977).
    """
    if not is_small_enough(graph):
        raise LimitError(
            f"the graph has {graph.n:,} vertices, past the limit of {isqrt(MAX_HULL_DISTANCES):,} for "
            "building a hull"
        )
    order = search(graph, int(graph.degrees.argmax()))[1]
    distance, colour = distance_table(graph, order, progress)[:, order], colour[order]
    most = min(MAX_HULL_VERTICES, MAX_HULL_DISTANCES // graph.n)
    radii = np.zeros((most, graph.n), dtype=distance.dtype)
    its_colour = np.arange(colours, dtype=np.int32)
    radii[:colours, 0] = its_colour != colour[0]
    for size in range(2, graph.n + 1):
        count = len(its_colour)
        progress.report(size / graph.n, f"Building the hull: {count:,} vertices so far")
        prefix = _Prefix(distance[:size, :size], colour[:size], colours, progress)
        found = prefix.extend(Functions(radii[:count, :size], its_colour))
        if count + len(found) > most:
            raise LimitError(
                f"the hull would have at least {count + len(found):,} vertices, past the limit of {most:,} "
                f"for the hull of a graph with {graph.n:,}"
            )
        radii[count : count + len(found), :size] = found.radii
        its_colour = np.append(its_colour, found.colour)
    return Functions(radii[: len(its_colour), np.argsort(order)], its_colour)


def is_small_enough(graph: Graph) -> bool:
    return graph.n**2 <= MAX_HULL_DISTANCES


@dataclass(frozen=True, eq=False)
class _Prefix:
    """The first vertices of the search order. The last of them is new, and has an earlier neighbour."""

    distance: Integers
    colour: Ints
    colours: int
    progress: Progress

    def extend(self, known: Functions) -> Functions:
        """Writes each known function's radius at the new vertex, and returns the further functions.

        These have a smaller ball there, by 1 or 2, and larger ones wherever that is needed to meet it.
        """
        to_new = self.distance[-1]
        needed = (to_new[:-1] - known.radii[:, :-1]).max(axis=1, keepdims=True)
        known.radii[:, -1:] = suitable(needed, known.colour, self.colour[-1:], self.colours)
        smaller = np.hstack((needed - 1, needed - 2))
        suits = suitable(smaller, known.colour, self.colour[-1:], self.colours) == smaller
        # In a minimal function, the radii of neighbours differ by at most 1.
        suits &= known.radii[:, np.flatnonzero(to_new == 1)].max(axis=1, keepdims=True) <= smaller + 1
        parents, radius = known.chosen(np.nonzero(suits)[0]), smaller[suits]
        radii = np.maximum(parents.radii, to_new - radius[:, None])
        radii[:, -1] = radius
        radii = suitable(radii, parents.colour, self.colour, self.colours)
        return self._minimal_among(Functions(radii, parents.colour))

    def _minimal_among(self, candidates: Functions) -> Functions:
        """Most candidates have a radius to spare next to the new vertex, so the test starts there."""
        waiting = np.argsort(self.distance[-1], kind="stable")
        candidates = _distinct(self._tight_at(waiting[:1], self._tight_at(waiting[1:2], candidates)))
        waiting, width = waiting[2:], 1
        while len(waiting) and len(candidates):
            width = max(1, min(4 * width, ENTRIES_PER_SLICE // candidates.radii.size))
            candidates, waiting = self._tight_at(waiting[:width], candidates), waiting[width:]
        return candidates

    def _tight_at(self, vertices: Integers, candidates: Functions) -> Functions:
        self.progress.check()
        needed = (self.distance[vertices] - candidates.radii[:, None]).max(axis=2)
        least = suitable(needed, candidates.colour, self.colour[vertices], self.colours)
        tight = (least == candidates.radii[:, vertices]).all(axis=1)
        return candidates if tight.all() else candidates.chosen(tight)


def _distinct(functions: Functions) -> Functions:
    keys = zip(functions.colour.tolist(), map(bytes, functions.radii), strict=True)
    return functions.chosen(np.array([*{key: row for row, key in enumerate(keys)}.values()], dtype=np.intp))
