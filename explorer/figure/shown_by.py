"""Vertices labelled, coloured or sized by a column of data, with the legend that says how."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.marks import HEAT_STEPS, MOST_LEGEND_GROUPS, Groups, Heat
from explorer.figure.scene import Mark, Scene, swatch
from explorer.model.annotations import ShownBy
from explorer.model.document import Document
from explorer.model.graph import distinct_names
from explorer.model.values import as_numbers, column_names, computed_name, is_numeric, shown_value
from explorer.properties.analysis import Analysis, vertex_columns
from explorer.runtime.arrays import Array, Floats
from explorer.runtime.errors import ExplorerError

MEASURES = ("degree", "eccentricity")  # other whole numbers, where they are few, stand for groups
SMALLEST, LARGEST, WITHOUT_A_VALUE = 0.55, 2.0, 0.35  # radii, as factors
SIZE_STEPS = 32
LONGEST_IN_A_LEGEND = 28


@dataclass(frozen=True, eq=False)
class Computed(Mark):
    """Draws nothing, but brings the columns that come from the analysis."""

    columns: Mapping[str, Array]

    def draw(self, scene: Scene) -> None:
        pass


def chosen_by(document: Document, aspect: str, spelling: str | None) -> ShownBy:
    """The document's `shown_by` with this column for "label", "colour" or "size"."""
    attributes = document.attributes("vertex")
    names, name = column_names(attributes), spelling
    if spelling is not None and spelling not in names:
        usual = {each.casefold().replace("color", "colour"): each for each in reversed(names)}
        name = usual.get(spelling.strip().casefold().replace("color", "colour"))
        if name is None:
            listed = ", ".join(each[:LONGEST_IN_A_LEGEND] for each in [*names[:30], *names[30:][-4:]])
            raise ExplorerError(f"The vertices have no column {spelling}. They have: {listed}.")
    if aspect == "size" and name in attributes and np.isnan(as_numbers(attributes[name])).all():
        raise ExplorerError(f"The column {name} holds no numbers, so it cannot give sizes.")
    return replace(document.shown_by, **{aspect: name})


def takes_the_colours(marks: Iterable[Mark]) -> bool:
    """A picture that fills the vertices needs the colours for itself."""
    return any(isinstance(mark, Groups | Heat) for mark in marks)


def computed_marks(document: Document, analysis: Analysis) -> tuple[Mark, ...]:
    attributes = document.attributes("vertex")
    if not set(document.shown_by.columns) - {*attributes, computed_name("degree", attributes)}:
        return ()
    columns = vertex_columns(analysis, attributes)
    return (Computed("", {name: cells for name, cells in columns.items() if name not in attributes}),)


def data_marks(scene: Scene) -> list[Mark]:
    """For the document's `shown_by`. A column that is not known yet changes nothing."""
    chosen = scene.document.shown_by
    attributes = scene.document.attributes("vertex")
    columns: dict[str | None, Array] = {computed_name("degree", attributes): scene.graph.degrees}
    for computed in scene.all_of(Computed):
        columns.update(computed.columns.items())
    columns.update(attributes.items())
    scene.labels = columns.get(chosen.label)
    marks: list[Mark] = []
    if chosen.size is not None and chosen.size in columns:
        marks.append(SizeBy(chosen.size, as_numbers(columns[chosen.size])))
    if chosen.colour is not None and chosen.colour in columns and not takes_the_colours(scene.marks):
        marks += _colouring(chosen.colour, columns[chosen.colour])
    return marks


def _entry(name: str, value: str) -> str:
    return ": ".join(
        text if len(text) <= LONGEST_IN_A_LEGEND else text[: LONGEST_IN_A_LEGEND - 1] + "…"
        for text in (name, value)
    )


