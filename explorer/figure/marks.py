"""What a result wants drawn on a graph, in terms of vertices alone: no coordinates, no colours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from explorer.model.document import Document
from explorer.runtime.arrays import Array, Floats

VertexList = Sequence[int] | Array
PairList = Sequence[tuple[int, int]] | Array


class Tone(Enum):
    """Each tone has its own colour, outline shape and dash, so that it survives a grey printer."""

    RED = 0
    BLUE = 1
    GREEN = 2
    ORANGE = 3
    PURPLE = 4
    SKY = 5

    @classmethod
    def nth(cls, index: int) -> Tone:
        return cls(index % len(cls))


@dataclass(frozen=True, eq=False)
class Mark:
    label: str  # its line in the legend; "" for none


@dataclass(frozen=True, eq=False)
class Rings(Mark):
    """An outline around each vertex."""

    vertices: VertexList
    tone: Tone


@dataclass(frozen=True, eq=False)
class Lines(Mark):
    """A thick line for each pair; thin and dashed where `absent`, for pairs that are no edges."""

    pairs: PairList
    tone: Tone
    absent: bool = False


@dataclass(frozen=True, eq=False)
class Arrows(Mark):
    pairs: PairList
    tone: Tone


@dataclass(frozen=True, eq=False)
class Region(Mark):
    """A translucent band under the vertices and the edges among them, and under any further `links`."""

    vertices: VertexList
    tone: Tone
    links: PairList = ()


@dataclass(frozen=True, eq=False)
class Faces(Mark):
    """A filled polygon for each cycle."""

    cycles: Sequence[VertexList]
    tone: Tone


@dataclass(frozen=True, eq=False)
class Groups(Mark):
    """Fills each vertex with the colour and shape of its group; -1 leaves it as it is."""

    group: Array
    names: Sequence[str] = ()  # a legend line for each group; without them, one line for all


@dataclass(frozen=True, eq=False)
class Heat(Mark):
    """Fills each vertex from a colour ramp; a negative value leaves it as it is."""

    values: Array


@dataclass(frozen=True, eq=False)
class Badges(Mark):
    """A short text beside each vertex."""

    vertices: VertexList
    texts: Sequence[str] | Array


@dataclass(frozen=True, eq=False)
class Faded(Mark):
    """Pales the vertices and their edges."""

    vertices: VertexList


@dataclass(frozen=True, eq=False)
class Bars(Mark):
    """An interval for each vertex, drawn below the graph."""

    left: Array
    right: Array


@dataclass(frozen=True, eq=False)
class Picture:
    """One explained answer: a certificate, say, or a step of a walk-through."""

    title: str
    text: str
    marks: tuple[Mark, ...] = ()
    positions: Floats | None = None  # where the point needs its own drawing of the same graph
    document: Document | None = None  # where the marks refer to another graph


def along(path: VertexList, closed: bool = False) -> list[tuple[int, int]]:
    """The consecutive pairs of a path or a cycle."""
    vertices = [int(vertex) for vertex in path]
    return list(zip(vertices, vertices[1:] + (vertices[:1] if closed else []), strict=False))
