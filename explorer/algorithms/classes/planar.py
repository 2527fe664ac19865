"""Planar graphs and three classes within them, read off one embedding."""

import numpy as np

from explorer.algorithms.classes import chordal
from explorer.algorithms.classes.certificates import (
    Certificate,
    FaceOutsideK4,
    FacesInK4,
    MissingEdge,
    PlaneEmbedding,
    Stacking,
    Subdivision,
    Triangulation,
)
from explorer.algorithms.classes.wording import in_order, listed
from explorer.algorithms.planar.embedding import Embedding
from explorer.algorithms.planar.faces import face_outside_k4
from explorer.algorithms.planar.planarity import embed, is_planar, kuratowski
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted

HELL = "By Hell's test, a planar absolute retract is maximal planar and has every face in a K4."


def test(graph: Graph, progress: Progress) -> bool:
    """Whether the graph can be drawn without crossings.

    O(m + n log n). Source: the edge addition method of Boyer and Myrvold (2004).
    """
    return is_planar(graph, progress)


def certify(graph: Graph, progress: Progress) -> Certificate:
    if (embedding := embed(graph, progress)) is not None:
        return PlaneEmbedding("The graph has a drawing in which no two edges cross.", embedding.rotation)
    found = kuratowski(graph, progress)
    branches = found.branch_vertices
    if found.kind == "K5":
        linked = f"Every two of {listed(graph, branches)} are linked"
    else:
        linked = f"Each of {listed(graph, branches[:3])} is linked to each of {listed(graph, branches[3:])}"
    text = (
        f"{linked} by paths that share only their ends. This subdivision of "
        f"{'K5' if found.kind == 'K5' else 'K3,3'} cannot be drawn without a crossing."
    )
    return Subdivision(text, found.kind, branches, found.paths)


def _most_edges(graph: Graph) -> int:
    return max(3 * graph.n - 6, graph.n - 1)


def test_maximal(graph: Graph, progress: Progress) -> bool:
    """Whether the graph is planar and no edge can be added: by Euler's formula, m = 3n − 6. O(n log n)."""
    return graph.m == _most_edges(graph) and is_planar(graph, progress)


def certify_maximal(graph: Graph, progress: Progress) -> Certificate:
    if (embedding := embed(graph, progress)) is None:
        return certify(graph, progress)
    if graph.m < _most_edges(graph):
        return _missing_edge(graph, embedding)
    text = f"The graph can be drawn without crossings and has {counted(graph.m, 'edge')}, " + (
        "which is 3n − 6: every face is a triangle, and no further edge fits."
        if graph.n >= 3
        else "and there is no pair of vertices left to join."
    )
    return Triangulation(text, embedding.rotation)


def _missing_edge(graph: Graph, embedding: Embedding) -> MissingEdge:
    """Cuts a corner of a shortest face in which that is possible."""
    walks = embedding.walks
    pairs = np.column_stack((walks.vertices, walks.vertices[walks.following[walks.following]]))
    corners = np.flatnonzero((pairs[:, 0] != pairs[:, 1]) & (graph.edge_rows(pairs) < 0))
    corner = corners[np.argmin(walks.lengths[walks.owner[corners]])]
    pair, face = np.sort(pairs[corner]), walks[walks.owner[corner]]
    text = (
        f"The vertices {listed(graph, pair)} lie on one face, so an edge between them would cross nothing. "
        f"The graph has {graph.m:,} edges where {_most_edges(graph):,} would fit."
    )
    return MissingEdge(text, pair, face, embedding.rotation)


def test_apollonian(graph: Graph, progress: Progress) -> bool:
    """Whether the graph grows from a triangle by putting vertices into faces, joined to the three corners.

    These are the chordal maximal planar graphs. O(n log n). Source: as cited before Proposition 4 of the
    paper.
    """
    return graph.m == _most_edges(graph) and chordal.test(graph, progress) and is_planar(graph, progress)


def certify_apollonian(graph: Graph, progress: Progress) -> Certificate:
    maximal = certify_maximal(graph, progress)
    if not maximal.member:
        return maximal.followed_by("Apollonian networks are maximal planar.")
    if not chordal.test(graph, progress):
        return chordal.hole(graph).followed_by("Putting vertices into triangles never makes such a cycle.")
    order = chordal.elimination(graph).order
    text = f"The graph is the triangle on {listed(graph, order[:3])}"
    if graph.n > 3:
        text += f" with the other vertices ({in_order(graph, order[3:])}) put in one by one, each into a face"
        text += " and joined to its three corners"
    return Stacking(f"{text}.", order)


def test_retract(graph: Graph, progress: Progress) -> bool:
    """Whether the graph is maximal planar and has every face in a K4.

    O(n log n). Source: Theorem 9 of the paper, by Hell (1974), read as docs/methods.md explains.
    """
    embedding = embed(graph, progress) if graph.m == _most_edges(graph) else None
    return embedding is not None and face_outside_k4(graph, embedding) is None


def certify_retract(graph: Graph, progress: Progress) -> Certificate:
    if (embedding := embed(graph, progress)) is None:
        return certify(graph, progress)
    if graph.m < _most_edges(graph):
        return _missing_edge(graph, embedding).followed_by(HELL)
    if (face := face_outside_k4(graph, embedding)) is None:
        text = f"Every face is a triangle whose corners have a common neighbour. {HELL}"
        return FacesInK4(text, embedding.rotation)
    corners = np.sort(face)
    text = f"The corners {listed(graph, corners)} of a face have no common neighbour. {HELL}"
    return FaceOutsideK4(text, corners, embedding.rotation)
