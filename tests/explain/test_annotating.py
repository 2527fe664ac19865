import numpy as np

from explorer.explain.annotating import annotated
from explorer.figure.marks import Arrows, Badges, Lines, Picture, Region, Rings, Tone
from explorer.model import style
from explorer.model.document import Document
from explorer.model.graph import Graph

PATH = Document.of(
    Graph.from_pairs(4, [(0, 1), (1, 2), (2, 3)]), np.array([(0.0, 0), (1, 1), (2, 0), (3, 1)])
)


def test_each_mark_becomes_an_annotation_or_is_named_as_left_out():
    marks = (
        Rings("Ends", [0, 3], Tone.RED),
        Rings("Left", [0, 1], Tone.BLUE),
        Region("Right", [2, 3], Tone.GREEN),
        Lines("Walk", [(1, 0), (0, 2)], Tone.ORANGE),
        Arrows("Fold", [(3, 2)], Tone.PURPLE),
        Badges("Rank", [2], ["7"]),
    )
    document, left_out = annotated(PATH, Picture("", "", marks))
    assert document.graph is PATH.graph
    assert np.flatnonzero(document[style.SHAPE] == style.SHAPES.index("diamond")).tolist() == [0, 3]
    members = {region.label: np.flatnonzero(document[region]).tolist() for region in document.regions}
    assert members == {"A": [0, 1], "B": [2, 3]}
    assert (document[style.WIDTH] > 1).tolist() == [True, False, False]
    assert document[style.ARROW].tolist() == [0, 0, -1]
    assert document[style.LABEL].tolist() == [None, None, "2 [7]", None]
    assert document.texts[0].text.splitlines() == [
        *("Red diamonds: Ends", "A: Left", "B: Right"),
        *("Orange lines: Walk", "Purple arrows: Fold", "In brackets: Rank"),
    ]
    assert left_out == ["1 line where there is no edge"]
