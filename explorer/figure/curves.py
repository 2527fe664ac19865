"""Cubic Bézier curves, many at a time, and the outlines of glyphs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np

from explorer.runtime.arrays import Array, Bools, Floats, Integers, Ints

# How far a bent line's control points lie from its ends, as a share of its length. TikZ has the same.
BEND_REACH = 0.3915
POLYGONS = {"square": 4, "diamond": 4, "triangle": 3, "pentagon": 5, "hexagon": 6}  # and their corners
STAR_WAIST = 0.58


@dataclass(frozen=True, eq=False)
class Curves:
    pieces: Floats  # (k, 4, 2): start, two control points, end; each starts where the last of its curve ends
    limits: Ints  # curve i consists of pieces[limits[i] : limits[i + 1]]
    closed: bool = False

    @classmethod
    def polygons(cls, outlines: Sequence[Floats] | Floats) -> Curves:
        start = np.concatenate(outlines)
        limits = np.cumsum([0, *map(len, outlines)], dtype=np.int32)
        end = np.roll(start, -1, axis=0)
        end[limits[1:] - 1] = start[limits[:-1]]
        return cls(np.stack((start, start, end, end), axis=1), limits, closed=True)

    @classmethod
    def boxes(cls, middles: Floats, halves: Floats) -> Curves:
        return cls.polygons(middles[:, None] + halves[:, None] * [(-1, -1), (1, -1), (1, 1), (-1, 1)])

    @classmethod
    def bent(cls, ends: Floats, degrees: float | Floats, looseness: float | Floats = 1.0) -> Curves:
        """An arc for each row (start, end), which sets out so many degrees to the left."""
        start, end = ends[:, 0], ends[:, 1]
        angle, step = (
            np.radians(degrees)[..., None],
            (end - start) * BEND_REACH * np.asarray(looseness)[..., None],
        )
        forward, aside = step * np.cos(angle), left_of(step) * np.sin(angle)
        pieces = np.stack((start, start + forward + aside, end - forward + aside, end), axis=1)
        return cls(pieces, np.arange(len(ends) + 1, dtype=np.int32))

    @classmethod
    def joined(cls, parts: Sequence[Curves]) -> Curves:
        counts = np.concatenate([[0], *(np.diff(part.limits) for part in parts)])
        pieces = np.concatenate([part.pieces for part in parts])
        return cls(pieces, np.cumsum(counts, dtype=np.int32), parts[0].closed)

    def take(self, rows: Integers, backwards: Bools | None = None) -> Curves:
        counts = np.diff(self.limits)[rows]
        limits = np.append(0, np.cumsum(counts)).astype(np.int32)
        step = np.arange(limits[-1]) - np.repeat(limits[:-1], counts)
        turned = np.zeros(len(step), dtype=bool) if backwards is None else np.repeat(backwards, counts)
        step = np.where(turned, np.repeat(counts, counts) - 1 - step, step)
        pieces = self.pieces[np.repeat(self.limits[rows], counts) + step]
        pieces[turned] = pieces[turned, ::-1]
        return replace(self, pieces=pieces, limits=limits)

    def __len__(self) -> int:
        return len(self.limits) - 1

    def __iter__(self) -> Iterator[Floats]:
        return (self.pieces[first:last] for first, last in pairwise(self.limits.tolist()))

    @property
    def tips(self) -> Floats:
        return np.asarray(self.pieces[self.limits[1:] - 1, 3])

    def placed(self, origin: Floats, scale: float = 1.0) -> Curves:
        return replace(self, pieces=self.pieces * scale + origin)

    def sampled(self, steps: int = 12) -> Floats:
        """Points along each piece, its ends among them: (k, steps + 1, 2)."""
        return np.asarray(self.pieces.reshape(-1, 8) @ _sampling(steps)).reshape(-1, steps + 1, 2)

    def lines(self, steps: int) -> Array:
        """Each curve as one of shapely's line strings."""
        import shapely

        owner = np.repeat(np.arange(len(self)), np.diff(self.limits) * (steps + 1))
        return np.asarray(shapely.linestrings(self.sampled(steps).reshape(-1, 2), indices=owner))

    def dotted(self, spacing: float) -> Floats:
        """Points along all curves, about this far apart, though at most 128 to a piece."""
        lengths = np.linalg.norm(np.diff(self.pieces, axis=1), axis=2).sum(axis=1)
        steps = 2 ** np.clip(np.ceil(np.log2(lengths / spacing + 1)), 1, 7)
        parts = [
            replace(self, pieces=self.pieces[steps == count]).sampled(int(count))
            for count in np.unique(steps)
        ]
        return np.concatenate([np.empty((0, 2)), *(part.reshape(-1, 2) for part in parts)])

    def trimmed(self, at_start: float | Floats, at_end: float | Floats) -> Curves:
        """Shorter by these lengths, though no end loses more than half of its piece."""
        pieces, firsts, lasts = self.pieces.copy(), self.limits[:-1], self.limits[1:] - 1
        pieces[firsts] = _beyond(pieces[firsts], at_start)
        pieces[lasts, ::-1] = _beyond(pieces[lasts, ::-1], at_end)
        return replace(self, pieces=pieces)


def bernstein(t: Floats) -> Floats:
    """For a column of parameters, the weights of a piece's four points."""
    return np.hstack(((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3))


@cache
def _sampling(steps: int) -> Floats:
    """From a piece's eight coordinates to those of its samples: one product beats many small ones."""
    return np.asarray(np.kron(bernstein(np.linspace(0, 1, steps + 1)[:, None]).T, np.eye(2)))


def left_of(steps: Floats) -> Floats:
    """A quarter turn to the left, with y downwards."""
    return steps[..., ::-1] * (1.0, -1.0)


def _beyond(pieces: Floats, length: float | Floats) -> Floats:
    """What is left of each piece at this distance from its start, by de Casteljau's subdivision."""
    t = np.full(len(pieces), 0.2)
    for _ in range(5):
        level, rest = pieces, [pieces[:, 3]]
        while level.shape[1] > 1:
            level = level[:, :-1] + np.diff(level, axis=1) * t[:, None, None]
            rest.insert(0, level[:, -1])
        t = np.minimum(t * length / np.maximum(np.linalg.norm(rest[0] - pieces[:, 0], axis=1), 1e-9), 0.5)
    return np.stack(rest, axis=1)


def reach(shape: str) -> float:
    """How far the corners lie from the middle, so that the shape looks as large as a circle of radius 1."""
    return {"circle": 1.0, "square": 1.3, "diamond": 1.3, "triangle": 1.55, "star": 1.5}.get(shape, 1.13)


def inner_radius(shape: str) -> float:
    """The radius of the largest circle inside a glyph of radius 1."""
    if shape in POLYGONS:
        return reach(shape) * math.cos(math.pi / POLYGONS[shape])
    return reach(shape) * STAR_WAIST if shape == "star" else 1.0


def corners(shape: str, radius: float) -> Floats:
    """The outline of any shape but the circle, around the origin."""
    count, first = POLYGONS.get(shape, 10), {"square": 45, "hexagon": 0}.get(shape, 90)
    angles = np.radians(first + 360 / count * np.arange(count))
    lengths = np.full(count, radius * reach(shape))
    if shape == "star":
        lengths[1::2] *= STAR_WAIST
    return np.column_stack((lengths * np.cos(angles), -lengths * np.sin(angles)))
