"""Hamiltonian graphs: simple obstacles first, then rotations of a path, then a satisfiability solver."""

import random
from collections.abc import Iterator
from itertools import chain, combinations, islice

import numpy as np

from explorer.algorithms.basic.blocks import blocks
from explorer.algorithms.basic.matching import FREE, maximum_matching
from explorer.algorithms.basic.sat import at_most, satisfy
from explorer.algorithms.basic.sets import bit_rows, first_piece, neighbour_sets
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.basic.witnesses import Cycle, VertexSet, parts_of
from explorer.algorithms.classes.adjacency import bipartite_double
from explorer.algorithms.classes.certificates import Certificate, No, TooSmall, Yes
from explorer.algorithms.classes.cycles import tidied
from explorer.algorithms.classes.wording import around, listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

ROTATIONS_PER_VERTEX = 30
STEPS_FOR_SEPARATORS = 200_000


class HamiltonianCycle(Yes, Cycle):
    kind, label = "hamiltonian_cycle", "Hamiltonian cycle"


class Separator(No, VertexSet):
    """Deleting these vertices leaves more components than their number."""

    kind, label = "separator", "Deleted"


class NoHamiltonianCycle(No):
    kind = "no_hamiltonian_cycle"


def certify(graph: Graph, progress: Progress) -> Certificate:
    """Whether a cycle passes through every vertex of a connected graph. One vertex counts as such a cycle.

    Exponential at worst. Source: Pósa (1976) for the rotations, Chvátal (1973) for the separators.
    """
    if graph.n <= 2:
        if graph.n == 2:
            return TooSmall("Two vertices are too few for a cycle.")
        return HamiltonianCycle("By convention, a single vertex is Hamiltonian.", np.arange(1))
    if len(cuts := blocks(graph).cut_vertices):
        return _separated(graph, cuts[:1])
    if (cycle := _by_rotations(graph, progress)) is None:
        if (separator := _separator(graph, progress)) is not None:
            return _separated(graph, separator)
        if (cycle := _by_solver(graph, progress)) is None:
            return NoHamiltonianCycle("An exhaustive search found no cycle through all the vertices.")
    cycle = tidied(cycle)
    return HamiltonianCycle(f"The cycle {around(graph, cycle)} passes through every vertex.", cycle)


def _pieces(graph: Graph, separator: Integers) -> int:
    return components(subgraph(graph, np.flatnonzero(~graph.mask(separator)))).count


def _separated(graph: Graph, separator: Integers) -> Separator:
    text = (
        f"Without {listed(graph, separator)}, the graph falls into {_pieces(graph, separator):,} pieces. "
        f"A cycle through all the vertices would fall into at most {counted(len(separator), 'piece')}."
    )
    return Separator(text, separator)


def _separator(graph: Graph, progress: Progress) -> Integers | None:
    """The neighbours of an independent set that has too few, by a matching; or a small one, by trial."""
    mate, barrier = maximum_matching(bipartite_double(graph), progress)
    if FREE in mate:
        for side in barrier[barrier < graph.n], barrier[barrier >= graph.n] - graph.n:
            if 0 < len(side) < _pieces(graph, side):
                return side
    if graph.n**3 > STEPS_FOR_SEPARATORS * 8:
        return None
    rows = bit_rows(graph, progress)
    subsets = chain.from_iterable(combinations(range(graph.n), size) for size in range(2, (graph.n + 1) // 2))
    for subset in islice(subsets, STEPS_FOR_SEPARATORS // graph.n):
        progress.check()
        left, pieces = (1 << graph.n) - 1 - sum(1 << vertex for vertex in subset), 0
        while left:
            left, pieces = left ^ first_piece(rows, left), pieces + 1
        if pieces > len(subset):
            return np.array(subset)
    return None


def _by_rotations(graph: Graph, progress: Progress) -> Integers | None:
    """Extends a path; where its end has no new neighbour, an edge back into the path gives it another end."""
    choose, unvisited = random.Random(0).choice, neighbour_sets(graph, progress)
    path, place, length = np.zeros(graph.n, np.int64), np.zeros(graph.n, np.int64), 0
    onward = {int(np.argmin(graph.degrees))}
    for step in range(ROTATIONS_PER_VERTEX * graph.n):
        progress.check()
        if onward:
            vertex = min(onward, key=lambda each: len(unvisited[each]))
            path[length], place[vertex], length = vertex, length, length + 1
            for other in graph.neighbours(vertex).tolist():
                unvisited[other].remove(vertex)
        else:
            places = place[graph.neighbours(path[length - 1])].tolist()
            if length == graph.n and 0 in places:
                return path
            start = 0 if step % 16 == 0 else choose([each for each in places if each != length - 2]) + 1
            path[start:length] = path[start:length][::-1].copy()
            place[path[start:length]] = np.arange(start, length)
        onward = unvisited[path[length - 1]]
    return None


def _by_solver(graph: Graph, progress: Progress) -> Integers | None:
    """Chooses an arc into and out of each vertex. While that gives several cycles, each must be left."""
    tails, heads = graph.tails, graph.indices
    arcs, reverse = np.arange(1, 2 * graph.m + 1), np.lexsort((tails, heads)) + 1
    formula, variables = [np.column_stack((-arcs, -reverse)).tolist()], len(arcs)
    for vertex in range(graph.n):
        progress.check()
        for literals in arcs, reverse:
            chosen = literals[graph.indptr[vertex] : graph.indptr[vertex + 1]].tolist()
            no_two, variables = at_most(chosen, 1, variables, progress)
            formula.append([chosen, *no_two])

    def objections(values: Bools) -> Iterator[list[int]]:
        used = values[arcs]
        found = components(Graph.from_pairs(graph.n, np.column_stack((tails[used], heads[used]))))
        leaving = np.flatnonzero(found.label[tails] != found.label[heads])
        for part in parts_of(found.label[tails[leaving]]):
            yield from (arcs[leaving[part]].tolist(), reverse[leaving[part]].tolist())

    if (values := satisfy(variables, formula, progress, objections=objections)) is None:
        return None
    following, cycle = heads[values[arcs]].tolist(), [0]
    while len(cycle) < graph.n:
        cycle.append(following[cycle[-1]])
    return np.array(cycle)
