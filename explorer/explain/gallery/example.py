"""An entry of the gallery, and short ways to write a drawing down."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from explorer.algorithms.generators import generate
from explorer.algorithms.generators.family import Sketch
from explorer.algorithms.generators.parts import on_circle, pairs_of
from explorer.model.document import Document
from explorer.model.graph import Graph

Point = tuple[float, float]


@dataclass(frozen=True)
class Example:
    name: str
    section: str
    title: str
    notice: str  # what to look at
    highlights: tuple[str, ...]
    draw: Callable[[], Sketch]

    def document(self) -> Document:
        sketch = self.draw()
        return Document.of(
            Graph.from_pairs(sketch.n, sketch.pairs), sketch.positions, highlights=self.highlights
        )


def walked(points: Sequence[Point], walks: str) -> Sketch:
    """The edges are given as walks: "0 1 2 0, 2 3" is a triangle with a tail."""
    pairs = [pair for walk in walks.split(",") for pair in pairwise(map(int, walk.split()))]
    return Sketch(len(points), np.array(pairs), np.array(points, dtype=np.float64))


def mirrored(points: Sequence[Point], walks: str) -> Sketch:
    """A right half and its mirror image, which share the points on the vertical axis."""
    half, right = walked(points, walks), np.array(points, dtype=np.float64)
    off_axis = right[:, 0] != 0
    image = np.where(off_axis, half.n + np.cumsum(off_axis) - 1, np.arange(half.n))
    positions = np.vstack((right, right[off_axis] * [-1, 1]))
    return Sketch(len(positions), np.vstack((half.pairs, image[half.pairs])), positions)


def rosette(order: int, rings: Sequence[Point], links: Sequence[tuple[int, int, int]]) -> Sketch:
    """A drawing with rotational symmetry.

    A ring (radius, turn) has `order` vertices, or one if its radius is 0. A link (a, b, step) joins
    vertex i of ring a to vertex i + step of ring b, for every i.
    """
    circles = [on_circle(order if radius else 1, radius, turn) for radius, turn in rings]
    first = np.cumsum([0, *map(len, circles)])
    around = np.arange(order)
    pairs = [
        pairs_of(first[a] + around % len(circles[a]), first[b] + (around + step) % len(circles[b]))
        for a, b, step in links
    ]
    return Sketch(int(first[-1]), np.vstack(pairs), np.vstack(circles))


def chorded_cycle(n: int, steps: Sequence[int]) -> Sketch:
    """Lederberg's notation: a cycle, and a chord from each vertex i to i + steps[i], repeating the steps."""
    around = np.arange(n)
    heads = np.column_stack((around + 1, around + np.resize(steps, n))) % n
    return Sketch(n, pairs_of(around[:, None], heads), on_circle(n))


def stellated(base: Sketch, faces: str, outer: Point | None = None) -> Sketch:
    """A new vertex in each of the triangles "0 1 2, 0 2 3". With `outer`, the first is the outer face."""
    assert base.positions is not None
    triangles = np.array([face.split() for face in faces.split(",")], dtype=np.int32)
    corners = base.positions[triangles]
    opposite_side = np.linalg.norm(np.roll(corners, 1, axis=1) - np.roll(corners, 2, axis=1), axis=2)
    incentres = (corners * opposite_side[..., None]).sum(axis=1) / opposite_side.sum(axis=1, keepdims=True)
    # In a thin face the incentre crowds one corner, and the centroid one side.
    inside = (incentres + corners.mean(axis=1)) / 2
    if outer is not None:
        inside[0] = outer
    pairs = np.vstack((base.pairs, pairs_of(base.n + np.arange(len(triangles))[:, None], triangles)))
    return Sketch(base.n + len(triangles), pairs, np.vstack((base.positions, inside)))


def generated(family: str, *parameters: int, scale: float = 1.0) -> Sketch:
    document = generate(family, parameters)
    return Sketch(document.graph.n, document.graph.edges, scale * document.points)
