"""All eccentricities of a chordal bipartite graph in linear time, from the centres of its half squares.

Distances called `steps` are those of a half square: half of those in the graph. On any graph that is not
refused, every eccentricity found is at least the true one.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.subgraphs import in_old_order, with_neighbours_close
from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.distances.bipartite import require_sides
from explorer.algorithms.distances.colour_classes import members_by_colour, through_neighbours
from explorer.algorithms.distances.estimate import Estimate, OutsideClass
from explorer.algorithms.distances.join_tree import (
    JoinTree,
    best_neighbours,
    gates,
    join_tree,
    neighbours_among,
)
from explorer.algorithms.distances.refinement import farthest_bounds
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Ints
from explorer.runtime.progress import UNWATCHED, Progress

# Up to this radius, a few rounds of refinement from the whole side do the work of the representatives.
SMALL_RADIUS = 2
WORTH_TWO_THREADS = 30_000


@dataclass(frozen=True, eq=False)
class HalfSquareCentres:
    """The tuples have an entry for each side; a single vertex has one side."""

    eccentricities: Ints
    centres: tuple[Ints, ...]  # of the half squares
    slice_cliques: tuple[Ints, ...]  # in which the first central vertex was found
    radii: tuple[int, ...]  # of the half squares


@dataclass(frozen=True, eq=False)
class Sweeps:
    start: int
    first: int  # farthest from `start`
    second: int  # farthest from `first`
    steps: int  # between those two


@dataclass(frozen=True, eq=False)
class Slice:
    """One try of a radius."""

    radius: int
    clique: Ints  # on the shortest paths between the sweeps' ends, `radius` steps from the second
    too_far: Ints  # more than `radius` steps from the clique
    far: Ints  # exactly `radius` steps from it
    gates: Ints  # of those
    central: int | None  # a member adjacent to all these gates


@dataclass(frozen=True, eq=False)
class Centre:
    radius: int
    central: int
    # the centre is what lies within two steps of them all; None at a small radius
    representatives: Ints | None
    vertices: Ints
    steps: Ints  # by vertex: its eccentricity in the half square


@dataclass(frozen=True, eq=False)
class Parities:
    """Lemma 19: an eccentricity in the graph is twice that in the half square, or one more."""

    steps: Ints
    borderline: Bools  # where `steps` is the radius of the other half square
    eccentricities: Ints


def diameter(
    graph: Graph, seed: int = 0, progress: Progress = UNWATCHED, record: Recorder | None = None
) -> Estimate:
    """The diameter, if the graph is chordal bipartite. O(n + m); nothing is random.

    Source: Theorem 3 of the paper.
    """
    eccentricities = analyse(graph, progress, record).eccentricities
    return Estimate(int(eccentricities.max()), int(np.argmax(eccentricities)), eccentricities, proved=False)


def analyse(
    graph: Graph, progress: Progress = UNWATCHED, record: Recorder | None = None
) -> HalfSquareCentres:
    """The eccentricities and the half squares' centres, if the graph is chordal bipartite. O(n + m).

    Source: Theorem 3 of the paper. Proposition 1 finds the centres, Lemma 11 the eccentricities in the half
    squares, and Lemma 19 those in the graph.
    """
    side = require_sides(graph)
    if graph.n == 1:
        only = np.zeros(1, dtype=np.int32)
        return HalfSquareCentres(only, (only,), (only,), (0,))
    local, old_number = with_neighbours_close(graph, keep_numbers=record is not None)
    side = side[old_number]
    classes = members_by_colour(side)

    def half_square(number: int) -> HalfSquare:
        tree = join_tree(local, classes[1 - number])
        if record:
            record(tree)
        if tree.flaw:
            raise OutsideClass(f"the half square of side {number} has no join tree")
        return HalfSquare(local, classes[number], tree, progress, record)

    progress.report(None, "The centres of the half squares")
    if record or graph.n < WORTH_TWO_THREADS:
        halves = [half_square(0), half_square(1)]
    else:
        with ThreadPoolExecutor(2, initializer=progress.watch_thread) as pool:
            halves = list(pool.map(half_square, (0, 1)))

    steps = np.where(side == 0, halves[0].steps, halves[1].steps)
    # The other side is within 2 · steps - 1 of a vertex exactly if a neighbour has fewer steps...
    even = through_neighbours(local, side, steps)[0] < steps
    borderline = steps == np.where(side == 0, halves[1].radius, halves[0].radius)
    for number in (0, 1):
        # ...except where no neighbour can have, and several neighbours may share the work.
        undecided = borderline & (side == number)
        if undecided.any():
            even |= undecided & halves[1 - number].reached_within_radius()
    eccentricities = (2 * steps + ~even).astype(np.int32)
    if record:
        record(Parities(steps, borderline, eccentricities))
    return HalfSquareCentres(
        in_old_order(eccentricities, old_number),
        tuple(np.sort(old_number[half.centre]) for half in halves),
        tuple(np.sort(old_number[half.slice_clique]) for half in halves),
        tuple(half.radius for half in halves),
    )


class HalfSquare:
    """The radius, centre and eccentricities (`steps`) of one half square: Proposition 1 and Lemma 11."""

    def __init__(
        self,
        graph: Graph,
        vertices: Ints,
        tree: JoinTree,
        progress: Progress,
        record: Recorder | None,
        noun: str = "a half square",
    ) -> None:
        self._noun = noun
        self._graph, self._vertices, self._tree = graph, vertices, tree
        self._progress, self._record = progress, record
        self.radius, self._central, self.slice_clique = self._find_central_vertex()
        if self.radius <= SMALL_RADIUS:
            self._representatives = None
            central = self._near_to_all(vertices, 2 * self.radius)
        else:
            self._representatives = self._find_representatives(self._central)
            central = self._near_to_all(self._representatives, 4)
        self.centre = vertices[central[vertices]]
        if len(self.centre) == 0:
            raise OutsideClass(f"the balls around the centre of {noun} lack the Helly property")
        # In a Helly graph, each step away from the centre adds one to the eccentricity.
        self.steps = self.radius + self._steps_from(self.centre)
        if record:
            record(Centre(self.radius, self._central, self._representatives, self.centre, self.steps))

    def reached_within_radius(self) -> Bools:
        """Which vertices of the other side are less than 2 · radius from all of this one."""
        if self._representatives is None:
            return self._near_to_all(self._vertices, 2 * self.radius - 1)
        contacts = neighbours_among(self._graph, self._tree, self._graph.mask(self.centre))
        if contacts[self._central] == len(self.centre):
            return self._near_to_all(self._representatives, 3)
        adjacent_to_whole_centre = int(self.centre[np.argmax(contacts[self.centre])])
        return self._near_to_all(self._find_representatives(adjacent_to_whole_centre), 3)

    def _find_central_vertex(self) -> tuple[int, int, Ints]:
        """The radius, a central vertex and the slice that holds it: Algorithm 2, by Lemmas 15 and 16."""
        vertices = self._vertices
        first = int(vertices[np.argmax(self._steps_from(vertices[0])[vertices])])
        from_first = self._steps_from(first)[vertices]
        second, length = int(vertices[np.argmax(from_first)]), int(from_first.max())
        from_second = self._steps_from(second)[vertices]
        if self._record:
            self._record(Sweeps(int(vertices[0]), first, second, length))
        least_radius = (length + 1) // 2
        for radius in range(least_radius, min(least_radius + 1, length) + 1):
            clique = vertices[(from_second == radius) & (from_first == length - radius)]
            central = self._try_slice(clique, radius)
            if central is not None:
                return radius, central, clique
        raise OutsideClass(f"no middle slice of {self._noun} holds a central vertex")

    def _try_slice(self, clique: Ints, radius: int) -> int | None:
        """A member of the clique within `radius` steps of all: it must be next to the far vertices' gates."""
        self._progress.check()
        found = gates(self._graph, self._tree, clique)
        steps = found.distance[self._vertices]
        far = self._vertices[steps == max(radius, 1)]
        is_gate = self._graph.mask(found.gate[far])
        contacts = neighbours_among(self._graph, self._tree, is_gate)
        fitting = clique[contacts[clique] == is_gate.sum()]
        central = int(fitting[0]) if len(fitting) and steps.max() <= radius else None
        if self._record:
            self._record(Slice(radius, clique, self._vertices[steps > radius], far, found.gate[far], central))
        return central

    def _find_representatives(self, central: int) -> Ints:
        """The central vertex, and for each vertex at least radius - 1 steps from it a stand-in nearby:
        radius - 2 steps from that vertex, and next to all of N[central] that is within radius - 1 of it."""
        steps = self._steps_from(central)[self._vertices]
        found = gates(self._graph, self._tree, self._vertices[steps <= 1])
        one_step_on = best_neighbours(self._graph, self._tree, found.contacts)
        is_representative = self._graph.mask(central)
        is_representative[found.gate[self._vertices[steps == self.radius]]] = True
        is_representative[one_step_on[found.gate[self._vertices[steps == self.radius - 1]]]] = True
        return np.flatnonzero(is_representative).astype(np.int32)

    def _steps_from(self, sources: int | Ints) -> Ints:
        self._progress.check()
        return distances_from(self._graph, sources) >> 1

    def _near_to_all(self, targets: Ints, distance: int) -> Bools:
        bounds = farthest_bounds(self._graph, targets, max(distance, 0), self._progress)
        return np.zeros(self._graph.n, dtype=bool) if bounds is None else bounds <= distance
