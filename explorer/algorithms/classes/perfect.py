"""Perfect graphs, by a search for odd holes in the graph and in its complement."""

from explorer.algorithms.basic.blocks import large_blocks
from explorer.algorithms.basic.sets import bit_rows, bits, reached_from
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import search, sides
from explorer.algorithms.basic.witnesses import Cycle, VertexSet
from explorer.algorithms.classes import bipartite, chordal, pruning
from explorer.algorithms.classes.certificates import Certificate, No, Yes
from explorer.algorithms.classes.cycles import tidied
from explorer.algorithms.classes.wording import around
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress

MOST_VERTICES = 20_000  # of a block: the search holds its adjacency matrix


class NoOddHole(Yes):
    kind = "no_odd_hole"


class OddHole(No, Cycle):
    kind = "odd_hole"


class OddAntihole(No, VertexSet):
    """In the order of their cycle in the complement."""

    kind = "odd_antihole"


def _odd_hole(rows: list[int], longest: int, progress: Progress) -> tuple[list[int] | None, bool]:
    """An odd hole of at most so many vertices, and whether the search was cut short by that limit.

    It extends induced paths from each vertex through later ones, while they can still return.
    """
    cut_short = False
    for first in range(len(rows)):
        later = -1 << first + 1
        for second in bits(rows[first] & later):
            # The last vertex is a later neighbour of the first; the inner ones are no neighbours of it.
            stack = [([first, second], later & ~rows[first], rows[first] & -1 << second + 1)]
            while stack:
                progress.check()
                path, inner, last = stack.pop()
                tip = rows[path[-1]]
                if len(path) >= 4 and len(path) % 2 == 0 and tip & last:
                    return [*path, next(bits(tip & last))], cut_short
                if _can_return(rows, tip & inner, inner & ~tip, last & ~tip):
                    if len(path) + 2 > longest:
                        cut_short = True
                    else:
                        stack += [([*path, step], inner & ~tip, last & ~tip) for step in bits(tip & inner)]
    return None, cut_short


def _can_return(rows: list[int], layer: int, inner: int, last: int) -> bool:
    while layer and last:
        reached = reached_from(rows, layer)
        if reached & last:
            return True
        layer, inner = reached & inner, inner & ~reached
    return False


def _obstacle(graph: Graph, progress: Progress) -> Certificate | None:
    """No odd hole or antihole has a cut vertex, a leaf or two twins."""
    if not chordal.test(graph, progress) and len(hole := chordal.hole(graph).vertices) % 2:
        return _described(graph, hole, False)
    left = pruning.prune(graph, True, progress)[2]
    for vertices, block in large_blocks(subgraph(graph, left), 5, progress):
        if sides(block) is not None or chordal.test(block, progress):
            continue
        near = search(block, 0)[1][:MOST_VERTICES]
        rows = bit_rows(subgraph(block, near), progress)
        everyone = (1 << len(rows)) - 1
        searches = {False: rows, True: [everyone ^ row ^ 1 << vertex for vertex, row in enumerate(rows)]}
        longest = 5
        while searches:
            progress.report(None, f"Looking for odd holes of up to {longest:,} vertices")
            for anti in [False] if longest == 5 else list(searches):  # C5 is its own complement
                cycle, cut_short = _odd_hole(searches[anti], longest, progress)
                if cycle is not None:
                    return _described(graph, left[vertices[near[cycle]]], anti)
                if not cut_short:
                    del searches[anti]
            longest += 2 * (1 + longest // 10)
        if block.n > MOST_VERTICES:
            raise LimitError(f"a block is past the limit of {MOST_VERTICES:,} vertices for this search")
    return None


def _described(graph: Graph, cycle: Integers, anti: bool) -> Certificate:
    cycle = tidied(cycle)
    length, named = len(cycle), around(graph, cycle)
    if anti:
        text = (
            f"Among these {length:,} vertices, the missing edges form the cycle {named}. They need "
            f"{length // 2 + 1} colours, but their largest clique has {length // 2} vertices."
        )
        return OddAntihole(text, cycle)
    text = f"The cycle {named} has {length:,} vertices and no chord. It needs 3 colours, but has no triangle."
    return OddHole(text, cycle)


def test(graph: Graph, progress: Progress) -> bool:
    """Whether every induced subgraph needs only as many colours as its largest clique has vertices.

    Exponential at worst: the known polynomial tests take n⁸ steps. Source: the strong perfect graph theorem
    of Chudnovsky, Robertson, Seymour and Thomas (2006).
    """
    return bipartite.test(graph, progress) or chordal.test(graph, progress) or not _obstacle(graph, progress)


def certify(graph: Graph, progress: Progress) -> Certificate:
    if bipartite.test(graph, progress):
        return bipartite.certify(graph, progress).followed_by("Bipartite graphs are perfect.")
    if chordal.test(graph, progress):
        return chordal.certify(graph, progress).followed_by("Chordal graphs are perfect.")
    if pruning.test_distance_hereditary(graph, progress):
        return pruning.certify_distance_hereditary(graph, progress).followed_by(
            "So the graph is distance-hereditary, and those are perfect."
        )
    return _obstacle(graph, progress) or NoOddHole(
        "An exhaustive search found no chordless odd cycle of five or more vertices, in the graph or in its "
        "complement. By the strong perfect graph theorem, there is no other obstacle."
    )
