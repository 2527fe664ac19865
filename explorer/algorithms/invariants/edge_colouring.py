"""The chromatic index, which by Vizing's theorem (1964) is the greatest degree Δ or one more."""

import math
import random
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.blocks import large_blocks
from explorer.algorithms.basic.sat import EffortSpent
from explorer.algorithms.basic.witnesses import EdgePartition, VertexSet, Witness, parts_of
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.colouring.search import FIRST_EFFORT, colour_with
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

FIRST_STEPS_PER_EDGE = 3
MOST_VERTICES_FOR_SUBSETS = 14
MOST_LINE_GRAPH_EDGES = 2_000_000


class EdgeColouring(EdgePartition):
    kind, label = "edge_colouring", "Colour"


class Busiest(VertexSet):
    kind, label = "greatest_degree", "Greatest degree"


class Overfull(VertexSet):
    kind, label = "overfull", "Too many edges here for Δ colours"


def chromatic_index(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The fewest colours for the edges so that those at one vertex all differ.

    A random walk nearly always finds Δ colours if they suffice. If it does not, and counting does not tell
    why, the line graph goes to the search for vertex colourings, which is exponential at worst.
    """
    if not graph.m:
        yield Answer.exactly(0, Witness("There are no edges."))
        return
    most, hub = int(graph.degrees.max()), np.argmax(graph.degrees)
    bound: Witness = Busiest(f"Each edge at {graph.name(hub)} needs its own colour.", np.array([hub]))
    yield Answer(most, most + 1, None, bound.followed_by("By Vizing's theorem, one more colour is enough."))
    overfull = _overfull(graph, most, progress)
    colour = None if overfull else _walk(graph, most, FIRST_STEPS_PER_EDGE * graph.m + 100, progress)
    if colour is not None:
        yield Answer.exactly(most, _witness(graph, colour), bound)
        return
    spare = _walk(graph, most + 1, math.inf, progress)
    assert spare is not None
    lower = most + 1 if overfull else most
    yield Answer(lower, int(spare.max()) + 1, _witness(graph, spare), overfull or bound)
    if lower > spare.max():
        return
    if (colour := _search(graph, most, spare, progress)) is None:
        bound = Witness(f"An exhaustive search found no edge colouring with {counted(most, 'colour')}.")
    best = spare if colour is None else colour
    yield Answer.exactly(int(best.max()) + 1, _witness(graph, best), bound)


def _witness(graph: Graph, colour: Ints) -> EdgeColouring:
    text = f"With these {int(colour.max()) + 1:,} colours, the edges at each vertex all differ."
    return EdgeColouring(text if colour.any() else "No two edges meet.", graph.edges, colour)


def _overfull(graph: Graph, most: int, progress: Progress) -> Overfull | None:
    """An odd set with more edges than Δ matchings can hold. Of a large block, only two sets are tried."""
    for vertices, block in large_blocks(graph, max(most + 1, 3), progress):
        if block.n <= MOST_VERTICES_FOR_SUBSETS:
            inside = (np.arange(1 << block.n)[:, None] >> np.arange(block.n) & 1).astype(np.bool_)
        else:
            inside = np.arange(block.n) != np.array([[-1], [np.argmin(block.degrees)]])
        sizes, edges = inside.sum(axis=1), inside[:, block.edges].all(axis=2).sum(axis=1)
        for row in np.flatnonzero((sizes % 2 == 1) & (edges > most * (sizes // 2)))[:1].tolist():
            text = (
                f"The {sizes[row]:,} vertices {listed(graph, vertices[inside[row]])} have "
                f"{edges[row]:,} edges among them. One colour can go to at most {sizes[row] // 2:,} of "
                f"these, so {most:,} colours are too few."
            )
            return Overfull(text, vertices[inside[row]])
    return None


def _walk(graph: Graph, colours: int, steps: float, progress: Progress) -> Ints | None:
    """Colours one edge after another, or gives up when it has been stuck for so many steps in all.

    Where the ends lack different colours, these two are swapped along a path (a Kempe chain). If the path
    closes a cycle, the edge takes its colour from a neighbouring edge, which goes next.
    """
    rng, waiting = random.Random(0), graph.edges[np.argsort(graph.degrees[graph.edges].sum(axis=1))].tolist()
    across: list[dict[int, int]] = [{} for _ in range(graph.n)]  # from a colour to the other end

    def free(*ends: int) -> int | None:
        start = rng.randrange(colours)
        tried = (each % colours for each in range(start, start + colours))
        return next(
            (each for each in tried if each not in across[ends[0]] and each not in across[ends[-1]]), None
        )

    while waiting:
        progress.check()
        u, v = waiting.pop()[:: rng.choice((1, -1))]
        if (colour := free(u, v)) is None:
            colour, other = free(u), free(v)
            assert colour is not None
            assert other is not None
            path, pair = [v], (colour, other)
            while (step := across[path[-1]].get(pair[1 - len(path) % 2])) is not None:
                path.append(step)
            if path[-1] == u:
                if (steps := steps - 1) < 0:
                    return None
                waiting.append([v, path[1]])
                del across[path[1]][colour]
            else:
                for vertex in path:
                    at = across[vertex]
                    at.update({new: at.pop(old) for old, new in (pair, pair[::-1]) if old in at})
        across[u][colour], across[v][colour] = v, u
    found = np.array([(u, v, colour) for u, at in enumerate(across) for colour, v in at.items() if u < v])
    return np.unique(found[np.lexsort((found[:, 1], found[:, 0])), 2], return_inverse=True)[1].astype(
        np.int32
    )


def _search(graph: Graph, colours: int, known: Ints, progress: Progress) -> Ints | None:
    """A colouring with so many colours, or None if there is none."""
    line_graph, effort = None, 1
    if (graph.degrees.astype(np.int64) ** 2).sum() <= 2 * MOST_LINE_GRAPH_EDGES:
        at_vertex = (part // 2 for part in parts_of(graph.edges.ravel()))
        line_graph = Graph.from_pairs(
            graph.m, [pair for at in at_vertex for pair in combinations(at.tolist(), 2)]
        )
    while True:
        if line_graph is not None:
            with suppress(EffortSpent):
                return colour_with(line_graph, colours, known, effort * FIRST_EFFORT, progress)
        effort *= 3
        if (found := _walk(graph, colours, effort * FIRST_STEPS_PER_EDGE * graph.m, progress)) is not None:
            return found
