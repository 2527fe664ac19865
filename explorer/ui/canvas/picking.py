"""What lies under a point of the drawing."""

from typing import Any

import numpy as np

from explorer.figure.curves import Curves
from explorer.figure.routes import Routes
from explorer.figure.sheet import Sheet
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Longs

MOST_VERTICES_UNINDEXED = 20_000


class Picker:
    """Built off the GUI thread for a large drawing, where it keeps a k-d tree."""

    def __init__(self, points: Floats) -> None:
        self.points = points
        self._tree: Any = None
        if len(points) > MOST_VERTICES_UNINDEXED:
            from scipy.spatial import KDTree

            self._tree = KDTree(points, leafsize=32, balanced_tree=False, compact_nodes=False)

    def nearest(self, point: Floats) -> tuple[int, float] | None:
        """The nearest vertex, and its distance."""
        if not len(self.points):
            return None
        if self._tree is not None:
            distance, vertex = self._tree.query(point)
            return int(vertex), float(distance)
        distances = np.hypot(self.points[:, 0] - point[0], self.points[:, 1] - point[1])
        # Of vertices that coincide, the last is drawn on top.
        vertex = len(distances) - 1 - int(np.argmin(distances[::-1]))
        return vertex, float(distances[vertex])

    def within(self, corner: Floats, opposite: Floats) -> Longs:
        (left, top), (right, bottom) = np.minimum(corner, opposite), np.maximum(corner, opposite)
        x, y = self.points.T
        return np.flatnonzero((x >= left) & (x <= right) & (y >= top) & (y <= bottom))

    def edge_at(self, graph: Graph, routes: Routes, point: Floats, tolerance: float) -> int | None:
        # A straight edge whose ends lie on the same side of the point cannot pass it.
        around = Sheet(points=self.points - point)
        straight, curved = routes.parted(graph.edges)
        pairs = np.concatenate((straight[around.may_cross(straight, tolerance)], curved))
        curves = routes.curves(around.points, pairs)
        distances = distances_to(curves, np.zeros(2))
        if distances.min(initial=np.inf) > tolerance:
            return None
        return int(graph.edge_rows(pairs[np.argmin(distances)])[0])


def distances_to(curves: Curves, points: Floats) -> Floats:
    """From a point, or from each of several, to each of the curves."""
    samples = curves.sampled(24)
    start, step = samples[:, :-1] - points[..., None, None, :], np.diff(samples, axis=1)
    along = np.clip(-np.sum(start * step, axis=-1) / np.maximum(np.sum(step * step, axis=-1), 1e-18), 0, 1)
    to_pieces = np.linalg.norm(start + along[..., None] * step, axis=-1).min(axis=-1)
    return np.asarray(np.minimum.reduceat(to_pieces, curves.limits[:-1], axis=-1))
