"""The kinds of change. Each stores only its difference, and knows its inverse."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.document import EDGE_STYLE, VERTEX_STYLE, Document
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Floats


def _no_indices() -> Array:
    return np.empty(0, dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Selection:
    vertices: Array = field(default_factory=_no_indices)
    edges: Array = field(default_factory=_no_indices)  # rows of graph.edges
    ordered: bool = False  # whether the vertices were picked one by one, in this order

    @classmethod
    def of(cls, vertices: ArrayLike = (), edges: ArrayLike = (), ordered: bool = False) -> Selection:
        return cls(np.asarray(vertices, dtype=np.intp), np.asarray(edges, dtype=np.intp), ordered)

    def __bool__(self) -> bool:
        return bool(len(self.vertices) or len(self.edges))

    def toggled(self, vertex: int | None = None, edge: int | None = None) -> Selection:
        def toggle(items: Array, item: int | None) -> Array:
            if item is None:
                return items
            return items[items != item] if item in items else np.append(items, item)

        ordered = self.ordered or not len(self.vertices)
        return Selection(toggle(self.vertices, vertex), toggle(self.edges, edge), ordered)

    def edge_rows(self, graph: Graph) -> Array:
        """The chosen edges, and those between chosen vertices."""
        inside = graph.mask(self.vertices)
        chosen = inside[graph.edges[:, 0]] & inside[graph.edges[:, 1]]
        chosen[self.edges] = True
        return np.flatnonzero(chosen)


@dataclass(frozen=True, eq=False)
class Piece:
    """Vertices and edges, numbered as in the document that has them."""

    vertices: Array = field(default_factory=_no_indices)
    names: tuple[str, ...] = ()
    positions: Floats = field(default_factory=lambda: np.empty((0, 2)))
    vertex_style: Array = field(default_factory=lambda: np.empty(0, VERTEX_STYLE))
    pairs: Array = field(default_factory=lambda: np.empty((0, 2), dtype=np.int32))
    edge_style: Array = field(default_factory=lambda: np.empty(0, EDGE_STYLE))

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
        return replace(
            document,
            graph=graph,
            positions=_merged(document.points[kept], added.vertices, added.positions),
            vertex_style=_merged(document.vertex_style[kept], added.vertices, added.vertex_style),
            # Renumbering keeps the order of the vertices, and so that of the edges.
            edge_style=_merged(
                document.edge_style[kept_edges], graph.edge_rows(added.pairs), added.edge_style
            ),
        )


def _merged(kept: Array, rows: Array, inserted: Array) -> Array:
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
    """New values in some rows of one of the document's arrays."""

    array: Literal["positions", "vertex_style", "edge_style"]
    rows: Array
    before: Array
    after: Array

    def inverse(self) -> Overwrite:
        return replace(self, before=self.after, after=self.before)

    def apply(self, document: Document) -> Document:
        values = getattr(document, self.array).copy()
        values[self.rows] = self.after
        return replace(document, **{self.array: values})


@dataclass(frozen=True)
class Rename:
    vertex: int
    before: str
    after: str

    def inverse(self) -> Rename:
        return Rename(self.vertex, self.after, self.before)

    def apply(self, document: Document) -> Document:
        names = list(document.graph.names)
        names[self.vertex] = self.after
        return replace(document, graph=document.graph.renamed(names))


Change = Splice | Overwrite | Rename


@dataclass(frozen=True, eq=False)
class Edit:
    """One step of undo. Without a `selection` the present one stays."""

    title: str
    change: Change
    selection: Selection | None = None
