"""Names that tell tabs apart."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from pathlib import Path

LONGEST_TITLE = 34


def shortened(title: str) -> str:
    return title if len(title) <= LONGEST_TITLE else f"{title[:18]}…{title[-15:]}"


def tab_names(titles: Sequence[str], files: Sequence[Path | None]) -> list[str]:
    """Namesakes get their folder's name where that differs, and else a number in this order."""
    folders: dict[str, set[str]] = defaultdict(set)
    for title, file in zip(titles, files, strict=True):
        folders[title] |= {file.parent.name} if file else set()
    names: list[str] = []
    taken: set[str] = set()
    for title, file in zip(titles, files, strict=True):
        plain = f"{title} ({file.parent.name})" if file and len(folders[title]) > 1 else title
        numbered = (f"{plain} ({number})" if number > 1 else plain for number in count(1))
        names.append(next(name for name in numbered if shortened(name) not in taken))
        taken.add(shortened(names[-1]))
    return names
