"""Whether a fold is safe: the two conditions of the folding lemma in docs/proofs.md."""

from typing import NamedTuple

from explorer.algorithms.classes.adjacency import NONE
from explorer.algorithms.classes.remains import (
    FEW,
    STAMP,
    STEPS,
    Remains,
    common_neighbours,
    joined,
    joined_to_all,
    widest_neighbour,
)
from explorer.runtime.arrays import Ints, Longs
from explorer.runtime.compiled import inlined_kernel, lean_kernel

PROBES = 4
SCATTER = 2_654_435_761


class FoldSpace(NamedTuple):
    """Room for the tests. Only the first two arrays carry knowledge from one fold to the next."""

    dominator: Ints  # [y * colours + i]: a vertex of colour i joined to every neighbour of y that it may be
    hubs_apart: Longs  # a hash table, which may forget, of pairs with one common neighbour
    stamp: Longs
    link_stamp: Longs
    strays: Ints
    links: Ints
    wanted: Ints
    # For each link, a linked list of the strays that it is joined to.
    last_entry: Ints
    previous_entry: Ints
    entries: Ints


@lean_kernel
def _list_strays(graph: Remains, scratch: FoldSpace, vertex: int, widest: int) -> int:
    """Lists and stamps the vertices within distance 2 that `widest` could be joined to but is not."""
    indptr, _, heads, _, degree, colour, left, tally = graph
    dominator, stamp, strays = scratch.dominator, scratch.stamp, scratch.strays
    own = colour[widest] if len(left) > 1 else NONE
    count = 0
    for arc in range(indptr[vertex], indptr[vertex] + degree[vertex]):
        middle = heads[arc]
        slot = int(middle) * len(left) + colour[widest]
        if middle == widest or dominator[slot] == widest:
            continue
        dominator[slot] = widest
        tally[STEPS] += degree[middle]
        end = indptr[middle] + degree[middle]
        for onward in range(indptr[middle], end + 1):
            other = heads[onward] if onward < end else middle
            if stamp[other] == tally[STAMP]:
                dominator[slot] = NONE
            elif colour[other] != own and not joined(graph, widest, int(other)):
                dominator[slot], stamp[other], strays[count] = NONE, tally[STAMP], other
                count += 1
    return count


@lean_kernel
def _list_links(graph: Remains, scratch: FoldSpace, stray_count: int, cover: int, colour: int) -> int:
    """Lists the cover's neighbours of this colour that are joined to a stray, each with its strays."""
    stamp, count, entry = graph.tally[STAMP], 0, 0
    for place in range(stray_count):
        stray = int(scratch.strays[place])
        for index in range(common_neighbours(graph, stray, cover, scratch.wanted, 0)):
            link = scratch.wanted[index]
            if graph.colour[link] == colour:
                if scratch.link_stamp[link] != stamp:
                    scratch.link_stamp[link], scratch.last_entry[link] = stamp, NONE
                    scratch.links[count] = link
                    count += 1
                scratch.entries[entry], scratch.previous_entry[entry] = stray, scratch.last_entry[link]
                scratch.last_entry[link] = entry
                entry += 1
    return count


@inlined_kernel
def _add_shared(graph: Remains, scratch: FoldSpace, link: int, widest: int, count: int) -> int:
    """Appends the common neighbours to `wanted`, unless these are two hubs known to share the cover only."""
    if min(graph.degree[link], graph.degree[widest]) <= FEW:
        return common_neighbours(graph, link, widest, scratch.wanted, count)
    known = scratch.hubs_apart
    key = 1 + min(link, widest) * len(graph.degree) + max(link, widest)
    slot = (link + widest + SCATTER * min(link, widest)) % (len(known) - PROBES)
    for _ in range(PROBES):
        if known[slot] == key or known[slot] == 0:
            break
        slot += 1
    if known[slot] == key:
        return count
    end = common_neighbours(graph, link, widest, scratch.wanted, count)
    if end == count + 1:
        known[slot] = key
    return end


@lean_kernel
def unmatched_neighbour(graph: Remains, scratch: FoldSpace, vertex: int, cover: int, colour: int) -> int:
    """A neighbour of the cover with this colour that makes the fold unsafe, or NONE.

    The widest neighbour of the vertex stands in for all of them but the links, which are joined to a stray.
    """
    widest = widest_neighbour(graph, vertex, colour)
    graph.tally[STAMP] += 1
    stray_count = _list_strays(graph, scratch, vertex, widest)
    for index in range(_list_links(graph, scratch, stray_count, cover, colour)):
        link = int(scratch.links[index])
        if not joined(graph, vertex, link):
            count, entry = 0, scratch.last_entry[link]
            while entry != NONE:
                scratch.wanted[count], entry = scratch.entries[entry], scratch.previous_entry[entry]
                count += 1
            count = _add_shared(graph, scratch, link, widest, count)
            if joined_to_all(graph, vertex, colour, NONE, scratch.wanted, 0, count) == NONE:
                return link
    return NONE


@lean_kernel
def _walk(graph: Remains, stamp: Longs, reached: Ints, start: int, end: int, colour: int) -> int:
    """Appends the unstamped neighbours with this colour of reached[start:end]. Returns the new end."""
    indptr, _, heads, _, degree, colours, _, tally = graph
    for index in range(start, end):
        vertex = reached[index]
        tally[STEPS] += degree[vertex]
        for arc in range(indptr[vertex], indptr[vertex] + degree[vertex]):
            other = heads[arc]
            if colours[other] == colour and stamp[other] != tally[STAMP]:
                stamp[other], reached[end] = tally[STAMP], other
                end += 1
    return end


@lean_kernel
def one_sided_at_three(graph: Remains, scratch: FoldSpace, vertex: int, colour: int) -> int:
    """With three colours: a vertex of the same colour within 3 steps, but not by way of `colour` first."""
    own, tally, stamp, reached = int(graph.colour[vertex]), graph.tally, scratch.stamp, scratch.strays
    third = 3 - own - colour
    if graph.degree[widest_neighbour(graph, vertex, colour)] == graph.left[own] + graph.left[third]:
        return NONE
    # Walk first through `colour`, then through the third colour; the second walk must find nothing new.
    tally[STAMP] += 1
    reached[0], stamp[vertex] = vertex, tally[STAMP]
    beside = _walk(graph, stamp, reached, 0, 1, colour)
    opposite = _walk(graph, stamp, reached, 1, beside, third)
    _walk(graph, stamp, reached, 1, opposite, own)
    for index in range(1, opposite):
        stamp[reached[index]] = 0
    beside = _walk(graph, stamp, reached, 0, 1, third)
    opposite = _walk(graph, stamp, reached, 1, beside, colour)
    end = _walk(graph, stamp, reached, 1, opposite, own)
    return int(reached[opposite]) if end > opposite else NONE
