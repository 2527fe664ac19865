"""A drawing without crossings for any planar graph."""

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.layout.auto import good_drawings
from explorer.algorithms.layout.looks import clearances
from explorer.algorithms.layout.packing import as_points, as_positions, pack, sums, turned
from explorer.algorithms.layout.plane_scaffold import scaffolded_drawing
from explorer.algorithms.layout.stress import stress_layout
from explorer.algorithms.planar.crossings import plane_drawing
from explorer.algorithms.planar.planarity import embed, kuratowski
from explorer.algorithms.planar.surface import NotPlanar
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats
from explorer.runtime.progress import UNWATCHED, Progress

DRAWN_ONE_BY_ONE = 24
LARGEST_TRIED_BY_STRESS = 200_000
LARGEST_CHECKED_FOR_ROOM = 600
LONGEST_STANDING_FACE = 12  # up to here an outer face looks best standing on a side
LEAST_ROOM = 0.15 * EDGE_LENGTH


def plane_layout(graph: Graph, seed: int = 0, progress: Progress = UNWATCHED) -> Floats:
    """Straight edges that do not cross, with the components packed. Raises NotPlanar.

    A small graph gets such a drawing from `auto`. Otherwise a component keeps its stress layout if that has
    no crossings, or is relaxed as part of a triangulation. About linear time. Source: such a drawing exists
    by Fáry's theorem (1948).
    """
    if embed(graph, progress) is None:
        raise NotPlanar(graph, kuratowski(graph, progress))
    plane = [each for each in good_drawings(graph, progress) if plane_drawing(graph, each, progress)]
    if plane:
        return plane[seed % len(plane)].copy()
    parts = components(graph)
    group = np.minimum(parts.label, DRAWN_ONE_BY_ONE)
    positions = np.zeros((graph.n, 2))
    for index in np.unique(group[graph.degrees > 0]):
        vertices = np.flatnonzero((group == index) & (graph.degrees > 0))
        part = graph if len(vertices) == graph.n else graph.induced(vertices)
        positions[vertices] = _drawn(part, seed, progress)
    packed = pack(graph, positions)
    if plane_drawing(graph, packed, progress):
        return packed
    # Turning and shifting round the coordinates, which the thinnest triangles may not survive.
    return scaffolded_drawing(graph, seed, progress)


def _drawn(graph: Graph, seed: int, progress: Progress) -> Floats:
    if graph.n <= LARGEST_TRIED_BY_STRESS:
        positions = stress_layout(graph, seed, progress)
        if plane_drawing(graph, positions, progress) and _has_room(graph, positions):
            return positions
    points = as_points(scaffolded_drawing(graph, seed, progress))
    parts = components(graph)
    label, count = parts.label, parts.count
    points -= (sums(label, points, count) / parts.sizes)[label]
    if count > 1:  # they were squeezed side by side; a linear map makes each round again
        squeeze = sums(label, points**2, count) / np.bincount(label, np.abs(points) ** 2)
        roundness = np.sqrt(np.maximum(1 - np.abs(squeeze) ** 2, 1e-10))
        points -= (squeeze / (1 + roundness))[label] * points.conj()
    tails, heads = graph.edges.T
    logarithms = np.log(np.abs(points[tails] - points[heads]))
    typical = np.exp(np.bincount(label[tails], logarithms) / np.bincount(label[tails]))
    points *= (EDGE_LENGTH / typical)[label]
    embedding = embed(graph, progress)
    stands = count == 1 and embedding is not None and embedding.walks.lengths.max() <= LONGEST_STANDING_FACE
    return as_positions(points if stands else turned(graph, points))


def _has_room(graph: Graph, positions: Floats) -> bool:
    """Whether no vertex looks as if it lay on an edge. In a large drawing nobody could tell."""
    if graph.n > LARGEST_CHECKED_FOR_ROOM:
        return True
    return bool(clearances(graph.edges, as_points(positions)).min() >= LEAST_ROOM)
