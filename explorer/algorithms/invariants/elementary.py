"""What the degrees and the components tell, in O(n + m)."""

import numpy as np

from explorer.algorithms.basic import traversal
from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.degeneracy import peeling
from explorer.algorithms.basic.witnesses import Cycle, Labelling, Partition, VertexSet, Witness, parts_of
from explorer.algorithms.classes.cycles import short_cycle
from explorer.algorithms.classes.wording import around, listed
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted


class ComponentSets(Partition):
    kind = "components"


class OfDegree(VertexSet):
    kind, label = "of_degree", "Vertices of that degree"


class Degrees(Labelling):
    kind, label = "degrees", "Degree"


class NotUniversal(VertexSet):
    kind, label = "not_universal", "Not joined to all others"


class OddDegree(VertexSet):
    kind = "odd_degree"


def _of_degree(graph: Graph, degree: int) -> OfDegree:
    found = np.flatnonzero(graph.degrees == degree)
    text = (
        f"The degree is {degree:,} at {listed(graph, found)}."
        if len(found)
        else "No vertex has such a degree."
    )
    return OfDegree(text, found)


def min_degree(graph: Graph, progress: Progress) -> Answer:
    least = int(graph.degrees.min(initial=graph.n))
    return Answer.exactly(least if graph.n else None, _of_degree(graph, least))


def max_degree(graph: Graph, progress: Progress) -> Answer:
    most = int(graph.degrees.max(initial=0))
    return Answer.exactly(most if graph.n else None, _of_degree(graph, most))


def leaves(graph: Graph, progress: Progress) -> Answer:
    witness = _of_degree(graph, 1)
    return Answer.exactly(len(witness.vertices), witness)


def components(graph: Graph, progress: Progress) -> Answer:
    parts = parts_of(traversal.components(graph).label)
    text = f"The graph has {counted(len(parts), 'component')}"
    text += ", and no path leads from one to another." if len(parts) > 1 else "."
    return Answer.exactly(len(parts), ComponentSets(text, parts))


def connected(graph: Graph, progress: Progress) -> Answer:
    return Answer.exactly(traversal.is_connected(graph), components(graph, progress).witness)


def regular(graph: Graph, progress: Progress) -> Answer:
    least, most = int(graph.degrees.min(initial=graph.n)), int(graph.degrees.max(initial=0))
    text = f"Every degree is {most:,}." if least == most else f"The degrees range from {least:,} to {most:,}."
    return Answer.exactly(least == most, Degrees(text, graph.degrees))


def complete(graph: Graph, progress: Progress) -> Answer:
    short = np.flatnonzero(graph.degrees < graph.n - 1)
    text = f"Edges are missing at {listed(graph, short)}." if len(short) else "Every two vertices are joined."
    return Answer.exactly(not len(short), NotUniversal(text, short))


def forest(graph: Graph, progress: Progress) -> Answer:
    if graph.m == graph.n - traversal.components(graph).count:
        return Answer.exactly(True, Witness("Each component has one edge fewer than it has vertices."))
    cycle = short_cycle(graph, int(peeling(graph).order[-1]), odd=False)
    return Answer.exactly(False, Cycle(f"It has the cycle {around(graph, cycle)}.", cycle))


def eulerian(graph: Graph, progress: Progress) -> Answer:
    """Whether a closed walk uses every edge once and visits every vertex (Euler; Hierholzer, 1873)."""
    if not traversal.is_connected(graph):
        return connected(graph, progress)
    odd = np.flatnonzero(graph.degrees & 1)
    text = f"The degrees of {listed(graph, odd)} are odd." if len(odd) else "All degrees are even."
    return Answer.exactly(not len(odd), OddDegree(text, odd))
