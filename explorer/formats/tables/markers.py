"""What opens every line of a typed or printed list and belongs to no name: a bullet, a number, a word."""

import re
from collections.abc import Sequence

_BULLET = re.compile(r"\s*+[-*•–][ \t]++(?=\S)")
# R prints a graph as "[1] a--b b--c".
_RUN_OF_EDGES = re.compile(r"\s*+(?:\[\d++\]|edges ?[:=])\s++(?=\w++ ?-)", re.IGNORECASE)
_VERTEX_WORD = re.compile(r"\s*+(?:vertex|node) (?=\w++ ?(?::|->)(?!.*(?:vertex|node)))", re.IGNORECASE)
# In "1. 2. 5." the first number is a vertex, as numpy prints it.
_NUMBER = re.compile(r"\s*+(\d{1,9})[.)]\s++(?!\d++\.(?:\s|$))(?=\S+[^\w.].*\w)")
_EDGE_NAME = re.compile(r"\s*+(?:edge ?|e(?=\d++ ?: *+\w++ ?-))(\d{1,9}) ?:\s*+", re.IGNORECASE)


def below_title(texts: Sequence[str]) -> Sequence[str]:
    """Without a first line of words alone, which is no row of cells and no written edge."""
    return texts[1:] if texts and re.fullmatch(r"\s*+[^\W\d][\w ]*+:?\s*+", texts[0]) else texts


def marker_of(texts: Sequence[str]) -> re.Pattern[str] | None:
    """A title needs none, nor does a heading that ends in a colon."""
    items = [text for text in below_title(texts) if not text.rstrip().endswith(":")]
    for marker in (_BULLET, _RUN_OF_EDGES, _VERTEX_WORD, _NUMBER, _EDGE_NAME):
        matches = [match for text in items if (match := marker.match(text))]
        if len(matches) == len(items) >= (1 if marker is _RUN_OF_EDGES else 2):
            numbers = [int(number) for match in matches for number in match.groups()]
            if any(numbers == list(range(first, first + len(numbers))) for first in (0, 1)):
                return marker
    return None


def unmarked(text: str, marker: re.Pattern[str] | None) -> str:
    """An indented item stays indented, as it belongs to the heading above it."""
    match = marker.match(text) if marker else None
    indent = " " if marker is _BULLET else ""
    return indent + text[match.end() :] if match else text
