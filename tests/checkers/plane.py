"""Checkers for embeddings, Kuratowski subdivisions and faces."""

from collections import Counter
from collections.abc import Collection
from itertools import combinations, islice, pairwise, product

from explorer.algorithms.classes import certificates as kinds
from tests.checkers.basics import TRIANGULATED_CLASSES, Checker, Sets, require


def faces_of(
    graph: Sets, certificate: kinds.PlaneEmbedding | kinds.MissingEdge | kinds.FaceOutsideK4
) -> list[list[int]]:
    """Walks round every face, and counts them against Euler's formula."""
    rotation = iter(graph.vertices(certificate.rotation, 2 * graph.m))
    onward = {}
    for vertex, around in enumerate(graph.around):
        ring = list(islice(rotation, len(around)))
        require(set(ring) == around)
        onward.update({(before, vertex): (vertex, after) for before, after in pairwise(ring + ring[:1])})
    faces = []
    while onward:
        first, arc = onward.popitem()
        faces.append([first[0]])
        while arc != first:
            faces[-1].append(arc[0])
            arc = onward.pop(arc)
    unseen = {vertex for vertex in range(graph.n) if graph.around[vertex]}
    surplus = len(unseen) - graph.m + len(faces)
    while unseen:
        unseen.difference_update(graph.distances(unseen.pop()))
        surplus -= 2
    require(surplus == 0)
    return faces


def plane_embedding(graph: Sets, certificate: kinds.PlaneEmbedding) -> Collection[str]:
    faces = faces_of(graph, certificate)
    classes = {"planar"}
    if graph.m == (3 * graph.n - 6 if graph.n >= 3 else graph.n - 1):
        classes.add("maximal_planar")
        if graph.n >= 4 and all(graph.common(face) for face in faces):
            classes.add("planar_retract")
    return classes


def kuratowski(graph: Sets, certificate: kinds.Subdivision) -> Collection[str]:
    require(certificate.subdivided in ("K5", "K33"))
    branches = graph.distinct(certificate.branch_vertices, 5 if certificate.subdivided == "K5" else 6)
    pairs = combinations(branches, 2) if len(branches) == 5 else product(branches[:3], branches[3:])
    paths = [graph.path(path) for path in certificate.paths]
    require(Counter(frozenset((path[0], path[-1])) for path in paths) == Counter(map(frozenset, pairs)))
    graph.distinct(branches + [vertex for path in paths for vertex in path[1:-1]])
    return TRIANGULATED_CLASSES | {"planar"}


def missing_edge(graph: Sets, certificate: kinds.MissingEdge) -> Collection[str]:
    """The count of edges is the proof; the face only shows where one is missing."""
    first, second = graph.distinct(certificate.pair, 2)
    face = graph.vertices(certificate.face)
    require(graph.m < 3 * graph.n - 6 and second not in graph.around[first] and {first, second} <= set(face))
    require(all(v in graph.around[u] for u, v in pairwise(face + face[:1])))
    require(sorted(face) in map(sorted, faces_of(graph, certificate)))
    return TRIANGULATED_CLASSES


def face_outside_k4(graph: Sets, certificate: kinds.FaceOutsideK4) -> Collection[str]:
    corners = graph.cycle(graph.vertices(certificate.face, 3))
    require(not graph.common(corners) and sorted(corners) in map(sorted, faces_of(graph, certificate)))
    return {"planar_retract", "apollonian"} if graph.n > 3 else {"planar_retract"}


def stacking(graph: Sets, certificate: kinds.Stacking) -> Collection[str]:
    order = graph.distinct(certificate.order, graph.n)
    placed = set(graph.cycle(order[:3]))
    faces = Counter({frozenset(placed): 2})
    for vertex in order[3:]:
        face = frozenset(graph.around[vertex] & placed)
        require(faces[face] > 0)
        faces[face] -= 1
        faces.update(frozenset((vertex, *side)) for side in combinations(face, 2))
        placed.add(vertex)
    return {"apollonian"}


CHECKERS: dict[str, Checker] = {
    "plane_embedding": plane_embedding,
    "triangulation": plane_embedding,
    "faces_in_k4": plane_embedding,
    "kuratowski": kuratowski,
    "missing_edge": missing_edge,
    "face_outside_k4": face_outside_k4,
    "stacking": stacking,
}
