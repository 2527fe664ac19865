"""From a document and the marks of a picture to their scene."""

from collections.abc import Sequence

from explorer.figure.graph_layers import graph_layers
from explorer.figure.marks import Groups, Heat, stroke_sample
from explorer.figure.palette import LIGHT, Palette, Tone
from explorer.figure.scene import STRESSED, LegendEntry, Mark, Scene, swatch
from explorer.figure.sets import Region
from explorer.figure.sheet import Strokes
from explorer.figure.shown_by import ColourBy, data_marks
from explorer.model.document import Document
from explorer.model.style import THEME_COLOUR

# Witnesses begin with the other tones.
REGION_TONES = (Tone.SKY, Tone.PURPLE, Tone.ORANGE, Tone.GREEN)
NEUTRAL = 0x8A9099
# Of the room that a vertex has. A dot whose colour says something needs more of it.
DOT, COLOURED_DOT = 0.55, 0.85


def build_scene(document: Document, marks: Sequence[Mark], palette: Palette) -> Scene:
    scene = Scene(document, marks, palette)
    own = [*data_marks(scene), *_regions(scene)]
    scene.marks = [*own, *marks]
    if scene.dots:
        is_coloured = any(isinstance(mark, Groups | Heat | ColourBy) for mark in scene.marks)
        scene.size = scene.size * (COLOURED_DOT if is_coloured else DOT)
    for mark in scene.marks:
        mark.prepare(scene)
    # What the document itself has is not what a picture is about.
    unstressed = scene.prominence.copy()
    for mark in own:
        mark.draw(scene)
    scene.prominence = unstressed
    for mark in marks:
        mark.draw(scene)
    _explain_input(scene)
    scene.prominence[scene.faded & (scene.prominence < STRESSED)] = -1
    scene.layers += graph_layers(scene)
    return scene


def _explain_input(scene: Scene) -> None:
    """A construction's input is filled with ink. Where colours replace that, its bold edges still tell."""
    if scene.marked.any() and not scene.marked.all():
        ink = scene.palette.ink
        is_inked = (scene.fill[scene.marked] == ink).any()
        edge = stroke_sample(Strokes(name="input", colour=ink, at=scene.graph.edges), 2.2)
        scene.legend.insert(
            0, LegendEntry("Input graph", (swatch(ink, "circle", ink) if is_inked else edge,))
        )


def _regions(scene: Scene) -> list[Mark]:
    """One without a colour of its own turns grey where it would pass for a part of another set."""
    palette, regions = scene.palette, scene.document.regions
    taken = {region.colour for region in regions}
    taken |= {mark.colour or palette.tone(mark.tone) for mark in scene.all_of(Region)}
    taken |= {palette.tone(Tone.SKY)} if palette.tone(Tone.BLUE) in taken else set()
    for index, region in enumerate(regions):
        tone, colour = REGION_TONES[index % len(REGION_TONES)], region.colour
        if colour == THEME_COLOUR:
            colour = NEUTRAL if taken & {palette.tone(tone), LIGHT.tone(tone)} else palette.tone(tone)
        scene.regions.append(Region("", scene.document[region].nonzero()[0], tone, colour=colour))
        if region.label.strip():
            scene.titles[index] = region.label, scene.palette.own(colour)
    return scene.regions
