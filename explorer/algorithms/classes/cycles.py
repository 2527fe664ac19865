"""Short cycles, odd cycles and holes to show. The search for a shorter one ends with its budget."""

import numpy as np

from explorer.algorithms.basic.degeneracy import peeling
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.classes.adjacency import NONE, find_arc, nones, zeros
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress


def _budget(graph: Graph) -> int:
    """Enough steps to try every start in a graph that can be read on a screen, and a moment beyond."""
    return 30_000 + min(4 * len(graph.indices), 500_000)


@kernel
def _shortest_cycle(
    indptr: Ints, indices: Ints, roots: Ints, odd: bool, least: int, best: int, budget: int, scratch: Ints
) -> tuple[int, int]:
    """Searches from each root and deletes it. Returns the best length, and the number of roots done."""
    seen_from, parent, depth, queue, degree = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    for done, root in enumerate(roots):
        if best == least or budget < 0:
            return best, done
        if degree[root] == 0:
            continue
        seen_from[root], parent[root], depth[root], queue[0] = root, NONE, 0, root
        start, end = 0, 1
        while start < end and 2 * depth[queue[start]] + 1 < best:
            vertex = queue[start]
            start += 1
            budget -= indptr[vertex + 1] - indptr[vertex]
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                other = indices[arc]
                if degree[other] == 0:
                    continue
                if seen_from[other] != root:
                    seen_from[other], parent[other], depth[other] = root, vertex, depth[vertex] + 1
                    queue[end] = other
                    end += 1
                    continue
                closes = depth[other] == depth[vertex] or (depth[other] > depth[vertex] and not odd)
                if closes and depth[vertex] + depth[other] + 1 < best:
                    best = _close_in_tree(parent, depth, vertex, other, scratch[5])
        _delete(indptr, indices, root, degree, queue)
    return best, len(roots)


@kernel
def _delete(indptr: Ints, indices: Ints, vertex: int, degree: Ints, stack: Ints) -> None:
    """Gives the degree 0 to the vertex, and to all that are then on no cycle for lack of neighbours."""
    degree[vertex], stack[0], height = 0, vertex, 1
    while height:
        height -= 1
        for other in indices[indptr[stack[height]] : indptr[stack[height] + 1]]:
            if degree[other] > 2:
                degree[other] -= 1
            elif degree[other]:
                degree[other], stack[height] = 0, other
                height += 1


@kernel
def _close_in_tree(parent: Ints, depth: Ints, upper: int, lower: int, cycle: Ints) -> int:
    """Writes the cycle that an edge closes in a search tree, and returns its length."""
    left, right, length = upper, lower, 1
    while left != right:
        if depth[right] > depth[left]:
            right = parent[right]
        else:
            left = parent[left]
        length += 1
    rising = depth[upper] - depth[left] + 1
    for place in range(rising):
        cycle[place] = upper
        upper = parent[upper]
    for place in range(length - 1, rising - 1, -1):
        cycle[place] = lower
        lower = parent[lower]
    return length


def short_cycle(graph: Graph, first_root: int, odd: bool) -> Integers:
    """A cycle, odd if asked; a shortest one if the budget lasts. The first root's component must hold one.

    O(n log n + m). Source: a search from every vertex, as in Itai and Rodeh (1978).
    """
    roots = np.append(first_root, np.argsort(-graph.degrees, kind="stable")).astype(np.int32)
    roots = roots[(roots != first_root) | (np.arange(len(roots)) == 0)]
    scratch, budget = _cycle_scratch(graph), _budget(graph)
    length, _ = _shortest_cycle(graph.indptr, graph.indices, roots, odd, 3, graph.n + 1, budget, scratch)
    return tidied(scratch[5, :length])


