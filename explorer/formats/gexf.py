"""Gephi's GEXF, versions 1.0 to 1.3, under any namespace."""

from collections.abc import Iterator

import numpy as np

from explorer.formats.common import looks, output
from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.data import ORIGINAL_ID, WEIGHT, Data, declared, number
from explorer.formats.common.markup import PROLOGUE, Attributes, XmlReader, escaped, xml_text
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source
from explorer.model import style
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.model.values import Value
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

_USUAL_SIZE = 10
_SHAPES = ("circle", "square", "diamond", "triangle")
_CLASSES: dict[Owner, str] = {"vertex": "node", "edge": "edge"}


class _Reader(XmlReader):
    root = "gexf"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.builder = Builder(source)
        self.rows: list[tuple[str, Data, int]] = []  # of the open edge, or the open nodes, which nest
        self.edge_type = "undirected"
        self.keys: dict[tuple[str, str], tuple[str, str]] = {}  # title and type, by class and id
        self.declaring = "node", ""

    def start(self, tag: str, attributes: Attributes) -> None:
        builder, edges = self.builder, self.builder.edges
        if tag in ("node", "edge") and "graph" not in self.open_tags:
            raise self.error(f"this <{tag}> stands outside any <graph>")
        if tag == "edge":
            self.rows.append((tag, edges.data, len(edges.ends) // 2))
            builder.join(
                self.required(attributes, "source", tag), self.required(attributes, "target", tag), self.line
            )
            edges.directed |= attributes.get("type", self.edge_type).lower() == "directed"
            if "id" in attributes:
                self._put(ORIGINAL_ID, attributes["id"])
            if WEIGHT in attributes:
                self._put(WEIGHT, number(attributes[WEIGHT]))
            for name in ("label", "kind"):
                if attributes.get(name):
                    self._put(name, attributes[name])
        elif tag == "node":
            if self.rows or "pid" in attributes:
                self._note("Flattened the hierarchy; each parent is a vertex too.")
            vertex = builder.declare(self.required(attributes, "id", tag), self.line)
            self.rows.append((tag, builder.data, vertex))
            builder.labels[vertex] = self.exact(attributes.get("label", ""))
        elif self.rows and tag != "graph":
            self._start_detail(tag, attributes)
        elif tag == "attributes":
            self.declaring = attributes.get("class", "node"), ""
        elif tag == "attribute":
            self.declaring = self.declaring[0], attributes.get("id", "")
            title = self.exact(attributes.get("title", self.declaring[1]))
            self.keys[self.declaring] = title, attributes.get("type", "").lower()
        elif tag == "default":
            self.collect_text()
        elif tag == "nodes":
            self.check_claims(vertices=attributes.get("count", ""))
        elif tag == "edges":
            self.check_claims(edges=attributes.get("count", ""))
        elif tag == "graph":
            if "graph" in self.open_tags:
                raise self.error("a <graph> stands inside another")
            self.edge_type, edges.vertex_unit = attributes.get("defaultedgetype", "undirected"), _USUAL_SIZE
            if attributes.get("mode", "").lower() == "dynamic":
                self._note("Ignored the times: every vertex and edge is kept, with its last values.")

    def _start_detail(self, tag: str, attributes: Attributes) -> None:
        kind, _, row = self.rows[-1]
        value = attributes.get("value", "")
        if tag == "attvalue":
            key = attributes.get("for", attributes.get("id", ""))
            title, of_type = self.keys.get((kind, key), (key, ""))
            self._put(title, declared(self.exact(value), of_type))
        elif tag == "position" and self.open_tags[-1] == "node":
            self.builder.edges.locate(row, coordinate(attributes.get("x")), -coordinate(attributes.get("y")))
            if coordinate(attributes.get("z", 0)):
                self.builder.edges.leave_out("z")
        elif tag == "color":
            self._put(
                looks.FILL, attributes.get("hex") or looks.colour_in(looks.rgb(*map(attributes.get, "rgb")))
            )
        elif tag in ("size", "thickness"):
            self._put(looks.SCALE, number(value))
        elif tag == "shape":
            self._put(looks.OUTLINE if kind == "node" else looks.STROKE, value)

    def _put(self, name: str, value: Value) -> None:
        _, data, row = self.rows[-1]
        data.put(name, row, value)

    def _note(self, note: str) -> None:
        if note not in self.builder.edges.notes:
            self.builder.edges.notes.append(note)

    def end(self, tag: str) -> None:
        builder = self.builder
        if tag in ("node", "edge"):
            self.rows.pop()
        elif tag == "default" and not self.rows and self.declaring in self.keys:
            title, of_type = self.keys[self.declaring]
            data = builder.data if self.declaring[0] == "node" else builder.edges.data
            data.defaults[title] = declared(self.collected_text(), of_type)
        elif tag == "graph":
            if builder.undeclared:  # Gephi makes them too
                added = counted(len(builder.undeclared), "vertex", "vertices")
                self._note(
                    f"Added {added} that only edges name, such as {shown(next(iter(builder.undeclared)))}."
                )
                builder.undeclared.clear()
            self.finished.append(builder)
            self.builder = Builder(self.source)


def read(source: Source) -> Iterator[Document]:
    return _Reader(source).documents()


def _colour(value: str) -> str:
    return '<viz:color r="{}" g="{}" b="{}"/>'.format(*bytes.fromhex(value[1:]))


def write(document: Document, progress: Progress) -> Iterator[str]:
    """Version 1.2, which every reader of GEXF knows."""
    ids = output.spelt(document.graph.names, escaped, progress)
    namespace = "http://www.gexf.net/1.2draft"
    yield PROLOGUE
    yield f'<gexf xmlns="{namespace}" xmlns:viz="{namespace}/viz" version="1.2">\n'
    yield '  <graph defaultedgetype="undirected" mode="static">\n'
    columns = {owner: output.attributes(document, owner) for owner in _CLASSES}
    weights = []
    if WEIGHT in columns["edge"] and output.type_of(columns["edge"][WEIGHT]) in (int, float):
        weights.append(output.filling(' weight="%s"', columns["edge"].pop(WEIGHT)))
    values: dict[Owner, list[output.Part]] = {}
    for owner, kind in _CLASSES.items():
        parts, declarations = [], ""
        for key, (name, cells) in enumerate(columns[owner].items()):
            of_type = output.XML_TYPES[output.type_of(cells)]
            declarations += f'      <attribute id="{key}" title="{escaped(name)}" type="{of_type}"/>\n'
            parts.append(output.filling(f'<attvalue for="{key}" value="%s"/>', cells, xml_text))
        if parts:
            yield f'    <attributes class="{kind}">\n{declarations}    </attributes>\n'
        values[owner] = output.enclosed("<attvalues>", parts, "</attvalues>")
    position = map(output.filling, ('<viz:position x="%s"', ' y="%s" z="0.0"/>'), output.axes(document, True))
    vertex_looks: output.Spellings = {
        style.COLOUR: _colour,
        style.SIZE: lambda factor: f'<viz:size value="{factor * _USUAL_SIZE:.9g}"/>',
        style.SHAPE: lambda shape: f'<viz:shape value="{shape}"/>' if shape in _SHAPES else "",
    }
    edge_looks: output.Spellings = {
        style.EDGE_COLOUR: _colour,
        style.WIDTH: '<viz:thickness value="{}"/>'.format,
        style.DASH: '<viz:shape value="{}"/>'.format,
    }

    def node(vertex: int, rest: str) -> str:
        return f'      <node id="{ids[vertex]}" label="{ids[vertex]}">{rest}</node>\n'

    yield "    <nodes>\n"
    parts = [*values["vertex"], *position, *output.styled(document, vertex_looks)]
    yield from output.vertex_lines(document, node, parts, progress)
    yield "    </nodes>\n    <edges>\n"
    numbers = output.filling(' id="%s">', np.arange(document.graph.m))
    parts = [*weights, numbers, *values["edge"], *output.styled(document, edge_looks)]
    yield from output.edge_lines(
        document.graph.edges, '      <edge source="%s" target="%s"%s</edge>\n', ids, progress, parts
    )
    yield "    </edges>\n  </graph>\n</gexf>\n"
