"""Pictures of the witnesses of numbers. The one that attains the value is red, and a bound on it blue."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.algorithms.basic.traversal import distances_from, path_to_source
from explorer.algorithms.basic.witnesses import Witness
from explorer.algorithms.invariants.algebraic import Eigenvector, Orbits
from explorer.algorithms.invariants.connectivity import EdgeCut, VertexCut
from explorer.algorithms.invariants.degeneracy import Core
from explorer.algorithms.invariants.domination import DominatingSet, Packing
from explorer.algorithms.invariants.edge_colouring import Overfull
from explorer.algorithms.invariants.hyperbolicity import PAIRINGS, Quadruple
from explorer.algorithms.invariants.independence import CliquePartition
from explorer.algorithms.invariants.matching import Barrier
from explorer.algorithms.invariants.treewidth import Minor
from explorer.algorithms.invariants.wiener import MedianVertices
from explorer.algorithms.layout.forest import parents
from explorer.explain.shapes import edges_within, inner_edges, pieces_without, separate_sets, shape_marks
from explorer.figure.edge_marks import EdgeBadges
from explorer.figure.marks import Arrows, Badges, Heat, Lines, Mark, Region, Rings, Tone, all_but
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers

MOST_WITH_ARROWS, MOST_WITH_VALUES = 24, 40  # vertices
MOST_CONTRACTED = 100  # more thick edges would hide the colours of the sets
DISTINCT_COLOURS = 6


def number_marks(graph: Graph, witness: Witness) -> Iterator[Mark]:
    """Nothing for a kind that has the picture of its shape."""
    everyone = np.arange(graph.n)
    match witness:
        case CliquePartition(parts=cliques):
            marks = list(separate_sets(graph, "Clique", cliques, Tone.BLUE))
            # Rings around the cliques of one vertex would crowd those of the other witness.
            if marks and isinstance(marks[-1], Rings):
                label = "Clique (each other vertex counts as its own)"
                marks = [replace(mark, label=label) for mark in marks[:-1]] or marks
            yield from marks
        case DominatingSet(vertices=chosen) if 0 < graph.n <= MOST_WITH_ARROWS:
            yield from shape_marks(graph, witness)
            links = np.column_stack((everyone, parents(graph, distances_from(graph, chosen))))
            yield Arrows("Has a neighbour in it", links[~graph.mask(chosen)], Tone.RED)
        case Packing(vertices=apart):
            balls = [np.append(graph.neighbours(vertex), vertex) for vertex in apart]
            yield from separate_sets(graph, "Neighbourhood", balls, Tone.BLUE)
            yield Rings("Its centre", apart, Tone.BLUE)
        case Barrier(vertices=deleted):
            odd = [piece for piece in pieces_without(graph, deleted) if len(piece) % 2]
            yield from separate_sets(graph, "Odd component", odd, Tone.BLUE)
            yield Rings("Deleted", deleted, Tone.GREEN)
        case VertexCut(side=side) | EdgeCut(side=side):
            yield from shape_marks(graph, witness)
            yield Region("Cut off", side, Tone.BLUE)
        case Overfull(vertices=members):
            yield Region(witness.label, members, Tone.SKY)
        case Core(vertices=members):
            yield Lines(witness.label, edges_within(graph, members), Tone.RED)
        case Minor(parts=parts):
            large = [part for part in parts if len(part) > 1]
            if large:
                yield from shape_marks(graph, witness)
                if sum(map(len, large)) <= MOST_CONTRACTED:
                    yield inner_edges(graph, "Contracted", large, Tone.BLUE)
            else:
                yield Rings("Subgraph with large degrees", np.concatenate(parts), Tone.BLUE)
        case Eigenvector(values=entries):
            yield Heat(witness.label, entries.round(2))
            if graph.n <= MOST_WITH_VALUES:
                yield Badges("", everyone, [f"{entry:.2f}" for entry in entries])
        case Orbits(parts=orbits) if len(orbits):
            yield from shape_marks(graph, witness)
            members, sizes = np.concatenate(orbits), [len(orbit) for orbit in orbits]
            yield all_but(graph, members, label="Never moves")
            if len(orbits) > DISTINCT_COLOURS:
                yield Badges("Number of the orbit", members, np.repeat(np.arange(1, len(orbits) + 1), sizes))
        case MedianVertices(vertices=median, sums=sums):
            yield Heat("Sum of distances", sums)
            yield from shape_marks(graph, witness)
            shown = everyone if graph.n <= MOST_WITH_VALUES else median
            yield Badges("", shown, sums[shown])
        case Quadruple(vertices=four, sums=sums):
            yield from _quadruple(graph, four, sums)


def _quadruple(graph: Graph, four: Integers, sums: Integers) -> Iterator[Mark]:
    """A line with its distance for each pair. Only a shortest path for each is left unfaded."""
    distance = {vertex: distances_from(graph, vertex) for vertex in four.tolist()}
    paths = []
    for (i, j, k), total, tone in zip(PAIRINGS, sums, Tone, strict=False):
        pairs = four[[[0, i], [j, k]]]
        lengths = np.array([distance[u][v] for u, v in pairs])
        paths += [path_to_source(graph, distance[u], v) for u, v in pairs]
        terms = " + ".join(f"d({graph.name(u)}, {graph.name(v)})" for u, v in pairs)
        label = f"{terms} = {lengths[0]} + {lengths[1]} = {total}"
        yield Lines(label, pairs[lengths > 1], tone, absent=True)
        yield Lines(label, pairs[lengths == 1], tone)
        yield EdgeBadges("", pairs, lengths, tone)
    yield all_but(graph, *paths)
    yield Rings("", four, Tone.PURPLE)
