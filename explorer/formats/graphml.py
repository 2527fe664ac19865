"""GraphML, with the labels and drawings of yEd, Gephi, igraph and networkx."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from explorer.formats.common import looks, output
from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.data import ORIGINAL_ID, Data, declared, number, typed
from explorer.formats.common.markup import PROLOGUE, Attributes, XmlReader, escaped, xml_text
from explorer.formats.common.names import without_tags
from explorer.formats.common.source import Source
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.model.values import Value
from explorer.runtime.progress import Progress

_OWNERS = ("node", "edge", "hyperedge")
_ELEMENTS: dict[Owner, str] = {"vertex": "node", "edge": "edge"}
# What yEd's elements say of the drawing.
_DRAWING = {
    "fill": {"color": looks.FILL},
    "shape": {"type": looks.OUTLINE},
    "linestyle": {"color": looks.FILL, "type": looks.STROKE, "width": looks.SCALE},
}
_LABELS = ("nodelabel", "edgelabel", "label.text")


class _Key(NamedTuple):
    name: str
    kind: str = "string"
    owner: str = "all"


class _Reader(XmlReader):
    root = "graphml"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.keys: dict[str, _Key] = {}
        self.defaults: list[tuple[_Key, Value]] = []
        self.key = _Key("")  # the last one declared, or that of the open <data>
        self.builder = self._builder()
        self.directed: list[bool] = []  # the default of each open graph
        self.rows: list[tuple[Data, int]] = []  # of the open nodes and edges
        # What the open <data> has said. A group has several looks, and the first counts.
        self.drawn: set[str] = set()
        self.endpoints: list[str] = []

    def _builder(self) -> Builder:
        return Builder(self.source, naming=("label", "name"))

    def start(self, tag: str, attributes: Attributes) -> None:
        builder = self.builder
        if "data" in self.open_tags:
            if self.open_tags[self.open_tags.index("data") - 1] in _OWNERS:
                self._start_drawing(tag, attributes)
        elif tag == "data":
            key = attributes.get("key", "")
            self.key = self.keys.get(key) or _Key(key, "")
            self.drawn.clear()
            self.collect_text()
        elif tag in _OWNERS and not self.directed:
            raise self.error(f"this <{tag}> stands outside any <graph>")
        elif tag == "node":
            self.rows.append((builder.data, builder.declare(self._id(attributes, "id", tag), self.line)))
        elif tag in _OWNERS:
            self.rows.append((builder.edges.data, len(builder.edges.ends) // 2))
            if "id" in attributes:
                self._put(ORIGINAL_ID, attributes["id"])
            if tag == "edge":
                builder.join(
                    self._id(attributes, "source", tag), self._id(attributes, "target", tag), self.line
                )
                own = attributes.get("directed")
                builder.edges.directed |= self.directed[-1] if own is None else own.lower() in ("true", "1")
        elif tag == "key":
            self._declare(attributes)
        elif tag == "default":
            self.collect_text()
        elif tag == "graph":
            self.check_claims(attributes.get("parse.nodes", ""), attributes.get("parse.edges", ""))
            self.directed.append(attributes.get("edgedefault", "").lower() == "directed")
            if len(self.directed) > 1 and not builder.edges.notes:
                builder.edges.notes.append("Flattened nested graphs; each group is a vertex too.")
        elif tag == "endpoint":
            self.endpoints.append(self._id(attributes, "node", tag))
        elif tag == "locator":
            raise self.error("a <locator> says that the content is in another file, which is not fetched")

    def _declare(self, attributes: Attributes) -> None:
        key = attributes.get("id", "")
        name = self.exact(attributes.get("attr.name", key))
        if not self.source.is_ours:
            name = name.strip()
        elif not re.fullmatch(r"d\d+", key):
            name = looks.NAME if key == "label" else looks.DRAWN + key.rpartition(".")[2]
        kind = attributes.get("attr.type", "").lower()
        self.key = self.keys[key] = _Key(name, kind, attributes.get("for", "all"))

    def _id(self, attributes: Attributes, name: str, tag: str) -> str:
        return self.exact(self.required(attributes, name, tag))

    def _put(self, name: str, value: Value) -> None:
        data, row = self.rows[-1]
        data.put(name, row, value)

    def _value(self, text: str) -> Value:
        """Without a declared type, and in a coordinate, whatever looks like a number is one."""
        name = self.key.name.lower()
        if name == looks.Y:
            return 0 - coordinate(text)
        if self.source.is_ours or name in ("label", "name") or (self.key.kind and name not in ("x", "y")):
            return declared(self.exact(text), self.key.kind)
        return typed([text], self.source.progress)[0]

    def _start_drawing(self, tag: str, attributes: Attributes) -> None:
        """yEd's elements, in its old and new dialects."""
        if tag in self.drawn:
            return
        self.drawn.add(tag)
        if tag in ("geometry", "rectd") and self.rows[-1][0] is self.builder.data:
            box = {name.lower(): coordinate(value) for name, value in attributes.items()}
            width, height = box.get("width", 0), box.get("height", 0)
            left, top = coordinate(box.get("x")), coordinate(box.get("y"))
            self.builder.edges.locate(self.rows[-1][1], left + width / 2, top + height / 2)
            self._put(looks.SCALE, min(width, height) or None)
        elif tag in _LABELS:
            self.collect_text()
        elif tag == "label" and "Text" in attributes:
            self._label(tag, attributes["Text"])
        elif tag in _DRAWING:
            for name, key in _DRAWING[tag].items():
                if name in attributes:
                    self._put(key, number(attributes[name]))
        else:
            self.builder.edges.leave_out("yEd's further details")

    def _label(self, tag: str, text: str) -> None:
        text = without_tags(text) if text.lstrip().lower().startswith("<html") else text.strip()
        data, row = self.rows[-1]
        if not text:
            self.drawn.discard(tag)
        elif data is self.builder.data:
            self.builder.labels.setdefault(row, text)
        else:
            data.put("label", row, text)

    def end(self, tag: str) -> None:
        if "data" in self.open_tags:
            if tag in _LABELS and tag in self.drawn and self.rows and (text := self.collected_text()):
                self._label(tag, text)
            elif tag in _LABELS:
                self.drawn.discard(tag)
        elif tag == "data":
            text = self.collected_text()
            if self.open_tags[-1] not in _OWNERS:
                if text.strip():
                    self.builder.edges.leave_out(self.key.name)
            elif not self.drawn and (text or self.key.kind == "string"):
                self._put(self.key.name, self._value(text))
        elif tag in _OWNERS:
            self.rows.pop()
            if tag == "hyperedge":
                if len(self.endpoints) != 2:
                    raise self.error(f"a hyperedge with {len(self.endpoints)} ends is no edge of a graph")
                self.builder.join(self.endpoints[0], self.endpoints[1], self.line)
                self.endpoints.clear()
        elif tag == "default":
            if (text := self.collected_text()).strip() and self.key.name.lower() not in ("label", "name"):
                self.defaults.append((self.key, self._value(text)))
        elif tag == "graph":
            self.directed.pop()
            if not self.directed:
                for owner, data in (("node", self.builder.data), ("edge", self.builder.edges.data)):
                    data.defaults = {
                        key.name: value for key, value in self.defaults if key.owner in (owner, "all")
                    }
                self.finished.append(self.builder)
                self.builder = self._builder()


