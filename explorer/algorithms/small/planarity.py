"""Planarity of one small graph, by adding paths to faces (Demoucron, Malgrange and Pertuiset, 1964).

A piece is an edge that is not drawn yet, or a component of the vertices that are not. Its feet are the
drawn vertices that it touches, and it fits the faces that hold them all.
"""

from explorer.algorithms.small.bits import around, component, everyone, first, size
from explorer.runtime.arrays import Longs
from explorer.runtime.compiled import lean_kernel

# The rows of the grid. Each of those from FACES on is a face: the next vertex around it, and last its set.
UNDRAWN, PATH, LEVEL, PARTS, FACES = range(5)


@lean_kernel
def is_planar(rows: Longs, grid: Longs) -> bool:
    """A piece with one foot or none can be drawn apart, so it becomes a part of its own. O(n³)."""
    grid[PARTS, 0], parts = everyone(rows), 1
    while parts:
        parts -= 1
        part = grid[PARTS, parts]
        start = first(part)
        if size(part) < 5:
            continue
        if not rows[start] & part:
            grid[PARTS, parts] = part ^ 1 << start
            parts += 1
            continue
        drawn = _draw(rows, part, start, first(rows[start] & part), grid)
        if not drawn:
            return False
        left = part ^ drawn
        while left:
            piece = component(rows, left, first(left), 0)
            left ^= piece
            if size(piece) > 3:
                grid[PARTS, parts] = piece | around(rows, piece) & drawn
                parts += 1
    return True


@lean_kernel
def _draw(rows: Longs, part: int, u: int, v: int, grid: Longs) -> int:
    """Draws the block of the edge uv, and gives its vertices; 0 if it is not planar."""
    undrawn, drawn, faces = grid[UNDRAWN], 1 << u | 1 << v, FACES + 1
    for vertex in range(len(rows)):
        undrawn[vertex] = rows[vertex]
    undrawn[u], undrawn[v] = rows[u] ^ 1 << v, rows[v] ^ 1 << u
    grid[FACES, u], grid[FACES, v], grid[FACES, -1] = v, u, drawn
    while True:
        fewest, face, piece, feet = _tightest_piece(rows, part, drawn, faces, grid)
        if not fewest:
            return 0
        if not feet:
            return drawn
        length = _find_path(rows, piece, feet, grid)
        for step in range(length):
            u, v = grid[PATH, step], grid[PATH, step + 1]
            undrawn[u], undrawn[v], drawn = undrawn[u] ^ 1 << v, undrawn[v] ^ 1 << u, drawn | 1 << v
        _split(grid[face], grid[faces], grid[PATH], length)
        faces += 1


@lean_kernel
def _tightest_piece(rows: Longs, part: int, drawn: int, faces: int, grid: Longs) -> tuple[int, int, int, int]:
    """The least number of faces that a piece fits, one of those, and that piece's inner vertices and feet."""
    best, left, tails, heads = (faces, 0, 0, 0), part ^ drawn, drawn, 0
    while (left or tails) and best[0] > 1:
        piece = 0
        if left:
            piece = component(rows, left, first(left), 0)
            left ^= piece
            feet = around(rows, piece) & drawn
        else:
            heads = heads or grid[UNDRAWN, first(tails)] & tails
            feet = tails & -tails | heads & -heads
            heads &= heads - 1
            tails = tails if heads else tails & tails - 1
        if size(feet) > 1:
            fitting = found = 0
            for face in range(FACES, faces):
                if not feet & ~grid[face, -1]:
                    fitting, found = fitting + 1, face
            if fitting < best[0]:
                best = fitting, found, piece, feet
    return best


@lean_kernel
def _find_path(rows: Longs, piece: int, feet: int, grid: Longs) -> int:
    """Writes a path through the piece between its first two feet, and gives its number of edges."""
    path, level, end = grid[PATH], grid[LEVEL], first(feet & feet - 1)
    level[0], length = feet & -feet, 1
    while piece and (length == 1 or not level[length - 1] & rows[end]):
        level[length] = around(rows, level[length - 1]) & piece
        piece ^= level[length]
        length += 1
    path[length] = end
    for step in range(length - 1, -1, -1):
        path[step] = first(level[step] & rows[path[step + 1]])
    return length


@lean_kernel
def _split(face: Longs, other: Longs, path: Longs, length: int) -> None:
    """The path cuts the face in two. `other` gets the part that follows the path's start."""
    vertex, taken = path[0], 0
    while vertex != path[length]:
        other[vertex], taken, vertex = face[vertex], taken | 1 << vertex, face[vertex]
    on_path = 1 << path[length]
    for step in range(length):
        face[path[step]], other[path[step + 1]] = path[step + 1], path[step]
        on_path |= 1 << path[step]
    face[-1], other[-1] = face[-1] & ~taken | on_path, taken | on_path
