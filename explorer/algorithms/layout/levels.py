"""Layouts in levels: rows by side or colour, layers from a vertex, rings by eccentricity."""

from itertools import product

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.colouring.chromatic_number import colourings
from explorer.algorithms.distances import eccentricities
from explorer.algorithms.layout.circular import angles_by_stress, circular_layout
from explorer.algorithms.layout.forest import best_of_each, from_both_ends, in_a_tree, middles, tidy_forest
from explorer.algorithms.layout.packing import as_points, as_positions, extent, pack
from explorer.algorithms.layout.spacing import grazing
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Longs, Points
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

_WIDTH_TO_HEIGHT = 2.2
_ROOM_ON_A_RING = 1.25
_SLIDES = EDGE_LENGTH * np.linspace(-0.75, 0.75, 13)
_MOST_COMPARISONS = 1_000_000


class _Levels:
    """The vertices of one component with one value form a level. Levels are numbered in that order."""

    def __init__(self, graph: Graph, value: Integers) -> None:
        self.label = components(graph).label
        span = int(value.max()) + 1
        keys, self.of, self.sizes = np.unique(
            self.label.astype(np.int64) * span + value, return_inverse=True, return_counts=True
        )
        self.component = keys // span
        self.number = np.arange(len(keys)) - np.searchsorted(self.component, self.component)  # within it
        self._starts = np.cumsum(self.sizes) - self.sizes

    def ranks(self, key: Integers | Floats) -> Longs:
        """Each vertex's place in its level, when that is sorted by the key."""
        order = np.lexsort((key, self.of))
        rank = np.empty(len(order), dtype=np.int64)
        rank[order] = np.arange(len(order)) - self._starts[self.of[order]]
        return rank

    def centred(self, key: Integers | Floats) -> Floats:
        place: Floats = self.ranks(key) - (self.sizes[self.of] - 1) / 2
        return place

    def widest_gap(self, turn: Floats) -> Floats:
        """For each level the middle of the widest gap between its vertices, on a circle of length 1."""
        order = np.lexsort((turn, self.of))
        following = np.roll(turn[order], -1)
        following[self._starts + self.sizes - 1] = turn[order[self._starts]] + 1
        widest = np.lexsort((turn[order] - following, self.of[order]))[self._starts]
        middle: Floats = (turn[order[widest]] + following[widest]) / 2
        return middle

    def parted(self, wanted: Floats) -> tuple[Floats, Longs]:
        """The places nearest to those wanted that are at least 1 apart in each level, and their ranks."""
        rank = self.ranks(wanted)
        slot = self._starts[self.of] + rank
        slack = np.empty(len(wanted))
        slack[slot] = wanted - rank
        _make_ascending(slack, self._starts, self.sizes, np.empty(len(wanted), dtype=np.int64))
        return slack[slot] + rank, rank


@kernel
def _make_ascending(values: Floats, starts: Longs, sizes: Longs, block_start: Longs) -> None:
    """Isotonic regression in each run: neighbouring blocks that are out of order share their mean."""
    for run in range(len(starts)):
        blocks, end = 0, starts[run] + sizes[run]
        for place in range(starts[run], end):
            first = place
            while blocks > 0 and values[block_start[blocks - 1]] > values[first]:
                blocks -= 1
                before = block_start[blocks]
                values[before] += (
                    (values[first] - values[before]) * (place + 1 - first) / (place + 1 - before)
                )
                first = before
            block_start[blocks] = first
            blocks += 1
        for block in range(blocks - 1, -1, -1):
            for place in range(block_start[block], end):
                values[place] = values[block_start[block]]
            end = block_start[block]


def rows_layout(graph: Graph, progress: Progress) -> Floats:
    """A row for each side of a bipartite graph, or else for each colour of a good colouring.

    O(n log n + m) beside the colouring. Source: the barycentre rule of Sugiyama, Tagawa and Toda (1981).
    """
    for colouring in colourings(graph, progress, rounds=1):
        colour = colouring.colour
    levels = _Levels(graph, colour)
    progress.check()
    from_one, from_other = from_both_ends(graph)
    sweep = from_one - from_other + from_one / graph.n
    place = _untangled(graph, levels, levels.centred(sweep), min(max(colouring.colours, 2), 6), progress)
    progress.check()
    points = _stacked(graph, levels, levels.centred(place))
    if colouring.colours > 2 and graph.n * graph.m * len(levels.sizes) <= _MOST_COMPARISONS:
        _slide_rows(graph, levels, points, progress)
    return pack(graph, as_positions(points))


