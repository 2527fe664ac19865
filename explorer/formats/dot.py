"""Graphviz's DOT language.

Graphviz's own parser cannot be cancelled, holds the GIL and reports faults on standard error; this one
follows the same grammar, and the tests compare the two.
"""

import itertools
import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.formats.common import looks, output
from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.data import Data, as_array, number
from explorer.formats.common.names import tidy, unescape, without_tags
from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.source import SIGNATURE, Source, line_at
from explorer.model import style
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.model.values import Value
from explorer.runtime import errors
from explorer.runtime.progress import Progress

_GAP = r"(?:\s++|(?://|\#)[^\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
_WORD = r"(?![0-9])(?:\w++|[^\0-\x7f\s])++"
_QUOTED = r'"(?:[^"\\]++|\\[\s\S])*+"'
_TOKEN = re.compile(
    rf"{_GAP}(?:(?P<word>{_WORD})|(?P<quoted>{_QUOTED})|(?P<sign>--|->|[{{}}\[\];,=:+<])"
    r"|(?P<number>-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?)(?P<stuck>[\w.]*+))|(?P<other>[\s\S])|(?P<end>\Z))"
)
START = re.compile(
    rf"{_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}(?:{_QUOTED}|[\w.-]*+){_GAP}\{{", re.IGNORECASE
)
_KEYWORDS = {"node", "edge", "graph", "digraph", "subgraph", "strict"}
_ID = "id"
_Members = dict[int, str]  # vertices, with their ids
_Settings = dict[str, Value]
_Defaults = dict[str, _Settings]  # for "node" and "edge"
_DRAWING = {"fillcolor": looks.FILL, "color": looks.FILL, "shape": looks.OUTLINE}
_RESERVED = (*_DRAWING, "label", "pos", "style", "width", "height", "penwidth", "fixedsize", "key")
_USUAL_WIDTH = 0.75


class _Html(str):
    """An id in angle brackets."""


