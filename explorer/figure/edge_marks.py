"""Marks that sort edges into groups, or write on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from explorer.figure.annotations import ALONG_AN_EDGE, MOST_EDGE_LABELS, stations
from explorer.figure.curves import Curves
from explorer.figure.marks import MOST_LEGEND_GROUPS, stroke_sample
from explorer.figure.palette import LINE_DASHES, Palette, Tone, ink_on
from explorer.figure.room import Room
from explorer.figure.scene import Depth, Mark, PairList, Scene, batches, sized
from explorer.figure.sheet import Paths, Sheet, Strokes, Text
from explorer.figure.text import Measure, set_line
from explorer.runtime.arrays import Array, Integers

MOST_COLOURS = 64  # each is a layer; past that they repeat, and only the numbers tell
FURTHER_COLOURS = (0x7B4FD0, 0x8C6239, 0x9AAD1E, 0xD0284B, 0x6B7785, 0x19C3C3)
BADGE_SIZE = 9.5


def group_colours(palette: Palette, group: Integers) -> Integers:
    """The tones come first, since thin lines need stronger colours than vertices do."""
    strong = [*palette.tones, *map(palette.own, FURTHER_COLOURS)]
    return np.array([*strong, *map(palette.group, range(len(strong), MOST_COLOURS))])[group % MOST_COLOURS]


@dataclass(frozen=True, eq=False)
class EdgeGroups(Mark):
    """Gives each edge the colour of its group and, where there is room, the group's number from 1."""

    pairs: PairList
    group: Array

    def draw(self, scene: Scene) -> None:
        pairs, group = np.asarray(self.pairs, np.int32).reshape(-1, 2), np.asarray(self.group)
        count, colours, samples = int(group.max(initial=-1)) + 1, group_colours(scene.palette, group), []
        for rows in batches(group % MOST_COLOURS):
            index = int(group[rows[0]]) % MOST_COLOURS
            dash = LINE_DASHES[index % len(LINE_DASHES)] if scene.palette.grey else "solid"
            colour = int(colours[rows[0]])
            lines = Strokes(name=f"{self.label} {index + 1}", colour=colour, at=pairs[rows], dash=dash)
            scene.layers.append(sized(Depth.LINES, lines, 0.8, 0.2))
            samples.append(stroke_sample(lines, 3.0))
            if count <= MOST_LEGEND_GROUPS // 2:
                scene.explain(lines.name, samples[-1])
        if count > MOST_LEGEND_GROUPS // 2:
            scene.explain(f"{self.label}: 1 to {count:,}", *samples[:3])
        scene.edge_badges.append((pairs, group + 1, colours))


@dataclass(frozen=True, eq=False)
class EdgeBadges(Mark):
    """A short text on the line between each pair."""

    pairs: PairList
    texts: Sequence[str] | Array
    tone: Tone

    def draw(self, scene: Scene) -> None:
        pairs = np.asarray(self.pairs, np.int32).reshape(-1, 2)
        scene.edge_badges.append((pairs, self.texts, np.full(len(pairs), scene.palette.tone(self.tone))))


def add_edge_badges(sheet: Sheet, scene: Scene, measure: Measure, confined: bool) -> None:
    """Each sits on its line, in a box of the line's colour. One that would cover something is left out."""
    shown = [(badges, np.flatnonzero(sheet.may_cross(badges[0]))) for badges in scene.edge_badges]
    if not 0 < sum(len(rows) for _, rows in shown) <= MOST_EDGE_LABELS:
        return
    room = Room(sheet, scene, np.flatnonzero(sheet.shows(sheet.points)), confined)
    size, shares = scene.type_size(usual=BADGE_SIZE), np.array(ALONG_AN_EDGE)
    for (pairs, texts, colours), rows in shown:
        along = stations(sheet.routes.curves(sheet.points, pairs[rows]), shares)[0] if len(rows) else ()
        for row, places in zip(rows.tolist(), along, strict=True):
            line, colour = set_line(str(texts[row]), measure, True, scene.serif), int(colours[row])
            text = Text(0, 0, line, size, ink_on(colour), held_by=tuple(pairs[row].tolist()))
            half = np.array([max(text.width / 2 + 2, 0.6 * size), 0.6 * size])
            costs = room.crowding(places, half) + 20 * np.abs(shares - 0.5)
            if (best := room.cheapest(places, half.tolist(), costs)) is not None:
                x, y = place = places[best]
                room.write(place.tolist(), half.tolist())
                box = Curves.boxes(place[None], half[None])
                sheet.shapes.append(Paths(name="edge badge", colour=colour, size=1, curves=box, fill=colour))
                sheet.texts.append(replace(text, x=float(x), y=float(y)))
