"""A table as rows of cells, wherever it comes from."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from explorer.formats.common.numbered import NUMBER
from explorer.formats.common.options import Ambiguous, shown
from explorer.formats.common.source import Source
from explorer.model.values import Value

SAMPLE_ROWS = 1000
UNCALCULATED = "#UNCALCULATED!"
SPREADSHEET_ERRORS = {
    code: f"the spreadsheet error {code}"
    for code in ("#N/A", "#DIV/0!", "#REF!", "#NAME?", "#VALUE!", "#NUM!", "#NULL!", "#SPILL!")
} | {UNCALCULATED: "a formula that no spreadsheet has calculated yet"}
_IS_NUMBER = re.compile(rf"{NUMBER}|[+-]?[0-9]+,[0-9]+|[+-]?inf(?:inity)?|∞|nan", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]  # the last is not empty

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Table:
    """`sample` is the first rows, and all of them if `complete`."""

    source: Source
    sample: list[Row]
    complete: bool
    separator = ","
    preview: str | None = None
    # What the text says beside its cells:
    kind: str | None = None
    directed = has_attributes = False
    details: Mapping[str, Value] = MappingProxyType({})  # the attributes of the edges of the latest line
    commented_header: Row | None = None

    def rows(self) -> Iterator[Row]:
        """From the top, once."""
        raise NotImplementedError

    @property
    def spaced(self) -> bool:
        """Whether spaces separate the cells, so that none can be empty."""
        return self.separator == " "

    def question(self, line: int | None, cause: str, *choices: tuple[str, str, str]) -> Ambiguous:
        return self.source.ambiguous(line, cause, *choices, preview=self.preview)

    def header_question(self, row: Row, if_header: str) -> Ambiguous:
        return self.question(
            row.line,
            f"{shown(' '.join(row.cells))} may be a header or part of the graph",
            ("header", "yes", if_header),
            ("header", "no", "it is part of the graph"),
        )


class RowsInMemory(Table):
    def __init__(self, source: Source, rows: list[Row]) -> None:
        self.source = source
        self.sample = rows
        self.complete = True

    def rows(self) -> Iterator[Row]:
        return iter(self.sample)


def is_number(cell: str) -> bool:
    return _IS_NUMBER.fullmatch(cell) is not None


def column_of(rows: Iterable[Row], column: int) -> list[str]:
    """Its cells that are not empty."""
    return [cell for row in rows if (cell := row.cell(column))]


def cells_of(rows: Iterable[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells if cell}


def shape(name: str) -> str:
    """Names of one family, such as v1 and v27, or Alice and Bob, have the same shape."""
    if re.search(r"\d", name):
        return re.sub(r"-?[\d.]+", "0", name.lower())
    return "letter" if len(name) == 1 else "words" if " " in name else "word"


def skipped_lines(source: Source) -> int:
    skip = source.options.skip or "0"
    if not skip.isdecimal() or len(skip) > 9:
        raise source.error(None, f"what to skip must be a number of lines, not {shown(skip)}")
    return int(skip)


def row_filter(source: Source) -> Callable[[Row], bool]:
    """For a sheet: whether a row is neither skipped nor a comment."""
    skip, comments = skipped_lines(source), source.options.comments != "no"
    return lambda row: row.line > skip and not (comments and row.cells[0].startswith(("# ", "% ")))


def preview_of(rows: Sequence[Row]) -> str:
    return "\n".join("\t".join(row.cells[:20]) for row in rows[:20])
