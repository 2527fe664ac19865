"""The planarity test of Boyer and Myrvold ("On the cutting edge", 2004), in linear time.

Vertices are numbered in depth-first order and handled from last to first. The part embedded so far is a
forest of blocks; the block that holds the tree edge to child c has, as its root, a stand-in n + c for the
parent of c. A vertex is *pertinent* while it leads to an edge still to be added at the current vertex, and
*active* while it leads to an ancestor of the current vertex. Active vertices must stay on the outer face.

Vertex w has the two *ends* 2w and 2w + 1, one towards each neighbour on the outer face of its block.
"""

from typing import NamedTuple

import numpy as np

from explorer.model.graph import Graph
from explorer.runtime.arrays import Ints
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import Progress

NONE = -1
VERTICES_PER_SLICE = 25_000


class Forest(NamedTuple):
    """The depth-first forest. All but `number` and `twin` are indexed by depth-first numbers."""

    number: Ints
    vertex: Ints  # the inverse of `number`
    parent: Ints
    least_ancestor: Ints  # the earliest vertex reached by one back edge, or the vertex itself
    lowpoint: Ints  # the same over the whole subtree
    first_child: Ints  # children by ascending lowpoint; merged ones are dropped lazily from the front
    sibling: Ints
    twin: Ints  # the reverse of each arc


class Blocks(NamedTuple):
    """The partial embedding."""

    waiting_arc: Ints  # the arc from the current vertex to this one, until it is embedded
    first_pertinent: Ints  # the children whose blocks are pertinent, active ones last
    last_pertinent: Ints
    next_pertinent: Ints
    flipped: Ints  # NONE until the child's block is merged, then whether it was turned over
    visited: Ints
    stack: Ints
    across: Ints  # for an end, the end by which the next vertex of the outer face is entered
    tip: Ints  # for an end, the free side of the outermost arc there; arc a has the sides 2a and 2a + 1
    beside: Ints  # for a side of an arc, the side that it touches in the rotation


class Outcome(NamedTuple):
    forest: Forest
    blocks: Blocks
    stuck_at: int  # the vertex whose edges could not be added, or NONE for a planar graph
    blocked_child: int  # names the block in which that happened


def add_edges(graph: Graph, progress: Progress) -> Outcome:
    """Embeds the edges until all are in or one is stuck. O(n + m). Source: Boyer and Myrvold."""
    n, arcs = graph.n, 2 * graph.m
    forest = Forest._make((*np.full((7, n), NONE, dtype=np.int32), np.empty(arcs, dtype=np.int32)))
    blocks = Blocks._make(
        (
            *np.full((5, n), NONE, dtype=np.int32),
            *np.full((2, 2 * n), NONE, dtype=np.int32),
            *np.full((2, 4 * n), NONE, dtype=np.int32),
            np.empty(2 * arcs, dtype=np.int32),
        )
    )
    progress.check()
    _search(graph.indptr, graph.indices, forest, blocks)
    for last in range(n, 0, -VERTICES_PER_SLICE):
        progress.check()
        first = max(0, last - VERTICES_PER_SLICE)
        stuck_at, child = _add_vertices(graph.indptr, graph.indices, forest, blocks, first, last)
        if stuck_at != NONE:
            return Outcome(forest, blocks, int(stuck_at), int(child))
    return Outcome(forest, blocks, NONE, NONE)


def rotation_of(graph: Graph, outcome: Outcome) -> Ints:
    """The arcs of each vertex in cyclic order, after a run that succeeded."""
    arcs = np.empty(2 * graph.m, dtype=np.int32)
    _read_rotation(graph.indptr, outcome.forest, outcome.blocks, arcs)
    return arcs


