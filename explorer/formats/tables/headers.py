"""What stands above a table's data: titles, and a row that names the columns."""

import itertools
from collections import Counter
from collections.abc import Sequence

from explorer.formats.tables import words
from explorer.formats.tables.rows import Row, Table, cells_of, column_of, is_number, shape

MOST_TITLE_ROWS = 30


def title_notes(titles: Sequence[Row]) -> list[str]:
    lines = dict.fromkeys(str(row.line) for row in (*titles[:1], *titles[-1:]))
    noun = "lines" if len(lines) > 1 else "line"
    return [f"Skipped {noun} {' to '.join(lines)} as a title."] if lines else []


def usual_header(table: Table) -> int | None:
    """The place in the sample of a row such as "source,target". Whatever stands above it is a title."""
    if table.source.options.header == "no":
        return None
    for place, row in enumerate(table.sample[:MOST_TITLE_ROWS]):
        if ends := words.named_ends(row.cells):
            return place if _names_columns(table, place, ends) else None
    return None


def _names_columns(table: Table, place: int, ends: tuple[int, int]) -> bool:
    """Or are these words vertices, as they are in a flow network from "source" to "target"?"""
    row, source = table.sample[place], table.source
    titles = [row.cells[column] for column in ends]
    as_we_write = row.cells == ["source", "target"] and not table.spaced
    if place == 0 and (source.options.header == "yes" or as_we_write):
        return True
    below = [other for other in table.sample[place + 1 :] if other.cells != row.cells]
    names = {name for column in ends for name in column_of(below, column)}
    above = cells_of(table.sample[:place])
    if (names | above).intersection(titles) or len(above & names) > 1:
        return False
    if words.could_be_vertices(titles) and (not names or shape(titles[0]) in set(map(shape, names))):
        return _has_numbers_under_a_word(row, below)
    return True


def _has_numbers_under_a_word(row: Row, below: Sequence[Row]) -> bool:
    for column, cell in enumerate(row.cells[:50]):
        values = column_of(below, column)
        numeric = 10 * sum(map(is_number, values)) > 9 * len(values) and 2 * len(values) > len(below)
        if cell and numeric and not is_number(cell):
            return True
    return False


def count_titles(table: Table, rows: Sequence[Row]) -> int:
    """Rows of words above rows of numbers, and rows of another width whose words never come again."""
    options = table.source.options
    if options.header == "no" or options.skip is not None:
        return 0
    body = rows[len(rows) // 2 :]
    widths = Counter(len(row.cells) for row in body)
    width = widths.most_common(1)[0][0]
    numeric = all(is_number(cell) for row in body for cell in row.cells[:2])
    shapes = set(map(shape, cells_of(body)))
    for count, (row, following) in enumerate(itertools.pairwise(rows[:MOST_TITLE_ROWS])):
        filled = [cell for cell in row.cells if cell]
        again = cells_of(rows[count + 1 :]).intersection(filled)
        stands_out = following.line > row.line + 1 or filled[-1][-1] == ":" or shape(filled[0]) not in shapes
        if is_number(filled[0]) or (filled[0] in again and not numeric):
            is_title = False
        elif numeric:
            is_title = len(row.cells) != width or not is_number(following.cells[0] or "0")
            is_title |= filled[0].endswith(":")  # as in "edges: 3"
        elif len(filled) == 1:
            is_title = width > 1 and stands_out
        else:
            is_longer = len(filled) - width > (not stands_out)
            is_title = table.spaced and len(widths) == 1 and not again and len(rows) > 2 and is_longer
        if not is_title:
            return count
    return min(len(rows), MOST_TITLE_ROWS) - 1


def is_header(table: Table, rows: Sequence[Row]) -> bool:
    """Whether the first row names the columns, in words of the user's own."""
    options, first, below = table.source.options, rows[0], rows[1:]
    if options.header is not None:
        return options.header == "yes"
    if any(not part.strip().isdecimal() for part in (options.columns or "1").split(",")):
        return True
    titles = [cell for cell in first.cells if cell]
    if not below or len(titles) < 2 or table.kind == "edgelist":
        return False
    if not first.cells[0] and is_counter(below, 0):
        return True  # pandas and R leave the corner above their row numbers empty
    if cells_of(below).intersection(titles):
        return False
    if all(map(words.is_noun, titles[:2])) or words.names_neighbours(first.cells):
        return True
    return _has_numbers_under_a_word(first, below) and not is_number(titles[0])


def is_counter(rows: Sequence[Row], column: int) -> bool:
    start = int(rows[0].cell(column) == "1")
    return all(row.cell(column) == str(number) for number, row in enumerate(rows, start))
