"""The entry points, and the choice of what to run.

Pendant trees and twins are not removed beforehand: the graphs that need most batches, such as tori, meshes
and expanders, have neither.
"""

from collections.abc import Callable

import numpy as np

from explorer.algorithms.basic.traversal import distances_from, is_connected
from explorer.algorithms.distances.bfs import search_from_each
from explorer.algorithms.distances.certify import (
    PAPER_METHODS,
    certified,
    check_sample,
    worthwhile_upper_bounds,
)
from explorer.algorithms.distances.narrowing import Narrowing, NotConnected
from explorer.algorithms.distances.pieces import Pieces
from explorer.algorithms.distances.results import (
    METHODS,
    Diameter,
    Eccentricities,
    RangeListener,
    Ranges,
    disconnected,
)
from explorer.algorithms.distances.small import small_diameter, small_eccentricities, suits_all_balls
from explorer.algorithms.distances.sources import fewest_sources
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress

# Below this product of vertices and arcs, a search from each vertex is done before bounds are set up.
WORK_WORTH_BOUNDING = 200_000
VERTICES_WORTH_A_PREVIEW = 20_000
SHARE_WORTH_A_PREVIEW = 0.1


def diameter(
    graph: Graph,
    method: str = "auto",
    seed: int = 0,
    progress: Progress = UNWATCHED,
    on_range: RangeListener | None = None,
    sample: float | None = None,
) -> Diameter:
    """The greatest distance between two vertices, exact with every method.

    O(n · m) at worst; mostly a few searches. The paper's methods may raise `OutsideClass`, and `sample` makes
    them draw that share of the vertices. Source: docs/distances.md; the bounds extend those of Takes and
    Kosters and of iFUB.
    """
    if method not in METHODS:
        raise ExplorerError(f"no method is called {method!r}; there are {', '.join(METHODS)}")
    if seed < 0:
        raise ExplorerError(f"the seed must be at least 0, not {seed}")
    check_sample(method, sample)
    if graph.n == 0:
        return Diameter(None, None, "bfs", "The graph has no vertices.")
    if method in ("auto", "bfs") and suits_all_balls(graph):
        return small_diameter(graph)
    if method in PAPER_METHODS and is_connected(graph):
        return certified(graph, method, seed, progress, on_range, sample)
    if method == "auto" and (known := _from_degrees(graph)) is not None:
        first = int(known.values.argmax())
        pair = first, int(distances_from(graph, first).argmax())
        return Diameter(int(known.values[first]), pair, known.method, known.remark)
    try:
        narrowing = Narrowing(graph, True, progress, on_range)
    except NotConnected as fault:
        return disconnected(fault.apart_from_first)
    if method == "bfs":
        narrowing.search_from_all()
    elif method == "bounds":
        narrowing.sweep(to_the_end=True)
    else:
        method = _finish(graph, narrowing, progress)
    return Diameter(narrowing.bounds.longest, narrowing.pair(), method, _remark(method, narrowing))


def eccentricities(
    graph: Graph, progress: Progress = UNWATCHED, on_range: RangeListener | None = None
) -> Eccentricities:
    """Each vertex's greatest distance within its component. O(n · m) at worst; mostly far less.

    `on_range` hears of the diameter and the radius only if the graph is connected. Source:
    docs/distances.md; the bounds extend those of Takes and Kosters.
    """
    if suits_all_balls(graph):
        return small_eccentricities(graph)
    if (known := _from_degrees(graph)) is not None:
        return known
    try:
        ranges = _extremes_first(graph, progress, on_range) if on_range else None
        narrowing = Narrowing(graph, False, progress, on_range, known=ranges)
    except NotConnected:
        return by_component(graph, progress, lambda part: eccentricities(part, progress))
    method = _finish(graph, narrowing, progress)
    return Eccentricities(narrowing.eccentricities(), method, _remark(method, narrowing))


def _extremes_first(graph: Graph, progress: Progress, on_range: RangeListener) -> Ranges | None:
    """For somebody who waits: the diameter and the radius, as far as they cost much less than the rest."""
    if graph.n < VERTICES_WORTH_A_PREVIEW:
        return None
    narrowing = Narrowing(graph, True, progress, on_range)
    narrowing.sweep()
    narrowing.sweep_for_radius()
    if narrowing.bounds.remaining and len(fewest_sources(narrowing.bounds)) < graph.n * SHARE_WORTH_A_PREVIEW:
        narrowing.search_in_batches()
    return narrowing.ranges


def _from_degrees(graph: Graph) -> Eccentricities | None:
    """Two cases in which bounds are at their weakest and the degrees tell everything."""
    largest = graph.degrees.max()
    if largest == graph.n - 1:
        values = np.where(graph.degrees == largest, 1, 2).astype(np.int32)
        return Eccentricities(values, "bounds", "One vertex is adjacent to all others.")
    if largest == 2 and graph.m == graph.n and is_connected(graph):
        return Eccentricities(np.full(graph.n, graph.n // 2, dtype=np.int32), "bounds", "It is a cycle.")
    return None


def by_component(
    graph: Graph, progress: Progress, of_connected: Callable[[Graph], Eccentricities]
) -> Eccentricities:
    """The eccentricities of the large components by `of_connected`, and of the small ones by searches."""
    if graph.n == 0:
        return small_eccentricities(graph)
    pieces = Pieces(graph)
    values = np.zeros(graph.n, dtype=np.int32)
    arcs = np.add.reduceat(graph.degrees[pieces.order], pieces.starts[:-1], dtype=np.int64)
    large = arcs * np.diff(pieces.starts) > WORK_WORTH_BOUNDING
    others = pieces.order[~large[pieces.label[pieces.order]]]
    values[others] = search_from_each(graph, others, progress)
    methods = []
    for index in np.flatnonzero(large).tolist():
        progress.check()
        found = of_connected(pieces.subgraph(index))
        values[pieces.vertices(index)] = found.values
        methods.append(found.method)
    return Eccentricities(values, methods[0] if methods else "bfs", "Component by component.")


def _finish(graph: Graph, narrowing: Narrowing, progress: Progress) -> str:
    """Makes the bounds exact by whatever should be quickest, and names the method that did most."""
    narrowing.sweep()
    bounds = narrowing.bounds
    stalled_at = bounds.remaining
    method = "bounds"
    if stalled_at and (offer := worthwhile_upper_bounds(graph, bounds, progress)) is not None:
        narrowing.add_upper_bounds(offer[1])
        narrowing.sweep()
        if 10 * bounds.remaining < stalled_at:
            method = offer[0]
    narrowing.search_in_batches()
    return method


def _remark(method: str, narrowing: Narrowing) -> str:
    effort = narrowing.effort()
    return f"The paper's upper bounds and {effort}." if method in PAPER_METHODS else f"{effort}."
