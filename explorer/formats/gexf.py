"""Gephi's GEXF, versions 1.0 to 1.3, under any namespace."""

from collections.abc import Iterator

from explorer.formats.common.builder import Builder, coordinate
from explorer.formats.common.markup import Attributes, XmlReader
from explorer.formats.common.source import Source
from explorer.model.document import Document


class _Reader(XmlReader):
    root = "gexf"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.builder = Builder(source)
        self.vertices: list[int] = []  # the open nodes, which nest in a hierarchy
        self.edge_type = "undirected"

    def start(self, tag: str, attributes: Attributes) -> None:
        builder = self.builder
        if tag in ("node", "edge") and "graph" not in self.open_tags:
            raise self.error(f"this <{tag}> stands outside any <graph>")
        if tag == "edge":
            ends = self.required(attributes, "source", tag), self.required(attributes, "target", tag)
            builder.join(*ends, self.line)
            builder.edges.directed |= attributes.get("type", self.edge_type).lower() == "directed"
            builder.edges.weighted |= "weight" in attributes and coordinate(attributes["weight"]) != 1
        elif tag == "node":
            if self.vertices or "pid" in attributes:
                self._note("Flattened the hierarchy; each parent is a vertex too.")
            self.vertices.append(builder.declare(self.required(attributes, "id", tag), self.line))
            builder.labels[self.vertices[-1]] = attributes.get("label", "")
        elif tag == "position" and self.open_tags[-1] == "node":
            x, y = coordinate(attributes.get("x")), coordinate(attributes.get("y"))
            builder.locate(self.vertices[-1], x, -y)
        elif tag == "nodes":
            self.check_claims(vertices=attributes.get("count", ""))
        elif tag == "edges":
            self.check_claims(edges=attributes.get("count", ""))
        elif tag == "graph":
            if "graph" in self.open_tags:
                raise self.error("a <graph> stands inside another")
            self.edge_type = attributes.get("defaultedgetype", "undirected")
            if attributes.get("mode", "").lower() == "dynamic":
                self._note("Ignored the times: every vertex and edge that ever exists is there.")

    def _note(self, note: str) -> None:
        if note not in self.builder.edges.notes:
            self.builder.edges.notes.append(note)

    def end(self, tag: str) -> None:
        if tag == "node":
            self.vertices.pop()
        elif tag == "graph":
            self.finished.append(self.builder)
            self.builder = Builder(self.source)


def read(source: Source) -> Iterator[Document]:
    return _Reader(source).documents()
