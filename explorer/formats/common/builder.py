"""From what a reader found to a Document, with notes on what that changed."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from explorer.formats.common import looks
from explorer.formats.common.data import (
    MOST_ATTRIBUTES,
    ORIGINAL_ID,
    WEIGHT,
    Data,
    as_array,
    plain,
    typed,
)
from explorer.formats.common.names import INTEGER, as_integer, likenesses, tidy
from explorer.formats.common.options import listed, shown
from explorer.formats.common.slices import slices
from explorer.formats.common.source import Source
from explorer.model.columns import Column, Owner, attribute, turned
from explorer.model.document import EDGE_LENGTH, Document
from explorer.model.graph import Graph, distinct_names
from explorer.model.values import Value
from explorer.runtime import errors
from explorer.runtime.arrays import Array, Floats, Integers, Ints
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

# Other programs measure in points, so we write coordinates this much larger. A power of two loses nothing.
WRITTEN_SCALE = 64


@dataclass
class Edges:
    """The edges of one graph as its file lists them, by vertex number."""

    source: Source
    directed: bool = False
    weighted: bool = False  # so is any graph with an attribute called weight or value
    from_both_ends: bool = False  # the format lists each edge at either end, as a matrix does
    distinct_names: bool = False  # the reader knows that no name repeats
    notes: list[str] = field(default_factory=list)
    ends: array[int] = field(default_factory=lambda: array("i"))
    data: Data = field(default_factory=Data)  # a row for each edge as listed
    vertex_data: Data = field(default_factory=Data)
    left_out: dict[str, None] = field(default_factory=dict)  # the names of what the file has and we have not
    clashes: list[str] = field(default_factory=list)  # attributes in which repeats of an edge differ
    vertex_unit: float = 1  # the usual size of a vertex in the format
    keeps_scale: bool = True  # whether we write coordinates in this format at the WRITTEN_SCALE

    def __len__(self) -> int:
        return len(self.ends) // 2

    def add(self, tail: int, head: int) -> None:
        self.ends.append(tail)
        self.ends.append(head)

    def extend(self, pairs: Integers | Floats, line: int | None) -> None:
        self.make_room(len(pairs), line)
        self.ends.frombytes(pairs.astype(np.int32).tobytes())

    def describe(self, name: str, value: Value) -> None:
        """An attribute of the last edge."""
        self.data.put(name, len(self.ends) // 2 - 1, value)

    def weigh(self, weights: Array | Sequence[float]) -> None:
        """The weights of the last edges, in a format where 1 means no more than "an edge"."""
        values = weights.astype(np.float64).tolist() if isinstance(weights, np.ndarray) else weights
        if values.count(1) < len(values):
            self.data.defaults[WEIGHT] = 1
            cells = (int(w) if w.is_integer() and abs(w) < 1e15 else plain(w) for w in values)
            self.data.extend(WEIGHT, len(self) - len(values), cells)

    def leave_out(self, name: str) -> None:
        if len(self.left_out) < MOST_ATTRIBUTES:
            self.left_out[name] = None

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
        for batch in slices(names, self.source.progress):
            keys.update(likenesses(batch))
        if len(keys) == len(names):
            return
        spellings: dict[str, str] = {}
        for batch in slices(names, self.source.progress):
            for name, key in zip(batch, likenesses(batch), strict=False):
                if len(name) > 2 and (twin := spellings.setdefault(key, name)) != name:
                    self.notes.append(
                        f"These names are nearly the same, and stay different vertices: {shown(twin)}, "
                        f"{shown(name)}."
                    )
                    return

    def is_one_way(self) -> bool:
        """Whether, as a matrix, the edges are neither symmetric nor in one triangle."""
        tails, heads = self.pairs.T.astype(np.int64)
        if (tails <= heads).all() or (tails >= heads).all():
            return False
        return not np.array_equal(np.sort(tails << 32 | heads), np.sort(heads << 32 | tails))

    def document(self, n: int, names: Sequence[str] | None = None) -> Document:
        """`names` may repeat."""
        self.source.progress.check()
        if names is not None and not self.distinct_names:
            names = self.distinct(names)
        graph = Graph.from_pairs(n, self.pairs, names)
        self.source.progress.check()
        columns = self._columns(self.vertex_data, "vertex", n) | self._edge_columns(graph)
        document = Document(graph, columns)
        if looks.X in self.vertex_data.cells and (positions := self._positions(graph)) is not None:
            document = document.placed(positions)
        return replace(document, notes=(*self.source.notes, *self.notes, *self._changes(graph)))

    def locate(self, vertex: int, x: float, y: float) -> None:
        """In the file's units, with y downwards."""
        self.vertex_data.put(looks.X, vertex, x)
        self.vertex_data.put(looks.Y, vertex, y)

    def _columns(self, data: Data, owner: Owner, count: int) -> dict[Column[Any], Array]:
        if not data.complete(count, self.source.progress):
            return {}
        if not self.source.is_ours:
            looks.adopt(data, owner)
        styles = looks.styles(data, owner, self.source.is_ours, self.vertex_unit if owner == "vertex" else 1)
        names = (name for name in data.cells if not name.startswith(looks.DRAWN))
        return styles | {attribute(owner, name): as_array(data.cells[name]) for name in names}

    def _edge_columns(self, graph: Graph) -> dict[Column[Any], Array]:
        """Of an edge that is listed several times, the first value of each attribute counts."""
        ids = self.data.cells.get(ORIGINAL_ID, ())
        if all(key in (f"{place}", f"e{place}") for place, key in enumerate(ids)):
            self.data.cells.pop(ORIGINAL_ID, None)
        as_listed = turned(self._columns(self.data, "edge", len(self)), self.pairs)
        rows = graph.edge_rows(self.pairs) if as_listed else np.empty(0, int)
        columns = {}
        for column, cells in as_listed.items():
            self.source.progress.check()
            given = np.flatnonzero((rows >= 0) & (cells != column.default))[::-1]
            columns[column] = merged = column.blank(graph.m).copy()
            merged[rows[given]] = cells[given]
            if len(self) > graph.m and (merged[rows[given]] != cells[given]).any():
                self.clashes.append(column.name)
        return columns

    def distinct(self, labels: Sequence[str]) -> list[str]:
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
        if self.clashes:
            yield f"Where an edge is listed again, kept its first {listed(self.clashes)}."
        if directed:
            yield "Ignored the directions of the edges."
        weights = (self.data.cells[name] for word in (WEIGHT, "value") if (name := self.data.named(word)))
        if self.weighted or any(type(w) in (int, float) and w != 1 for cells in weights for w in cells):
            yield "Distances ignore the weights of the edges."
        for name, cell in (self.vertex_data.slips | self.data.slips).items():
            if not name.startswith(looks.DRAWN):
                yield f"Kept {shown(name)} as text, since {shown(cell)} is no plain number."
        if self.data.overflowed or self.vertex_data.overflowed:
            yield f"Kept the first {MOST_ATTRIBUTES:,} attributes only."
        if self.left_out:
            yield f"Left out {listed(list(self.left_out))}."

    def _positions(self, graph: Graph) -> Floats | None:
        axes = (self.vertex_data.cells.get(axis, [None] * graph.n) for axis in (looks.X, looks.Y))
        positions = np.column_stack([np.fromiter(map(coordinate, axis), np.float64) for axis in axes])
        known = np.isfinite(positions).all(axis=1)
        if not known.all() and known.any():
            missing = counted(graph.n - int(known.sum()), "vertex has", "vertices have")
            self.notes.append(f"Ignored the positions, as {missing} none.")
        if graph.n == 0 or not known.all():
            return None
        if self.source.is_ours and self.keeps_scale and np.abs(positions).max() < 1e12:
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
    if isinstance(value, str):
        value = None if "_" in value else value.replace(",", ".")  # Python would make 12 of 1_2
    try:
        return float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return math.nan


