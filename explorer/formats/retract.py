"""Our own format: a whole Document as versioned JSON. docs/formats.md is its specification."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from explorer.formats.common.builder import Edges, batches
from explorer.formats.common.json_text import JsonText
from explorer.formats.common.options import shown
from explorer.formats.common.output import rows_in_batches
from explorer.formats.common.source import Source
from explorer.model.document import DASHES, SHAPES, THEME_COLOUR, Document, plain_style
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress

KIND = "retract-explorer"
VERSION = 1
_KEYS = ("format", "version", "vertices", "edges", "positions", "vertex_styles", "edge_styles", "highlights")
_WORDS = {"shape": SHAPES, "dash": DASHES}
_LARGEST_COORDINATE = 1e30


def is_retract(text: JsonText, members: dict[str, int]) -> bool:
    return (
        "format" in members and text.sign(members["format"]) == '"' and text.value(members["format"]) == KIND
    )


def read(source: Source) -> Iterator[Document]:
    text = JsonText(source, source.text())
    for root in text.roots():
        yield document_at(text, root)


def document_at(text: JsonText, root: int) -> Document:
    members = {key: place for key, place in text.members(root).items() if text.sign(place) != "n"}  # null
    if not is_retract(text, members):
        raise text.error(root, f'this is no .retract file: it lacks "format": "{KIND}"')
    _check_version(text, members.get("version", root))
    for key in ("vertices", "edges"):
        if key not in members:
            raise text.error(root, f'"{key}" is missing')
    names = _strings(text, members["vertices"], "vertices")
    n = len(names)
    edges = Edges(text.source)
    edges.extend(_numbers(text, members["edges"], "edges", 2, n), None)
    plain = edges.document(n, names)
    positions = None
    if "positions" in members:
        positions = _numbers(text, members["positions"], "positions", 2, None)
        if len(positions) != n:
            raise text.error(
                members["positions"], f"there are {len(positions):,} positions for {n:,} vertices"
            )
    vertex_style, edge_style = plain.vertex_style, plain.edge_style
    unknown = [key for key in members if key not in _KEYS]
    for place, group in _groups(text, members, "vertex_styles", "vertices"):
        unknown += _apply(text, group, vertex_style, _numbers(text, place, "vertices", 1, n).ravel())
    for place, group in _groups(text, members, "edge_styles", "edges"):
        rows = plain.graph.edge_rows(_numbers(text, place, "edges", 2, n))
        if (rows < 0).any():
            raise text.error(text.item(place, int(np.argmax(rows < 0))), "a style is given for no edge")
        unknown += _apply(text, group, edge_style, rows)
    highlights = _strings(text, members["highlights"], "highlights") if "highlights" in members else []
    notes = plain.notes
    if unknown:
        words = ", ".join(map(shown, list(dict.fromkeys(unknown))[:5]))
        notes += (f"This version does not know {words}, and will not save what it does not know.",)
    return Document(plain.graph, positions, vertex_style, edge_style, tuple(highlights), notes)


def _check_version(text: JsonText, place: int) -> None:
    version = None if text.sign(place) in "[{" else text.value(place)
    if type(version) is not int or version < 1:
        raise text.error(place, '"version" must be a whole number from 1')
    if version > VERSION:
        raise text.error(
            place,
            f"the file has version {version} of the format, from a newer Retract Explorer; "
            f"this one reads up to version {VERSION}. Update the program to open it",
        )


def _strings(text: JsonText, place: int, key: str) -> list[str]:
    strings: list[str] = []
    for batch in text.batches(place, f'"{key}"'):
        for index, item in enumerate(batch, len(strings)):
            if not isinstance(item, str):
                raise text.error(text.item(place, index), f'each of "{key}" must be a text in quotes')
        strings += batch
        text.source.check_size(None, vertices=len(strings))
    return strings


def _numbers(text: JsonText, place: int, key: str, width: int, n: int | None) -> Array:
    """Rows of vertex numbers below n or, without n, of coordinates."""
    parts = [np.empty((0, width), dtype=np.float64 if n is None else np.int32)]
    for batch in text.batches(place, f'"{key}"'):
        rows = _as_rows(batch, width, n)
        if rows is None:
            bad = next(index for index, item in enumerate(batch) if _as_rows([item], width, n) is None)
            wanted = "finite number" if n is None else f"vertex number below {n:,}"
            wanted = f"a {wanted}" if width == 1 else f"a pair, each a {wanted}"
            raise text.error(
                text.item(place, sum(map(len, parts)) + bad), f'each of "{key}" must be {wanted}'
            )
        parts.append(rows.astype(parts[0].dtype))
    return np.concatenate(parts)


def _as_rows(items: list[Any], width: int, n: int | None) -> Array | None:
    if width > 1:
        if set(map(type, items)) != {list} or set(map(len, items)) != {width}:
            return None
        items = [number for item in items for number in item]
    if not set(map(type, items)) <= ({int, float} if n is None else {int}):
        return None
    try:
        rows = np.array(items, dtype=np.float64).reshape(-1, width)
    except OverflowError:
        return None
    valid = np.abs(rows) < _LARGEST_COORDINATE if n is None else (rows >= 0) & (rows < n)
    return rows if valid.all() else None


def _groups(
    text: JsonText, members: dict[str, int], key: str, chosen: str
) -> Iterator[tuple[int, dict[str, int]]]:
    if key not in members:
        return
    if text.sign(members[key]) != "[":
        raise text.error(members[key], f'"{key}" must be a list in square brackets')
    for place in text.items(members[key]):
        group = text.members(place)
        if chosen not in group:
            raise text.error(place, f'this style has no "{chosen}"')
        yield group[chosen], group


def _apply(text: JsonText, group: dict[str, int], style: Array, rows: Array) -> list[str]:
    """Returns the keys, shapes and dashes that it does not know, which a later release may have added."""
    fields = style.dtype.names or ()
    unknown = [key for key in group if key not in (*fields, *_KEYS)]
    for field in filter(group.__contains__, fields):
        value = text.value(group[field])
        stored = _stored(field, value)
        if stored is None and field in _WORDS and isinstance(value, str):
            unknown.append(value)
            stored = 0
        if stored is None:
            raise text.error(group[field], f"{shown(str(value))} is no valid {field}")
        style[field][rows] = stored
    return unknown


def _stored(field: str, value: Any) -> float | None:
    if field in _WORDS:
        return _WORDS[field].index(value) if value in _WORDS[field] else None
    if field == "colour":
        valid = isinstance(value, str) and re.fullmatch("#[0-9a-fA-F]{6}", value)
        return THEME_COLOUR if value is None else int(value[1:], 16) if valid else None
    if field == "size":
        return value if type(value) in (int, float) and 0 <= value < 1e6 else None
    return value if isinstance(value, bool) else None


def _spelt(field: str, stored: Any) -> str:
    if field in _WORDS:
        return f'"{_WORDS[field][stored]}"'
    return f'"#{stored:06x}"' if field == "colour" else str(stored).lower()


def _list(runs: Iterable[str], indent: str = "\n  ") -> Iterator[str]:
    opening = "["
    for run in runs:
        yield opening + indent + run
        opening = ","
    yield "[]" if opening == "[" else indent[:-1] + "]"


def _pairs(rows: Array, progress: Progress, separator: str = ",\n  ") -> Iterator[str]:
    for pairs in rows_in_batches(rows, progress):
        yield separator.join([f"[{first}, {second}]" for first, second in pairs])


def _styles(style: Array, key: str, subjects: Array, progress: Progress) -> Iterator[str]:
    """One group for each look other than the plain one."""
    plain, fields = plain_style(style.dtype, 1)[0], style.dtype.names or ()
    rows = np.flatnonzero(np.any([style[field] != plain[field] for field in fields], axis=0))
    rows = rows[np.lexsort([style[field][rows] for field in fields])]
    changes = np.any([style[field][rows[1:]] != style[field][rows[:-1]] for field in fields], axis=0)
    bounds = [0, *(np.flatnonzero(changes) + 1).tolist(), len(rows)] if len(rows) else []
    yield "["
    for start, end in itertools.pairwise(bounds):
        look, chosen = style[rows[start]], subjects[rows[start:end]]
        settings = [
            f'"{field}": {_spelt(field, look[field])}' for field in fields if look[field] != plain[field]
        ]
        yield f'{"," if start else ""}\n  {{{", ".join(settings)}, "{key}": '
        if chosen.ndim == 2:
            yield from _list(_pairs(chosen, progress, ", "), "")
        else:
            yield from _list((str(run)[1:-1] for run in batches(chosen.tolist(), progress)), "")
        yield "}"
    yield "\n ]" if bounds else "]"


def write(document: Document, progress: Progress) -> Iterator[str]:
    graph, positions = document.graph, document.positions
    if positions is not None and not (np.abs(positions) < _LARGEST_COORDINATE).all():
        positions = np.nan_to_num(positions).clip(-_LARGEST_COORDINATE / 2, _LARGEST_COORDINATE / 2)
    yield f'{{\n "format": "{KIND}",\n "version": {VERSION},\n "vertices": '
    yield from _list(
        json.dumps(names, ensure_ascii=False, separators=(",\n  ", ":"))[1:-1]
        for names in batches(graph.names, progress)
    )
    yield ',\n "edges": '
    yield from _list(_pairs(graph.edges, progress))
    yield ',\n "positions": '
    yield from ["null"] if positions is None else _list(_pairs(positions, progress))
    yield ',\n "vertex_styles": '
    yield from _styles(document.vertex_style, "vertices", np.arange(graph.n), progress)
    yield ',\n "edge_styles": '
    yield from _styles(document.edge_style, "edges", graph.edges, progress)
    yield f',\n "highlights": {json.dumps(document.highlights)}\n}}\n'
