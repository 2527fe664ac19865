"""Cytoscape's XGMML."""

from collections.abc import Iterator

from explorer.formats.common import looks
from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.data import WEIGHT, Data, declared, number
from explorer.formats.common.markup import Attributes, XmlReader
from explorer.formats.common.source import Source
from explorer.model.document import Document

_DRAWING = {
    "node": {"fill": looks.FILL, "type": looks.OUTLINE, "h": looks.SCALE},
    "edge": {"fill": looks.FILL, "width": looks.SCALE},
}


class _Reader(XmlReader):
    root = "graph"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.builder = Builder(source, naming=("label", "name"))
        self.rows: list[tuple[Data, int]] = []  # of the open nodes and edges

    def start(self, tag: str, attributes: Attributes) -> None:
        builder, edges, parent = self.builder, self.builder.edges, self.open_tags[-1]
        if tag == "node":
            # A group refers to its members by a link.
            link = next((value[1:] for name, value in attributes.items() if name.endswith(":href")), None)
            if link is None:
                vertex = builder.declare(self.required(attributes, "id", tag), self.line)
                builder.labels[vertex] = attributes.get("label", "")
            self.rows.append((builder.data, vertex) if link is None else (Data(), 0))
        elif tag == "edge":
            self.rows.append((edges.data, len(edges)))
            builder.join(
                self.required(attributes, "source", tag), self.required(attributes, "target", tag), self.line
            )
            edges.directed |= attributes.get("cy:directed") == "1"
            for name in attributes.keys() & {"label", WEIGHT}:
                edges.describe(name, number(attributes[name]) if name == WEIGHT else attributes[name])
        elif tag == "att" and "name" in attributes:
            if parent in _DRAWING and "value" in attributes:
                data, row = self.rows[-1]
                data.put(attributes["name"], row, declared(attributes["value"], attributes.get("type", "")))
            elif parent != "att":
                edges.leave_out(attributes["name"])
        elif tag == "graphics" and parent in _DRAWING:
            data, row = self.rows[-1]
            for name in attributes.keys() & _DRAWING[parent]:
                data.put(_DRAWING[parent][name], row, number(attributes[name]))
            if data is builder.data and "x" in attributes:
                edges.locate(row, coordinate(attributes["x"]), coordinate(attributes.get("y")))

    def end(self, tag: str) -> None:
        if tag in _DRAWING:
            self.rows.pop()


def read(source: Source) -> Iterator[Document]:
    reader = _Reader(source)
    yield from reader.documents()
    yield reader.builder.document()
