"""Weakly modular, pseudo-modular and bridged graphs, by conditions on the distances from each root.

Each condition names pairs of vertices that are equally far from the root, and demands that they have a
common neighbour one step nearer to it.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.induced import induced_copy
from explorer.algorithms.basic.traversal import UNREACHED, distances_from, spread
from explorer.algorithms.basic.witnesses import Cycle, Vertex, VertexSet
from explorer.algorithms.classes import chordal, helly, modular
from explorer.algorithms.classes.adjacency import NONE, zeros
from explorer.algorithms.classes.certificates import Balls, Certificate, No, Yes
from explorer.algorithms.classes.wording import around, listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel, work_slice
from explorer.runtime.progress import Progress

WORTH_SHORTCUTS = 100  # vertices
LONGEST_HOLE_TRIED = 2_000
SHORT_CYCLES = [Graph.from_pairs(n, [(vertex, (vertex + 1) % n) for vertex in range(n)]) for n in (4, 5)]


@dataclass(frozen=True, eq=False)
class NoStepNearer(No, VertexSet):
    """Two vertices, equally far from the root, without a common neighbour that is nearer."""

    kind = "no_step_nearer"
    root: Vertex


@dataclass(frozen=True, eq=False)
class StepsNearer(Yes):
    kind = "steps_nearer"
    root: Vertex  # the one that the picture shows


class IsometricCycle(No, Cycle):
    kind = "isometric_cycle"


@kernel
def _search(indptr: Ints, indices: Ints, any_link: bool, scratch: Ints, state: Ints, budget: int) -> None:
    """Goes on from the root and vertex in `state`, and writes there a partner for which the demand fails."""
    depth, queue, served = scratch[0], scratch[1], scratch[2]
    root, vertex, n = int(state[0]), int(state[1]), len(depth)
    while root < n and budget > 0 and state[2] == NONE:
        if vertex == 0:
            depth[:], served[:] = UNREACHED, NONE
            depth[root], queue[0] = 0, root
            budget -= spread(indptr, indices, depth, queue, 0, 1) + len(indices)
        level = depth[vertex]
        links = indices[indptr[vertex] : indptr[vertex + 1] if level > 1 else indptr[vertex]]
        for link in links:
            budget -= indptr[link + 1] - indptr[link]
            if depth[link] < level:
                for other in indices[indptr[link] : indptr[link + 1]]:
                    served[other] = vertex
        for link in links:
            if depth[link] == level and served[link] != vertex:
                state[2] = link
            if depth[link] > level or (any_link and depth[link] == level):
                for other in indices[indptr[link] : indptr[link + 1]]:
                    if depth[other] == level and served[other] != vertex:
                        state[2] = other
        if state[2] == NONE:
            root, vertex = (root, vertex + 1) if vertex + 1 < n else (root + 1, 0)
    state[0], state[1] = root, vertex


def _failure(graph: Graph, any_link: bool, progress: Progress) -> Ints | None:
    """A root and a pair: an edge, or two vertices with a common neighbour (a farther one, or any)."""

    def compute() -> Ints | None:
        # These classes lie within both, and their tests are much faster.
        if graph.n > WORTH_SHORTCUTS and (helly.test(graph, progress) or modular.test(graph, progress)):
            return None
        scratch, state = zeros(3 * graph.n).reshape(3, -1), np.array([0, 0, NONE], np.int32)
        while state[0] < graph.n and state[2] == NONE:
            progress.report(int(state[0]) / graph.n, "Searching from every root")
            _search(graph.indptr, graph.indices, any_link, scratch, state, work_slice(_search))
        return None if state[2] == NONE else state

    return graph.remember(("no step nearer", any_link), compute)


def _refutation(graph: Graph, failure: Ints, demand: str) -> NoStepNearer:
    (root, distance), pair = modular.last_fork(graph, failure), np.sort(failure[1:])
    link = "are joined" if graph.has_edge(*pair) else "have a common neighbour"
    text = (
        f"The vertices {listed(graph, pair)} {link}, and are both at distance {distance} from "
        f"{graph.name(root)}. But none of their common neighbours is at distance {distance - 1}, "
        f"as {demand} demands."
    )
    return NoStepNearer(text, pair, root)


def _proof(graph: Graph, pairs: str) -> StepsNearer:
    root = int(np.argmin(graph.degrees))
    text = (
        f"Take any root, such as {graph.name(root)}, and two vertices equally far from it that {pairs}. "
        "An exhaustive search shows that they always have a common neighbour nearer to the root."
    )
    return StepsNearer(text, root)


def test(graph: Graph, progress: Progress) -> bool:
    """Whether a connected graph meets the triangle and the quadrangle condition from every root.

    O(n·m·Δ). Source: the definition, in Bandelt and Chepoi's "Metric graph theory and geometry" (2008).
    """
    is_chordal = graph.n > WORTH_SHORTCUTS and chordal.test(graph, progress)
    return is_chordal or _failure(graph, False, progress) is None


def certify(graph: Graph, progress: Progress) -> Certificate:
    if test(graph, progress) or (failure := _failure(graph, False, progress)) is None:
        return _proof(graph, "are joined or have a common neighbour farther away")
    shape = "triangle" if graph.has_edge(*failure[1:]) else "quadrangle"
    return _refutation(graph, failure, f"the {shape} condition")


def test_pseudo_modular(graph: Graph, progress: Progress) -> bool:
    """Whether in a connected graph any three balls that meet pairwise share a vertex.

    O(n·m·Δ). Source: the equivalent condition of Bandelt and Mulder (1986), "Pseudo-modular graphs".
    """
    return _failure(graph, True, progress) is None


def certify_pseudo_modular(graph: Graph, progress: Progress) -> Certificate:
    if (failure := _failure(graph, True, progress)) is None:
        return _proof(graph, "are at most 2 apart").followed_by(
            "So any three balls that meet pairwise share a vertex."
        )
    (root, distance), pair = modular.last_fork(graph, failure), np.sort(failure[1:])
    radius = distance - 1
    centres, radii = np.array([root, *pair]), np.array([radius, 1, 1])
    text = (
        f"The ball of radius {radius} around {graph.name(root)} and those of radius 1 around "
        f"{listed(graph, pair)} meet pairwise, but no vertex lies in all three."
    )
    return Balls(text, centres, radii)


def _isometric_hole(graph: Graph, progress: Progress) -> Integers | None:
    """In a graph that is not chordal. It may miss one of six or more vertices."""
    hole = chordal.hole(graph).vertices
    opposite = np.roll(hole, len(hole) // 2)
    for vertex, far in zip(hole[:LONGEST_HOLE_TRIED], opposite, strict=False):
        progress.check()
        if distances_from(graph, vertex)[far] < len(hole) // 2:
            break
        if vertex == hole[-1]:
            return hole
    copies = (induced_copy(graph, cycle, progress) for cycle in SHORT_CYCLES)
    return next((copy for copy in copies if copy is not None), None)


def test_bridged(graph: Graph, progress: Progress) -> bool:
    """Whether a connected graph has no isometric cycle but triangles.

    These are the weakly modular graphs without an induced C4 or C5. O(n·Δ⁴ + n·m·Δ). Source: Chepoi (1989).
    """
    return chordal.test(graph, progress) or (
        _isometric_hole(graph, progress) is None and test(graph, progress)
    )


def certify_bridged(graph: Graph, progress: Progress) -> Certificate:
    if chordal.test(graph, progress):
        return chordal.certify(graph, progress).followed_by(
            "A chord is a shortcut, so no such cycle is isometric."
        )
    if (cycle := _isometric_hole(graph, progress)) is not None:
        text = f"The cycle {around(graph, cycle)} has no shortcut: distances along it are those in the graph."
        return IsometricCycle(text, cycle)
    return certify(graph, progress).followed_by(
        "The bridged graphs are those that satisfy this condition and, like this one, have no induced C4 or "
        "C5."
    )
