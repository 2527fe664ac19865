"""DIMACS graphs (colouring, clique, shortest-path and flow instances) and PACE's .gr."""

import json
import re
from collections.abc import Iterator

from explorer.formats.common.builder import Edges, coordinate
from explorer.formats.common.data import WEIGHT, number
from explorer.formats.common.numbered import (
    add_rows,
    names_from_one,
    natural,
    note_miscount,
    regular_rows,
    vertex_in,
)
from explorer.formats.common.options import shown
from explorer.formats.common.output import edge_lines
from explorer.formats.common.slices import slices
from explorer.formats.common.source import SIGNATURE, Source, numbered_lines
from explorer.model.document import Document
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

START = re.compile(
    r"(?:\s++|(?:c\b(?![,;])|[#%])[^\n]*+)*+p[ \t]++[a-z]\w*+[ \t]++-?\d++[ \t]++-?\d", re.IGNORECASE
)
_NAME = re.compile(r'c vertex (\d{1,9}) (".*")\s*')


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.edges = Edges(source)
        self.n = self.m = self.header_line = 0
        self.names: dict[int, str] = {}

    def document(self) -> Document:
        line = 1
        for first, block in self.source.blocks():
            letter = block[0] if block[0] in "ea" else ""
            rows = regular_rows(block, self.n, letter)
            if rows is not None:
                add_rows(self.edges, rows, first)
                self.edges.directed |= letter == "a"
                line = first + len(rows) - 1
            else:
                for line, text in numbered_lines(first, block):
                    self._take(line, text)
        if not self.header_line:
            raise self.source.error(line, 'the line "p edge VERTICES EDGES" is missing')
        listed = len(self.edges)
        # Published instances count their edges once or twice, and list them once or twice.
        if listed < self.m != 2 * listed:
            promised = f"line {self.header_line} promises {self.m:,}"
            raise self.source.error(line, f"the file ends after {counted(listed, 'edge')}, but {promised}")
        if listed not in (self.m, 2 * self.m):
            note_miscount(self.edges, self.m, listed)
        names = names_from_one(self.source, self.n)
        for vertex, name in self.names.items():
            names[vertex] = name
        return self.edges.document(self.n, names)

    def _take(self, line: int, text: str) -> None:
        words, source = text.split(), self.source
        kind = words[0].lower() if words else "c"
        if kind[0] in "c#%":
            if source.is_ours and (named := _NAME.fullmatch(text)):
                self._name(line, named[1], named[2])
        elif kind == "p":
            self._header(line, words)
        elif not self.header_line:
            raise source.error(line, f'expected the line "p edge VERTICES EDGES" before {shown(text)}')
        elif kind in ("e", "a") or kind.isdecimal():
            ends = words if kind.isdecimal() else words[1:]
            if len(ends) < 2:
                raise source.error(line, "an edge needs two vertices")
            self.edges.add(vertex_in(source, line, ends[0], self.n), vertex_in(source, line, ends[1], self.n))
            self.edges.directed |= kind == "a"
            if len(ends) > 2:
                self.edges.weigh([coordinate(ends[2])])
            if len(ends) > 5 or (len(ends) > 3 and kind.isdecimal() and ends[2].isdecimal()):
                raise source.error(line, f"an edge has two vertices and perhaps a weight, not {shown(text)}")
        elif kind == "v" and len(words) >= 4:
            vertex = vertex_in(source, line, words[1], self.n)
            self.edges.locate(vertex, coordinate(words[2]), -coordinate(words[3]))
        elif kind == "n" and len(words) == 3 and words[1].isdecimal() and 1 <= int(words[1][:9]) <= self.n:
            value = number(words[2])  # in a flow problem, s or t
            name = "terminal" if isinstance(value, str) else WEIGHT
            self.edges.vertex_data.put(name, int(words[1][:9]) - 1, value)
        elif kind not in ("n", "v", "d", "x"):
            raise source.error(
                line, f"a line starts with c, p, e, a, n or a vertex, not with {shown(words[0])}"
            )

    def _name(self, line: int, vertex: str, quoted: str) -> None:
        try:
            name = json.loads(quoted)
        except ValueError:
            raise self.source.error(line, "the name of this vertex is damaged") from None
        self.names[vertex_in(self.source, line, vertex, self.n)] = name

    def _header(self, line: int, words: list[str]) -> None:
        source = self.source
        if self.header_line:
            raise source.error(line, f"a second p line; the first is line {self.header_line}")
        problem = words[1].lower() if len(words) > 1 else ""
        if problem in ("cnf", "wcnf", "sat", "hs", "htd"):
            raise source.error(line, f'"p {problem}" is a formula or a hypergraph, not a graph')
        if len(words) < (5 if problem == "ocr" else 4):
            raise source.error(line, 'the p line must be "p edge VERTICES EDGES"')
        self.n = natural(source, line, words.pop(2), "the number of vertices")
        if problem == "ocr":  # a bipartite graph, with the size of each side
            self.n += natural(source, line, words.pop(2), "the number of vertices")
        self.m = natural(source, line, words[2], "the number of edges")
        source.check_size(line, self.n, self.m)
        self.header_line = line


def read(source: Source) -> Iterator[Document]:
    yield _Reader(source).document()


def _write(document: Document, progress: Progress, problem: str, edge: str) -> Iterator[str]:
    graph = document.graph
    yield f"c {SIGNATURE}\np {problem} {graph.n} {graph.m}\n"
    for vertices in slices(range(1, graph.n + 1), progress):
        names = ((vertex, graph.name(vertex - 1)) for vertex in vertices)
        yield "".join(
            f"c vertex {vertex} {json.dumps(name)}\n" for vertex, name in names if name != str(vertex)
        )
    yield from edge_lines(document.graph.edges, edge, range(1, graph.n + 1), progress)


def write(document: Document, progress: Progress) -> Iterator[str]:
    return _write(document, progress, "edge", "e %d %d\n")


def write_pace(document: Document, progress: Progress) -> Iterator[str]:
    return _write(document, progress, "tw", "%d %d\n")
