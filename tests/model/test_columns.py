"""A column that no code has heard of goes through every edit, undo, copy and file."""

import json

import networkx as nx
import numpy as np
import pytest

from explorer.formats import read_document, write_document
from explorer.model import style
from explorer.model.columns import attribute
from explorer.model.document import Document
from explorer.model.edits import appearance, structure
from explorer.model.edits.changes import Selection
from explorer.model.graph import Graph
from tests.model.test_edits import after, random_edit, scattered

TAG, ENDS = attribute("vertex", "tag"), attribute("edge", "ends")
SLOPE = style.Number("edge", "slope", np.float32, 0, directed=True, least=-9)


def tagged(graph):
    """Each vertex holds its own name, and each edge the names of its ends."""
    document = scattered(graph)
    names = np.array(document.graph.names, dtype=object)
    first, second = names[document.graph.edges.T]
    return document.having({TAG: names, ENDS: first + "-" + second})


def sloping(graph):
    """Each edge has the slope 1 from its smaller end."""
    document = scattered(graph)
    return document.having({SLOPE: np.ones(document.graph.m, np.float32)})


def slopes(document):
    return dict(zip(map(tuple, document.graph.edges.tolist()), document[SLOPE].tolist(), strict=True))


@pytest.mark.parametrize("seed", range(4))
def test_every_edit_keeps_the_columns_in_step_and_is_undone(seed):
    random, document = np.random.default_rng(seed), tagged(nx.petersen_graph())
    document = document.having({SLOPE: random.integers(-5, 5, 15).astype(np.float32)})
    for _ in range(60):
        if (edit := random_edit(document, random)) is not None:
            edited = after(document, edit)
            assert edit.change.inverse().apply(edited) == document
            assert (len(edited[TAG]), len(edited[ENDS])) == (edited.graph.n, edited.graph.m)
            document = edited


def test_values_stay_with_their_vertices_and_edges():
    document = tagged(nx.cycle_graph(5))
    document = after(document, structure.delete(document, Selection.of([1])))
    document = after(document, structure.add_vertex(document, (0, 0), [0]))
    assert document[TAG].tolist() == ["0", "2", "3", "4", None]
    assert document[ENDS].tolist() == ["0-4", None, "2-3", "3-4"]


def test_a_pasted_part_brings_its_columns():
    plain = scattered(nx.path_graph(2))
    part = structure.extract(tagged(nx.path_graph(4)), Selection.of([2, 3]))
    edit = structure.insert(plain, part, (1, 0), "Paste")
    pasted = after(plain, edit)
    assert (pasted[TAG].tolist(), pasted[ENDS].tolist()) == ([None, None, "2", "3"], [None, "2-3"])
    assert edit.change.inverse().apply(pasted) == plain != plain.having({TAG: np.array([None, 0])})


def test_a_directed_value_keeps_its_direction_when_the_ends_swap_numbers():
    document = sloping(nx.path_graph(4))
    divided = after(document, structure.subdivide(document, Selection.of(edges=[0])))
    assert slopes(divided) == {(0, 4): 1, (1, 4): -1, (1, 2): 1, (2, 3): 1}
    merged = after(document, structure.contract(document, Selection.of([0, 3])))
    assert slopes(merged) == {(0, 1): 1, (1, 2): 1, (0, 2): -1}


def test_a_construction_inherits_the_columns():
    document = tagged(nx.path_graph(3)).having({SLOPE: np.array([1, 2], np.float32)})
    built = document.onto(Graph.from_pairs(4, [(0, 1), (0, 2), (1, 2), (2, 3)]), np.array([2, 1, 0]))
    assert built[TAG].tolist() == ["2", "1", "0", None]
    assert built[ENDS].tolist() == ["1-2", None, "0-1", None]
    assert built[SLOPE].tolist() == [-2, 0, -1, 0]


def test_a_new_style_is_one_row(tmp_path):
    document, path = Document.of(Graph.from_pairs(3, [(0, 1), (1, 2)])), tmp_path / "a.retract"
    document = after(document, appearance.overwrite(document, SLOPE, np.array([1]), 2.5, "Tilt"))
    style.STYLES.append(SLOPE)
    try:
        write_document(document, path)
        content = json.loads(path.read_text())
        assert content["edge_styles"] == [{"slope": 2.5, "edges": [[1, 2]]}]
        assert read_document(path) == document
        path.write_text(json.dumps(content | {"edge_styles": [{"slope": 2.5, "edges": [[2, 1], [0, 1]]}]}))
        assert read_document(path)[SLOPE].tolist() == [2.5, -2.5]
    finally:
        style.STYLES.remove(SLOPE)