class Builder:
    """For formats whose vertices have ids, and perhaps labels and attributes.

    A `place` is what the reader knows cheaply of where it is; `line_of` makes a line of it for an error.
    A vertex without a label is named by the first that it has of the attributes `naming`, or else by its id.
    """

    def __init__(
        self, source: Source, line_of: Callable[[int], int] = int, naming: Sequence[str] = ()
    ) -> None:
        self.source = source
        self.edges = Edges(source)
        self.data = self.edges.vertex_data
        self.number: dict[str, int] = {}
        self.labels: dict[int, str] = {}
        self.undeclared: dict[str, int] = {}
        self.has_ids = True  # not so where the reader made them up
        self._line_of = line_of
        self._naming = naming

    def vertex(self, key: str, place: int) -> int:
        """The number of the vertex with this id, which is made if it is new."""
        vertex = self.number.get(key)
        if vertex is None:
            vertex = self.number[key] = len(self.number)
            if vertex >= errors.MAX_VERTICES:
                self.source.check_size(self._line_of(place), vertices=vertex + 1)
        return vertex

    def declare(self, key: str, place: int) -> int:
        if key in self.number and self.undeclared.pop(key, None) is None:
            raise self.source.error(self._line_of(place), f"a second vertex has the id {shown(key)}")
        return self.vertex(key, place)

    def join(self, tail: str, head: str, place: int) -> None:
        """An edge between vertices that must be declared, before or after it."""
        for key in (tail, head):
            vertex = self.number.get(key)
            if vertex is None:
                vertex = self.vertex(key, place)
                self.undeclared[key] = place
            self.edges.ends.append(vertex)

    def document(self) -> Document:
        for key, place in self.undeclared.items():
            raise self.source.error(self._line_of(place), f"an edge names {shown(key)}, which is no vertex")
        keys = list(self.number)
        if self.source.is_ours:
            self.labels |= dict(enumerate(map(str, self.data.cells.pop(looks.NAME, ()))))
            return self.edges.document(len(keys), [self.labels.get(*each) for each in enumerate(keys)])
        return self.edges.document(len(keys), self._names(keys))

    def _names(self, keys: list[str]) -> list[str]:
        """Labels, names and ids stay as attributes wherever the vertices' names do not say as much."""
        data, progress = self.data, self.source.progress
        ids = [tidy(key) for batch in slices(keys, progress) for key in batch]
        texts = {
            name: _as_names(data.cells[name], len(keys), progress)
            for word in (*self._naming, "name")
            if (name := data.named(word))
        }
        given_labels = [*map(self.labels.get, range(len(keys)))] if self.labels else []
        labels = _as_names(given_labels, len(keys), progress)
        names = ids
        for each in reversed([labels, *(texts[name] for name in texts if name.lower() in self._naming)]):
            names = [text or name for text, name in zip(each, names, strict=True)]
        if len(set(names)) < len(names):
            if any(labels) and "label" not in data.cells:
                data.cells["label"] = [label or None for label in labels]
            own = texts.get(data.named("name") or "", [""])
            if all(own) and len(set(own)) == len(own):  # the label is a kind of thing, as in a graph database
                names = own
        distinct = self.edges.distinct(names)
        for name, each in texts.items():
            if all(text in ("", final) for text, final in zip(each, distinct, strict=True)):
                del data.cells[name]
        if self.has_ids and ids != distinct:
            given: list[Value] = [None if key.startswith(looks.DRAWN) else key for key in keys]
            whole = all(INTEGER.fullmatch(key) for key in keys)
            data.cells.setdefault(ORIGINAL_ID, typed(given, progress) if whole else given)
        return distinct


def _as_names(cells: Sequence[Value], count: int, progress: Progress) -> list[str]:
    texts = [
        tidy(cell) if isinstance(cell, str) else "" if cell is None else as_integer(str(cell)) or str(cell)
        for batch in slices(cells, progress)
        for cell in batch
    ]
    return texts + [""] * (count - len(texts))
