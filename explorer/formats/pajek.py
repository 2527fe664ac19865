"""Pajek's networks (.net) and project files (.paj)."""

import itertools
import math
import re
from collections.abc import Iterator

import numpy as np

from explorer.formats.common import looks, output
from explorer.formats.common.builder import Edges, coordinate
from explorer.formats.common.data import Data
from explorer.formats.common.names import tidy, unescape
from explorer.formats.common.numbered import add_rows, names_from_one, natural, regular_rows, vertex_in
from explorer.formats.common.options import shown
from explorer.formats.common.source import SIGNATURE, Source, numbered_lines
from explorer.model import style
from explorer.model.document import Document
from explorer.model.values import Value
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

START = re.compile(r"(?s:.*?)^[ \t]*\*[ \t]*vertices\b[^,;\n]*+$", re.IGNORECASE | re.MULTILINE)
_WORD = re.compile(r'"((?:[^"]|"(?=\S))*+)"|(\S+)')
_EDGE_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist", "matrix", "links")  # the last is Infomap's
# These come with a *Vertices line of their own, and say nothing of the edges.
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy", "description")
_SHAPES = {"circle": "ellipse", "square": "box", "diamond": "diamond", "triangle": "triangle"}
_DRAWING = {"ic": looks.FILL, "x_fact": looks.SCALE, "c": looks.FILL, "w": looks.SCALE, "p": looks.STROKE}
_FRACTION = re.compile(r"0?\.[0-9]++|1\.0++")


def _words(text: str) -> list[str]:
    return [quoted or plain for quoted, plain in _WORD.findall(text)] if '"' in text else text.split()


def _take_parameters(data: Data, row: int, words: list[str]) -> None:
    """Pairs such as "ic Red". networkx writes its attributes so too."""
    for name, value in zip(words[::2], words[1::2], strict=False):
        if name != "y_fact":
            data.put(_DRAWING.get(name, "label" if name == "l" else name), row, value)


