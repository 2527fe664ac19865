"""Writing edge lists: plain for programs, CSV and TSV for spreadsheets."""

import json
import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from explorer.formats.common.builder import batches
from explorer.formats.common.names import INTEGER, guard
from explorer.formats.common.output import edge_lines, spelt
from explorer.formats.common.source import SIGNATURE
from explorer.formats.tables.text import VERTEX_COMMENT
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress

_PLAIN_NAME = re.compile(r'[^ "#%][^#]*+(?<! )')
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


def write(document: Document, progress: Progress) -> Iterator[str]:
    """Other programs skip the comments, which keep the order of the vertices and those without edges."""
    names = spelt(document.graph.names, _plain_or_json, progress)
    tabs = any(" " in name for name in names)
    yield f"# {SIGNATURE}: an edge list, with {'tabs' if tabs else 'spaces'} between the names\n"
    if _needs_vertex_lines(document.graph):
        for batch in batches(names, progress):
            yield "".join([f"{VERTEX_COMMENT}{name}\n" for name in batch])
    yield from edge_lines(document, "%s\t%s\n" if tabs else "%s %s\n", names, progress)


def spreadsheet_cell(name: str) -> str:
    cell = guard(name)
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def encoding_mark(cells: Iterable[str]) -> str:
    """Without it, Excel takes UTF-8 for a code page."""
    return "" if all(map(str.isascii, cells)) else "\ufeff"


def delimited_writer(separator: str) -> Callable[[Document, Progress], Iterator[str]]:
    def write_delimited(document: Document, progress: Progress) -> Iterator[str]:
        names = spelt(document.graph.names, spreadsheet_cell, progress)
        yield f"{encoding_mark(names)}source{separator}target\n"
        for lines in edge_lines(document, f"%s{separator}%s\n", names, progress):
            # This edge would be taken for the header of a second file.
            yield re.sub(f"(?m)^source{separator}target$", f"target{separator}source", lines)
        for vertex in np.flatnonzero(document.graph.degrees == 0):
            yield f"{names[vertex]}{separator}\n"

    return write_delimited
