"""Places for the new vertices of a hull: within the input's own drawing, each among the vertices near it."""

import numpy as np

from explorer.algorithms.hulls import Hull
from explorer.algorithms.layout.packing import as_points, as_positions
from explorer.algorithms.layout.spacing import GOLDEN_ANGLE, placed_apart
from explorer.model.document import EDGE_LENGTH
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Points
from explorer.runtime.progress import UNWATCHED, Progress

# An input vertex that is one step further away pulls this many times less.
FALL_OFF = 6.0
ROUNDS = 120
MOST_PAIRS = 300_000
CLEAR_OF_AN_EDGE = 0.45
TINY = 1e-9


def hull_positions(built: Hull, known: Floats, progress: Progress = UNWATCHED) -> Floats:
    """Positions for all vertices. The input's keep theirs, and a new one is near a weighted mean of them.

    O(n · N), and the time of `near_wanted`.
    """
    if built.radii is None:
        return known
    radii = built.radii[len(known) :]
    weight = FALL_OFF ** (radii.min(axis=1, keepdims=True) - radii.astype(np.float64))
    return near_wanted(built.input, known, weight @ known / weight.sum(axis=1, keepdims=True), progress)


def near_wanted(graph: Graph, known: Floats, places: Floats, progress: Progress = UNWATCHED) -> Floats:
    """The known positions of a graph, and then free ones near these places.

    Up to a few hundred new vertices push each other apart all at once, which keeps the drawing's symmetries.
    """
    n, total, old = graph.n, graph.n + len(places), as_points(known)
    edge = (float(np.median(np.abs(np.diff(old[graph.edges])))) if graph.m else 0) or EDGE_LENGTH
    # The room for one vertex: a share of the drawing, and less than an edge.
    room = min(0.6 * edge, 0.8 * (np.ptp(known, axis=0).max() or edge) / np.sqrt(total))
    old, wanted = old / room, as_points(places) / room
    # Vertices that want the same place need a nudge to part.
    new = wanted + 0.01 * np.exp(1j * GOLDEN_ANGLE * np.arange(len(wanted)))
    if len(new) * (total + graph.m) <= MOST_PAIRS:
        for step in np.linspace(0.3, 0.05, ROUNDS):
            progress.check()
            push = _from_vertices(new, old) + 2 * _from_edges(new, *old[graph.edges].T)
            new += step * (0.25 * (wanted - new) + push / np.maximum(np.abs(push), 1))
    points = placed_apart(np.concatenate((old, new)), np.zeros(total, dtype=np.int32), n, 0.5, progress)
    return np.concatenate((known, as_positions(points[n:] * room)))


def _from_vertices(new: Points, old: Points) -> Points:
    return _repelled(new[:, None] - np.concatenate((old, new)), 1.1)


def _from_edges(new: Points, tails: Points, heads: Points) -> Points:
    along = ((new[:, None] - tails) / (heads - tails + TINY)).real.clip(0, 1)
    return _repelled(new[:, None] - tails - along * (heads - tails), CLEAR_OF_AN_EDGE)


def _repelled(away: Points, reach: float) -> Points:
    length = np.abs(away)
    push: Points = (away / (length + TINY) * np.maximum(1 - length / reach, 0)).sum(axis=1)
    return push
