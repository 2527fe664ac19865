"""Tree decompositions from orders: each vertex in turn makes its neighbours a clique, and goes."""

import copy
import heapq
import random
from collections.abc import Iterable
from typing import Self

import numpy as np

from explorer.algorithms.basic.sat import EffortSpent
from explorer.algorithms.basic.sets import bits, first_piece, neighbour_sets
from explorer.model.graph import Graph
from explorer.runtime.arrays import Longs
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress

MOST_DEGREE = 400  # past this, the added edges would fill the memory: all that is left becomes one bag
MOST_BYTES = 500_000_000


class EliminationGame:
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


def order_within(start: EliminationGame, width: int, steps: int) -> list[int] | None:
    """Vertices to eliminate at no greater degree until one bag is left, or None; or `EffortSpent`.

    A connected set is *feasible* if it can be eliminated so: it has few enough neighbours, and consists of
    one last vertex and feasible sets around it. They are built up from single vertices, the largest first.
    Source: Arnborg, Corneil and Proskurowski (1987), in the bottom-up form of Tamaki (2017).
    """
    vertices = list(start.left)
    number = {vertex: index for index, vertex in enumerate(vertices)}
    rows = [sum(1 << number[other] for other in start.left[vertex]) for vertex in vertices]
    last: dict[int, int] = {}  # the last vertex of each feasible set
    # For each vertex, the unions of feasible sets around it that do not touch, with their neighbours.
    unions = [{0: 0} for _ in rows]
    queue: list[tuple[int, int, int]] = []
    finished = 0  # whole components

    def close(vertex: int, union: int, beside: int) -> None:
        members = union | 1 << vertex
        beside = (beside | rows[vertex]) & ~members
        if beside.bit_count() <= width and members not in last:
            last[members] = vertex
            heapq.heappush(queue, (-members.bit_count(), members, beside))

    for vertex in range(len(rows)):
        close(vertex, 0, 0)
    gone, room = 0, MOST_BYTES // (250 + len(rows) // 3)
    while len(rows) - gone.bit_count() > width + 1:
        if not queue:
            return None
        _, members, beside = heapq.heappop(queue)
        finished |= 0 if beside else members
        gone = finished | members
        for vertex in bits(beside):
            start.progress.check()
            known = unions[vertex]
            if (steps := steps - len(known)) < 0:
                raise EffortSpent
            if room < 0:
                raise LimitError(
                    f"the search for a smaller width is past its limit of {MOST_BYTES // 10**6} MB"
                )
            taken = members | beside
            larger = [
                (union | members, both)
                for union, around in known.items()
                if not union & taken and (both := around | beside).bit_count() <= width + 1
            ]
            for union, around in larger:
                if union not in known:
                    known[union], room = around, room - 1
                    close(vertex, union, around)
    order = []
    while gone:
        order.append(last[first_piece(rows, gone)])
        gone ^= 1 << order[-1]
    return [vertices[index] for index in reversed(order)]
