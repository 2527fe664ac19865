"""Classes of one small graph, each by its shortest characterisation. They bear the properties' names."""

from explorer.algorithms.small.batch import Batch, Bitwise, bitwise
from explorer.algorithms.small.bits import (
    MOST_FOR_TABLE,
    MOST_VERTICES,
    Space,
    around,
    component,
    everyone,
    first,
    levels,
    opposite,
    size,
)
from explorer.algorithms.small.numbers import component_count, degree_range, edge_count
from explorer.algorithms.small.planarity import is_planar
from explorer.model.graph import Graph
from explorer.runtime.arrays import Longs
from explorer.runtime.compiled import lean_kernel


@bitwise()
def connected(rows: Longs, space: Space) -> float:
    return component_count(rows) == 1


@bitwise()
def regular(rows: Longs, space: Space) -> float:
    least, greatest = degree_range(rows)
    return least == greatest


@bitwise()
def complete(rows: Longs, space: Space) -> float:
    return degree_range(rows)[0] == len(rows) - 1


@bitwise()
def forest(rows: Longs, space: Space) -> float:
    return edge_count(rows) == len(rows) - component_count(rows)


@bitwise()
def tree(rows: Longs, space: Space) -> float:
    return edge_count(rows) == len(rows) - 1 and component_count(rows) == 1


@bitwise()
def eulerian(rows: Longs, space: Space) -> float:
    odd = 0
    for row in rows:
        odd |= size(row) & 1
    return not odd and component_count(rows) == 1


@lean_kernel
def is_bipartite(rows: Longs, level: Longs) -> bool:
    left = everyone(rows)
    while left:
        for distance in range(levels(rows, first(left), level) + 1):
            if around(rows, level[distance]) & level[distance]:
                return False
            left ^= level[distance]
    return True


@bitwise()
def bipartite(rows: Longs, space: Space) -> float:
    return is_bipartite(rows, space.grid[0])


@lean_kernel
def _is_chordal(rows: Longs, flip: int) -> bool:
    """Deleting vertices whose neighbours form a clique leaves nothing (Fulkerson and Gross, 1965)."""
    left, before = everyone(rows), 0
    while left != before:
        before = left
        for vertex in range(len(rows)):
            others = opposite(rows, vertex, flip) & left
            while others and not (others & others - 1) & ~opposite(rows, first(others), flip):
                others &= others - 1
            if not others:
                left &= ~(1 << vertex)
    return not left


@bitwise()
def chordal(rows: Longs, space: Space) -> float:
    return _is_chordal(rows, 0)


@bitwise()
def split(rows: Longs, space: Space) -> float:
    """The graph and its complement are chordal (Földes and Hammer, 1977)."""
    return _is_chordal(rows, 0) and _is_chordal(rows, everyone(rows))


@lean_kernel
def _prunes_to_a_vertex(rows: Longs, leaves_too: bool) -> bool:
    """By deleting twins, and perhaps vertices of degree at most 1."""
    left, before = everyone(rows), 0
    while left != before:
        before = left
        for u in range(len(rows)):
            for v in range(len(rows)):
                if u != v and left >> u & left >> v & 1:
                    twins = not (rows[u] ^ rows[v]) & left & ~(1 << u | 1 << v)
                    if twins or (leaves_too and not rows[u] & left & ~(1 << v)):
                        left ^= 1 << u
    return size(left) == 1


@bitwise()
def cograph(rows: Longs, space: Space) -> float:
    return _prunes_to_a_vertex(rows, False)


@bitwise()
def distance_hereditary(rows: Longs, space: Space) -> float:
    """After Bandelt and Mulder (1986)."""
    return _prunes_to_a_vertex(rows, True)


@lean_kernel
def _common(rows: Longs, members: int) -> int:
    """The vertices within one step of every member."""
    found = everyone(rows)
    while members:
        found &= rows[first(members)] | members & -members
        members &= members - 1
    return found


@lean_kernel
def _is_dismantlable(rows: Longs) -> bool:
    left, before = everyone(rows), 0
    while left != before:
        before = left
        for vertex in range(len(rows)):
            if _common(rows, rows[vertex] & left) & rows[vertex] & left:
                left &= ~(1 << vertex)
    return size(left) == 1


@lean_kernel
def _is_clique_helly(rows: Longs) -> bool:
    """Among the vertices joined to two corners of a triangle, one is joined to all (Szwarcfiter, 1997)."""
    for u in range(len(rows)):
        for v in range(u):
            thirds = rows[u] & rows[v] & (1 << v) - 1 if rows[u] >> v & 1 else 0
            while thirds:
                extended = rows[u] & rows[v] | rows[first(thirds)] & (rows[u] | rows[v])
                if not _common(rows, extended):
                    return False
                thirds &= thirds - 1
    return True


@bitwise()
def dismantlable(rows: Longs, space: Space) -> float:
    return _is_dismantlable(rows)


