"""A plane embedding as a rotation system, and its faces."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.runtime.arrays import Bools, Integers, Ints
from explorer.runtime.compiled import kernel


@dataclass(frozen=True, eq=False)
class Walks:
    """Closed walks, one after another: walk i is vertices[start[i]:start[i + 1]]."""

    start: Ints
    vertices: Ints

    @classmethod
    def of_lengths(cls, lengths: Integers, vertices: Integers) -> Walks:
        return cls(np.concatenate(([0], np.cumsum(lengths))).astype(np.int32), vertices.astype(np.int32))

    def __len__(self) -> int:
        return len(self.start) - 1

    def __getitem__(self, index: int) -> Ints:
        return self.vertices[self.start[index] : self.start[index + 1]]

    def chosen(self, mask: Bools) -> Walks:
        return Walks.of_lengths(self.lengths[mask], self.vertices[mask[self.owner]])

    def rows(self, chosen: Integers | Bools, length: int) -> Ints:
        """The chosen walks, all of this length, as the rows of a table."""
        rows: Ints = self.vertices[self.start[:-1][chosen][:, None] + np.arange(length)]
        return rows

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.start)

    @cached_property
    def owner(self) -> Ints:
        """The walk of each corner, a corner being a place in `vertices`."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.lengths)

    @cached_property
    def following(self) -> Ints:
        """The next corner of the same walk."""
        following = np.arange(1, len(self.vertices) + 1, dtype=np.int32)
        following[self.start[1:] - 1] = self.start[:-1]
        return following


@dataclass(frozen=True, eq=False)
class Embedding:
    """rotation[indptr[v]:indptr[v + 1]] is N(v) in cyclic order.

    A face that arrives at v from u leaves towards the neighbour before u. So if the order is by increasing
    angle, bounded faces have positive area. Each component has faces of its own; a lone vertex has none.
    """

    indptr: Ints
    rotation: Ints
    reverse: Ints  # for each place in `rotation`, the place of the same edge at its other end

    @classmethod
    def of(cls, indptr: Ints, rotation: Integers) -> Embedding:
        tails = np.repeat(np.arange(len(indptr) - 1, dtype=np.int64), np.diff(indptr))
        heads = rotation.astype(np.int64)
        reverse = np.empty(len(rotation), dtype=np.int32)
        reverse[np.argsort(tails << 32 | heads)] = np.argsort(heads << 32 | tails)
        return cls(indptr, rotation.astype(np.int32), reverse)

    @cached_property
    def walks(self) -> Walks:
        start, arcs = self._traced
        return Walks(start, self.rotation[self.reverse[arcs]])

    @property
    def corner_arcs(self) -> Ints:
        """For each corner of `walks`, the place in `rotation` of the edge that leaves it."""
        return self._traced[1]

    @cached_property
    def _traced(self) -> tuple[Ints, Ints]:
        start = np.zeros(len(self.rotation) + 1, dtype=np.int32)
        arcs = np.empty_like(self.rotation)
        seen = np.zeros(len(arcs), dtype=bool)
        count = _trace_faces(self.indptr, self.rotation, self.reverse, seen, start, arcs)
        return start[: count + 1].copy(), arcs


@kernel
def _trace_faces(indptr: Ints, rotation: Ints, reverse: Ints, seen: Bools, start: Ints, arcs: Ints) -> int:
    faces = corners = 0
    for first in range(len(rotation)):
        if seen[first]:
            continue
        arc = first
        while not seen[arc]:
            seen[arc] = True
            arcs[corners] = arc
            corners += 1
            head, back = rotation[arc], reverse[arc]
            arc = (back if back > indptr[head] else indptr[head + 1]) - 1
        faces += 1
        start[faces] = corners
    return faces
