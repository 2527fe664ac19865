"""An outline round some vertices that keeps clear of all others.

It starts from a skeleton: small triangles of members that have no outsider in them, and the shortest links
that connect the rest. That is widened and rounded, and the outsiders are cut out of it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from explorer.figure.curves import Curves
from explorer.figure.detours import BODY, HALO
from explorer.figure.routes import pair_keys
from explorer.runtime.arrays import Floats, Integers, Ints

LEAST_GAP = 1.5  # between an outline and an outsider
TOLERANCE = 0.25
LONGEST_SIDE = 1.25  # of a filled triangle, over the longest step that it takes to connect the members


def skeleton(
    points: Floats, members: Ints, outsiders: Floats, links: Ints, joined: bool, room: float
) -> Ints:
    """The pairs that an outline runs along. With `joined` they connect all members, linked or not."""
    import shapely

    triangles = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(points[members])))
    member_at = dict(zip(map(tuple, points[members].tolist()), members.tolist(), strict=True))
    corners = np.array([member_at[x, y] for x, y in shapely.get_coordinates(triangles).tolist()], np.int32)
    sides = corners.reshape(-1, 4)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 3, 2)
    spoilt = np.zeros(len(triangles), dtype=bool)
    spoilt[shapely.STRtree(triangles).query(shapely.points(outsiders), predicate="intersects")[1]] = True
    # Members in a straight line have no triangles.
    in_a_row = members[np.lexsort(points[members].T)]
    spare = np.concatenate((sides.reshape(-1, 2), np.column_stack((in_a_row[:-1], in_a_row[1:]))))
    outside = shapely.STRtree(shapely.points(outsiders))

    def crowding(pairs: Ints) -> Integers:
        return np.bincount(
            outside.query(shapely.linestrings(points[pairs]), "dwithin", room)[0], minlength=len(pairs)
        )

    def length(pairs: Ints) -> Floats:
        return np.asarray(np.linalg.norm(points[pairs[..., 0]] - points[pairs[..., 1]], axis=-1))

    def cost(pairs: Ints) -> Floats:
        return length(pairs) * (1 + crowding(pairs))

    choices = [links, spare] if joined else [links]
    longest = length(_spanning_forest(cost, members, choices)).max(initial=0)
    # A triangle is filled if no outsider is in it or near it, and each side is a link or no long way.
    sides = sides[~spoilt]
    is_short = joined & (length(sides) <= LONGEST_SIDE * longest)
    is_linked = np.isin(pair_keys(sides.reshape(-1, 2)), pair_keys(links)).reshape(-1, 3)
    cells = sides[((is_short | is_linked) & (crowding(sides.reshape(-1, 2)) == 0).reshape(-1, 3)).all(axis=1)]
    # With the cells first, no further link closes a loop around an outsider.
    tree = _spanning_forest(cost, members, [cells.reshape(-1, 2), *choices])
    return np.unique(np.sort(np.concatenate((tree, cells.reshape(-1, 2))), axis=1), axis=0)


def _spanning_forest(cost: Callable[[Ints], Floats], members: Ints, choices: list[Ints]) -> Ints:
    """Kruskal's algorithm, which takes from each array of pairs only what the earlier ones leave apart."""
    leader = {vertex: vertex for vertex in members.tolist()}

    def find(vertex: int) -> int:
        while leader[vertex] != vertex:
            leader[vertex] = leader[leader[vertex]]
            vertex = leader[vertex]
        return vertex

    forest = []
    for pairs in choices:
        lengths = cost(pairs)
        for first, second in pairs[np.argsort(lengths, kind="stable")].tolist():
            if find(first) != find(second):
                leader[find(first)] = find(second)
                forest.append((first, second))
    return np.array(forest, dtype=np.int32).reshape(-1, 2)


