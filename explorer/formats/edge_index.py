"""PyTorch Geometric's edge index: one row of tails and one of heads."""

from collections.abc import Iterator, Sequence

from explorer.formats.common.source import Source
from explorer.formats.tables.named import NamedEdges
from explorer.formats.tables.rows import Row
from explorer.formats.tables.text import TextTable
from explorer.model.document import Document


def read(source: Source) -> Iterator[Document]:
    yield document(source, list(TextTable(source).rows()))


def document(source: Source, rows: Sequence[Row]) -> Document:
    if len(rows) != 2 or len(rows[0].cells) != len(rows[1].cells):
        raise source.error(rows[-1].line if rows else 1, "an edge index has two rows of equal length")
    named = NamedEdges(source)
    named.edges.from_both_ends = True
    named.add_ends([end for ends in zip(rows[0].cells, rows[1].cells, strict=True) for end in ends], 1)
    source.layout = "two rows, with an edge in each column"
    return named.document()
