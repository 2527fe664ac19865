"""Tree decompositions from orders: each vertex in turn makes its neighbours a clique, and goes."""

import copy
import heapq
import random
from collections.abc import Iterable
from typing import Self

import numpy as np

from explorer.algorithms.basic.sat import EffortSpent
from explorer.algorithms.basic.sets import bits, neighbour_sets
from explorer.model.graph import Graph
from explorer.runtime.arrays import Longs
from explorer.runtime.progress import Progress

MOST_DEGREE = 400  # past this, the added edges would fill the memory: all that is left becomes one bag
MOST_REMEMBERED_BITS = 2 * 10**9


class Elimination:
    def __init__(self, graph: Graph, progress: Progress) -> None:
        self.progress = progress
        self.left = dict(enumerate(neighbour_sets(graph, progress)))
        self.gone: dict[int, set[int]] = {}  # in order, each with its neighbours when it went
        self.width = 0

    def copy(self) -> Self:
        other = copy.copy(self)
        other.left, other.gone = {vertex: set(each) for vertex, each in self.left.items()}, dict(self.gone)
        return other

    def _eliminate(self, vertex: int) -> set[int]:
        self.progress.check()
        self.gone[vertex] = around = self.left.pop(vertex)
        self.width = max(self.width, len(around))
        for other in around:
            self.left[other] |= around
            self.left[other] -= {vertex, other}
        return around

    def reduced(self, lower: int) -> Self:
        """Eliminates while that costs nothing: at a low degree, with all neighbours but one in a clique."""
        waiting = set(self.left)
        while waiting:
            self.progress.check()
            if len(around := self.left[vertex := waiting.pop()]) <= lower:
                missing = [len(around - self.left[other]) - 1 for other in around]
                if sum(missing) == 2 * max(missing, default=0):
                    waiting |= self._eliminate(vertex)
        return self

    def following(self, order: Iterable[int]) -> Self:
        for vertex in order:
            self._eliminate(vertex)
        return self.finished(by_fill=False)

    def finished(self, by_fill: bool, seed: int = 0) -> Self:
        """Always takes the vertex of least degree, or the one that adds fewest edges; ties fall at random."""
        left, draw = self.left, random.Random(seed).random

        def cost(vertex: int) -> int:
            self.progress.check()
            around = left[vertex]
            return sum(len(around - left[other]) - 1 for other in around) if by_fill else len(around)

        costs = {vertex: cost(vertex) for vertex in left}
        queue = sorted((each, draw(), vertex) for vertex, each in costs.items())
        while queue:
            known, _, vertex = heapq.heappop(queue)
            if vertex not in left or known != costs[vertex]:
                continue
            if len(left[vertex]) > MOST_DEGREE or len(left) <= self.width + 1:
                break
            for other in self._eliminate(vertex):
                costs[other] = cost(other)
                heapq.heappush(queue, (costs[other], draw(), other))
        if left:
            self.width = max(self.width, len(left) - 1)
        return self

    def decomposition(self) -> tuple[list[Longs], Longs]:
        """The bags, none within another, and the index of each one's parent."""
        bags, parents = [set(self.left)], [-1]
        home, rank = dict.fromkeys(self.left, 0), {vertex: place for place, vertex in enumerate(self.gone)}
        for vertex, around in reversed(self.gone.items()):
            above = home[min(around, key=lambda other: rank.get(other, len(rank)))] if around else 0
            if len(around) == len(bags[above]):
                bags[above].add(vertex)
                home[vertex] = above
            else:
                home[vertex] = len(bags)
                bags.append(around | {vertex})
                parents.append(above)
        return [np.array(sorted(bag)) for bag in bags], np.array(parents)


def order_within(start: Elimination, width: int, steps: int) -> list[int] | None:
    """Vertices to eliminate at no greater degree until one bag is left, or None; or `EffortSpent`.

    What is left depends only on the set that has gone, so no set is tried twice. Source: Gogate and Dechter
    (2004), with the sets remembered.
    """
    vertices = list(start.left)
    number = {vertex: index for index, vertex in enumerate(vertices)}
    rows = {number[vertex]: sum(1 << number[other] for other in each) for vertex, each in start.left.items()}
    stack: list[tuple[dict[int, int], int, list[int], list[int]]] = [(rows, 0, [], _choices(rows, width))]
    tried: set[int] = set()
    while stack:
        start.progress.check()
        rows, gone, order, choices = stack[-1]
        if len(rows) <= width + 1:
            return [vertices[index] for index in order]
        if not choices:
            stack.pop()
        elif (more := gone | 1 << (vertex := choices.pop())) not in tried:
            if (steps := steps - 1) < 0:
                raise EffortSpent
            if len(tried) * (len(vertices) + 600) < MOST_REMEMBERED_BITS:
                tried.add(more)
            rows = dict(rows)
            around = rows.pop(vertex)
            for other in bits(around):
                rows[other] = (rows[other] | around) ^ 1 << other ^ 1 << vertex
            stack.append((rows, more, [*order, vertex], _choices(rows, width)))
    return None


def _choices(rows: dict[int, int], width: int) -> list[int]:
    """The vertices worth trying next, the best last. One that costs nothing is the only choice."""
    costs = []
    for vertex, around in rows.items():
        if around.bit_count() <= width:
            missing = [(around & ~rows[other]).bit_count() - 1 for other in bits(around)]
            if sum(missing) == 2 * max(missing, default=0):
                return [vertex]
            costs.append((sum(missing), vertex))
    return [vertex for _, vertex in sorted(costs, reverse=True)]