def _colouring(name: str, cells: Array) -> list[Mark]:
    if is_numeric(cells) and name not in ("component", "colour"):
        numbers = as_numbers(cells)
        distinct = np.unique(numbers[~np.isnan(numbers)])
        if name in MEASURES or len(distinct) > MOST_LEGEND_GROUPS or (distinct % 1).any():
            return [Uncoloured(_entry(name, "no value"), np.isnan(numbers)), ColourBy(name, numbers)]
    values = [None if cell is None else shown_value(cell) for cell in cells.tolist()]
    counts = Counter(value for value in values if value is not None)
    named = [value for value, _ in counts.most_common(MOST_LEGEND_GROUPS)]
    if is_numeric(cells):
        named.sort(key=float)
    number = {value: index for index, value in enumerate(named)}
    group = np.array([number.get(value or "", -1) if value is not None else -1 for value in values], np.intp)
    rest = [f"{len(counts) - len(named):,} more"] if len(counts) > len(named) else []
    rest += ["no value"] if None in values else []
    entries = distinct_names([_entry(name, value) for value in named])
    return [
        Groups("", group, entries),
        Uncoloured(f"{name[:LONGEST_IN_A_LEGEND]}: {', or '.join(rest)}", group < 0),
    ]


@dataclass(frozen=True, eq=False)
class Uncoloured(Mark):
    """These vertices lose their own look, which could pass for a value's."""

    inside: Array

    def prepare(self, scene: Scene) -> None:
        scene.fill[self.inside], scene.shape[self.inside] = scene.palette.background, 0

    def draw(self, scene: Scene) -> None:
        if self.inside.any():
            sample = swatch(scene.palette.background, "circle", scene.palette.ink)
            scene.explain(self.label, sample, mark=self, members=np.flatnonzero(self.inside).astype(np.int32))


@dataclass(frozen=True, eq=False)
class ColourBy(Mark):
    numbers: Floats

    def draw(self, scene: Scene) -> None:
        known = ~np.isnan(self.numbers)
        shares, ticks = _scale(self.numbers[known], 5)
        colours = np.array([scene.palette.heat(step / HEAT_STEPS) for step in range(HEAT_STEPS + 1)])
        scene.fill[known] = colours[np.rint(shares * HEAT_STEPS).astype(np.intp)]
        for value, share in ticks:
            sample = swatch(int(colours[round(share * HEAT_STEPS)]), "circle", scene.palette.ink)
            scene.explain(_entry(self.label, value), sample)


@dataclass(frozen=True, eq=False)
class SizeBy(Mark):
    """A vertex's area grows evenly with its number."""

    numbers: Floats

    def prepare(self, scene: Scene) -> None:
        known = ~np.isnan(self.numbers)
        sizes = np.full(len(known), WITHOUT_A_VALUE, np.float32)
        sizes[known] = _radius(_scale(self.numbers[known], 0)[0])
        scene.size = sizes

    def draw(self, scene: Scene) -> None:
        known = ~np.isnan(self.numbers)
        ticks = [(value, _radius(np.array(share))) for value, share in _scale(self.numbers[known], 3)[1]]
        for value, radius in ticks if known.all() else [*ticks, ("no value", np.array(WITHOUT_A_VALUE))]:
            sample = swatch(scene.palette.vertex, "circle", scene.palette.ink)
            scene.explain(_entry(self.label, value) + " ", replace(sample, size=4.5 * float(radius)))


def _radius(shares: Floats) -> Floats:
    radii = np.sqrt(SMALLEST**2 + shares * (LARGEST**2 - SMALLEST**2))
    return np.asarray(np.rint(radii * SIZE_STEPS) / SIZE_STEPS)


def _scale(numbers: Floats, count: int) -> tuple[Floats, list[tuple[str, float]]]:
    """How far along their range the numbers lie, and the same for its ends and round values between."""
    if not len(numbers):
        return numbers, []
    # Halves, since the range itself could overflow.
    low, high = numbers.min() / 2, numbers.max() / 2
    if low == high:
        return np.full(len(numbers), 0.5), [(f"{2 * low:g}", 0.5)]
    decimals = 1 - math.floor(math.log10(high - low))
    if not (numbers % 1).any():
        decimals = min(decimals, 0)
    between = [round(float(2 * half), decimals) for half in np.linspace(low, high, count)[1:-1]]
    ticks = sorted({2 * low, *between, 2 * high})
    return (numbers / 2 - low) / (high - low), [
        (f"{tick:.7g}", (tick / 2 - low) / (high - low)) for tick in ticks
    ]
