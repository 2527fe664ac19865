"""Reading an edge list, once its columns are known."""

import contextlib
import json
import re
from functools import cache

import numpy as np

from explorer.formats.common.data import WEIGHT, in_dictionary
from explorer.formats.common.names import unguard
from explorer.formats.common.options import shown
from explorer.formats.tables import words
from explorer.formats.tables.columns import Columns
from explorer.formats.tables.named import NamedEdges
from explorer.formats.tables.rows import SPREADSHEET_ERRORS, Row, Table, is_number
from explorer.formats.tables.separators import DELIMITERS, SPACE
from explorer.formats.tables.text import ATTRIBUTES, TextTable
from explorer.runtime.words import counted

_ANY_SEPARATOR = re.compile(r"[\s,;]++")


class EdgeList:
    def __init__(self, table: Table, columns: Columns) -> None:
        self.table = table
        self.source = table.source
        self.columns = columns
        self.named = NamedEdges(self.source, _own_name if self.source.is_ours else unguard)
        self.lone_count = self.first_lone = 0  # of the lines that hold one name
        names = (name for row in table.sample if len(row.cells) > 1 for name in row.cells[:2])
        self.has_simple_names = table.separator in DELIMITERS and not any(map(_ANY_SEPARATOR.search, names))

    def read(self) -> NamedEdges:
        table, edges = self.table, self.named.edges
        if isinstance(table, TextTable):
            self._read_text(table)
        else:
            for row in table.rows():
                self._take_row(row)
        edges.directed |= table.directed
        if self.lone_count:
            lines = counted(self.lone_count, "line holds", "lines hold")
            edges.notes.append(f"{lines} one name only, read as a vertex, first on line {self.first_lone}.")
        return self.named

    def _read_text(self, table: TextTable) -> None:
        for first, block in self.source.blocks():
            if first > self.columns.first_line and table.has_plain_lines and self._take_block(first, block):
                continue
            rows = list(table.rows_in(first, block)) if self.source.is_ours else table.rows_in(first, block)
            for name in table.declared:
                self.named.add_vertex(name)
                self.named.keep_order = True
            table.declared.clear()
            for row in rows:
                self._take_row(row)
            self.named.check_size(first)
        table.finish()
        self._check_comments(table)

    def _take_row(self, row: Row) -> None:
        columns = self.columns
        if row.line < columns.first_line or (columns.header and row.cells == columns.header.cells):
            return  # files that were joined repeat their header
        if len(row.cells) == 1 and self.has_simple_names and not self.source.is_ours:
            # "c d" among lines such as "a,b" is an edge. Our own CSV has a header.
            parts = _ANY_SEPARATOR.split(row.cells[0])
            row = Row(row.line, parts) if len(parts) <= columns.width and not columns.header else row
        if len(row.cells) > columns.width:
            self._check_extra(row)
        ends = [name for name in (row.cell(columns.tail), row.cell(columns.head)) if name]
        for name in ends:
            if name in SPREADSHEET_ERRORS:
                raise self.source.error(row.line, f"{SPREADSHEET_ERRORS[name]} stands where a vertex should")
        if len(ends) == 2:
            self.named.add(*ends)
            edges = self.named.edges
            for column, title in columns.others.items():
                edges.describe(title, row.cell(column))
            if len(row.cells) == 3 > columns.width and is_number(row.cells[2]):
                edges.describe(WEIGHT, row.cells[2])
            if self.table.details:
                edges.data.update(len(edges) - 1, self.table.details)
        elif len(row.cells) > 2 and words.is_total(row.cells[0]):
            self.named.edges.notes.append(f"Skipped the totals on line {row.line}.")
        elif ends:
            self.named.add_vertex(ends[0])
            self.lone_count += 1
            self.first_lone = self.first_lone or row.line
        else:
            raise self.source.error(row.line, "this row has something in it, but neither end of an edge")

    def _check_extra(self, row: Row) -> None:
        extra = row.cells[self.columns.width]
        is_weight = self.columns.header is None and len(row.cells) == 3 and is_number(extra)
        if not is_weight and not extra.startswith(("#", "%")):
            raise self.source.error(
                row.line,
                f"this row has {len(row.cells):,} cells where the others have {self.columns.width}. "
                f"Put quotes around a name that holds the separator, or remove {shown(extra)}",
            )

    def _take_block(self, line: int, block: str) -> bool:
        """All the lines at once, if they are perfectly regular."""
        columns, separator = self.columns, self.table.separator
        if separator not in (*DELIMITERS[:3], SPACE) or (self.source.is_ours and '"' in block):
            return False
        details: list[str] = []
        if self.table.has_attributes:
            details = ATTRIBUTES.findall(block) if "{'" in block or '{"' in block else []
            if len(details) not in (0, block.count("\n")):
                return False
            block = ATTRIBUTES.sub("", block)
        width = len(block[: block.index("\n")].split(None if separator == SPACE else separator))
        if not max(columns.tail, columns.head) < width <= min(columns.width + (separator != SPACE), 100):
            return False
        if width == 2 and not details and _integer_block(separator).fullmatch(block):
            numbers = block if separator == SPACE else block.replace(separator, " ")
            self.named.add_integers(np.fromstring(numbers, dtype=np.int64, sep=" ").reshape(-1, 2), line)
            return True
        if not _regular_block(separator, width, columns.width, columns.tail, columns.head).fullmatch(block):
            return False
        block = block.replace('"', "")
        if separator != SPACE:
            block = block.replace(separator + " ", separator)  # or most names would have two spellings
        cells = block.split() if separator == SPACE else block[:-1].replace("\n", separator).split(separator)
        ends = [""] * (2 * (len(cells) // width))
        ends[0::2], ends[1::2] = cells[columns.tail :: width], cells[columns.head :: width]
        if columns.header is not None and columns.header.cell(columns.tail) in ends:
            return False
        data, first_row = self.named.edges.data, len(self.named.edges)
        for column in filter(range(width).__contains__, columns.others):
            data.extend(columns.others[column], first_row, map(str.strip, cells[column::width]))
        for row, text in enumerate(details, first_row):
            data.update(row, in_dictionary(text))
        self.named.add_ends(ends, line)
        return True

    def _check_comments(self, table: TextTable) -> None:
        """A line such as "#tag,b" is a comment or an edge."""
        numeric = all(is_number(cell) for row in table.sample[-3:] for cell in row.cells[:2])
        rows = [row for row in table.doubtful_comments if 2 <= len(row.cells) <= self.columns.width]
        rows = [row for row in rows if not words.named_ends(row.cells)]
        if numeric or not rows or self.source.options.comments is not None:
            return
        if not table.spaced:
            raise table.question(
                rows[0].line,
                "this line starts like a comment but has the cells of an edge",
                ("comments", "yes", "lines that start with # or % are comments"),
                ("comments", "no", "such lines are edges, and the sign is part of a name"),
            )
        self.named.edges.notes.append(f"Read line {rows[0].line} as a comment (--comments no does not).")


@cache
def _integer_block(separator: str) -> re.Pattern[str]:
    number = "(?:0|[1-9][0-9]{0,17}+)"
    between = "[ \t]++" if separator == SPACE else f" *+{separator} *+"
    return re.compile(f"(?: *+{number}{between}{number} *+\n)++")


@cache
def _regular_block(separator: str, width: int, filled: int, tail: int, head: int) -> re.Pattern[str]:
    """Lines that can hold no comment, no rule and no quotes but the simplest."""
    if separator == SPACE:
        word = r"""(?:[^\s"'“„(#%/;:=|+,-]|-[0-9])[^\s";]*+"""
        return re.compile(r"(?:[ \t]*+" + r"[ \t]++".join([word] * width) + r"[ \t]*+\n)++")
    rest = f'[^{separator}\n"#%/“„]*+'
    name, other = rf"""[^{separator}\s"'“„#%/:=|+]{rest}""", f'"{rest}"|{rest}'
    cells = [
        f'(?: *+{name}|"{name}")' if column in (tail, head) else f"(?:{other})" if column < filled else " *+"
        for column in range(width)
    ]
    return re.compile("(?:(?!---)" + separator.join(cells) + "\n)++")


def _own_name(cell: str) -> str:
    if cell.startswith('"'):
        with contextlib.suppress(ValueError):
            return str(json.loads(cell))
    return cell
