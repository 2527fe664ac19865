"""Trivial Graph Format: "id label" for each vertex, a line with #, then "id id label" for each edge."""

import re
from collections.abc import Iterator

from explorer.formats.common.builder import Builder
from explorer.formats.common.source import Source
from explorer.model.document import Document

_DIVIDER = re.compile(r"^[ \t]*#[ \t]*$", re.MULTILINE)
_LONG_LOOK = 1 << 24


def looks_like(source: Source, expected: bool) -> bool:
    """Whether distinct vertices come first, and then edges between them. Comments may hold a lone # too."""
    head, complete = source.head()
    vertices, *edges = _DIVIDER.split(head if complete else head.rpartition("\n")[0], 1)
    rows = [line.split() for line in vertices.split("\n") if line.strip() and line.lstrip()[0] not in "#%"]
    ids = {row[0] for row in rows}
    if not rows or (edges and expected):
        return bool(rows)
    if edges:
        ends = [line.split()[:2] for line in edges[0].split("\n")[:50] if line.strip()]
        known = sum(len(pair) == 2 and ids.issuperset(pair) for pair in ends)
        return len(ids) == len(rows) and (2 * known > len(ends) or not ends)
    labels_are_ids = sum(len(row) > 1 and row[1] != row[0] and row[1] in ids for row in rows)
    if len(ids) < len(rows) or 2 * labels_are_ids >= len(rows) or any("," in key for key in ids):
        return False
    return expected or (not complete and "\n#\n" in source.head(_LONG_LOOK)[0][len(vertices) :])


def read(source: Source) -> Iterator[Document]:
    builder = Builder(source)
    builder.edges.data.untyped = True
    in_edges = False
    for line, text in source.lines():
        words = text.split(None, 2 if in_edges else 1)
        if not words:
            continue
        if words[0].startswith("#") and words[0] not in builder.number:
            in_edges |= words == ["#"] or words[0].strip("#") == "" == "".join(words[1:])
        elif not in_edges:
            vertex = builder.declare(words[0], line)
            label = "".join(words[1:]).strip()
            builder.labels[vertex] = label[1:-1] if re.fullmatch(r'"[^"]*"', label) else label
        elif len(words) < 2:
            raise source.error(line, "an edge needs two vertices")
        else:
            builder.join(words[0], words[1], line)
            if len(words) > 2:
                builder.edges.describe("label", words[2].strip())
    if builder.number and not in_edges:
        builder.edges.notes.append("There is no line with #, so the file lists vertices only.")
    yield builder.document()
