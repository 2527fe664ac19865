"""Automorphisms that can be drawn as a rotation or a reflection, and circles that show them.

A rotation moves all vertices but at most one in cycles of one length. A reflection swaps pairs, and what it
fixes must fit on a line (Eades and Lin, "Spring algorithms and symmetry", 2000).
"""

import math
from collections.abc import Iterator

import numpy as np

from explorer.algorithms.basic.sets import adjacency_matrix
from explorer.algorithms.layout.looks import DrawnSymmetry, powers
from explorer.model.graph import Graph
from explorer.runtime.arrays import Bools, Integers, Longs

_SAMPLED = 1024
_MIXING_ROUNDS = 24
_STEPS_FOR_A_CYCLE = 1_500


def sampled_group(generators: Integers, n: int, random: np.random.Generator) -> Longs:
    """Distinct products of the generators, the identity first: all of a small group, as a rule."""
    known: Longs = np.vstack((np.arange(n), generators)).astype(np.int64)
    if len(known) == 1:
        return known
    pool = known[random.integers(len(known), size=_SAMPLED)]
    for _ in range(_MIXING_ROUNDS):
        pool = pool.ravel()[pool[random.permutation(_SAMPLED)] + n * np.arange(_SAMPLED)[:, None]]
    pool = np.vstack((known, pool))
    return pool[np.sort(np.unique(pool @ random.integers(1 << 40, size=n), return_index=True)[1])]


def drawable(graph: Graph, group: Longs, distance: Integers) -> list[DrawnSymmetry]:
    """The kinds of symmetry that a drawing could show, richest first.

    Two automorphisms count as one kind if they move equally many vertices by each distance.
    """
    vertices, adjacent = np.arange(graph.n), adjacency_matrix(graph)
    swaps = group[(np.take_along_axis(group, group, axis=1) == vertices).all(axis=1)][1:]
    mirrors = swaps[_fit_on_a_line(swaps == vertices, adjacent)]

    def kinds(rows: Longs) -> Longs:
        moved = np.sort(distance[vertices, rows], axis=1)
        first = {row.tobytes(): index for index, row in reversed(list(enumerate(moved)))}
        return rows[sorted(first.values(), key=lambda index: moved[index].tolist())]

    found = [DrawnSymmetry(1, vertices, mirror) for mirror in kinds(mirrors)]
    for order, turns in _rotations(group):
        for turn in kinds(turns):
            reversing = mirrors[(turn[mirrors[:, turn]] == mirrors).all(axis=1)]
            if order == 2:
                reversing = reversing[(reversing != turn).any(axis=1)]
            found += [DrawnSymmetry(order, turn, mirror) for mirror in kinds(reversing)[:3]]
            found.append(DrawnSymmetry(order, turn))
    return sorted(found, key=lambda each: -each.order * (1 if each.mirror is None else 2))


def _fit_on_a_line(fixed: Bools, adjacent: Bools) -> Bools:
    """For each row, whether the chosen vertices have the degrees of paths."""
    degree = (fixed @ adjacent.astype(np.float32)) * fixed
    fits: Bools = (degree.max(axis=1) <= 2) & (degree.sum(axis=1) < np.maximum(2 * fixed.sum(axis=1), 1))
    return fits


def _rotations(group: Longs) -> Iterator[tuple[int, Longs]]:
    """Each order, with the rotations of that order among the elements and their powers."""
    count, n = group.shape
    vertices, rows = np.arange(n), n * np.arange(count)[:, None]
    length, power = np.zeros_like(group), group
    for steps in range(1, n + 1):
        length[(power == vertices) & (length == 0)] = steps
        if length.all():
            break
        power = group.ravel()[power + rows]
    # A vertex in the middle is a cycle of its own.
    length[(length == 1) & ((length == 1).sum(axis=1, keepdims=True) == 1)] = 0
    common = np.gcd.reduce(length, axis=1)
    whole = np.lcm.reduce(np.maximum(length, 1), axis=1)
    for order in range(2, n + 1):
        turns = []
        for row in np.flatnonzero(common % order == 0)[:64].tolist():
            turn = _raised(group[row], int(whole[row]) // order)
            if (powers(turn, order)[1:] == vertices).any(axis=0).sum() <= 1:
                turns += [turn] if row % 4 else _generating_powers(turn, order)
        if turns:
            yield order, np.array(turns)


def _raised(permutation: Longs, exponent: int) -> Longs:
    if exponent == 1:
        return permutation
    half = _raised(permutation[permutation], exponent // 2)
    return permutation[half] if exponent % 2 else half


def _generating_powers(turn: Longs, order: int) -> list[Longs]:
    return [row for step, row in enumerate(powers(turn, order)) if math.gcd(step, order) == 1]


def turning_cycles(graph: Graph, symmetry: DrawnSymmetry, random: np.random.Generator) -> Iterator[Longs]:
    """Hamiltonian cycles along which the rotation moves the vertices, as in LCF notation."""
    turned = powers(symmetry.turn, symmetry.order)
    if graph.n % symmetry.order:
        return
    orbit = turned.min(axis=0).tolist()
    around = [random.permutation(graph.neighbours(vertex)).tolist() for vertex in range(graph.n)]
    step_to = {
        int(turned[step, 0]): step for step in range(symmetry.order) if math.gcd(step, symmetry.order) == 1
    }
    paths = [[0]]
    for _ in range(_STEPS_FOR_A_CYCLE):
        if not paths:
            return
        path = paths.pop()
        if len(path) < graph.n // symmetry.order:
            met = {orbit[vertex] for vertex in path}
            paths += [[*path, vertex] for vertex in around[path[-1]] if orbit[vertex] not in met]
            continue
        for step in (step_to[vertex] for vertex in around[path[-1]] if vertex in step_to):
            yield turned[np.arange(symmetry.order) * step % symmetry.order][:, path].ravel()
