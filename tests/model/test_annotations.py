"""Labels, bends, regions, texts and attributes: edited, undone, copied and saved."""

import json
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from explorer.formats import to_text
from explorer.model import style
from explorer.model.annotations import FigureStyle, FreeText, ShownBy, region
from explorer.model.columns import attribute
from explorer.model.edits import annotating, structure, styling
from explorer.model.edits.changes import Selection
from explorer.runtime.errors import ExplorerError
from tests.formats.reading import read
from tests.model.test_edits import after, random_edit, scattered

VALUES = [None, True, 1, 1.0, 2**70, -math.inf, "", 'a", [b\n', "=1+1", "Zoë", 1e-300]
BARE = {"format": "retract-explorer", "version": 1, "vertices": ["a", "b", "c"], "edges": [[2, 1], [0, 1]]}


def annotated(graph, seed=0):
    document, random = scattered(graph), np.random.default_rng(seed)
    choices = {
        style.LABEL: [None, "", "v_1", '"'],
        style.LABEL_AT: range(len(style.LABEL_PLACES)),
        style.BEND: [0, 30, -12.3, 180],
        style.ARROW: [-1, 0, 1],
        style.EDGE_LABEL: [None, "$e$"],
        attribute("vertex", "label"): VALUES,
        attribute("edge", 'odd "name"'): VALUES,
        region("K", 0): [False, True],
        region("K", 0): [True],
    }
    columns = {c: random.choice(np.array(values, c.dtype), len(document[c])) for c, values in choices.items()}
    return replace(
        document.having(columns),
        maths=True,
        texts=(FreeText("two\nlines", (0.5, -1)),),
        figure=FigureStyle("serif", 9.5, "dots"),
        shown_by=ShownBy(colour="degree"),
    )


def members(document):
    return [
        (r.label, [document.graph.name(v) for v in np.flatnonzero(document[r])]) for r in document.regions
    ]


@pytest.mark.parametrize("seed", range(3))
def test_everything_survives_edits_undo_and_saving(seed):
    document, random = annotated(nx.petersen_graph(), seed), np.random.default_rng(seed)
    for _ in range(30):
        assert read(to_text(document, "retract")) == document
        if (edit := random_edit(document, random)) is not None:
            edited = after(document, edit)
            assert edit.change.inverse().apply(edited) == document
            document = edited


def test_long_columns_are_saved_as_strict_json():
    document = annotated(nx.path_graph(9000))
    text = to_text(document, "retract")
    assert read(json.dumps(json.loads(text, parse_constant=pytest.fail), indent=1)) == document


def test_a_file_gives_directions_and_edge_data_in_its_own_order():
    document = read(
        json.dumps(
            BARE
            | {
                "edge_styles": [{"bend": 30, "arrow": True, "label": "e", "edges": [[2, 1]]}],
                "edge_data": {"w": [21, math.nan]},
                "regions": [{"vertices": [0, 2]}],
            }
        )
    )
    assert [document[column][1] for column in (style.BEND, style.ARROW, style.EDGE_LABEL)] == [-30, -1, "e"]
    assert document.attributes("edge")["w"].tolist() == [None, 21]
    assert (members(document), document.maths, document.notes) == ([("", ["a", "c"])], False, ())
    written = json.loads(to_text(document, "retract"))
    assert written["edge_styles"] == [{"bend": 30, "label": "e", "arrow": True, "edges": [[2, 1]]}]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"maths": "yes"}, "no valid maths"),
        ({"vertex_data": {"x": [1]}}, "1 values for 3 vertices"),
        ({"vertex_data": {"x": [1, [2], 3]}}, "must be a number, a text"),
        ({"edge_data": []}, "an object"),
        ({"regions": [{"vertices": [3]}]}, "below 3"),
        ({"texts": [{"text": "a"}]}, 'needs "at"'),
        ({"texts": [{"text": "a", "at": [0]}]}, "must be a pair"),
        ({"edge_styles": [{"bend": 400, "edges": [[0, 1]]}]}, "no valid bend"),
        ({"figure": {"points": 1000}}, "no valid points"),
    ],
)
def test_faults_are_named(keys, cause):
    with pytest.raises(ExplorerError, match=cause):
        read(json.dumps(BARE | keys))


def test_a_region_follows_its_vertices_and_its_copy_is_another():
    document = scattered(nx.path_graph(4))
    document = after(document, annotating.add_region(document, [1, 2], "K"))
    document = after(document, structure.delete(document, Selection.of([0])))
    document = after(document, annotating.change_region(document, document.regions[0], "L", 0))
    part = structure.extract(document, Selection.of([1, 2]))
    document = after(document, structure.insert(document, part, (1, 0), "Duplicate"))
    assert members(document) == [("L", ["1", "2"]), ("L", ["4"])]
    assert len(after(document, structure.delete(document, Selection.of([0, 1]))).regions) == 1


def test_undoing_a_paste_takes_its_attributes_and_texts_away():
    plain = scattered(nx.path_graph(2))
    edit = structure.insert(plain, annotated(nx.path_graph(2)), (2, 0), "Paste")
    pasted = after(plain, edit)
    assert (list(pasted.attributes("vertex")), pasted.texts[0].at) == (["label"], (2.5, -1))
    undone = edit.change.inverse().apply(pasted)
    assert (undone.attributes("vertex"), undone.texts) == ({}, ())


def test_several_edits_make_one_step():
    document = scattered(nx.path_graph(3))
    edit = annotating.together(
        "Annotate",
        annotating.add_region(document, [0]),
        styling.apply_style(document, Selection.of([1]), {style.LABEL: "x"}),
        annotating.setting(document, "maths", True, ""),
        annotating.setting(document, "texts", (), ""),
    )
    edited = after(document, edit)
    assert (len(edited.regions), edited[style.LABEL].tolist(), edited.maths) == (1, [None, "x", None], True)
    assert edit.change.inverse().apply(edited) == document


def test_a_bent_edge_is_subdivided_on_its_arc():
    document = scattered(nx.path_graph(2)).placed(np.array([[0.0, 0], [2, 0]]))
    document = document.having({style.BEND: np.float32([90]), style.EDGE_LABEL: np.array(["e"], object)})
    divided = after(document, structure.subdivide(document, Selection.of(edges=[0])))
    assert divided.points[2] == pytest.approx([1, -1])
    assert (divided[style.BEND].tolist(), divided[style.EDGE_LABEL].tolist()) == ([45, -45], ["e", None])
