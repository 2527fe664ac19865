"""GML: nested lists of keys and values, in square brackets."""

import re
from collections.abc import Iterator
from functools import partial

from explorer.formats.common import looks, output
from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.data import number
from explorer.formats.common.names import as_integer, unescape
from explorer.formats.common.options import FormatError, shown
from explorer.formats.common.source import SIGNATURE, Source, line_at
from explorer.model import style
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.model.values import Value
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
_DRAWING = {
    "node": {"x": looks.X, "y": looks.Y, "fill": looks.FILL, "type": looks.OUTLINE, "h": looks.SCALE},
    "edge": {"fill": looks.FILL, "style": looks.STROKE, "width": looks.SCALE},
}
_RESERVED = {
    "vertex": ("id", "label", "graphics", "labelgraphics", "marked", "node", "edge"),
    "edge": ("source", "target", "graphics", "labelgraphics", "node", "edge"),
}
_SHAPES = {"square": "rectangle", "star": "star5"}
_SPELT_OUT = re.compile("_x([0-9A-F]{4,5})_")
_USUAL_SIZE = 30
# GML has no truth values. These are 1 and 0 to other programs.
_TRUTH = {"+1": True, "+0": False}


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text()
        self.line_of = partial(line_at, self.text)
        self.builder = self._builder()
        self.path: tuple[str, ...] = ()
        self.opened: list[int] = []
        self.ids: dict[str, str] = {}  # the id, source and target of the open node or edge
        self.fields: dict[str, Value] = {}  # its attributes
        self.y_sign = 1

    def _builder(self) -> Builder:
        builder = Builder(self.source, self.line_of, naming=("label", "name"))
        builder.edges.vertex_unit = _USUAL_SIZE
        return builder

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
                self._value(item["key"], item[kind], kind == "string", item.start("key"))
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
            self.ids, self.fields = {}, {}

    def _value(self, spelling: str, text: str, quoted: bool, place: int) -> None:
        path, key, edges = self.path, spelling.lower(), self.builder.edges
        if len(path) < 2 or path[1] not in _DRAWING:
            if path == ("graph",) and key == "directed":
                edges.directed = text.lower() in ("1", "true")
            elif not path and key == "creator" and "gephi" in text.lower():
                self.y_sign = -1
            elif path and text and key not in ("multigraph", "hierarchic") and text != SIGNATURE:
                edges.leave_out(spelling)
        elif len(path) == 2 and key in (("id",) if path[1] == "node" else ("source", "target")):
            if key in self.ids:
                raise self.error(place, f"this {path[1]} has a second {key}")
            whole = not quoted and re.fullmatch(r"[+-]?[0-9]{1,18}", text)
            self.ids[key] = str(int(text)) if whole else text if quoted else as_integer(text) or text
        else:
            value = unescape(text.replace('\\"', '"')) if quoted else number(text)
            if self.source.is_ours and not quoted:
                value = _TRUTH.get(text, value)
            if len(path) == 2 or path[2] not in ("graphics", "labelgraphics"):
                self._attribute(".".join((*path[2:], spelling)), value)
            elif path[2:] in (("graphics",), ("graphics", "center")) and key in _DRAWING[path[1]]:
                self.fields[_DRAWING[path[1]][key]] = value
            elif key == "text":
                self.ids.setdefault(key, str(value))
            elif key != "w":
                edges.leave_out(spelling)

    def _attribute(self, name: str, value: Value) -> None:
        """networkx writes a list as a key that comes again."""
        if self.source.is_ours:
            if self.path[1] == "node" and name in ("label", "marked"):
                self.fields[looks.NAME if name == "label" else looks.DRAWN + name] = value == 1 or value
            else:
                self.fields[output.unprefixed(_SPELT_OUT.sub(lambda code: chr(int(code[1], 16)), name))] = (
                    value
                )
        elif name not in self.fields:
            if value != "_networkx_list_start" and (name, value) != ("label", ""):
                self.fields[name] = value
        elif name.lower() not in ("label", "name"):
            self.fields[name] = f"{self.fields[name]}, {value}"

    def _close(self, place: int) -> Iterator[Document]:
        ids, fields, builder = self.ids, self.fields, self.builder
        if self.path == ("graph",):
            yield builder.document()
            self.builder = self._builder()
        elif self.path == ("graph", "edge"):
            for key in ("source", "target"):
                if key not in ids:
                    raise self.error(place, f"this edge has no {key}")
            builder.join(ids["source"], ids["target"], place)
            builder.edges.data.update(len(builder.edges) - 1, fields)
        elif self.path == ("graph", "node"):
            label = next((value for name, value in fields.items() if name.lower() in ("label", "name")), None)
            name = ids.get("id", ids.get("text") if label is None else str(label))
            # igraph reads a node without an id as a vertex that no edge can name.
            vertex = builder.declare(f"{looks.DRAWN}{place}" if name is None else name, place)
            if label is None and (name is None or "text" in ids):
                builder.labels[vertex] = ids.get("text", f"node {vertex + 1}")
            if name is None and not builder.edges.notes:
                builder.edges.notes.append(
                    f"The node on line {self.line_of(place)} has no id, and so no edges."
                )
            if looks.Y in fields:
                fields[looks.Y] = self.y_sign * coordinate(fields[looks.Y])
            builder.data.update(vertex, fields)


