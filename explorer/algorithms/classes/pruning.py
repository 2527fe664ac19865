"""Cographs, distance-hereditary and Ptolemaic graphs: those that vanish as twins and leaves are deleted."""

import random
from collections import deque
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from explorer.algorithms.basic.induced import induced_copy
from explorer.algorithms.basic.sets import neighbour_sets
from explorer.algorithms.basic.subgraphs import subgraph
from explorer.algorithms.basic.traversal import path_avoiding
from explorer.algorithms.basic.witnesses import Map, Path, Vertex
from explorer.algorithms.classes import chordal
from explorer.algorithms.classes.certificates import Certificate, No, Yes
from explorer.algorithms.classes.free_of import InducedCopy
from explorer.algorithms.classes.wording import in_order
from explorer.model.graph import Graph
from explorer.runtime.arrays import Longs
from explorer.runtime.progress import Progress

P4 = Graph.from_pairs(4, [(0, 1), (1, 2), (2, 3)])
TWINS = "Twins have the same neighbours, apart from each other."


class TwinPruning(Yes, Map):
    kind, label = "twin_pruning", "Is then a twin of"


class Pruning(Yes, Map):
    kind, label = "pruning", "Is then a twin or a leaf of"


@dataclass(frozen=True, eq=False)
class Detour(No, Path):
    kind, label = "detour", "Induced path"
    shortcut: Vertex  # joined to both ends


def prune(graph: Graph, leaves: bool, progress: Progress) -> tuple[Longs, Longs, Longs]:
    """Deletes twins, and leaves if asked, while there are any. Expected O(n + m), by hashing.

    Returns the vertices in the order of deletion, the twin or neighbour of each, and those that are left.
    """

    def compute() -> tuple[Longs, Longs, Longs]:
        around, draw = neighbour_sets(graph, progress), random.Random(0).getrandbits
        key = [draw(48) for _ in around]
        total = [sum(key[other] for other in each) for each in around]
        with_hash: dict[int, int] = {}
        onto: dict[int, int] = {}
        queue, waiting = deque(np.argsort(graph.degrees, kind="stable").tolist()), set(range(graph.n))
        while queue:
            progress.check()
            waiting.remove(vertex := queue.popleft())
            mine = around[vertex]
            partner = min(mine) if leaves and len(mine) == 1 else None
            for code in (total[vertex], total[vertex] + key[vertex]) if partner is None else ():
                other = with_hash.get(code, vertex)
                if other != vertex and other not in onto and mine - {other} == around[other] - {vertex}:
                    partner = other
                    break
                with_hash[code] = vertex
            if partner is not None:
                onto[vertex] = partner
                for other in mine:
                    around[other].remove(vertex)
                    total[other] -= key[vertex]
                queue += mine - waiting
                waiting |= mine
        order, partners = np.array([[*onto], [*onto.values()]], np.int64)
        return order, partners, np.flatnonzero(~graph.mask(order))

    return graph.remember(("pruning", leaves), compute)


def test_cograph(graph: Graph, progress: Progress) -> bool:
    """Whether no four vertices induce a path. Expected O(n + m). Source: Corneil et al. (1981)."""
    return len(prune(graph, False, progress)[2]) <= 1


def certify_cograph(graph: Graph, progress: Progress) -> Certificate:
    order, onto, left = prune(graph, False, progress)
    if len(left) <= 1:
        text = f"Deleting one twin after another leaves a single vertex. {TWINS} An induced P4 holds no twins"
        return TwinPruning(f"{text}, so a copy of it would have survived.", order, onto)
    path = left[induced_copy(subgraph(graph, left), P4, progress)]
    return InducedCopy(f"The path {in_order(graph, path, '–')} has four vertices and no chord.", path, "P4")


def test_distance_hereditary(graph: Graph, progress: Progress) -> bool:
    """Whether every induced path is a shortest path. Expected O(n + m). Source: Bandelt and Mulder (1986)."""
    return len(prune(graph, True, progress)[2]) <= 1


def certify_distance_hereditary(graph: Graph, progress: Progress) -> Certificate:
    order, onto, left = prune(graph, True, progress)
    if len(left) <= 1:
        text = f"Deleting one leaf or twin after another leaves a single vertex. {TWINS} Putting them back"
        return Pruning(f"{text} keeps every induced path a shortest one.", order, onto)
    path, shortcut = _detour(graph, progress)
    text = (
        f"The path {in_order(graph, path, '–')} has length {len(path) - 1:,} and no chord, "
        f"but its ends are only 2 apart, by way of {graph.name(shortcut)}."
    )
    return Detour(text, path, shortcut)


def _detour(graph: Graph, progress: Progress) -> tuple[Longs, int]:
    """A shortest path between two vertices 2 apart that avoids their common neighbours, and one of those."""
    left = prune(graph, True, progress)[2]
    core = subgraph(graph, left)
    for middle in np.argsort(core.degrees, kind="stable").tolist():
        for first, second in combinations(core.neighbours(middle).tolist(), 2):
            progress.check()
            if not core.has_edge(first, second):
                common = np.intersect1d(core.neighbours(first), core.neighbours(second))
                if len(path := path_avoiding(core, first, second, common)):
                    return left[path], int(left[middle])
    raise AssertionError("this graph is distance-hereditary")


def test_ptolemaic(graph: Graph, progress: Progress) -> bool:
    """Whether any four vertices of a component satisfy Ptolemy's inequality.

    These are the chordal distance-hereditary graphs. Expected O(n + m log n). Source: Howorka (1981).
    """
    return chordal.test(graph, progress) and test_distance_hereditary(graph, progress)


def certify_ptolemaic(graph: Graph, progress: Progress) -> Certificate:
    reason = "The Ptolemaic graphs are the chordal graphs in which every induced path is a shortest one."
    if not chordal.test(graph, progress):
        return chordal.hole(graph).followed_by(reason)
    if test_distance_hereditary(graph, progress):
        return certify_distance_hereditary(graph, progress).followed_by(f"The graph is chordal too. {reason}")
    # The cycle along the detour and back has all its chords at the shortcut.
    path, hub = _detour(graph, progress)
    a, b, c, d = map(graph.name, path[:4])
    text = (
        f"The path {a}–{b}–{c}–{d} has no chord, and {graph.name(hub)} is joined to all of it. Ptolemy's "
        f"inequality d({a}, {c}) · d({b}, {d}) ≤ d({a}, {b}) · d({c}, {d}) + d({a}, {d}) · d({b}, {c}) "
        "then reads 4 ≤ 3."
    )
    return InducedCopy(text, np.append(path[:4], hub), "gem")
