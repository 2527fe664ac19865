"""Our own format: a whole Document as versioned JSON. docs/formats.md is its specification."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from explorer.formats.common.builder import Edges, batches
from explorer.formats.common.json_text import JsonText
from explorer.formats.common.options import shown
from explorer.formats.common.output import rows_in_batches
from explorer.formats.common.source import Source
from explorer.model.columns import Column, Owner, turned
from explorer.model.document import Document
from explorer.model.style import POSITION, STYLES, Choice
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress

KIND = "retract-explorer"
VERSION = 1
_KEYS = ("format", "version", "vertices", "edges", "positions", "vertex_styles", "edge_styles", "highlights")
_PLURAL: dict[Owner, str] = {"vertex": "vertices", "edge": "edges"}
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
    columns: dict[Column[Any], Array] = {}
    if "positions" in members:
        columns[POSITION] = positions = _numbers(text, members["positions"], "positions", 2, None)
        if len(positions) != n:
            raise text.error(
                members["positions"], f"there are {len(positions):,} positions for {n:,} vertices"
            )
    unknown = [key for key in members if key not in _KEYS]
    for owner, key in _PLURAL.items():
        for group in _groups(text, members, f"{owner}_styles", key):
            unknown += _apply(text, group, owner, plain, columns)
    highlights = _strings(text, members["highlights"], "highlights") if "highlights" in members else []
    notes = plain.notes
    if unknown:
        words = ", ".join(map(shown, list(dict.fromkeys(unknown))[:5]))
        notes += (f"This version does not know {words}, and will not save what it does not know.",)
    return Document(plain.graph, columns, tuple(highlights), notes)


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


def _groups(text: JsonText, members: dict[str, int], key: str, chosen: str) -> Iterator[dict[str, int]]:
    if key not in members:
        return
    if text.sign(members[key]) != "[":
        raise text.error(members[key], f'"{key}" must be a list in square brackets')
    for place in text.items(members[key]):
        group = text.members(place)
        if chosen not in group:
            raise text.error(place, f'this style has no "{chosen}"')
        yield group


def _apply(
    text: JsonText, group: dict[str, int], owner: Owner, plain: Document, columns: dict[Column[Any], Array]
) -> list[str]:
    """Returns the keys, shapes and dashes that it does not know, which a later release may have added."""
    place = group[_PLURAL[owner]]
    chosen = _numbers(text, place, _PLURAL[owner], 1 if owner == "vertex" else 2, plain.graph.n)
    rows = chosen.ravel() if owner == "vertex" else plain.graph.edge_rows(chosen)
    if (rows < 0).any():
        raise text.error(text.item(place, int(np.argmax(rows < 0))), "a style is given for no edge")
    styles = {style.name: style for style in STYLES if style.of == owner and style.name in group}
    unknown = [key for key in group if key not in (*styles, *_KEYS)]
    for key, style in styles.items():
        value = text.value(group[key])
        try:
            cell = style.stored(value)
        except ValueError:
            if not (isinstance(style, Choice) and isinstance(value, str)):
                raise text.error(group[key], f"{shown(str(value))} is no valid {key}") from None
            unknown.append(value)
            cell = style.default
        if style not in columns:
            columns[style] = plain[style].copy()
        columns[style][rows] = turned({style: np.full(len(rows), cell, style.dtype)}, chosen)[style]
    return unknown


def _list(runs: Iterable[str], indent: str = "\n  ") -> Iterator[str]:
    opening = "["
    for run in runs:
        yield opening + indent + run
        opening = ","
    yield "[]" if opening == "[" else indent[:-1] + "]"


def _pairs(rows: Array, progress: Progress, separator: str = ",\n  ") -> Iterator[str]:
    for pairs in rows_in_batches(rows, progress):
        yield separator.join([f"[{first}, {second}]" for first, second in pairs])


def _styles(document: Document, owner: Owner, subjects: Array, progress: Progress) -> Iterator[str]:
    """One group for each look other than the plain one."""
    used = {style: document[style] for style in STYLES if style.of == owner and style in document.columns}
    rows = np.flatnonzero(np.any([cells != style.default for style, cells in used.items()], axis=0))
    rows = rows[np.lexsort([cells[rows] for cells in used.values()])] if used else rows
    changes = np.any([cells[rows[1:]] != cells[rows[:-1]] for cells in used.values()], axis=0)
    bounds = [0, *(np.flatnonzero(changes) + 1).tolist(), len(rows)] if len(rows) else []
    yield "["
    for start, end in itertools.pairwise(bounds):
        first, chosen = rows[start], subjects[rows[start:end]]
        look = {s.name: s.written(cells[first]) for s, cells in used.items() if cells[first] != s.default}
        yield f'{"," if start else ""}\n  {json.dumps(look, ensure_ascii=False)[:-1]}, "{_PLURAL[owner]}": '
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
    yield from _styles(document, "vertex", np.arange(graph.n), progress)
    yield ',\n "edge_styles": '
    yield from _styles(document, "edge", graph.edges, progress)
    yield f',\n "highlights": {json.dumps(document.highlights)}\n}}\n'
