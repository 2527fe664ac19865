"""Our own format: a whole Document as versioned JSON. docs/formats.md is its specification."""

from __future__ import annotations

import itertools
import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from explorer.formats.common.builder import Edges
from explorer.formats.common.json_text import JsonText
from explorer.formats.common.options import shown
from explorer.formats.common.output import rows_in_slices
from explorer.formats.common.slices import slices
from explorer.formats.common.source import Source
from explorer.model import annotations as drawn
from explorer.model.columns import Column, Owner, attribute, turned
from explorer.model.document import Document, Focus
from explorer.model.graph import Graph
from explorer.model.origin import Origin
from explorer.model.style import ARROW, COLOUR, LABEL, POSITION, STYLES, Choice, Number, Style
from explorer.runtime.arrays import Array, Longs
from explorer.runtime.errors import MAX_VERTICES
from explorer.runtime.progress import Progress

KIND = "retract-explorer"
VERSION = 1
_KEYS = (
    *("format", "version", "vertices", "edges", "positions", "vertex_styles", "edge_styles", "highlights"),
    *("maths", "regions", "texts", "figure", "shown_by", "vertex_data", "edge_data", "built", "focus"),
)
# These values belong to no vertex, but are checked as styles are.
_MATHS = Style("vertex", "maths", np.bool_, False)
_TEXT = Style("vertex", "text", np.object_, "")
_FONT = Choice("vertex", "font", np.uint8, 0, words=drawn.FONTS)
_LOOK = Choice("vertex", "look", np.uint8, 0, words=drawn.LOOKS)
_POINTS = Number("vertex", "points", np.float32, 0, least=drawn.SMALLEST_FONT, most=drawn.LARGEST_FONT)
_COMPONENT = Number("vertex", "component", np.float32, 0, least=0, most=MAX_VERTICES)
_CLIQUE = replace(_COMPONENT, name="clique", default=-1)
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
            _apply(_Object(text, group, unknown, key), owner, plain, columns)
    for group in _groups(text, members, "regions", "vertices"):
        label, colour = _Object(text, group, unknown, "vertices").cells(LABEL, COLOUR)
        vertices = _numbers(text, group["vertices"], "vertices", 1, n).ravel()
        columns[drawn.region(label or "", colour)] = plain.graph.mask(vertices)
    for name, cells in _data(text, members, "vertex", n):
        columns[attribute("vertex", name)] = cells
    if "edge_data" in members:
        firsts = _firsts(plain, edges)
        for name, cells in _data(text, members, "edge", len(edges)):
            columns[attribute("edge", name)] = cells[firsts]
    settings = _settings(text, members, unknown)
    if "built" in members:
        settings["origin"] = _origin(text, members["built"], plain.graph)
    highlights = _strings(text, members["highlights"], "highlights") if "highlights" in members else []
    notes = plain.notes
    if unknown:
        words = ", ".join(map(shown, list(dict.fromkeys(unknown))[:5]))
        notes += (f"This version does not know {words}, and will not save what it does not know.",)
    return Document(plain.graph, columns, tuple(highlights), notes, **settings)


@dataclass
class _Object:
    """A JSON object of styles. Keys and words that a later release may have added go to `unknown`."""

    text: JsonText
    members: dict[str, int]
    unknown: list[str]
    subject: str = ""  # the key that says what the styles are for

    def cell(self, style: Style[Any]) -> Any:
        if style.name not in self.members or self.text.sign(self.members[style.name]) == "n":
            return style.default
        value = self.text.value(self.members[style.name])
        try:
            return style.stored(value)
        except ValueError:
            if isinstance(style, Choice) and isinstance(value, str):
                self.unknown.append(value)
                return style.default
            cause = f"{shown(str(value))} is no valid {style.name}"
            raise self.text.error(self.members[style.name], cause) from None

    def cells(self, *styles: Style[Any]) -> list[Any]:
        known = {self.subject, *(style.name for style in styles)}
        self.unknown += [key for key in self.members if key not in known]
        return list(map(self.cell, styles))


