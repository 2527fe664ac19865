"""Writes the manual's tables of properties, formats, generators and layouts from the code's own tables.

PYTHONPATH=. .venv/bin/python packaging/manual_tables.py
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from explorer.algorithms.generators import FAMILIES
from explorer.algorithms.layout import LAYOUTS
from explorer.formats import FORMATS
from explorer.formats.files.catalogue import Holds
from explorer.model.style import STYLES
from explorer.properties.table import PROPERTIES

DOCS = Path(__file__).resolve().parent.parent / "docs"
Rows = list[Sequence[str]]


def code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def kept(holds: Holds) -> str:
    if holds.annotations:
        return "Everything"
    styles = "styles" if set(holds.styles) == set(STYLES) else "looks"
    parts = {
        "names": holds.names,
        "positions": holds.positions,
        f"{styles} (not {', '.join(holds.lacks)})" if holds.lacks else styles: bool(holds.styles),
        "attributes" if "vertex" in holds.attributes else "edge attributes": bool(holds.attributes),
        "weights": holds.weights,
    }
    return ", ".join(part for part, held in parts.items() if held).capitalize() or "Edges only"


def classes(main: bool) -> Rows:
    return [
        (f"`{name}`{'†' if each.least_vertices else ''}", each.definition)
        for name, each in PROPERTIES.items()
        if each.is_class and (each.part == "classes") == main
    ]


def tables() -> Iterator[tuple[str, str, Rows]]:
    """Each with its page, and the heading of its first column, by which it is found there."""
    yield "properties", "Main class, in every analysis", classes(main=True)
    yield "properties", "Further class", classes(main=False)
    numbers = [each for each in PROPERTIES.values() if not each.is_class]
    yield "properties", "Number", [(f"`{each.name}`", each.definition) for each in numbers]
    yield "figures", "Layout", [(f"`{name}`", each.description) for name, each in LAYOUTS.items()]
    written, only_read = ([each for each in FORMATS.values() if each.writable == to] for to in (True, False))
    yield (
        "formats",
        "Read and written",
        [(f"`{each.name}`", " ".join(each.extensions), kept(each.holds)) for each in written],
    )
    yield (
        "formats",
        "Only read",
        [(f"`{each.name}`", " ".join(each.extensions), each.title) for each in only_read],
    )
    yield (
        "generators",
        "Family and parameters",
        [
            (
                f"`{' '.join([name, *(parameter.name.upper() for parameter in each.parameters)])}`",
                each.description,
                code(each.classes),
            )
            for name, each in FAMILIES.items()
        ],
    )


def refreshed() -> dict[Path, str]:
    """The pages as they should be."""
    pages: dict[Path, str] = {}
    for page, heading, rows in tables():
        path = DOCS / f"{page}.md"
        text = pages.get(path) or path.read_text(encoding="utf-8")
        (table,) = re.finditer(rf"(?m)^\| {re.escape(heading)} \|.*\n\|-.*\n((?:\|.*\n)*)", text)
        body = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        pages[path] = text[: table.start(1)] + body + text[table.end(1) :]
    return pages


if __name__ == "__main__":
    for path, text in refreshed().items():
        path.write_text(text, encoding="utf-8")
