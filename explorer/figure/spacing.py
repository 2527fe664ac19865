"""How much room a drawing leaves around its vertices, and on which side."""

import math

import numpy as np
from numpy.typing import NDArray

from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats

SAMPLE = 64
MOST_VERTICES_MEASURED = 20_000
MOST_VERTICES_FOR_DIRECTIONS = 20_000
# Eight sides, clockwise from the right. A label reads best beside its vertex, and next best above it.
SIDES = np.array([(math.cos(k * math.pi / 4), math.sin(k * math.pi / 4)) for k in range(8)])
_RELUCTANCE = np.array([0.0, 0.25, 0.15, 0.3, 0.05, 0.28, 0.1, 0.2])
DEFAULT_SIDES = np.argsort(_RELUCTANCE)


def bounds(points: Floats) -> tuple[Floats, Floats]:
    if not len(points):
        return np.zeros(2), np.zeros(2)
    x, y = points.T
    return np.array([x.min(), y.min()]), np.array([x.max(), y.max()])


def typical_spacing(graph: Graph, points: Floats) -> float:
    """A distance to the nearest other vertex that three vertices in four exceed."""
    if graph.n < 2:
        return EDGE_LENGTH
    # Vertices are drawn by lot, with lots that depend on their positions alone. So an edit elsewhere,
    # which renumbers them, changes neither the sample nor the size of all vertices.
    lots = _lots(points)
    # Large drawings are thinned; in the plane, spacing grows with the root of the thinning.
    stride = 1 + graph.n // MOST_VERTICES_MEASURED
    kept = lots <= np.iinfo(np.uint64).max // stride
    if not kept.any():
        return EDGE_LENGTH
    x, y = np.ascontiguousarray(points[kept].T)
    sample = np.argpartition(lots[kept], min(SAMPLE, len(x) - 1))[:SAMPLE]
    squares = (x[sample, None] - x) ** 2 + (y[sample, None] - y) ** 2
    squares[squares == 0] = np.inf
    nearest = np.sort(squares.min(axis=1))[len(sample) // 4]
    return math.sqrt(nearest / stride) if np.isfinite(nearest) else EDGE_LENGTH


def _lots(points: Floats) -> NDArray[np.uint64]:
    """A well-mixed 64-bit number for each point."""
    lots = np.zeros(len(points), dtype=np.uint64)
    for coordinate in np.ascontiguousarray(points.T, dtype=np.float64).view(np.uint64):
        lots = (lots ^ coordinate ^ coordinate >> np.uint64(32)) * np.uint64(0x9E3779B97F4A7C15)
        lots ^= lots >> np.uint64(29)
    return lots


def label_directions(graph: Graph, points: Floats) -> NDArray[np.int8] | None:
    """For each vertex the eight sides, those freest of its edges first."""
    if graph.n > MOST_VERTICES_FOR_DIRECTIONS or graph.m > 5 * MOST_VERTICES_FOR_DIRECTIONS:
        return None
    tails = np.repeat(np.arange(graph.n), graph.degrees)
    step = points[graph.indices] - points[tails]
    side = np.rint(np.arctan2(step[:, 1], step[:, 0]) / (math.pi / 4)).astype(np.intp) % 8
    edges = np.bincount(tails * 8 + side, minlength=8 * graph.n).reshape(-1, 8)
    crowding = edges + 0.4 * (np.roll(edges, 1, axis=1) + np.roll(edges, -1, axis=1))
    return np.argsort(crowding + _RELUCTANCE, axis=1).astype(np.int8)
