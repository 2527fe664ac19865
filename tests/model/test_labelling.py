import numpy as np
import pytest

from explorer.model import style
from explorer.model.annotations import FreeText
from explorer.model.document import Document
from explorer.model.edits import appearance, labelling, structure, styling
from explorer.model.edits.changes import Selection
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError

SQUARE = Document.of(
    Graph.from_pairs(4, [(0, 1), (1, 2), (2, 3), (0, 3)]),
    np.array([(1.0, 1.02), (0, 1), (0.02, 0), (1, 0.03)]),
)


def after(document, edit):
    edited = edit.change.apply(document)
    assert edit.change.inverse().apply(edited) == document
    return edited


@pytest.mark.parametrize(
    "labels",
    [
        ["v_1", "v_2", "v_3"],
        ["$x_9$", "$x_{10}$", "$x_{11}$"],
        ["$\\alpha_{0}'$", "$\\alpha_{1}'$", "$\\alpha_{2}'$"],
        ["y", "z", "a1"],
        ["part A", "part B", "part C"],
        ["α", "β", "γ"],
        ["08", "09", "10"],
    ],
)
def test_labels_count_on_from_the_first(labels):
    assert labelling.sequence(labels[0], 3) == labels


@pytest.mark.parametrize("first", ["", "word", "?"])
def test_a_label_with_nothing_to_count_is_refused(first):
    with pytest.raises(ExplorerError, match="count on"):
        labelling.sequence(first, 3)


@pytest.mark.parametrize(
    ("order", "expected"), [("clockwise", [2, 3, 0, 1]), ("rows", [2, 3, 1, 0]), ("columns", [2, 1, 3, 0])]
)
def test_orders_forgive_an_unsteady_hand(order, expected):
    assert labelling.in_order(SQUARE, np.arange(4), order).tolist() == expected


def test_renaming_in_order_may_swap_names_but_not_repeat_one():
    assert after(SQUARE, labelling.label_in_order(SQUARE, np.array([1, 0]), "0", True)).graph.names[:2] == (
        "1",
        "0",
    )
    with pytest.raises(ExplorerError, match="already called 2"):
        labelling.label_in_order(SQUARE, np.array([0, 1]), "1", True)


def test_arrowheads_follow_the_order_of_picking():
    cycle = after(SQUARE, styling.turn_arrows(SQUARE, Selection.of([3, 2, 1, 0], ordered=True)))
    arrows = zip(cycle.graph.edges.tolist(), cycle[style.ARROW].tolist(), strict=True)
    assert {tuple(ends[::sign]) for ends, sign in arrows} == {(3, 2), (2, 1), (1, 0), (0, 3)}


def test_a_reflection_takes_bends_labels_and_texts_along():
    document = after(SQUARE, labelling.add_text(SQUARE, "note", np.array([3.0, 0.5])))
    document = after(document, labelling.labels_outside(document, Selection()))
    document = after(document, styling.bend_further(document, Selection.of(edges=[0]), 30))
    flipped = after(document, appearance.arrange(document, Selection(), "Flip", appearance.flipped(0)))
    sides = [[style.LABEL_PLACES[side] for side in each[style.LABEL_AT][:2]] for each in (document, flipped)]
    assert sides == [["south east", "south west"], ["south west", "south east"]]
    assert flipped[style.BEND][0] == -document[style.BEND][0] != 0
    assert flipped.texts[0].at[0] == pytest.approx(flipped.points[0, 0] - 2)


def test_a_text_alone_can_be_duplicated():
    document = after(SQUARE, labelling.add_text(SQUARE, "⋯", np.zeros(2)))
    part = structure.extract(document, Selection(texts=(0,)))
    doubled = after(document, structure.insert(document, part, (1, 0), "Duplicate"))
    assert (doubled.graph, doubled.texts[1:]) == (document.graph, (FreeText("⋯", (1, 0)),))


def test_vertices_join_and_leave_a_region():
    document = after(SQUARE, labelling.add_region(SQUARE, Selection.of(edges=[0])))
    for members in ([0, 1, 2], [0]):
        document = after(
            document, labelling.change_members(document, Selection(np.array([1, 2]), regions=(0,)))
        )
        assert np.flatnonzero(document[document.regions[0]]).tolist() == members
