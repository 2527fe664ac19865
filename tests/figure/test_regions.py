import numpy as np
import pytest

from explorer.figure.marks import Region, Tone
from explorer.figure.palette import LIGHT
from explorer.figure.staging import NEUTRAL, build_scene
from explorer.model.annotations import region
from explorer.model.document import Document
from explorer.model.graph import Graph

PATH = Document.of(
    Graph.from_pairs(4, [(0, 1), (1, 2), (2, 3)]), np.array([[0.0, 0], [1, 0], [2, 0], [3, 0]])
)
WITH_REGION = PATH.having({region("K"): PATH.graph.mask([0, 1])})


@pytest.mark.parametrize(("tone", "is_grey"), [(Tone.SKY, True), (Tone.BLUE, True), (Tone.RED, False)])
def test_a_region_does_not_pass_for_a_part_of_a_highlighted_set(tone, is_grey):
    (own,) = build_scene(WITH_REGION, [Region("A ball", [1, 2], tone)], LIGHT).regions
    assert own.colour == (NEUTRAL if is_grey else LIGHT.tone(Tone.SKY))


@pytest.mark.parametrize("count", [2, 3, 4])
def test_a_few_regions_that_overlap_are_plain_outlines_one_inside_the_other(count):
    nested = PATH.having({region(): np.arange(4) <= last for last in range(count)})
    sets = build_scene(nested, [], LIGHT).sets.values()
    assert [(own.depth, own.hour is None) for own in sets] == [(depth, count < 4) for depth in range(count)]
