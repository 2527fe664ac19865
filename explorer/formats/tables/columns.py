"""Which columns of an edge list hold the two ends, and what the others mean."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from explorer.formats.common.builder import Edges, coordinate
from explorer.formats.common.data import MOST_ATTRIBUTES, WEIGHT
from explorer.formats.common.names import as_integer, unguard
from explorer.formats.common.options import shown
from explorer.formats.tables import words
from explorer.formats.tables.headers import is_counter
from explorer.formats.tables.rows import Row, Table, column_of, is_number
from explorer.model.graph import distinct_names

_COLUMNS_COMPARED = 12


@dataclass(frozen=True)
class Columns:
    first_line: int
    tail: int = 0
    head: int = 1
    width: int = 2  # a row may have this many cells
    header: Row | None = None
    others: dict[int, str] = field(default_factory=dict)  # the attributes, by column


def find(table: Table, header: Row | None, rows: Sequence[Row], first_line: int) -> Columns:
    widths = Counter(len(row.cells) for row in rows)
    width = max(2, *widths, 0)
    if header is not None:
        if set(widths) == {len(header.cells) + 1} and is_counter(rows, 0) and len(rows) > 1:
            header = Row(header.line, ["", *header.cells])  # R writes no title above its row numbers
        # Rows wider than their header are faults, unless most are.
        usual = table.spaced or 2 * widths[width] > max(len(rows), 2)
        width = max(2, len(header.cells), width if usual else 0)
    tail, head = _ends(table, header, rows, width)
    if header is not None and rows and {rows[0].cell(tail), rows[0].cell(head)} <= {"", "-", "–"}:
        first_line = rows[0].line + 1  # units
    return Columns(first_line, tail, head, width, header, _others(table, header, rows, width, (tail, head)))


def _ends(table: Table, header: Row | None, rows: Sequence[Row], width: int) -> tuple[int, int]:
    options = table.source.options
    if options.columns is not None:
        return _given(table, options.columns, header, width)
    ends = words.named_ends(header.cells) if header else None
    is_unexplained = header and (not ends or words.placeholder_numbers(header.cells[-3:]))
    if header and is_unexplained and options.format is None and _could_be_matrix(header, rows):
        readings = ("format", "matrix", "it is an adjacency matrix"), ("format", "edgelist", "rows are edges")
        raise table.question(header.line, "these numbers may be a matrix or a list of edges", *readings)
    if ends:
        return ends
    values = [set(column_of(rows, column)) for column in range(min(width, _COLUMNS_COMPARED))]
    used = [column for column, cells in enumerate(values) if cells]
    if header is not None and len(used) > 2:
        titled = [column for column in used if (title := header.cell(column)) and not words.is_weight(title)]
        used = titled if len(titled) > 1 else used
    if len(used) < 2:
        if rows and table.kind is None and options.format != "edgelist":
            cause = "no edge was found: each row has one cell (--separator sets what separates two names)"
            raise table.source.error(rows[0].line, cause)
        return 0, 1
    if header is not None and (doubt := words.doubt_about([header.cell(column) for column in used])):
        both = ("columns", f"{used[0] + 1},{used[1] + 1}", "the first two columns are edges all the same")
        raise table.question(header.line, doubt, both)
    if len(used) == 2 or (options.format == "edgelist" and header is None):
        return used[0], used[1]
    return _among(table, header, rows, {column: values[column] for column in used})


def _could_be_matrix(header: Row, rows: Sequence[Row]) -> bool:
    """A block of numbers with no more rows than columns, and with a diagonal's worth of zeros."""
    cells = [cell for row in rows[:200] for cell in row.cells[1:]]
    is_wide = 3 < len(rows) <= len(header.cells)
    return is_wide and cells.count("0") >= len(rows) and all(map(is_number, cells))