@bitwise()
def clique_helly(rows: Longs, space: Space) -> float:
    return _is_clique_helly(rows)


@bitwise()
def helly(rows: Longs, space: Space) -> float:
    """Dismantlable and clique-Helly (Bandelt and Prisner, 1991)."""
    return _is_dismantlable(rows) and _is_clique_helly(rows)


@lean_kernel
def _pairs_step_closer(rows: Longs, level: Longs, all_near_pairs: bool) -> bool:
    """Whether two vertices equally far from a root have a common neighbour nearer to it.

    That is asked of those that are joined or share a neighbour farther out, or else of all within two steps.
    """
    for root in range(len(rows)):
        for distance in range(2, levels(rows, root, level) + 1):
            links = everyone(rows) if all_near_pairs else level[distance + 1]
            waiting = level[distance]
            while waiting:
                row = rows[first(waiting)]
                waiting &= waiting - 1
                if (row | around(rows, row & links)) & waiting & ~around(rows, row & level[distance - 1]):
                    return False
    return component_count(rows) == 1


@bitwise()
def weakly_modular(rows: Longs, space: Space) -> float:
    return _pairs_step_closer(rows, space.grid[0], False)


@bitwise()
def pseudo_modular(rows: Longs, space: Space) -> float:
    """After Bandelt and Mulder (1986)."""
    return _pairs_step_closer(rows, space.grid[0], True)


@lean_kernel
def _has_hole(rows: Longs, flip: int, lengths: int) -> bool:
    """Whether some set induces a cycle whose length is among the bits of `lengths`."""
    for members in range(1 << len(rows)):
        if lengths >> size(members) & 1:
            left = members
            while left and size(opposite(rows, first(left), flip) & members) == 2:
                left &= left - 1
            if not left and component(rows, members, first(members), flip) == members:
                return True
    return False


@bitwise(most=MOST_FOR_TABLE)
def bridged(rows: Longs, space: Space) -> float:
    """Weakly modular, without induced cycles of four or five vertices (Chepoi, 1989)."""
    return _pairs_step_closer(rows, space.grid[0], False) and not _has_hole(rows, 0, 0b110000)


@bitwise(most=MOST_FOR_TABLE)
def perfect(rows: Longs, space: Space) -> float:
    """By the strong perfect graph theorem."""
    odd_from_five = 0b1010_1010_1010_0000
    return not (_has_hole(rows, 0, odd_from_five) or _has_hole(rows, everyone(rows), odd_from_five))


@bitwise(most=MOST_FOR_TABLE)
def hamiltonian(rows: Longs, space: Space) -> float:
    """For each set, where a path from the last vertex through all of it can end (Held and Karp, 1962)."""
    ends, last = space.table, len(rows) - 1
    ends[0] = 1 << last
    for members in range(1, 1 << last):
        found, left = 0, members
        while left:
            if ends[members ^ left & -left] & rows[first(left)]:
                found |= left & -left
            left &= left - 1
        ends[members] = found
    return last == 0 or (last > 1 and bool(ends[(1 << last) - 1] & rows[last]))


@bitwise()
def planar(rows: Longs, space: Space) -> float:
    return edge_count(rows) <= max(3 * len(rows) - 6, 1) and is_planar(rows, space.grid)


@bitwise(most=MOST_VERTICES - 1)
def outerplanar(rows: Longs, space: Space) -> float:
    """Still planar with one more vertex that is joined to all."""
    n = len(rows)
    cone = space.grid[-1, : n + 1]
    for vertex in range(n):
        cone[vertex] = rows[vertex] | 1 << n
    cone[n] = everyone(rows)
    return edge_count(rows) <= max(2 * n - 3, 0) and is_planar(cone, space.grid)


@bitwise()
def _is_free(rows: Longs, space: Space) -> float:
    """Backtracks over the images of the given graph's vertices."""
    pattern, candidates, image = space.given, space.grid[0], space.grid[1]
    if not 0 < len(pattern) <= len(rows):
        return len(pattern) > 0
    candidates[0], depth = everyone(rows), 0
    while depth >= 0:
        if not candidates[depth]:
            depth -= 1
            continue
        image[depth] = first(candidates[depth])
        candidates[depth] &= candidates[depth] - 1
        depth += 1
        if depth == len(pattern):
            return False
        candidates[depth] = everyone(rows)
        for earlier in range(depth):
            flip = 0 if pattern[depth] >> earlier & 1 else everyone(rows)
            candidates[depth] &= opposite(rows, image[earlier], flip)
    return True


def free_of(pattern: Graph) -> Bitwise | None:
    """None for a pattern that is too large to be placed by plain backtracking."""
    if pattern.n > 10:
        return None
    return Bitwise(_is_free.loop, 24 if pattern.n <= 5 else 12, Batch.of([pattern]).rows[0].tolist())