def shortest_cycle(graph: Graph, progress: Progress) -> Integers:
    """A shortest cycle; empty in a forest. O(nm), after Itai and Rodeh (1978).

    It stops at a triangle, and in a bipartite graph at a cycle of four vertices.
    """
    least, length = 3 if sides(graph) is None else 4, graph.n + 1
    kept = np.flatnonzero(peeling(graph).core > 1)
    core = graph if len(kept) == graph.n else subgraph(graph, kept)
    roots, scratch = np.arange(core.n, dtype=np.int32), _cycle_scratch(core)
    while len(roots) and length > least:
        progress.check()
        length, done = _shortest_cycle(core.indptr, core.indices, roots, False, least, length, 10**6, scratch)
        roots = roots[done:]
    return tidied(kept[scratch[5, :length]]) if len(kept) else kept


def _cycle_scratch(graph: Graph) -> Ints:
    """The rows of `_shortest_cycle`; it writes the cycle into the last."""
    scratch = nones(6 * graph.n).reshape(6, -1)
    scratch[4] = graph.degrees
    return scratch


@kernel
def _close_path(
    indptr: Ints, indices: Ints, path: Ints, search: int, scratch: Ints, cycle: Ints, best: int
) -> tuple[int, int]:
    """Writes the shortest hole that continues an induced path of two or three vertices, if it beats `best`.

    Returns the best length and the steps taken.
    """
    seen_in, parent, depth, queue = scratch[0], scratch[1], scratch[2], scratch[3]
    first, last = path[0], path[len(path) - 1]
    for vertex in path:
        seen_in[vertex] = search
    depth[first], queue[0] = 0, first
    start, end, steps = 0, 1, 0
    while start < end and depth[queue[start]] + len(path) + 1 < best:
        vertex = queue[start]
        start += 1
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            other = indices[arc]
            steps += 2
            if seen_in[other] == search:
                continue
            seen_in[other], parent[other], depth[other] = search, vertex, depth[vertex] + 1
            if len(path) == 3 and find_arc(indptr, indices, other, path[1]) != NONE:
                continue
            if find_arc(indptr, indices, other, last) == NONE:
                queue[end] = other
                end += 1
            elif vertex != first:
                best = depth[other] + len(path)
                for place in range(best):
                    cycle[place] = path[place] if place < len(path) else other
                    if place >= len(path):
                        other = parent[other]
                return best, steps
    return best, steps + 1


@kernel
def _shortest_hole(
    indptr: Ints, indices: Ints, path: Ints, budget: int, scratch: Ints, cycle: Ints, best: int
) -> int:
    """Tries every path with len(path) vertices; with three, the graph must be bipartite."""
    search = 0
    for first in range(len(indptr) - 1):
        for arc in range(indptr[first], indptr[first + 1]):
            second = indices[arc]
            if second < first:
                continue  # a hole is found from its least vertex
            path[0], path[1] = first, second
            for onward in range(indptr[second], indptr[second + 1] if len(path) == 3 else indptr[second] + 1):
                if budget < 0 or best == 2 * len(path):
                    return best
                if len(path) == 3:
                    path[2] = indices[onward]
                budget -= 1
                if path[len(path) - 1] > first:
                    search += 1
                    best, steps = _close_path(indptr, indices, path, search, scratch, cycle, best)
                    budget -= steps
    return best


def shortened_hole(graph: Graph, known: Integers, least: int = 4) -> Integers:
    """The known chordless cycle or a shorter one. `least` is 4, or 6 for a bipartite graph. About linear."""
    cycle, scratch = zeros(graph.n), nones(4 * graph.n).reshape(4, -1)
    cycle[: len(known)] = known
    path = zeros(least // 2)
    length = _shortest_hole(graph.indptr, graph.indices, path, _budget(graph), scratch, cycle, len(known))
    return tidied(cycle[:length])


def tidied(cycle: Integers) -> Integers:
    """The same cycle from its least vertex, towards the lesser neighbour."""
    cycle = np.roll(cycle, -int(np.argmin(cycle)))
    return cycle if cycle[1] < cycle[-1] else np.roll(cycle[::-1], 1)
