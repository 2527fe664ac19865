"""GML: nested lists of keys and values, in square brackets."""

import re
from collections.abc import Iterator
from functools import partial

from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.names import as_integer, unescape
from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.output import edge_lines, spelt, vertex_lines
from explorer.formats.common.source import SIGNATURE, Source, line_at
from explorer.model.document import Document
from explorer.model.style import MARKED
from explorer.runtime import errors
from explorer.runtime.progress import Progress

_GAP = r"(?:\s++|\#[^\n]*+)*+"
_ITEM = re.compile(
    rf"""{_GAP}(?:
        (?P<edge>edge\s*+\[\s*+source\s++(?P<tail>0|[1-9][0-9]*+)\s++target\s++(?P<head>0|[1-9][0-9]*+)\s*+\])
      | (?P<key>[^\W\d][\w.-]*+){_GAP}
        (?: (?P<open>\[)
          | "(?P<string>(?:[^"\\]++|\\"(?![ \t]*+(?:$|\]|\w++[ \t]++["\[\d-]))|\\)*+)"
          | (?P<word>[^\s\[\]"]++) )
      | (?P<close>\])
      | (?P<end>\Z)
      | (?P<other>[^\n]{{1,41}}) )""",
    re.VERBOSE | re.MULTILINE,
)
START = re.compile(
    rf'{_GAP}(?:\w++[ \t]++(?:"[^"]*+"|[^\s\["]++){_GAP}){{0,20}}?graph{_GAP}\[(?!\s*+\{{)', re.IGNORECASE
)
_VERTEX_PARTS = {("graph", "node", "graphics"), ("graph", "node", "graphics", "center")}


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text()
        self.line_of = partial(line_at, self.text)
        self.builder = Builder(source, self.line_of)
        self.path: tuple[str, ...] = ()
        self.opened: list[int] = []
        self.fields: dict[str, str] = {}  # of the open node or edge
        self.y_sign = 1

    def error(self, place: int, cause: str) -> FormatError:
        return self.source.error(self.line_of(place), cause)

    def documents(self) -> Iterator[Document]:
        for count, item in enumerate(_ITEM.finditer(self.text)):
            if count % 4096 == 0:
                self.source.progress.report(item.start() / max(len(self.text), 1), "Reading")
            kind = item.lastgroup
            if kind == "edge":
                if self.path != ("graph",):
                    self._check_place("edge", item.start(kind))
                else:
                    self.builder.join(item["tail"], item["head"], item.start(kind))
            elif kind in ("word", "string"):
                self._value(item["key"].lower(), item[kind], kind == "string", item.start("key"))
            elif kind == "open":
                self._open(item["key"].lower(), item.start("key"))
            elif kind == "close":
                if not self.path:
                    raise self.error(item.start(kind), "this ] closes nothing")
                yield from self._close(self.opened.pop())
                self.path = self.path[:-1]
            elif kind == "other":
                raise self.error(item.start(kind), f"expected a key and its value, not {shown(item[kind])}")
            elif self.path:
                cause = f"the file ends before the ] of the {shown(self.path[-1])} opened on line"
                raise self.error(item.end(), f"{cause} {self.line_of(self.opened[-1])}")

    def _check_place(self, key: str, place: int) -> None:
        """A lost bracket must not make vertices or edges vanish into another list."""
        if key in ("node", "edge") and self.path != ("graph",) and self.path[:1] in ((), ("graph",)):
            where = f"inside {shown(self.path[-1])}" if self.path else "outside the graph"
            raise self.error(place, f"this {key} stands {where}; a bracket is missing or one too many")

    def _open(self, key: str, place: int) -> None:
        self._check_place(key, place)
        self.path += (key,)
        self.opened.append(place)
        if len(self.path) > errors.MAX_NESTING:
            raise self.source.too_deep(self.line_of(place))
        if len(self.path) == 2:
            self.fields = {}

    def _value(self, key: str, value: str, quoted: bool, place: int) -> None:
        path = self.path
        if len(path) == 2:
            if key in ("id", "source", "target"):
                if key in self.fields:
                    raise self.error(place, f"this {path[1]} has a second {key}")
                if not quoted and re.fullmatch(r"[+-]?[0-9]{1,18}", value):
                    value = str(int(value))
            self.fields.setdefault(key, value if quoted else as_integer(value) or value)
        elif path in _VERTEX_PARTS and key in ("x", "y"):
            self.fields["drawn " + key] = value
        elif path == ("graph", "node", "labelgraphics") and key == "text":
            self.fields.setdefault(key, value)
        elif path == ("graph",) and key == "directed":
            self.builder.edges.directed = value.lower() in ("1", "true")
        elif not path and key == "creator" and "gephi" in value.lower():
            self.y_sign = -1

    def _close(self, place: int) -> Iterator[Document]:
        fields, builder = self.fields, self.builder
        if self.path == ("graph",):
            yield builder.document()
            self.builder = Builder(self.source, self.line_of)
        elif self.path == ("graph", "edge"):
            for key in ("source", "target"):
                if key not in fields:
                    raise self.error(place, f"this edge has no {key}")
            builder.join(fields["source"], fields["target"], place)
            builder.edges.weighted |= coordinate(fields.get("weight", fields.get("value", 1))) != 1
        elif self.path == ("graph", "node"):
            label = fields.get("label") or fields.get("name") or fields.get("text", "")
            if "id" not in fields and not label:
                raise self.error(place, "this node has no id")
            vertex = builder.declare(fields.get("id", label), place)
            if label or "label" in fields:
                builder.labels[vertex] = unescape(label.replace('\\"', '"'))
            if "drawn x" in fields:
                y = self.y_sign * coordinate(fields.get("drawn y"))
                builder.locate(vertex, coordinate(fields["drawn x"]), y)
            elif "x" in fields:
                builder.locate(vertex, coordinate(fields["x"]), -coordinate(fields.get("y")))
            if fields.get("marked") == "1" and self.source.is_ours:
                builder.marked.append(vertex)


def read(source: Source) -> Iterator[Document]:
    return _Reader(source).documents()


def _escaped(name: str) -> str:
    return re.sub(r'[^ -~]|["&\\]', lambda sign: f"&#{ord(sign[0])};", name)


def _real(value: float) -> str:
    """GML wants a point in every real number."""
    text = repr(value)
    return text if "." in text else text.replace("e", ".0e")


def write(document: Document, progress: Progress) -> Iterator[str]:
    labels = spelt(document.graph.names, _escaped, progress)
    marked = document[MARKED]

    def node(vertex: int, point: tuple[float, float] | None) -> str:
        extras = " marked 1" if marked[vertex] else ""
        if point is not None:
            extras += f" graphics [ x {_real(point[0])} y {_real(point[1])} ]"
        return f'  node [ id {vertex} label "{labels[vertex]}"{extras} ]\n'

    yield f'Creator "{SIGNATURE}"\ngraph [\n  directed 0\n'
    yield from vertex_lines(document, node, progress)
    yield from edge_lines(document, "  edge [ source %d target %d ]\n", range(len(labels)), progress)
    yield "]\n"
