"""Matrix Market: a square matrix is a graph; in any other, rows and columns are two sides."""

import math
import re
from collections.abc import Iterator

from explorer.formats.common.builder import Edges, coordinate
from explorer.formats.common.numbered import (
    names_from_one,
    natural,
    oblong_matrix,
    regular_rows,
    vertex_in,
)
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source, numbered_lines
from explorer.model.document import Document
from explorer.runtime.words import counted

START = re.compile(r"\s*%+ ?MatrixMarket", re.IGNORECASE)
_VALUES_IN = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.edges = Edges(source, from_both_ends=True)
        self.dense = False
        self.values: int | None = None  # how many numbers an entry has; None without a banner
        self.symmetry = "general"
        self.rows = self.columns = self.size_line = 0
        self.promised = self.seen = self.zeros = 0
        self.cell = (0, 0)  # the next one of a dense matrix

    def document(self) -> Document:
        line = 1
        for first, block in self.source.blocks():
            square = self.rows == self.columns and not self.dense
            rows = regular_rows(block, self.rows) if square else None
            if (
                rows is not None
                and rows.shape[1] - 2 == self.values
                and self.seen + len(rows) <= self.promised
            ):
                kept = rows[(rows[:, 2:] != 0).all(axis=1)]
                self.edges.extend(kept[:, :2] - 1, first)
                self.edges.weigh(kept[:, 2:].ravel())
                self.seen += len(rows)
                self.zeros += len(rows) - len(kept)
                line = first + len(rows) - 1
            else:
                for line, text in numbered_lines(first, block):
                    self._take(line, text)
        if not self.size_line:
            raise self.source.error(line, "the line with the size of the matrix is missing")
        if self.seen < self.promised:
            entries = counted(self.seen, "entry", "entries")
            raise self.source.error(
                line, f"the file ends after {entries}, but line {self.size_line} promises {self.promised:,}"
            )
        if self.zeros and not self.dense:
            self.edges.notes.append(f"Skipped {counted(self.zeros, 'entry', 'entries')} of value zero.")
        if self.rows == self.columns:
            self.edges.directed = self.symmetry == "general" and self.edges.is_one_way()
            return self.edges.document(self.rows, names_from_one(self.source, self.rows))
        return oblong_matrix(self.edges, self.rows, self.columns)

    def _take(self, line: int, text: str) -> None:
        words = text.split()
        if not self.size_line and (banner := START.match(text)):
            self._banner(line, text[banner.end() :].lower().split())
        elif not words or words[0][0] in "%#":
            return
        elif not self.size_line:
            self._size(line, words)
        else:
            self._entry(line, words)

    def _banner(self, line: int, words: list[str]) -> None:
        kind, storage, field, self.symmetry = [*words, "", "", "", ""][:4]
        self.symmetry = self.symmetry or "general"
        for word, allowed in (
            (kind, ("matrix",)),
            (storage, ("coordinate", "array")),
            (field, tuple(_VALUES_IN)),
            (self.symmetry, _SYMMETRIES),
        ):
            if word not in allowed:
                raise self.source.error(
                    line, f"the banner has {shown(word)} where it needs {' or '.join(allowed)}"
                )
        self.dense = storage == "array"
        self.values = max(_VALUES_IN[field], self.dense)

    def _size(self, line: int, words: list[str]) -> None:
        source = self.source
        if len(words) != 3 - self.dense:
            raise source.error(
                line, 'the size line must be "ROWS COLUMNS' + ('"' if self.dense else ' ENTRIES"')
            )
        self.rows, self.columns, *count = (natural(source, line, word, "a size") for word in words)
        n, skew = self.rows, self.symmetry == "skew-symmetric"
        if self.symmetry != "general" and n != self.columns:
            raise source.error(line, f"a {self.symmetry} matrix must be square")
        source.check_size(line, n if n == self.columns else n + self.columns, sum(count))
        cells = n * self.columns if self.symmetry == "general" else n * (n + 1) // 2 - (n if skew else 0)
        self.promised, self.size_line, self.cell = count[0] if count else cells, line, (int(skew), 0)

    def _entry(self, line: int, words: list[str]) -> None:
        source = self.source
        self.seen += 1
        if self.seen > self.promised:
            raise source.error(
                line, f"there are more entries than the {self.promised:,} of line {self.size_line}"
            )
        needed = (self.values or 0) + (0 if self.dense else 2)
        if not needed <= len(words) <= (needed if self.values else 3):
            raise source.error(line, f"an entry has {counted(needed, 'number')} here, not {len(words):,}")
        if self.dense:
            row, column = self.cell
            top = 0 if self.symmetry == "general" else column + 1 + (self.symmetry == "skew-symmetric")
            self.cell = (row + 1, column) if row + 1 < self.rows else (top, column + 1)
        else:
            row = vertex_in(source, line, words.pop(0), self.rows)
            column = vertex_in(source, line, words.pop(0), self.columns)
        values = [coordinate(word.lower().replace("d", "e")) for word in words]  # Fortran writes 1.0D+00
        for word, value in zip(words, values, strict=True):
            if math.isnan(value):
                raise source.error(line, f"{shown(word)} is no number")
        if values and not any(values):
            self.zeros += 1
            return
        self.edges.add(row, column if self.rows == self.columns else self.rows + column)
        self.edges.weigh(values[:1])
        if any(values[1:]):
            self.edges.describe("imaginary", values[1])


def read(source: Source) -> Iterator[Document]:
    yield _Reader(source).document()
