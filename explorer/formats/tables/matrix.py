"""Adjacency matrices, with or without names along their sides."""

import itertools
from collections.abc import Iterator

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.numbered import note_full_matrix
from explorer.formats.common.options import shown
from explorer.formats.tables import words
from explorer.formats.tables.frames import Frame, name_in, size_of
from explorer.formats.tables.rows import SPREADSHEET_ERRORS, Row, Table
from explorer.model.document import Document
from explorer.runtime.arrays import Floats
from explorer.runtime.words import counted


def read(table: Table, frame: Frame) -> Iterator[Document]:
    """After an empty line, a matrix without names may be followed by another of any size."""
    first_line = frame.top_line + (frame.column_names is not None)
    rows = (row for row in table.rows() if row.line >= first_line and not _is_total(frame, row))
    last_line = None
    for first in rows:
        if last_line is not None:
            if frame.column_names or frame.name_column is not None or first.line == last_line + 1:
                cause = f"the matrix has {counted(frame.size, 'column')} but more rows, so it is not square"
                raise table.source.error(first.line, cause)
            frame = Frame(first.line, size_of(first))
        matrix = _Matrix(table, frame)
        for row in itertools.islice(itertools.chain([first], rows), None if frame.two_mode else frame.size):
            matrix.take(row)
            last_line = row.line
        yield matrix.document(last_line)


def _is_total(frame: Frame, row: Row) -> bool:
    name = row.cells[0]
    return frame.column_names is not None and words.is_total(name) and name not in frame.column_names


class _Matrix:
    def __init__(self, table: Table, frame: Frame) -> None:
        self.source = table.source
        self.frame = frame
        self.may_be_short = frame.triangular or not table.spaced
        self.edges = Edges(table.source, from_both_ends=True)
        self.names = list(frame.column_names or ())
        self.unread = {name: column for column, name in enumerate(self.names)}
        self.count = 0

    def take(self, row: Row) -> None:
        self.source.progress.check()
        values = self._entries(row)
        heads = np.flatnonzero(values)
        self.edges.extend(np.column_stack((np.full(len(heads), self._vertex(row)), heads)), row.line)
        self.edges.weigh(values[heads])
        self.count += 1

    def _entries(self, row: Row) -> Floats:
        frame, cells = self.frame, self.frame.cells(row)
        too_long = len(row.cells) > max(frame.width, frame.start + frame.size)
        if too_long or (len(cells) < frame.size and not self.may_be_short):
            entries = counted(len(row.cells) - frame.start, "entry", "entries")
            raise self.source.error(row.line, f"this row of the matrix has {entries}, not {frame.size:,}")
        values = frame.entries(row)
        if np.isnan(values).any():
            cell = cells[int(np.argmax(np.isnan(values)))]
            what = SPREADSHEET_ERRORS.get(cell) or shown(cell)
            raise self.source.error(row.line, f"{what} is no number, and cannot stand in a matrix")
        return values

    def _vertex(self, row: Row) -> int:
        frame = self.frame
        if frame.name_column is None:
            return self.count
        name = name_in(row.cell(frame.name_column))
        if frame.column_names is None or frame.two_mode:
            self.names.append(name)
            return len(self.names) - 1
        if name not in self.unread:
            raise self.source.error(row.line, f"the row {shown(name)} is there twice, or has no column")
        return self.unread.pop(name)

    def document(self, last_line: int | None) -> Document:
        if self.frame.two_mode:
            self.edges.notes.append(
                "Rows and columns have different names, so they became the sides of a bipartite graph."
            )
        elif self.count < self.frame.size:
            cause = f"the matrix ends after {counted(self.count, 'row')} but has {self.frame.size:,} columns"
            raise self.source.error(last_line, cause + ", so it is not square")
        else:
            self.edges.directed = self.edges.is_one_way()
            note_full_matrix(self.edges, self.count)
        return self.edges.document(len(self.names) or self.frame.size, self.names or None)
