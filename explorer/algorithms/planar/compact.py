"""A small planar absolute retract in which a connected plane graph is isometric. See docs/methods.md."""

import numpy as np

from explorer.algorithms.planar.cycles import LONGEST_STAR, Cycles, returning_corners
from explorer.algorithms.planar.embedding import Walks
from explorer.algorithms.planar.face_metric import Scratch, metrics
from explorer.algorithms.planar.faces import NO_APEX, apexes
from explorer.algorithms.planar.front import fill
from explorer.algorithms.planar.surface import PlaneGraph, Surface, edges_of, polygon_triangles, sides_of
from explorer.model.graph import Graph
from explorer.runtime.arrays import Integers, Ints
from explorer.runtime.progress import Progress

STAGES = (
    (
        "Fill the faces",
        "The boundary of each face moves inwards until it is a triangle. It cuts off a corner by a chord "
        "whenever that brings no two input vertices closer, and otherwise takes a new vertex. (A face of "
        "hundreds of sides may get a mirror image of what surrounds it instead.)",
    ),
    (
        "Wrap the cut vertices",
        "Wherever the boundary of a face passes a vertex more than once, each pass gets a twin of that "
        "vertex, and the twins close the gaps between the blocks. A path through a twin is no shorter than "
        "the one through its vertex. Now every face is a triangle.",
    ),
    (
        "Put each face into a K4",
        "Each triangle that lies in no K4 yet gets a vertex joined to its three corners.",
    ),
)
ENTRIES_PER_BATCH = 200_000


def build(plane: PlaneGraph, cycles: Cycles, surface: Surface, progress: Progress) -> Integers:
    """The faces of a planar absolute retract in which the plane graph is isometric.

    O(L³) for each cycle of length L that is not mirrored, else linear. Source: docs/methods.md, which proves
    Theorem 10 of the paper with fewer vertices.
    """
    triangles, cycle_of = _fill_cycles(plane.graph, cycles, surface, progress)
    images = []
    for cycle in np.flatnonzero(cycles.mirrored).tolist():
        progress.check()
        rest = triangles[cycles.block[cycle_of] == cycles.block[cycle]]
        images.append(_mirror_image(cycles.walks[cycle], rest, surface))
    progress.report(None, "Wrapping the cut vertices")
    triangles = _wrap(plane.walks, cycles, np.concatenate([triangles, *images]), surface, progress)
    progress.report(None, "Putting each face into a K4")
    triangulation = Graph.from_pairs(surface.n, edges_of(triangles))
    bare = apexes(triangulation, triangles, progress) == NO_APEX
    return np.concatenate((triangles[~bare], surface.stellate(triangles[bare], 3)))


