"""Cytoscape's SIF: on each line a vertex, a kind of interaction, and the vertices that it has it with."""

from collections.abc import Iterator

from explorer.formats.common.source import Source
from explorer.formats.tables.named import NamedEdges
from explorer.formats.tables.words import named_ends, plain_word
from explorer.model.document import Document

_TITLES = {"source", "from", "interaction", "interactiontype", "type", "relation"}


def _cells(text: str, has_tabs: bool) -> list[str]:
    """In a file with tabs, spaces are part of the names."""
    cells = [cell.strip() for cell in text.split("\t" if has_tabs else None)]
    return [] if text.lstrip().startswith("# ") else list(filter(None, cells))


def fits(head: str) -> bool:
    """Not so a plain edge list, or a table with a header, that merely has the extension."""
    rows = [cells for text in head.split("\n", 200)[:200] if (cells := _cells(text, "\t" in head))]
    if not rows:
        return True
    has_header = named_ends(rows[0]) and not _TITLES.isdisjoint(map(plain_word, rows[0]))
    return not (has_header or all(len(cells) == 2 or "," in cells[0] for cells in rows))


def read(source: Source) -> Iterator[Document]:
    has_tabs, named = "\t" in source.head()[0], NamedEdges(source)
    source.layout = "SIF, with a vertex in column 1, a relation in column 2 and neighbours after it"
    for line, text in source.lines():
        cells = _cells(text, has_tabs)
        if len(cells) == 2:
            raise source.error(line, "SIF needs a vertex, a kind of interaction and a second vertex")
        if cells:
            named.add_vertex(cells[0])
        for head in cells[2:]:
            named.add(cells[0], head)
            named.edges.describe("interaction", cells[1])
        named.check_size(line)
    if named.number:
        yield named.document()
