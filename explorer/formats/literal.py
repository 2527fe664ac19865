"""Graphs as programs print them: a list of pairs, a dictionary of neighbours, or nested lists of a matrix.

The text is parsed here and never evaluated.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from explorer.formats import edge_index, graph6, mathematica
from explorer.formats.common.data import WEIGHT
from explorer.formats.common.names import tidy
from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.source import Source, line_at
from explorer.formats.tables import adjacency, frames, matrix, survey
from explorer.formats.tables.named import NamedEdges
from explorer.formats.tables.rows import Row, RowsInMemory, cells_of, is_number
from explorer.model.document import Document
from explorer.runtime import errors

# A name, a list of values, or a dictionary as its pairs. Typing the pairs as values too crashes mypy.
Value: TypeAlias = "str | list[Value] | tuple[tuple[Any, Any], ...]"

_GAP = r"(?:[\s,;]++|(?:\#|//)[^\n]*+)*+"
_CALL = r"[A-Za-z_][\w.]*+"
_BARE = r"""(?:[^\s,;:()\[\]{}'"“”‘’#<→↔\-]++|-(?![->]))++"""
_LINK = r"<->|->|--|[→↔\uf3d4\uf3d5]|\\\[(?:Und|D)irectedEdge\]"
_TOKEN = re.compile(
    rf"""{_GAP}(?:(?P<link>{_LINK})|(?P<open>(?P<call>{_CALL})?(?:[(\[]|(?<!\w)\{{))|(?P<close>[)\]}}])|(?P<colon>:)"""
    r"""|(?P<quoted>u?(?:'(?:[^'\\\n]++|\\.)*+'|"(?:[^"\\\n]++|\\.)*+")|[“‘][^”’\n]*+[”’])"""
    rf"""|(?P<bare>{_BARE})|(?P<other>.)|(?P<end>\Z))"""
)
_SIMPLE = r"""(?:(-?\w++)|'([^'\\\n]++)'|"([^"\\\n]++)")"""
_SIMPLE_PAIR = re.compile(rf"[\s,]*+(?:\({_SIMPLE}, ?{_SIMPLE}\)|\[{_SIMPLE}, ?{_SIMPLE}\])(?![ \t]*+[:<-])")
_PRELUDE = re.compile(
    rf"{_GAP}(?:>>>\s*+|sage: |Out\[\d+\]\s*[:=]\s*+)?(?:(?:(?:const|let|var) )?[\w.()]{{1,60}}\s*+:?=\s*+)?"
)
_OPENING = re.compile(rf"(?:{_CALL}[(\[](?=[(\[{{])|Graph\([rb]?[\"']|[(\[{{])")
_TWO_TUPLES = re.compile(r"\([^()]++\)[ \t]\([^()]++\)(?:[ \t]\{.*\})?\s*")
_MATLAB = re.compile(r"\[([-\d\s.,;]{1,1000000}+)\][\s;]*+")  # semicolons or line ends part the rows
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ESCAPE = re.compile(r"\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|U(000[0-9a-fA-F]{5})|(.))")
_LONGEST_MATRIX = 5000
_CALLS = re.compile(r"\b(?:Di)?Graph[(\[]")
_OPTION = re.compile(r"\s*+,\s*+\{?[A-Za-z]\w*+ *+(?:->|=|:>|→)")
_VERTICES_THEN_EDGES = re.compile(
    r"\s*+(?:Graph\[|(?:Di)?Graph\(\s*+[\[(])\s*+(?P<vertices>\{[^{}<>\[→↔\uf3d4\uf3d5]*+\}|\[[^\[\]]*+\])\s*+,"
    r"\s*+(?:\{(?!\s*+[A-Z]\w{4,} *+->)|\[\s*+[(\[\]])"
)
_STRING = r"""[rb]?(?:'[:-~]++(?<!')'|"[:-~]++")"""
_CODES = re.compile(rf"(?:(?:Graph\(|[\[(,)\]\s])*+{_STRING})++[\s,;)\]]*+")


def _start(text: str, place: int = 0) -> int:
    prelude = _PRELUDE.match(text, place)
    return prelude.end() if prelude else place


def looks_like(head: str) -> bool:
    """Not so a table whose first name stands in square brackets."""
    return _OPENING.match(head, _start(head)) is not None and not re.match(
        r"\s*\[[^\[\],\s]*\][ ,;\t]*\S", head
    )


def has_tuple_names(head: str) -> bool:
    """Whether each line is two tuples, as in networkx's edge list of a grid: "(0, 0) (0, 1) {}"."""
    lines = [line for line in head.split("\n", 20)[:20] if line.strip() and line[0] != "#"]
    return all(map(_TWO_TUPLES.fullmatch, lines)) and (len(lines) > 1 or "{" in "".join(lines))


def read(source: Source) -> Iterator[Document]:
    text = source.text()
    if codes := _graph6_strings(text):
        return graph6.decode(source, codes)
    if flat := _MATLAB.fullmatch(text, _start(text)):
        lists = filter(None, (part.replace(",", " ").split() for part in re.split("[;\n]", flat[1])))
        rows = [Row(line, cells) for line, cells in enumerate(lists, line_at(text, flat.start(1)))]
        if sum(len(row.cells) > 1 for row in rows) > 1:
            return survey.read(RowsInMemory(source, rows))
    return documents_in(source, text)


def _graph6_strings(text: str) -> list[str]:
    """Those of Sage's Graph('Dhc'), or of a list of such strings."""
    if not _CODES.fullmatch(text, start := _start(text)):
        return []
    strings = re.findall(_STRING, text[start:])
    codes = [
        code[2:-1] if code[0] == "r" else code.lstrip("b")[1:-1].replace("\\\\", "\\") for code in strings
    ]
    return [] if any(code[0] == ";" or graph6.fault(code) for code in codes) else codes


def documents_in(source: Source, text: str, start: int = 0, stop: int | None = None) -> Iterator[Document]:
    return _Parser(source, text, _start(text, start), len(text) if stop is None else stop).documents()


def _unescaped(escape: re.Match[str]) -> str:
    return {"n": "\n", "t": "\t"}.get(escape[4], escape[4]) if escape[4] else chr(int(escape[0][2:], 16))


def _name(value: Value | Sequence[Value]) -> str:
    """A tuple as Python prints it, without the quotes."""
    return value if isinstance(value, str) else f"({', '.join(map(_name, value))})"


def _joined_surrogates(name: str) -> str:
    """JSON writes a character beyond 16 bits as two escapes."""
    return (
        name if name.isascii() else tidy(name.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))
    )


class _Parser:
    def __init__(self, source: Source, text: str, start: int, stop: int) -> None:
        self.source = source
        self.text = text
        self.place = self.token_start = self.reported = start
        self.stop = stop
        self.named = NamedEdges(source, _joined_surrogates)
        self.lists: list[Row] | None = []  # rows of plain values, while they may be no edges
        self.odd: FormatError | None = None  # the first item that is no edge
        self.keys: set[str] = set()  # of a dictionary
        self.nested: int | None = None  # where a list first stands for a neighbour

    def error(self, cause: str, place: int | None = None) -> FormatError:
        return self.source.error(line_at(self.text, self.token_start if place is None else place), cause)

    def peek(self) -> re.Match[str]:
        token = _TOKEN.match(self.text, self.place, self.stop)
        assert token is not None  # any character is a token, and so is the end
        self.token_start = token.start(token.lastgroup or 0)
        if self.place > self.reported:
            self.source.progress.report(self.place / len(self.text), "Reading")
            self.reported = self.place + 20_000
        return token

    def take(self, kind: str) -> bool:
        token = self.peek()
        if token.lastgroup == kind:
            self.place = token.end()
        return token.lastgroup == kind

    def closes(self, opening: re.Match[str]) -> bool:
        token, wanted = self.peek(), _CLOSING[opening["open"][-1]]
        if token.lastgroup == "end" or (token.lastgroup == "close" and token["close"] != wanted):
            raise self.error(
                f"the bracket opened on line {line_at(self.text, opening.start('open'))} needs its {wanted}"
            )
        return self.take("close") if token.lastgroup == "close" else False

    def value(self, depth: int) -> Value:
        token = self.peek()
        self.place = token.end()
        if token.lastgroup == "bare":
            return token["bare"]
        if token.lastgroup == "quoted":
            return _ESCAPE.sub(_unescaped, token["quoted"].removeprefix("u")[1:-1])
        if token.lastgroup != "open":
            found = token[token.lastgroup or 0]
            raise self.error(
                "this quote is never closed"
                if found in ("'", '"')
                else f"expected a name or a bracket, not {shown(found) if found else 'the end'}"
            )
        if depth >= errors.MAX_NESTING:
            raise self.source.too_deep(line_at(self.text, self.place))
        items: list[Value] = []
        pairs: list[tuple[Value, Value]] = []
        while not self.closes(token):
            item = self.value(depth + 1)
            if self.take("colon"):
                pairs.append((item, self.value(depth + 1)))
            else:
                items.append(item)
        self.named.edges.directed |= token["call"] == "DirectedEdge"
        if token["call"] and len(items) == 1:
            return items[0]  # np.int64(3)
        return tuple(pairs) if pairs or (not items and token["open"] == "{") else items

    def documents(self) -> Iterator[Document]:
        if graph := _VERTICES_THEN_EDGES.match(self.text, self.place, self.stop):
            yield self._vertices_then_edges(graph)
            return
        wrappers = []
        while (token := self.peek()).lastgroup == "open" and self._is_wrapper(token):
            wrappers.append(token)
            self.place = token.end()
            if len(wrappers) > errors.MAX_NESTING:
                raise self.source.too_deep(line_at(self.text, self.place))
            if not token["call"]:
                break
        self._take_items(wrappers.pop() if wrappers else None, len(wrappers) + 1)
        if wrappers and _CALLS.match(wrappers[0]["open"]) and _OPTION.match(self.text, self.place):
            self._pass_options()
            wrappers.clear()
        for wrapper in reversed(wrappers):
            while not self.closes(wrapper):
                if not isinstance(self.value(len(wrappers)), str):
                    raise self.error("a second list follows the first; paste the edges only")
        if self.peek().lastgroup != "end":
            raise self.error(
                f"{shown(self.text[self.token_start : self.token_start + 41])} follows the end of the list"
            )
        yield from self._result()

    def _vertices_then_edges(self, graph: re.Match[str]) -> Document:
        """Mathematica's Graph[{1, 2, 3}, {1 <-> 2}] and Sage's Graph([[1, 2, 3], [(1, 2)]])."""
        self.place, self.lists = graph.start("vertices"), None
        for vertex in self.value(1):
            self.named.add_vertex(_name(vertex))
        listed, opening = len(self.named.number), self.peek()
        if end := mathematica.take_numbered_edges(self.text, opening.start("open"), self.named):
            self.place = end
            self._pass_options()
            return self.named.document()
        self.place = opening.end()
        self._take_items(opening, 2)
        for name in list(self.named.number)[listed:]:
            raise self.error(f"an edge names {shown(name)}, which is not among the vertices")
        self._pass_options()
        return self.named.document()

    def _pass_options(self) -> None:
        rest, self.place = self.text[self.place : self.stop], self.stop
        if _CALLS.search(rest):
            raise self.error("a second graph follows the first; paste one at a time")
        for name in re.findall(r"(\w++) *+(?:->|=|:>|→)", rest):
            if name[0].isalpha() and name != "format":
                self.named.edges.leave_out(name)

    def _is_wrapper(self, token: re.Match[str]) -> bool:
        """Whether the bracket holds the whole graph, and not just its first edge."""
        if token["call"]:
            return self.text[token.end() : token.end() + 80].lstrip()[:1] in ("(", "[", "{")
        ahead = self.text[token.start("open") : token.start("open") + 2000]
        depth = 0
        for sign in re.finditer(r"""'[^'\n]*'|"[^"\n]*"|([(\[{])|([)\]}])""", ahead):
            depth += bool(sign[1]) - bool(sign[2])
            if depth == 0:
                inside = ahead[1 : sign.start()]
                lone_pair = re.fullmatch(r"""\s*[\w'"]+\s*[, ]\s*[\w'"]+\s*""", inside)
                return not lone_pair and not re.match(r"[\s,;]*[(\[{]", ahead[sign.end() :])
        return True

    def _take_items(self, opening: re.Match[str] | None, depth: int) -> None:
        named = self.named
        while True:
            if self.lists is None:
                self._take_simple_pairs()
            if self.closes(opening) if opening else self.peek().lastgroup == "end":
                return
            start = self.token_start
            item = self.value(depth)
            if self.take("colon"):
                self._take_neighbours(_name(item), self.value(depth), start)
            elif (link := self.peek()).lastgroup == "link":
                self.place, self.lists = link.end(), None
                named.edges.directed |= link["link"] in ("->", "→", "\\[DirectedEdge]")
                named.add(_name(item), _name(self.value(depth)))
            else:
                self._take_edge(item, start)

    def _take_simple_pairs(self) -> None:
        """The bulk of a long list, without a token for each bracket."""
        while pair := _SIMPLE_PAIR.match(self.text, self.place, self.stop):
            self.named.add(*filter(None, pair.groups()))
            self.place = pair.end()
            if self.place > self.reported:
                self.named.check_size(None)
                self.peek()

    def _take_neighbours(self, vertex: str, neighbours: Value, start: int) -> None:
        named, self.lists = self.named, None
        named.edges.from_both_ends = True
        named.add_vertex(vertex)
        self.keys.add(vertex)
        if isinstance(neighbours, tuple):
            for neighbour, data in neighbours:
                if isinstance(data, list) and all(
                    isinstance(name, str) and not is_number(name) for name in data
                ):
                    raise self.error(
                        f"{shown(_name(neighbour))} holds a list, and so seems to be no neighbour", start
                    )
                named.add(vertex, _name(neighbour))
                self._describe(data)
            return
        for neighbour in [neighbours] if isinstance(neighbours, str) else neighbours:
            if isinstance(neighbour, tuple):
                raise self.error("expected the name of a neighbour, not a dictionary", start)
            if isinstance(neighbour, list) and not vertex.startswith("("):
                self.nested = self.nested or start
                if len(neighbour) == 2:
                    named.add(vertex, _name(neighbour[0]))
                    self._describe(neighbour[1])
                    continue
            named.add(vertex, _name(neighbour))

    def _describe(self, data: Value) -> None:
        """The last edge's dictionary, its weight, or its label as Sage prints it."""
        if isinstance(data, tuple):
            for name, value in data:
                self.named.edges.describe(_name(name), _name(value))
        elif data != "None":
            self.named.edges.describe(WEIGHT if is_number(_name(data)) else "label", _name(data))

    def _take_edge(self, item: Value, start: int) -> None:
        plain = isinstance(item, list) and all(isinstance(part, str) for part in item)
        if self.lists is not None:
            if not plain or (len(self.lists) > _LONGEST_MATRIX and self.odd is None):
                self.lists = None
            else:
                self.lists.append(Row(start, [_name(part) for part in item]))
        if (
            isinstance(item, list)
            and len(item) in (2, 3)
            and not any(isinstance(end, tuple) for end in item[:2])
        ):
            self.named.add(_name(item[0]), _name(item[1]))
            for data in item[2:]:
                self._describe(data)
        elif self.odd is None:
            self.odd = self.error(f"an edge is a pair such as (1, 2), not {shown(_name(item))}", start)
        if self.odd is not None and self.lists is None:
            raise self.odd

    def _result(self) -> Iterator[Document]:
        """Lists of numbers may also be a matrix, or each vertex's neighbours in turn."""
        rows = self.lists or []
        widths = {len(row.cells) for row in rows}
        if widths == {len(rows)} and len(rows) > 2:
            table = RowsInMemory(
                self.source,
                [Row(line_at(self.text, rows[0].line) + index, row.cells) for index, row in enumerate(rows)],
            )
            frame = frames.find(table)
            if frame is not None and frame.column_names is None and frame.name_column is None:
                yield from matrix.read(table, frame)
                return
        for base in (0, 1) if len(rows) > 1 else ():
            lists = [Row(vertex, [str(vertex), *row.cells]) for vertex, row in enumerate(rows, base)]
            heads = {row.cells[0] for row in lists}
            if all(heads.issuperset(row.cells) for row in lists) and adjacency.is_symmetric(lists):
                self.source.notes.append(
                    f"Read each list as the neighbours of a vertex, counting from {base}."
                )
                if widths != {2} or len({frozenset(row.cells) for row in rows}) < len(rows):
                    yield from adjacency.read(RowsInMemory(self.source, lists), 0)
                    return
                self.source.notes.pop()
        shortest = 2 if self.text.lstrip().startswith("tensor(") else 4  # else they may be two edges
        is_index = len(rows) == 2 and len(widths) == 1 and min(widths) >= shortest
        if is_index and all(map(str.isdecimal, cells_of(rows))):
            yield edge_index.document(self.source, rows)
            return
        if self.odd is not None:
            raise self.odd
        if self.nested is not None:
            keys = [self.named.number[key] for key in self.keys]
            if not np.isin(self.named.edges.pairs[:, 1], keys).any():
                raise self.error(
                    'this holds lists, not neighbours; call the list of edges "edges"', self.nested
                )
        if self.named.number:
            yield self.named.document()
