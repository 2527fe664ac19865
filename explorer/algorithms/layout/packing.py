"""Turning the components of a drawing, and setting them side by side for a landscape window."""

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Points
from explorer.runtime.compiled import kernel

ASPECT = 1.5
_WIDTHS_TRIED = 12


def as_points(positions: Floats) -> Points:
    return positions[..., 0] + 1j * positions[..., 1]


def as_positions(points: Points) -> Floats:
    return np.column_stack((points.real, points.imag))


def sums(label: Integers, points: Points, count: int) -> Points:
    """The sum of the complex numbers under each label."""
    return np.bincount(label, points.real, count) + 1j * np.bincount(label, points.imag, count)


def on_polygon(corner: Integers, corners: Integers | int) -> Points:
    """Corners of regular polygons with sides of the standard length, clockwise from the top."""
    radius = EDGE_LENGTH / (2 * np.sin(np.pi / np.maximum(corners, 2)))
    start = np.where(corners == 2, 0.5, 0.25)
    points: Points = radius * np.exp(2j * np.pi * (corner / corners - start))
    return points


def turned(graph: Graph, points: Points) -> Points:
    """Each component with its long axis level. A lattice lies along the axes, a round shape on an edge."""
    parts = components(graph)
    label, count = parts.label, parts.count
    points = points - (sums(label, points, count) / parts.sizes)[label]
    spread = sums(label, points**2, count)
    elongation = np.abs(spread) / (np.bincount(label, np.abs(points) ** 2, count) + 1e-12)
    angle = np.angle(spread) / 2

    tails, heads = graph.edges.T
    direction = np.exp(1j * np.angle(points[heads] - points[tails]))
    with_edges, first_edge = np.unique(label[tails], return_index=True)
    is_round = elongation[with_edges] < 0.02
    angle[with_edges[is_round]] = np.angle(direction[first_edge[is_round]])
    edge_count = np.bincount(label[tails], minlength=count)
    for fold in (6, 4):
        agreement = sums(label[tails], direction**fold, count) / np.maximum(edge_count, 1)
        correction = np.angle(agreement * np.exp(-1j * fold * angle)) / fold
        angle += np.where((np.abs(agreement) > 0.7) | (fold == 4) & (np.abs(agreement) > 0.5), correction, 0)
    points = points * np.exp(-1j * angle)[label]

    # A triangle or a pentagon should stand on its base; otherwise the vertices come in reading order.
    low, high = extent(label, points.imag, count)
    drift = sums(label, points * np.arange(graph.n), count)
    top_heavy = np.where(np.abs(high + low) > 0.02 * (high - low), high + low > 0, drift.imag < 0)
    points = np.where(top_heavy[label], points.conj(), points)
    upright: Points = np.where((drift.real < 0)[label], -points.conj(), points)
    return upright


def extent(label: Integers, values: Floats, count: int) -> tuple[Floats, Floats]:
    """The least and the greatest value under each label."""
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(low, label, values)
    np.maximum.at(high, label, values)
    return low, high


def pack(graph: Graph, positions: Floats) -> Floats:
    """The same drawing of each component, with their boxes set apart, tallest first. O(n log n)."""
    parts = components(graph)
    if parts.count == 0:
        return np.zeros((0, 2))
    left, right = extent(parts.label, positions[:, 0], parts.count)
    top, bottom = extent(parts.label, positions[:, 1], parts.count)
    width, height = right - left, bottom - top
    margin = EDGE_LENGTH + 0.08 * np.sqrt(width * height)
    # Heights are rounded up, so that components of about one size form one row, the largest first.
    box_width, box_height = width + margin, np.ceil(2 * (height + margin) - 0.01) / 2
    order = np.argsort(-box_height, kind="stable")
    corner = np.empty((parts.count, 2))
    corner[order] = _best_shelving(box_width[order], box_height[order])
    shift = corner + np.column_stack((margin / 2 - left, (box_height - height) / 2 - top))
    packed: Floats = positions + shift[parts.label]
    packed -= packed.min(axis=0)
    return packed


def _best_shelving(width: Floats, height: Floats) -> Floats:
    ideal = np.sqrt(ASPECT * (width * height).sum())
    spaces = np.empty((len(width) + 1, 4))
    best, best_size = np.zeros((1, 2)), np.inf
    for stretch in np.linspace(0.9, 1.7, _WIDTHS_TRIED if len(width) > 1 else 0):
        corner = np.empty((len(width), 2))
        _shelve(width, height, float(max(stretch * ideal, width.max())), spaces, corner)
        size = max((corner[:, 0] + width).max() / ASPECT, (corner[:, 1] + height).max())
        if size < best_size:
            best, best_size = corner, size
    return best


@kernel
def _shelve(width: Floats, height: Floats, total_width: float, spaces: Floats, corner: Floats) -> None:
    """Each box goes to the top left of the newest free space that holds it, and splits what remains."""
    spaces[0, 0], spaces[0, 1], spaces[0, 2], spaces[0, 3] = 0.0, 0.0, total_width, np.inf
    newest = 0
    for box in range(len(width)):
        while spaces[newest, 2] < width[box] or spaces[newest, 3] < height[box]:
            newest -= 1
        left, top, room = spaces[newest, 0], spaces[newest, 1], spaces[newest, 2]
        corner[box, 0], corner[box, 1] = left, top
        spaces[newest, 1] += height[box]
        spaces[newest, 3] -= height[box]
        newest += 1
        spaces[newest, 0], spaces[newest, 1] = left + width[box], top
        spaces[newest, 2], spaces[newest, 3] = room - width[box], height[box]