def _among(
    table: Table, header: Row | None, rows: Sequence[Row], values: dict[int, set[str]]
) -> tuple[int, int]:
    """The first two columns, unless two others look more like vertices: they share names."""

    def shared(pair: tuple[int, ...]) -> float:
        left, right = values[pair[0]], values[pair[1]]
        return len(left & right) / max(len(left), len(right))

    first, second, third, *_ = values
    pairs = sorted(itertools.combinations(values, 2), key=shared, reverse=True)
    front, best = (first, second), pairs[0]
    texts = tuple(column for column in values if not all(map(is_number, values[column])))
    if len(texts) == 2 and (texts == front or shared(texts) > 0 == shared(front)):
        return texts[0], texts[1]
    repeats = len(rows) - len({(row.cell(first), row.cell(second)) for row in rows})
    may_be_verb = not header and {second, third} <= set(texts) and len(values[second]) < len(values[third])
    doubts = (
        shared(front) == 0 and (may_be_verb or (shared(best) > 0 and best[0] in texts)),
        shared(front) == 0 and shared((first if second in texts else second, third)) > 0.4,
        any(column not in texts and not all(map(as_integer, values[column])) for column in front),
        len(rows) > 3 and is_counter(rows, first) and first not in best and shared(best) > shared(front),
        header is not None and shared(front) < shared(best) / 2,
        are_cut := table.spaced and header is None and len(texts) > 2 and 2 * repeats > len(rows),
    )
    if not any(doubts):
        return front
    pairs.sort(key=lambda pair: (-shared(pair), may_be_verb and second in pair))
    top = header or rows[0]
    choices = [
        ("columns", f"{a + 1},{b + 1}", f"the columns of {shown(top.cell(a))} and {shown(top.cell(b))}")
        for a, b in pairs[:6]
    ]
    hint = " (a name with spaces needs quotes, tabs or commas)" if are_cut else ""
    raise table.question(top.line, f"it is not clear which two columns hold the edges' ends{hint}", *choices)


def _given(table: Table, given: str, header: Row | None, width: int) -> tuple[int, int]:
    titles = [words.plain_word(cell) for cell in header.cells] if header else []
    found = []
    for part in (part.strip() for part in given.split(",")):
        if part.isdecimal() and 1 <= int(part[:9]) <= width:
            found.append(int(part[:9]) - 1)
        elif words.plain_word(part) in titles:
            found.append(titles.index(words.plain_word(part)))
        else:
            raise table.source.error(None, f"there is no column {shown(part)}")
    if len(found) != 2 or found[0] == found[1]:
        raise table.source.error(None, "the ends need two different columns, such as 1,2 or from,to")
    return found[0], found[1]


def _others(
    table: Table, header: Row | None, rows: Sequence[Row], width: int, ends: tuple[int, int]
) -> dict[int, str]:
    """The titles of the further columns. The first without one is the weight, if it holds numbers."""
    titles = {}
    for column in sorted(set(range(min(width, MOST_ATTRIBUTES + 3))) - set(ends)):
        if title := unguard(header.cell(column)) if header else "":
            titles[column] = title
        elif column == max(ends) + 1 and all(map(is_number, column_of(rows, column))):
            titles[column] = WEIGHT
        elif column or not (rows and is_counter(rows, 0)):
            titles[column] = f"column {column + 1}"
    return dict(zip(titles, distinct_names(list(titles.values())), strict=True))


def note_others(table: Table, columns: Columns, rows: Sequence[Row], edges: Edges) -> None:
    header, ends = columns.header, (columns.tail, columns.head)
    titles = [shown(header.cell(end)) if header and header.cell(end) else str(end + 1) for end in ends]
    table.source.layout = f"an edge list, with the ends in columns {titles[0]} and {titles[1]}"
    for column, title in columns.others.items():
        values = column_of(rows, column)
        if words.is_weight(title):
            edges.weighted |= any(is_number(value) and coordinate(value) != 1 for value in values)
        elif words.plain_word(title) == "type":
            edges.directed |= any(value.lower() == "directed" for value in values)
    if table.kind is not None:
        table.source.layout = "edges that are written out"
    elif set(columns.others.values()) - {WEIGHT} and not (header and words.named_ends(header.cells)):
        edges.notes.append(f"Read the edges from columns {titles[0]} and {titles[1]}.")
