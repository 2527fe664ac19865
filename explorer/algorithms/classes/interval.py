"""Interval graphs: the chordal graphs whose maximal cliques line up with those of each vertex consecutive."""

from typing import NamedTuple

import numpy as np

from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import path_avoiding
from explorer.algorithms.classes import chordal
from explorer.algorithms.classes.adjacency import NONE, nones, shortest_prefix, zeros
from explorer.algorithms.classes.certificates import AsteroidalTriple, Certificate, IntervalModel
from explorer.algorithms.classes.wording import listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.compiled import lean_kernel
from explorer.runtime.progress import Progress


class CliqueTree(NamedTuple):
    """The maximal cliques, in the order of their discovery.

    A clique is the vertices whose `home` it is and the earlier neighbours of its `opener`, which are
    also what it shares with the clique above it. A vertex lies in its home and in those whose opener is
    a later neighbour of it.
    """

    home: Ints
    opens: Ints  # for each vertex, the clique of which it is the opener, or NONE
    opener: Ints
    above: Ints  # NONE once that tree edge runs between two cells
    first_below: Ints
    next_below: Ints


class Line(NamedTuple):
    """The cliques in an ordered partition. Each cell is a run of `order`."""

    order: Ints
    place: Ints
    cell: Ints
    start: Ints
    end: Ints


@lean_kernel
def _grow_tree(order: Ints, parent: Ints, earlier: Ints, tree: CliqueTree) -> int:
    home, opens, opener, above, first_below, next_below = tree
    count, previous = 0, NONE
    for vertex in order:
        if previous == NONE or parent[vertex] != previous or earlier[vertex] != earlier[previous] + 1:
            opens[vertex], opener[count] = count, vertex
            if parent[vertex] != NONE:
                above[count] = home[parent[vertex]]
                next_below[count], first_below[above[count]] = first_below[above[count]], count
            count += 1
        home[vertex], previous = count - 1, vertex
    return count


@lean_kernel
def _cliques_of(indptr: Ints, indices: Ints, rank: Ints, tree: CliqueTree, vertex: int, found: Ints) -> int:
    opens = tree.opens
    found[0], count = tree.home[vertex], 1
    for arc in range(indptr[vertex], indptr[vertex + 1]):
        if rank[indices[arc]] > rank[vertex] and opens[indices[arc]] != NONE:
            found[count] = opens[indices[arc]]
            count += 1
    return count


@lean_kernel
def _split_off(line: Line, old: int, new: int, cliques: Ints, count: int, at_end: bool) -> bool:
    """Moves those of the cliques that are in the old cell into a new one beside it, unless they fill it."""
    order, place, cell, start, end = line
    inside = 0
    for index in range(count):
        inside += 1 if cell[cliques[index]] == old else 0
    if inside == end[old] - start[old]:
        return False
    if at_end:
        start[new], end[new], end[old] = end[old] - inside, end[old], end[old] - inside
    else:
        start[new], end[new], start[old] = start[old], start[old] + inside, start[old] + inside
    free = start[new]
    for index in range(count):
        clique = cliques[index]
        if cell[clique] == old:
            displaced = order[free]
            order[place[clique]], place[displaced] = displaced, place[clique]
            order[free], place[clique], cell[clique] = clique, free, new
            free += 1
    return True


@lean_kernel
def _line_up(
    indptr: Ints, indices: Ints, rank: Ints, tree: CliqueTree, line: Line, count: int, scratch: Ints
) -> None:
    pivots, is_pivot, cliques = scratch[0], scratch[1], scratch[2]
    _, _, opener, above, first_below, next_below = tree
    order, place, cell, start, end = line
    end[0] = count
    cells, waiting, latest = 1, 0, count - 1
    while cells < count:
        first_new = cells
        if waiting:
            # A vertex with cliques in several cells pulls those of the two outer cells inwards.
            waiting -= 1
            size = _cliques_of(indptr, indices, rank, tree, pivots[waiting], cliques)
            low = high = place[cliques[0]]
            for index in range(size):
                low, high = min(low, place[cliques[index]]), max(high, place[cliques[index]])
            cells += _split_off(line, cell[order[low]], cells, cliques, size, True)
            cells += _split_off(line, cell[order[high]], cells, cliques, size, False)
        else:
            # The clique that the search found last can end its cell.
            cliques[0] = latest
            cells += _split_off(line, cell[latest], cells, cliques, 1, True)
            latest -= 1
        # The vertices shared along a tree edge that now runs between two cells become pivots.
        for new in range(first_new, cells):
            for spot in range(start[new], end[new]):
                moved = lower = order[spot]
                while lower != NONE:
                    if above[lower] != NONE and cell[above[lower]] != cell[lower]:
                        above[lower] = NONE
                        for arc in range(indptr[opener[lower]], indptr[opener[lower] + 1]):
                            shared = indices[arc]
                            if rank[shared] < rank[opener[lower]] and not is_pivot[shared]:
                                is_pivot[shared], pivots[waiting] = 1, shared
                                waiting += 1
                    lower = first_below[moved] if lower == moved else next_below[lower]


