"""The cycles into which the boundary of each face falls at its cut vertices, and how each will be filled."""

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.planar.embedding import Walks
from explorer.algorithms.planar.face_metric import NO_LIMIT, Scratch, metrics
from explorer.algorithms.planar.faces import NO_APEX, apexes
from explorer.algorithms.planar.front import fill
from explorer.algorithms.planar.surface import PlaneGraph
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Floats, Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.errors import LimitError
from explorer.runtime.progress import Progress

LONGEST_STAR = 5  # up to here one vertex, joined to all corners, fills a cycle
LONGEST_TRIED = 24  # up to here an estimate fills the cycle itself
MIRROR_WHERE_CHEAP = 400
MIRROR_ALWAYS = 2_000
LONGEST_FRONT = 5_000
SAMPLED_CORNERS = 16
SAMPLED_CYCLES = 4
# A mirror image is far quicker to build and to check, which is worth this many times the vertices.
MIRROR_ALLOWANCE = 1.7


@dataclass(frozen=True, eq=False)
class Cycles:
    """Each lies in one block. A bridge, walked there and back, is a cycle of length 2."""

    walks: Walks
    face_corner: Ints  # for each corner, the corner of the face at which its edge starts
    block: Ints
    mirrored: Bools  # the cycles to be filled with a mirror image of the rest of their block
    expected_size: int  # of the whole result


def cycles_of(plane: PlaneGraph, progress: Progress) -> Cycles:
    """The faces cut into cycles at their cut vertices. O(n log n), and a few searches for each length."""
    faces, graph = plane.walks, plane.graph
    face_corner, lengths = np.empty_like(faces.vertices), np.empty_like(faces.vertices)
    height = np.full(graph.n, -1, dtype=np.int32)
    count = _split(faces.start, faces.vertices, height, np.empty_like(lengths), face_corner, lengths)
    walks = Walks.of_lengths(lengths[:count], faces.vertices[face_corner])
    progress.check()
    size = _filling_sizes(graph, walks, progress)
    block, mirrored = np.zeros(count, dtype=np.int32), np.zeros(count, dtype=bool)
    if walks.lengths.max() > MIRROR_WHERE_CHEAP:
        block = _blocks(graph, walks)
        progress.check()
        by_length = np.argsort(-walks.lengths, kind="stable")
        longest = by_length[np.unique(block[by_length], return_index=True)[1]]
        length = walks.lengths[longest]
        own_vertices = np.bincount(block, walks.lengths / 2 - 1) + 2
        image = own_vertices + np.bincount(block, size) - size[longest] + 2 * length
        cheap = (length > MIRROR_WHERE_CHEAP) & (image <= MIRROR_ALLOWANCE * size[longest])
        chosen = cheap | (length > MIRROR_ALWAYS)
        mirrored[longest[chosen]] = True
        size[longest[chosen]] = image[chosen]
    wrapping = np.count_nonzero(returning_corners(faces, walks, face_corner) != face_corner)
    return Cycles(walks, face_corner, block, mirrored, int(graph.n + wrapping + size.sum()))


def check_lengths(cycles: Cycles) -> None:
    longest = int(cycles.walks.lengths[~cycles.mirrored].max())
    if longest > LONGEST_FRONT:
        raise LimitError(
            f"a block has two faces of at least {longest:,} sides; the limit for its second longest face is "
            f"{LONGEST_FRONT:,} sides"
        )


def returning_corners(faces: Walks, cycles: Walks, face_corner: Ints) -> Ints:
    """For each corner of a cycle, the corner of the face at which the cycle comes back to it."""
    returns = np.empty_like(face_corner)
    returns[cycles.following] = faces.following[face_corner]
    return returns


@kernel
def _split(start: Ints, vertices: Ints, height: Ints, stack: Ints, face_corner: Ints, lengths: Ints) -> int:
    cycles = written = 0
    for face in range(len(start) - 1):
        top = 0
        for corner in range(start[face], start[face + 1]):
            height[vertices[corner]] = top
            stack[top] = corner
            top += 1
            bottom = height[vertices[corner + 1 if corner + 1 < start[face + 1] else start[face]]]
            if bottom >= 0:
                for place in range(bottom, top):
                    face_corner[written] = stack[place]
                    height[vertices[stack[place]]] = -1
                    written += 1
                lengths[cycles] = top - bottom
                cycles += 1
                top = bottom
    return cycles


def _blocks(graph: Graph, walks: Walks) -> Ints:
    """Two cycles lie in one block exactly if a chain of shared edges joins them."""
    edge = graph.edge_rows(np.column_stack((walks.vertices, walks.vertices[walks.following])))
    return components(Graph.from_pairs(len(walks), walks.owner[np.argsort(edge)].reshape(-1, 2))).label


def _filling_sizes(graph: Graph, walks: Walks, progress: Progress) -> Floats:
    """About how many vertices go into each cycle, those for the K4s included."""
    lengths = walks.lengths
    inside = (lengths > 3).astype(np.float64)
    scratch = Scratch.of(graph.n)
    # Cycles of about one length are judged by a few of them; those that may be mirrored, one by one.
    kind = np.where(lengths <= LONGEST_TRIED, lengths, LONGEST_TRIED + (3 * np.log2(lengths)).astype(int))
    kind = np.where(lengths > MIRROR_WHERE_CHEAP, -1 - np.arange(len(walks)), kind)
    for chosen in np.unique(kind[lengths > LONGEST_STAR]):
        alike = np.flatnonzero(kind == chosen)
        sample = alike[:: -(-len(alike) // SAMPLED_CYCLES)]
        found = sum(_vertices_inside(graph, walks[cycle], scratch, progress) for cycle in sample)
        squares = lengths[alike].astype(np.float64) ** 2
        inside[alike] = squares * found / (lengths[sample].astype(np.float64) ** 2).sum()
    size: Floats = 3 * inside + lengths - 2
    size[lengths == 3] = apexes(graph, walks.rows(lengths == 3, 3), progress) == NO_APEX
    return size


def _vertices_inside(graph: Graph, cycle: Ints, scratch: Scratch, progress: Progress) -> float:
    length = len(cycle)
    if length <= LONGEST_TRIED:
        return int(fill(metrics(graph, cycle[None], scratch, progress)[0]).max()) + 1 - length
    corners = cycle[np.arange(SAMPLED_CORNERS) * length // SAMPLED_CORNERS]
    distance = metrics(graph, corners[None], scratch, progress, NO_LIMIT)[0].astype(np.float64)
    # The area of a disc follows from the distances on its rim, as -∮∮ ∂d/∂x ∂d/∂y / 8. It is L²/8 for a
    # cycle without shortcuts, which the front fills with L²/6 vertices, and 0 around a tree.
    slope = np.roll(distance, -1, axis=1) - distance
    slope = (slope + np.roll(slope, -1, axis=0)) / 2
    area = -float((slope * slope.T).sum()) / 8 * SAMPLED_CORNERS / (SAMPLED_CORNERS - 2)
    return max(4 / 3 * area, length / 2)
