"""The drawings of a small connected graph that are worth a look, best first."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from explorer.algorithms.basic.sets import adjacency_matrix
from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.layout.full_stress import majorise, stress_terms
from explorer.algorithms.layout.looks import (
    DrawnSymmetry,
    clearances,
    crossing_count,
    gaps,
    made_exact,
    narrowness,
    on_lattice,
    size_of,
)
from explorer.algorithms.layout.packing import as_points, on_polygon
from explorer.algorithms.layout.plane_small import barycentric, opened_up
from explorer.algorithms.layout.stress import stress_layout
from explorer.algorithms.layout.symmetric import drawable, turning_cycles
from explorer.algorithms.planar.embedding import Walks
from explorer.algorithms.planar.planarity import embed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Longs, Points
from explorer.runtime.progress import Progress

# A drawing can be read if vertices and edges are this share of its size apart, or this share of an edge.
ROOM_OF_SIZE, ROOM_OF_EDGE = 0.021, 0.2
MOST_KEPT = 8
_PAIRS_FOR_ALL_STARTS = 200_000
_MOST_EDGES_TO_CROSS = 600
_MOST_PAIRS_TO_OPEN_UP = 2_500
_FAR_WORSE = 2.5


@dataclass(frozen=True, eq=False)
class Candidate:
    points: Points
    symmetry: DrawnSymmetry
    crossings: int
    room: float  # 1 is just enough
    cost: float

    @property
    def is_plane(self) -> bool:
        return self.crossings == 0 and self.room >= 1


def candidates(graph: Graph, group: Longs, progress: Progress) -> list[Candidate]:
    """Those without crossings that can be read come first. `group` is a sample of the automorphisms."""
    drawer = _Drawer(graph, group, progress)
    found = [*drawer.by_stress(), *drawer.on_circles(), *drawer.in_two_rows()]
    if (embedding := embed(graph, progress)) is not None:
        found += drawer.in_the_plane(embedding.walks)
    if not any(each.is_plane or (each.symmetry.order > 2 and each.room >= 1) for each in found):
        found.append(drawer.judged(as_points(stress_layout(graph, 0, progress))))
    found.sort(key=lambda each: (not each.is_plane, round(each.cost, 6)))
    kept = found[:1]
    for each in found[1:]:
        if (
            each.room >= 0.5
            and each.cost < kept[0].cost + _FAR_WORSE
            and not any(_alike(each, k) for k in kept)
        ):
            kept.append(each)
    return kept[:MOST_KEPT]


def _alike(one: Candidate, other: Candidate) -> bool:
    if (one.crossings, one.symmetry.order) != (other.crossings, other.symmetry.order):
        return False
    first, second = (np.sort(np.abs(each.points)) / size_of(each.points) for each in (one, other))
    return bool(np.abs(first - second).max() < 0.07)


class _Drawer:
    """Draws one graph in several ways, and judges each drawing."""

    def __init__(self, graph: Graph, group: Longs, progress: Progress) -> None:
        self.graph, self.group, self.progress = graph, group, progress
        self.random = np.random.default_rng(0)
        self.adjacent = adjacency_matrix(graph)[None]
        self.distance, self.weight, self.solver = (each[0] for each in stress_terms(self.adjacent, progress))
        self.kinds = drawable(graph, group, np.round(8 * self.distance).astype(np.int64))

    def stress(self, points: Points) -> float:
        """At the best scale, from 0 to 1."""
        ratios = (np.abs(points[:, None] - points) * np.sqrt(self.weight)).ravel()
        return max(0.0, 1 - float(ratios.sum() ** 2 / (ratios @ ratios) / (len(points) ** 2 - len(points))))

    def judged(self, points: Points, bonus: float = 0.0) -> Candidate:
        self.progress.check()
        edges = self.graph.edges
        points, symmetry = made_exact(self.graph, on_lattice(self.graph, points))
        size, least = size_of(points), min(clearances(edges, points).min(), gaps(points).min())
        room = least / min(ROOM_OF_SIZE * size, ROOM_OF_EDGE * np.median(np.abs(np.diff(points[edges]))))
        crossings = crossing_count(edges, points) if len(edges) <= _MOST_EDGES_TO_CROSS else len(edges)
        cost = (
            0.5 * np.log1p(crossings)
            + 3 * np.sqrt(self.stress(points))
            + 0.8 * np.log1p(1.5 / (room**2 + 1e-5))
        )
        cost += 0.4 * np.log(narrowness(self.graph, points))
        cost -= (
            0.9 * np.log(symmetry.order) + 0.5 * (symmetry.mirror is not None) + 0.7 * (symmetry.order > 2)
        )
        return Candidate(points, symmetry, crossings, float(room), float(cost) - bonus)

    def by_stress(self) -> Iterator[Candidate]:
        """Majorisation keeps every symmetry that it starts with."""
        n = self.graph.n
        budget = int(np.clip(_PAIRS_FOR_ALL_STARTS // n**2, 12, 120))
        richest = [kind for kind in self.kinds[:3] if kind.order > 3]
        kinds = [*richest, *richest, *self.kinds[: budget // 6], DrawnSymmetry(1, np.arange(n))]
        each = min(max(3, budget // len(kinds)), 8, n // 2 + 1)
        starts = np.vstack([self._starts(kind, each) for kind in kinds])
        settled = majorise(starts, self.weight * self.distance, self.solver, 40, self.progress)
        distinct = {}
        for kind, points in zip(np.repeat(np.array(kinds), each), settled, strict=True):
            points = kind.imposed(points)
            if gaps(points).min() > 0.05:
                distinct[round(self.stress(points), 3)] = points
        found = sorted(map(self.judged, distinct.values()), key=lambda each: each.cost)
        yield from found
        if n * self.graph.m <= _MOST_PAIRS_TO_OPEN_UP:
            for best in [each for each in found if each.room > 0.05 and each.symmetry.order > 2][:2]:
                points = opened_up(
                    self.graph, None, best.points / size_of(best.points) * 2, np.zeros(n, bool), self.progress
                )
                yield self.judged(best.symmetry.imposed(points))

    def _starts(self, kind: DrawnSymmetry, count: int) -> Points:
        starts, nudges = kind.imposed(as_points(self.random.normal(size=(2, count, self.graph.n, 2))))
        # Rounds of the power method bring the first starts close to classical scaling.
        for improved in (1, 1, 1, 2):
            rows = starts[:improved] - starts[:improved].mean(axis=1, keepdims=True)
            product = -rows @ self.distance**2
            starts[:improved] = product - product.mean(axis=1, keepdims=True) + 0.2 * rows
        scaled: Points = starts / np.abs(starts).max(axis=1, keepdims=True) + 0.02 * nudges
        return scaled

    def on_circles(self) -> Iterator[Candidate]:
        distinct = {}
        for kind in [each for each in self.kinds if each.order > 2][:6]:
            for cycle in islice(turning_cycles(self.graph, kind, self.random), 8):
                points = on_polygon(np.argsort(cycle), self.graph.n)
                distinct[self.stress(points)] = points
        for stress in sorted({round(key, 9): key for key in distinct}.values())[:6]:
            yield self.judged(distinct[stress], bonus=0.3)

    def in_two_rows(self) -> Iterator[Candidate]:
        """A complete bipartite graph is known by this drawing, whatever its crossings."""
        side = sides(self.graph)
        if side is None:
            return
        sizes = np.bincount(side)
        if sizes.min() > 1 and sizes.prod() == self.graph.m:
            place = np.argsort(np.argsort(side, kind="stable")) - side * sizes[0] - (sizes[side] - 1) / 2
            points = place + 1j * side * max(1.4, sizes.max() / 2.5)
            yield self.judged(points, bonus=0.5 if sizes[0] == sizes[1] else 3)

    def in_the_plane(self, faces: Walks) -> Iterator[Candidate]:
        """With each of the best few faces outside: those that most automorphisms keep, then the longest."""
        graph, orbit = self.graph, self.group.min(axis=0)
        unlike = {np.sort(orbit[faces[face]]).tobytes(): face for face in range(len(faces))}

        def merit(face: int) -> tuple[int, int, int]:
            kept_by = graph.mask(faces[face])[self.group[:, faces[face]]].all(axis=1).sum()
            return int(kept_by), len(faces[face]), int(graph.degrees[faces[face]].sum())

        for outer in sorted(unlike.values(), key=merit, reverse=True)[: 3 if graph.n <= 60 else 2]:
            points, rim = barycentric(graph, faces, outer), graph.mask(faces[outer])
            if clearances(graph.edges, points).min() < 1e-9:
                continue
            if rim.sum() == len(faces[outer]):
                points = opened_up(graph, faces, points, rim, self.progress)
                yield self.judged(points, bonus=0.05)
            if len(faces[outer]) > 3:
                yield self.judged(opened_up(graph, faces, points, np.zeros_like(rim), self.progress))
