"""The one table of what can be asked about a graph."""

import difflib
import re
from collections.abc import Callable, Iterable

from explorer.properties.classes import CLASSES
from explorer.properties.numbers import NUMBERS
from explorer.properties.row import Property
from explorer.runtime.errors import ExplorerError

PROPERTIES = {row.name: row for row in (*NUMBERS, *CLASSES)}


def rows_of(part: str) -> list[Property]:
    return [row for row in PROPERTIES.values() if row.part == part]


def _by_spelling() -> dict[str, Property]:
    return {
        word.replace("_", ""): row
        for row in PROPERTIES.values()
        for word in (row.name, *row.spellings.split())
    }


def spelled(word: str) -> Property | None:
    """The row for a name as people type it, such as is_bipartite, Chordal-Bipartite or χ."""
    if word in PROPERTIES:
        return PROPERTIES[word]
    rows, bare = _by_spelling(), re.sub(r"^(?:is|number[_ -]of)[_ -]|[_ -]", "", word.lower())
    return rows.get(word) or rows.get(bare)


def closest(word: str, others: Iterable[str] = ()) -> str | None:
    """The name that a misspelt word may have meant, among the properties and these others."""
    names = {spelling: row.name for spelling, row in _by_spelling().items()} | {name: name for name in others}
    close = difflib.get_close_matches(word.lower().replace("_", "")[:40], names, 1)
    return names[close[0]] if close else None


def matching(text: str) -> list[Property]:
    """The rows with all these words: the one so spelt, then by name, then by definition; else the closest."""
    words = re.findall(r"[^\W_]+", text.lower())

    def having(said: Callable[[Property], str]) -> list[Property]:
        return [row for row in PROPERTIES.values() if all(word in said(row).lower() for word in words)]

    found = [spelled(text.strip()), *having(lambda row: f"{row.name} {row.title} {row.spellings}")]
    found += having(lambda row: f"{row.title} {row.definition}") if len(text.strip()) > 3 else []
    rows = {row.name: row for row in found if row is not None}
    return list(rows.values()) or ([PROPERTIES[close]] if (close := closest(text)) else [])


def named(word: str, others: Iterable[str] = (), kind: str = "property") -> Property:
    if (row := spelled(str(word).strip())) is None:
        close = closest(str(word), others)
        choices = ", ".join([*others, "the names that the command `properties` lists"])
        hint = f"did you mean {close}?" if close else f"choose from {choices}"
        raise ExplorerError(f"There is no {kind} called {word!r}: {hint}")
    return row
