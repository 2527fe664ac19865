"""The texts that the user adds to a drawing: free ones, the labels of edges, and the titles of regions."""

from dataclasses import replace

import numpy as np

from explorer.figure.clearance import BEYOND_THE_VIEW, MOST_MEMBERS_OUTLINED
from explorer.figure.curves import Curves, left_of
from explorer.figure.maths import user_line, user_lines
from explorer.figure.palette import mix
from explorer.figure.room import Room
from explorer.figure.scene import FADING, Scene
from explorer.figure.sheet import Sheet, Text
from explorer.figure.text import Line, Measure, set_line
from explorer.model.style import EDGE_LABEL
from explorer.runtime.arrays import Floats

WIDEST_TEXT = 44.0  # in ems; a longer line is wrapped
MOST_LINES = 40
LEADING = 0.2  # between lines, in ems
MOST_EDGE_LABELS = 200  # in view
GAP = 2.5  # between a text and the line that it belongs to
ALONG_AN_EDGE = (0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75)


def _text(scene: Scene, words: str, measure: Measure, colour: int, owner: tuple[str, int]) -> Text:
    line = user_line(words, measure, scene.document.maths, scene.serif)
    return Text(0, 0, line, scene.type_size(line), colour, owner=owner)


def free_text_lines(scene: Scene, text: str, measure: Measure) -> list[Line]:
    lines: list[Line] = []
    for row in text.splitlines()[: MOST_LINES + 1]:
        lines += user_lines(row, WIDEST_TEXT, measure, scene.document.maths, scene.serif) or [
            set_line("", measure)
        ]
    return lines if len(lines) <= MOST_LINES else [*lines[:MOST_LINES], set_line("…", measure)]


def add_free_texts(sheet: Sheet, scene: Scene, measure: Measure) -> None:
    for index, free in enumerate(scene.document.texts):
        lines = free_text_lines(scene, free.text, measure)
        texts = [
            Text(0, 0, line, scene.type_size(line), scene.palette.ink, owner=("text", index))
            for line in lines
        ]
        heights = np.array([2 * text.half[1] + LEADING * text.size for text in texts])
        x, y = np.multiply(free.at, sheet.scale) + sheet.origin
        rows = y + heights.cumsum() - heights / 2 - heights.sum() / 2
        sheet.texts += [
            replace(text, x=x, y=row) for text, row in zip(texts, rows, strict=True) if text.line.text
        ]


def add_attached_texts(sheet: Sheet, scene: Scene, measure: Measure, most: float, confined: bool) -> None:
    """Each takes the freest place along its edge or outline. Past the `most` in view, edges go without."""
    rows = scene.labelled_edges
    if len(rows):
        rows = rows[sheet.may_cross(scene.graph.edges[rows], BEYOND_THE_VIEW)]
    if len(rows) > most:
        rows = rows[:0]
    if not len(rows) and not scene.titles:
        return
    room, palette = Room(sheet, scene, np.flatnonzero(sheet.shows(sheet.points)), confined), scene.palette
    pairs = scene.graph.edges[rows]
    for row, pair, curve in zip(rows.tolist(), pairs, sheet.routes.curves(sheet.points, pairs), strict=True):
        colour = mix(palette.ink, palette.background, (FADING - 0.2) * scene.faded[pair].any())
        text = _text(scene, scene.document[EDGE_LABEL][row], measure, colour, ("edge", row))
        text = replace(text, held_by=tuple(pair.tolist()))
        points, normals = stations(curve, np.array(ALONG_AN_EDGE))
        # A label reads best outside a bend, and else above its edge.
        outward = points[0] - sheet.points[pair].mean(axis=0) + (0.1, -0.5)
        normals *= np.sign(normals[0] @ outward) or 1
        reluctance = 40 * np.abs(np.array(ALONG_AN_EDGE) - 0.5)
        sides = np.vstack((points, points)), np.vstack((normals, -normals))
        _put(sheet, room, text, *sides, np.append(reluctance, reluctance + 1.5))
    for index, (title, colour) in scene.titles.items():
        mark = scene.regions[index]
        text = _text(scene, title, measure, mix(colour, palette.ink, 0.45), ("region", index))
        text = replace(text, held_by=(int(scene.sets[mark].members[0]),))
        if mark in sheet.outlines:
            outline = max(sheet.outlines[mark], key=lambda curve: np.ptp(curve[:, 0], axis=0).prod())
            points, normals = stations(outline, np.linspace(0, 1, 48, endpoint=False))
            normals *= np.sign(np.sum(normals * (points - points.mean(axis=0))))
        else:
            points = sheet.points[scene.sets[mark].members]
            points, normals = points[[points[:, 1].argmin()]] - (0, sheet.radius + 4), np.array([[0.0, -1]])
        # Of the free places, one that faces away from the drawing, and rather up than down.
        away = points - sheet.points[:: len(sheet.points) // 1000 + 1].mean(axis=0)
        facing = np.sum(normals * away, axis=1) / np.maximum(np.linalg.norm(away, axis=1), 1e-9)
        # Beside a vertex it would pass for that one's name.
        members = sheet.points[scene.sets[mark].members[:MOST_MEMBERS_OUTLINED]]
        apart = np.linalg.norm(points[:, None] - members, axis=2).min(axis=1)
        closeness = 1 - np.minimum((apart - apart.min()) / (2 * text.size), 1)
        _put(sheet, room, text, points, normals, 2 * normals[:, 1] - 4 * facing + 5 * closeness)


def stations(curve: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """The points at these shares of a curve's length, and a unit vector to the left at each."""
    points = np.vstack(
        (Curves(curve, np.array([0, len(curve)], np.int32)).sampled()[:, :-1].reshape(-1, 2), curve[-1, 3])
    )
    lengths = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    behind, here, ahead = (
        np.column_stack([np.interp(shares * lengths[-1] + step, lengths, axis) for axis in points.T])
        for step in (-3, 0, 3)
    )
    return here, left_of(ahead - behind) / np.maximum(np.linalg.norm(ahead - behind, axis=1), 1e-9)[:, None]


def _put(sheet: Sheet, room: Room, text: Text, points: Floats, normals: Floats, reluctance: Floats) -> None:
    half = np.array(text.half)
    middles = points + normals * (np.abs(normals) @ half + GAP)[:, None]
    crowding = room.crowding(middles, half)
    best = np.argmin(crowding + reluctance)
    room.write(middles[best].tolist(), half.tolist())
    backing = sheet.background if crowding[best] > text.size else None
    sheet.texts.append(replace(text, backing=backing).moved(middles[best], 0))
