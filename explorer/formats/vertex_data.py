"""A table with a row for each vertex, such as Gephi's nodes.csv, joined to a graph."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from explorer.formats.common.builder import Builder
from explorer.formats.common.data import MOST_ATTRIBUTES, ORIGINAL_ID, Data, as_array
from explorer.formats.common.names import INTEGER, as_integer, unguard
from explorer.formats.common.options import listed, shown
from explorer.formats.tables import words
from explorer.formats.tables.headers import MOST_TITLE_ROWS, is_counter
from explorer.formats.tables.rows import Row, Table
from explorer.model.columns import Column, attribute
from explorer.model.document import Document
from explorer.model.graph import distinct_names
from explorer.runtime.arrays import Array
from explorer.runtime.words import counted

_KEY_TITLES = ("id", "nodeid", "vertexid", "node", "vertex", "key", "name", "label")
_COLUMNS_COMPARED = 30


class Key(NamedTuple):
    """How a table names its vertices."""

    column: int
    header: Row | None
    vertices: Mapping[str, int]

    def name_in(self, row: Row) -> str:
        name = unguard(row.cell(self.column))
        return name if name in self.vertices else as_integer(name) or name


class VertexTable(NamedTuple):
    columns: dict[Column[Any], Array]
    strangers: list[str]  # the names that are no vertex


def key_of(table: Table, document: Document) -> Key | None:
    """A column that is headed as an id, or else the one with the most vertices, by name or original id."""
    rows = table.sample
    spellings = [{name: vertex for vertex, name in enumerate(document.graph.names)}]
    if (ids := document.attributes("vertex").get(ORIGINAL_ID)) is not None:
        spellings.append({str(key): vertex for vertex, key in enumerate(ids) if key is not None})
    header = _header(rows, spellings)
    body = [row for row in rows if header is None or row.line > header.line]
    found = []
    for column, vertices in itertools.product(range(_COLUMNS_COMPARED), spellings):
        key = Key(column, header, vertices)
        names = [key.name_in(row) for row in body if row.cell(column)]
        if known := len(vertices.keys() & names):
            title = words.plain_word(header.cell(column)) if header else ""
            is_unique = len(set(names)) == len(names)
            likely = title in _KEY_TITLES and 2 * known >= min(len(names), len(vertices))
            found.append(((likely, is_unique, known, bool(title)), key))
    return max(found, key=lambda each: each[0])[1] if found else None


def _header(rows: list[Row], spellings: list[dict[str, int]]) -> Row | None:
    """Above the first row that names a vertex: one with a title such as "id", or else the widest."""
    above = list(
        itertools.takewhile(
            lambda row: all(names.keys().isdisjoint(map(unguard, row.cells)) for names in spellings),
            rows[:MOST_TITLE_ROWS],
        )
    )
    width = max((len(row.cells) for row in above), default=0)
    usual = (row for row in above or rows[:1] if set(map(words.plain_word, row.cells)) & set(_KEY_TITLES))
    return next(itertools.chain(usual, (row for row in above if len(row.cells) == width)), None)


def _rows(table: Table, key: Key) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row's vertex, and its further cells by their titles."""
    header = key.header or Row(0, [])
    body = [row for row in table.sample if row.line > header.line]
    width = min(max(len(row.cells) for row in (header, *body)), MOST_ATTRIBUTES + 2)
    titles = distinct_names(
        [unguard(header.cell(column)) or f"column {column + 1}" for column in range(width)]
    )
    has_row_numbers = key.header is not None and not header.cell(0) and is_counter(body, 0)
    kept = [column for column in range(1 if has_row_numbers else 0, width) if column != key.column]
    lines: dict[str, int] = {}
    for row in table.rows():
        if row.line <= header.line or row.cells == header.cells:
            continue
        if not (name := key.name_in(row)):
            raise table.source.error(row.line, f"this row names no vertex under {shown(titles[key.column])}")
        if words.plain_word(name) in ("total", "grandtotal") and name not in key.vertices:
            continue
        if lines.setdefault(name, row.line) != row.line:
            raise table.source.error(row.line, f"{shown(name)} has a row already, on line {lines[name]}")
        if len(row.cells) > (len(header.cells) or width):
            raise table.source.error(row.line, "this row has more cells than the table has titles")
        yield name, {titles[column]: row.cell(column) for column in kept}


def _required_key(table: Table, document: Document) -> Key:
    if (key := key_of(table, document)) is None:
        examples = listed(document.graph.names[:3]) or "none"
        raise table.source.error(None, f"no column holds the names of the vertices, such as {examples}")
    return key


def attributes(table: Table, document: Document) -> VertexTable:
    """The table's columns for the vertices that there are."""
    key, data, strangers = _required_key(table, document), Data(untyped=True), []
    for name, cells in _rows(table, key):
        if name in key.vertices:
            data.update(key.vertices[name], cells)
        else:
            strangers.append(name)
    columns = data.complete(document.graph.n, table.source.progress)
    return VertexTable(
        {attribute("vertex", title): as_array(cells) for title, cells in columns.items()}, strangers
    )


def joined(table: Table, document: Document) -> Document:
    """As if one file had held both: further rows are vertices, and labels, colours and positions count."""
    key, graph = _required_key(table, document), document.graph
    naming: list[str] = []
    builder = Builder(table.source, naming=naming)
    builder.data.untyped = True
    for name in graph.names:
        builder.vertex(name, 0)
    for name, cells in _rows(table, key):
        builder.data.update(key.vertices[name] if name in key.vertices else builder.vertex(name, 0), cells)
    for word in ("label", "name") if all(map(INTEGER.fullmatch, builder.number)) else ("label",):
        labels = [cell for cell in builder.data.cells.get(builder.data.named(word) or "", ()) if cell]
        if (
            labels
            and 2 * len(set(labels)) > len(labels)
            and not all(str(cell).isdecimal() for cell in labels)
        ):
            naming.append(word)  # it is no class, as "label" is in machine learning
    builder.edges.extend(graph.edges, None)
    described = builder.document()
    notes = [*document.notes, *described.notes]
    if added := described.graph.n - graph.n:
        notes.append(f"The table of vertices adds {counted(added, 'vertex', 'vertices')} without edges.")
    carried = document.onto(described.graph, np.arange(graph.n))
    own = {
        column: cells
        for column, cells in described.columns.items()
        if column.name != ORIGINAL_ID or column not in carried.columns
    }
    return replace(
        document, graph=described.graph, columns={**carried.columns, **own}, notes=tuple(dict.fromkeys(notes))
    )
