"""From what a reader found to a Document, with notes on what that changed."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from explorer.formats.common.names import likenesses, tidy
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source
from explorer.model.document import EDGE_LENGTH, Document
from explorer.model.graph import Graph, distinct_names
from explorer.runtime import errors
from explorer.runtime.arrays import Floats, Integers, Ints
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

# Other programs measure in points, so we write coordinates this much larger. A power of two loses nothing.
WRITTEN_SCALE = 64
BATCH = 8192

Item = TypeVar("Item")


def batches(items: Sequence[Item], progress: Progress) -> Iterator[Sequence[Item]]:
    for start in range(0, len(items), BATCH):
        progress.check()
        yield items[start : start + BATCH]


@dataclass
class Edges:
    """The edges of one graph as its file lists them, by vertex number."""

    source: Source
    directed: bool = False
    weighted: bool = False
    from_both_ends: bool = False  # the format lists each edge at either end, as a matrix does
    distinct_names: bool = False  # the reader knows that no name repeats
    notes: list[str] = field(default_factory=list)
    ends: array[int] = field(default_factory=lambda: array("i"))

    def __len__(self) -> int:
        return len(self.ends) // 2

    def add(self, tail: int, head: int) -> None:
        self.ends.append(tail)
        self.ends.append(head)

    def extend(self, pairs: Integers | Floats, line: int | None) -> None:
        self.make_room(len(pairs), line)
        self.ends.frombytes(pairs.astype(np.int32).tobytes())

    def make_room(self, count: int, line: int | None) -> None:
        """Any file may list each edge twice, so only more than that is certain to be too many."""
        if len(self) + count > 2 * errors.MAX_EDGES:
            self.source.check_size(line, edges=len(self) + count)

    @property
    def pairs(self) -> Ints:
        return np.frombuffer(self.ends, dtype=np.int32).reshape(-1, 2)

    def note_twins(self, names: Sequence[str]) -> None:
        """Where naming a vertex makes it, a slip in a name makes another."""
        keys: set[str] = set()
        for batch in batches(names, self.source.progress):
            keys.update(likenesses(batch))
        if len(keys) == len(names):
            return
        spellings: dict[str, str] = {}
        for batch in batches(names, self.source.progress):
            for name, key in zip(batch, likenesses(batch), strict=False):
                if len(name) > 2 and (twin := spellings.setdefault(key, name)) != name:
                    self.notes.append(
                        f"Kept names apart that are nearly the same: {shown(twin)}, {shown(name)}."
                    )
                    return

    def is_one_way(self) -> bool:
        """Whether, as a matrix, the edges are neither symmetric nor in one triangle."""
        tails, heads = self.pairs.T.astype(np.int64)
        if (tails <= heads).all() or (tails >= heads).all():
            return False
        return not np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails))

    def document(
        self,
        n: int,
        names: Sequence[str] | None = None,
        positions: Floats | None = None,
        marked: Integers | None = None,
    ) -> Document:
        """`names` may repeat. `positions` are in the file's units, with y downwards and NaN for none."""
        self.source.progress.check()
        if names is not None and not self.distinct_names:
            names = self._distinct(names)
        graph = Graph.from_pairs(n, self.pairs, names)
        self.source.progress.check()
        if positions is not None:
            positions = self._scaled(graph, positions)
        notes = (*self.source.notes, *self.notes, *self._changes(graph))
        return Document.of(graph, positions, marked=marked, notes=notes)

    def _distinct(self, labels: Sequence[str]) -> list[str]:
        names = distinct_names(labels)
        renamed = [name for name, label in zip(names, labels, strict=True) if name is not label]
        if renamed:
            vertices = counted(len(renamed), "vertex", "vertices")
            self.notes.append(f"Renamed {vertices} whose label was taken, as in {shown(renamed[0])}.")
        return names

    def _changes(self, graph: Graph) -> Iterator[str]:
        tails, heads = self.pairs.T
        proper = tails != heads
        loops = len(self) - int(np.count_nonzero(proper))
        repeats, directed = len(self) - loops - graph.m, self.directed and len(self) > 0
        if self.from_both_ends and repeats:
            arcs = np.sort(tails[proper].astype(np.int64) << 32 | heads[proper])
            repeats = int(np.count_nonzero(arcs[1:] == arcs[:-1]))
            directed = directed or graph.m < len(arcs) - repeats < 2 * graph.m
        if loops:
            yield f"Dropped {counted(loops, 'loop')}."
        if repeats:
            yield f"Merged {counted(repeats, 'repeated edge')}."
        if directed:
            yield "Ignored the directions of the edges."
        if self.weighted:
            yield "Ignored the weights of the edges."

    def _scaled(self, graph: Graph, positions: Floats) -> Floats | None:
        known = np.isfinite(positions).all(axis=1)
        if not known.all() and known.any():
            missing = counted(graph.n - int(known.sum()), "vertex has", "vertices have")
            self.notes.append(f"Ignored the positions, as {missing} none.")
        if graph.n == 0 or not known.all():
            return None
        if self.source.is_ours and np.abs(positions).max() < 1e12:
            return positions / WRITTEN_SCALE
        return rescaled(graph, positions)


