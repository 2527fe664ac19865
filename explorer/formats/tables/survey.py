"""What a table holds, judged from its first rows; and the questions where they do not tell."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from explorer.formats import graph6, sets
from explorer.formats.common.data import WEIGHT
from explorer.formats.common.names import INTEGER
from explorer.formats.common.options import Ambiguous
from explorer.formats.common.source import Source
from explorer.formats.tables import adjacency, columns, counts, frames, headers, matrix, words
from explorer.formats.tables.edge_list import EdgeList
from explorer.formats.tables.named import Resolved
from explorer.formats.tables.rows import Row, Table, cells_of, is_number, shape
from explorer.formats.tables.text import TextTable
from explorer.model.document import Document

KINDS = {
    "edgelist": "an edge list: the first two cells of a row are an edge",
    "adjlist": "an adjacency list: a vertex, then its neighbours",
    "matrix": "an adjacency matrix",
}
_KIND_BY_EXTENSION = dict.fromkeys((".edgelist", ".edges", ".el", ".ncol"), "edgelist")
_KIND_BY_EXTENSION |= dict.fromkeys((".adjlist", ".adj", ".lst"), "adjlist")
NETWORKX_LISTS = re.compile("^# GMT ", re.MULTILINE)


def read_text(source: Source) -> Iterator[Document]:
    if source.options.format is None and not source.is_ours and sets.looks_like(source.head()[0]):
        return sets.read(source)
    return read(TextTable(source))


def read(table: Table) -> Iterator[Document]:
    source, rows = table.source, table.sample
    if source.is_ours:
        others = {2: WEIGHT} if "weight" in source.preview.partition("\n")[0] else {}
        yield EdgeList(table, columns.Columns(1, width=2 + len(others), others=others)).read().document()
        return
    if not rows:
        for row in table.rows():
            raise source.error(row.line, "the table starts too far down (--skip passes over lines above it)")
        return
    kind = source.options.format if source.options.format in KINDS else table.kind
    kind = "edgelist" if source.options.columns is not None else kind
    if source.options.format is None and kind is None and (place := graph6.column_in(rows)):
        yield from graph6.read_column(source, table.rows(), *place)
        return
    if kind in (None, "matrix") and (frame := frames.find(table, forced=kind == "matrix")):
        source.notes += headers.title_notes([row for row in rows if row.line < frame.top_line])
        source.layout = "an adjacency matrix"
        yield from matrix.read(table, frame)
        return
    if kind != "edgelist" and table.has_attributes and adjacency.is_multiline(rows):
        yield adjacency.read_multiline(table)
        return
    if table.spaced and source.options.format is None and source.options.columns is None:
        _refuse_unquoted_names(table)
    titles = headers.usual_header(table)
    has_header = titles is not None
    held = counts.suspects(table, rows) if kind != "adjlist" and table.kind is None and not has_header else []
    if titles is None:
        titles = 0 if held else headers.count_titles(table, rows)
        has_header = not held and headers.is_header(table, rows[titles:])
        if has_header and source.options.header is None and source.options.columns is None:
            source.notes.append(f"Read line {rows[titles].line} as a header (--header no makes it data).")
    source.notes += headers.title_notes(rows[:titles])
    header = rows[titles] if has_header else None
    start = titles + has_header + len(held)
    body, first_line = rows[start:], rows[start - 1].line + 1 if start else rows[0].line
    in_cells = kind != "edgelist" and _has_lists_in_cells(table, header, body)
    if in_cells or (kind or _kind_of(table, header, body)) == "adjlist":
        in_cells |= header is not None and len(header.cells) == 2
        source.layout = "an adjacency list, with a vertex in column 1 and its neighbours after it"
        yield from adjacency.read(table, held[0].line if held else first_line, in_cells)
        return
    commented = None if source.options.header else table.commented_header
    layout = columns.find(table, header or commented, body, first_line)
    named = EdgeList(table, layout).read()
    columns.note_others(table, layout, body, named.edges)
    resolved = named.resolve()
    if held:
        resolved = counts.settle(table, rows, held, resolved, named.edges.notes)
    elif header is None and source.options.header is None and table.kind is None:
        named.edges.notes += _doubt_first_edge(table, body[0], resolved)
    yield named.document(resolved)


def _refuse_unquoted_names(table: Table) -> None:
    """networkx quotes no name. It writes two before an edge's braces, and one list for each vertex."""
    are_lists = NETWORKX_LISTS.search(table.source.preview) and not table.has_attributes
    lists = Counter(row.cells[0] for row in table.sample)
    for line, cells in table.sample:
        if are_lists:
            is_cut = lists[cells[0]] > 1 or (table.complete and not all(name in lists for name in cells))
        else:
            is_cut = table.has_attributes and len(cells) > 2
        if is_cut:
            cause = "a name with spaces seems to stand here without quotes; use tabs or commas"
            raise table.source.error(line, cause + " (--format reads each word as a name)")


