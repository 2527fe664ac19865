"""How much room a drawing leaves around its vertices, and between its edges."""

import math

import numpy as np
from numpy.typing import NDArray

from explorer.model.document import EDGE_LENGTH
from explorer.runtime.arrays import Floats, Ints, Longs

SAMPLE = 64
MOST_VERTICES_MEASURED = 20_000
MOST_EDGES_MEASURED = 10_000


def bounds(points: Floats) -> tuple[Floats, Floats]:
    if not len(points):
        return np.zeros(2), np.zeros(2)
    x, y = points.T
    return np.array([x.min(), y.min()]), np.array([x.max(), y.max()])


def typical_spacing(points: Floats) -> float:
    """A distance to the nearest other vertex that three vertices in four exceed."""
    if len(points) < 2:
        return EDGE_LENGTH
    # Vertices are drawn by lot, with lots that depend on their positions alone. So an edit elsewhere,
    # which renumbers them, changes neither the sample nor the size of all vertices.
    lots = _lots(points)
    # Large drawings are thinned; in the plane, spacing grows with the root of the thinning.
    stride = 1 + len(points) // MOST_VERTICES_MEASURED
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


def line_density(edges: Ints, points: Floats) -> Floats:
    """For each vertex, the length of edge in a unit of area around it."""
    stride = 1 + len(edges) // MOST_EDGES_MEASURED
    start, end = np.moveaxis(points[edges[::stride]], 1, 0)
    low, high = bounds(points)
    count = int(np.clip(math.sqrt(len(start)) / 2, 8, 40))
    cell = max(float(np.max(high - low)) / count, 1e-9)

    def cell_of(places: Floats) -> Longs:
        x, y = ((places - low) / cell).astype(np.intp).reshape(-1, 2).T
        return np.asarray(x * (count + 1) + y)

    along = np.linspace(1 / 16, 15 / 16, 8)[:, None, None]
    lengths = np.tile(np.linalg.norm(end - start, axis=1), len(along)) * stride / len(along)
    totals = np.bincount(cell_of(start + (end - start) * along), lengths, (count + 1) ** 2)
    return np.asarray(totals[cell_of(points)] / cell**2)
