"""What nauty's showg and listg print: lists of neighbours, edges, matrices, or input for dreadnaut."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.numbered import names_from_one, natural
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source, line_at
from explorer.model.document import Document
from explorer.runtime.words import counted

_TITLE = r"Graph \d++, order (\d++)\."
_EDGES = re.compile(
    rf"\s*+(?:{_TITLE}\n[1-9]\d*+ \d++\n(?! )|(?:\d++ \d++\n++){{1,99}}\d++ \d++(?:  \d++ \d++)++\n)"
)
_GAP = r"(?:\s++|\$\$|[!#][^\n]*+)*+"
_ORDER = rf"(?:{_TITLE}|;?n ?=? ?(\d++)\s*+(?:\$ ?=? ?([01])\s*+)?g|(\d++)[ \t]*+\n)"
_LISTS = re.compile(rf"{_GAP}{_ORDER}(?:\s*+[01] : [\d\s]*+;|(?<=g)[\d\s]*+[;:.])")
_MATRICES = re.compile(r"\s*+(\d{1,4})\n((?:[01](?: ?[01])*+\n)++)")


def looks_like(head: str) -> bool:
    return bool(_EDGES.match(head) or _LISTS.match(head)) or _has_matrices(head)


def _has_matrices(head: str) -> bool:
    """Several, each under its order. One alone is a table like any other."""
    if not (first := _MATRICES.match(head)):
        return False
    n, rows = int(first[1]), first[2].replace(" ", "").split()
    is_square = len(rows) >= n > 2 and {len(row) for row in rows[:n]} == {n}
    return is_square and _MATRICES.match(head, first.end()) is not None


def read(source: Source) -> Iterator[Document]:
    head = source.head()[0]
    return (_lists if _LISTS.match(head) else _matrices if _has_matrices(head) else _edges)(source)


def _lists(source: Source) -> Iterator[Document]:
    """A semicolon moves on to the next vertex, "3 :" to that one, and a full stop ends the graph."""
    text, place = source.text(), 0
    heading, item = re.compile(_GAP + _ORDER), re.compile(r"\s*+(?:(\d{1,9})( *+:)?|([;.]))")
    while not re.compile(_GAP).fullmatch(text, place):
        if not (start := heading.match(text, place)):
            rest = text[place:].lstrip()
            raise source.error(
                line_at(text, len(text) - len(rest)), f"expected the next graph, not {shown(rest[:41])}"
            )
        n, place = int((start[1] or start[2] or start[4])[:30]), start.end()
        source.check_size(None, vertices=n)
        first = item.match(text, place)
        base = int(start[3] or (not start[2] and first is not None and first[1] == "1"))
        edges, vertex = Edges(source, from_both_ends=True), 0
        while vertex < n:
            if (token := item.match(text, place)) is None:
                raise source.error(line_at(text, place), f"the lists end before all {n:,} vertices have one")
            place = token.end()
            if token[3]:
                source.progress.check()
                vertex = vertex + 1 if token[3] == ";" else n
            elif not 0 <= (named := int(token[1]) - base) < n:
                raise source.error(
                    line_at(text, place), f"this graph of {n:,} vertices has no vertex {token[1]}"
                )
            elif token[2]:
                vertex = named
            else:
                edges.add(vertex, named)
        yield edges.document(n, names_from_one(source, n) if base else None)


def _matrices(source: Source) -> Iterator[Document]:
    lines = ((line, "".join(text.split())) for line, text in source.lines() if text.strip())
    for line, word in lines:
        n = natural(source, line, word, "the number of vertices")
        source.check_size(line, vertices=n)
        edges = Edges(source, from_both_ends=True)
        for vertex in range(n):
            line, row = next(lines, (line, ""))
            if len(row) != n or row.strip("01"):
                raise source.error(line, f"the matrix needs {n:,} rows of {n:,} zeros and ones")
            heads = np.flatnonzero(np.frombuffer(row.encode(), np.uint8) == ord("1"))
            edges.extend(np.column_stack((np.full(len(heads), vertex), heads)), line)
        yield edges.document(n)


def _edges(source: Source) -> Iterator[Document]:
    """For each graph its two counts, then several edges to a line."""
    numbers = (
        (line, natural(source, line, word, "a count or a vertex"))
        for line, text in source.lines()
        for word in re.sub(_TITLE, "", text).split()
    )
    for line, n in numbers:
        m = next(numbers, (line, 0))[1]
        source.check_size(line, n, m)
        edges = Edges(source)
        for place, vertex in itertools.islice(numbers, 2 * m):
            if vertex > n:
                raise source.error(place, f"vertex {vertex} is past the {n:,} that line {line} gives")
            edges.ends.append(vertex)
        if len(edges) < m:
            raise source.error(line, f"the file ends before the {counted(m, 'edge')} that this line promises")
        from_one = int(edges.pairs.max(initial=-1) == n)
        if edges.pairs.min(initial=1) < from_one:
            raise source.error(line, f"this graph of {n:,} vertices names both 0 and {n}")
        edges.pairs[:] -= from_one
        yield edges.document(n, names_from_one(source, n) if from_one else None)
