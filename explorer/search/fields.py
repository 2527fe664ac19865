"""What a filter can ask about a graph."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from explorer.algorithms.basic.cliques import larger_clique
from explorer.algorithms.basic.traversal import components, is_connected
from explorer.algorithms.classes import CLASSES, is_member
from explorer.algorithms.colouring.chromatic_number import colourings
from explorer.algorithms.distances import diameter, eccentricities
from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.progress import UNWATCHED, OutOfTime, Progress

Value = bool | int | float | Fraction | None
Measure = Callable[[Graph, Progress], Value]

# What a field costs, in the order in which `and` and `or` try their parts.
COUNT, LINEAR, DISTANCES, RECOGNITION, SEARCH = range(5)
_SMALL_GRAPH = 64


@dataclass(frozen=True)
class Field:
    name: str
    description: str
    measure: Measure
    cost: int
    is_condition: bool = False  # yes or no, rather than a number

    def value(self, graph: Graph, progress: Progress = UNWATCHED) -> Any:
        """A bool, an int or a float, which may be infinite; None where the graph has no such value."""
        exact = self.exact(graph, progress)
        return float(exact) if isinstance(exact, Fraction) else exact

    def exact(self, graph: Graph, progress: Progress) -> Value:
        return graph.remember(("field", self.name), lambda: self.measure(graph, progress))


def _eccentricity(graph: Graph, progress: Progress) -> Ints:
    return graph.remember("field eccentricity", lambda: eccentricities(graph, progress).values)


def _by_distances(summary: Callable[[Ints], Any], otherwise: Value = None) -> Measure:
    """`otherwise` is the value on a disconnected graph."""

    def measure(graph: Graph, progress: Progress) -> Value:
        if not is_connected(graph):
            return otherwise if graph.n else None
        return int(summary(_eccentricity(graph, progress)))

    return measure


def _diameter(graph: Graph, progress: Progress) -> Value:
    if graph.n > _SMALL_GRAPH and is_connected(graph):
        return diameter(graph, progress=progress).value
    return _by_distances(lambda values: values.max(), math.inf)(graph, progress)


def _by_degrees(summary: Callable[[Ints], Any]) -> Measure:
    return lambda graph, progress: summary(graph.degrees).item() if graph.n else None


def _chromatic_number(graph: Graph, progress: Progress) -> int:
    for colouring in colourings(graph, progress):
        if colouring.proved:
            return colouring.colours
    raise OutOfTime


def _clique_number(graph: Graph, progress: Progress) -> int:
    certain = 2 if graph.m else min(graph.n, 1)
    clique = larger_clique(graph, certain, graph.n, math.inf, progress)[0] if graph.m else None
    return certain if clique is None else len(clique)


def _triangles(graph: Graph, progress: Progress) -> int:
    """Each is counted at its vertex of least degree, in O(m^1.5)."""
    starts, heads = graph.indptr.tolist(), graph.indices.tolist()
    rank = (graph.degrees.astype("int64") * graph.n + range(graph.n)).tolist()
    later = [
        tuple(head for head in heads[starts[vertex] : starts[vertex + 1]] if rank[head] > rank[vertex])
        for vertex in range(graph.n)
    ]
    count = 0
    for neighbours in later:
        progress.check()
        around = set(neighbours)
        count += sum(len(around.intersection(later[neighbour])) for neighbour in neighbours)
    return count


def _girth(graph: Graph, progress: Progress) -> float:
    """A search from each vertex finds the shortest cycle through it; then the vertex goes. O(nm)."""
    starts, heads = graph.indptr.tolist(), graph.indices.tolist()
    degree, gone = graph.degrees.tolist(), [False] * graph.n

    def remove(doomed: list[int]) -> None:
        """With all that is then on no cycle for lack of neighbours."""
        while doomed:
            if not gone[vertex := doomed.pop()]:
                gone[vertex] = True
                for head in heads[starts[vertex] : starts[vertex + 1]]:
                    degree[head] -= 1
                    if degree[head] == 1:
                        doomed.append(head)

    remove([vertex for vertex in range(graph.n) if degree[vertex] <= 1])
    girth = math.inf
    for root in (vertex for vertex in range(graph.n) if not gone[vertex]):
        depth, queue = {root: 0}, [root]
        for vertex in queue:
            progress.check()
            if 2 * depth[vertex] + 1 >= girth:
                break
            for head in heads[starts[vertex] : starts[vertex + 1]]:
                if head not in depth and not gone[head]:
                    depth[head] = depth[vertex] + 1
                    queue.append(head)
                elif depth.get(head, -1) >= depth[vertex]:
                    girth = min(girth, depth[vertex] + depth[head] + 1)
        remove([root])
    return girth


def ratio(top: Any, bottom: Any) -> Value:
    return (
        None
        if bottom == 0
        else top / bottom
        if math.inf in (abs(top), abs(bottom))
        else Fraction(top) / bottom
    )


def _is_in(name: str, graph: Graph, progress: Progress) -> bool:
    return is_member(graph, name, progress)


_NUMBERS: tuple[tuple[str, str, Measure, int], ...] = (
    ("vertices", "The number of vertices", lambda graph, _: graph.n, COUNT),
    ("edges", "The number of edges", lambda graph, _: graph.m, COUNT),
    ("components", "The number of components", lambda graph, _: components(graph).count, LINEAR),
    ("min_degree", "The least degree", _by_degrees(lambda degrees: degrees.min()), COUNT),
    ("max_degree", "The greatest degree", _by_degrees(lambda degrees: degrees.max()), COUNT),
    ("average_degree", "The mean degree", lambda graph, _: ratio(2 * graph.m, graph.n), COUNT),
    (
        "density",
        "The share of pairs that are edges",
        lambda graph, _: ratio(graph.m, math.comb(graph.n, 2)),
        COUNT,
    ),
    ("leaves", "The number of vertices of degree 1", lambda graph, _: int((graph.degrees == 1).sum()), COUNT),
    ("diameter", "The greatest eccentricity; inf if disconnected", _diameter, DISTANCES),
    (
        "radius",
        "The least eccentricity; inf if disconnected",
        _by_distances(lambda values: values.min(), math.inf),
        DISTANCES,
    ),
    (
        "centre_size",
        "The number of central vertices of a connected graph",
        _by_distances(lambda values: (values == values.min()).sum()),
        DISTANCES,
    ),
    (
        "periphery_size",
        "The number of peripheral vertices of a connected graph",
        _by_distances(lambda values: (values == values.max()).sum()),
        DISTANCES,
    ),
    ("girth", "The length of a shortest cycle; inf in a forest", _girth, DISTANCES),
    ("triangles", "The number of triangles", _triangles, DISTANCES),
    ("clique_number", "The size of a largest clique", _clique_number, SEARCH),
    ("chromatic_number", "The least number of colours in a proper colouring", _chromatic_number, SEARCH),
)
_CONDITIONS: tuple[tuple[str, str, Measure, int], ...] = (
    ("connected", "Has exactly one component", lambda graph, _: is_connected(graph), LINEAR),
    (
        "regular",
        "All degrees are equal",
        lambda graph, _: bool((graph.degrees == graph.degrees[:1]).all()),
        COUNT,
    ),
    ("complete", "Every pair is an edge", lambda graph, _: graph.m == math.comb(graph.n, 2), COUNT),
    ("forest", "Has no cycle", lambda graph, _: graph.m == graph.n - components(graph).count, LINEAR),
    (
        "eulerian",
        "Connected, and all degrees are even",
        lambda graph, _: not (graph.degrees & 1).any() and is_connected(graph),
        LINEAR,
    ),
    *(
        (
            name,
            kind.title,
            partial(_is_in, name),
            LINEAR if name in ("tree", "bipartite", "split") else RECOGNITION,
        )
        for name, kind in CLASSES.items()
    ),
)
FIELDS = {row[0]: Field(*row, is_condition=row in _CONDITIONS) for row in (*_NUMBERS, *_CONDITIONS)}

SPELLINGS = {
    "vertices": "n order nodes num_vertices num_nodes vertex_count",
    "edges": "m size num_edges edge_count",
    "components": "connected_components num_components",
    "min_degree": "minimum_degree mindeg δ",
    "max_degree": "maximum_degree maxdeg Δ",
    "average_degree": "mean_degree avg_degree",
    "diameter": "diam",
    "radius": "rad",
    "centre_size": "center_size centre center",
    "periphery_size": "periphery",
    "clique_number": "omega ω",
    "chromatic_number": "chi χ colours colors",
    "forest": "acyclic",
    "bipartite_retract": "bipartite_absolute_retract",
    "chromatic_retract": "chromatic_absolute_retract",
    "split_retract": "split_absolute_retract",
    "planar_retract": "planar_absolute_retract",
}
BY_SPELLING = {
    word.replace("_", ""): field
    for name, field in FIELDS.items()
    for word in (name, *SPELLINGS.get(name, "").split())
}


def field_named(word: str) -> Field | None:
    bare = re.sub(r"^(?:is|number[_ -]of)[_ -]|[_ -]", "", word.lower())
    return BY_SPELLING.get(word) or BY_SPELLING.get(bare)
