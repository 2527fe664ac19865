"""What lies under a point of the drawing."""

from typing import Any

import numpy as np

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

    def edge_at(self, graph: Graph, point: Floats, tolerance: float) -> int | None:
        # An edge whose ends lie on the same side of the point cannot pass it.
        x, y = self.points.T
        beyond = (
            x < point[0] - tolerance,
            x > point[0] + tolerance,
            y < point[1] - tolerance,
            y > point[1] + tolerance,
        )
        side = sum(flags.view(np.uint8) << bit for bit, flags in enumerate(beyond))
        rows = np.flatnonzero(np.take(side, graph.edges[:, 0]) & np.take(side, graph.edges[:, 1]) == 0)
        if not len(rows):
            return None
        start, end = np.moveaxis(self.points[graph.edges[rows]] - point, 1, 0)
        step = end - start
        along = np.clip(-np.sum(start * step, axis=1) / np.maximum(np.sum(step * step, axis=1), 1e-18), 0, 1)
        distances = np.linalg.norm(start + along[:, None] * step, axis=1)
        return int(rows[np.argmin(distances)]) if distances.min() <= tolerance else None
