"""Absolute retracts of k-chromatic graphs, for k ≥ 3.

In such a graph the colours of any maximal clique force all the others, one vertex at a time; where
that breaks down, the place is a certificate. With the colouring known, folding decides the rest.
"""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import sides
from explorer.algorithms.classes import bipartite
from explorer.algorithms.classes.adjacency import NONE, find_arc, near, nones, zeros
from explorer.algorithms.classes.balls import failing_family
from explorer.algorithms.classes.certificates import (
    Certificate,
    ColourClash,
    ColouredBalls,
    ColouredFolding,
    SmallClique,
    TwoColours,
    UnforcedColour,
)
from explorer.algorithms.classes.folding import FOLDING_LEMMA, Folds, fold
from explorer.algorithms.classes.wording import around, listed
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

ALL_MAXIMAL = "In an absolute retract every maximal clique has as many vertices as the graph needs colours."


@dataclass(frozen=True, eq=False)
class Forcing:
    colours: int
    order: Ints  # a maximal clique, then each vertex that had one colour left
    colour: Ints  # NONE where nothing was forced
    clash: int  # a vertex with no colour left, or NONE

    @property
    def complete(self) -> bool:
        return self.colours >= 3 and len(self.order) == len(self.colour)


@kernel
def _extend_clique(indptr: Ints, indices: Ints, clique: Ints, size: int) -> int:
    for arc in range(indptr[clique[0]], indptr[clique[0] + 1]):
        index = 1
        while index < size and find_arc(indptr, indices, indices[arc], clique[index]) != NONE:
            index += 1
        if index == size:
            clique[size] = indices[arc]
            size += 1
    return size


def maximal_clique(graph: Graph, *vertices: int) -> Ints:
    """One that starts with the given clique."""
    clique = zeros(len(graph.neighbours(vertices[0])) + 1)
    clique[: len(vertices)] = vertices
    return clique[: _extend_clique(graph.indptr, graph.indices, clique, len(vertices))]


@kernel
def _force(
    indptr: Ints, indices: Ints, order: Ints, colours: int, colour: Ints, sees: Bools, seen: Ints
) -> tuple[int, int]:
    """Colours on from the clique order[:colours]. Returns how many were coloured, and the clash or NONE."""
    for index in range(colours):
        seen[order[index]] = colours  # past the count at which a vertex joins the order
    start, end = 0, colours
    while start < end:
        vertex, free = order[start], 0
        while free < colours and sees[vertex, free]:
            free += 1
        if free == colours:
            return start, int(vertex)
        colour[vertex] = free
        start += 1
        for arc in range(indptr[vertex], indptr[vertex + 1]):
            other = indices[arc]
            if not sees[other, free]:
                sees[other, free] = True
                seen[other] += 1
                if seen[other] == colours - 1:
                    order[end] = other
                    end += 1
    return start, NONE


def _forcing(graph: Graph) -> Forcing:
    def compute() -> Forcing:
        # Starting at a least degree keeps the table of colours seen within O(n + m).
        clique = maximal_clique(graph, int(graph.degrees.argmin()))
        colours, order, colour = len(clique), zeros(graph.n), nones(graph.n)
        if colours < 3:
            return Forcing(colours, clique, colour, NONE)
        order[:colours] = clique
        sees = np.zeros((graph.n, colours), dtype=bool)
        count, clash = _force(graph.indptr, graph.indices, order, colours, colour, sees, zeros(graph.n))
        return Forcing(colours, order[:count], colour, clash)

    return graph.remember("forced colouring", compute)


