"""The diameter of an absolute retract of bipartite graphs, from the peripheral vertices of its half squares.

The half square of a side joins two of its vertices if they have a common neighbour. It is never built: its
distances are half of those in the graph.
"""

import math

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.subgraphs import in_old_order, with_neighbours_close
from explorer.algorithms.basic.traversal import components, sides
from explorer.algorithms.distances.colour_classes import (
    Measured,
    Plan,
    decide,
    make_plan,
    measure_colour,
    members_by_colour,
    refined_bounds,
)
from explorer.algorithms.distances.estimate import Estimate, OutsideClass, require_connected
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import UNWATCHED, Progress


def diameter(
    graph: Graph,
    seed: int = 0,
    progress: Progress = UNWATCHED,
    record: Recorder | None = None,
    plan: Plan | None = None,
) -> Estimate:
    """The diameter, if the graph is an absolute retract of bipartite graphs. O(m √n log n).

    `plan` overrides the choice between refinement and sampling. Source: Theorem 2 of the paper, by Lemmas 1
    to 4.
    """
    side = require_sides(graph)
    far_side = int(side.sum())
    if graph.m == far_side * (graph.n - far_side):
        return Estimate(min(graph.n - 1, 2), int(np.argmin(graph.degrees)), None, proved=True)
    plan = plan or choose_plan(graph)
    local, old_number = with_neighbours_close(graph, keep_numbers=record is not None)
    side = side[old_number]
    random = np.random.default_rng(seed)
    within = np.empty(graph.n, dtype=np.int32)
    upper_bounds = np.zeros(graph.n, dtype=np.int32)
    for number, members in enumerate(members_by_colour(side)):
        progress.report(number / 2, f"Half square {number}")
        values, bounds = measure_colour(local, members, plan, random, progress, record)
        within[members] = values[members]
        np.maximum(upper_bounds, bounds, out=upper_bounds)
        if record:
            record(Measured(number))
    decision = decide(local, side, within, lambda: _missing_an_edge(local, side))
    if record:
        record(decision)
    far_vertex = int(old_number[decision.far_vertex])
    return Estimate(decision.value, far_vertex, in_old_order(upper_bounds, old_number), False, plan.branch)


def choose_plan(graph: Graph) -> Plan:
    """Refinement below the diameter √n and sampling above, as in Theorem 2 of the paper. O(n + m)."""
    sweep = int(components(graph).depth.max())
    # Each half square has a diameter of at least (sweep - 2) / 2, which must exceed 6 · spacing + 2.
    spacing = max(1, ((sweep - 2) // 2 - 3) // 6)
    return make_plan(graph, sweep, math.sqrt(graph.n), spacing, reach=2 * spacing)


def eccentricity_upper_bounds(graph: Graph, progress: Progress = UNWATCHED) -> Ints:
    """Upper bounds on the eccentricities of any connected bipartite graph, exact in an absolute retract.

    O(m · min(radius, √n)), without randomness. Source: Theorem 8 of docs/proofs.md.
    """
    side = require_sides(graph)
    local, old_number = with_neighbours_close(graph)
    bounds = [refined_bounds(local, members, progress) for members in members_by_colour(side[old_number])]
    return in_old_order(np.max(bounds, axis=0), old_number)


def _missing_an_edge(graph: Graph, side: Ints) -> int:
    return int(np.argmax(graph.degrees < np.bincount(side)[1 - side]))


def require_sides(graph: Graph) -> Ints:
    require_connected(graph)
    side = sides(graph)
    if side is None:
        raise OutsideClass("the graph is not bipartite")
    return side