def _fill_cycles(
    graph: Graph, cycles: Cycles, surface: Surface, progress: Progress
) -> tuple[Integers, Integers]:
    """Triangles for each cycle on its own, and the cycle of each triangle."""
    walks, scratch = cycles.walks, Scratch.of(graph.n)
    parts: list[Integers] = [np.empty((0, 3), dtype=np.int32)]
    owners = [np.empty(0, dtype=np.intp)]
    lengths = np.where(cycles.mirrored, 0, walks.lengths)
    work = lengths.astype(np.float64) ** 2
    for length in np.unique(lengths[lengths > 2]).tolist():
        progress.report(float(work[lengths < length].sum() / work.sum()), "Filling the faces")
        chosen = np.flatnonzero(lengths == length)
        if length <= LONGEST_STAR:
            rims = walks.rows(chosen, length)
            parts.append(rims if length == 3 else surface.stellate(rims, 1))
            owners.append(np.repeat(chosen, 1 if length == 3 else length))
            continue
        step = max(1, ENTRIES_PER_BATCH // length**2)
        for batch in np.split(chosen, range(step, len(chosen), step)):
            # Cycles with the same distances take the same filling.
            found = metrics(graph, walks.rows(batch, length), scratch, progress)
            alike: dict[bytes, list[int]] = {}
            for index, metric in enumerate(found):
                alike.setdefault(metric.tobytes(), []).append(index)
            for group in alike.values():
                pattern = fill(found[group[0]], progress)
                inside = surface.add(len(group) * (int(pattern.max()) + 1 - length), 1)
                vertices = np.hstack((walks.rows(batch[group], length), inside.reshape(len(group), -1)))
                parts.append(vertices[:, pattern].reshape(-1, 3))
                owners.append(np.repeat(batch[group], len(pattern)))
    return np.concatenate(parts), np.concatenate(owners)


def _mirror_image(cycle: Ints, rest: Integers, surface: Surface) -> Integers:
    """A copy of the disc on the other side of the cycle, sewn to it by a strip of triangles."""
    originals = np.unique(rest)
    copies = surface.add(len(originals), 1, originals)
    rim = copies[np.searchsorted(originals, cycle)]
    ahead, rim_ahead = np.roll(cycle, -1), np.roll(rim, -1)
    strip = (np.column_stack((cycle, ahead, rim_ahead)), np.column_stack((cycle, rim_ahead, rim)))
    return np.concatenate((copies[np.searchsorted(originals, rest[:, ::-1])], *strip))


def _wrap(
    faces: Walks, cycles: Cycles, triangles: Integers, surface: Surface, progress: Progress
) -> Integers:
    """Joins the fillings of the cycles of each face into one filling of the face.

    Where a cycle passes a cut vertex, a *port* is opened in its filling: a missing triangle of that vertex
    and two of its twins. The twins of a vertex in one face form a polygon, each side of which is in a port.
    """
    walks = cycles.walks
    leaves, returns = cycles.face_corner, returning_corners(faces, walks, cycles.face_corner)
    has_port = leaves != returns
    passes = np.sort(leaves[has_port])
    passes = passes[np.argsort(faces.vertices[passes], kind="stable")]
    twin = np.full(len(leaves), -1, dtype=np.int32)
    twin[passes] = surface.add(len(passes), 2, faces.vertices[passes])
    key = faces.vertices[passes].astype(np.int64) << 32 | faces.owner[passes]
    polygons = polygon_triangles(Walks.of_lengths(np.unique(key, return_counts=True)[1], twin[passes]))
    progress.check()

    # A row is a vertex, the next corner of the triangle in which to open the port, and the two twins.
    ports = np.column_stack((walks.vertices, walks.vertices[walks.following], twin[leaves], twin[returns]))
    # A bridge has no filling to open. Its far end is set on the port of its near end instead.
    near = walks.start[:-1][walks.lengths == 2]
    near = np.where(has_port[near], near, near + 1)
    vertex, far_end, first, second = ports[near].T
    tents = [(vertex, second, far_end), (first, vertex, far_end), (second, first, far_end)]
    ports[walks.following[near], 1] = second
    has_port[near] = False
    triangles = np.concatenate((triangles, *map(np.column_stack, tents)))
    return np.concatenate((_open_ports(triangles, ports[has_port], progress), polygons))


def _open_ports(triangles: Integers, ports: Integers, progress: Progress) -> Integers:
    while len(ports):  # at most three rounds, for a triangle with a port at each corner
        sides = sides_of(triangles)
        candidates = np.flatnonzero(np.isin(sides[:, 0], ports[:, 0]))
        keys = sides[candidates, 0].astype(np.int64) << 32 | sides[candidates, 1]
        order = np.argsort(keys)
        progress.check()
        wanted = ports[:, 0].astype(np.int64) << 32 | ports[:, 1]
        side = candidates[order[np.searchsorted(keys[order], wanted)]]
        opened, now = np.unique(side // 3, return_index=True)
        vertex, ahead, first, second = ports[now].T
        behind = triangles[opened, (side[now] + 2) % 3]
        around = [
            (vertex, ahead, first),
            (ahead, behind, first),
            (first, behind, second),
            (vertex, second, behind),
        ]
        triangles = np.concatenate((np.delete(triangles, opened, axis=0), *map(np.column_stack, around)))
        ports = np.delete(ports, now, axis=0)
        progress.check()
    return triangles
