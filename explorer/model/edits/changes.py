"""The kinds of change. Each stores only its difference, and knows its inverse."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.columns import Column, Columns, turned
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Integers, Longs


def _no_indices() -> Longs:
    return np.empty(0, dtype=np.intp)


@dataclass(frozen=True)
class Item:
    """One thing in a drawing. Each can be selected, and each can carry a text."""

    kind: str  # "vertex", "edge", "region" or "text"
    index: int


@dataclass(frozen=True, eq=False)
class Selection:
    vertices: Longs = field(default_factory=_no_indices)
    edges: Longs = field(default_factory=_no_indices)  # rows of graph.edges
    ordered: bool = False  # whether the vertices were picked one by one, in this order
    regions: tuple[int, ...] = ()  # places in document.regions
    texts: tuple[int, ...] = ()  # places in document.texts

    @classmethod
    def of(cls, vertices: ArrayLike = (), edges: ArrayLike = (), ordered: bool = False) -> Selection:
        return cls(np.asarray(vertices, dtype=np.intp), np.asarray(edges, dtype=np.intp), ordered)

    def __bool__(self) -> bool:
        return bool(len(self.vertices) or len(self.edges) or self.regions or self.texts)

    def toggled(self, item: Item) -> Selection:
        def toggle(items: Longs) -> Longs:
            return items[items != item.index] if item.index in items else np.append(items, item.index)

        if item.kind == "vertex":
            return replace(
                self, vertices=toggle(self.vertices), ordered=self.ordered or not len(self.vertices)
            )
        if item.kind == "edge":
            return replace(self, edges=toggle(self.edges))
        if item.kind == "region":
            return replace(self, regions=tuple(sorted({*self.regions} ^ {item.index})))
        return replace(self, texts=tuple(sorted({*self.texts} ^ {item.index})))

    def __contains__(self, item: Item) -> bool:
        return item.index in self._by_kind()[item.kind]

    @property
    def only(self) -> Item | None:
        """What is selected, if that is exactly one thing."""
        items = [Item(kind, int(index)) for kind, chosen in self._by_kind().items() for index in chosen[:2]]
        return items[0] if len(items) == 1 else None

    def _by_kind(self) -> dict[str, Longs | tuple[int, ...]]:
        return {"vertex": self.vertices, "edge": self.edges, "region": self.regions, "text": self.texts}

    def edge_rows(self, graph: Graph) -> Longs:
        """The chosen edges, and those between chosen vertices."""
        inside = graph.mask(self.vertices)
        chosen = inside[graph.edges[:, 0]] & inside[graph.edges[:, 1]]
        chosen[self.edges] = True
        return np.flatnonzero(chosen)


@dataclass(frozen=True, eq=False)
class Piece:
    """Vertices and edges, numbered as in the document that has them."""

    vertices: Longs = field(default_factory=_no_indices)
    names: tuple[str, ...] = ()
    pairs: Integers = field(default_factory=lambda: np.empty((0, 2), dtype=np.int32))
    columns: Columns = field(default_factory=dict)  # a directed value is seen from its pair's first end

    def __bool__(self) -> bool:
        return bool(len(self.vertices) or len(self.pairs))


@dataclass(frozen=True, eq=False)
class Splice:
    """Takes one piece out, which includes every edge at its vertices, and puts another in."""

    removed: Piece
    added: Piece

    def inverse(self) -> Splice:
        return Splice(self.added, self.removed)

    def apply(self, document: Document) -> Document:
        old, removed, added = document.graph, self.removed, self.added
        kept = ~old.mask(removed.vertices)
        n = old.n - len(removed.vertices) + len(added.vertices)
        number = np.full(old.n, -1, dtype=np.int32)
        number[kept] = np.delete(np.arange(n), added.vertices)
        kept_edges = np.ones(old.m, dtype=bool)
        kept_edges[old.edge_rows(removed.pairs)] = False
        names = _merged(
            np.array(old.names, dtype=object)[kept], added.vertices, np.array(added.names, dtype=object)
        )
        graph = Graph.from_pairs(
            n, np.concatenate((number[old.edges[kept_edges]], added.pairs)), names.tolist()
        )
        # Renumbering keeps the order of the vertices, and so that of the edges.
        rows = {"vertex": (kept, added.vertices), "edge": (kept_edges, graph.edge_rows(added.pairs))}
        inserted, columns = turned(added.columns, added.pairs), {}
        for column in {**document.columns, **inserted}:
            staying, new = rows[column.of]
            columns[column] = _merged(document[column][staying], new, inserted.get(column, column.default))
        return replace(document, graph=graph, columns=columns)


def _merged(kept: Array, rows: Longs, inserted: Array) -> Array:
    if not len(rows):
        return kept
    merged = np.empty((len(kept) + len(rows), *kept.shape[1:]), dtype=kept.dtype)
    is_old = np.ones(len(merged), dtype=bool)
    is_old[rows] = False
    merged[is_old] = kept
    merged[rows] = inserted
    return merged


@dataclass(frozen=True, eq=False)
class Overwrite:
    """New values in some rows of one column."""

    column: Column[Any]
    rows: Integers
    before: Array
    after: Array

    def inverse(self) -> Overwrite:
        return replace(self, before=self.after, after=self.before)

    def apply(self, document: Document) -> Document:
        cells = document[self.column].copy()
        cells[self.rows] = self.after
        return document.having({self.column: cells})


@dataclass(frozen=True)
class Rename:
    vertices: tuple[int, ...]
    before: tuple[str, ...]
    after: tuple[str, ...]

    def inverse(self) -> Rename:
        return Rename(self.vertices, self.after, self.before)

    def apply(self, document: Document) -> Document:
        names = list(document.graph.names)
        for vertex, name in zip(self.vertices, self.after, strict=True):
            names[vertex] = name
        return replace(document, graph=document.graph.renamed(names))


Part = Literal["maths", "texts", "figure", "shown_by", "columns", "highlights"]


@dataclass(frozen=True, eq=False)
class Setting:
    """A new value for a whole part of the document. Columns that stay are shared, not copied."""

    part: Part
    before: Any
    after: Any

    def inverse(self) -> Setting:
        return Setting(self.part, self.after, self.before)

    def apply(self, document: Document) -> Document:
        return replace(document, **{self.part: self.after})


@dataclass(frozen=True, eq=False)
class Together:
    changes: tuple[Change, ...]

    def inverse(self) -> Together:
        return Together(tuple(change.inverse() for change in reversed(self.changes)))

    def apply(self, document: Document) -> Document:
        return reduce(lambda changed, change: change.apply(changed), self.changes, document)


Change = Splice | Overwrite | Rename | Setting | Together


def splices(change: Change) -> list[Splice]:
    """The parts of a change that add or remove vertices and edges."""
    if isinstance(change, Together):
        return [splice for part in change.changes for splice in splices(part)]
    return [change] if isinstance(change, Splice) else []


@dataclass(frozen=True, eq=False)
class Edit:
    """One step of undo. Without a `selection` the present one stays."""

    title: str
    change: Change
    selection: Selection | None = None