@lean_kernel
def _read_intervals(
    indptr: Ints, indices: Ints, rank: Ints, tree: CliqueTree, place: Ints, cliques: Ints, ends: Ints
) -> bool:
    for vertex in range(len(rank)):
        size = _cliques_of(indptr, indices, rank, tree, vertex, cliques)
        low = high = place[cliques[0]]
        for index in range(size):
            low, high = min(low, place[cliques[index]]), max(high, place[cliques[index]])
        if high - low + 1 != size:
            return False
        ends[0, vertex], ends[1, vertex] = low, high
    return True


def model(graph: Graph) -> Ints | None:
    """Two rows: each vertex's first and last clique in a consecutive order, if there is one.

    O(n + m log n) where cliques are small, and O(nm) at worst. Source: the partition refinement of Habib,
    McConnell, Paul and Viennot (2000).
    """

    def compute() -> Ints | None:
        found, n = chordal.elimination(graph), graph.n
        if not found.perfect:
            return None
        tree, ends = CliqueTree(*nones(6 * n).reshape(6, n)), np.zeros((2, n), dtype=np.int32)
        if n == 0:
            return ends
        count = _grow_tree(found.order, found.parent, found.earlier, tree)
        order = np.arange(count, dtype=np.int32)
        line = Line(order, order.copy(), zeros(count), zeros(count), zeros(count))
        arrays = graph.indptr, graph.indices, found.place
        _line_up(*arrays, tree, line, count, np.zeros((3, n), dtype=np.int32))
        return ends if _read_intervals(*arrays, tree, line.place, zeros(n), ends) else None

    return graph.remember("interval model", compute)


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the vertices can be given intervals of a line that meet just where there is an edge.

    For time and source see `model`. A chordal graph that fails has an asteroidal triple (Lekkerkerker and
    Boland, 1962).
    """
    return model(graph) is not None


def certify(graph: Graph, progress: Progress) -> Certificate:
    if not chordal.test(graph, progress):
        return chordal.hole(graph).followed_by("Intervals on a line cannot close such a ring.")
    if (ends := model(graph)) is not None:
        text = "Each vertex has an interval on a line, and two are joined exactly if their intervals meet."
        return IntervalModel(text, ends[0], ends[1])
    triple = np.sort(_asteroidal_triple(graph, progress))
    paths = [
        path_avoiding(graph, int(triple[index - 2]), int(triple[index - 1]), graph.neighbours(avoided))
        for index, avoided in enumerate(triple)
    ]
    text = (
        f"Any two of {listed(graph, triple)} are linked by a path that avoids the third and its neighbours. "
        "Of three separate intervals, though, every path between the outer two touches the middle one."
    )
    return AsteroidalTriple(text, triple, paths)


def _asteroidal_triple(graph: Graph, progress: Progress) -> Integers:
    """One in a chordal graph that is no interval graph, by O(log n) tests.

    The shortest bad prefix of an elimination order ends in a simplicial vertex that every asteroidal
    triple of the prefix needs. Three orders give three such vertices.
    """

    def bad_prefix(order: Integers) -> Integers:
        def is_bad(size: int) -> bool:
            progress.check()
            return model(subgraph(graph, order[:size])) is None

        return order[: shortest_prefix(len(order), is_bad)]

    backwards = bad_prefix(chordal.elimination(graph).order)[::-1]
    from_first = chordal.elimination(subgraph(graph, backwards))
    size = len(bad_prefix(backwards[from_first.order]))
    # The second vertex and its ancestors, which end with the first, span an interval graph.
    chain, parent = [int(from_first.order[size - 1])], from_first.parent.tolist()
    while parent[chain[-1]] != NONE:
        chain.append(parent[chain[-1]])
    others = from_first.order[:size][~np.isin(from_first.order[:size], chain)]
    third = bad_prefix(backwards[np.concatenate((chain, others))])[-1]
    return np.array([backwards[0], backwards[chain[0]], third])
