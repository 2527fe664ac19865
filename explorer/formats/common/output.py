"""What the writers share."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from explorer.formats.common import looks
from explorer.formats.common.builder import WRITTEN_SCALE
from explorer.formats.common.data import WEIGHT, as_array
from explorer.formats.common.slices import SLICE, slices
from explorer.model.columns import Owner, turned
from explorer.model.document import Document
from explorer.model.style import ARROW, STYLES, Style
from explorer.model.values import kinds
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress

# Cells, and how each that is not None is written.
Part = tuple[Array, Callable[[Any], str]]
Spellings = dict[Style[Any], Callable[[Any], str]]
XML_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}
_ESCAPE = "attr_"


class Field(NamedTuple):
    """In formats that know only attributes, the drawing is written as further ones."""

    key: str | None  # under which a reader gathers this part of the drawing; None for the user's own data
    title: str
    cells: Array


def rows_in_slices(rows: Array, progress: Progress) -> Iterator[Iterator[tuple[Any, ...]]]:
    """Columns are converted, not rows: a list for each row would keep waking the garbage collector."""
    for start in range(0, len(rows), SLICE):
        progress.report(start / len(rows), "Writing")
        yield zip(*rows[start : start + SLICE].T.tolist(), strict=True)


def spelt(names: Sequence[str], spell: Callable[[str], str], progress: Progress) -> list[str]:
    return [spell(name) for batch in slices(names, progress) for name in batch]


def edge_lines(
    pairs: Array,
    template: str,
    ids: Sequence[object],
    progress: Progress,
    parts: Sequence[Part] | None = None,
) -> Iterator[str]:
    """The template takes the two ends and, if there are `parts`, their text."""
    rest = details(parts or ())
    for batch in rows_in_slices(pairs, progress):
        if parts is None:
            yield "".join([template % (ids[tail], ids[head]) for tail, head in batch])
        else:
            yield "".join([template % (ids[tail], ids[head], next(rest)) for tail, head in batch])


def along_arrows(document: Document) -> Array:
    """The edges, each turned so that an arrow points to its second end. `fields` sees them so."""
    pairs = document.graph.edges
    return (
        np.where(document[ARROW][:, None] < 0, pairs[:, ::-1], pairs) if ARROW in document.columns else pairs
    )


def vertex_lines(
    document: Document, line: Callable[[int, str], str], parts: Sequence[Part], progress: Progress
) -> Iterator[str]:
    """`line` gets each vertex and the text of its parts."""
    rest = details(parts)
    for vertices in slices(range(document.graph.n), progress):
        yield "".join(map(line, vertices, rest))


def details(parts: Sequence[Part]) -> Iterator[str]:
    """For each row, the texts of all the parts in one."""
    if not parts:
        return itertools.repeat("")
    return map("".join, zip(*itertools.starmap(_texts, parts), strict=True))


def _texts(cells: Array, spell: Callable[[Any], str]) -> Iterator[str]:
    for start in range(0, len(cells), SLICE):
        yield from ["" if cell is None else spell(cell) for cell in cells[start : start + SLICE].tolist()]


def filling(template: str, cells: Array, spell: Callable[[Any], str] = str) -> Part:
    return cells, lambda cell: template % spell(cell)


def enclosed(opening: str, parts: Sequence[Part], closing: str) -> list[Part]:
    """The parts between brackets, which a row does without if it has nothing to put there."""
    if not parts:
        return []
    filled = np.full(len(parts[0][0]), None)
    filled[np.any([cells != None for cells, _ in parts], axis=0)] = True  # noqa: E711
    return [(filled, lambda _: opening), *parts, (filled, lambda _: closing)]


def axes(document: Document, upwards: bool) -> list[Array]:
    """x and y in the units of a file, or nothing."""
    if document.positions is None:
        return []
    xs, ys = (document.positions * WRITTEN_SCALE).T
    return [xs, 0 - ys if upwards else ys]


def styled(document: Document, spellings: Spellings) -> list[Part]:
    """A part for each of these styles that is in use. It gets values as a .retract file has them."""
    return [
        (cells, spell) for style, spell in spellings.items() if (cells := in_use(document, style)) is not None
    ]


def in_use(document: Document, style: Style[Any]) -> Array | None:
    """The written values, with None for the default; or None if there are no others."""
    if style not in document.columns or not (chosen := document[style] != style.default).any():
        return None
    cells = np.full(len(chosen), None)
    cells[chosen] = as_array([style.written(cell) for cell in document[style][chosen]])
    return cells


def attributes(document: Document, owner: Owner) -> dict[str, Array]:
    """The user's own columns, but for empty ones."""
    columns = document.attributes(owner)
    return {name: cells for name, cells in columns.items() if any(cell is not None for cell in cells)}


def weights(document: Document) -> str | None:
    """The attribute that a format with a place for weights puts there: numbers, and none missing."""
    columns = attributes(document, "edge")
    names = (name for word in (WEIGHT, "value") for name in columns if name.lower() == word)
    return next((name for name in names if set(map(type, columns[name])) <= {int, float}), None)


def types_in(cells: Array) -> set[type]:
    """Whole numbers among real ones count as real."""
    found = kinds(cells)
    return {float} if found == {int, float} else found


def type_of(cells: Array) -> type:
    """A column of several types is text."""
    found = types_in(cells)
    return found.pop() if len(found) == 1 else str


def fields(document: Document, owner: Owner, upwards: bool, reserved: Iterable[str] = ()) -> list[Field]:
    """The drawing under its usual titles, except for those that an attribute has; then the attributes."""
    own = attributes(document, owner)
    document = document.having(turned(document.columns, along_arrows(document)))
    drawing = list(map(Field, (looks.X, looks.Y), "xy", axes(document, upwards) if owner == "vertex" else ()))
    for style in STYLES:
        if style.of == owner and (cells := in_use(document, style)) is not None:
            drawing.append(Field(looks.DRAWN + style.name, looks.title_of(style), cells))
    taken = {*own, *reserved}
    return [
        *(field._replace(title=free_title(field.title, taken)) for field in drawing),
        *(Field(None, name, cells) for name, cells in own.items()),
    ]


def free_title(title: str, taken: Iterable[str]) -> str:
    return free_title(f"drawn_{title}", taken) if title in taken else title


def unreserved(name: str, reserved: Iterable[str]) -> str:
    """An attribute's name, with a prefix if the format has a use of its own for it."""
    return _ESCAPE + name if name.lower() in reserved or name.startswith(_ESCAPE) or not name else name


def unprefixed(name: str) -> str:
    return name.removeprefix(_ESCAPE)
