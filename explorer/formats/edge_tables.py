"""Writing edge lists: plain for programs, CSV and TSV for spreadsheets."""

import io
import itertools
import json
import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from explorer.formats.common import output
from explorer.formats.common.data import is_guarded, typed
from explorer.formats.common.names import INTEGER, guard
from explorer.formats.common.options import DETECT, FormatError
from explorer.formats.common.slices import slices
from explorer.formats.common.source import SIGNATURE, Source
from explorer.formats.tables import survey
from explorer.formats.tables.rows import SAMPLE_ROWS
from explorer.formats.tables.text import VERTEX_COMMENT
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress

_PLAIN_NAME = re.compile(r'[^ "#%][^#]*+(?<! )')
_WORD = re.compile(r"-?\w[\w.&'+@/():*!?$~^-]*+")
_NEEDS_QUOTES = re.compile(r"""[,;\t\n\r"“„#%{]|//|^\s|\s$|^[-=|+:\s]{3}""")


def _plain_or_json(name: str) -> str:
    if name.isprintable() and _PLAIN_NAME.fullmatch(name):
        return name
    return json.dumps(name).replace(" ", "\\u0020").replace("#", "\\u0023")


def _needs_vertex_lines(graph: Graph) -> bool:
    """Whether the edges alone would give other vertices, or another order."""
    if (graph.degrees == 0).any():
        return True
    if all(INTEGER.fullmatch(name) for name in graph.names):
        order = np.fromiter(map(int, graph.names), np.int64)
    else:
        order = np.unique(graph.edges.ravel(), return_index=True)[1]
    return bool((np.diff(order) < 0).any())


def needs_comments(graph: Graph) -> bool:
    """Bare edges can neither quote a name nor list a vertex alone."""
    return not (
        graph.degrees.all() and all(_WORD.fullmatch(name) and guard(name) == name for name in graph.names)
    )


def write(document: Document, progress: Progress, weighted: bool = False) -> Iterator[str]:
    """Without comments, which igraph refuses, unless the edges alone would be another graph."""
    graph, weight = document.graph, output.weights(document) if weighted else None
    # A point tells a weight from a third vertex.
    weights = [repr(float(cell)) for cell in output.attributes(document, "edge")[weight]] if weight else []
    if graph.m and not needs_comments(graph):
        lines = _bare_lines(graph, weights, progress)
        start = list(itertools.islice(lines, 2 * SAMPLE_ROWS))
        if _reads_back(start, graph.m, progress):
            yield "".join(start)
            while text := "".join(itertools.islice(lines, SAMPLE_ROWS)):
                yield text
            return
    names = output.spelt(graph.names, _plain_or_json, progress)
    gap = "\t" if any(" " in name for name in names) else " "
    what = "names and the weight" if weights else "names"
    yield f"# {SIGNATURE}: an edge list, with {'spaces' if gap == ' ' else 'tabs'} between the {what}\n"
    if _needs_vertex_lines(graph):
        for batch in slices(names, progress):
            yield "".join([f"{VERTEX_COMMENT}{name}\n" for name in batch])
    parts = [output.filling(gap + "%s", np.array(weights, object))] if weights else []
    yield from output.edge_lines(document.graph.edges, f"%s{gap}%s%s\n", names, progress, parts)


def _bare_lines(graph: Graph, weights: list[str], progress: Progress) -> Iterator[str]:
    """Sorted by their later end, the edges bring in the vertices in their order wherever any sorting does."""
    order, names = np.argsort(graph.edges[:, 1], kind="stable"), graph.names
    for rows in output.rows_in_slices(np.column_stack((graph.edges[order], order)), progress):
        for tail, head, row in rows:
            yield (
                f"{names[tail]} {names[head]} {weights[row]}\n"
                if weights
                else f"{names[tail]} {names[head]}\n"
            )


def _reads_back(start: list[str], count: int, progress: Progress) -> bool:
    """A reader may take the first of `count` lines for a header, or for the numbers of vertices and edges."""
    try:
        source = Source(io.BytesIO("".join(start).encode()), "", DETECT, progress)
        graphs = [document.graph for document in survey.read_text(source)]
    except FormatError:
        return False
    found = [{frozenset(map(graph.name, edge)) for edge in graph.edges.tolist()} for graph in graphs]
    may_be_counts = len(start) < count and start[0].split()[1] == str(count - 1)
    return found == [{frozenset(line.split()[:2]) for line in start}] and not may_be_counts


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def spreadsheet_cell(name: str) -> str:
    return _quoted(guard(name))


def cell_spelling(cells: Array, progress: Progress) -> Callable[[object], str]:
    """An apostrophe keeps as text a formula, and a column of texts that all look like numbers."""
    texts = [cell for cell in cells if isinstance(cell, str)] if cells.dtype == object else []
    retyped = not all(isinstance(cell, str | None) for cell in typed(texts, progress))

    def spell(value: object) -> str:
        if isinstance(value, bool):
            return str(value).upper()
        if not isinstance(value, str):
            return "" if value is None or value != value else str(value)
        needs_guard = is_guarded(value) if retyped or value.startswith("'") else guard(value) != value
        return _quoted("'" + value if needs_guard else value)

    return spell


def encoding_mark(cells: Iterable[object]) -> str:
    """Without it, Excel takes UTF-8 for a code page."""
    return "" if all(cell.isascii() for cell in cells if isinstance(cell, str)) else "\ufeff"


def delimited_writer(separator: str) -> Callable[[Document, Progress], Iterator[str]]:
    def write_delimited(document: Document, progress: Progress) -> Iterator[str]:
        names = output.spelt(document.graph.names, spreadsheet_cell, progress)
        columns = output.attributes(document, "edge")
        header = separator.join(["source", "target", *map(spreadsheet_cell, columns)])
        yield encoding_mark(itertools.chain(names, columns, *columns.values())) + header + "\n"
        parts: list[output.Part] = []
        for cells in columns.values():
            parts += [
                (np.ones(len(cells), bool), lambda _: separator),
                (cells, cell_spelling(cells, progress)),
            ]
        for lines in output.edge_lines(document.graph.edges, f"%s{separator}%s%s\n", names, progress, parts):
            # This edge would be taken for the header of a second file.
            yield re.sub(f"(?m)^source{separator}target(?={separator}|$)", f"target{separator}source", lines)
        for vertex in np.flatnonzero(document.graph.degrees == 0):
            yield f"{names[vertex]}{separator}\n"

    return write_delimited