def rescaled(graph: Graph, positions: Floats) -> Floats | None:
    """The same drawing about the origin, with a median edge of EDGE_LENGTH. None if it is one point."""
    if (positions == positions[0]).all():
        return None
    points = positions / np.abs(positions).max()
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    extent = 2 * float(np.abs(points).max())
    lengths = np.hypot(*(points[graph.edges[:, 0]] - points[graph.edges[:, 1]]).T)
    lengths = lengths[lengths > extent * 1e-9]
    typical = float(np.median(lengths)) if len(lengths) else extent / math.sqrt(graph.n)
    return points * (EDGE_LENGTH / typical) if typical > 1e-200 else None


def coordinate(value: object) -> float:
    """NaN for anything that is no number. A decimal comma is understood."""
    try:
        return float(value.replace(",", ".") if isinstance(value, str) else value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return math.nan


class Builder:
    """For formats whose vertices have ids, and perhaps labels and positions.

    A `place` is what the reader knows cheaply of where it is; `line_of` makes a line of it for an error.
    """

    def __init__(self, source: Source, line_of: Callable[[int], int] = int) -> None:
        self.source = source
        self.edges = Edges(source)
        self.number: dict[str, int] = {}
        self.labels: dict[int, str] = {}
        self.marked: list[int] = []
        self._line_of = line_of
        self._points = array("d")
        self._undeclared: dict[str, int] = {}

    def vertex(self, key: str, place: int) -> int:
        """The number of the vertex with this id, which is made if it is new."""
        vertex = self.number.get(key)
        if vertex is None:
            vertex = self.number[key] = len(self.number)
            if vertex >= errors.MAX_VERTICES:
                self.source.check_size(self._line_of(place), vertices=vertex + 1)
            self._points.extend((math.nan, math.nan))
        return vertex

    def declare(self, key: str, place: int) -> int:
        if key in self.number and self._undeclared.pop(key, None) is None:
            raise self.source.error(self._line_of(place), f"a second vertex has the id {shown(key)}")
        return self.vertex(key, place)

    def join(self, tail: str, head: str, place: int) -> None:
        """An edge between vertices that must be declared, before or after it."""
        for key in (tail, head):
            vertex = self.number.get(key)
            if vertex is None:
                vertex = self.vertex(key, place)
                self._undeclared[key] = place
            self.edges.ends.append(vertex)

    def locate(self, vertex: int, x: float, y: float) -> None:
        self._points[2 * vertex] = x
        self._points[2 * vertex + 1] = y

    def document(self) -> Document:
        for key, place in self._undeclared.items():
            raise self.source.error(self._line_of(place), f"an edge names {shown(key)}, which is no vertex")
        exact, labels = self.source.is_ours, self.labels
        names: list[str] = []
        for keys in batches(list(self.number), self.source.progress):
            names += [
                labels.get(vertex, key) if exact else tidy(labels.get(vertex, "")) or tidy(key)
                for vertex, key in enumerate(keys, len(names))
            ]
        positions = np.array(self._points).reshape(-1, 2)
        return self.edges.document(len(names), names, positions, np.array(self.marked, dtype=np.intp))
