"""Whether a table is a matrix, and where its numbers and names are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.formats.common.builder import coordinate
from explorer.formats.common.names import as_integer, unguard
from explorer.formats.tables import words
from explorer.formats.tables.headers import MOST_TITLE_ROWS
from explorer.formats.tables.rows import Row, Table, is_number
from explorer.runtime.arrays import Floats

_WORDS = dict.fromkeys(("x", "true", "yes", "✓"), 1.0)
_WORDS |= dict.fromkeys(("", "-", "–", ".", "false", "no", "∞", "inf", "infinity", "nan", "na", "n/a"), 0.0)
_CELLS_LOOKED_AT = 20_000


@dataclass(frozen=True)
class Frame:
    top_line: int  # of the column names, or else of the first row
    size: int  # the number of columns
    start: int = 0  # the first of them
    column_names: list[str] | None = None
    name_column: int | None = None
    width: int = 0  # a row may have this many cells, if more than the matrix needs
    two_mode: bool = False  # rows and columns are different vertices
    triangular: bool = False  # each row stops at the diagonal

    def cells(self, row: Row) -> Sequence[str]:
        """The row's entries. Digits may have nothing between them."""
        cells = row.cells[self.start : self.start + self.size]
        is_packed = len(cells) == 1 and len(cells[0]) == self.size > 1 and cells[0].isdecimal()
        return cells[0] if is_packed else cells

    def entries(self, row: Row) -> Floats:
        """NaN for what cannot stand in a matrix."""
        cells, values = self.cells(row), np.zeros(self.size)
        for column in [column for column, cell in enumerate(cells) if cell != "0"]:
            word = cells[column].lower()
            values[column] = _WORDS[word] if word in _WORDS else coordinate(word.replace("−", "-"))
        return values

    def block(self, rows: Sequence[Row]) -> Floats:
        return np.array([*map(self.entries, rows[: min(self.size, 4 + _CELLS_LOOKED_AT // self.size)])])


def name_in(cell: str) -> str:
    return as_integer(cell) or unguard(cell)


def size_of(row: Row) -> int:
    packed = len(row.cells) == 1 and set(row.cells[0]) <= {"0", "1"}
    return len(row.cells[0] if packed else row.cells)


def find(table: Table, forced: bool = False) -> Frame | None:
    """Titles and a line with the size may stand above it."""
    rows = table.sample
    width = max(map(size_of, rows[:200]))
    if not forced and len(rows) > MOST_TITLE_ROWS + width:
        # So long a table is only a matrix if it has two modes or others follow, with numbers down to its end.
        inner = Frame(0, max(width - 2, 1), 1)
        if width < 3 or all(np.isnan(inner.entries(row)).any() for row in rows[-3:]):
            return None
    for place, row in enumerate(rows[:MOST_TITLE_ROWS]):
        frame = _with_names(table, rows[place:]) or _without_names(table, rows[place:])
        if frame is not None and (place == 0 or frame.size > 2 or frame.name_column is not None):
            return frame
        filled = [cell for cell in row.cells if cell]
        is_title = not is_number(filled[0]) and (table.spaced or len(filled) < width - 1)
        is_size = filled[0] in (str(width), str(width - 1)) and len(filled) < min(width, 3)
        if not (is_title or is_size):
            break
    return _as_given(rows) if forced else None


def _with_names(table: Table, rows: Sequence[Row]) -> Frame | None:
    """Names along the top, and the same down the left or the right side."""
    top, below = rows[0], [row for row in rows[1:] if not words.is_total(row.cells[0])]
    if len(below) < 2:
        return None
    titles, left = top.cells, _indent(below)
    full = all(len(row.cells) == len(titles) + 1 for row in below[:5])
    first = (words.placeholder_numbers(titles) or titles)[0]
    if full and first and {name_in(titles[0]), first} & {name_in(row.cells[0]) for row in below}:
        titles = ["", *titles]  # R and plain text leave out the corner
    right = max(len(row.cells) for row in below) - 1
    for name_column, start, stop in ((left, left + 1, len(titles)), (right, left, right)):
        corner = Row(top.line, titles).cell(name_column)
        names = [name_in(cell) for cell in titles[start:stop]]
        heads = [name_in(row.cell(name_column)) for row in below]
        while names[2:] and names[-1] not in heads and _is_aside(below, start + len(names) - 1, names[-1]):
            names.pop()
        if len(names) < 2 or "" in names or len(set(names)) < len(names) or is_number(corner):
            continue
        # R writes "New York" as New.York above a column.
        spelling = {head.casefold().replace(" ", "."): head for head in heads if head not in names}
        names = [n if n in heads else spelling.pop(n.casefold().replace(" ", "."), n) for n in names]
        frame = Frame(top.line, len(names), start, names, name_column, max(len(titles), name_column + 1))
        block = frame.block(below)
        if not _is_mostly_numbers(frame, below, block) or (corner and not block.any()):
            continue
        if names == ["0", "1"] and (len(below) > 2 or block.diagonal().any()):
            continue  # pandas numbers the two columns of an edge list, and its rows
        numbers = words.placeholder_numbers(names)
        if set(heads) <= set(numbers) and (len(heads) == len(numbers) or not table.complete):
            square = block[:, [numbers.index(head) for head in heads[: len(block)]]]
            if table.source.options.format or not square.diagonal().any() or (square == square.T).all():
                return replace(frame, column_names=numbers)
        known = len(set(heads) & set(names))
        if 3 * known >= 2 * len(heads) and known > 1 and not (corner and len(below) > len(names)):
            return frame
        all_new = known == 0 and len(set(heads)) == len(heads) and (numbers or not words.named_ends(titles))
        if all_new and not corner and name_column == left and np.isin(block, (0, 1)).all():
            return _two_mode(table, frame, block, len(below))
    return None


def _two_mode(table: Table, frame: Frame, block: Floats, rows: int) -> Frame:
    square = block[:, : len(block)]
    could_be_square = rows == frame.size > 2 if table.complete else square.any()
    like_one_mode = could_be_square and not square.diagonal().any() and np.array_equal(square, square.T)
    if like_one_mode and table.source.options.header != "yes":
        raise table.question(
            frame.top_line,
            "the matrix is symmetric, but its rows and columns have different names",
            ("skip", str(frame.top_line), "they are the same vertices, named as the rows are"),
            ("header", "yes", "they are the two sides of a bipartite graph"),
        )
    return replace(frame, two_mode=True)


def _indent(rows: Sequence[Row]) -> int:
    return min(next(column for column, cell in enumerate(row.cells) if cell) for row in rows)


def _is_aside(rows: Sequence[Row], column: int, title: str) -> bool:
    """A column of totals or of remarks."""
    cells = [cell for row in rows[:20] if (cell := row.cell(column))]
    return words.is_total(title) or {is_number(cell) or cell.lower() in _WORDS for cell in cells} == {False}


def _is_mostly_numbers(frame: Frame, rows: Sequence[Row], block: Floats) -> bool:
    """A slip or two leaves a matrix a matrix, so that reading can point at them."""
    return 8 * int(np.isnan(block).sum()) <= sum(len(frame.cells(row)) for row in rows[: len(block)])


def _without_names(table: Table, rows: Sequence[Row]) -> Frame | None:
    """Or with names along one side only."""
    top = rows[0]
    size = size_of(top)
    stairs = all(len(row.cells) == count and row.cells[-1] == "0" for count, row in enumerate(rows, 1))
    if stairs and len(rows) > 2:
        return Frame(top.line, len(rows), triangular=True)
    start = _indent(rows)
    if any("" in row.cells[start:] for row in rows):
        start = 0
    if not start and table.complete and any("" in row.cells for row in rows):
        size = max(size, len(rows))  # empty cells stand for zeros, also at the end of a row
    names = [name_in(cell) for cell in top.cells[start:]]
    size -= start
    candidates = [(Frame(top.line, size, start), rows)]
    could_be_names = "" not in names and (words.placeholder_numbers(names) or not words.named_ends(names))
    if len(set(names)) == size > 2 and len(rows) > 1 and could_be_names:
        are_words = bool(np.isnan(candidates[0][0].entries(top)).all())
        candidates.insert(0 if are_words else 1, (Frame(top.line, size, start, names), rows[1:]))
    if size > 3 and len({row.cell(start) for row in rows}) == len(rows):
        are_names = all(np.isnan(Frame(0, 1, start).entries(row)[0]) for row in rows)
        candidates.insert(0 if are_names else 2, (Frame(top.line, size - 1, start + 1, None, start), rows))
    return next((frame for frame, body in candidates if _fits(table, frame, body)), None)


def _fits(table: Table, frame: Frame, rows: Sequence[Row]) -> bool:
    size = frame.size
    if size < 2:
        return False
    block = frame.block(rows)
    if not _is_mostly_numbers(frame, rows, block) or (size <= 3 and np.isnan(block).any()):
        return False
    block = np.nan_to_num(block, nan=1)
    binary, square = bool(np.isin(block, (0, 1)).all()), block[:, : len(block)]
    # Many columns of zeros and ones are a matrix even where it is ragged, which reading then reports.
    wide = 2 * sum(len(frame.cells(row)) > 2 for row in rows) > len(rows)
    if binary and wide and len(rows) > (1 if size > 3 else 3):
        return True
    own = rows[:size]
    binary &= not table.spaced or all(len(frame.cells(row)) == size for row in own)
    is_short = not binary and any(len(frame.cells(row)) < size and "" not in row.cells for row in own)
    if is_short or any(len(row.cells) > frame.start + size for row in own):
        return False
    hollow, symmetric = not square.diagonal().any(), np.array_equal(square, square.T)
    if size == 2:
        is_graph = hollow and symmetric and binary and bool(block.any()) and len(rows) == 2
    else:
        laplacian = not block.sum(axis=1).any()
        is_graph = binary or (symmetric and (hollow or laplacian)) or (size > 3 and (hollow or symmetric))
    several = len(rows) > size and rows[size].line > rows[size - 1].line + 1
    return is_graph and (several or (len(rows) == size if table.complete else len(rows) <= size))


def _as_given(rows: Sequence[Row]) -> Frame:
    """The user says that it is a matrix, so anything that is no number is a name."""
    top, plain = rows[0], Frame(rows[0].line, size_of(rows[0]))
    named_rows = math.isnan(Frame(0, 1).entries(rows[-1])[0])
    if len(top.cells) > 1 and np.isnan(plain.entries(top)[1:]).all():
        names = [name_in(cell) for cell in top.cells[named_rows and len(rows[-1].cells) <= len(top.cells) :]]
        if named_rows and len(rows) > 1 and name_in(rows[-1].cells[0]) not in names:
            return _as_given(rows[1:])
        return Frame(top.line, len(names), int(named_rows), names, 0 if named_rows else None)
    return Frame(top.line, max(plain.size - 1, 1), 1, name_column=0) if named_rows else plain
