"""Draws a planar graph by building a triangulation around it, and dropping that again afterwards."""

import numpy as np

from explorer.algorithms.layout.packing import as_points, as_positions
from explorer.algorithms.layout.plane_levels import draw_triangulation, legibility
from explorer.algorithms.planar.embedding import Walks
from explorer.algorithms.planar.surface import plane_graph
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers
from explorer.runtime.progress import Progress

LONGEST_STAR = 10
UNIT_TRIANGLE = 3**0.5 / 4
SLACK_WEIGHT = 0.01  # of the triangles between the graph and the frame, which should not shape it
FRAME_TO_GRAPH = 8
EFFORT = 1.5e6
VERTICES_FOR_ALL_TRIES = 600
MOST_TRIES = 4


def scaffolded_drawing(graph: Graph, seed: int, progress: Progress) -> Floats:
    """A drawing without crossings of a planar graph of three vertices or more.

    One of its longest faces becomes the outer one. About linear time, by `draw_triangulation`.
    """
    plane = plane_graph(graph, None, progress)
    walks = plane.walks
    degree = np.bincount(walks.owner, plane.graph.degrees[walks.vertices])
    # Among equally long faces, one with many edges leading off it leaves the least to be nested.
    ranked = np.lexsort((np.random.default_rng(seed).random(len(walks)), -degree, -walks.lengths))
    tries = min(MOST_TRIES, max(1, VERTICES_FOR_ALL_TRIES // graph.n))
    outer_faces = ranked[:tries][walks.lengths[ranked[:tries]] == walks.lengths.max()]
    drawings = [_Scaffold(plane.graph.n).draw(walks, int(outer), progress) for outer in outer_faces]
    return max(drawings, key=lambda drawing: drawing[0])[1][: graph.n]


def _standing(positions: Floats, outer: Integers) -> Floats:
    """Turned so that the longest side of the outer face is level and at the bottom."""
    points = as_points(positions)
    sides = np.roll(points[outer], -1) - points[outer]
    base = sides[np.argmax(np.abs(sides))]
    return as_positions((points - points[outer].mean()) * abs(base) / base)


class _Scaffold:
    def __init__(self, n: int) -> None:
        self.n = n
        self.triangles: list[Integers] = []
        self.areas: list[Floats] = []

    def draw(self, walks: Walks, outer: int, progress: Progress) -> tuple[float, Floats]:
        inner = np.arange(len(walks)) != outer
        passes = np.sort(walks.owner.astype(np.int64) << 32 | walks.vertices)
        simple = np.ones(len(walks), dtype=bool)
        simple[passes[1:][np.diff(passes) == 0] >> 32] = False
        self._add(walks.rows(inner & (walks.lengths == 3), 3), UNIT_TRIANGLE)
        self._add_stars(walks.chosen(inner & simple & (walks.lengths > 3) & (walks.lengths <= LONGEST_STAR)))
        rings = walks.chosen(inner & (~simple | (walks.lengths > LONGEST_STAR)))
        stride = 1
        while len(rings):
            progress.check()
            rings, stride = self._add_rings(rings, stride, UNIT_TRIANGLE), 2
            short = rings.lengths <= LONGEST_STAR
            self._add_stars(rings.chosen(short))
            rings = rings.chosen(~short)

        ring = self._add_rings(walks.chosen(~inner), 1, UNIT_TRIANGLE)
        firm = sum(map(len, self.triangles)) - (2 * len(ring.vertices) if simple[outer] else 0)
        room = FRAME_TO_GRAPH * sum(float(area.sum()) for area in self.areas)
        while len(ring.vertices) > 3:
            length = len(ring.vertices)
            ring = self._add_rings(ring, 2, 6 * room / length**2)
        triangles, area = np.concatenate(self.triangles), np.concatenate(self.areas)
        weight = area.copy()
        weight[firm:] = SLACK_WEIGHT * UNIT_TRIANGLE
        positions = draw_triangulation(triangles, ring.vertices, area, weight, EFFORT, progress)
        return legibility(positions, triangles[:firm]), _standing(positions, walks[outer])

    def _add(self, triangles: Integers, area: float | Floats) -> None:
        self.triangles.append(triangles)
        self.areas.append(np.broadcast_to(area, len(triangles)))

    def _new_vertices(self, count: int) -> Integers:
        self.n += count
        return np.arange(self.n - count, self.n)

    def _add_stars(self, walks: Walks) -> None:
        """With the areas of regular polygons."""
        centres = self._new_vertices(len(walks))[walks.owner]
        triangles = np.column_stack((walks.vertices, walks.vertices[walks.following], centres))
        self._add(triangles, 1 / (4 * np.tan(np.pi / walks.lengths[walks.owner])))

    def _add_rings(self, walks: Walks, stride: int, area: float) -> Walks:
        """Lines each walk with a cycle that has a vertex for every `stride` edges, but at least three."""
        lengths = np.maximum(3, -(-walks.lengths // stride))
        rings = Walks.of_lengths(lengths, self._new_vertices(int(lengths.sum())))
        owner, ahead = walks.owner, walks.following
        place = np.arange(len(owner)) - walks.start[owner]
        facing = rings.vertices[rings.start[owner] + place * lengths[owner] // walks.lengths[owner]]
        self._add(np.column_stack((walks.vertices, walks.vertices[ahead], facing)), area)
        self._add(
            np.column_stack((walks.vertices[ahead], facing[ahead], facing))[facing != facing[ahead]], area
        )
        return rings
