"""Every graph up to isomorphism, by canonical augmentation (McKay, 1998).

A graph is made from a smaller one by adding a vertex of least degree. Among those vertices one orbit is
canonical, and a child is kept only if its new vertex lies in it. So each graph has one parent, and only
the children of one parent need to be compared with each other.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from explorer.algorithms.small.batch import Batch, on_all_cores
from explorer.algorithms.small.bits import everyone, first, next_of_same_size, size
from explorer.algorithms.small.classes import is_bipartite
from explorer.algorithms.small.numbers import component_count, degree_range
from explorer.runtime.arrays import Longs
from explorer.runtime.compiled import inlined_kernel, lean_kernel
from explorer.runtime.progress import Progress


@dataclass(frozen=True)
class Population:
    plural: str
    most_vertices: int
    parents_per_batch: int
    connected: bool = True
    bipartite: bool = False
    trees: bool = False


POPULATIONS = {
    "all": Population("graphs", 11, 1024, connected=False),
    "connected": Population("connected graphs", 11, 1024),
    "bipartite": Population("connected bipartite graphs", 14, 4096, bipartite=True),
    "trees": Population("trees", 20, 8192, trees=True),
}

# The rows of the grid. Those from COLOURS on hold the colours at each depth of the search for a form.
CHILD, FORM, RIVAL, TRIAL, KEY, CHOICES, COLOURS = range(7)
# Sums of these stand for multisets of colours. Equal sums would only leave more to the search, except in
# trees, whose numbers the benchmark checks up to the limit.
WEIGHT = np.array([pow(0x9E3779B97F4A, power, 2**48 - 59) for power in range(1, 33)], dtype=np.int64)
WEIGHT_BITS = 54


@lean_kernel
def _refine(rows: Longs, colour: Longs, key: Longs) -> int:
    """Splits colours by the neighbours' colours until they are stable. Gives the first that is shared, or -1.

    A colour is the number of vertices with smaller colours, so it does not depend on the numbering.
    """
    n, changed, shared = len(rows), True, 0
    while changed and shared < n:
        for vertex in range(n):
            total, others = colour[vertex] << WEIGHT_BITS, rows[vertex]
            while others:
                total += WEIGHT[colour[first(others)]]
                others &= others - 1
            key[vertex] = total
        changed, shared = False, n
        for vertex in range(n):
            below = equal = 0
            for other in range(n):
                below += key[other] < key[vertex]
                equal += key[other] == key[vertex]
            changed |= below != colour[vertex]
            colour[vertex] = below
            shared = min(shared, below) if equal > 1 else shared
    return shared if shared < n else -1


@inlined_kernel
def _compare(one: Longs, other: Longs, n: int) -> int:
    for vertex in range(n):
        if one[vertex] != other[vertex]:
            return int(one[vertex] - other[vertex])
    return 0


@lean_kernel
def _choices(rows: Longs, colour: Longs, wanted: int, is_tree: bool) -> int:
    """The vertices of a colour, but one only of those known to be alike: twins, and in a tree all."""
    found = 0
    for vertex in range(len(rows)):
        if colour[vertex] == wanted and not (is_tree and found):
            others = found
            while others and (rows[vertex] ^ rows[first(others)]) & ~(1 << vertex | others & -others):
                others &= others - 1
            found |= 0 if others else 1 << vertex
    return found


@lean_kernel
def _form(rows: Longs, root: int, is_tree: bool, grid: Longs, best: Longs) -> None:
    """Renumbers the graph in a way that depends only on it and this root. Starts from its colours."""
    n, choices, trial = len(rows), grid[CHOICES], grid[TRIAL]
    choices[0], depth, best[0] = 1 << root, 0, -1
    while depth >= 0:
        if not choices[depth]:
            depth -= 1
            continue
        chosen = first(choices[depth])
        choices[depth] &= choices[depth] - 1
        before, colour = grid[COLOURS + depth], grid[COLOURS + depth + 1]
        for vertex in range(n):
            colour[vertex] = before[vertex] + (before[vertex] == before[chosen] and vertex != chosen)
        shared = _refine(rows, colour, grid[KEY])
        if shared >= 0:
            depth += 1
            choices[depth] = _choices(rows, colour, shared, is_tree)
            continue
        for vertex in range(n):
            row, others = 0, rows[vertex]
            while others:
                row |= 1 << colour[first(others)]
                others &= others - 1
            trial[colour[vertex]] = row
        if _compare(trial, best, n) > 0:
            for vertex in range(n):
                best[vertex] = trial[vertex]


@lean_kernel
def _is_canonical(child: Longs, is_tree: bool, grid: Longs) -> bool:
    """Whether the last vertex has the first colour, and the greatest form there, which is left in FORM."""
    n, colour = len(child), grid[COLOURS]
    for vertex in range(n):
        colour[vertex] = 0
        for other in range(n):
            colour[vertex] += size(child[other]) < size(child[vertex])
    _refine(child, colour, grid[KEY])
    if colour[n - 1]:
        return False
    _form(child, n - 1, is_tree, grid, grid[FORM])
    rivals = _choices(child, colour, 0, is_tree) & everyone(child) >> 1
    while rivals:
        _form(child, first(rivals), is_tree, grid, grid[RIVAL])
        if _compare(grid[RIVAL], grid[FORM], n) > 0:
            return False
        rivals &= rivals - 1
    return True


@lean_kernel
def _add_children(
    parent: Longs, connected: bool, bipartite: bool, trees: bool, grid: Longs, found: Longs, count: int
) -> int:
    last, eldest, least = len(parent), count, degree_range(parent)[0]
    child, lowest = grid[CHILD, : last + 1], 0
    for vertex in range(last):
        lowest |= (size(parent[vertex]) == least) << vertex
    for degree in range(int(connected or trees), 2 if trees else least + 2):
        upcoming = (1 << degree) - 1
        while upcoming <= everyone(parent):
            joined, upcoming = upcoming, next_of_same_size(upcoming) if upcoming else 1 << last
            if degree > least and lowest & ~joined:
                continue
            for vertex in range(last):
                child[vertex] = parent[vertex] | (joined >> vertex & 1) << last
            child[last] = joined
            if (bipartite and not is_bipartite(child, grid[KEY])) or (
                connected and component_count(child) > 1
            ):
                continue
            if _is_canonical(child, trees, grid):
                sibling = eldest
                while sibling < count and _compare(found[sibling], grid[FORM], last + 1):
                    sibling += 1
                if sibling == count:
                    for vertex in range(last + 1):
                        found[count, vertex] = grid[FORM, vertex]
                    count += 1
    return count


@lean_kernel
def _extend(
    parents: Longs, connected: bool, bipartite: bool, trees: bool, grid: Longs, found: Longs, room: int
) -> tuple[int, int]:
    """Goes on while there is room. Gives the numbers of parents done and of children found."""
    done = count = 0
    while done < len(parents) and count < room:
        count = _add_children(parents[done], connected, bipartite, trees, grid, found, count)
        done += 1
    return done, count


def _children(parents: Longs, among: Population, connected: bool, start: int, stop: int) -> Longs:
    n, parts = parents.shape[1] + 1, []
    room, most_of_one = 4096, n if among.trees else 1 << n - 1
    grid = np.empty((COLOURS + n + 1, n + 1), dtype=np.int64)
    while start < stop:
        # Small orders get a small array, and so do not wait for the compiler.
        found = np.empty((min(room, (stop - start) * most_of_one) + most_of_one, n), dtype=np.int64)
        done, count = _extend(parents[start:stop], connected, among.bipartite, among.trees, grid, found, room)
        parts.append(found[:count])
        start += done
    return np.concatenate(parts)


def all_graphs(n: int, among: Population, progress: Progress) -> Iterator[tuple[Batch, float]]:
    """One graph of each isomorphism class on n vertices, in batches, each with the share done after it.

    The order is the same on every machine. The memory is that of one batch for each smaller order.
    """
    if n == 0:
        return iter([] if among.connected else [(Batch(np.zeros((1, 0), dtype=np.int64)), 1.0)])
    return _generation(n, among, among.connected, progress)


def _generation(
    n: int, among: Population, connected: bool, progress: Progress
) -> Iterator[tuple[Batch, float]]:
    if n == 1:
        yield Batch(np.zeros((1, 1), dtype=np.int64)), 1.0
        return
    before = 0.0
    for smaller, after in _generation(n - 1, among, False, progress):
        for start in range(0, len(smaller), among.parents_per_batch):
            parents = smaller.rows[start : start + among.parents_per_batch]
            work = partial(_children, parents, among, connected)
            share = before + (after - before) * (start + len(parents)) / len(smaller)
            yield Batch(np.concatenate(on_all_cores(work, len(parents), 64, progress))), share
        before = after
