"""Treewidth: greedy elimination from above, contraction from below, and then a search between."""

import heapq
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, product

import numpy as np

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.sat import EffortSpent
from explorer.algorithms.basic.sets import bit_rows, first_piece, neighbour_sets, reached_from
from explorer.algorithms.basic.witnesses import Decomposition, Partition, Witness
from explorer.algorithms.invariants.elimination import EliminationGame, order_within
from explorer.model.graph import Graph
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

FIRST_STEPS = 100_000
MOST_VERTICES_TO_SEARCH = 2_000
MOST_VERTICES_TO_TRIM = 300


class TreeDecomposition(Decomposition):
    kind, label = "tree_decomposition", "Bag"


class Minor(Partition):
    """Connected sets. Contracting each, and deleting all else, leaves a graph with a large least degree."""

    kind, label = "minor", "Sets of the minor"


def treewidth(graph: Graph, progress: Progress) -> Iterator[Answer]:
    """The least width of a tree decomposition: the size of its largest bag, less one. Exponential at worst.

    Source: Bodlaender and Koster, "Treewidth computations" I and II (2010, 2011).
    """
    if not graph.n:
        yield Answer.exactly(None)
        return
    lower, sets = _dense_minor(graph, progress)
    if lower > 1 and graph.n <= MOST_VERTICES_TO_TRIM:
        _trim(graph, sets, lower, progress)
    text = (
        f"Contracting each of {len(sets):,} connected sets to one vertex gives a minor with all degrees at "
        f"least {lower:,}, so no width is smaller."
    )
    bound: Witness | None = Minor(text, [np.array(sorted(each)) for each in sets]) if lower > 1 else None
    start = EliminationGame(graph, progress).reduced(lower)
    best = start.copy().finished(by_fill=False)
    yield _answer(lower, best, bound)
    if lower < best.width and len(start.left) > MOST_VERTICES_TO_SEARCH:
        raise LimitError(
            f"the search for a smaller width has a limit of {MOST_VERTICES_TO_SEARCH:,} vertices"
        )
    for attempt in count():
        if lower < best.width and (other := start.copy().finished(True, attempt)).width < best.width:
            yield _answer(lower, best := other, bound)
        with suppress(EffortSpent):
            while lower < best.width:
                progress.report(None, f"Treewidth: {lower}–{best.width}")
                start.reduced(lower)
                if (order := order_within(start, lower, FIRST_STEPS * 3**attempt)) is None:
                    bound = Witness(f"An exhaustive search found none of width {lower:,}.")
                    lower += 1
                else:
                    best = start.copy().following(order)
                yield _answer(lower, best, bound)
        if lower == best.width:
            return


def _answer(lower: int, best: EliminationGame, bound: Witness | None) -> Answer:
    bags, parents = best.decomposition()
    text = (
        f"This tree of {counted(len(bags), 'bag')} has width {best.width:,}, one less than the size of its "
        "largest bag. Each edge lies in a bag, and the bags that hold a vertex form a subtree."
    )
    return Answer(lower, best.width, TreeDecomposition(text, bags, parents), bound)


def _dense_minor(graph: Graph, progress: Progress) -> tuple[int, list[list[int]]]:
    """Contracts a vertex of least degree into the neighbour that it shares fewest with, again and again.

    Returns the greatest least degree on the way, and the last sets that had it.
    """
    around = neighbour_sets(graph, progress)
    steps: dict[int, int] = {}
    queue, best, steps_to_best = sorted(zip(map(len, around), range(graph.n), strict=True)), 0, 0
    while queue:
        progress.check()
        degree, vertex = heapq.heappop(queue)
        if vertex in steps or degree != len(mine := around[vertex]):
            continue
        if degree >= best:
            best, steps_to_best = degree, len(steps)
        steps[vertex] = into = min(mine, key=lambda other: len(mine & around[other]), default=vertex)
        for other in mine:
            around[other].remove(vertex)
            if other != into:
                around[other].add(into)
                around[into].add(other)
        for other in mine:
            heapq.heappush(queue, (len(around[other]), other))
    owner = {vertex: vertex for vertex in list(steps)[steps_to_best:]}
    sets = {vertex: [vertex] for vertex in owner}
    for vertex, into in reversed(list(steps.items())[:steps_to_best]):
        if into in owner:
            owner[vertex] = owner[into]
            sets[owner[into]].append(vertex)
    return best, list(sets.values())


def _trim(graph: Graph, sets: list[list[int]], degree: int, progress: Progress) -> None:
    """Takes vertices out of the sets while the minor keeps its least degree, so that it is easier to see."""
    rows, masks = bit_rows(graph, progress), [sum(1 << vertex for vertex in each) for each in sets]
    beside = [reached_from(rows, mask) & ~mask for mask in masks]
    touched = [{other for other, mask in enumerate(masks) if mask & around} for around in beside]
    for _, (index, members) in product(range(2), enumerate(sets)):
        for vertex in sorted(members, key=lambda each: rows[each].bit_count()):
            progress.check()
            rest = masks[index] ^ 1 << vertex
            around = reached_from(rows, rest)
            lost = {other for other in touched[index] if not masks[other] & around}
            enough = all(len(touched[other]) > degree for other in lost)
            if enough and len(touched[index] - lost) >= degree and first_piece(rows, rest) == rest:
                members.remove(vertex)
                masks[index], touched[index] = rest, touched[index] - lost
                for other in lost:
                    touched[other].remove(index)