@kernel
def _search(indptr: Ints, indices: Ints, forest: Forest, blocks: Blocks) -> None:
    """Fills in the forest, and makes each tree edge a block of its own."""
    number, vertex, parent, least_ancestor, lowpoint, first_child, sibling, twin = forest
    across, tip, cursor = blocks.across, blocks.tip, blocks.stack
    n = len(number)
    for tail in range(n):
        cursor[tail] = indptr[tail]
        cursor[n + tail] = indptr[tail]
    for arc in range(len(indices)):
        twin[arc] = cursor[n + indices[arc]]
        cursor[n + indices[arc]] += 1

    count = 0
    for start in range(n):
        if number[start] != NONE:
            continue
        here = number[start] = least_ancestor[count] = lowpoint[count] = count
        vertex[count] = start
        count += 1
        while here != NONE:
            tail = vertex[here]
            arc = cursor[tail]
            if arc == indptr[tail + 1]:
                lowpoint[here] = min(lowpoint[here], least_ancestor[here])
                if parent[here] != NONE:
                    lowpoint[parent[here]] = min(lowpoint[parent[here]], lowpoint[here])
                here = parent[here]
                continue
            cursor[tail] += 1
            head = indices[arc]
            if number[head] == NONE:
                parent[count] = here
                here = number[head] = least_ancestor[count] = lowpoint[count] = count
                vertex[count] = head
                count += 1
                for side in range(2):
                    across[2 * (n + here) + side] = 2 * here + 1 - side
                    across[2 * here + 1 - side] = 2 * (n + here) + side
                    tip[2 * (n + here) + side] = 2 * arc + side
                    tip[2 * here + side] = 2 * twin[arc] + side
            elif number[head] != parent[here]:
                least_ancestor[here] = min(least_ancestor[here], number[head])

    # A bucket sort by lowpoint, with the buckets chained through `sibling`.
    for low in range(n):
        cursor[low] = NONE
    for child in range(n):
        if parent[child] != NONE:
            sibling[child] = cursor[lowpoint[child]]
            cursor[lowpoint[child]] = child
    for low in range(n - 1, -1, -1):
        child = cursor[low]
        while child != NONE:
            following = sibling[child]
            sibling[child] = first_child[parent[child]]
            first_child[parent[child]] = child
            child = following


@kernel
def _add_vertices(
    indptr: Ints, indices: Ints, forest: Forest, blocks: Blocks, first: int, last: int
) -> tuple[int, int]:
    """Embeds the back edges that end at last - 1, ..., first. Returns where it is stuck, if it is."""
    number, parent, waiting_arc = forest.number, forest.parent, blocks.waiting_arc
    for current in range(last - 1, first - 1, -1):
        tail = forest.vertex[current]
        for arc in range(indptr[tail], indptr[tail + 1]):
            descendant = number[indices[arc]]
            if descendant > current and parent[descendant] != current:
                waiting_arc[descendant] = arc
                _walk_up(forest, blocks, current, int(descendant))
        child = int(blocks.first_pertinent[current])
        blocks.first_pertinent[current] = NONE
        while child != NONE:
            blocked = _walk_down(forest, blocks, current, child)
            if blocked != NONE:
                return current, blocked
            child = blocks.next_pertinent[child]
        for arc in range(indptr[tail], indptr[tail + 1]):
            child = number[indices[arc]]
            if waiting_arc[child] != NONE:
                while parent[child] != current:
                    child = parent[child]
                return current, child
    return NONE, NONE


@kernel(inline="always")
def _walk_up(forest: Forest, blocks: Blocks, current: int, descendant: int) -> None:
    """Records the blocks between a descendant and the current vertex as pertinent."""
    n = len(forest.number)
    across, visited = blocks.across, blocks.visited
    first, last, following = blocks.first_pertinent, blocks.last_pertinent, blocks.next_pertinent
    # Going both ways round at once costs no more than the side that is about to be enclosed.
    one, other = 2 * descendant, 2 * descendant + 1
    while visited[one >> 1] != current and visited[other >> 1] != current:
        visited[one >> 1] = visited[other >> 1] = current
        child = (max(one, other) >> 1) - n
        if child < 0:
            one, other = across[one ^ 1], across[other ^ 1]
            continue
        above = forest.parent[child]
        if first[above] == NONE:
            first[above] = last[above] = child
            following[child] = NONE
        elif forest.lowpoint[child] < current:
            following[last[above]] = child
            following[child] = NONE
            last[above] = child
        else:
            following[child] = first[above]
            first[above] = child
        if above == current:
            break
        one, other = 2 * above, 2 * above + 1


