"""What both constructions start from, and the triangulation that they grow."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from explorer.algorithms.basic.traversal import chain_ends, components
from explorer.algorithms.planar.crossings import PlaneDrawing, plane_drawing
from explorer.algorithms.planar.embedding import Embedding, Walks
from explorer.algorithms.planar.planarity import Kuratowski, embed, kuratowski
from explorer.model.graph import Graph
from explorer.runtime.arrays import Floats, Integers, Ints
from explorer.runtime.errors import MAX_CONSTRUCTED_VERTICES, ExplorerError, LimitError
from explorer.runtime.progress import Progress


class NotPlanar(ExplorerError):
    def __init__(self, graph: Graph, witness: Kuratowski) -> None:
        names = [graph.name(vertex) for vertex in witness.branch_vertices]
        if witness.kind == "K5":
            found = f"K5 on {', '.join(names)}"
        else:
            found = f"K3,3 between {', '.join(names[:3])} and {', '.join(names[3:])}"
        super().__init__(f"the graph is not planar: it holds a subdivision of {found}")
        self.kuratowski = witness


@dataclass(frozen=True, eq=False)
class PlaneGraph:
    """The input with an embedding, and with a vertex joined to each component if there are several."""

    graph: Graph
    walks: Walks
    drawing: PlaneDrawing | None  # of the input alone, if that is where the embedding is from


def plane_graph(graph: Graph, positions: Floats | None, progress: Progress) -> PlaneGraph:
    """The graph embedded, as drawn if no edges cross, and made connected. O(n log n). Raises NotPlanar."""
    if positions is not None and np.shape(positions) != (graph.n, 2):
        raise ExplorerError(f"the positions must have the shape ({graph.n}, 2), not {np.shape(positions)}")
    drawing = None if positions is None else plane_drawing(graph, np.asarray(positions), progress)
    embedding = drawing.embedding if drawing else embed(graph, progress)
    if embedding is None:
        raise NotPlanar(graph, kuratowski(graph, progress))
    progress.check()
    if components(graph).count <= 1:
        return PlaneGraph(graph, embedding.walks, drawing)

    walks, label = embedding.walks, components(graph).label
    progress.check()
    inwardness = _doubled_face_areas(walks, drawing.positions) if drawing else -walks.lengths
    by_component = np.lexsort((inwardness, label[walks.vertices[walks.start[:-1]]]))
    corners = walks.start[by_component]
    corners = corners[np.unique(label[walks.vertices[corners]], return_index=True)[1]]
    progress.check()
    lone = np.flatnonzero(graph.degrees == 0)
    joined = np.concatenate((walks.vertices[corners], lone))
    places = np.concatenate((embedding.corner_arcs[corners] + 1, graph.indptr[lone]))
    rotation: Integers = np.concatenate((np.insert(embedding.rotation, places, graph.n), joined))
    spokes = np.column_stack((joined, np.full(len(joined), graph.n)))
    connected = Graph.from_pairs(graph.n + 1, np.concatenate((graph.edges, spokes)))
    progress.check()
    return PlaneGraph(connected, Embedding.of(connected.indptr, rotation).walks, drawing)


def _doubled_face_areas(walks: Walks, positions: Floats) -> Floats:
    """Twice the signed area of each walk. The outer face of a component has the least."""
    here = positions[walks.vertices] - positions[walks.vertices[walks.start[walks.owner]]]
    there = here[walks.following]
    swept = here[:, 0] * there[:, 1] - here[:, 1] * there[:, 0]
    return np.bincount(walks.owner, swept, len(walks)).astype(np.float64)


def sides_of(triangles: Integers) -> Integers:
    """The three directed edges of each triangle, in turn."""
    return np.column_stack((triangles.ravel(), triangles[:, [1, 2, 0]].ravel()))


def edges_of(faces: Integers) -> Integers:
    """The edges of a closed surface, each once."""
    tails, heads = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    rising = np.flatnonzero(tails < heads)
    return np.column_stack((tails[rising], heads[rising]))


def polygon_triangles(polygons: Walks) -> Integers:
    """Triangulates each polygon by cutting off every other corner, again and again."""
    start, length = polygons.start[polygons.owner], polygons.lengths[polygons.owner]
    place = np.arange(len(start)) - start
    triangles, step = [np.empty((0, 3), dtype=np.int32)], 1
    while len(place):
        cut = (place % (2 * step) == 0) & (place + step < length) & ((place > 0) | (2 * step < length))
        start, length, place = start[cut], length[cut], place[cut]
        third = np.where(place + 2 * step < length, place + 2 * step, 0)
        triangles.append(polygons.vertices[np.column_stack((place, place + step, third)) + start[:, None]])
        step *= 2
    return np.concatenate(triangles)


def too_large(vertices: str) -> LimitError:
    return LimitError(
        f"the result would have {vertices} vertices, past the limit of {MAX_CONSTRUCTED_VERTICES:,} vertices "
        "for a constructed graph"
    )


class Surface:
    """Hands out new vertices, and notes the stage of each and an earlier vertex that it folds onto.

    The fold is a hint that makes checking isometry cheap; the check does not trust it.
    """

    def __init__(self, n: int) -> None:
        self.n = n
        self._stages = [np.zeros(n, dtype=np.int32)]
        self._folds = [np.arange(n, dtype=np.int32)]

    def add(self, count: int, stage: int, fold: Integers | None = None) -> Ints:
        if self.n + count > MAX_CONSTRUCTED_VERTICES:
            raise too_large(f"at least {self.n + count:,}")
        vertices = np.arange(self.n, self.n + count, dtype=np.int32)
        self.n += count
        self._stages.append(np.full(count, stage, dtype=np.int32))
        self._folds.append(vertices if fold is None else fold.astype(np.int32))
        return vertices

    def stellate(self, polygons: Integers, stage: int) -> Integers:
        """Puts a vertex into each of some polygons of one length. Returns the triangles."""
        count, length = polygons.shape
        centres = self.add(count, stage, polygons.min(axis=1) if length == 3 else None)
        corners = (polygons.ravel(), np.roll(polygons, -1, axis=1).ravel(), np.repeat(centres, length))
        return np.column_stack(corners)

    def stage(self) -> Ints:
        return np.concatenate(self._stages)

    def fold(self) -> Ints:
        return chain_ends(np.concatenate(self._folds))
