"""The kinds of certificate: witnesses for or against membership of a class."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from explorer.algorithms.basic.witnesses import (
    Count,
    Cycle,
    CyclicOrders,
    EdgeSet,
    Map,
    NumberOfEach,
    Numbers,
    Order,
    Partition,
    RotationSystem,
    Vertex,
    VertexLists,
    VertexSet,
    Vertices,
    Witness,
    verbatim,
)


class Certificate(Witness):
    member: ClassVar[bool | None]  # the answer that this kind supports


@dataclass(frozen=True, eq=False)
class Verdict:
    name: str  # of the class
    member: bool | None  # None where time ran out
    certificate: Witness


class Yes(Certificate):
    member = True


class No(Certificate):
    member = False


class Undecided(Certificate):
    kind = "undecided"
    member = None


class TooSmall(No):
    kind = "too_small"


class Disconnected(No, VertexSet):
    kind = "disconnected"
    json_name = "pair"


class AnyCycle(No, Cycle):
    kind = "cycle"
    json_name = "cycle"


@dataclass(frozen=True, eq=False)
class RootedTree(Yes):
    kind = "rooted_tree"
    root: Vertex
    depth: NumberOfEach


class OddCycle(AnyCycle):
    kind = "odd_cycle"


class Bipartition(Yes, Partition):
    kind = "bipartition"
    part_names = ("One side", "The other side")
    json_name = "sides"


class Hole(AnyCycle):
    kind, label = "hole", "Chordless cycle"


class EliminationOrder(Yes, Order):
    kind, label = "elimination_order", "Order of deletion"


class NestedOrder(EliminationOrder):
    kind = "nested_order"


class SimpleOrder(EliminationOrder):
    kind = "simple_order"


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


class NeighbourhoodTree(Yes, EdgeSet):
    kind, label = "neighbourhood_tree", "Spanning tree"


@dataclass(frozen=True, eq=False)
class SquareHole(No):
    kind = "square_hole"
    cycle: Vertices
    links: Vertices  # links[i] is within one step of cycle[i] and of the next


class Folding(Yes, Map):
    kind, label = "folding", "Folds onto"
    json_name = "order"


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
    missing_colour: Count
    colour: NumberOfEach
    forcing_order: Vertices  # a clique, then vertices that have one colour left


class TwoColours(No, Partition):
    kind = "two_colours"
    part_names = ("One colour", "The other colour")
    json_name = "sides"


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


class NoMedian(No, VertexSet):
    kind = "no_median"
    json_name = "triple"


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


class SeparateEdges(No, EdgeSet):
    kind, label = "separate_edges", "Two edges with none between them"


class PlaneEmbedding(Yes, RotationSystem):
    kind = "plane_embedding"


class Triangulation(PlaneEmbedding):
    kind = "triangulation"


class FacesInK4(PlaneEmbedding):
    kind = "faces_in_k4"


@dataclass(frozen=True, eq=False)
class Subdivision(No):
    kind = "kuratowski"
    subdivided: Annotated[Literal["K5", "K33"], verbatim]
    branch_vertices: Vertices
    paths: VertexLists


@dataclass(frozen=True, eq=False)
class MissingEdge(No):
    kind = "missing_edge"
    pair: Vertices
    face: Vertices
    rotation: CyclicOrders


@dataclass(frozen=True, eq=False)
class FaceOutsideK4(No):
    kind = "face_outside_k4"
    face: Vertices
    rotation: CyclicOrders


class Stacking(Yes, Order):
    kind, label = "stacking", "Order of insertion"
