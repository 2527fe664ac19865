"""Automorphisms, canonical forms and isomorphisms, by canonaut: a port of McKay's nauty.

It is exponential at worst and keeps the GIL, so all but small graphs go to a child process.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.basic.witnesses import parts_of
from explorer.model.graph import Graph
from explorer.runtime import child
from explorer.runtime.arrays import Integers, Ints, Longs
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import UNWATCHED, Progress

Coloured = tuple[Ints, Integers]  # the edges, and each vertex's colour

MOST_VERTICES = 20_000  # nauty holds an adjacency matrix
MOST_DIGITS = 100_000
MOST_IN_PROCESS = 128
REFINEMENT_ROUNDS = 100


@dataclass(frozen=True, eq=False)
class Symmetry:
    generators: Ints  # a permutation in each row; together they generate all automorphisms
    canonical: Ints  # the vertices, in an order in which isomorphic graphs have the same adjacency matrix
    orbit: Ints  # the least vertex of each one's orbit
    size: int  # the number of automorphisms


def symmetry(graph: Graph, progress: Progress = UNWATCHED) -> Symmetry:
    """The automorphisms and a canonical order. Exponential at worst. Source: McKay and Piperno (2014)."""
    whole = graph.edges, np.zeros(graph.n, np.int32)
    return graph.remember("symmetry", lambda: _run([whole], progress)[0])


def isomorphism(first: Graph, second: Graph, progress: Progress = UNWATCHED) -> Ints | None:
    """For each vertex of the first graph its image in the second, or None if they are not isomorphic."""
    if not np.array_equal(np.sort(first.degrees), np.sort(second.degrees)):
        return None
    image = symmetry(second, progress).canonical[np.argsort(symmetry(first, progress).canonical)]
    return image if (second.edge_rows(image[first.edges]) >= 0).all() else None


def group_size_and_orbits(graph: Graph, progress: Progress = UNWATCHED) -> tuple[int, Longs]:
    """The number of automorphisms, and a vertex of each one's orbit that stands for it.

    In a real network, colour refinement shows most vertices to be fixed. The others fall into small parts
    that move independently, and only those go to nauty.
    """
    colour, orbit, size = _refined_colours(graph, progress), np.arange(graph.n), 1
    movable = np.bincount(colour)[colour] > 1
    first_of_colour = np.unique(colour, return_index=True)[1][colour]
    links = np.vstack(
        (graph.edges[movable[graph.edges].all(axis=1)], np.column_stack((orbit, first_of_colour)))
    )
    label = components(Graph.from_pairs(graph.n, links)).label
    moving, parts, inputs = np.flatnonzero(movable), [], []
    for part in parts_of(label[movable]):
        progress.check()
        vertices = moving[part]
        inside = graph.induced(vertices)
        fixed = np.setdiff1d(np.concatenate([graph.neighbours(vertex) for vertex in vertices]), vertices)
        whole = graph.induced(np.concatenate((vertices, fixed)))
        see_all_fixed = whole.degrees[: inside.n].min() == inside.degrees[0] + len(fixed)
        if see_all_fixed and inside.m in (0, math.comb(inside.n, 2)):
            if math.log10(size) + math.lgamma(inside.n + 1) / math.log(10) > MOST_DIGITS:
                raise LimitError(f"the number of automorphisms is past the limit of {MOST_DIGITS:,} digits")
            size, orbit[vertices] = size * math.factorial(inside.n), vertices[0]  # they are all twins
        else:
            parts.append(vertices)
            inputs.append((whole.edges, colour[np.concatenate((vertices, fixed))]))
    for vertices, found in zip(parts, _run(inputs, progress), strict=True):
        size, orbit[vertices] = size * found.size, vertices[found.orbit[: len(vertices)]]
    return size, orbit


def _refined_colours(graph: Graph, progress: Progress) -> Longs:
    """Colours that every automorphism keeps: each round splits them by the colours of the neighbours."""
    colour, random = np.zeros(graph.n, np.int64), np.random.default_rng(0)
    for _ in range(REFINEMENT_ROUNDS if graph.n else 0):
        progress.check()
        own, seen = random.integers(0, 2**62, (2, colour.max() + 1))
        sums = np.concatenate(([0], np.cumsum(seen[colour[graph.indices]])))
        keys, colour = np.unique(np.diff(sums[graph.indptr]) + own[colour], return_inverse=True)
        if len(keys) <= len(own):
            break
    return colour


def _run(graphs: list[Coloured], progress: Progress) -> list[Symmetry]:
    largest = max((len(colour) for _, colour in graphs), default=0)
    if largest > MOST_VERTICES:
        raise LimitError(
            f"{largest:,} vertices are past the limit of {MOST_VERTICES:,} for finding symmetries"
        )
    if largest > MOST_IN_PROCESS:
        return child.call(_symmetries, graphs, progress=progress)
    return _symmetries(graphs, progress)


def _symmetries(graphs: list[Coloured], progress: Progress = UNWATCHED) -> list[Symmetry]:
    found = []
    for edges, colour in graphs:
        progress.check()
        found.append(_symmetry(list(map(tuple, edges.tolist())), colour.tolist()))
    return found


def _symmetry(edges: list[Any], colour: list[int]) -> Symmetry:
    from canonaut import raw

    if not (n := len(colour)):
        return Symmetry(np.empty((0, 0), np.int32), np.empty(0, np.int32), np.empty(0, np.int32), 1)
    found = raw.canonize(n, edges, generators=True, colors=colour)
    generators, orbit = np.array(found.generators, np.int32).reshape(-1, n), np.array(found.orbits, np.int32)
    size = _least_size(generators)
    # canonaut's size is a float. One vertex missing from an orbit would show far above its rounding error.
    if abs(math.log10(size) - math.log10(found.group_size1) - found.group_size2) > 1e-8:
        vertex = int(np.argmax(np.bincount(orbit)))
        fixing = _symmetry(edges, [*colour[:vertex], max(colour) + 1, *colour[vertex + 1 :]])
        size = int(np.count_nonzero(orbit == vertex)) * fixing.size
    return Symmetry(generators, np.array(found.labeling, np.int32), orbit, size)


def _least_size(generators: Ints) -> int:
    """A lower bound on the size of the group, by the orbit-stabiliser theorem.

    nauty lists the generators of each stabiliser before those of the next larger, so it is usually exact.
    """
    size, moves = 1, generators != np.arange(generators.shape[1])
    left = np.arange(len(generators))
    while len(left):
        vertex = int(np.argmax(np.where(moves[left[-1]], moves[left].argmax(axis=0), -1)))
        orbit, newest = {vertex}, {vertex}
        while newest := set(generators[np.ix_(left, np.array(list(newest)))].ravel().tolist()) - orbit:
            orbit |= newest
        size, left = size * len(orbit), left[~moves[left, vertex]]
    return size
