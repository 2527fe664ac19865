"""Numbers of one small graph, straight from their definitions. The names are those of the properties."""

import math

from explorer.algorithms.small.batch import bitwise
from explorer.algorithms.small.bits import (
    MOST_FOR_TABLE,
    Space,
    around,
    component,
    everyone,
    first,
    levels,
    next_of_same_size,
    opposite,
    size,
)
from explorer.runtime.arrays import Longs
from explorer.runtime.compiled import inlined_kernel, lean_kernel


@inlined_kernel
def edge_count(rows: Longs) -> int:
    ends = 0
    for row in rows:
        ends += size(row)
    return ends // 2


@lean_kernel
def component_count(rows: Longs) -> int:
    left, count = everyone(rows), 0
    while left:
        left ^= component(rows, left, first(left), 0)
        count += 1
    return count


@inlined_kernel
def degree_range(rows: Longs) -> tuple[int, int]:
    least, greatest = len(rows), 0
    for row in rows:
        least, greatest = min(least, size(row)), max(greatest, size(row))
    return least, greatest


@bitwise()
def vertices(rows: Longs, space: Space) -> float:
    return len(rows)


@bitwise()
def edges(rows: Longs, space: Space) -> float:
    return edge_count(rows)


@bitwise()
def components(rows: Longs, space: Space) -> float:
    return component_count(rows)


@bitwise()
def min_degree(rows: Longs, space: Space) -> float:
    return degree_range(rows)[0]


@bitwise()
def max_degree(rows: Longs, space: Space) -> float:
    return degree_range(rows)[1]


@bitwise()
def average_degree(rows: Longs, space: Space) -> float:
    return 2 * edge_count(rows) / len(rows)


@bitwise()
def density(rows: Longs, space: Space) -> float:
    return 2 * edge_count(rows) / (len(rows) * (len(rows) - 1)) if len(rows) > 1 else math.nan


@bitwise()
def leaves(rows: Longs, space: Space) -> float:
    count = 0
    for row in rows:
        count += size(row) == 1
    return count


@lean_kernel
def _extreme(rows: Longs, space: Space, sign: int) -> tuple[float, float]:
    """The greatest eccentricity, or for the sign -1 the least, and how many vertices have it."""
    if component_count(rows) > 1:
        return math.inf, math.nan
    best, count = -len(rows), 0
    for vertex in range(len(rows)):
        value = sign * levels(rows, vertex, space.grid[0])
        if value > best:
            best, count = value, 0
        count += value == best
    return float(sign * best), float(count)


@bitwise()
def diameter(rows: Longs, space: Space) -> float:
    return _extreme(rows, space, 1)[0]


@bitwise()
def radius(rows: Longs, space: Space) -> float:
    return _extreme(rows, space, -1)[0]


@bitwise()
def periphery_size(rows: Longs, space: Space) -> float:
    return _extreme(rows, space, 1)[1]


@bitwise()
def centre_size(rows: Longs, space: Space) -> float:
    return _extreme(rows, space, -1)[1]


@bitwise()
def wiener_index(rows: Longs, space: Space) -> float:
    if component_count(rows) > 1:
        return math.inf
    level, total = space.grid[0], 0
    for vertex in range(len(rows)):
        for distance in range(levels(rows, vertex, level) + 1):
            total += distance * size(level[distance])
    return total // 2


@bitwise(most=24)
def hyperbolicity(rows: Longs, space: Space) -> float:
    """The greatest of any component."""
    n, far, best = len(rows), space.grid, 0
    for a in range(n):
        for distance in range(levels(rows, a, far[n]) + 1):
            for b in range(n):
                if far[n, distance] >> b & 1:
                    far[a, b] = distance
        linked = component(rows, everyone(rows), a, 0)
        for b in range(a):
            for c in range(b):
                for d in range(c):
                    if linked >> b & linked >> c & linked >> d & 1:
                        x, y, z = far[a, b] + far[c, d], far[a, c] + far[b, d], far[a, d] + far[b, c]
                        best = max(best, 2 * max(x, y, z) + min(x, y, z) - x - y - z)
    return best / 2


@bitwise()
def girth(rows: Longs, space: Space) -> float:
    level, best = space.grid[0], math.inf
    for root in range(len(rows)):
        for distance in range(1, levels(rows, root, level) + 1):
            waiting = level[distance]
            while waiting:
                row = rows[first(waiting)]
                waiting &= waiting - 1
                if size(row & level[distance - 1]) > 1:
                    best = min(best, 2 * distance)
                elif row & level[distance]:
                    best = min(best, 2 * distance + 1)
        if best == 3:
            break
    return best