def _settings(text: JsonText, members: dict[str, int], unknown: list[str]) -> dict[str, Any]:
    def inside(key: str) -> _Object:
        return _Object(text, text.members(members[key]) if key in members else {}, unknown)

    texts = []
    for group in _groups(text, members, "texts", "at"):
        if (at := _as_rows([text.value(group["at"])], 2, None)) is None:
            raise text.error(group["at"], '"at" must be a pair, each a finite number')
        (words,) = _Object(text, group, unknown, "at").cells(_TEXT)
        texts.append(drawn.FreeText(words, tuple(at[0].tolist())))
    font, points, look = inside("figure").cells(_FONT, _POINTS, _LOOK)
    names = [replace(LABEL, name=name) for name in asdict(drawn.ShownBy())]
    component, clique = inside("focus").cells(_COMPONENT, _CLIQUE)
    return {
        "focus": Focus(int(component), None if clique < 0 else int(clique)),
        "maths": _Object(text, members, unknown).cell(_MATHS),
        "texts": tuple(texts),
        "figure": drawn.FigureStyle(drawn.FONTS[font], points, drawn.LOOKS[look]),
        "shown_by": drawn.ShownBy(*inside("shown_by").cells(*names)),
    }


def _origin(text: JsonText, place: int, graph: Graph) -> Origin:
    members = {key: at for key, at in text.members(place).items() if text.sign(at) != "n"}
    by, size = (text.value(members[key]) if key in members else None for key in ("by", "input"))
    if not isinstance(by, str) or type(size) is not int or not 0 <= size <= graph.n:
        raise text.error(place, f'"built" needs "by", a text, and "input", a number up to {graph.n:,}')

    def for_each(key: str, width: int, bound: int | None) -> Array | None:
        rows = _numbers(text, members[key], key, width, bound) if key in members else None
        if rows is not None and len(rows) != size:
            raise text.error(members[key], f"there are {len(rows):,} {key} for an input of {size:,} vertices")
        return rows if rows is None or width > 1 else rows.ravel()

    return Origin(by, graph, size, for_each("positions", 2, None), for_each("colours", 1, graph.n))


def _data(text: JsonText, members: dict[str, int], owner: Owner, count: int) -> Iterator[tuple[str, Array]]:
    key = f"{owner}_data"
    for name, place in (text.members(members[key]) if key in members else {}).items():
        values: list[Any] = []
        for batch in text.batches(place, f"the attribute {shown(name)}"):
            if not {list, dict}.isdisjoint(map(type, batch)):
                bad = len(values) + [isinstance(value, list | dict) for value in batch].index(True)
                raise text.error(
                    text.item(place, bad), "a value must be a number, a text, true, false or null"
                )
            values += [value if value == value else None for value in batch]  # Python writes NaN for none
        if len(values) != count:
            cause = f"the attribute {shown(name)} has {len(values):,} values for {count:,} {_PLURAL[owner]}"
            raise text.error(place, cause)
        yield name, np.array(values, dtype=object)


def _firsts(plain: Document, edges: Edges) -> Longs:
    """For each edge, where the file lists it first."""
    rows, firsts = np.unique(plain.graph.edge_rows(edges.pairs), return_index=True)
    return firsts[rows >= 0]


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
            raise text.error(place, f'each of "{key}" needs "{chosen}"')
        yield group


def _apply(group: _Object, owner: Owner, plain: Document, columns: dict[Column[Any], Array]) -> None:
    text, place = group.text, group.members[group.subject]
    chosen = _numbers(text, place, _PLURAL[owner], 1 if owner == "vertex" else 2, plain.graph.n)
    rows = chosen.ravel() if owner == "vertex" else plain.graph.edge_rows(chosen)
    if (rows < 0).any():
        raise text.error(text.item(place, int(np.argmax(rows < 0))), "a style is given for no edge")
    styles = [style for style in STYLES if style.of == owner and style.name in group.members]
    for style, cell in zip(styles, group.cells(*styles), strict=True):
        if style not in columns:
            columns[style] = plain[style].copy()
        columns[style][rows] = turned({style: np.full(len(rows), cell, style.dtype)}, chosen)[style]


def _list(runs: Iterable[str], indent: str = "\n  ") -> Iterator[str]:
    opening = "["
    for run in runs:
        yield opening + indent + run
        opening = ","
    yield "[]" if opening == "[" else indent[:-1] + "]"


def _pairs(rows: Array, progress: Progress, separator: str = ",\n  ") -> Iterator[str]:
    for pairs in rows_in_slices(rows, progress):
        yield separator.join([f"[{first}, {second}]" for first, second in pairs])