def outline(
    members: Floats, outsiders: Floats, spine: Curves, padding: float, margin: float
) -> Curves | None:
    """Members and outsiders are rows (x, y, radius, radius with rings). The line runs `padding` outside the
    members' rings and, where there is room, `margin` outside the outsiders'."""
    import shapely

    def discs(vertices: Floats, radii: Floats) -> Any:
        return shapely.union_all(shapely.buffer(shapely.points(vertices[:, :2]), radii, quad_segs=5))

    def widened(shape: Any, *distances: float) -> Any:
        for distance in distances:
            shape = shape.buffer(distance, quad_segs=5)
        return shape

    reach = float(np.quantile(members[:, HALO], 0.9)) + padding
    # A wide arc needs many points, or its outline shows corners.
    sag = np.linalg.norm(np.diff(spine.sampled(2), 2, axis=1), axis=2).max(initial=0) / 2
    strands = shapely.linestrings(spine.sampled(int(np.clip(np.sqrt(sag / TOLERANCE) * 1.5, 6, 48))))
    lines = shapely.union_all(strands)
    cells = shapely.get_parts(shapely.polygonize([lines]))
    outside = shapely.STRtree(shapely.points(outsiders[:, :2]))
    filled = shapely.union_all(np.delete(cells, outside.query(cells, predicate="intersects")[0]))
    farthest = outsiders[:, HALO].max(initial=0) + margin
    band = 0.3 * float(np.median(members[:, BODY])) + 0.7 * padding
    # With room to spare, the outline is taut like a rubber band; else it is slim.
    spare = 0.8 * reach + np.median(members[:, BODY])
    is_roomy = not len(outside.query(filled, "dwithin", spare))
    link = np.repeat(np.arange(len(spine)), np.diff(spine.limits))
    free = strands[~np.isin(link, link[outside.query(strands, "dwithin", spare + margin)[0]])]
    parts = [
        widened(filled, reach if is_roomy else band),
        widened(lines, band),
        *shapely.buffer(free, members[:, HALO].min() + padding, quad_segs=5),
    ]
    area = widened(
        shapely.union_all([*parts, discs(members, members[:, HALO] + padding)]), 0.8 * reach, -0.8 * reach
    )

    near = outsiders[outside.query(area, predicate="dwithin", distance=farthest)]
    if len(near):
        apart = np.linalg.norm(near[:, None, :2] - members[:, :2], axis=2) - members[:, BODY]
        room = np.fmin(
            (apart.min(axis=1) + near[:, BODY]) / 2,
            shapely.distance(shapely.points(near[:, :2]), lines) + 0.2 * band,
        )
        least = near[:, BODY] + LEAST_GAP
        hollow = discs(near, np.clip(room, least, np.maximum(near[:, HALO] + margin, least)))
        area = widened(area - hollow, -0.3 * band, 0.3 * band)
        # The rounding must cost no member its place.
        lost = ~shapely.contains_xy(area, members[:, 0], members[:, 1])
        area |= discs(members[lost], members[lost, BODY] + LEAST_GAP) - discs(near, least)
        pieces = shapely.get_parts(area)
        held = shapely.STRtree(pieces).query(shapely.points(members[:, :2]), "dwithin", members[:, BODY])[1]
        area = shapely.multipolygons(pieces[np.unique(held)])
    rings = shapely.get_rings(shapely.get_parts(area.simplify(TOLERANCE)))
    loops = [shapely.get_coordinates(ring)[:-1] for ring in rings if ring.length > 4 * LEAST_GAP]
    return Curves.joined([_smooth(loop) for loop in loops]) if loops else None


def _smooth(corners: Floats) -> Curves:
    """A closed curve through the corners that strays little from the sides, however unequal those are."""
    following = np.roll(corners, -1, axis=0)
    lengths = np.linalg.norm(following - corners, axis=1, keepdims=True)
    tangents = following - np.roll(corners, 1, axis=0)
    tangents /= np.maximum(np.linalg.norm(tangents, axis=1, keepdims=True), 1e-9)
    leaving = tangents * np.minimum(lengths, 2 * np.roll(lengths, 1, axis=0)) / 3
    arriving = np.roll(tangents, -1, axis=0) * np.minimum(lengths, 2 * np.roll(lengths, -1, axis=0)) / 3
    pieces = np.stack((corners, corners + leaving, following - arriving, following), axis=1)
    return Curves(pieces, np.array([0, len(pieces)], dtype=np.int32), closed=True)