class _Parser:
    """`kind` is the next token's: _ID, a keyword, a sign, or empty at the end."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text()
        self.line_of = partial(line_at, self.text)
        self.builder = Builder(source, self.line_of)
        self.kind = self.value = self.name = self.arrow = ""
        self.place = self.end = self.reported = 0
        self.subgraphs: dict[tuple[int, str], _Members] = {}  # by their parent and their name
        self.advance()

    def error(self, cause: str) -> FormatError:
        return self.source.error(self.line_of(self.place), cause)

    def unexpected(self, wanted: str) -> FormatError:
        return self.error(
            f"expected {wanted}, " + (f"not {shown(self.value)}" if self.kind else "but the file ends")
        )

    def advance(self) -> None:
        token = _TOKEN.match(self.text, self.end)
        assert token is not None  # any character is a token, and so is the end
        group = token.lastgroup or "end"
        self.value = value = token[group]
        self.place, self.end = token.span(group)
        if self.place > self.reported:
            self.source.progress.report(self.place / len(self.text), "Reading")
            self.reported = self.place + 20_000
        if group == "word":
            if value[0] in "“„‘–—":  # Graphviz would take them for letters
                raise self.error(f"a word processor has replaced the quotes or dashes in {shown(value)}")
            self.kind = value.lower() if value.lower() in _KEYWORDS else _ID
        elif group == "quoted":
            self.kind, self.value = _ID, value[1:-1]
            if "\\" in value:
                self.value = re.sub(
                    r'\\(\\|"|\n)', lambda escape: {'"': '"', "\n": ""}.get(escape[1], "\\\\"), self.value
                )
        elif group == "number":
            if token["stuck"]:  # Graphviz would make two vertices of 2a
                raise self.error(f"{shown(value)} starts like a number but is none; put it in quotes")
            self.kind = _ID
        elif value == "<":
            self._html()
        elif group == "other":
            unclosed = {'"': "this quote is never closed", "/": "this comment is never closed"}
            raise self.error(
                unclosed.get(value, f"the character {shown(value)} needs quotes around its name")
            )
        else:
            self.kind = value

    def _html(self) -> None:
        depth = 0
        for bracket in re.compile("[<>]").finditer(self.text, self.place):
            depth += 1 if bracket[0] == "<" else -1
            if depth == 0:
                self.kind, self.end = _ID, bracket.end()
                self.value = _Html(self.text[self.place + 1 : bracket.start()])
                return
        raise self.error("this < is never closed")

    def take(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def identifier(self, wanted: str) -> str:
        parts: list[str] = []
        while not parts or self.take("+"):
            if self.kind != _ID:
                raise self.unexpected(wanted)
            parts.append(self.value)
            self.advance()
        return parts[0] if len(parts) == 1 else "".join(parts)

    def documents(self) -> Iterator[Document]:
        while self.kind:
            self.take("strict")
            self.arrow = "->" if self.kind == "digraph" else "--"
            if not (self.take("graph") or self.take("digraph")):
                raise self.unexpected("graph or digraph")
            self.name = self.identifier("a name") if self.kind == _ID else ""
            self.builder, self.subgraphs = Builder(self.source, self.line_of, naming=["name"]), {}
            self.builder.data.untyped = self.builder.edges.data.untyped = not self.source.is_ours
            self.builder.edges.vertex_unit = _USUAL_WIDTH
            self.builder.edges.directed = self.arrow == "->"
            self.body({"node": {}, "edge": {}}, None, 1)
            self.take(";")
            if not self.source.is_ours:
                self.builder.edges.note_twins(list(self.builder.number))
            yield self.builder.document()

    def body(self, defaults: _Defaults, members: _Members | None, depth: int) -> None:
        """Statements in braces. A subgraph collects its vertices in `members`."""
        if depth > errors.MAX_NESTING:
            raise self.source.too_deep(self.line_of(self.place))
        if not self.take("{"):
            raise self.unexpected("{")
        while not self.take("}"):
            if self.kind in ("node", "edge", "graph"):
                kind = self.kind
                self.advance()
                if self.kind != "[":
                    raise self.unexpected(f"[ after {kind}, which as a name needs quotes")
                settings = self.attributes()
                if kind == "graph":
                    self.leave_out(settings)
                else:
                    defaults = defaults | {kind: defaults[kind] | settings}
            elif self.kind != ";":
                self.statement(defaults, members, depth)
            self.take(";")

    def statement(self, defaults: _Defaults, members: _Members | None, depth: int) -> None:
        """A setting of the graph, a list of vertices, a subgraph, or a chain of edges between such."""
        names_vertices = self.kind == _ID
        first = self.identifier("a name") if names_vertices else None
        if names_vertices and self.take("="):
            self.leave_out({first or "": self.identifier("a value")})
            return
        groups = [self.operand(first, defaults, members, depth)]
        while self.kind in ("--", "->"):
            if self.kind != self.arrow:
                kind = "digraph" if self.arrow == "->" else "graph"
                raise self.error(f"the edges of a {kind} are written {self.arrow}, not {self.kind}")
            self.advance()
            groups.append(self.operand(None, defaults, members, depth))
        settings = self.attributes()
        if len(groups) > 1:
            settings = defaults["edge"] | settings if defaults["edge"] else settings
        elif names_vertices and settings:
            for vertex in groups[0]:
                self.apply(vertex, groups[0][vertex], settings)
        edges = self.builder.edges
        for tails, heads in itertools.pairwise(groups):
            if len(tails) * len(heads) > 1:
                if len(tails) * len(heads) > errors.MAX_EDGES:
                    self.source.check_size(self.line_of(self.place), edges=len(tails) * len(heads))
                edges.make_room(len(tails) * len(heads), None)
            for tail in tails:
                for head in heads:
                    edges.add(tail, head)
                    if settings:
                        self.describe(edges.data, len(edges) - 1, settings, "")
                if len(heads) > 100:
                    self.source.progress.check()
        if members is not None:
            for group in groups:
                members.update(group)

    def operand(
        self, first: str | None, defaults: _Defaults, parent: _Members | None, depth: int
    ) -> _Members:
        """The vertices at one end of an edge. A subgraph whose name comes again is opened again."""
        vertices: _Members = {}
        if first is None and self.kind in ("subgraph", "{"):
            if self.take("subgraph") and self.kind == _ID:
                vertices = self.subgraphs.setdefault((id(parent), self.identifier("a name")), {})
            else:
                self.subgraphs[id(vertices), "\0"] = vertices  # kept, so that no other gets its id
            self.body(defaults, vertices, depth + 1)
            return vertices
        while not vertices or self.take(","):
            key = self.identifier("a vertex, or } at the end") if first is None or vertices else first
            if not key.isascii() and not self.source.is_ours:
                key = tidy(key)
            count = len(self.builder.number)
            vertex = self.builder.vertex(key, self.place)
            if vertex == count and defaults["node"]:
                self.apply(vertex, key, defaults["node"])
            vertices[vertex] = key
            while self.take(":"):
                self.identifier("a port")
        return vertices

    def attributes(self) -> _Settings:
        """In our own files, quotes tell text from numbers and truth values."""
        settings: _Settings = {}
        while self.take("["):
            while not self.take("]"):
                key = self.identifier("an attribute or ]")
                key = key.lower() if key.lower() in _RESERVED else key
                if not self.take("="):
                    settings[key] = "true"
                elif self.source.is_ours and not self.text.startswith('"', self.place):
                    word = self.identifier("a value")
                    settings[key] = {"true": True, "false": False}.get(word, number(word))
                else:
                    settings[key] = self.identifier("a value")
                if self.kind in (",", ";"):
                    self.advance()
        return settings

    def leave_out(self, settings: _Settings) -> None:
        for name in settings.keys() - {"inputscale", "charset"}:
            self.builder.edges.leave_out(name)

    def apply(self, vertex: int, key: str, settings: _Settings) -> None:
        if (label := settings.get("label")) is not None:
            self.builder.labels[vertex] = self.label(label if isinstance(label, str) else str(label), key)
        if "pos" in settings:
            x, y, *_ = [*str(settings["pos"]).rstrip("! ").split(","), ""]
            self.builder.edges.locate(vertex, coordinate(x), -coordinate(y))
        self.describe(self.builder.data, vertex, settings, key)

    def describe(self, data: Data, row: int, settings: _Settings, key: str) -> None:
        is_edge = data is not self.builder.data
        for name, value in settings.items():
            if name in _DRAWING:
                if name != "color" or is_edge or "fillcolor" not in settings:
                    data.put(_DRAWING[name], row, value)
            elif name == ("penwidth" if is_edge else "width"):
                data.put(looks.SCALE, row, value)
            elif name == "style":
                for word in re.findall(r"\w+", str(value)):
                    if is_edge and word in style.DASHES:
                        data.put(looks.STROKE, row, word)
                    elif word != "filled":
                        self.builder.edges.leave_out(f"style={word}")
            elif name == "label" and is_edge:
                data.put(name, row, self.label(value, key) if isinstance(value, str) else value)
            elif name in ("height", "fixedsize", "pos") and is_edge == (name == "pos"):
                if not self.source.is_ours:
                    self.builder.edges.leave_out(name)
            elif name not in ("label", "pos"):
                if self.source.is_ours:
                    name, value = (
                        output.unprefixed(unescape(name)),
                        unescape(value) if isinstance(value, str) else value,
                    )
                data.put(name, row, value)

    def label(self, text: str, key: str) -> str:
        """What Graphviz would draw, as plain text."""
        if isinstance(text, _Html):
            return without_tags(text)
        if re.match(r"[{\s]*+<\w[\w ]*+>", text) or ("|" in text and text.startswith("{")):  # a record
            fields = re.sub(r"<[\w ]*+>|(?<!\\)[{}]", "", text).split("|")
            text = " | ".join(filter(None, map(str.strip, fields)))
        escapes = {"N": key, "G": self.name, "n": "\n", "l": "\n", "r": "\n"}
        return unescape(re.sub(r"\\(.)", lambda escape: escapes.get(escape[1], escape[1]), text))


def read(source: Source) -> Iterator[Document]:
    return _Parser(source).documents()


def _as_entities(name: str) -> str:
    return "".join(
        sign if sign.isprintable() and sign not in '\\&"<{%' else f"&#{ord(sign)};" for sign in name
    )


def _quoted(name: str) -> str:
    """An id cannot start with % or hold every backslash and control character, but a label can."""
    plain = name.isprintable() and not re.search(r"\\|&#|^%", name)
    return '"' + (name.replace('"', '\\"') if plain else _as_entities(name)) + '"'


def _written(value: Value) -> str:
    if isinstance(value, str):
        return _quoted(value) if unescape(value) == value else f'"{_as_entities(value)}"'
    # DOT's numerals have no exponent.
    return np.format_float_positional(value, trim="0") if isinstance(value, float) else str(value).lower()


def _parts(document: Document, owner: Owner, drawing: list[output.Part]) -> list[output.Part]:
    for name, cells in output.attributes(document, owner).items():
        key = _written(output.unreserved(name, _RESERVED))
        drawing.append(output.filling(f" {key.replace('%', '%%')}=%s", cells, _written))
    return output.enclosed(" [", drawing, " ]")


def write(document: Document, progress: Progress) -> Iterator[str]:
    names = document.graph.names
    ids = output.spelt(names, _quoted, progress)
    drawing = list(map(output.filling, (' pos="%s,', '%s!"'), output.axes(document, True)))
    if any("&" in key for key in ids):
        labels = as_array([name if "&" in key else None for name, key in zip(names, ids, strict=True)])
        drawing.append(output.filling(' label="%s"', labels, _as_entities))
    vertex_looks: output.Spellings = {
        style.COLOUR: ' style=filled fillcolor="{}"'.format,
        style.SHAPE: " shape={}".format,
        style.SIZE: lambda factor: " width={0} height={0}".format(_written(round(factor * _USUAL_WIDTH, 12))),
    }
    edge_looks: output.Spellings = {
        style.EDGE_COLOUR: ' color="{}"'.format,
        style.DASH: " style={}".format,
        style.WIDTH: lambda factor: f" penwidth={_written(factor)}",
    }
    yield f"// {SIGNATURE}\ngraph {{\n"
    if document.positions is not None:
        yield "  inputscale=72;\n"
    parts = _parts(document, "vertex", drawing + output.styled(document, vertex_looks))
    yield from output.vertex_lines(
        document, lambda vertex, rest: f"  {ids[vertex]}{rest};\n", parts, progress
    )
    parts = _parts(document, "edge", output.styled(document, edge_looks))
    yield from output.edge_lines(document.graph.edges, "  %s -- %s%s;\n", ids, progress, parts)
    yield "}\n"
