"""Triangulates the inside of a cycle without bringing any two of its vertices closer.

The boundary of the part still to be filled is the *front*. A chord cuts off one of its corners whenever that
makes no shortcut; otherwise the front steps inwards at a vertex nearest to the cycle. docs/proofs.md proves
that this ends.
"""

from typing import NamedTuple

import numpy as np

from explorer.runtime.arrays import Ints, Shorts
from explorer.runtime.compiled import kernel
from explorer.runtime.progress import UNWATCHED, Progress

WORK_PER_SLICE = 20_000_000


class Front(NamedTuple):
    """A slot for each vertex of the cycle; a new vertex takes the slot of the one that it covers."""

    vertex: Ints
    before: Ints
    after: Ints
    depth: Ints  # the distance from the cycle
    untested: Ints  # whether the chord past this corner has changed since it was refused
    between: Shorts  # the distances among the slots
    to_cycle: Shorts  # to_cycle[x, a] = d(x, a)
    needed: Shorts  # needed[x, b] = max over a of d(a, b) - d(a, x): how far x must stay from b
    tally: Ints  # the length of the front, the vertices, the triangles, a slot that is in use


def fill(metric: Ints, progress: Progress = UNWATCHED) -> Ints:
    """Triangles that fill the cycle 0, 1, ..., L - 1, whose distances are given, with new vertices from L on.

    They run the same way round as the cycle. O(L³) time, O(L²) vertices. Source: docs/methods.md.
    """
    length = len(metric)
    slots = np.arange(length, dtype=np.int32)
    between, to_cycle, needed = (metric.astype(np.int16) for _ in range(3))
    depth, untested = np.zeros_like(slots), np.ones_like(slots)
    tally = np.array([length, length, 0, 0], dtype=np.int32)
    front = Front(
        slots, np.roll(slots, 1), np.roll(slots, -1), depth, untested, between, to_cycle, needed, tally
    )
    triangles = np.empty((2 * length * (int(metric.max()) // 2 + 3), 3), dtype=np.int32)
    while tally[0]:
        progress.check()
        _shrink(front, triangles.ravel())
    return triangles[: tally[2]].copy()


@kernel
def _shrink(front: Front, corners: Ints) -> None:
    vertex, before, after, depth, untested, between, to_cycle, needed, tally = front
    length, work = len(vertex), 0
    while tally[0] > 3 and work < WORK_PER_SLICE:
        work += 8 * length
        slot = shallowest = tally[3]
        has_chord = False
        for _ in range(tally[0]):
            if untested[slot]:
                untested[slot] = 0
                left, right = before[slot], after[slot]
                has_chord = between[left, right] > 1 and _is_safe(needed[left], to_cycle[right])
                if has_chord:
                    break
            if depth[slot] < depth[shallowest]:
                shallowest = slot
            slot = after[slot]
        if not has_chord:
            slot = shallowest
        left, right = before[slot], after[slot]
        untested[left] = untested[right] = untested[slot] = 1
        if has_chord:
            _emit(corners, tally, vertex[left], vertex[slot], vertex[right])
            after[left], before[right] = right, left
            tally[0] -= 1
            _shorten_through(front, left, right)
            _shorten_through(front, right, left)
            work += length * int(tally[0])
        else:
            _emit(corners, tally, vertex[left], vertex[slot], tally[1])
            _emit(corners, tally, vertex[slot], vertex[right], tally[1])
            vertex[slot] = tally[1]
            tally[1] += 1
            _step_inwards(front, left, slot, right)
        tally[3] = right
    if tally[0] == 3:
        _emit(corners, tally, vertex[before[tally[3]]], vertex[tally[3]], vertex[after[tally[3]]])
        tally[0] = 0


@kernel
def _emit(corners: Ints, tally: Ints, first: int, second: int, third: int) -> None:
    place = 3 * tally[2]
    corners[place], corners[place + 1], corners[place + 2] = first, second, third
    tally[2] += 1


@kernel
def _is_safe(needed: Shorts, to_cycle: Shorts) -> bool:
    """Whether d(a, p) + 1 + d(q, b) ≥ d(a, b) for all a and b, given needed[p] and to_cycle[q]."""
    shortcuts = 0
    for other in range(len(needed)):
        shortcuts += int(needed[other] > to_cycle[other] + 1)
    return shortcuts == 0


@kernel
def _shorten_through(front: Front, near: int, far: int) -> None:
    """Updates the slots that a new edge from `near` brings closer to `far`. Their rows alone change."""
    between, to_cycle, needed = front.between, front.to_cycle, front.needed
    slot = near
    for _ in range(front.tally[0]):
        detour = between[slot, near] + 1
        if detour < between[slot, far]:
            for other in range(len(between)):
                between[slot, other] = min(between[slot, other], between[far, other] + detour)
            for other in range(len(between)):
                to_cycle[slot, other] = min(to_cycle[slot, other], to_cycle[far, other] + detour)
            for other in range(len(between)):
                needed[slot, other] = max(needed[slot, other], needed[far, other] - detour)
            front.depth[slot] = min(front.depth[slot], front.depth[far] + detour)
        slot = front.after[slot]


@kernel
def _step_inwards(front: Front, left: int, slot: int, right: int) -> None:
    """A vertex joined to a path of three changes no distance among the others."""
    between, to_cycle, needed = front.between, front.to_cycle, front.needed
    for other in range(len(between)):
        between[slot, other] = 1 + min(between[left, other], between[slot, other], between[right, other])
    for other in range(len(between)):
        to_cycle[slot, other] = 1 + min(to_cycle[left, other], to_cycle[slot, other], to_cycle[right, other])
    for other in range(len(between)):
        needed[slot, other] = max(needed[left, other], needed[slot, other], needed[right, other]) - 1
    between[slot, slot] = 0
    for other in range(len(between)):
        between[other, slot] = between[slot, other]
    front.depth[slot] += 1