def read(source: Source) -> Iterator[Document]:
    return _Reader(source).documents()


def _key(name: str, owner: Owner) -> str:
    """A key is a letter, then letters, digits and underscores. Other characters are spelt as _x0020_."""
    key = output.unreserved(name, _RESERVED[owner] if re.match("[A-Za-z]", name) else [name.lower()])
    return re.sub(r"[^A-Za-z0-9_]|_(?=x[0-9A-F]{4})", lambda sign: f"_x{ord(sign[0]):04X}_", key)


def _written(value: Value) -> str:
    if isinstance(value, str):
        # igraph resolves these two by name only.
        text = value.replace("&", "&amp;").replace('"', "&quot;")
        return '"' + re.sub(r"[^ -~]|\\", lambda sign: f"&#{ord(sign[0])};", text) + '"'
    if isinstance(value, bool):
        return f"+{value:d}"
    text = repr(value)
    return text if "." in text else text.replace("e", ".0e")  # a real number needs its point


def _parts(document: Document, owner: Owner, drawing: list[output.Part]) -> list[output.Part]:
    columns = output.attributes(document, owner)
    own = [output.filling(f" {_key(name, owner)} %s", cells, _written) for name, cells in columns.items()]
    return own + output.enclosed(" graphics [", drawing, " ]")


def write(document: Document, progress: Progress) -> Iterator[str]:
    """NetworKit needs "graph" first and each id on its own line, and ends a list at any line with a ]."""
    labels = output.spelt(document.graph.names, _written, progress)
    position = [
        output.filling(f" {axis} %s", cells, _written)
        for axis, cells in zip("xy", output.axes(document, False), strict=False)
    ]
    vertex_looks: output.Spellings = {
        style.COLOUR: ' fill "{}"'.format,
        style.SHAPE: lambda shape: f' type "{_SHAPES.get(shape, shape)}"',
        style.SIZE: lambda factor: " w {0} h {0}".format(_written(round(factor * _USUAL_SIZE, 9))),
    }
    edge_looks: output.Spellings = {
        style.EDGE_COLOUR: ' fill "{}"'.format,
        style.DASH: ' style "{}"'.format,
        style.WIDTH: lambda factor: f" width {_written(factor)}",
    }
    parts = output.styled(document, {style.MARKED: lambda _: " marked 1"})
    parts += _parts(document, "vertex", position + output.styled(document, vertex_looks))

    def node(vertex: int, rest: str) -> str:
        return f"  node [\n    id {vertex}\n    label {labels[vertex]}{rest} ]\n"

    yield f'graph [\n  comment "{SIGNATURE}"\n  directed 0\n'
    yield from output.vertex_lines(document, node, parts, progress)
    parts = _parts(document, "edge", output.styled(document, edge_looks))
    edge = "  edge [\n    source %d\n    target %d\n %s ]\n"
    yield from output.edge_lines(document.graph.edges, edge, range(len(labels)), progress, parts)
    yield "]\n"
