"""Vertices labelled, coloured or sized by a column of data, with the legend that says how."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.marks import MOST_LEGEND_GROUPS, Groups, Heat, Picture
from explorer.figure.palette import HEAT_STEPS
from explorer.figure.scene import Mark, Scene
from explorer.model.annotations import ShownBy
from explorer.model.document import Document
from explorer.model.graph import distinct_names
from explorer.model.values import (
    as_numbers,
    column_names,
    computed_name,
    is_numeric,
    short_value,
    shown_value,
)
from explorer.properties.analysis import Analysis, vertex_columns
from explorer.runtime.arrays import Array, Floats
from explorer.runtime.errors import ExplorerError
from explorer.runtime.words import clipped

MEASURES = ("degree", "eccentricity")  # other whole numbers, where they are few, stand for groups
SMALLEST, LARGEST, WITHOUT_A_VALUE = 0.65, 2.1, 0.4  # radii, as factors
SIZE_STEPS = 16
MOST_VALUES_LISTED = 6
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
            listed = ", ".join(_short(each) for each in [*names[:30], *names[30:][-4:]])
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


def with_columns(picture: Picture, computed: tuple[Mark, ...]) -> Picture:
    """A picture of another document stays as it is, since the columns are not about its vertices."""
    if picture.document is not None or not computed:
        return picture
    return replace(picture, marks=(*picture.marks, *computed))


def whole_degrees(document: Document) -> tuple[Mark, ...]:
    """For a picture that leaves out edges. Vertices that are shown by degree keep that in the whole graph."""
    name = computed_name("degree", document.attributes("vertex"))
    return (Computed("", {name: document.graph.degrees}),) if name in document.shown_by.columns else ()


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
    if chosen.label is not None and scene.labels is not None:
        scene.explain(_entry("Labels", chosen.label), scene.dot())
    if chosen.size is not None and chosen.size in columns:
        marks.append(SizeBy(chosen.size, as_numbers(columns[chosen.size])))
    if chosen.colour is not None and chosen.colour in columns and not takes_the_colours(scene.marks):
        marks += _colouring(chosen.colour, columns[chosen.colour])
    return marks


def _short(text: str) -> str:
    return clipped(text, LONGEST_IN_A_LEGEND)


def _entry(name: str, value: str) -> str:
    return f"{_short(name)}: {_short(value)}"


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
    number: dict[str | None, int] = {value: index for index, value in enumerate(named)}
    group = np.array([number.get(value, -1) for value in values], np.intp)
    rest = [f"{len(counts) - len(named):,} more"] if len(counts) > len(named) else []
    rest += ["no value"] if None in values else []
    entries = distinct_names([_entry(name, value) for value in named])
    return [
        Groups("", group, entries),
        Uncoloured(f"{_short(name)}: {', or '.join(rest)}", group < 0),
    ]


@dataclass(frozen=True, eq=False)
class Uncoloured(Mark):
    """These vertices lose their own look, which could pass for a value's."""

    inside: Array

    def prepare(self, scene: Scene) -> None:
        scene.fill[self.inside], scene.shape[self.inside] = scene.palette.background, 0

    def draw(self, scene: Scene) -> None:
        if self.inside.any():
            sample = scene.dot(scene.palette.background)
            scene.explain(self.label, sample, mark=self, members=np.flatnonzero(self.inside).astype(np.int32))


@dataclass(frozen=True, eq=False)
class ColourBy(Mark):
    numbers: Floats

    def draw(self, scene: Scene) -> None:
        known = ~np.isnan(self.numbers)
        colours = np.array(scene.palette.heat_steps())
        scene.fill[known] = colours[np.rint(_shares(self.numbers[known]) * HEAT_STEPS).astype(np.intp)]
        values, firsts = np.unique(self.numbers[known], return_index=True)
        if len(values) > MOST_VALUES_LISTED:
            scene.explain(_range(self.label, values), *map(scene.dot, colours[:: HEAT_STEPS // 4].tolist()))
            return
        for value, colour in zip(values.tolist(), scene.fill[known][firsts].tolist(), strict=True):
            members = np.flatnonzero(self.numbers == value).astype(np.int32)
            scene.explain(
                _entry(self.label, short_value(value)), scene.dot(colour), mark=self, members=members
            )


@dataclass(frozen=True, eq=False)
class SizeBy(Mark):
    """A vertex's area grows evenly with its number."""

    numbers: Floats

    def prepare(self, scene: Scene) -> None:
        known = ~np.isnan(self.numbers)
        scene.size = np.full(len(known), WITHOUT_A_VALUE, np.float32)
        radii = np.sqrt(SMALLEST**2 + _shares(self.numbers[known]) * (LARGEST**2 - SMALLEST**2))
        scene.size[known] = np.rint(radii * SIZE_STEPS) / SIZE_STEPS

    def draw(self, scene: Scene) -> None:
        """The vertices' sizes change with the zoom, so the legend gives the range and no scale."""
        known, dot = ~np.isnan(self.numbers), scene.dot()
        if known.any():
            samples = (replace(dot, size=size) for size in (2.5, 4.5, 7.0))
            scene.explain(f"Size by {_range(self.label, self.numbers[known])}", *samples)
        if not known.all():
            scene.explain(f"Size by {_entry(self.label, 'no value')}", replace(dot, size=1.5))


def _shares(numbers: Floats) -> Floats:
    """How far along their range they lie."""
    halves = numbers / 2  # the range itself could overflow
    if not len(halves) or halves.min() == halves.max():
        return np.full(len(halves), 0.5)
    return np.asarray((halves - halves.min()) / np.ptp(halves))


def _range(name: str, numbers: Floats) -> str:
    ends = dict.fromkeys(short_value(float(end)) for end in (numbers.min(), numbers.max()))
    return f"{_short(name)}: {' to '.join(ends)}"