def _styles(document: Document, owner: Owner, subjects: Array, progress: Progress) -> Iterator[str]:
    """One group for each look other than the plain one."""
    styles = [style for style in STYLES if style.of == owner and style in document.columns]
    if ARROW in styles:
        # An arrow points to the end that is listed second.
        subjects = np.where(document[ARROW][:, None] < 0, subjects[:, ::-1], subjects)
    seen = turned({style: document[style] for style in styles}, subjects)
    used = {style: seen[style] for style in styles}
    rows = np.flatnonzero(np.any([cells != style.default for style, cells in used.items()], axis=0))
    keys = np.array([_sortable(cells[rows]) for cells in used.values()])
    order = np.lexsort(keys) if used else rows
    rows, changes = rows[order], np.any(np.diff(keys[..., order]), axis=0)
    bounds = [0, *(np.flatnonzero(changes) + 1).tolist(), len(rows)] if len(rows) else []
    yield "["
    for start, end in itertools.pairwise(bounds):
        first, chosen = rows[start], subjects[rows[start:end]]
        look = {s.name: s.written(cells[first]) for s, cells in used.items() if cells[first] != s.default}
        yield f'{"," if start else ""}\n  {_json(look)[:-1]}, "{_PLURAL[owner]}": '
        if chosen.ndim == 2:
            yield from _list(_pairs(chosen, progress, ", "), "")
        else:
            yield from _list((str(run)[1:-1] for run in slices(chosen.tolist(), progress)), "")
        yield "}"
    yield "\n ]" if bounds else "]"


def _sortable(cells: Array) -> Array:
    if cells.dtype != object:
        return cells.astype(np.float64)
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(cell, len(numbers)) for cell in cells.tolist()])


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _values(cells: Array, progress: Progress) -> Iterator[str]:
    for values in slices(cells.tolist(), progress):
        try:
            yield json.dumps(values, ensure_ascii=False, allow_nan=False)[1:-1]
        except ValueError:
            # JSON has no word for infinity, but readers take a number this large for it.
            words = {math.inf: "1e999", -math.inf: "-1e999"}
            yield ", ".join(words.get(value) or _json(value if value == value else None) for value in values)


def _extras(document: Document, progress: Progress) -> Iterator[str]:
    """The keys that are left out where they would say nothing."""
    if document.maths:
        yield ',\n "maths": true'
    for key in ("figure", "shown_by", "focus"):
        chosen = getattr(document, key)
        plain = asdict(type(chosen)())
        if changed := {name: value for name, value in asdict(chosen).items() if value != plain[name]}:
            yield f',\n "{key}": {_json(changed)}'
    if (origin := document.valid_origin) is not None:
        yield f',\n "built": {{"by": {_json(origin.construction)}, "input": {origin.input_size}'
        if origin.colours is not None:
            yield f', "colours": {origin.colours.tolist()}'
        if origin.positions is not None and (np.abs(origin.positions) < _LARGEST_COORDINATE).all():
            yield ', "positions": '
            yield from _list(_pairs(origin.positions, progress, ", "), "")
        yield "}"
    regions = [
        ({"label": region.label} if region.label else {})
        | ({"colour": COLOUR.written(region.colour)} if region.colour != COLOUR.default else {})
        | {"vertices": np.flatnonzero(document[region]).tolist()}
        for region in document.regions
    ]
    for key, items in (("regions", regions), ("texts", list(map(asdict, document.texts)))):
        if items:
            yield f',\n "{key}": '
            yield from _list(map(_json, items))
    for owner in _PLURAL:
        opening = f',\n "{owner}_data": {{'
        for name, cells in document.attributes(owner).items():
            yield f"{opening}\n  {_json(name)}: "
            yield from _list(_values(cells, progress), "")
            opening = ","
        if opening == ",":
            yield "\n }"


def write(document: Document, progress: Progress) -> Iterator[str]:
    graph, positions = document.graph, document.positions
    if positions is not None and not (np.abs(positions) < _LARGEST_COORDINATE).all():
        positions = np.nan_to_num(positions).clip(-_LARGEST_COORDINATE / 2, _LARGEST_COORDINATE / 2)
    yield f'{{\n "format": "{KIND}",\n "version": {VERSION},\n "vertices": '
    yield from _list(
        json.dumps(names, ensure_ascii=False, separators=(",\n  ", ":"))[1:-1]
        for names in slices(graph.names, progress)
    )
    yield ',\n "edges": '
    yield from _list(_pairs(graph.edges, progress))
    yield ',\n "positions": '
    yield from ["null"] if positions is None else _list(_pairs(positions, progress))
    yield ',\n "vertex_styles": '
    yield from _styles(document, "vertex", np.arange(graph.n), progress)
    yield ',\n "edge_styles": '
    yield from _styles(document, "edge", graph.edges, progress)
    yield from _extras(document, progress)
    yield f',\n "highlights": {json.dumps(document.highlights)}\n}}\n'