@bitwise()
def triangles(rows: Longs, space: Space) -> float:
    count = 0
    for u in range(len(rows)):
        for v in range(u):
            if rows[u] >> v & 1:
                count += size(rows[u] & rows[v])
    return count // 3


@bitwise()
def degeneracy(rows: Longs, space: Space) -> float:
    left, bound = everyone(rows), 0
    while left:
        before = left
        for vertex in range(len(rows)):
            if size(rows[vertex] & left) <= bound:
                left &= ~(1 << vertex)
        bound += left == before
    return bound


@lean_kernel
def _largest_clique(rows: Longs, candidates: Longs, flip: int) -> int:
    candidates[0], depth, best = everyone(rows), 0, 0
    while depth >= 0:
        if depth + size(candidates[depth]) <= best:
            depth -= 1
            continue
        vertex = first(candidates[depth])
        candidates[depth] ^= 1 << vertex
        candidates[depth + 1] = candidates[depth] & opposite(rows, vertex, flip)
        depth += 1
        best = max(best, depth)
    return best


@bitwise(most=32)
def clique_number(rows: Longs, space: Space) -> float:
    return _largest_clique(rows, space.grid[0], 0)


@bitwise(most=32)
def independence_number(rows: Longs, space: Space) -> float:
    return _largest_clique(rows, space.grid[0], everyone(rows))


@bitwise(most=32)
def vertex_cover_number(rows: Longs, space: Space) -> float:
    return len(rows) - _largest_clique(rows, space.grid[0], everyone(rows))


@lean_kernel
def _is_colourable(rows: Longs, colours: int, space: Space) -> bool:
    """Backtracks over the vertices in order. Of the colours not yet used, only the first is tried."""
    members, colour = space.grid[0], space.grid[1]
    members[:] = 0
    vertex = trial = 0
    while vertex < len(rows):
        while trial < colours and members[trial] & rows[vertex]:
            trial += 1
        if trial < colours and (trial == 0 or members[trial - 1]):
            members[trial] |= 1 << vertex
            colour[vertex], vertex, trial = trial, vertex + 1, 0
        elif vertex == 0:
            return False
        else:
            vertex -= 1
            members[colour[vertex]] ^= 1 << vertex
            trial = colour[vertex] + 1
    return True


@bitwise(most=16)
def chromatic_number(rows: Longs, space: Space) -> float:
    colours = _largest_clique(rows, space.grid[0], 0)
    while not _is_colourable(rows, colours, space):
        colours += 1
    return colours


@bitwise(most=16)
def domination_number(rows: Longs, space: Space) -> float:
    for count in range(1, len(rows)):
        members = (1 << count) - 1
        while members < everyone(rows):
            if members | around(rows, members) == everyone(rows):
                return count
            members = next_of_same_size(members)
    return len(rows)


@bitwise(most=16)
def vertex_connectivity(rows: Longs, space: Space) -> float:
    if component_count(rows) > 1:
        return 0
    least = degree_range(rows)[0]
    for count in range(1, least):
        cut = (1 << count) - 1
        while cut < everyone(rows):
            rest = everyone(rows) ^ cut
            if component(rows, rest, first(rest), 0) != rest:
                return count
            cut = next_of_same_size(cut)
    return least


@bitwise(most=MOST_FOR_TABLE)
def edge_connectivity(rows: Longs, space: Space) -> float:
    leaving, best = space.table, degree_range(rows)[0]
    leaving[0] = 0
    for side in range(1, 1 << len(rows) - 1):
        row = rows[first(side)]
        leaving[side] = leaving[side & side - 1] + size(row) - 2 * size(row & side)
        best = min(best, leaving[side])
    return best


@bitwise(most=MOST_FOR_TABLE)
def matching_number(rows: Longs, space: Space) -> float:
    """Within any set, some largest matching covers its first vertex, if that has a neighbour there."""
    largest = space.table
    largest[0] = 0
    for members in range(1, 1 << len(rows)):
        rest = members & members - 1
        partners, best = rows[first(members)] & rest, largest[rest]
        while partners:
            best = max(best, 1 + largest[rest ^ partners & -partners])
            partners &= partners - 1
        largest[members] = best
    return int(largest[everyone(rows)])


@bitwise(most=MOST_FOR_TABLE)
def treewidth(rows: Longs, space: Space) -> float:
    """The best width with which each set can be eliminated first (Bodlaender and others, 2006)."""
    width = space.table
    width[0] = 0
    for members in range(1, 1 << len(rows)):
        best, left = len(rows), members
        while left:
            part = component(rows, left, first(left), 0)
            left ^= part
            degree = size(around(rows, part) & ~members)
            while part:
                best = min(best, max(degree, width[members ^ part & -part]))
                part &= part - 1
        width[members] = best
    return int(width[everyone(rows)])
