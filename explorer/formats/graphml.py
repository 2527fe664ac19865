"""GraphML, with the labels and positions of yEd, Gephi, igraph and networkx."""

import re
from collections.abc import Iterator

from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.markup import Attributes, XmlReader, restored, spelt_out
from explorer.formats.common.output import edge_lines, spelt, vertex_lines
from explorer.formats.common.source import SIGNATURE, Source
from explorer.model.document import Document
from explorer.model.style import MARKED
from explorer.runtime.progress import Progress

_VERTEX_FIELDS = {"label", "name", "x", "y", "marked"}
_WEIGHTS = {"weight", "value"}
_MARKUP = re.compile('[&<>"\t\n\r\x85\u2028]')


class _Reader(XmlReader):
    root = "graphml"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.builder = Builder(source)
        self.meanings: dict[str, str] = {}  # a key's id -> its name
        self.defaults: dict[str, str] = {}
        self.key = ""
        self.directed: list[bool] = []  # the default of each open graph
        self.vertices: list[tuple[int, dict[str, str]]] = []  # the open nodes and their fields
        self.field: str | None = None  # what the text being collected means
        self.endpoints: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        parent = self.open_tags[-1]
        if tag == "data":
            key = attributes.get("key", "")
            meaning = self.meanings.get(key, key.lower())
            if meaning in (_VERTEX_FIELDS if parent == "node" else _WEIGHTS if parent == "edge" else ()):
                self._collect(meaning)
        elif "data" in self.open_tags:
            if self.vertices and self.open_tags[self.open_tags.index("data") - 1] == "node":
                self._start_drawing(tag, attributes)
        elif tag == "key":
            self.key = attributes.get("id", "")
            self.meanings[self.key] = attributes.get("attr.name", self.key).strip().lower()
        elif tag == "default" and self.meanings.get(self.key) in ("x", "y"):
            self._collect(self.meanings[self.key])
        elif tag == "graph":
            self.check_claims(attributes.get("parse.nodes", ""), attributes.get("parse.edges", ""))
            self.directed.append(attributes.get("edgedefault", "").lower() == "directed")
            if len(self.directed) > 1 and not self.builder.edges.notes:
                self.builder.edges.notes.append("Flattened nested graphs; each group is a vertex too.")
        elif tag in ("node", "edge", "hyperedge") and not self.directed:
            raise self.error(f"this <{tag}> stands outside any <graph>")
        elif tag == "node":
            vertex = self.builder.declare(self._id(attributes, "id", tag), self.line)
            self.vertices.append((vertex, self.defaults.copy()))
        elif tag == "edge":
            self.builder.join(
                self._id(attributes, "source", tag), self._id(attributes, "target", tag), self.line
            )
            own = attributes.get("directed")
            self.builder.edges.directed |= self.directed[-1] if own is None else own.lower() in ("true", "1")
        elif tag == "endpoint":
            self.endpoints.append(self._id(attributes, "node", tag))
        elif tag == "locator":
            raise self.error("a <locator> says that the content is in another file, which is not fetched")

    def _id(self, attributes: Attributes, name: str, tag: str) -> str:
        return self._restored(self.required(attributes, name, tag))

    def _restored(self, text: str) -> str:
        return restored(text) if self.source.is_ours else text

    def _collect(self, meaning: str) -> None:
        self.field = meaning
        self.collect_text()

    def _start_drawing(self, tag: str, attributes: Attributes) -> None:
        """yEd's elements, in its old and new dialects. A group has several; the first counts."""
        fields = self.vertices[-1][1]
        if tag in ("geometry", "rectd") and "left" not in fields:
            sizes = {name.lower(): value for name, value in attributes.items()}
            fields.update(left=sizes.get("x", ""), top=sizes.get("y", ""))
            fields.update(width=sizes.get("width", "0"), height=sizes.get("height", "0"))
        elif not fields.get("drawn label", "").strip():
            if tag in ("nodelabel", "label.text"):
                self._collect("drawn label")
            elif tag == "label" and "Text" in attributes:
                fields["drawn label"] = attributes["Text"]

    def end(self, tag: str) -> None:
        if self.field is not None and tag in ("data", "default", "nodelabel", "label.text"):
            text, field, self.field = self.collected_text(), self.field, None
            if field in _WEIGHTS:
                self.builder.edges.weighted |= coordinate(text) != 1
            elif tag == "default":
                self.defaults[field] = text
            elif self.vertices:
                self.vertices[-1][1][field] = text
        elif tag not in ("node", "hyperedge", "graph") or "data" in self.open_tags:
            return
        elif tag == "node":
            self._finish_vertex(*self.vertices.pop())
        elif tag == "hyperedge":
            if len(self.endpoints) != 2:
                raise self.error(f"a hyperedge with {len(self.endpoints)} ends is no edge of a graph")
            self.builder.join(self.endpoints[0], self.endpoints[1], self.line)
            self.endpoints.clear()
        else:
            self.directed.pop()
            if not self.directed:
                self.finished.append(self.builder)
                self.builder = Builder(self.source)

    def _finish_vertex(self, vertex: int, fields: dict[str, str]) -> None:
        for kind in ("drawn label", "label", "name"):
            if fields.get(kind, "").strip():
                self.builder.labels[vertex] = self._restored(fields[kind])
                break
        if "left" in fields:
            left, top, width, height = (coordinate(fields[key]) for key in ("left", "top", "width", "height"))
            self.builder.locate(vertex, left + width / 2, top + height / 2)
        elif "x" in fields:
            self.builder.locate(vertex, coordinate(fields["x"]), -coordinate(fields.get("y")))
        if fields.get("marked") == "true" and self.source.is_ours:
            self.builder.marked.append(vertex)


def read(source: Source) -> Iterator[Document]:
    return _Reader(source).documents()


def _escaped(name: str) -> str:
    return _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", spelt_out(name))


def write(document: Document, progress: Progress) -> Iterator[str]:
    ids = spelt(document.graph.names, _escaped, progress)
    marked = document[MARKED]
    keys = {"label": "string"}
    if document.positions is not None:
        keys.update(x="double", y="double")
    if marked.any():
        keys.update(marked="boolean")

    def node(vertex: int, point: tuple[float, float] | None) -> str:
        data = f'<data key="label">{ids[vertex]}</data>'
        if point is not None:
            data += f'<data key="x">{point[0]}</data><data key="y">{0 - point[1]}</data>'
        if marked[vertex]:
            data += '<data key="marked">true</data>'
        return f'    <node id="{ids[vertex]}">{data}</node>\n'

    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- {SIGNATURE} -->\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for key, kind in keys.items():
        yield f'  <key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>\n'
    yield '  <graph edgedefault="undirected">\n'
    yield from vertex_lines(document, node, progress)
    yield from edge_lines(document, '    <edge source="%s" target="%s"/>\n', ids, progress)
    yield "  </graph>\n</graphml>\n"
