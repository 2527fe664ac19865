"""A graph with its drawing: what is read, saved, edited and undone."""

from __future__ import annotations

from dataclasses import dataclass, field, fields

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Floats

# Layouts and the editor aim at edges about this long; y grows downwards.
EDGE_LENGTH = 1.0

SHAPES = ("circle", "square", "diamond", "triangle", "hexagon", "star")
DASHES = ("solid", "dashed", "dotted")
THEME_COLOUR = -1

# `colour` is 0xRRGGBB or THEME_COLOUR; `shape` and `dash` index the tuples above; `size` is a factor.
# `marked` vertices are the input of a construction: they and the edges between them are drawn in bold.
VERTEX_STYLE = np.dtype([("colour", "i4"), ("shape", "u1"), ("size", "f4"), ("marked", "?")])
EDGE_STYLE = np.dtype([("colour", "i4"), ("dash", "u1"), ("size", "f4")])


def plain_style(dtype: np.dtype[np.void], count: int) -> Array:
    style = np.zeros(count, dtype)
    style["colour"] = THEME_COLOUR
    style["size"] = 1
    return style


@dataclass(frozen=True, eq=False)
class Document:
    """Never changed in place, and neither are its arrays."""

    graph: Graph
    positions: Floats | None  # (n, 2); None where the source had none
    vertex_style: Array  # a VERTEX_STYLE for each vertex
    edge_style: Array  # an EDGE_STYLE for each row of graph.edges
    highlights: tuple[str, ...] = ()  # what is switched on, by the names of `export --show`
    notes: tuple[str, ...] = field(default=(), compare=False)  # what reading changed

    @classmethod
    def of(
        cls,
        graph: Graph,
        positions: Floats | None = None,
        *,
        marked: Array | None = None,
        highlights: tuple[str, ...] = (),
        notes: tuple[str, ...] = (),
    ) -> Document:
        vertex_style = plain_style(VERTEX_STYLE, graph.n)
        if marked is not None:
            vertex_style["marked"][marked] = True
        return cls(graph, positions, vertex_style, plain_style(EDGE_STYLE, graph.m), highlights, notes)

    @property
    def points(self) -> Floats:
        """The positions of a document that is known to have them."""
        if self.positions is None:
            raise AssertionError("the document has not been laid out")
        return self.positions

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Document):
            return NotImplemented
        pairs = [
            (getattr(self, part.name), getattr(other, part.name)) for part in fields(self) if part.compare
        ]
        return all(
            np.array_equal(ours, theirs)
            if isinstance(ours, np.ndarray) or isinstance(theirs, np.ndarray)
            else ours == theirs
            for ours, theirs in pairs
        )
