"""The course of each edge: straight, bent as the document says, or curved round the vertices in its way."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from explorer.figure.curves import BEND_REACH, Curves
from explorer.figure.detours import BODY, HALO, MOST_IN_THE_WAY, STRAIGHT, TIGHT_GAP, WOVEN, find_detours
from explorer.runtime.arrays import Bools, Floats, Ints, Longs
from explorer.runtime.progress import UNWATCHED, Progress

EDGES_AT_ONCE = 300
MOST_REMEMBERED = 200
MOST_PAIRS_SIFTED = 30_000
ARC_BENDS = (18.0, -18.0, 30.0, -30.0, 9.0, -9.0, 42.0, -42.0, 55.0, -55.0)  # in degrees
WIDEST_BEND = 165
BEND_CHANGES = [side * degrees for degrees in (2, 4, 6, 9, 12, 16, 20, 25, 32, 40, 50) for side in (1, -1)]
_CHORD = np.array([[[0.0, 0.0], [1.0, 0.0]]])

Found = TypeVar("Found")


@dataclass(frozen=True, eq=False)
class Routes:
    """The curves of some pairs of vertices. Each is kept as if it ran from (0, 0) to (1, 0), from the
    smaller vertex to the larger, so that it follows its ends at any zoom and through a drag."""

    keys: Longs  # ascending
    shapes: Curves  # one for each key, and last a straight one
    trapped: Longs = field(default_factory=lambda: np.empty(0, np.int64))  # the keys that found no free way
    _known: dict[tuple[str, int], tuple[Ints, Any]] = field(default_factory=dict)

    @classmethod
    def of(cls, pairs: Ints, shapes: Curves) -> Routes:
        order = np.argsort(pair_keys(pairs))
        return cls(pair_keys(pairs)[order], Curves.joined([shapes.take(order), Curves.bent(_CHORD, 0)]))

    def _rows(self, pairs: Ints) -> Longs:
        keys = pair_keys(pairs)
        rows = np.searchsorted(self.keys, keys)
        return np.where(np.append(self.keys, -1)[rows] == keys, rows, len(self.keys))

    def is_curved(self, pairs: Ints) -> Bools:
        return self._rows(pairs) < len(self.keys)

    def _remembered(self, find: Callable[[Ints], Found], pairs: Ints) -> Found:
        """A scene asks about the same arrays in every frame."""
        if (known := self._known.get(key := (find.__name__, id(pairs)))) is None:
            if len(self._known) >= MOST_REMEMBERED:
                self._known.clear()
            known = self._known[key] = pairs, find(pairs)  # holding the array keeps its id its own
        found: Found = known[1]
        return found

    def parted(self, pairs: Ints) -> tuple[Ints, Ints]:
        """The straight pairs and the curved ones."""
        return self._remembered(self._part, pairs) if len(self.keys) else (pairs, pairs[:0])

    def _part(self, pairs: Ints) -> tuple[Ints, Ints]:
        curved = self.is_curved(pairs)
        return pairs[~curved], pairs[curved]

    def _shapes_and_ends(self, pairs: Ints) -> tuple[Curves, Ints]:
        shapes = self.shapes.take(self._rows(pairs), backwards=pairs[:, 0] > pairs[:, 1])
        return shapes, np.repeat(np.sort(pairs, axis=1), np.diff(shapes.limits), axis=0)

    def curves(self, points: Floats, pairs: Ints) -> Curves:
        """Any pairs as they are drawn, each from its first vertex to its second."""
        return _stretched(*self._shapes_and_ends(pairs), points)

    def drawn(self, points: Floats, pairs: Ints) -> tuple[Ints, Curves | None]:
        """The straight pairs, and the curves of the others if there are any."""
        straight, curved = self.parted(pairs)
        if not len(curved):
            return pairs, None
        return straight, _stretched(*self._remembered(self._shapes_and_ends, curved), points)


def _stretched(shapes: Curves, ends: Ints, points: Floats) -> Curves:
    """With each piece's 0 and 1, as complex numbers, moved to its two `ends`."""
    shares, places = (
        np.ascontiguousarray(each, np.float64).view(np.complex128) for each in (shapes.pieces, points[ends])
    )
    return replace(shapes, pieces=(places[:, :1] * (1 - shares) + places[:, 1:] * shares).view(np.float64))


