"""The diameter, the radius and the vertices that attain them. O(nm) at worst; see `distances.auto`."""

import math

import numpy as np

from explorer.algorithms import distances
from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.traversal import is_connected, shortest_path
from explorer.algorithms.basic.witnesses import Path, VertexSet
from explorer.algorithms.classes.wording import listed
from explorer.algorithms.invariants.elementary import components
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import Progress


class DiametralPath(Path):
    kind = "diametral_path"


class CentralVertices(VertexSet):
    kind = "centre"


class PeripheralVertices(VertexSet):
    kind = "periphery"


def eccentricity(graph: Graph, progress: Progress) -> Ints:
    return graph.remember("eccentricity", lambda: distances.eccentricities(graph, progress).values)


def _apart(graph: Graph, value: float | None, progress: Progress) -> Answer:
    return Answer.exactly(value if graph.n else None, components(graph, progress).witness)


def diameter(graph: Graph, progress: Progress) -> Answer:
    """The greatest distance between two vertices."""
    found = distances.diameter(graph, progress=progress)
    if found.value is None or found.pair is None:
        return _apart(graph, math.inf, progress)
    text = f"No two vertices are farther apart than {listed(graph, found.pair)}."
    return Answer.exactly(found.value, DiametralPath(text, shortest_path(graph, *found.pair)))


def radius(graph: Graph, progress: Progress) -> Answer:
    """The least eccentricity."""
    if not is_connected(graph):
        return _apart(graph, math.inf, progress)
    return Answer.exactly(int(eccentricity(graph, progress).min()), centre_size(graph, progress).witness)


def centre_size(graph: Graph, progress: Progress) -> Answer:
    """How many vertices have the least eccentricity."""
    return _extreme(graph, CentralVertices, 0, progress)


def periphery_size(graph: Graph, progress: Progress) -> Answer:
    """How many vertices have the greatest eccentricity."""
    return _extreme(graph, PeripheralVertices, -1, progress)


def _extreme(graph: Graph, kind: type[VertexSet], rank: int, progress: Progress) -> Answer:
    if not is_connected(graph):
        return _apart(graph, None, progress)
    values = eccentricity(graph, progress)
    value = np.sort(values)[rank]
    vertices = np.flatnonzero(values == value)
    return Answer.exactly(len(vertices), kind(f"The {kind.kind} has eccentricity {value}.", vertices))
