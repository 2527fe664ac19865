"""METIS: a header, then one line of neighbours for each vertex. An empty line is a vertex without any."""

from __future__ import annotations

import itertools
import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.data import WEIGHT, number
from explorer.formats.common.numbered import names_from_one, note_miscount, vertex_in
from explorer.formats.common.source import Source
from explorer.model.document import Document
from explorer.runtime.arrays import Longs
from explorer.runtime.words import counted

_HEADER = re.compile(r"\s*\d{1,30}\s+\d{1,30}(?:\s+[01]{1,3}(?:\s+\d{1,3})?)?\s*")


class _Header(NamedTuple):
    n: int
    m: int
    titles: list[str]  # of the size and the weights of the vertex, which open each line
    step: int  # 2 where a weight follows each neighbour

    @classmethod
    def of(cls, text: str) -> _Header:
        n, m, code, weights = [*map(int, text.split()), 0, 0][:4]
        titles = ["size"] if code // 100 else []
        if code // 10 % 10:
            titles += [f"{WEIGHT} {place + 1}" for place in range(weights)] if weights > 1 else [WEIGHT]
        return cls(n, m, titles, 1 + code % 10)

    @property
    def leading(self) -> int:
        return len(self.titles)


def _rows(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    uncommented = ((line, text) for line, text in lines if not text.lstrip().startswith(("%", "#")))
    return itertools.dropwhile(lambda row: not row[1].strip(), uncommented)


def looks_like(head: str, complete: bool, expected: bool) -> bool:
    """Whether the lines list each other. If METIS is `expected`, whether they are no plain edge list."""
    lines = head.split("\n")
    rows = [text for _, text in _rows(enumerate(lines if complete else lines[:-1]))]
    if not rows or not _HEADER.fullmatch(rows[0]):
        return False
    n, m, titles, step = _Header.of(rows[0])
    lists = [text.split()[len(titles) :: step] for text in rows[1:]]
    filled = [text for text in rows[1:] if text.strip()]
    if expected and (not filled or {len(text.split()) for text in filled} not in ({2}, {3})):
        return True
    arcs = {(str(tail), head) for tail, heads in enumerate(lists, 1) for head in heads}
    seen = {str(vertex) for vertex in range(1, len(lists) + 1)}
    inner = [(tail, head) for tail, head in arcs if head in seen]
    mutual = sum((head, tail) in arcs and head != tail for tail, head in inner)
    if expected:
        return 2 * mutual >= len(inner) and len(filled) <= n + 1
    sized = len(arcs) == 2 * m == len(inner) and len(filled) <= n if complete else len(lists) <= n
    return sized and mutual == len(inner) > (0 if complete else 20)


def read(source: Source) -> Iterator[Document]:
    rows = _rows(source.lines())
    line, text = next(rows, (1, ""))
    if not _HEADER.fullmatch(text):
        raise source.error(line, 'the first line must be "VERTICES EDGES", and perhaps a code such as 011')
    header, header_line = _Header.of(text), line
    source.check_size(line, header.n, header.m)
    heads, degrees, lines = array("i"), array("i"), array("q")
    edges, first_blank = Edges(source, from_both_ends=True), None
    for line, text in rows:
        words = text.split()
        if len(degrees) < header.n:
            neighbours = _neighbours(source, line, words, header)
            if header.titles:
                edges.vertex_data.update(
                    len(degrees), dict(zip(header.titles, map(number, words), strict=False))
                )
            if header.step == 2:
                edges.data.extend(WEIGHT, len(heads), map(number, words[header.leading + 1 :: 2]))
            heads.extend(neighbours)
            degrees.append(len(neighbours))
            lines.append(line)
            first_blank = first_blank or (None if words else line)
            source.check_size(line, edges=len(heads) // 2)
        elif words:
            cause = f"there are more lines than the {header.n:,} that line {header_line} gives vertices for"
            hint = f"; an empty line, such as line {first_blank}, is a vertex too" if first_blank else ""
            raise source.error(line, cause + hint)
    counts = np.frombuffer(degrees, np.int32)
    pairs: Longs = np.column_stack(
        (np.repeat(np.arange(len(counts)), counts), np.frombuffer(heads, np.int32) - 1)
    )
    if len(counts) < header.n and len(pairs) < 2 * header.m:
        raise source.error(
            line, f"the file ends after {len(counts):,} of {counted(header.n, 'vertex', 'vertices')}"
        )
    arcs, reverse = np.sort(pairs[:, 0] << 32 | pairs[:, 1]), np.sort(pairs[:, 1] << 32 | pairs[:, 0])
    if not np.array_equal(arcs, reverse):
        unmatched = arcs[reverse[np.minimum(reverse.searchsorted(arcs), len(arcs) - 1)] != arcs]
        if len(unmatched):
            tail, head = divmod(int(unmatched[0]), 1 << 32)
            raise source.error(lines[tail], f"vertex {tail + 1} lists {head + 1}, which does not list it")
    edges.extend(pairs, line)
    loops = int(np.count_nonzero(pairs[:, 0] == pairs[:, 1]))
    if header.m not in (len(pairs) // 2, (len(pairs) + loops) // 2, len(pairs)):
        note_miscount(edges, header.m, len(pairs) // 2)
    yield edges.document(header.n, names_from_one(source, header.n))


def _neighbours(source: Source, line: int, words: list[str], header: _Header) -> list[int]:
    if words and (len(words) < header.leading or (len(words) - header.leading) % header.step):
        raise source.error(line, "the header's code calls for weights, and one is missing here")
    names = words[header.leading :: header.step]
    if "".join(names).isdecimal() and max(map(len, names)) < 10:
        neighbours = list(map(int, names))
        if min(neighbours) >= 1 and max(neighbours) <= header.n:
            return neighbours
    return [vertex_in(source, line, name, header.n) + 1 for name in names]