@kernel
def _is_active(forest: Forest, flipped: Ints, current: int, vertex: int) -> bool:
    if forest.least_ancestor[vertex] < current:
        return True
    child = forest.first_child[vertex]
    while child != NONE and flipped[child] != NONE:
        child = forest.sibling[child]
    forest.first_child[vertex] = child
    return bool(child != NONE and forest.lowpoint[child] < current)


@kernel(inline="always")
def _join(links: Ints, one: int, other: int) -> None:
    links[one] = other
    links[other] = one


@kernel
def _walk_down(forest: Forest, blocks: Blocks, current: int, top_child: int) -> int:
    """Embeds back edges along both sides of a block. Returns the child of a lower block that bars the way."""
    waiting_arc, first_pertinent, _, next_pertinent, flipped, _, stack, across, tip, beside = blocks
    n = len(flipped)
    root = n + top_child
    for root_end in range(2 * root, 2 * root + 2):
        height = 0
        entered = across[root_end]
        while entered >> 1 != root:
            vertex = entered >> 1
            arc = waiting_arc[vertex]
            if arc != NONE:
                while height:  # merge the blocks through which the walk came down
                    height -= 2
                    upper_end, lower_end = stack[height], stack[height + 1]
                    child = (lower_end >> 1) - n
                    first_pertinent[upper_end >> 1] = next_pertinent[child]
                    flipped[child] = 1 - ((upper_end ^ lower_end) & 1)
                    _join(across, upper_end, across[lower_end ^ 1])
                    _join(beside, tip[upper_end], tip[lower_end])
                    tip[upper_end] = tip[lower_end ^ 1]
                _join(beside, tip[root_end], 2 * arc)
                tip[root_end] = 2 * arc + 1
                _join(beside, tip[entered], 2 * forest.twin[arc])
                tip[entered] = 2 * forest.twin[arc] + 1
                _join(across, root_end, entered)
                waiting_arc[vertex] = NONE
            if first_pertinent[vertex] != NONE:
                # Go down on the side of a pertinent vertex, and if possible of one that is not active.
                lower_root = n + first_pertinent[vertex]
                best_end, best_rank = 2 * lower_root, 0
                for end in range(2 * lower_root, 2 * lower_root + 2):
                    next_vertex = across[end] >> 1
                    if waiting_arc[next_vertex] != NONE or first_pertinent[next_vertex] != NONE:
                        rank = 1 if _is_active(forest, flipped, current, next_vertex) else 2
                        if rank > best_rank:
                            best_end, best_rank = end, rank
                if best_rank == 0:
                    return int(lower_root - n)
                stack[height], stack[height + 1] = entered, best_end
                height += 2
                entered = across[best_end]
            elif _is_active(forest, flipped, current, vertex):
                _join(across, root_end, entered)  # nobody need walk past the finished vertices again
                break
            else:
                entered = across[entered ^ 1]
    return NONE


@kernel
def _read_rotation(indptr: Ints, forest: Forest, blocks: Blocks, arcs: Ints) -> None:
    flipped, tip, beside = blocks.flipped, blocks.tip, blocks.beside
    n = len(flipped)
    mirrored, cursor = blocks.visited, blocks.stack
    for here in range(n):
        cursor[here] = indptr[forest.vertex[here]]
        above = forest.parent[here]
        if above == NONE:
            mirrored[here] = 0
            continue
        mirrored[here] = mirrored[above] ^ max(flipped[here], 0)
        # A block that was never merged fits into any corner of its cut vertex.
        for stand_in in range(2 if flipped[here] == NONE else 1):
            owner = above if stand_in else here
            end = 2 * (here + stand_in * n) + mirrored[here]
            side = tip[end]
            while True:
                arcs[cursor[owner]] = side >> 1
                cursor[owner] += 1
                if side ^ 1 == tip[end ^ 1]:
                    break
                side = beside[side ^ 1]