def _slide_rows(graph: Graph, levels: _Levels, points: Points, progress: Progress) -> None:
    """Slides each row a little, so that the edges that cross it pass between its vertices."""
    for _, level in product(range(2), np.flatnonzero(levels.number > 0).tolist()):
        progress.check()
        inside = levels.label == levels.component[level]
        trials = points + _SLIDES[:, None] * (levels.of == level)
        tails, heads = (trials[:, ends, None] for ends in graph.edges[inside[graph.edges[:, 0]]].T)
        hidden = grazing(trials[:, None, inside], tails, heads).sum(axis=(1, 2))
        points[:] = trials[(hidden + np.abs(_SLIDES) / 10).argmin()]


def layers_layout(graph: Graph, root: int | None, progress: Progress) -> Floats:
    """A layer for each distance from the root; in the other components, from a vertex near the middle.

    O(n log n + m). Source: the barycentre rule of Sugiyama, Tagawa and Toda (1981).
    """
    roots = middles(graph)
    if root is not None:
        roots[components(graph).label[root]] = root
    progress.check()
    depth, place, _ = tidy_forest(graph, roots)
    levels, tree = _Levels(graph, depth), in_a_tree(graph)
    if not tree.all():
        place = np.where(tree, place, _untangled(graph, levels, levels.centred(place), 2, progress))
    return pack(graph, as_positions(_stacked(graph, levels, place)))


def _untangled(graph: Graph, levels: _Levels, place: Floats, turns: int, progress: Progress) -> Floats:
    """The levels take turns in moving their vertices towards the mean of their neighbours."""
    tails = graph.tails
    rounds = 24 if graph.m <= 20_000 else 12 if graph.m <= 500_000 else 6
    for done in range(rounds):
        progress.report(done / rounds, "Laying out")
        # A vertex's own place counts a little, which settles ties as they were.
        mean = (np.bincount(tails, place[graph.indices], graph.n) + place / 100) / (graph.degrees + 0.01)
        place = levels.parted(np.where((levels.number[levels.of] + 1 + done) % turns == 0, mean, place))[0]
    return place


def _stacked(graph: Graph, levels: _Levels, place: Floats) -> Points:
    count = components(graph).count
    left, right = extent(levels.label, place, count)
    step = np.maximum((right - left) / _WIDTH_TO_HEIGHT / np.maximum(np.bincount(levels.component) - 1, 1), 1)
    height = levels.number[levels.of].astype(np.float64)

    # A level sags if an edge within it would otherwise run through the vertices between its ends.
    rank, (tails, heads) = levels.ranks(place), graph.edges.T
    passing = (levels.of[tails] == levels.of[heads]) & (np.abs(rank[tails] - rank[heads]) > 1)
    first, last = (each[levels.of] for each in extent(levels.of, place, len(levels.sizes)))
    sag = 4 * (place - first) * (last - place) / np.maximum(last - first, 1) ** 2
    height += np.where(np.isin(levels.of, levels.of[tails[passing]]), 0.45 * sag, 0)
    points: Points = EDGE_LENGTH * (place + 1j * height * step[levels.label])
    return points


def rings_layout(graph: Graph, seed: int, progress: Progress) -> Floats:
    """A ring for each eccentricity: the centre inside, the periphery outside.

    O(n log n + m) beside the eccentricities and the stress layout, which gives each vertex its direction.
    """
    eccentricity = eccentricities(graph, progress=progress).values
    levels, tree = _Levels(graph, eccentricity), in_a_tree(graph)
    _, place, width = tidy_forest(graph, best_of_each(graph, -eccentricity))
    turn = place / width
    if not tree.all():
        angle = angles_by_stress(graph, seed, levels.number[levels.of] == 0, progress)
        turn = np.where(tree, turn, angle / (2 * np.pi) % 1)

    needed = np.where(levels.sizes > 1, _ROOM_ON_A_RING * levels.sizes / (2 * np.pi), 0)
    innermost = needed[levels.number == 0]
    growth = (needed - innermost[levels.component]) / np.maximum(levels.number, 1)
    step = np.maximum(extent(levels.component, growth, len(innermost))[1], 1)
    innermost = np.where(innermost > 0, np.maximum(innermost, step / 2), 0)
    radius = (innermost[levels.component] + levels.number * step[levels.component])[levels.of]

    # Each ring is cut open in its widest gap, and must end one place short of the cut.
    cut = levels.widest_gap(turn)[levels.of]
    length = np.maximum(2 * np.pi * radius, 1)
    along, rank = levels.parted((turn - cut) % 1 * length)
    along = np.clip(along - rank, 0.5, length - levels.sizes[levels.of] + 0.5) + rank
    points = EDGE_LENGTH * radius * np.exp(2j * np.pi * (cut + along / length))

    # A component that is all centre is one ring, and the circular layout orders that better.
    alone = np.flatnonzero(np.bincount(levels.component)[levels.label] == 1)
    if len(alone):
        points[alone] = as_points(circular_layout(graph.induced(alone), seed, progress))
    return pack(graph, as_positions(points))
