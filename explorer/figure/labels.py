"""Where names and badges go.

A name is inside its vertex, or beside it and nearer to it than to any other, or at the end of a leader line,
or left out. It covers no vertex and no other text. Highlighted vertices choose first.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from explorer.figure.annotations import MOST_EDGE_LABELS, add_attached_texts, add_free_texts
from explorer.figure.curves import Curves, inner_radius, left_of
from explorer.figure.edge_marks import add_edge_badges
from explorer.figure.palette import ink_on, mix
from explorer.figure.room import SIDES, Room
from explorer.figure.scene import FADING, FIRMLY_STRESSED, LABEL_SIZE, LONGEST_INSIDE, STRESSED, Scene
from explorer.figure.sheet import Paths, Sheet, Text
from explorer.figure.text import Measure, set_line
from explorer.model.style import SHAPES
from explorer.runtime.arrays import Bools, Floats, Integers

LABEL_MODES = ("auto", "all", "none")
BADGE_SIZE = 10.5
SMALLEST_INSIDE_SIZE = 7.5
INSIDE_GROWTH = 12 / LABEL_SIZE
MOST_IN_VIEW = 350
MOST_LOOKED_AT = 200_000
MOST_LEADERS = 30
FRAME = (2.0, 1.5)  # between a text on a leader line and its frame
LEADER_BASE = 2.4  # its width at the frame
MOST_HIDDEN = 1.3  # points of line that a dispensable name may hide, for each point of its width
ALWAYS_LABELLED = 30  # in graphs up to this size every name may have a leader line
AUTOMATIC, INSIDE = 0, 1  # in `Scene.side`; the compass follows, clockwise from the north
_ROOM_INSIDE = np.array([min(inner_radius(shape) + 0.1, 1) for shape in SHAPES])


@dataclass(frozen=True, eq=False, kw_only=True)
class Callouts(Paths):
    vertices: Integers  # whose name each curve leads to, or frames


def add_labels(
    sheet: Sheet,
    scene: Scene,
    measure: Measure,
    mode: str = "auto",
    chosen: Integers | None = None,
    confined: bool = False,
    earlier: Sheet | None = None,
    attempts: int = 1,
) -> None:
    """The `chosen` vertices come before all others. Unless `confined`, texts may hang over the sheet's edge.

    With an `earlier` sheet of the scene the names just follow their vertices: that is quick, and steady.
    In further `attempts`, the highlighted vertices that were left without a name choose earlier.
    """
    add_free_texts(sheet, scene, measure)
    if earlier is None:
        rank = scene.prominence
        if chosen is not None and 0 < len(chosen) <= MOST_LEADERS:
            rank = rank.copy()
            rank[chosen] = FIRMLY_STRESSED + 1
        add_names = partial(_add_names, scene=scene, measure=measure, mode=mode, confined=confined)
        if attempts > 1 and mode == "auto":
            rank = _best_order(sheet, rank, add_names, attempts)
        add_names(sheet, rank)
    else:
        _carry_names(earlier, sheet)
    most = np.inf if mode == "all" else MOST_EDGE_LABELS if earlier is None else MOST_LEADERS
    add_attached_texts(sheet, scene, measure, most, confined)
    add_edge_badges(sheet, scene, measure, confined)


def _best_order(
    sheet: Sheet, rank: Floats, add_names: Callable[[Sheet, Floats], None], attempts: int
) -> Floats:
    """The ranks with which the fewest of the highest go unnamed."""
    firm = np.flatnonzero(rank >= FIRMLY_STRESSED)
    firm = firm[np.argsort(-rank[firm], kind="stable")[:MOST_LEADERS]]
    weights, best, least = rank[firm] - FIRMLY_STRESSED, rank, np.inf
    for _ in range(attempts if len(firm) and len(rank) <= MOST_IN_VIEW else 0):
        trial = replace(sheet, shapes=[], texts=list(sheet.texts))
        add_names(trial, rank)
        unnamed = ~np.isin(firm, [text.vertex for text in trial.texts if text.vertex is not None])
        if (loss := float(weights[unnamed] @ weights[unnamed])) < least:
            best, least = rank, loss
        if not loss:
            break
        rank = rank.copy()
        rank[firm[unnamed]] += 2 * weights[unnamed]
    return best


def _add_names(sheet: Sheet, rank: Floats, scene: Scene, measure: Measure, mode: str, confined: bool) -> None:
    in_view = sheet.shows(sheet.points)
    if mode != "all" and np.count_nonzero(in_view) > MOST_LOOKED_AT:
        return
    visible = np.flatnonzero(in_view)
    named = (
        visible[:0]
        if mode == "none"
        else visible
        if mode == "all"
        else _worth_naming(visible, rank, scene, sheet)
    )
    labelled = scene.labelled[in_view[scene.labelled]]
    if mode == "auto" and 0 < len(labelled) <= MOST_LEADERS:
        rank, named = rank.copy(), np.union1d(named, labelled)
        rank[labelled] = np.maximum(rank[labelled], np.where(scene.faded[labelled], 0, STRESSED))
    named = named[np.argsort(-rank[named], kind="stable")]
    badges = _badges(sheet, scene, measure, in_view, MOST_IN_VIEW if mode != "all" else len(visible))
    if not len(named) and not badges:
        return
    room = Room(sheet, scene, visible, confined)
    few = mode == "all" or (scene.graph.n <= ALWAYS_LABELLED and sheet.radius >= 4)
    # In a crowd, the names that the picture is not about step back.
    lesser = (rank[named] < STRESSED) & (rank[named].max(initial=0) >= STRESSED and not few)
    paling = np.where(scene.faded[named], FADING - 0.2, 0.35 * lesser).tolist()
    inks = {share: mix(scene.palette.ink, scene.palette.background, share) for share in set(paling)}
    lines = [scene.name(vertex, measure) for vertex in named.tolist()]
    names = [
        Text(x, y, line, scene.type_size(line), inks[share], backing=scene.palette.background, vertex=vertex)
        for vertex, (x, y), line, share in zip(
            named.tolist(), sheet.points[named].tolist(), lines, paling, strict=True
        )
    ]
    outside = _put_inside(sheet, scene, room, [name for name in names if name.line.text])
    # A badge belongs to the picture, so only the names that the picture is about come before it.
    first = sum(bool(rank[name.vertex] >= FIRMLY_STRESSED) for name in outside)
    texts = outside[:first] + badges + outside[first:]
    least = -np.inf if mode == "all" else 0 if few else STRESSED
    wanted = [text.line.bold or bool(rank[text.vertex] >= least) for text in texts]
    _put_outside(
        sheet, scene, room, texts, wanted, MOST_LEADERS * (10 if mode == "all" else 1), mode == "all"
    )


def _carry_names(earlier: Sheet, sheet: Sheet) -> None:
    names = [text for text in earlier.texts if text.vertex is not None]
    vertices = np.array([name.vertex for name in names], dtype=np.intp)
    steps = sheet.points[vertices] - earlier.points[vertices]
    sheet.texts += [name.moved(step, 0) for name, step in zip(names, steps.tolist(), strict=True)]
    for part in earlier.shapes:
        if isinstance(part, Callouts):
            ends = np.repeat(part.vertices, np.diff(part.curves.limits))
            step = (sheet.points[ends] - earlier.points[ends])[:, None]
            sheet.shapes.append(replace(part, curves=part.curves.placed(step)))


def _worth_naming(visible: Integers, rank: Floats, scene: Scene, sheet: Sheet) -> Integers:
    if scene.labels is not None and len(visible) <= 4 * MOST_IN_VIEW:
        # Whoever labels by a column wants to read as much of it as there is room for.
        return visible[np.argsort(-rank[visible], kind="stable")[:MOST_IN_VIEW]]
    if len(visible) > MOST_IN_VIEW or sheet.radius < 2.5:
        # In a crowd, the highlighted vertices if they are few, and else the most highlighted.
        stressed = visible[rank[visible] >= STRESSED]
        for level in np.unique(rank[stressed]).tolist():
            if np.count_nonzero(rank[stressed] >= level) <= (
                MOST_IN_VIEW if sheet.radius >= 4 else MOST_LEADERS
            ):
                return np.asarray(stressed[rank[stressed] >= level])
        return visible[:0]
    if sheet.radius < 11 and scene.marked[visible].any():
        # Of the vertices that a construction added, only the highlighted ones.
        return visible[scene.marked[visible] | (rank[visible] >= STRESSED)]
    return visible


def _badges(sheet: Sheet, scene: Scene, measure: Measure, in_view: Bools, most: int) -> list[Text]:
    badges = []
    for vertices, texts in scene.badges:
        shown = np.flatnonzero(in_view[vertices])
        for place in shown.tolist() if len(shown) <= most else ():
            line, vertex = set_line(str(texts[place]), measure, True, scene.serif), int(vertices[place])
            (x, y), size = sheet.points[vertex].tolist(), scene.type_size(usual=BADGE_SIZE)
            colour, paper = scene.palette.tones[0], scene.palette.background
            badges.append(Text(x, y, line, size, colour, backing=paper, vertex=vertex))
    return badges


def _put_inside(sheet: Sheet, scene: Scene, room: Room, names: list[Text]) -> list[Text]:
    """Returns the others. Those inside share one size, since a mixture looks careless."""
    vertices = np.array([name.vertex for name in names], dtype=np.intp)
    radii, side = sheet.radius * scene.size[vertices], scene.side[vertices]
    # Each as a multiple of its size outside.
    usual = np.array([name.size for name in names])
    widths = np.array([max(name.width, 1) for name in names])
    least, most = (
        (1.0, 1.0) if scene.stated_size else (SMALLEST_INSIDE_SIZE / LABEL_SIZE / scene.scale, INSIDE_GROWTH)
    )
    by_height = radii * (1.45 / usual if scene.stated_size else 1.15 / LABEL_SIZE / scene.scale)
    by_width = 1.62 * radii * _ROOM_INSIDE[scene.shape[vertices]] / widths
    growth = np.minimum(np.rint(2 * LABEL_SIZE * np.minimum(by_height, by_width)) / (2 * LABEL_SIZE), most)
    short = np.array([len(name.line.text) <= LONGEST_INSIDE or name.line.is_formula for name in names], bool)
    if not short.all():  # a short word is not squeezed in while its like stand outside
        short &= [len(name.line.text) < 3 or not name.line.text.isalpha() for name in names]
    fits = short & (growth >= least - 1e-9) & (side == AUTOMATIC)
    common = growth[fits].min(initial=most)
    fits[fits] = room.is_free_inside(vertices[fits], np.column_stack((widths, usual))[fits] * common / 2)
    inside = fits | (side == INSIDE)
    for index in np.flatnonzero(inside).tolist():
        name, vertex = names[index], vertices[index]
        # A name that the user put inside may be wider than its vertex, and then needs paper under it.
        spills = by_width[index] < 0.75 * least
        colour = name.colour if scene.faded[vertex] or spills else ink_on(int(scene.fill[vertex]))
        size = round(name.size * float(np.clip(growth[index], least, common)), 2)
        sheet.texts.append(
            replace(name, size=size, colour=colour, backing=name.backing if spills else None, inside=True)
        )
    return [name for name, placed in zip(names, inside.tolist(), strict=True) if not placed]


def _put_outside(
    sheet: Sheet, scene: Scene, room: Room, texts: list[Text], wanted: list[bool], tries: int, insist: bool
) -> None:
    if not texts:
        return
    vertices = np.array([text.vertex for text in texts], dtype=np.intp)
    halves = np.array([text.half for text in texts])
    places, costs = room.beside(vertices, halves)
    dispensable = ~np.array(wanted) & any(wanted)
    costs[dispensable[:, None] & (costs > MOST_HIDDEN * 2 * halves[:, :1])] = np.inf
    given = np.where([text.line.bold for text in texts], AUTOMATIC, scene.side[vertices])
    order, allowed = np.argsort(costs, axis=1).tolist(), np.isfinite(costs).sum(axis=1).tolist()
    leaders = {}
    # What the user placed stays where it is, so it goes first.
    for index in np.argsort(given == AUTOMATIC, kind="stable").tolist():
        text, half, around = texts[index], halves[index].tolist(), places[index].tolist()
        if given[index] != AUTOMATIC:
            place = around[(given[index] - INSIDE - 1) * len(SIDES) // 8]
        else:
            free = (
                around[side]
                for side in order[index][: allowed[index]]
                if room.is_unwritten(around[side], half)
            )
            place = next(free, None)
        if place is None and wanted[index] and tries:
            tries -= 1
            framed = halves[index] + FRAME
            if (far := room.afar(int(vertices[index]), framed)) is not None:
                place, half, text = far[0].tolist(), framed.tolist(), replace(text, backing=None)
                leaders[index] = far[0], framed, far[1]
        if place is None and insist:
            place = around[order[index][0]]
        if place is not None:
            # Paper under it would cut an edge in two. On the grey edges of a construction it reads without.
            bearable = text.size * (2.5 if scene.marked.any() else 1)
            if scene.is_fine_print and room.lines_under(np.array(place), halves[index]) < bearable:
                text = replace(text, backing=None)
            room.write(place, half)
            sheet.texts.append(replace(text, x=place[0], y=place[1]))
    sheet.shapes += _callouts(scene, sheet.radius, vertices[list(leaders)], list(leaders.values()))


def _callouts(
    scene: Scene, radius: float, vertices: Integers, leaders: list[tuple[Floats, Floats, Floats]]
) -> list[Callouts]:
    """A frame round each text, and a tapering line on a strip of paper: nobody takes that for an edge."""
    if not leaders:
        return []
    middles, halves, ends = map(np.array, zip(*leaders, strict=True))
    paper, lines = scene.palette.background, Curves.bent(ends, 0)
    leader = Callouts(name="leader", colour=scene.palette.ink, size=1.1, curves=lines, vertices=vertices)
    rings = scene.halo(vertices, radius) - scene.body(vertices, radius)
    strip = replace(leader, name="leader gap", colour=paper, size=3.2, curves=lines.trimmed(rings + 2, 0))
    tips, bases = lines.pieces[:, 0], lines.tips
    step = (bases - tips) / np.linalg.norm(bases - tips, axis=1, keepdims=True)
    wings = [bases + LEADER_BASE * (step + side * left_of(step) / 2) for side in (1, -1)]
    wedges = Curves.polygons(np.stack((tips, *wings), axis=1))
    return [
        strip,
        leader,
        replace(leader, name="leader wedge", size=0, curves=wedges, fill=leader.colour),
        replace(leader, name="name frame", curves=Curves.boxes(middles, halves), fill=paper),
    ]