def read(source: Source) -> Iterator[Document]:
    return _Reader(source).documents()


def write(document: Document, progress: Progress) -> Iterator[str]:
    """A key's id tells our reader whether it is part of the drawing, whatever its name had to be."""
    ids = output.spelt(document.graph.names, escaped, progress)
    label = output.free_title("label", output.attributes(document, "vertex"))
    yield PROLOGUE
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield f'  <key id="label" for="node" attr.name="{label}" attr.type="string"/>\n'
    parts: dict[Owner, list[output.Part]] = {"vertex": [], "edge": []}
    for owner, element in _ELEMENTS.items():
        for field in output.fields(document, owner, True, [label] if owner == "vertex" else []):
            count = sum(map(len, parts.values()))
            key = f"d{count}" if field.key is None else field.key.replace(looks.DRAWN, f"{element}.")
            title, kind = escaped(field.title), output.XML_TYPES[output.type_of(field.cells)]
            yield f'  <key id="{key}" for="{element}" attr.name="{title}" attr.type="{kind}"/>\n'
            parts[owner].append(output.filling(f'<data key="{key}">%s</data>', field.cells, xml_text))

    def node(vertex: int, rest: str) -> str:
        return f'    <node id="{ids[vertex]}"><data key="label">{ids[vertex]}</data>{rest}</node>\n'

    yield '  <graph edgedefault="undirected">\n'
    yield from output.vertex_lines(document, node, parts["vertex"], progress)
    edge = '    <edge source="%s" target="%s"' + (">%s</edge>\n" if parts["edge"] else "/>\n")
    yield from output.edge_lines(output.along_arrows(document), edge, ids, progress, parts["edge"] or None)
    yield "  </graph>\n</graphml>\n"
