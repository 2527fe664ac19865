"""A graph as a textbook gives it: "V = {a, b, c}, E = {ab, bc}", or lists headed Vertices and Edges."""

import re
from collections.abc import Iterator

from explorer.formats.common.names import tidy
from explorer.formats.common.options import shown
from explorer.formats.common.source import Source, line_at
from explorer.formats.tables.named import NamedEdges
from explorer.model.document import Document

_VERTICES = re.compile(
    r"\s*+(?P<title>[^\W\d][^\n=,:]{0,200}+[,:]*+\n)??"
    r"(?:\s++|\#[^\n]*+|G ?= ?\(V, ?E\)[,.:]?)*+(?:V(?:\(\w++\))? *+=|(?:vertices|nodes) *+[:=])"
    r"(?! *+\d++[\s,;]++[a-z]+ *+[:=])",  # which is a count
    re.IGNORECASE,
)
_EDGES = re.compile(r"\b(?:E(?:\(\w++\))? *+=|edges *+[:=])", re.IGNORECASE)
_OUTSIDE = " \t\n,;."
_GAP = re.compile(r"(?:[\s,;.(){}\[\]∅]|\#[^\n]*+|[-*•] )*+")
_LINK = r"[ \t]*+(?:(?P<arrow>-++>|→)|<-++>|[-–—↔~,]++)?[ \t]*+"
_CLOSING = re.compile(r"\s*+[)}\]]")
_MOST_NAMES = 2000


def _headings(text: str) -> list[re.Match[str]]:
    start = _VERTICES.match(text)
    return [start, middle] if start and (middle := _EDGES.search(text, start.end())) else []


def looks_like(head: str) -> bool:
    return bool(_headings(head))


def read(source: Source) -> Iterator[Document]:
    text = source.text()
    start, middle = _headings(text)
    names = _names(text[start.end() : middle.start()])
    if not names or {"...", "…"} & set(names) or len(names) > _MOST_NAMES:
        cause = f"list each vertex by name, and at most {_MOST_NAMES:,}; a larger graph needs an edge list"
        raise source.error(line_at(text, start.end()), cause)
    if start["title"]:
        source.notes.append(f"Skipped line {line_at(text, start.start('title'))} as a title.")
    named = NamedEdges(source, tidy)
    for name in names:
        named.add_vertex(name)
    for edge in _edges(source, text, middle.end(), names):
        named.add(edge["tail"], edge["head"])
        named.edges.directed |= edge["arrow"] is not None
    yield named.document()


def _names(text: str) -> list[str]:
    text = text.strip(_OUTSIDE)
    text = text[1:-1] if text[:1] in ("{", "[", "(") else text
    cells = re.split(r"[,;\n]", text) if re.search(r"[,;\n]", text) else text.split()
    return [name for cell in cells if (name := re.sub(r"^[-*•] ", "", cell.strip()).strip("\"'"))]


def _edges(source: Source, text: str, place: int, names: list[str]) -> Iterator[re.Match[str]]:
    """Only the listed names are looked for, so nothing need stand between the two ends."""
    name = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    pair = rf"""["']?(?P<tail>{name})["']?{_LINK}["']?(?P<head>{name})["']?"""
    pattern, known = re.compile(rf"{pair}(?![\w-])"), set(names)
    while (gap := _GAP.match(text, place)) and (place := gap.end()) < len(text):
        source.progress.check()
        edge = pattern.match(text, place)
        if edge is None or not _is_certain(edge, known):
            found = shown(text[place : place + 41].partition("\n")[0])
            raise source.error(line_at(text, place), f"expected an edge of two listed vertices at {found}")
        yield edge
        place = edge.end()


def _is_certain(edge: re.Match[str], names: set[str]) -> bool:
    """Not so where a weight could have become an end, or where "112" can be cut in two ways."""
    text, start = edge.string, edge.start()
    if "," in edge[0]:
        before = text[max(start - 9, 0) : start].rstrip(" \t")[-1:]
        return bool(_CLOSING.match(text, edge.end())) if before in ("(", "{", "[") else not before.isalnum()
    return sum({edge[0][:cut], edge[0][cut:]} <= names for cut in range(len(edge[0]))) < 2
