"""The diameter of a Helly graph: what the paper runs on half squares, on the graph itself."""

import math

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.subgraphs import in_old_order, with_neighbours_close
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.distances.colour_classes import Plan, make_plan, measure_colour, refined_bounds
from explorer.algorithms.distances.estimate import Estimate, require_connected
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
    """The diameter, if balls that meet pairwise always share a vertex. O(m √n log n).

    `plan` overrides the choice between refinement and sampling. Source: Lemma 3 and Algorithm 1 of the paper,
    which takes both from Ducoffe and Dragan's algorithm for Helly graphs.
    """
    require_connected(graph)
    plan = plan or choose_plan(graph)
    local, old_number = with_neighbours_close(graph, keep_numbers=record is not None)
    everyone, random = np.arange(graph.n, dtype=np.int32), np.random.default_rng(seed)
    values, bounds = measure_colour(local, everyone, plan, random, progress, record)
    far_vertex = int(old_number[values.argmax()])
    return Estimate(int(values.max()), far_vertex, in_old_order(bounds, old_number), False, plan.branch)


def choose_plan(graph: Graph) -> Plan:
    """Refinement below the diameter √n and sampling above. O(n + m). Source: Theorem 2 of the paper."""
    sweep = int(components(graph).depth.max())
    spacing = max(1, (sweep - 3) // 6)
    return make_plan(graph, sweep, math.sqrt(graph.n), spacing, reach=spacing)


def eccentricity_upper_bounds(graph: Graph, progress: Progress = UNWATCHED) -> Ints:
    """Upper bounds on the eccentricities of any connected graph, exact in a Helly graph.

    O(m · min(radius, √n)), without randomness. Source: Theorem 8 of docs/proofs.md.
    """
    require_connected(graph)
    local, old_number = with_neighbours_close(graph)
    return in_old_order(refined_bounds(local, np.arange(graph.n, dtype=np.int32), progress), old_number)
