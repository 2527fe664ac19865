"""Finding vertices by name, label or attribute."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.model.document import Document
from explorer.runtime.progress import UNWATCHED, Progress

NAME = "name"
MOST_COMMAS_IN_A_TERM = 4


class Match(NamedTuple):
    vertex: int
    field: str
    text: str


class Found(NamedTuple):
    matches: list[Match]  # each vertex once
    best: int  # how many come first because they were meant; the rest only contain a name that was typed
    missing: list[str]  # the terms that matched nothing


class VertexFinder:
    """Upper and lower case are alike, and so is any spacing around a comma."""

    def __init__(self, document: Document, progress: Progress = UNWATCHED) -> None:
        self._names = document.graph.index
        self._texts: dict[str, Sequence[str]] = {NAME: document.graph.names}
        for column, cells in document.columns.items():
            if column.of == "vertex" and cells.dtype == object:
                progress.check()
                field = f"{column.name} " if column.name in self._texts else column.name
                self._texts[field] = ["" if cell is None else str(cell) for cell in cells]
        self._folded: dict[str, list[str]] = {}
        for field, texts in self._texts.items():
            progress.check()
            self._folded[field] = list(map(_folded, texts))
        self._known = set(self._folded[NAME])

    def find(self, text: str, progress: Progress = UNWATCHED) -> Found:
        """Commas part the terms, unless they belong to one. `city: Oslo` looks in one attribute alone."""
        fields = list(self._texts)
        prefix, colon, rest = text.partition(":")
        named = [field for field in fields if _folded(field) == _folded(prefix)]
        if colon and named and _folded(text) not in self._known:
            fields, text = named, rest
        parts = [part for part in text.split(",") if part.strip()]
        terms = [text] if _folded(text) in self._known else self._as_names(parts) if NAME in fields else None
        best: list[Match] = []
        others: list[Match] = []
        missing = []
        for term in terms or self._longest_terms(parts, fields, progress):
            matches = list(self._containing(term, fields, progress))
            meant = self._meant(term, matches, fields)
            best += meant
            others += matches
            if not matches:
                missing.append(term.strip())
        unique: dict[int, Match] = {}
        for match in best:
            unique.setdefault(match.vertex, match)
        count = len(unique)
        if terms is None or len(terms) == 1:
            for match in others:
                unique.setdefault(match.vertex, match)
        return Found(list(unique.values()), count, missing)

    def _meant(self, term: str, matches: list[Match], fields: list[str]) -> list[Match]:
        """The name as it is typed; else whole names, or whole values of the one attribute; else all."""
        if NAME in fields and term.strip() in self._names:
            return [Match(self._names[term.strip()], NAME, term.strip())]
        whole = [
            match for match in matches if match.field == fields[0] and _folded(match.text) == _folded(term)
        ]
        return whole or matches

    def _as_names(self, parts: list[str]) -> list[str] | None:
        """A way to join neighbouring parts so that each piece is a name, if there is one."""
        ways: dict[int, list[str]] = {len(parts): []}
        for start in reversed(range(len(parts))):
            for end, term in _runs(parts, start):
                if end in ways and _folded(term) in self._known:
                    ways.setdefault(start, [term, *ways[end]])
        return ways.get(0)

    def _longest_terms(self, parts: list[str], fields: list[str], progress: Progress) -> Iterator[str]:
        start = 0
        while start < len(parts):
            occurring = (
                run for run in _runs(parts, start) if any(self._containing(run[1], fields, progress))
            )
            start, term = next(occurring, (start + 1, parts[start]))
            yield term

    def _containing(self, term: str, fields: list[str], progress: Progress) -> Iterator[Match]:
        wanted = _folded(term)
        for field in fields:
            progress.check()
            for vertex, folded in enumerate(self._folded[field]):
                if wanted in folded:
                    yield Match(vertex, field, self._texts[field][vertex])


def _runs(parts: list[str], start: int) -> Iterator[tuple[int, str]]:
    """The terms that can begin at this part, longest first, each with where it ends."""
    for end in range(min(start + MOST_COMMAS_IN_A_TERM + 1, len(parts)), start, -1):
        yield end, ",".join(parts[start:end])


def _folded(text: str) -> str:
    text = text.strip().casefold()
    return re.sub(r"\s*,\s*", ",", text) if "," in text else text
