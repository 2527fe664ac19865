"""What `plantri -a` prints: the order, then each vertex's neighbours as letters, as in "3 bc,ca,ab"."""

import re
from collections.abc import Iterator

from explorer.formats.common.builder import Edges
from explorer.formats.common.source import Source
from explorer.model.document import Document

# After z the vertices go on in the order of ASCII.
_LINE = re.compile(r"\s*+(\d{1,2}) ([a-\xff,]++)\s*+")


def _arcs(text: str) -> tuple[int, list[tuple[int, int]]] | None:
    """None unless the line has a list for each vertex, and each edge at both ends."""
    if not (line := _LINE.fullmatch(text)) or len(lists := line[2].split(",")) != int(line[1]):
        return None
    arcs = [(tail, ord(letter) - ord("a")) for tail, letters in enumerate(lists) for letter in letters]
    return (len(lists), arcs) if sorted(arcs) == sorted(arc[::-1] for arc in arcs) else None


def looks_like(head: str) -> bool:
    first = re.match(r"(?:\s++|#[^\n]*+)*+([^\n]*+)", head)
    return first is not None and "," in first[1] and _arcs(first[1]) is not None


def read(source: Source) -> Iterator[Document]:
    source.endless = True
    for line, text in source.lines():
        if not text.strip() or text.lstrip().startswith("#"):
            continue
        if (graph := _arcs(text)) is None:
            raise source.error(line, "expected the order and, for each vertex, all its neighbours as letters")
        n, arcs = graph
        edges = Edges(source, from_both_ends=True, distinct_names=True)
        for arc in arcs:
            edges.add(*arc)
        yield edges.document(n, [chr(ord("a") + vertex) for vertex in range(n)])
