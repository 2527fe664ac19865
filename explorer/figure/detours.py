"""The search for a curve that takes an edge round the vertices in its way.

Each edge is seen in its own frame: it runs from (0, 0) to (length, 0), and y is the distance to its left.
The gentlest single arc is best. Where none is free, the edge weaves: it runs level past one vertex after
another, and which ones is a shortest path through the places just left and right of each.
"""

import math

import numpy as np

from explorer.figure.curves import BEND_REACH
from explorer.runtime.arrays import Floats, Ints
from explorer.runtime.compiled import kernel

# The columns of a vertex: its place, its radius, and its radius with the rings around it.
X, Y, BODY, HALO = range(4)
CLEARANCE = 4  # a further column, in an edge's frame
TIGHT_GAP = 1.2
STEEPEST_BEND = 40
MOST_IN_THE_WAY = 400
LOOK_BACK = 24  # how many places a weave may skip
CORRIDOR = 7.0  # how far an edge may stray, in radii
STRAIGHT, WOVEN = 0.0, 360.0  # in place of an arc's angle


@kernel
def _is_free(
    near: Floats,
    ends: Floats,
    start: tuple[float, float],
    end: tuple[float, float],
    slopes: tuple[float, float],
    warp: float,
) -> bool:
    """Whether a cubic keeps its distance, where the edge's own ends do not hide it.

    `ends` holds their radii, the edge's length, and the largest clearance.
    """
    (x0, y0), (x1, y1), span = start, end, end[0] - start[0]
    rise0, rise1 = slopes[0] * span, slopes[1] * span
    bulge = abs(rise0) / 4 if y0 == y1 else 0.0
    steepness = 1 + (1.5 * abs(y1 - y0) + abs(rise0)) / span
    for row in range(np.searchsorted(near[:, X], x0 - ends[3]), len(near)):
        x, y, clearance = near[row, X], near[row, Y], near[row, CLEARANCE]
        if x - ends[3] > x1:
            break
        if x + clearance < x0 or x - clearance > x1:
            continue
        if y + clearance < min(y0, y1) - bulge or y - clearance > max(y0, y1) + bulge:
            continue
        first, last = max(x - clearance, x0), min(x + clearance, x1)
        steps = 2 + int(6 * steepness * (last - first) / clearance)
        for step in range(steps + 1):
            along = first + (last - first) * step / steps
            t = (along - x0) / span
            t -= warp * t * (1 - t) * (1 - 2 * t)
            aside = y0 + (y1 - y0) * t * t * (3 - 2 * t) + t * (1 - t) * (rise0 * (1 - t) - rise1 * t)
            if (along - x) ** 2 + (aside - y) ** 2 < clearance**2 and (
                along**2 + aside**2 > ends[0] ** 2 and (along - ends[2]) ** 2 + aside**2 > ends[1] ** 2
            ):
                return False
    return True


@kernel
def _arc(near: Floats, ends: Floats, highest: float) -> float:
    """The smallest bend in degrees that is free, or WOVEN."""
    length = ends[2]
    stride = max(1, min(int(300 / length), 4))
    for degrees in range(stride, STEEPEST_BEND + 1, stride):
        sine, cosine = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
        if 0.75 * BEND_REACH * length * sine > highest:
            break
        for side in (1, -1):
            slope = 3 * BEND_REACH * sine * side
            if _is_free(near, ends, (0.0, 0.0), (length, 0.0), (slope, -slope), 3 * BEND_REACH * cosine - 1):
                return float(side * degrees)
    return WOVEN


@kernel
def _weave(near: Floats, ends: Floats, farthest: float, found: Floats) -> int:
    """Writes the places that the edge passes into `found`, last first, and returns their number."""
    places, count = np.zeros((2 * len(near) + 2, 2)), 1
    for row in range(len(near)):
        for side in (1, -1):
            x = min(max(near[row, X], 0.4 * ends[0] + 1), ends[2] - 0.4 * ends[1] - 1)
            y = near[row, Y] + side * (near[row, CLEARANCE] + 0.8)
            if abs(y) < farthest and _is_free(near, ends, (x, y), (x + 0.1, y), (0.0, 0.0), 0.0):
                places[count, X], places[count, Y] = x, y
                count += 1
    places[count, X] = ends[2]
    cost, before = np.full(count + 1, np.inf), np.zeros(count + 1, dtype=np.int32)
    cost[0] = 0
    for to in range(1, count + 1):
        x1, y1 = places[to, X], places[to, Y]
        for source in range(to - 1, -1, -1):
            if cost[source] == np.inf or (source and source < to - LOOK_BACK):
                continue
            x0, y0 = places[source, X], places[source, Y]
            if x1 - x0 < 1 or (source == 0 and to == count):
                continue
            slope = (y1 - y0) / (x1 - x0)
            total = cost[source] + 1 + 0.05 * abs(y1) + slope * slope * (x1 - x0 + 40)
            slopes = (2 * slope if source == 0 else 0.0, 2 * slope if to == count else 0.0)
            if total < cost[to] and _is_free(near, ends, (x0, y0), (x1, y1), slopes, 0.0):
                cost[to], before[to] = total, source
    passed, place = 0, before[count]
    while place:
        found[passed, X], found[passed, Y] = places[place, X], places[place, Y]
        passed, place = passed + 1, before[place]
    return passed


