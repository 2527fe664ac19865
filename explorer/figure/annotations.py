"""The texts that the user adds to a drawing: free ones, the labels of edges, and the titles of regions."""

from dataclasses import replace

import numpy as np

from explorer.figure.clearance import BEYOND_THE_VIEW, MOST_MEMBERS_OUTLINED
from explorer.figure.curves import Curves, left_of
from explorer.figure.maths import user_line, user_lines
from explorer.figure.palette import mix
from explorer.figure.room import Room
from explorer.figure.scene import FADING, Mark, Scene
from explorer.figure.sheet import Sheet, Text
from explorer.figure.text import Line, Measure, set_line
from explorer.model.style import EDGE_LABEL
from explorer.runtime.arrays import Floats, Integers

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
    room = Room(sheet, scene, np.flatnonzero(sheet.shows(sheet.points)), confined)
    if len(rows):
        _add_edge_labels(sheet, scene, room, rows, measure)
    for index, (title, colour) in scene.titles.items():
        text = _text(scene, title, measure, mix(colour, scene.palette.ink, 0.45), ("region", index))
        _add_title(sheet, scene, room, scene.regions[index], text)


def _add_edge_labels(sheet: Sheet, scene: Scene, room: Room, rows: Integers, measure: Measure) -> None:
    pairs, ink, shares = scene.graph.edges[rows], scene.palette.ink, np.array(ALONG_AN_EDGE)
    inks = ink, mix(ink, scene.palette.background, FADING - 0.2)
    texts = [
        replace(
            _text(scene, scene.document[EDGE_LABEL][row], measure, inks[faded], ("edge", row)),
            held_by=tuple(pair),
        )
        for row, pair, faded in zip(
            rows.tolist(), pairs.tolist(), (scene.faded[pairs].sum(axis=1) > 0).tolist(), strict=True
        )
    ]
    points, normals = stations(sheet.routes.curves(sheet.points, pairs), shares)
    # A label reads best outside a bend, and else above its edge.
    outward = points[:, 0] - sheet.points[pairs].mean(axis=1) + (0.1, -0.5)
    normals[np.sum(normals[:, 0] * outward, axis=1) < 0] *= -1
    reluctance = 40 * np.abs(shares - 0.5)
    sides = np.hstack((points, points)), np.hstack((normals, -normals))
    _put(sheet, room, texts, *sides, np.append(reluctance, reluctance + 1.5))


def _add_title(sheet: Sheet, scene: Scene, room: Room, region: Mark, text: Text) -> None:
    vertices = scene.sets[region].members
    members = sheet.points[vertices[:MOST_MEMBERS_OUTLINED]]
    if (loops := sheet.outlines.get(region)) is not None:
        largest = np.argmax([np.ptp(loop[:, 0], axis=0).prod() for loop in loops])
        (points,), (normals,) = stations(
            loops.take(np.array([largest])), np.linspace(0, 1, 48, endpoint=False)
        )
        normals *= np.sign(np.sum(normals * (points - points.mean(axis=0))))
    else:
        points, normals = members[[members[:, 1].argmin()]] - (0, sheet.radius + 4), np.array([[0.0, -1]])
    # Of the free places, one that faces away from the drawing, and rather up than down.
    away = points - sheet.points[:: len(sheet.points) // 1000 + 1].mean(axis=0)
    facing = np.sum(normals * away, axis=1) / np.maximum(np.linalg.norm(away, axis=1), 1e-9)
    # Beside a vertex it would pass for that one's name.
    apart = np.linalg.norm(points[:, None] - members, axis=2).min(axis=1)
    closeness = 1 - np.minimum((apart - apart.min()) / (2 * text.size), 1)
    reluctance = 2 * normals[:, 1] - 4 * facing + 5 * closeness + 6
    _put(sheet, room, [replace(text, held_by=(int(vertices[0]),))], points[None], normals[None], reluctance)


def stations(curves: Curves, shares: Floats) -> tuple[Floats, Floats]:
    """For each curve, the points at these shares of its length, and a unit vector to the left at each."""
    sampled = curves.sampled()
    points, limits = sampled.reshape(-1, 2), curves.limits * sampled.shape[1]
    lengths = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    first, last = lengths[limits[:-1], None], lengths[limits[1:] - 1, None]
    behind, here, ahead = (
        np.stack(
            [
                np.interp(np.clip(first + shares * (last - first) + step, first, last), lengths, axis)
                for axis in points.T
            ],
            axis=2,
        )
        for step in (-3, 0, 3)
    )
    return here, left_of(ahead - behind) / np.maximum(
        np.linalg.norm(ahead - behind, axis=2, keepdims=True), 1e-9
    )


def _put(
    sheet: Sheet, room: Room, texts: list[Text], points: Floats, normals: Floats, reluctance: Floats
) -> None:
    """Each text beside one of its points, on the side of the normal there."""
    halves = np.array([text.half for text in texts])[:, None].repeat(points.shape[1], axis=1)
    places = points + normals * (np.sum(np.abs(normals) * halves, axis=2, keepdims=True) + GAP)
    crowding = room.crowding(places.reshape(-1, 2), halves.reshape(-1, 2)).reshape(len(texts), -1)
    for text, middles, costs in zip(texts, places, crowding, strict=True):
        free = room.cheapest(middles, text.half, costs + reluctance)
        best = int(np.argmin(costs + reluctance)) if free is None else free
        x, y = middles[best].tolist()
        room.write((x, y), text.half)
        sheet.texts.append(
            replace(text, x=x, y=y, backing=sheet.background if costs[best] > text.size else None)
        )