def pair_keys(pairs: Ints) -> Longs:
    first, second = pairs.astype(np.int64).T
    return np.asarray(np.minimum(first, second) << 32 | np.maximum(first, second))


def _from_keys(keys: Longs) -> Ints:
    return np.column_stack((keys >> 32, keys & 0xFFFFFFFF)).astype(np.int32)


def bent_routes(pairs: Ints, degrees: Floats) -> Routes:
    """Each pair must name its smaller vertex first."""
    # One piece is true to a circle up to a half turn, so a wider arc is made of its two halves.
    wide = abs(degrees) > 90
    half = np.clip(degrees[wide], -WIDEST_BEND, WIDEST_BEND) / 2
    ends = np.repeat(_CHORD, 2 * len(half), axis=0)
    ends[::2, 1] = ends[1::2, 0] = np.column_stack((np.full(len(half), 0.5), -np.tan(np.radians(half)) / 2))
    ends = np.concatenate((np.repeat(_CHORD, np.count_nonzero(~wide), axis=0), ends))
    bends = np.append(degrees[~wide], np.repeat(half, 2))
    limits = np.append(0, np.cumsum(np.sort(1 + wide))).astype(np.int32)
    arcs = Curves(Curves.bent(ends, bends, looseness(bends)).pieces, limits)
    return Routes.of(np.concatenate((pairs[~wide], pairs[wide])), arcs)


def looseness(degrees: Floats) -> Floats:
    """By TikZ's measure. A strong bend keeps close to a circle's arc, so that it can go round a vertex."""
    half_angles = np.radians(np.maximum(abs(degrees), 45)) / 2
    return np.asarray(np.round(1 / (3 * BEND_REACH * np.cos(half_angles) ** 2), 2))


ALL_STRAIGHT = bent_routes(np.empty((0, 2), dtype=np.int32), np.empty(0))


def clear_of_vertices(
    routes: Routes, vertices: Floats, obstacles: Bools, pairs: Ints, bends: Floats
) -> Routes:
    """Gives each bent edge that would touch an obstacle the nearest bend that does not, if there is one.

    `vertices` is as for `free_routes`.
    """
    import shapely

    points, others = vertices[:, :2], np.flatnonzero(obstacles)
    places, radii = shapely.points(points[others]), vertices[others, BODY]

    def touch(tried: Routes, chosen: Ints, gaps: float | Floats) -> Bools:
        lines = shapely.STRtree(tried.curves(points, chosen).lines(16))
        vertex, line = lines.query(places, "dwithin", radii + gaps)
        return np.isin(np.arange(len(chosen)), line[(chosen[line] != others[vertex, None]).all(axis=1)])

    stuck = touch(routes, pairs, TIGHT_GAP)
    pairs, bends = pairs[stuck], bends[stuck].copy()
    waiting = np.arange(len(pairs))
    for change in BEND_CHANGES:
        if len(waiting):
            tried = bends[waiting] + change * np.sign(bends[waiting])
            is_free = ~touch(bent_routes(pairs[waiting], tried), pairs[waiting], 2.5 + 0.3 * radii)
            bends[waiting[is_free]], waiting = tried[is_free], waiting[~is_free]
    if len(waiting) == len(pairs):
        return routes
    mended, kept = bent_routes(pairs, bends), np.flatnonzero(~np.isin(routes.keys, pair_keys(pairs)))
    shapes = Curves.joined([routes.shapes.take(kept), mended.shapes.take(np.arange(len(pairs)))])
    return Routes.of(_from_keys(np.append(routes.keys[kept], mended.keys)), shapes)


