"""Clique-Helly graphs, by their extended triangles: the vertices joined to two corners of a triangle."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.sets import neighbour_sets
from explorer.algorithms.basic.traversal import is_connected
from explorer.algorithms.basic.witnesses import SetFamily, Vertex, VertexSet, Vertices
from explorer.algorithms.classes import helly
from explorer.algorithms.classes.certificates import Certificate, No, Yes
from explorer.algorithms.classes.wording import in_order, joined, listed
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress

WORTH_SHORTCUT = 100  # vertices
Triangle = tuple[int, int, int]


class TriangleFree(Yes):
    kind = "triangle_free"


class CliquesApart(No, SetFamily):
    kind, label = "cliques_apart", "Maximal clique"


@dataclass(frozen=True, eq=False)
class ExtendedTriangle(Yes, VertexSet):
    """One of them, as an example."""

    kind, label = "extended_triangle", "Joined to two of its corners"
    triangle: Vertices
    hub: Vertex


def _triangles(closed: list[set[int]], progress: Progress) -> Iterator[tuple[Triangle, set[int], int | None]]:
    """Each triangle, its extension, and a vertex there that is joined to all the others, if any is."""
    for a, around in enumerate(closed):
        for b in (other for other in around if other > a):
            progress.check()
            both = around & closed[b]
            for c in (other for other in both if other > b):
                progress.check()
                extended = both | (around & closed[c]) | (closed[b] & closed[c])
                hubs = (hub for hub in both & closed[c] if extended <= closed[hub])
                yield (a, b, c), extended, next(hubs, None)


def _closed(graph: Graph, progress: Progress) -> list[set[int]]:
    return [around | {vertex} for vertex, around in enumerate(neighbour_sets(graph, progress))]


def _is_helly(graph: Graph, progress: Progress) -> bool:
    """That is enough, and much faster to test where there are large cliques."""
    return graph.n > WORTH_SHORTCUT and is_connected(graph) and helly.test(graph, progress)


def test(graph: Graph, progress: Progress) -> bool:
    """Whether maximal cliques that meet pairwise always share a vertex.

    O(Δ²) for each triangle. Source: Dragan (1989) and Szwarcfiter (1997).
    """
    if _is_helly(graph, progress):
        return True
    return all(hub is not None for _, _, hub in _triangles(_closed(graph, progress), progress))


def certify(graph: Graph, progress: Progress) -> Certificate:
    closed, is_helly = _closed(graph, progress), _is_helly(graph, progress)
    example: tuple[Triangle, set[int], int] | None = None
    for triangle, extended, hub in _triangles(closed, progress):
        if hub is None:
            cliques = [np.array(sorted(clique)) for clique in _cliques_apart(closed, triangle, extended)]
            names = joined([f"{{{in_order(graph, clique)}}}" for clique in cliques])
            return CliquesApart(
                f"The maximal cliques {names} meet pairwise, but no vertex is in all.", cliques
            )
        if example is None or len(extended) > len(example[1]):
            example = triangle, extended, hub
        if is_helly:
            break
    if example is None:
        return TriangleFree(
            "The graph has no triangle, and then edges that meet pairwise always share an end."
        )
    triangle, extended, hub = example
    text = (
        "Among the vertices joined to two corners of a triangle, one is always joined to all the others: for "
        f"{listed(graph, triangle)} it is {graph.name(hub)}. An exhaustive search shows this, and it makes "
        "maximal cliques that meet pairwise share a vertex."
    )
    return ExtendedTriangle(text, np.array(sorted(extended)), np.array(triangle), hub)


def _cliques_apart(closed: list[set[int]], triangle: Triangle, extended: set[int]) -> list[set[int]]:
    """Each holds two corners, so they meet pairwise; each new one avoids a vertex that the others share."""

    def maximal(clique: set[int]) -> set[int]:
        free = set.intersection(*(closed[vertex] for vertex in clique)) - clique
        while free:
            clique.add(vertex := min(free))
            free = (free & closed[vertex]) - {vertex}
        return clique

    cliques = [maximal(set(triangle))]
    while shared := set.intersection(*cliques):
        stranger = min(extended - closed[min(shared)])
        cliques.append(maximal({stranger} | (closed[stranger] & set(triangle))))
    for clique in cliques.copy():
        if not set.intersection(*(other for other in cliques if other is not clique)):
            cliques.remove(clique)
    return cliques
