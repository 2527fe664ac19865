"""Sets of vertices as the bits of an integer."""

from typing import NamedTuple

from explorer.runtime.arrays import Longs
from explorer.runtime.compiled import inlined_kernel


class Space(NamedTuple):
    """What a kernel may write on, and what it is given besides the graph."""

    grid: Longs  # a column for each vertex
    table: Longs  # an entry for each set of vertices, in a graph of up to MOST_FOR_TABLE
    given: Longs


MOST_VERTICES = 62
MOST_FOR_TABLE = 14


@inlined_kernel
def size(members: int) -> int:
    """The compiler knows this loop, and makes it one instruction."""
    count = 0
    while members:
        members &= members - 1
        count += 1
    return count


@inlined_kernel
def first(members: int) -> int:
    return size((members & -members) - 1)


@inlined_kernel
def everyone(rows: Longs) -> int:
    return (1 << len(rows)) - 1


@inlined_kernel
def next_of_same_size(members: int) -> int:
    """The next greater integer with as many bits, of which it needs one (Gosper, 1972)."""
    carried = members + (members & -members)
    return carried | (members ^ carried) >> first(members) + 2


@inlined_kernel
def around(rows: Longs, members: int) -> int:
    """All that have a neighbour among the members."""
    found = 0
    while members:
        found |= rows[first(members)]
        members &= members - 1
    return found


@inlined_kernel
def opposite(rows: Longs, vertex: int, flip: int) -> int:
    """The neighbours if `flip` is 0, and those in the complement if it is `everyone`."""
    return int(rows[vertex] ^ flip) & ~(1 << vertex)


@inlined_kernel
def component(rows: Longs, within: int, start: int, flip: int = 0) -> int:
    """All that paths inside `within` reach from the vertex `start`."""
    reached = waiting = 1 << start
    while waiting:
        new = opposite(rows, first(waiting), flip) & within & ~reached
        reached |= new
        waiting = waiting & waiting - 1 | new
    return reached


@inlined_kernel
def levels(rows: Longs, root: int, level: Longs) -> int:
    """Puts the vertices at each distance into `level`, and then an empty set. Gives the greatest distance."""
    level[0] = reached = 1 << root
    depth = 0
    while level[depth]:
        level[depth + 1] = around(rows, level[depth]) & ~reached
        depth += 1
        reached |= level[depth]
    return depth - 1