def _has_lists_in_cells(table: Table, header: Row | None, rows: Sequence[Row]) -> bool:
    explained = header and (words.names_neighbours(header.cells) or words.named_ends(header.cells))
    if table.kind or explained or not adjacency.has_lists_in_cells(rows):
        return False
    table.source.notes.append("Read the second column as lists of neighbours (--format edgelist does not).")
    return True


def _kind_of(table: Table, header: Row | None, rows: Sequence[Row]) -> str:
    """Rows of more than two cells are edges with further values, or vertices with their neighbours."""
    if header is not None:
        return "adjlist" if words.names_neighbours(header.cells) else "edgelist"
    heads = {row.cells[0] for row in rows}
    widths = {len(row.cells) for row in rows}
    by_extension = _KIND_BY_EXTENSION.get(table.source.extension)
    if NETWORKX_LISTS.search(table.source.preview):
        return "adjlist"
    if "" in heads:
        return "edgelist"
    if max(widths) <= 2:
        return by_extension or "edgelist"
    first_graph = [rows[0], *itertools.takewhile(lambda row: row.cells[0] != rows[0].cells[0], rows[1:])]
    closed = not table.complete or heads >= cells_of(rows)
    is_once = len({row.cells[0] for row in first_graph}) == len(first_graph) > 2
    if closed and is_once and adjacency.is_symmetric(first_graph):
        return "adjlist"
    ends = {cell for row in rows for cell in row.cells[:2]}
    extras = {cell for row in rows for cell in row.cells[2:] if cell}
    whole = all(map(INTEGER.fullmatch, ends))
    uniform = len(widths - {1}) == 1
    if whole and not all(map(INTEGER.fullmatch, extras)):
        return "edgelist"
    if whole and len(rows) == 2 and len(widths) == 1 and min(widths) > 3:
        raise _kind_question(table, rows, whole)
    if all(map(is_number, extras)) and not any(map(is_number, ends)):
        return "edgelist"
    if by_extension is not None:
        return by_extension
    if len(heads) < len(rows) or any(len(set(row.cells)) < len(row.cells) for row in rows):
        # An adjacency list has one row for a vertex, and no vertex twice in it.
        if (uniform and (len(rows) > 1 or max(widths) < 5)) or (whole and max(widths) == 3):
            return "edgelist"
    elif len(widths) == 1:
        if len(rows) > 1 and not ends >= extras:
            return "edgelist"
    elif heads >= ends | extras or (whole and max(widths) > 4 and not _could_be_metis(rows)):
        return "adjlist"
    raise _kind_question(table, rows, whole)


def _could_be_metis(rows: Sequence[Row]) -> bool:
    """There the first number is that of the vertices, and the other lines do not name their own vertex."""
    largest = max(map(int, cells_of(rows[1:])), default=0)
    return 2 <= len(rows[0].cells) <= 4 and int(rows[0].cells[0]) >= largest


def _kind_question(table: Table, rows: Sequence[Row], whole: bool) -> Ambiguous:
    widest = max(rows, key=lambda row: len(row.cells))
    choices = [("format", kind, KINDS[kind]) for kind in ("edgelist", "adjlist")]
    if len(rows) == 2 and len(rows[0].cells) == len(rows[1].cells):
        choices.insert(0, ("format", "edge_index", "two rows: each column is an edge"))
    if whole and len(widest.cells) == len(rows):
        choices.append(("format", "matrix", KINDS["matrix"]))
    if whole and len(rows) > 1 and _could_be_metis(rows):
        choices.append(("format", "metis", "METIS: two counts, then the neighbours of 1, of 2, ..."))
    cause = f"this row has {len(widest.cells):,} cells: an edge with values, or a vertex with neighbours"
    hint = " (a name with spaces needs quotes)" if table.spaced and not whole else ""
    return table.question(widest.line, cause + hint, *choices)


def _doubt_first_edge(table: Table, row: Row, resolved: Resolved) -> list[str]:
    """A first edge that touches no other may be a header in words that we do not know."""
    names, pairs = resolved
    if not isinstance(names, list) or len(row.cells) < 2 or len(pairs) < 2:
        return []
    degrees = np.bincount(pairs.ravel(), minlength=len(names))
    if degrees[pairs[0]].max() > 1:
        return []
    own, others = {shape(names[end]) for end in pairs[0]}, set(map(shape, names[2:1000]))
    if own <= others and not own & {"word", "words"}:
        return []
    rest_hangs_together = len(pairs) > 3 and (degrees[pairs[1:]].max(axis=1) > 1).all()
    if (not own & others and len(pairs) > 2) or (rest_hangs_together and not table.spaced):
        raise table.header_question(row, "it names the columns, or is a title")
    return [f"Read line {row.line} as an edge (--header yes skips it)."]
