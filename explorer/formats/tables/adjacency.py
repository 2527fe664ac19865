"""Adjacency lists: a vertex, then its neighbours."""

import re
from collections.abc import Iterator, Sequence

from explorer.formats.tables.named import NamedEdges
from explorer.formats.tables.rows import Row, Table
from explorer.model.document import Document

_LIST_SIGN = re.compile(r"[;,|]|^[\[{]")


def is_symmetric(rows: Sequence[Row]) -> bool:
    """Whether the rows that are here list each other, as those of an undirected graph do."""
    lists = {row.cells[0]: set(row.cells[1:]) for row in rows}
    arcs = [(tail, head) for tail, heads in lists.items() for head in heads if head in lists]
    return bool(arcs) and all(tail != head and tail in lists[head] for tail, head in arcs)


def names_in(cell: str) -> list[str]:
    """Those of a cell such as "Bob, Cy", "2 3" or "['a', 'b']"."""
    text = cell.strip("[]{}")
    mark = next((mark for mark in ";,|" if mark in text), None)
    return [name.strip(" '\"") for name in text.split(mark)]


def has_lists_in_cells(rows: Sequence[Row]) -> bool:
    """Whether each vertex has one row, whose second cell lists vertices that have rows too."""
    heads = {row.cells[0] for row in rows}
    if len(heads) < len(rows) or max((len(row.cells) for row in rows), default=0) != 2:
        return False
    likely = []
    for head, cell in (row.cells for row in rows if len(row.cells) == 2):
        if cell not in heads and len(names := names_in(cell)) > 1:
            known = not heads.isdisjoint(names) if _LIST_SIGN.search(cell) else heads.issuperset(names)
            likely.append(known and head not in names)
    return 2 * sum(likely) > len(likely)


def read(table: Table, first_line: int, lists_in_cells: bool = False) -> Iterator[Document]:
    """After an empty line, a list for the first vertex again starts another graph."""
    named, first_head, last_line = None, "", 0
    spaces_part_names = not any(" " in row.cells[0] for row in table.sample if row.line >= first_line)
    for line, cells in table.rows():
        if line < first_line:
            continue
        if not cells[0]:
            raise table.source.error(line, "this list of neighbours has no vertex in front")
        if named is not None and cells[0] == first_head and line > last_line + 1:
            yield named.document()
            named = None
        if named is None:
            named, first_head = NamedEdges(table.source), cells[0]
            named.edges.from_both_ends = True
        heads = cells[1:]
        if lists_in_cells and len(heads) == 1 and (spaces_part_names or _LIST_SIGN.search(heads[0])):
            heads = names_in(heads[0])
        named.add_vertex(cells[0])
        for head in filter(None, heads):
            named.add(cells[0], head)
        named.check_size(line)
        last_line = line
    if named is not None:
        yield named.document()


def is_multiline(rows: Sequence[Row]) -> bool:
    """networkx's other layout: a vertex and its number of neighbours, then a line for each of them."""
    place = 0
    while place < len(rows):
        cells = rows[place].cells
        if len(cells) != 2 or not cells[1].isdecimal() or len(cells[1]) > 8:
            return False
        start, place = place + 1, place + 1 + int(cells[1])
        if any(len(row.cells) != 1 for row in rows[start:place]):
            return False
    return any(len(row.cells) == 1 for row in rows)


def read_multiline(table: Table) -> Document:
    named, vertex = NamedEdges(table.source), ""
    for _, cells in table.rows():
        if len(cells) > 1:
            named.add_vertex(vertex := cells[0])
        else:
            named.add(vertex, cells[0])
            named.edges.data.update(len(named.edges) - 1, table.details)
    return named.document()
