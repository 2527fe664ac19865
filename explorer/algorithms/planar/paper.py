"""The construction in the paper's proof that every planar graph is isometric in a planar absolute retract."""

import numpy as np

from explorer.algorithms.planar.embedding import Walks
from explorer.algorithms.planar.surface import PlaneGraph, Surface
from explorer.runtime.arrays import Bools, Integers
from explorer.runtime.progress import Progress

STAGES = (
    (
        "Remove the cut vertices",
        "Wherever the boundary of a face comes back to a vertex, a new vertex is joined to that vertex and "
        "to its two neighbours on the boundary. Those three were within distance 2 already, so no path gets "
        "shorter. Now every face is bounded by a cycle.",
    ),
    (
        "Shorten the long faces",
        "Inside each face of 6 or more sides goes a copy of its boundary with three consecutive vertices "
        "merged, and so on inwards. A path along the copy saves at most two steps, and spends two on getting "
        "there and back. Now every face has at most 5 sides.",
    ),
    (
        "Triangulate",
        "Each face gets a vertex joined to all its corners. In a face of at most 5 sides these were within "
        "distance 2 already. Now every face is a triangle.",
    ),
    (
        "Put each face into a K4",
        "Each triangle gets a vertex joined to its three corners. Every new face lies in the K4 that these "
        "four vertices form.",
    ),
)
LONGEST_SHORT_FACE = 5


def size(plane: PlaneGraph) -> int:
    """The exact number of vertices of the result, from the lengths of the faces alone."""
    lengths = plane.walks.lengths.astype(np.int64)
    copies = int(_repeated(plane.walks).sum())
    rings = np.maximum(lengths - 4, 0) // 2
    ring_vertices = int((rings * (lengths - rings - 1)).sum())
    faces = len(lengths) + copies * 2 + ring_vertices + 2 * int(rings.sum())
    return 3 * (plane.graph.n + copies + ring_vertices + faces) - 4


def build(plane: PlaneGraph, surface: Surface, progress: Progress) -> Integers:
    """The faces of a planar absolute retract in which the plane graph is isometric.

    Linear in their number; a face of L sides costs about 1.5 L² vertices. Source: the proof of Theorem 10 of
    the paper.
    """
    short: dict[int, list[Integers]] = {3: [], 4: [], 5: []}
    walks = _remove_cut_vertices(plane.walks, surface, short)
    while len(walks):
        progress.report(None, "Shortening the long faces")
        for length, faces in short.items():
            faces.append(walks.rows(walks.lengths == length, length))
        walks = _add_rings(walks.chosen(walks.lengths > LONGEST_SHORT_FACE), surface, short)
    triangles = np.concatenate([surface.stellate(np.concatenate(faces), 3) for faces in short.values()])
    progress.check()
    return surface.stellate(triangles, 4)


def _repeated(walks: Walks) -> Bools:
    """The corners at which a walk comes back to a vertex."""
    repeated = np.ones(len(walks.vertices), dtype=bool)
    repeated[np.unique(walks.owner.astype(np.int64) << 32 | walks.vertices, return_index=True)[1]] = False
    return repeated


def _remove_cut_vertices(walks: Walks, surface: Surface, short: dict[int, list[Integers]]) -> Walks:
    repeated = _repeated(walks)
    old, new = walks.vertices, walks.vertices.copy()
    new[repeated] = surface.add(int(repeated.sum()), 1, old[repeated])
    # Corner by corner: the vertex before may have been replaced already, the one after not yet.
    ahead = walks.following
    short[3].append(np.column_stack((old, old[ahead], new))[repeated])
    short[3].append(np.column_stack((new, old[ahead], new[ahead]))[repeated[ahead]])
    return Walks(walks.start, new)


def _add_rings(walks: Walks, surface: Surface, short: dict[int, list[Integers]]) -> Walks:
    """The merged vertices are halfway round from the last ones, which keeps the rings round."""
    inner = Walks.of_lengths(walks.lengths - 2, surface.add(len(walks.vertices) - 2 * len(walks), 2))
    length = walks.lengths[walks.owner]
    place = (np.arange(len(length)) - walks.start[walks.owner] + length // 2 + 1) % length
    copy = inner.vertices[inner.start[walks.owner] + np.maximum(place - 2, 0)]
    ahead = walks.following
    quadrangles = np.column_stack((walks.vertices, walks.vertices[ahead], copy[ahead], copy))
    short[3].append(quadrangles[place < 2, :3])
    short[4].append(quadrangles[place >= 2])
    return inner
