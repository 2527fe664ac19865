"""The diameter of an absolute retract of k-chromatic graphs, k ≥ 3, from the periphery of each colour."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.subgraphs import in_old_order, subgraph, with_neighbours_close
from explorer.algorithms.basic.traversal import components, is_connected
from explorer.algorithms.colouring.retracts import retract_colouring
from explorer.algorithms.distances.colour_classes import (
    Measured,
    Plan,
    decide,
    make_plan,
    measure_colour,
    members_by_colour,
    refined_bounds,
    through_neighbours,
)
from explorer.algorithms.distances.estimate import Estimate, OutsideClass, require_connected
from explorer.algorithms.distances.extremes import periphery_of
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints
from explorer.runtime.progress import UNWATCHED, Progress


@dataclass(frozen=True, eq=False)
class Dominators:
    """The test for diameter 2: Proposition 3 and Corollary 2 of the paper."""

    vertices: Ints  # for each colour, a vertex of the largest degree
    dominates: Bools  # whether it is adjacent to all vertices of the other colours


@dataclass(frozen=True, eq=False)
class Triple:
    """Until the next of these, what is recorded is numbered as the subgraph on `vertices`."""

    colours: tuple[int, ...]
    vertices: Ints


def diameter(
    graph: Graph,
    seed: int = 0,
    progress: Progress = UNWATCHED,
    record: Recorder | None = None,
    plan: Plan | None = None,
) -> Estimate:
    """The diameter, if the graph is an absolute retract of k-chromatic graphs. O(m √n log n).

    `plan` overrides the choice between refinement and sampling. Source: Theorem 6 of the paper, by
    Corollary 2 and Lemmas 20 to 25.
    """
    colour = _require_colouring(graph, record)
    dominators = _dominators(graph, colour)
    if record:
        record(dominators)
    if dominators.dominates.all():
        # Any two vertices are adjacent to the dominator of a third colour.
        complete = len(dominators.vertices) == graph.n
        return Estimate(1 if complete else 2, int(np.argmin(graph.degrees)), None, proved=True)

    progress.check()
    plan = plan or choose_plan(graph)
    local, old_number = with_neighbours_close(graph, keep_numbers=record is not None)
    colour = colour[old_number]
    progress.check()
    _require_all_colours_around(local, colour, graph, old_number)
    random = np.random.default_rng(seed)
    within, within_bounds = np.empty_like(colour), np.empty_like(colour)
    for number, triple, vertices, members in _colours_in_triples(local, colour, progress, record):
        values, bounds = measure_colour(triple, members, plan, random, progress, record)
        within[vertices[members]], within_bounds[vertices[members]] = values[members], bounds[members]
        if record:
            record(Measured(number))
    undominated = int(np.argmin(dominators.dominates))
    decision = decide(local, colour, within, lambda: _three_from_another(local, colour != undominated))
    if record:
        record(decision)
    # A path to another colour can start with a step into that colour, or end with a step out of one's own.
    to_other_colours = 1 + np.minimum(within_bounds, through_neighbours(local, colour, within_bounds)[0])
    upper_bounds = in_old_order(np.maximum(within_bounds, to_other_colours), old_number)
    return Estimate(decision.value, int(old_number[decision.far_vertex]), upper_bounds, False, plan.branch)


def choose_plan(graph: Graph) -> Plan:
    """Refinement up to the diameter 16√n + 10 and sampling above, as in Theorem 6. O(n + m)."""
    sweep = int(components(graph).depth.max())
    # Each colour has two vertices at least sweep - 2 apart, which must reach 8 · spacing + 5.
    spacing = max(1, (sweep - 2 - 5) // 8)
    return make_plan(graph, sweep, 16 * math.sqrt(graph.n) + 10, spacing, reach=spacing)


def colour_peripheries(graph: Graph, progress: Progress = UNWATCHED) -> tuple[Ints, Bools]:
    """The colouring, and the vertices that end a longest shortest path between two of their colour.

    Right on every graph that the colouring succeeds on: searches confirm or correct the refinement. O(m √n)
    for each colour, and a search for each vertex in doubt. Source: Lemma 22 of the paper.
    """
    colour = _require_colouring(graph, None)
    peripheral = np.zeros(graph.n, dtype=bool)
    classes = members_by_colour(colour)
    for number, members in enumerate(classes):
        progress.report(number / len(classes), f"Colour {number + 1}")
        if len(members) > 2:
            members = periphery_of(graph, members, refined_bounds(graph, members, progress), progress)
        peripheral[members] = True
    return colour, peripheral


def _require_colouring(graph: Graph, record: Recorder | None) -> Ints:
    require_connected(graph)
    colouring = retract_colouring(graph, record)
    if colouring is None:
        raise OutsideClass("the colours of a maximal clique do not extend to the whole graph")
    colour, clique = colouring
    if len(clique) < 3:
        raise OutsideClass("the graph is bipartite, and this method needs at least three colours")
    return colour


def _dominators(graph: Graph, colour: Ints) -> Dominators:
    classes = members_by_colour(colour)
    best = np.array([members[np.argmax(graph.degrees[members])] for members in classes], dtype=np.int32)
    return Dominators(best, graph.degrees[best] == graph.n - np.bincount(colour))


def _three_from_another(graph: Graph, others: Bools) -> int:
    """`others` is all but one colour, of which no vertex is adjacent to them all. The first of them to
    spoil that has, by the Helly property, no neighbour of that colour in common with an earlier one."""
    tails = graph.tails
    place_in_row = np.arange(len(tails)) - graph.indptr[tails]
    unbroken = ~others[tails] & ((np.cumsum(others) - 1)[graph.indices] == place_in_row)
    return int(np.flatnonzero(others)[np.bincount(tails[unbroken], minlength=1).max()])


def _require_all_colours_around(local: Graph, colour: Ints, graph: Graph, old_number: Ints) -> None:
    lacking = local.degrees < colour.max()
    # With no degree below k - 1, a scan of all colours at each vertex is linear.
    if not lacking.any():
        lacking = through_neighbours(local, colour, np.zeros_like(colour))[0] < 0
    if lacking.any():
        name = graph.name(old_number[lacking].min())
        raise OutsideClass(f"vertex {name} lies in no clique with all {colour.max() + 1} colours")


def _colours_in_triples(
    graph: Graph, colour: Ints, progress: Progress, record: Recorder | None
) -> Iterator[tuple[int, Graph, Ints, Ints]]:
    """Each colour, a subgraph of three colours that holds it, that subgraph's vertices, and the colour's
    members in its numbering. By Lemma 21, in an absolute retract the subgraph is one with the same distances.
    """
    classes = members_by_colour(colour)
    count = len(classes)
    for first in range(0, count, 3):
        colours = tuple(sorted((first + step) % count for step in range(3)))
        vertices = np.sort(np.concatenate([classes[number] for number in colours]))
        triple = graph if count == 3 else subgraph(graph, vertices)
        if record:
            record(Triple(colours, vertices))
        if not is_connected(triple):
            first_two = f"{colours[0] + 1}, {colours[1] + 1}"
            raise OutsideClass(
                f"the vertices of the colours {first_two} and {colours[2] + 1} induce a disconnected subgraph"
            )
        for number in range(first, min(first + 3, count)):
            progress.report(number / count, f"Colour {number + 1}")
            yield number, triple, vertices, np.searchsorted(vertices, classes[number]).astype(np.int32)
