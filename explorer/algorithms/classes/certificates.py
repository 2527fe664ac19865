"""The kinds of certificate: what each one holds, and how it is written as JSON."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Literal, Self

from explorer.model.graph import Graph
from explorer.runtime.arrays import Array

# The name of a field's type says how `to_json` writes it.
Vertex = int
Vertices = Array
VertexLists = Sequence[Array] | Array
Numbers = Array
NumberOfEach = Array  # indexed by vertex
CyclicOrders = Array  # like graph.indices, with each row in cyclic order
K5OrK33 = Literal["K5", "K33"]

CHUNK = 50_000


@dataclass(frozen=True, eq=False)
class Certificate:
    kind: ClassVar[str]
    member: ClassVar[bool | None]  # the answer that this kind supports
    text: str

    def followed_by(self, sentence: str) -> Self:
        return replace(self, text=f"{self.text} {sentence}")

    def to_json(self, graph: Graph) -> dict[str, Any]:
        written = {
            field.name: _WRITERS[str(field.type)](graph, getattr(self, field.name)) for field in fields(self)
        }
        return {"kind": self.kind, **written}


def _names(graph: Graph, vertices: Array) -> list[str]:
    chunks = (vertices[start : start + CHUNK].tolist() for start in range(0, len(vertices), CHUNK))
    return [graph.name(vertex) for chunk in chunks for vertex in chunk]


def _cyclic_orders(graph: Graph, rotation: Array) -> dict[str, list[str]]:
    names, start = _names(graph, rotation), graph.indptr.tolist()
    return {name: names[start[vertex] : start[vertex + 1]] for vertex, name in enumerate(graph.names)}


_WRITERS: dict[str, Callable[[Graph, Any], Any]] = {
    "str": lambda graph, text: text,
    "K5OrK33": lambda graph, text: text,
    "int": lambda graph, number: int(number),
    "Vertex": Graph.name,
    "Vertices": _names,
    "VertexLists": lambda graph, lists: [_names(graph, vertices) for vertices in lists],
    "Numbers": lambda graph, numbers: numbers.tolist(),
    "NumberOfEach": lambda graph, numbers: dict(zip(graph.names, numbers.tolist(), strict=True)),
    "CyclicOrders": _cyclic_orders,
}


@dataclass(frozen=True, eq=False)
class Verdict:
    name: str  # of the class
    member: bool | None  # None where time ran out
    certificate: Certificate


class Yes(Certificate):
    member = True


class No(Certificate):
    member = False


class Undecided(Certificate):
    kind = "undecided"
    member = None


class TooSmall(No):
    kind = "too_small"


@dataclass(frozen=True, eq=False)
class Disconnected(No):
    kind = "disconnected"
    pair: Vertices


@dataclass(frozen=True, eq=False)
class Cycle(No):
    kind = "cycle"
    cycle: Vertices


@dataclass(frozen=True, eq=False)
class RootedTree(Yes):
    kind = "rooted_tree"
    root: Vertex
    depth: NumberOfEach


@dataclass(frozen=True, eq=False)
class OddCycle(No):
    kind = "odd_cycle"
    cycle: Vertices


@dataclass(frozen=True, eq=False)
class Bipartition(Yes):
    kind = "bipartition"
    sides: VertexLists


@dataclass(frozen=True, eq=False)
class Hole(No):
    kind = "hole"
    cycle: Vertices


@dataclass(frozen=True, eq=False)
class EliminationOrder(Yes):
    kind = "elimination_order"
    order: Vertices


@dataclass(frozen=True, eq=False)
class NestedOrder(Yes):
    kind = "nested_order"
    order: Vertices


@dataclass(frozen=True, eq=False)
class SimpleOrder(Yes):
    kind = "simple_order"
    order: Vertices


@dataclass(frozen=True, eq=False)
class Sun(No):
    kind = "sun"
    clique: Vertices
    tips: Vertices  # tips[i] is joined to clique[i] and the next


@dataclass(frozen=True, eq=False)
class IntervalModel(Yes):
    kind = "interval_model"
    left: NumberOfEach
    right: NumberOfEach


@dataclass(frozen=True, eq=False)
class AsteroidalTriple(No):
    kind = "asteroidal_triple"
    triple: Vertices
    paths: VertexLists  # paths[i] joins the other two and avoids the neighbours of triple[i]


@dataclass(frozen=True, eq=False)
class NeighbourhoodTree(Yes):
    kind = "neighbourhood_tree"
    edges: VertexLists


@dataclass(frozen=True, eq=False)
class SquareHole(No):
    kind = "square_hole"
    cycle: Vertices
    links: Vertices  # links[i] is within one step of cycle[i] and of the next


@dataclass(frozen=True, eq=False)
class Folding(Yes):
    kind = "folding"
    order: Vertices
    onto: Vertices


class BipartiteFolding(Folding):
    kind = "bipartite_folding"


@dataclass(frozen=True, eq=False)
class ColouredFolding(Folding):
    kind = "coloured_folding"
    colour: NumberOfEach


@dataclass(frozen=True, eq=False)
class Balls(No):
    kind = "balls"
    centres: Vertices
    radii: Numbers


class HalfBalls(Balls):
    kind = "half_balls"


@dataclass(frozen=True, eq=False)
class ColouredBalls(Balls):
    kind = "coloured_balls"
    missing_colour: int
    colour: NumberOfEach
    forcing_order: Vertices  # a clique, then vertices that have one colour left


@dataclass(frozen=True, eq=False)
class TwoColours(No):
    kind = "two_colours"
    sides: VertexLists


@dataclass(frozen=True, eq=False)
class SmallClique(No):
    kind = "small_clique"
    clique: Vertices
    obstacle: Vertices  # a larger clique, or an odd cycle where `clique` is an edge


@dataclass(frozen=True, eq=False)
class ColourClash(No):
    kind = "colour_clash"
    clique: Vertices
    forced: Vertices
    colours: Numbers  # of the forced vertices; colour i is that of clique[i]
    vertex: Vertex


@dataclass(frozen=True, eq=False)
class UnforcedColour(No):
    kind = "unforced_colour"
    clique: Vertices
    vertex: Vertex
    pair: Vertices


@dataclass(frozen=True, eq=False)
class NoMedian(No):
    kind = "no_median"
    triple: Vertices


@dataclass(frozen=True, eq=False)
class TwoMedians(No):
    kind = "two_medians"
    triple: Vertices
    medians: Vertices


@dataclass(frozen=True, eq=False)
class Quadrangles(Yes):
    kind = "quadrangles"
    root: Vertex


class UniqueQuadrangles(Quadrangles):
    kind = "unique_quadrangles"


@dataclass(frozen=True, eq=False)
class SplitPartition(Yes):
    kind = "split_partition"
    clique: Vertices
    stable: Vertices


class CompleteSplit(SplitPartition):
    kind = "complete_split"


class UniqueSplit(SplitPartition):
    kind = "unique_split"


@dataclass(frozen=True, eq=False)
class TwoSplits(No):
    kind = "two_splits"
    clique: Vertices
    stable: Vertices
    mover: Vertex  # in the clique, and without a neighbour in the stable set
    gap: Vertices  # a stable vertex and a vertex of the clique, not the mover, that are not joined


@dataclass(frozen=True, eq=False)
class SeparateEdges(No):
    kind = "separate_edges"
    edges: VertexLists


@dataclass(frozen=True, eq=False)
class PlaneEmbedding(Yes):
    kind = "plane_embedding"
    rotation: CyclicOrders


class Triangulation(PlaneEmbedding):
    kind = "triangulation"


class FacesInK4(PlaneEmbedding):
    kind = "faces_in_k4"


@dataclass(frozen=True, eq=False)
class Subdivision(No):
    kind = "kuratowski"
    subdivided: K5OrK33
    branch_vertices: Vertices
    paths: VertexLists


@dataclass(frozen=True, eq=False)
class MissingEdge(No):
    kind = "missing_edge"
    pair: Vertices
    face: Vertices


@dataclass(frozen=True, eq=False)
class FaceOutsideK4(No):
    kind = "face_outside_k4"
    face: Vertices


@dataclass(frozen=True, eq=False)
class Stacking(Yes):
    kind = "stacking"
    order: Vertices
