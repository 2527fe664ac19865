"""Witnesses: what shows that an answer is right. Each has one of a few shapes.

A kind of witness is a subclass of its shape that sets `kind`, and may add fields. Every field's type
carries the function that writes it as JSON. `explain/shapes.py` draws each shape.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Annotated, Any, ClassVar, Self

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Array, Integers, Longs

CHUNK = 50_000  # a longer call of `tolist` would keep other threads waiting


def _names(graph: Graph, vertices: Integers) -> list[str]:
    chunks = (vertices[start : start + CHUNK].tolist() for start in range(0, len(vertices), CHUNK))
    return [graph.name(vertex) for chunk in chunks for vertex in chunk]


def _lists(graph: Graph, lists: Sequence[Integers]) -> list[list[str]]:
    return [_names(graph, vertices) for vertices in lists]


def _cyclic_orders(graph: Graph, rotation: Integers) -> dict[str, list[str]]:
    names, start = _names(graph, rotation), graph.indptr.tolist()
    return {name: names[start[vertex] : start[vertex + 1]] for vertex, name in enumerate(graph.names)}


def verbatim(graph: Graph, text: str) -> str:
    return text


Text = Annotated[str, verbatim]
Count = Annotated[int, lambda graph, number: int(number)]
Vertex = Annotated[int, Graph.name]
Vertices = Annotated[Integers, _names]
VertexLists = Annotated[Sequence[Integers] | Integers, _lists]
Numbers = Annotated[Integers, lambda graph, numbers: numbers.tolist()]
NumberOfEach = Annotated[Array, lambda graph, numbers: dict(zip(graph.names, numbers.tolist(), strict=True))]
CyclicOrders = Annotated[Integers, _cyclic_orders]  # like graph.indices, with each row in cyclic order


@dataclass(frozen=True, eq=False)
class Witness:
    """On its own, a reason that has nothing to draw."""

    kind: ClassVar[str] = "statement"
    label: ClassVar[str] = ""  # its line in a legend, where `kind` does not say it
    json_name: ClassVar[str] = ""  # of the first field after the text, where that has another name in JSON
    text: Text

    def followed_by(self, sentence: str) -> Self:
        return replace(self, text=f"{self.text} {sentence}")

    def to_json(self, graph: Graph) -> dict[str, Any]:
        written = {"kind": self.kind}
        for place, field in enumerate(fields(self)):
            (write,) = field.type.__metadata__  # type: ignore[union-attr]
            key = self.json_name if place == 1 and self.json_name else field.name
            written[key] = write(graph, getattr(self, field.name))
        return written


@dataclass(frozen=True, eq=False)
class VertexSet(Witness):
    kind = "set"
    vertices: Vertices


@dataclass(frozen=True, eq=False)
class Path(Witness):
    kind = "path"
    vertices: Vertices


@dataclass(frozen=True, eq=False)
class Cycle(Witness):
    kind = "cycle"
    vertices: Vertices


@dataclass(frozen=True, eq=False)
class EdgeSet(Witness):
    kind = "edge_set"
    edges: VertexLists


@dataclass(frozen=True, eq=False)
class EdgePartition(EdgeSet):
    """edges[i] is in the class classes[i]; they count from 0."""

    kind = "edge_partition"
    classes: Numbers


@dataclass(frozen=True, eq=False)
class Partition(Witness):
    """Disjoint sets of vertices."""

    kind = "partition"
    part_names: ClassVar[Sequence[str]] = ()
    parts: VertexLists


@dataclass(frozen=True, eq=False)
class Order(Witness):
    """All the vertices, one after another."""

    kind = "order"
    order: Vertices


@dataclass(frozen=True, eq=False)
class Map(Witness):
    """Takes vertices[i] to onto[i]."""

    kind = "map"
    vertices: Vertices
    onto: Vertices


@dataclass(frozen=True, eq=False)
class Labelling(Witness):
    """A map from the vertices to numbers."""

    kind = "labelling"
    values: NumberOfEach


@dataclass(frozen=True, eq=False)
class SetFamily(Witness):
    """Sets of vertices that may overlap."""

    kind = "sets"
    sets: VertexLists


@dataclass(frozen=True, eq=False)
class RotationSystem(Witness):
    """A drawing in the plane, as the cyclic order of the neighbours around each vertex."""

    kind = "embedding"
    rotation: CyclicOrders


@dataclass(frozen=True, eq=False)
class Decomposition(SetFamily):
    """Sets that are the nodes of a forest: parents[i] is the index of the set above sets[i], or -1."""

    kind = "decomposition"
    parents: Numbers


def parts_of(label: Integers) -> list[Longs]:
    """The indices that have the label 0, those that have 1, and so on."""
    return np.split(np.argsort(label, kind="stable"), np.cumsum(np.bincount(label)))[:-1]
