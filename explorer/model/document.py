"""A graph with columns for its vertices and edges: what is read, saved, edited and undone."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from explorer.model.annotations import FigureStyle, FreeText, Region, ShownBy
from explorer.model.columns import Attribute, Cell, Column, Columns, Owner, same_cells, taken, turned
from explorer.model.graph import Graph
from explorer.model.origin import Origin
from explorer.model.style import BEND, LABEL_AT, MARKED, POSITION
from explorer.runtime.arrays import Bools, Floats, Integers

# Layouts and the editor aim at edges about this long.
EDGE_LENGTH = 1.0


@dataclass(frozen=True)
class Focus:
    """Which component the distance highlights are about, and which central clique (None: the first few)."""

    component: int = 0
    clique: int | None = None


LARGEST = Focus()
PLAIN_STYLE, BY_NOTHING = FigureStyle(), ShownBy()


@dataclass(frozen=True, eq=False)
class Document:
    """Never changed in place, and neither are its arrays. An edge's row is that in `graph.edges`."""

    graph: Graph
    columns: Columns = field(default_factory=dict)  # only those that are in use
    highlights: tuple[str, ...] = ()  # what is switched on, by the names of `export --show`
    notes: tuple[str, ...] = ()  # what reading changed; no part of equality
    maths: bool = False  # whether names, labels and texts are typeset
    texts: tuple[FreeText, ...] = ()
    figure: FigureStyle = PLAIN_STYLE
    shown_by: ShownBy = BY_NOTHING
    # It stays through edits, so that undoing them brings it back; no part of equality.
    origin: Origin | None = None
    focus: Focus = LARGEST  # of the highlights; no part of equality

    @classmethod
    def of(
        cls,
        graph: Graph,
        positions: Floats | None = None,
        *,
        marked: Integers | Bools | None = None,
        highlights: tuple[str, ...] = (),
    ) -> Document:
        columns: Columns = {} if marked is None else {MARKED: graph.mask(np.arange(graph.n)[marked])}
        document = cls(graph, columns, highlights)
        return document if positions is None else document.placed(positions)

    def __getitem__(self, column: Column[Cell]) -> NDArray[Cell]:
        if column in self.columns:
            return self.columns[column]
        return column.blank(self.graph.n if column.of == "vertex" else self.graph.m)

    @property
    def positions(self) -> Floats | None:
        """Shape (n, 2); None where the source had none."""
        return self.columns.get(POSITION)

    @property
    def points(self) -> Floats:
        """The positions of a document that is known to have them."""
        return self.columns[POSITION]

    @property
    def valid_origin(self) -> Origin | None:
        """The origin, unless vertices or edges have changed since."""
        return self.origin if self.origin is not None and self.origin.describes(self.graph) else None

    @property
    def regions(self) -> list[Region]:
        """Those that have a member. `document[region]` says which vertices are in one."""
        return [
            column for column, cells in self.columns.items() if isinstance(column, Region) and cells.any()
        ]

    def attributes(self, of: Owner) -> dict[str, NDArray[np.object_]]:
        """The user's data, by name."""
        return {c.name: cells for c, cells in self.columns.items() if isinstance(c, Attribute) and c.of == of}

    def having(self, columns: Columns) -> Document:
        """With these columns added, or in the place of their namesakes."""
        return replace(self, columns={**self.columns, **columns})

    def placed(self, positions: Floats) -> Document:
        return self.having({POSITION: positions})

    def redrawn(self, positions: Floats) -> Document:
        """Another drawing, without what was fitted to this one: bends, the labels' sides and free texts."""
        columns = {column: cells for column, cells in self.columns.items() if column not in (BEND, LABEL_AT)}
        return replace(self, columns=columns, texts=()).placed(positions)

    def derived(self, graph: Graph, columns: Columns) -> Document:
        """Another graph, with this document's settings."""
        fresh = replace(self, highlights=(), notes=(), texts=(), origin=None, focus=LARGEST)
        return replace(fresh, graph=graph, columns=columns)

    def onto(self, graph: Graph, origins: Integers) -> Document:
        """The columns carried over to another graph, whose vertex i is origins[i] here.

        Further vertices, and edges that are none here, get the defaults.
        """
        among_origins = np.flatnonzero(graph.edges[:, 1] < len(origins))
        pairs = origins[graph.edges[among_origins]]
        rows = self.graph.edge_rows(pairs)
        kept = turned(taken(self.columns, origins, rows[rows >= 0]), pairs[rows >= 0])
        blank = Document(graph)
        columns = {column: blank[column].copy() for column in kept}
        for column, cells in kept.items():
            columns[column][slice(len(origins)) if column.of == "vertex" else among_origins[rows >= 0]] = (
                cells
            )
        return self.derived(graph, columns)

    def carried_into(self, built: Document) -> Document:
        """A construction whose first vertices are these, with their data, labels and styles.

        It keeps its own drawing.
        """
        kept = {c: cells for c, cells in self.columns.items() if c not in (POSITION, BEND, LABEL_AT, MARKED)}
        carried = replace(self, columns=kept).onto(built.graph, np.arange(self.graph.n))
        return replace(carried.having(built.columns), highlights=built.highlights, notes=built.notes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Document):
            return NotImplemented
        columns = [column for column in {**self.columns, **other.columns} if not isinstance(column, Region)]
        return self._outline() == other._outline() and all(same_cells(self[c], other[c]) for c in columns)

    def _outline(self) -> tuple[object, ...]:
        regions = [(region.label, region.colour, self[region].tobytes()) for region in self.regions]
        return self.graph, self.highlights, self.maths, self.texts, self.figure, self.shown_by, regions