def free_routes(
    vertices: Floats,
    obstacles: Bools,
    pairs: Ints,
    radius: float,
    given: Routes,
    progress: Progress = UNWATCHED,
) -> Routes:
    """The `given` routes, and a detour for each other pair that would touch one of the obstacles.

    `vertices` has a row (x, y, radius, radius with rings) for each.
    """
    pairs = _from_keys(np.setdiff1d(pair_keys(pairs), given.keys))
    if len(pairs) * len(vertices) <= MOST_PAIRS_SIFTED:
        # This spares a tidy drawing the search, and so the wait for its machine code.
        pairs = pairs[_may_touch(vertices, pairs, TIGHT_GAP + 0.1 * radius)]
    if not len(pairs) or not obstacles.any():
        return given
    in_the_way = vertices[obstacles][np.argsort(vertices[obstacles, 0])]
    starts, ends = vertices[pairs[:, 0]], vertices[pairs[:, 1]]
    bends, counts = np.full(len(pairs), STRAIGHT), np.zeros(len(pairs), dtype=np.int32)
    passed, done = [], 0
    while done < len(pairs):
        progress.check()
        part, places = slice(done, done + EDGES_AT_ONCE), np.empty((8 * MOST_IN_THE_WAY, 2))
        done += find_detours(
            in_the_way, starts[part], ends[part], float(radius), bends[part], counts[part], places
        )
        passed.append(places[: counts[part].sum()])
    arcs, woven = (bends != STRAIGHT) & (bends != WOVEN), counts > 0
    lengths = np.linalg.norm((ends - starts)[woven, :2], axis=1)
    places = np.concatenate(passed) / np.repeat(lengths, counts[woven])[:, None]
    kept = _from_keys(given.keys)
    shapes = [
        given.shapes.take(np.arange(len(kept))),
        Curves.bent(np.repeat(_CHORD, np.count_nonzero(arcs), axis=0), bends[arcs]),
        _woven(places[::-1] * (1, -1), counts[woven][::-1]),
    ]
    routes = Routes.of(np.concatenate((kept, pairs[arcs], pairs[woven][::-1])), Curves.joined(shapes))
    return replace(routes, trapped=pair_keys(pairs[(bends == WOVEN) & ~woven]))


def _may_touch(vertices: Floats, pairs: Ints, gap: float) -> Bools:
    places = vertices[:, 0] + 1j * vertices[:, 1]
    step, offset = np.diff(places[pairs]), places - places[pairs[:, :1]]
    along = np.clip((offset * step.conjugate()).real / np.maximum(abs(step) ** 2, 1e-9), 0, 1)
    touched = abs(offset - along * step) < vertices[:, HALO] + gap
    touched[np.arange(len(pairs))[:, None], pairs] = False
    return np.asarray(touched.any(axis=1))


def _woven(places: Floats, counts: Ints) -> Curves:
    """Curves from (0, 0) to (1, 0) that are level at each of their places."""
    firsts = np.cumsum(counts) - counts
    start, end = np.insert(places, firsts, (0, 0), axis=0), np.insert(places, firsts + counts, (1, 0), axis=0)
    limits = np.append(0, np.cumsum(counts + 1)).astype(np.int32)
    level = (end - start) * (1 / 3, 0)
    pieces = np.stack((start, start + level, end - level, end), axis=1)
    pieces[limits[:-1], 1, 1] = pieces[limits[:-1], 3, 1] * 2 / 3
    pieces[limits[1:] - 1, 2, 1] = pieces[limits[1:] - 1, 0, 1] * 2 / 3
    return Curves(pieces, limits)


def free_arcs(points: Floats, pairs: Ints, clearance: float) -> Curves:
    """An arc for each pair, off the straight edge: the first of ARC_BENDS that keeps clear of all other
    points, or else the one that comes closest to that."""
    bends, best = np.full(len(pairs), ARC_BENDS[0]), np.zeros(len(pairs))
    places = points[:, 0] + 1j * points[:, 1]
    for bend in ARC_BENDS if len(pairs) * len(points) <= MOST_PAIRS_SIFTED // 4 else ():
        if not len(rows := np.flatnonzero(best < clearance)):
            break
        x, y = np.moveaxis(Curves.bent(points[pairs[rows]], bend).sampled(20), -1, 0)
        apart = abs((x + 1j * y)[..., None] - places).min(axis=1)
        apart[np.arange(len(rows))[:, None], pairs[rows]] = np.inf
        nearest = apart.min(axis=1)
        bends[rows[nearest > best[rows]]] = bend
        best[rows] = np.maximum(best[rows], nearest)
    return Curves.bent(points[pairs], bends)


def load_detours() -> None:
    """Compiles or loads the search, which only a worker thread should wait for."""
    none = np.ones((0, 4))
    find_detours.compiled(
        np.ones((1, 4)), none, none, 1.0, np.zeros(0), np.zeros(0, np.int32), np.zeros((0, 2))
    )
