"""What the bipartite and the k-chromatic algorithm share. The sides of a bipartite graph are its colours.

Both find each vertex's eccentricity within its own colour, by one of two branches, and then decide whether
the diameter is the largest of these or one more.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.witnesses import parts_of
from explorer.algorithms.distances.refinement import farthest_bounds
from explorer.algorithms.distances.sampling import sampled_bounds
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

REFINEMENT, SAMPLING = "refinement", "sampling"
SAMPLING_CONSTANT = 4
LEAST_REQUESTED_REACH = 4
# Refinement meets the same time bound at any diameter, so a sample that would scan more arcs is not drawn.
MOST_SAMPLED_ARCS = 2**26


@dataclass(frozen=True)
class Plan:
    branch: str
    sweep: int  # the eccentricity of vertex 0: the diameter lies between this and its double
    threshold: float  # the sweep from which the paper samples
    probability: float  # with which a vertex is sampled
    reach: int  # how far a sampled vertex lends its eccentricity
    on_request: bool = False

    def sampling(self, probability: float | None) -> "Plan":
        """Sampling at any rate and on any graph. A thin sample reaches further, so as to leave few out."""
        if probability is None:
            return self
        reach = max(self.reach, LEAST_REQUESTED_REACH, round(min(1 / probability, 2 * self.sweep)))
        return Plan(SAMPLING, self.sweep, self.threshold, probability, reach, on_request=True)


@dataclass(frozen=True, eq=False)
class Measured:
    """One colour is done; the rounds or the sample recorded before this belong to it."""

    colour: int


@dataclass(frozen=True, eq=False)
class Decision:
    colour: Ints
    within: Ints  # each vertex's eccentricity within its colour
    peripheral: Bools  # where that is largest in the colour
    largest: int  # of all colours
    value: int
    far_vertex: int
    other_colour: int | None  # if all of far_vertex's neighbours of a colour attain `largest`: that colour


def make_plan(graph: Graph, sweep: int, threshold: float, spacing: int, reach: int) -> Plan:
    """`spacing` is the paper's parameter: about log n of that many vertices are sampled."""
    probability = min(1.0, SAMPLING_CONSTANT * math.log(graph.n) / spacing)
    affordable = probability < 1 and sampled_arcs(graph, probability) <= MOST_SAMPLED_ARCS
    branch = SAMPLING if sweep >= threshold and affordable else REFINEMENT
    return Plan(branch, sweep, threshold, probability, reach)


def sampled_arcs(graph: Graph, probability: float) -> float:
    return probability * graph.n * (graph.n + 2 * graph.m)


def measure_colour(
    graph: Graph,
    members: Ints,
    plan: Plan,
    random: np.random.Generator,
    progress: Progress,
    record: Recorder | None,
) -> tuple[Ints, Ints]:
    """By vertex, its distance to the farthest member: the paper's value, and a bound that always holds.

    O(m √n) by refinement (Lemmas 3 and 22 of the paper), O(m) for each sampled vertex (Lemmas 4 and 25).
    """
    if plan.branch == SAMPLING:
        return sampled_bounds(graph, members, plan.probability, plan.reach, random, progress, record)
    bounds = refined_bounds(graph, members, progress, record)
    return bounds, bounds


def refined_bounds(graph: Graph, members: Ints, progress: Progress, record: Recorder | None = None) -> Ints:
    """`farthest_bounds` without a limit on the rounds."""
    bounds = farthest_bounds(graph, members, None, progress, record)
    if bounds is None:
        raise AssertionError("the regions of a connected graph always meet")
    return bounds


def members_by_colour(colour: Ints) -> list[Ints]:
    return [members.astype(np.int32) for members in parts_of(colour)]


def decide(graph: Graph, colour: Ints, within: Ints, three_from_another: Callable[[], int]) -> Decision:
    """The diameter of an absolute retract in which it is at least 3. O(m).

    It exceeds the largest eccentricity within a colour, by one, if that is 2, or if a vertex attains it
    together with all its neighbours of some other colour. `three_from_another` finds the far vertex in the
    first case. Source: Lemmas 2 and 20 of the paper.
    """
    largest_of_colour = np.zeros(colour.max() + 1, dtype=np.int32)
    np.maximum.at(largest_of_colour, colour, within)
    peripheral = within == largest_of_colour[colour]
    largest = int(within.max())
    if largest <= 2:
        return Decision(colour, within, peripheral, largest, 3, three_from_another(), None)
    by_neighbours, other_colour = through_neighbours(graph, colour, within)
    witnesses = np.flatnonzero((within == largest) & (by_neighbours == largest))
    if len(witnesses) == 0:
        return Decision(colour, within, peripheral, largest, largest, int(np.argmax(within)), None)
    witness = int(witnesses[0])
    return Decision(colour, within, peripheral, largest, largest + 1, witness, int(other_colour[witness]))


def through_neighbours(graph: Graph, colour: Ints, within: Ints) -> tuple[Ints, Ints]:
    """For each vertex, the largest over the colours of the least `within` among its neighbours of that
    colour, and a colour that gives it; -1 and the colour if it has no neighbour of some other colour."""
    value, its_colour = np.empty_like(within), np.empty_like(within)
    least = np.full(colour.max() + 1, -1, dtype=np.int32)
    _scan_colours(graph.indptr, graph.indices, colour, within, least, value, its_colour)
    return value, its_colour


@kernel
def _scan_colours(
    indptr: Ints, indices: Ints, colour: Ints, within: Ints, least: Ints, value: Ints, its_colour: Ints
) -> None:
    for vertex in range(len(colour)):
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            neighbour = indices[arc]
            if least[colour[neighbour]] < 0 or within[neighbour] < least[colour[neighbour]]:
                least[colour[neighbour]] = within[neighbour]
        largest, complete = -1, True
        for other in range(len(least)):
            if complete and other != colour[vertex] and (least[other] < 0 or least[other] > largest):
                largest, complete = least[other], least[other] >= 0
                its_colour[vertex] = other
            least[other] = -1
        value[vertex] = largest