def _folds(graph: Graph, progress: Progress) -> Folds:
    forcing = _forcing(graph)
    return graph.remember("coloured folds", lambda: fold(graph, forcing.colour, forcing.colours, progress))


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the graph needs k ≥ 3 colours and is a retract of every k-chromatic graph it is isometric in.

    O(n + m) for the colouring, and then the time of `fold`. Source: Theorem 1 of docs/proofs.md, which stands
    in for the conditions of Bandelt and Pesch (Theorem 5 of the paper).
    """
    return _forcing(graph).complete and _folds(graph, progress).complete


def certify(graph: Graph, progress: Progress) -> Certificate:
    if (side := sides(graph)) is not None:
        text = "The graph is bipartite, and this class is for graphs that need three colours or more."
        return TwoColours(text, (np.flatnonzero(side == 0), np.flatnonzero(side == 1)))
    forcing = _forcing(graph)
    if not forcing.complete:
        return _why_not_forced(graph, forcing)
    folds, colours = _folds(graph, progress), forcing.colours
    if folds.complete:
        text = (
            f"The graph has one colouring with {colours} colours and folds down to K{colours}, each vertex "
            "onto one of its colour that has all its neighbours. A complete graph is an absolute retract, "
            f"and a test near each fold shows that undoing it gives one again {FOLDING_LEMMA}."
            if graph.n > colours
            else f"A colouring with {colours} colours retracts any graph that contains K{colours} onto it."
        )
        return ColouredFolding(text, folds.order, folds.onto, forcing.colour)
    family = failing_family(graph, forcing.colour, colours, folds, progress)
    example = graph.name(forcing.order[family.colour])
    text = (
        f"The colouring with {colours} colours is forced. The balls {family.described(graph)} meet "
        "each other, so an absolute retract would have a "
        f"vertex that lies in all of them and is coloured like vertex {example}. There is none."
    )
    return ColouredBalls(text, family.centres, family.radii, family.colour, forcing.colour, forcing.order)


def _why_not_forced(graph: Graph, forcing: Forcing) -> Certificate:
    clique, colour = forcing.order[: forcing.colours], forcing.colour
    if len(clique) == 2:
        cycle = bipartite.odd_cycle(graph).vertices
        text = (
            f"The edge between {listed(graph, np.sort(clique))} lies in no triangle, although the odd cycle "
            f"{around(graph, cycle)} needs three colours. {ALL_MAXIMAL}"
        )
        return SmallClique(text, np.sort(clique), cycle)
    other = maximal_clique(graph, int(graph.degrees.argmax()))
    if len(other) != len(clique):
        return _unequal_cliques(graph, clique, other)
    if forcing.clash != NONE:
        return _clash(graph, forcing)

    # Find a coloured maximal clique with an uncoloured vertex beside it.
    on_rim = near(graph, colour == NONE)
    rim_vertex = int(clique[0])
    if not on_rim[rim_vertex]:
        rim_vertex = int(np.argmax(on_rim & near(graph, ~on_rim)))
        inner = graph.neighbours(rim_vertex)[~on_rim[graph.neighbours(rim_vertex)]][0]
        other = maximal_clique(graph, int(inner), rim_vertex)
        if len(other) != len(clique):
            return _unequal_cliques(graph, clique, other)
        clique = other
    vertex = int(graph.neighbours(rim_vertex)[colour[graph.neighbours(rim_vertex)] == NONE][0])
    other = maximal_clique(graph, vertex, rim_vertex)
    if len(other) != len(clique):
        return _unequal_cliques(graph, clique, other)
    pair = np.sort(clique[~np.isin(colour[clique], colour[graph.neighbours(vertex)])][:2])
    first, second, name = graph.name(pair[0]), graph.name(pair[1]), graph.name(vertex)
    text = (
        f"In any colouring, vertex {name} differs in colour from {first} or from {second}. So in an "
        f"absolute retract, a neighbour of {name} could replace one of the two in the clique on "
        f"{listed(graph, np.sort(clique))}. Here none can."
    )
    return UnforcedColour(text, np.sort(clique), vertex, pair)


def _unequal_cliques(graph: Graph, first: Integers, second: Integers) -> SmallClique:
    small, large = sorted((np.sort(first), np.sort(second)), key=len)
    text = (
        f"No vertex extends the clique on {listed(graph, small)}, although the one on {listed(graph, large)} "
        f"is larger. {ALL_MAXIMAL}"
    )
    return SmallClique(text, small, large)


@kernel
def _mark_reasons(
    indptr: Ints, indices: Ints, chain: Ints, place: Ints, colour: Ints, earliest: Ints, needed: Bools
) -> None:
    """Going back along the chain, each needed vertex needs its earliest neighbour of each other colour."""
    for index in range(len(chain) - 1, len(earliest) - 1, -1):
        vertex = chain[index]
        if needed[index]:
            for each in range(len(earliest)):
                earliest[each] = index
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                other = indices[arc]
                if colour[other] != NONE:
                    earliest[colour[other]] = min(earliest[colour[other]], place[other])
            for reason in earliest:
                needed[reason] = True


def _clash(graph: Graph, forcing: Forcing) -> ColourClash:
    """Keeps only the forced vertices that the clash rests on."""
    chain, place = np.append(forcing.order, forcing.clash).astype(np.int32), zeros(graph.n)
    place[chain] = np.arange(len(chain))
    needed = chain == forcing.clash
    _mark_reasons(graph.indptr, graph.indices, chain, place, forcing.colour, zeros(forcing.colours), needed)
    clique, later = forcing.order[: forcing.colours], forcing.order[forcing.colours :]
    text = (
        f"With only the {len(clique)} colours of the maximal clique on {listed(graph, np.sort(clique))}, one "
        f"vertex after another is forced until {graph.name(forcing.clash)} has none left. {ALL_MAXIMAL}"
    )
    forced = later[needed[forcing.colours : -1]]
    return ColourClash(text, clique, forced, forcing.colour[forced], forcing.clash)
