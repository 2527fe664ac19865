"""Graphviz's DOT language.

Graphviz's own parser cannot be cancelled, holds the GIL and reports faults on standard error; this one
follows the same grammar, and the tests compare the two.
"""

import itertools
import re
from collections.abc import Iterator
from functools import partial

from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.names import tidy, unescape
from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.output import edge_lines, spelt, vertex_lines
from explorer.formats.common.source import SIGNATURE, Source, line_at
from explorer.model.document import Document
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
            self.builder, self.subgraphs = Builder(self.source, self.line_of), {}
            self.builder.edges.directed = self.arrow == "->"
            self.body({}, None, 1)
            self.take(";")
            if not self.source.is_ours:
                self.builder.edges.note_twins(list(self.builder.number))
            yield self.builder.document()

    def body(self, defaults: dict[str, str], members: _Members | None, depth: int) -> None:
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
                defaults = defaults | settings if kind == "node" else defaults
                self.note_weight(settings if kind == "edge" else {})
            elif self.kind != ";":
                self.statement(defaults, members, depth)
            self.take(";")

    def statement(self, defaults: dict[str, str], members: _Members | None, depth: int) -> None:
        """A setting of the graph, a list of vertices, a subgraph, or a chain of edges between such."""
        names_vertices = self.kind == _ID
        first = self.identifier("a name") if names_vertices else None
        if names_vertices and self.take("="):
            self.identifier("a value")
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
            self.note_weight(settings)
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
                if len(heads) > 100:
                    self.source.progress.check()
        if members is not None:
            for group in groups:
                members.update(group)

    def operand(
        self, first: str | None, defaults: dict[str, str], parent: _Members | None, depth: int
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
            if vertex == count and defaults:
                self.apply(vertex, key, defaults)
            vertices[vertex] = key
            while self.take(":"):
                self.identifier("a port")
        return vertices

    def attributes(self) -> dict[str, str]:
        settings = {}
        while self.take("["):
            while not self.take("]"):
                key = self.identifier("an attribute or ]")
                settings[key.lower()] = self.identifier("a value") if self.take("=") else "true"
                if self.kind in (",", ";"):
                    self.advance()
        return settings

    def note_weight(self, settings: dict[str, str]) -> None:
        self.builder.edges.weighted |= "weight" in settings and coordinate(settings["weight"]) != 1

    def apply(self, vertex: int, key: str, settings: dict[str, str]) -> None:
        if "label" in settings:
            self.builder.labels[vertex] = self.label(settings["label"], key)
        if "pos" in settings:
            x, y, *_ = [*settings["pos"].rstrip("! ").split(","), ""]
            self.builder.locate(vertex, coordinate(x), -coordinate(y))

    def label(self, text: str, key: str) -> str:
        """What Graphviz would draw, as plain text."""
        if isinstance(text, _Html):
            text = re.sub(r"(?i)<(?:br|/td|/tr)\b[^<>]*+>", " ", text)
            return " ".join(unescape(re.sub(r"<[^<>]*+>", "", text)).split())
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


def write(document: Document, progress: Progress) -> Iterator[str]:
    names = document.graph.names
    ids = spelt(names, _quoted, progress)

    def node(vertex: int, point: tuple[float, float] | None) -> str:
        settings = [f'label="{_as_entities(names[vertex])}"'] if "&" in ids[vertex] else []
        if point is not None:
            settings.append(f'pos="{point[0]},{0 - point[1]}!"')
        return f"  {ids[vertex]} [{', '.join(settings)}];\n" if settings else f"  {ids[vertex]};\n"

    yield f"// {SIGNATURE}\ngraph {{\n"
    if document.positions is not None:
        yield "  inputscale=72;\n"
    yield from vertex_lines(document, node, progress)
    yield from edge_lines(document, "  %s -- %s;\n", ids, progress)
    yield "}\n"
