"""KONECT's bipartite networks, whose two sides both count from 1. Its others are plain edge lists."""

import re
from collections.abc import Iterator

from explorer.formats.common.builder import Edges, coordinate
from explorer.formats.common.data import number
from explorer.formats.common.numbered import add_rows, names_of_sides, natural, regular_rows
from explorer.formats.common.source import Source, numbered_lines
from explorer.model.document import Document
from explorer.runtime import errors

START = re.compile(r"(?i)(?:.*\n){0,8}?\s*+% ?bip[ \t]++\w++\s*?\n(?:% ?\d++[ \t]++(\d++)[ \t]++(\d++))?")


def read(source: Source) -> Iterator[Document]:
    edges, header = Edges(source, distinct_names=True), START.match(source.head()[0])
    sizes = [natural(source, 2, word, "a size") for word in header.groups("0")] if header else [0, 0]
    title_lines = header[0].count("\n") if header else 0
    source.check_size(2, vertices=sum(sizes))
    for first, block in source.blocks():
        if first > title_lines and (rows := regular_rows(block, errors.MAX_VERTICES)) is not None:
            add_rows(edges, rows, first)
            continue
        for line, text in numbered_lines(first, block):
            if line > title_lines and (words := text.split()) and words[0][0] not in "%#":
                _take(edges, line, words)
    left, right = map(max, sizes, (edges.pairs.max(axis=0, initial=-1) + 1).tolist())
    source.check_size(None, vertices=left + right)
    edges.pairs[:, 1] += left
    edges.notes.append("The two columns are the sides of a bipartite graph: r1, r2, ... and c1, c2, ...")
    yield edges.document(left + right, names_of_sides(source, left, right))


def _take(edges: Edges, line: int, words: list[str]) -> None:
    ends = [natural(edges.source, line, word, "a vertex") for word in words[:2]]
    if len(ends) < 2 or 0 in ends:
        raise edges.source.error(line, "an edge needs two vertices, each counted from 1")
    edges.source.check_size(line, vertices=max(ends))
    edges.add(ends[0] - 1, ends[1] - 1)
    edges.weigh([coordinate(word) for word in words[2:3]])
    if len(words) > 3:
        edges.describe("time", number(words[3]))