class _Network:
    def __init__(self, source: Source, line: int, words: list[str]) -> None:
        if not words:
            raise source.error(line, "*Vertices must be followed by their number")
        self.source = source
        self.n = natural(source, line, words[0], "the number of vertices")
        source.check_size(line, vertices=self.n)
        two_mode = len(words) > 1 and words[1].isdecimal()
        self.first_side = natural(source, line, words[1], "the size of a side") if two_mode else 0
        if self.first_side > self.n:
            raise source.error(line, "the first side has more vertices than the network")
        self.edges = Edges(source, keeps_scale=False)
        self.labels: dict[int, str] = {}
        self.edges.data.untyped = self.edges.vertex_data.untyped = True
        self.cells: int | None = None  # how many of the open *Matrix have been read
        self._by_label: dict[str, int] = {}

    def take_vertex(self, line: int, text: str) -> None:
        number, *rest = _words(text)
        vertex = vertex_in(self.source, line, number, self.n)
        if vertex in self.labels:
            raise self.source.error(line, f"vertex {number} has a second line; is *Edges missing above it?")
        if rest and rest[0].startswith('"') and text.count('"') == 1:
            label = text.partition('"')[2]
            if re.search(r"\s[0-9]*+\.[0-9]", label):
                raise self.source.error(line, "the quote before this label is never closed")
            self.edges.notes.append(f"Closed the quote at the end of line {line}.")
            rest = [label]
        elif len(rest) in (2, 3) and '"' not in text and all(map(_FRACTION.fullmatch, rest)):
            rest.insert(0, "")  # coordinates without a label
        label = unescape(rest.pop(0)) if rest else ""
        self.labels[vertex] = label if self.source.is_ours else tidy(label)
        point = list(itertools.takewhile(math.isfinite, map(coordinate, rest[:3])))
        if len(point) > 1:
            self.edges.locate(vertex, *point[:2])
        parameters = rest[len(point) :]
        _take_parameters(self.edges.vertex_data, vertex, parameters[len(parameters) % 2 :])
        if len(parameters) % 2:
            self.edges.vertex_data.put(looks.OUTLINE, vertex, parameters[0])

    def _vertex(self, line: int, word: str) -> int:
        """By number or, as some programs write, by label."""
        if not word.isdecimal():
            self._by_label = self._by_label or {label: vertex for vertex, label in self.labels.items()}
            if word in self._by_label:
                return self._by_label[word]
        return vertex_in(self.source, line, word, self.n)

    def take_edges(self, section: str, line: int, text: str) -> None:
        words = _words(text)
        if section == "matrix":
            self._take_cells(line, words)
            return
        if words[0].endswith(":") and words[0][:-1].isdecimal():
            del words[0]  # the number of a relation
        if len(words) < (1 if section.endswith("list") else 2):
            raise self.source.error(line, "an edge needs two vertices")
        tail = self._vertex(line, words[0])
        for word in words[1:] if section.endswith("list") else words[1:2]:
            self.edges.add(tail, self._vertex(line, word))
        self.edges.directed |= section.startswith("arcs")
        if len(words) > 2 and not section.endswith("list"):
            weighted = not math.isnan(weight := coordinate(words[2]))
            self.edges.weigh([weight] if weighted else [])
            _take_parameters(self.edges.data, len(self.edges) - 1, words[3 if weighted else 2 :])

    @property
    def _shape(self) -> tuple[int, int]:
        return self.first_side or self.n, self.n - self.first_side

    def _take_cells(self, line: int, words: list[str]) -> None:
        rows, columns = self._shape
        start = self.cells or 0
        self.cells = start + len(words)
        if self.cells > rows * columns:
            raise self.source.error(line, f"the *Matrix has more than {rows:,} × {columns:,} entries")
        for place, word in enumerate(words, start):
            if word != "0" and (value := coordinate(word)):
                if math.isnan(value):
                    raise self.source.error(line, f"{shown(word)} is no number")
                self.edges.add(place // columns, self.first_side + place % columns)
                self.edges.weigh([value])

    def end_section(self, line: int) -> None:
        if self.cells is not None:
            if self.cells < math.prod(self._shape):
                entries = counted(self.cells, "entry", "entries")
                raise self.source.error(
                    line, f"the *Matrix ends after {entries} of {math.prod(self._shape):,}"
                )
            self.edges.from_both_ends = True
            self.edges.directed |= self.edges.is_one_way()
        self.cells = None

    def document(self) -> Document:
        names = names_from_one(self.source, self.n)
        for vertex, label in self.labels.items():
            names[vertex] = label if label or self.source.is_ours else names[vertex]
        return self.edges.document(self.n, names)


def read(source: Source) -> Iterator[Document]:
    network: _Network | None = None
    section, line, title = "title", 1, ""
    values: list[Value] = []  # of the open partition or vector
    for first, block in source.blocks():
        if (
            network
            and section in ("edges", "arcs", "links")
            and (rows := regular_rows(block, network.n)) is not None
        ):
            add_rows(network.edges, rows, first)
            network.edges.directed |= section == "arcs"
            continue
        for line, text in numbered_lines(first, block):
            text = text.strip()
            if not text or text.startswith(("%", "#", "/*")):
                continue
            if not text.startswith("*"):
                if network and section == "vertices":
                    network.take_vertex(line, text)
                elif network and section in _EDGE_SECTIONS:
                    network.take_edges(section, line, text)
                elif network and section == "values" and title:
                    values += text.split()
                    if len(values) == network.n:
                        network.edges.vertex_data.cells[title] = values
                continue
            keyword, *words = text[1:].lower().replace(":", " :").split() or [""]
            if network:
                network.end_section(line)
            if keyword == "vertices" and section not in _OTHER_OBJECTS:
                if network:
                    yield network.document()
                network = _Network(source, line, words)
            elif keyword in _EDGE_SECTIONS:
                if network is None:
                    raise source.error(line, f"*Vertices must come before {shown(text)}")
                network.cells = 0 if keyword == "matrix" else None
            elif keyword not in (*_OTHER_OBJECTS, "network", "vertices"):
                raise source.error(line, f"{shown(text)} is no section of a Pajek network")
            elif keyword in _OTHER_OBJECTS:
                named = text[1:].strip()[len(keyword) :].strip(' \t"') or keyword
                title, values = named if keyword in ("partition", "vector") else "", []
                if network and not title:
                    network.edges.leave_out(f"*{keyword}")
            section = "values" if keyword == "vertices" and section in _OTHER_OBJECTS else keyword
    if network is None:
        raise source.error(line, "the line *Vertices is missing")
    network.end_section(line)
    yield network.document()


def _quoted(name: str) -> str:
    signs = (
        sign if sign.isprintable() and sign not in '"\\' else f"&#{ord(sign)};"
        for sign in re.sub(r"&(?=#?\w+;)", "&amp;", name)
    )
    return f'"{"".join(signs)}"'


def write(document: Document, progress: Progress) -> Iterator[str]:
    graph = document.graph
    labels = output.spelt(graph.names, _quoted, progress)
    parts: list[output.Part] = []
    if document.positions is not None and graph.n:
        points = document.positions - document.positions.min(axis=0)
        points = 0.05 + 0.9 * points / (points.max() or 1)  # Pajek draws the unit square
        parts += [(axis, " {:.12f}".format) for axis in points.T]
    drawing = output.styled(
        document,
        {
            style.COLOUR: lambda colour: f" ic RGB{colour[1:].upper()}",
            style.SIZE: " x_fact {0} y_fact {0}".format,
        },
    )
    if parts or drawing or style.SHAPE in document.columns:
        parts.append((document[style.SHAPE], lambda shape: " " + _SHAPES.get(style.SHAPES[shape], "ellipse")))
    yield f"% {SIGNATURE}\n*Vertices {graph.n}\n"
    yield from output.vertex_lines(
        document, lambda vertex, rest: f"{vertex + 1} {labels[vertex]}{rest}\n", parts + drawing, progress
    )
    yield "*Edges\n"
    edge_looks: output.Spellings = {
        style.EDGE_COLOUR: lambda colour: f" c RGB{colour[1:].upper()}",
        style.WIDTH: " w {}".format,
        style.DASH: lambda dash: " p Dots" if dash == "dotted" else "",
    }
    parts = output.styled(document, edge_looks)
    if name := output.weights(document):
        parts.insert(0, (output.attributes(document, "edge")[name], " {}".format))
    elif parts:
        parts.insert(0, (np.ones(graph.m, int), " {}".format))
    yield from output.edge_lines(document.graph.edges, "%d %d%s\n", range(1, graph.n + 1), progress, parts)
