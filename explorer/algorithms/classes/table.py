"""The classes: a row for each, with its definition and its recogniser."""

from collections.abc import Callable
from dataclasses import dataclass

from explorer.algorithms.classes import (
    bipartite,
    bipartite_retract,
    chordal,
    chordal_bipartite,
    chromatic_retract,
    dually_chordal,
    helly,
    interval,
    median,
    modular,
    planar,
    split,
    strongly_chordal,
    tree,
)
from explorer.algorithms.classes.certificates import Certificate
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress


@dataclass(frozen=True)
class GraphClass:
    """`test` and `certify` may assume a connected graph of `least_vertices`, unless that is 0."""

    name: str
    title: str
    noun: str  # completes "This graph is ..."
    definition: str
    test: Callable[[Graph, Progress], bool]
    certify: Callable[[Graph, Progress], Certificate]
    cost: int  # cheaper classes are tried first
    least_vertices: int = 0

    @property
    def connected(self) -> bool:
        """Whether all members are connected."""
        return self.least_vertices > 0


_ROWS = (
    GraphClass(
        "tree",
        "Tree",
        "a tree",
        "Connected, and without a cycle.",
        tree.test,
        tree.certify,
        cost=0,
        least_vertices=1,
    ),
    GraphClass(
        "bipartite",
        "Bipartite",
        "bipartite",
        "The vertices fall into two sides, with every edge between them.",
        bipartite.test,
        bipartite.certify,
        cost=0,
    ),
    GraphClass(
        "chordal_bipartite",
        "Chordal bipartite",
        "chordal bipartite",
        "Bipartite, and every cycle of six or more vertices has a chord.",
        chordal_bipartite.test,
        chordal_bipartite.certify,
        cost=2,
    ),
    GraphClass(
        "modular",
        "Modular",
        "modular",
        "Any three vertices have a median: a vertex on a shortest path between each two of them.",
        modular.test,
        modular.certify,
        cost=4,
        least_vertices=1,
    ),
    GraphClass(
        "median",
        "Median",
        "a median graph",
        "Any three vertices have exactly one median: a vertex on a shortest path between each two.",
        median.test,
        median.certify,
        cost=4,
        least_vertices=1,
    ),
    GraphClass(
        "bipartite_retract",
        "Bipartite absolute retract",
        "a bipartite absolute retract",
        "A retract of every bipartite graph that contains it isometrically. Equivalently, half-balls that "
        "meet pairwise always share a vertex.",
        bipartite_retract.test,
        bipartite_retract.certify,
        cost=3,
        least_vertices=1,
    ),
    GraphClass(
        "chromatic_retract",
        "k-chromatic absolute retract",
        "a k-chromatic absolute retract",
        "It needs k ≥ 3 colours, and is a retract of every graph that contains it isometrically and needs "
        "no more colours.",
        chromatic_retract.test,
        chromatic_retract.certify,
        cost=3,
        least_vertices=1,
    ),
    GraphClass(
        "chordal",
        "Chordal",
        "chordal",
        "Every cycle of four or more vertices has a chord.",
        chordal.test,
        chordal.certify,
        cost=0,
    ),
    GraphClass(
        "interval",
        "Interval",
        "an interval graph",
        "The vertices are intervals of a line, joined exactly if they meet.",
        interval.test,
        interval.certify,
        cost=1,
    ),
    GraphClass(
        "strongly_chordal",
        "Strongly chordal",
        "strongly chordal",
        "Chordal, and without an induced sun: a ring of tips, each joined to two consecutive vertices of a "
        "clique.",
        strongly_chordal.test,
        strongly_chordal.certify,
        cost=2,
    ),
    GraphClass(
        "dually_chordal",
        "Dually chordal",
        "dually chordal",
        "In some spanning tree, every vertex together with its neighbours in the graph is a subtree.",
        dually_chordal.test,
        dually_chordal.certify,
        cost=3,
        least_vertices=1,
    ),
    GraphClass(
        "helly",
        "Helly",
        "a Helly graph",
        "Balls that meet pairwise always share a vertex. These are the absolute retracts of graphs with a "
        "loop at every vertex.",
        helly.test,
        helly.certify,
        cost=3,
        least_vertices=1,
    ),
    GraphClass(
        "split",
        "Split",
        "a split graph",
        "The vertices fall into a clique and a stable set.",
        split.test,
        split.certify,
        cost=0,
    ),
    GraphClass(
        "split_retract",
        "Split absolute retract",
        "a split absolute retract",
        "A retract of every split graph that contains it isometrically and needs no more colours. "
        "Equivalently, it is a complete split graph or has one partition only.",
        split.test_retract,
        split.certify_retract,
        cost=0,
        least_vertices=1,
    ),
    GraphClass(
        "planar",
        "Planar",
        "planar",
        "It can be drawn in the plane without crossings.",
        planar.test,
        planar.certify,
        cost=1,
    ),
    GraphClass(
        "maximal_planar",
        "Maximal planar",
        "maximal planar",
        "Planar, and no edge can be added without losing that.",
        planar.test_maximal,
        planar.certify_maximal,
        cost=1,
        least_vertices=1,
    ),
    GraphClass(
        "apollonian",
        "Apollonian network",
        "an Apollonian network",
        "Built from a triangle by putting vertices into faces, each joined to the three corners.",
        planar.test_apollonian,
        planar.certify_apollonian,
        cost=1,
        least_vertices=3,
    ),
    GraphClass(
        "planar_retract",
        "Planar absolute retract",
        "a planar absolute retract",
        "Hell's test: maximal planar, with at least four vertices and every face in a K4. It is then a "
        "retract of every planar graph that contains it isometrically, however many colours that needs.",
        planar.test_retract,
        planar.certify_retract,
        cost=1,
        least_vertices=4,
    ),
)

CLASSES = {row.name: row for row in _ROWS}
