"""Edges between vertices that are known by name alone."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.data import Data
from explorer.formats.common.names import are_plain, as_integer, unguard
from explorer.formats.common.options import shown
from explorer.formats.common.slices import slices
from explorer.formats.common.source import Source
from explorer.model.document import Document
from explorer.runtime.arrays import Integers, Longs
from explorer.runtime.words import counted

_MISSING_VALUES = ("NA", "N/A", "n/a", "NaN", "nan", "null", "NULL", "None", "-", "?")


class Resolved(NamedTuple):
    vertices: list[str] | Integers  # names, or integers in ascending order
    pairs: Integers  # the edges, by places among the vertices


class NamedEdges:
    """Integer names come out in ascending order, others as they appear. Each spelling is tidied once."""

    def __init__(self, source: Source, clean: Callable[[str], str] = unguard) -> None:
        self.source = source
        self.edges = Edges(source, distinct_names=True, data=Data(untyped=True))
        self.number: defaultdict[str, int] = defaultdict(itertools.count().__next__)
        self.keep_order = False
        self._clean = clean
        self._integer_pairs: list[Longs] = []
        self._integer_edges = 0

    def add(self, tail: str, head: str) -> None:
        self.edges.add(self.number[tail], self.number[head])

    def add_vertex(self, name: str) -> None:
        self.number[name]

    def add_ends(self, ends: Sequence[str], line: int) -> None:
        """Tails and heads in turn."""
        self.edges.extend(np.fromiter(map(self.number.__getitem__, ends), np.int32).reshape(-1, 2), line)
        self.check_size(line)

    def add_integers(self, pairs: Longs, line: int) -> None:
        self._integer_edges += len(pairs)
        self._integer_pairs.append(pairs)
        self.check_size(line)

    def check_size(self, line: int | None) -> None:
        self.source.check_size(line, vertices=len(self.number))
        self.edges.make_room(self._integer_edges, line)

    def resolve(self) -> Resolved:
        progress = self.source.progress
        spellings = list(self.number)
        names: list[str] = []
        literal = self.keep_order
        for cells in slices(spellings, progress):
            if are_plain(cells):
                names += cells
            else:
                names += map(self._clean, cells)
                literal |= any(cell.startswith("'") for cell in cells)
        integers = None if literal else self._as_integers(names)
        if integers is not None:
            ends = np.concatenate([integers[self.edges.pairs], *self._integer_pairs]).ravel()
            self._integer_pairs.clear()
            values, places = _ranks(np.concatenate((ends, integers)))
            return Resolved(values, places[: len(ends)].reshape(-1, 2))
        if names == spellings and not self._integer_pairs:
            return Resolved(names, self.edges.pairs.copy())
        parts: list[Integers] = [self.edges.pairs]
        if self._integer_pairs:
            values, places = _ranks(np.concatenate(self._integer_pairs).ravel())
            parts.append(places.reshape(-1, 2) + len(names))
            names += self._spelt(values)
        number: defaultdict[str, int] = defaultdict(itertools.count().__next__)
        merged = np.array([number[name] for part in slices(names, progress) for name in part], np.int32)
        return Resolved(list(number), merged[np.concatenate(parts)])

    def _as_integers(self, names: list[str]) -> Longs | None:
        values = []
        for part in slices(names, self.source.progress):
            for name in part:
                integer = as_integer(name)
                if integer is None or (self.source.is_ours and integer != name):
                    return None
                values.append(int(integer))
        return np.array(values, dtype=np.int64)

    def _spelt(self, values: Integers) -> list[str]:
        places = slices(range(len(values)), self.source.progress)
        return [str(value) for part in places for value in values[part[0] : part[-1] + 1].tolist()]

    def document(self, resolved: Resolved | None = None) -> Document:
        vertices, pairs = resolved or self.resolve()
        self.source.check_size(None, vertices=len(vertices))
        del self.edges.ends[:]
        self.edges.extend(pairs, None)
        if isinstance(vertices, list):
            if not self.source.is_ours:
                self._note_oddities(vertices)
            return self.edges.document(len(vertices), vertices)
        from_zero = len(vertices) == 0 or (vertices[0] == 0 and vertices[-1] == len(vertices) - 1)
        return self.edges.document(len(vertices), None if from_zero else self._spelt(vertices))

    def _note_oddities(self, names: list[str]) -> None:
        """Names that are probably slips, though only the user can tell."""
        self.edges.note_twins(names)
        notes = self.edges.notes
        words = list(itertools.filterfalse(str.isdecimal, names))
        if words and 3 * len(words) <= len(names):
            count = counted(len(words), "name is", "names are")
            notes.append(f"Most vertices are numbers, but {count} not, such as {shown(words[0])}.")
        for name in filter(self.number.__contains__, _MISSING_VALUES):
            notes.append(f"Read {shown(name)} as the name of a vertex, not as a missing value.")


def _ranks(values: Longs) -> tuple[Longs, Integers]:
    """The distinct values, ascending, and the place of each value among them."""
    if len(values) and values.min() >= 0 and values.max() < 8 * len(values):
        present = np.zeros(values.max() + 1, dtype=bool)
        present[values] = True
        return np.flatnonzero(present), (np.cumsum(present, dtype=np.int32) - 1)[values]
    distinct, places = np.unique(values, return_inverse=True)
    return distinct, places