@kernel
def _gather(vertices: Floats, start: Floats, end: Floats, width: float, near: Floats) -> int:
    """Writes the vertices within `width` of an edge into `near`, in its frame. Both are sorted by x."""
    length = math.hypot(end[X] - start[X], end[Y] - start[Y])
    forward_x, forward_y = (end[X] - start[X]) / length, (end[Y] - start[Y]) / length
    count = 0
    for row in range(np.searchsorted(vertices[:, X], min(start[X], end[X]) - width), len(vertices)):
        if vertices[row, X] > max(start[X], end[X]) + width or count == len(near):
            break
        dx, dy = vertices[row, X] - start[X], vertices[row, Y] - start[Y]
        x, y = dx * forward_x + dy * forward_y, dx * forward_y - dy * forward_x
        halo = vertices[row, HALO]
        if abs(y) < width and -halo < x < length + halo:
            to_end = min(math.hypot(x, y), math.hypot(length - x, y))
            if to_end > 0.5 * vertices[row, BODY]:
                near[count, X], near[count, Y], near[count, BODY] = x, y, vertices[row, BODY]
                # Right beside an end there is no room to be generous.
                near[count, HALO], near[count, CLEARANCE + 1] = halo, 0.75 * to_end
                count += 1
    near[:count] = near[np.argsort(near[:count, X])]
    return count


@kernel
def _ask_for(near: Floats, column: int, gap: float) -> None:
    for row in range(len(near)):
        wished = min(near[row, column] + gap, near[row, CLEARANCE + 1])
        near[row, CLEARANCE] = max(wished, near[row, BODY] + min(gap, TIGHT_GAP))


@kernel
def find_detours(
    vertices: Floats, starts: Floats, ends: Floats, radius: float, bends: Floats, counts: Ints, places: Floats
) -> int:
    """Gives each edge its bend, or WOVEN and its count of places. Returns how many edges there was room for.

    An edge that is WOVEN through no places has found no way.
    """
    room, used = np.empty((MOST_IN_THE_WAY, CLEARANCE + 2)), 0
    widest, farthest = vertices[:, HALO].max() + 2 * TIGHT_GAP, CORRIDOR * radius
    generous = 2 + 0.45 * radius
    for edge in range(len(starts)):
        if used + 2 * MOST_IN_THE_WAY > len(places):
            return edge
        start, end = starts[edge], ends[edge]
        length = math.hypot(end[X] - start[X], end[Y] - start[Y])
        if length <= start[BODY] + end[BODY]:
            continue
        own = np.array([start[BODY], end[BODY], length, widest + generous])
        near = room[: _gather(vertices, start, end, widest, room)]
        _ask_for(near, HALO, TIGHT_GAP + 0.1 * radius)
        if _is_free(near, own, (0.0, 0.0), (length, 0.0), (0.0, 0.0), 0.0):
            continue
        near = room[: _gather(vertices, start, end, farthest + 2 * widest, room)]
        bends[edge] = WOVEN
        if len(near) == MOST_IN_THE_WAY:
            continue
        # From generous to tight: first well clear of the rings, at last just clear of the vertices.
        for attempt in range(4):
            _ask_for(
                near,
                HALO if attempt < 2 else BODY,
                (generous, TIGHT_GAP + 0.1 * radius, TIGHT_GAP, 0.4)[attempt],
            )
            if _is_free(near, own, (0.0, 0.0), (length, 0.0), (0.0, 0.0), 0.0):
                bends[edge] = STRAIGHT
            else:
                bends[edge] = _arc(near, own, min(widest + 1.5 * radius, farthest))
            if bends[edge] == WOVEN and attempt:
                counts[edge] = _weave(near, own, farthest if attempt > 1 else 2 * widest, places[used:])
                used += counts[edge]
            if bends[edge] != WOVEN or counts[edge]:
                break
    return len(starts)
