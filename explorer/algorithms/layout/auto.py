"""The layout `auto`: the best of several drawings of a small graph, and stress for a large one."""

import zlib

import numpy as np

from explorer.algorithms.basic.sets import adjacency_matrix
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.symmetry import symmetry
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.layout.candidates import Candidate, candidates
from explorer.algorithms.layout.looks import gaps
from explorer.algorithms.layout.packing import as_positions, pack, turned
from explorer.algorithms.layout.spacing import GAP
from explorer.algorithms.layout.stress import stress_layout
from explorer.algorithms.layout.symmetric import sampled_group
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Longs, Points
from explorer.runtime.progress import UNWATCHED, Progress

LARGEST_STUDIED = 120
_TALLEST = 2
_ELONGATION = 0.3


def auto_layout(graph: Graph, seed: int = 0, progress: Progress = UNWATCHED) -> Floats:
    """The drawing that shows the graph best: exact symmetries, upright, and no crossings if there is room.

    The seeds 0, 1, ... give the good drawings, best first, and after them stress layouts. O(n³ + m²) for each
    drawing tried; past LARGEST_STUDIED vertices it is the stress layout. Source: symmetry as in Eades and Lin
    (2000), and plane drawings from Tutte's (1963).
    """
    drawings = good_drawings(graph, progress)
    return drawings[seed].copy() if seed < len(drawings) else stress_layout(graph, seed, progress)


def another_drawing(graph: Graph, positions: Floats, progress: Progress = UNWATCHED) -> Floats:
    """The good drawing after this one, round and round. Where there is no choice, a new stress layout."""
    drawings = good_drawings(graph, progress)
    at = next((index for index, each in enumerate(drawings) if np.allclose(each, positions)), -1)
    if len(drawings) > 1:
        return drawings[(at + 1) % len(drawings)].copy()
    return stress_layout(graph, zlib.crc32(positions.tobytes()), progress)


def good_drawings(graph: Graph, progress: Progress = UNWATCHED) -> list[Floats]:
    """Best first; none for a large graph."""

    def compute() -> list[Floats]:
        parts, known = components(graph), dict[Graph, tuple[Longs, list[Points]]]()
        members = [np.flatnonzero(parts.label == label) for label in range(parts.count)]
        each = [_of_component(subgraph(graph, vertices), known, progress) for vertices in members]
        drawings = []
        for index in range(max(map(len, each))):
            points = np.empty(graph.n, dtype=np.complex128)
            points[np.concatenate(members)] = np.concatenate([own[index % len(own)] for own in each])
            drawings.append(pack(graph, as_positions(points)))
        return drawings

    return graph.remember("good drawings", compute) if 0 < graph.n <= LARGEST_STUDIED else []


def _of_component(
    graph: Graph, known: dict[Graph, tuple[Longs, list[Points]]], progress: Progress
) -> list[Points]:
    """The search sees the canonical form, so the shapes do not depend on how the vertices are numbered."""
    if graph.n <= 2:
        return [(EDGE_LENGTH * np.arange(graph.n)).astype(np.complex128)]
    order = symmetry(graph, progress).canonical
    form = subgraph(graph, order)
    if form not in known:
        group = sampled_group(symmetry(form, progress).generators, form.n, np.random.default_rng(0))
        known[form] = (
            group,
            [_to_scale(form, _upright(form, each)) for each in candidates(form, group, progress)],
        )
    group, drawings = known[form]
    return [_in_reading_order(form, order, group, points) for points in drawings]


def _upright(graph: Graph, drawing: Candidate) -> Points:
    """Standing on as wide a base as it can, with a mirror upright unless that makes it tall."""
    points, order = drawing.points, drawing.symmetry.order
    is_long = abs((points**2).sum()) > _ELONGATION * (np.abs(points) ** 2).sum()
    if drawing.symmetry.mirror is None and is_long:
        return turned(graph, points)
    if drawing.symmetry.mirror is None:
        angles = np.angle(np.diff(points[graph.edges]))[:, 0]
        angles = np.append(angles, angles + np.pi)
    else:
        angles = np.pi * np.array([0, 1 / order, 1, 0.5] if order == 1 else [0, 1 / order])
    trials = points * np.exp(-1j * angles)[:, None]
    width, height = np.ptp(trials.real, axis=1), np.ptp(trials.imag, axis=1)
    lowest = trials.imag > trials.imag.max(axis=1, keepdims=True) - 1e-6
    base = np.where(lowest, trials.real, -np.inf).max(axis=1) - np.where(lowest, trials.real, np.inf).min(
        axis=1
    )
    merit = base / (width + height)
    if drawing.symmetry.mirror is not None and order == 1:
        merit[-1] = 2 if height[0] > _TALLEST * width[0] else -1
    elif drawing.symmetry.mirror is not None and order == 2:
        merit = width
    best: Points = trials[merit.argmax()]
    return best


def _to_scale(graph: Graph, points: Points) -> Points:
    typical = float(np.median(np.abs(np.diff(points[graph.edges]))))
    return points * max(EDGE_LENGTH / typical, GAP / float(gaps(points).min()))


def _in_reading_order(graph: Graph, number: Integers, group: Longs, points: Points) -> Points:
    """The positions by these numbers, after an automorphism that puts consecutive ones close together."""
    radius, turn = np.abs(points).round(6), (np.angle(points * 1j).round(6) + 1e-3) % (2 * np.pi)
    is_round = np.count_nonzero(radius == radius.max()) > 2
    place = np.argsort(
        np.lexsort((turn, -radius) if is_round else (points.real.round(6), points.imag.round(6)))
    )
    spots = group[:, np.argsort(number)]
    # Twins may be swapped freely, and a sample of a large group seldom has them in order.
    adjacent = adjacency_matrix(graph)[np.argsort(number)]
    for rows in (adjacent, adjacent | np.eye(graph.n, dtype=np.bool_)[np.argsort(number)]):
        kind = np.unique(np.packbits(rows, axis=1), axis=0, return_inverse=True)[1].ravel()
        ascending = np.argsort(kind * graph.n + place[spots], axis=1)
        spots[:, np.argsort(kind, kind="stable")] = np.take_along_axis(spots, ascending, axis=1)
    tour = np.abs(np.diff(points[spots], axis=1)).sum(axis=1).round(6)
    return np.asarray(points[spots[np.lexsort((*place[spots].T[::-1], tour))[0]]])
