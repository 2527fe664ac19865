"""Places for new vertices in a drawing whose old vertices stay where they are."""

import numpy as np

from explorer.algorithms.basic.traversal import UNREACHED, chain_ends, distances_from
from explorer.algorithms.layout.forest import parents
from explorer.algorithms.layout.packing import as_points, as_positions, sums
from explorer.algorithms.layout.spacing import GAP, grazing, placed_apart
from explorer.algorithms.layout.stress import stress_layout
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Ints, Points
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

_SPRING_ROUNDS = 60
_SPOTS = 60
_MOST_COMPARISONS = 10_000_000
_TINY = 1e-9


def extend_layout(graph: Graph, known: Floats, progress: Progress = UNWATCHED) -> Floats:
    """Positions for all vertices, of which the first len(known) keep theirs. The scale is that of `known`.

    O(n + m) for springs, and a bounded effort to keep the new vertices clear of the edges.
    """
    fixed = len(known)
    if fixed > graph.n:
        raise ExplorerError(f"there are {fixed:,} positions for {graph.n:,} vertices")
    if not np.isfinite(known).all():
        raise ExplorerError("a position is not a finite number")
    if fixed == 0:
        return stress_layout(graph, 0, progress)
    if fixed == graph.n:
        return np.array(known, dtype=np.float64)
    old = as_points(known)
    lengths = np.abs(np.diff(old[graph.edges[graph.edges[:, 1] < fixed]]))
    spacing = np.ptp(known, axis=0).max() / np.sqrt(fixed) or EDGE_LENGTH
    unit = np.median(lengths[lengths > 0]) if lengths.any() else spacing

    points: Points = np.zeros(graph.n, dtype=np.complex128)
    points[:fixed] = (old - old.mean()) / unit
    depth = distances_from(graph, np.arange(fixed))
    random = np.random.default_rng(0)
    _grow_outwards(graph, points, depth, random, progress)
    if (loose := np.flatnonzero(depth == UNREACHED)).size:
        apart = as_points(stress_layout(graph.induced(loose), 0, progress)) / EDGE_LENGTH
        points[loose] = apart + points.real.max() + 1.5 + 1j * points.imag.min()

    attached = np.flatnonzero(depth > 0)
    if _SPOTS * (len(attached) * graph.m + int(graph.degrees[attached].sum()) * graph.n) <= _MOST_COMPARISONS:
        for reach in (1.5, 0.7):
            for vertex in attached[np.argsort(depth[attached], kind="stable")]:
                progress.check()
                points[vertex] = _clearest_spot(graph, points, vertex, reach, random)
    points = placed_apart(points, np.zeros(graph.n, dtype=np.int32), fixed, GAP / EDGE_LENGTH, progress)
    return np.concatenate((known, as_positions(points[fixed:] * unit + old.mean())))


def _grow_outwards(
    graph: Graph, points: Points, depth: Ints, random: np.random.Generator, progress: Progress
) -> None:
    """Starts each new vertex outside its nearest old one, and lets its edges pull it into place."""
    home = chain_ends(parents(graph, depth))
    new = np.flatnonzero(depth > 0)
    scatter = np.exp(2j * np.pi * random.random(len(new)))
    outwards = np.exp(1j * np.angle(points[home[new]]))
    points[new] = points[home[new]] + depth[new] * outwards + 0.3 * scatter
    tails, heads = np.repeat(new, graph.degrees[new]), graph.indices[np.repeat(depth > 0, graph.degrees)]
    # Edges start without length, which draws a vertex between its neighbours before they push it about.
    for length in np.linspace(-1, 2, _SPRING_ROUNDS).clip(0.1, 1):
        progress.check()
        away = points[tails] - points[heads]
        wanted = sums(tails, points[heads] + length * away / (np.abs(away) + _TINY), graph.n)
        points[new] += 0.8 * (wanted[new] / graph.degrees[new] - points[new])


def _clearest_spot(
    graph: Graph, points: Points, vertex: int, reach: float, random: np.random.Generator
) -> Points:
    """The spot nearby at which the vertex and its edges keep clearest of the others."""
    offsets = reach * np.sqrt(np.linspace(0, 1, _SPOTS)) * np.exp(2j * np.pi * random.random(_SPOTS))
    spots = (points[vertex] + offsets)[:, None]
    around = graph.neighbours(vertex)
    others = np.delete(points, vertex)
    tails, heads = points[graph.edges[(graph.edges != vertex).all(axis=1)]].T

    cost = 0.3 * ((np.abs(spots - points[around]) - 1) ** 2).mean(axis=1)
    cost += 6 * (np.maximum(0.8 - np.abs(spots - others), 0) ** 2).sum(axis=1)
    cost += grazing(spots, tails, heads).sum(axis=1)
    cost += grazing(others, spots[:, None], points[around, None]).sum(axis=(1, 2))
    best: Points = spots[cost.argmin(), 0]
    return best
