import networkx as nx
import numpy as np
import pytest

from explorer.model.document import Document
from explorer.model.edits import appearance, structure, styling
from explorer.model.edits.changes import Selection
from explorer.model.edits.history import History
from explorer.model.graph import Graph
from explorer.model.style import COLOUR, DASH, EDGE_COLOUR
from explorer.runtime.errors import ExplorerError, LimitError


def scattered(graph, seed=0):
    graph = Graph.from_networkx(graph)
    return Document.of(graph, np.random.default_rng(seed).random((graph.n, 2)))


def after(document, edit):
    return edit.change.apply(document)


def named_edges(document):
    return {frozenset(edge) for edge in document.graph.to_networkx().edges}


def random_edit(document, random):
    graph = document.graph
    chosen = Selection.of(
        random.permutation(graph.n)[: random.integers(6)],
        random.permutation(graph.m)[: random.integers(3)],
        random.random() < 0.5,
    )
    edits = [
        lambda: structure.add_vertex(document, random.random(2), chosen.vertices),
        lambda: structure.join(document, chosen, random.choice(["path", "cycle", "clique"])),
        lambda: structure.delete(document, chosen),
        lambda: structure.subdivide(document, chosen),
        lambda: structure.contract(document, chosen),
        lambda: structure.complement(document, chosen),
        lambda: structure.keep_induced(document, chosen) if graph.n > 25 else None,
        lambda: structure.insert(document, structure.extract(document, chosen), (1, 0), "Duplicate"),
        lambda: structure.rename(document, 0, f"name {random.random()}") if graph.n else None,
        lambda: appearance.arrange(document, chosen, "Rotate", appearance.rotated(15)),
        lambda: appearance.arrange(document, chosen, "Circle", appearance.on_a_circle),
        lambda: styling.apply_style(document, chosen, {COLOUR: random.integers(2**24)}),
        lambda: styling.apply_style(document, chosen, {EDGE_COLOUR: random.integers(2**24)}),
    ]
    return edits[random.integers(len(edits))]()


@pytest.mark.parametrize("seed", range(8))
def test_random_edits_are_undone_and_redone_through_the_same_documents(seed):
    random, history = np.random.default_rng(seed), History()
    documents = [scattered(nx.petersen_graph(), seed)]
    while len(documents) < 80:
        if (edit := random_edit(documents[-1], random)) is not None:
            history.record(edit, Selection(), Selection())
            documents.append(after(documents[-1], edit))
            assert len(set(documents[-1].graph.names)) == documents[-1].graph.n
    current = documents[-1]
    for expected in documents[-2::-1]:
        current = after(current, history.next_undo)
        history.undone()
        assert current == expected
    assert (history.next_undo, history.modified) == (None, False)
    for expected in documents[1:]:
        current = after(current, history.next_redo)
        history.redone()
        assert current == expected


@pytest.mark.parametrize("seed", range(10))
def test_edits_agree_with_networkx(seed):
    graph = nx.relabel_nodes(nx.gnp_random_graph(9, 0.4, seed), str)
    document, picked = scattered(graph), Selection.of([2, 5, 7])
    merged = nx.contracted_nodes(
        nx.contracted_nodes(graph, "2", "5", self_loops=False), "2", "7", self_loops=False
    )
    for edit, expected in (
        (structure.contract(document, picked), merged),
        (structure.complement(document, Selection()), nx.complement(graph)),
        (structure.keep_induced(document, picked), graph.subgraph("257")),
        (structure.delete(document, picked), graph.subgraph("013468")),
    ):
        result = after(document, edit)
        assert set(result.graph.names) == set(expected)
        assert named_edges(result) == set(map(frozenset, expected.edges))


def test_separate_edges_contract_separately():
    document = scattered(nx.path_graph(6))
    result = after(document, structure.contract(document, Selection.of(edges=[0, 3, 4])))
    assert result.graph.names == ("0", "2", "3")
    assert result.points[2] == pytest.approx(document.points[3:].mean(axis=0))


def test_an_edge_keeps_its_style_through_other_edits():
    document = scattered(nx.path_graph(4))
    document = after(document, styling.apply_style(document, Selection.of(edges=[2]), {DASH: 1}))
    document = after(document, structure.delete(document, Selection.of([0])))
    document = after(document, structure.subdivide(document, Selection.of(edges=[1])))
    assert document.graph.edges[document[DASH] == 1].tolist() == [[1, 3], [2, 3]]


def test_a_join_follows_the_order_of_picking_or_else_the_drawing():
    document = Document.of(Graph.from_pairs(3, []), np.array([[0.0, 0], [2, 0.1], [1, 0]]))
    picked, boxed = Selection.of([0, 1, 2], ordered=True), Selection.of([0, 1, 2])
    assert after(document, structure.join(document, picked, "path")).graph.edges.tolist() == [[0, 1], [1, 2]]
    assert after(document, structure.join(document, boxed, "path")).graph.edges.tolist() == [[0, 2], [1, 2]]


@pytest.mark.parametrize(
    ("arrangement", "expected"),
    [
        (appearance.aligned(1), [[0, 1], [1, 1], [5, 1]]),
        (appearance.distributed(0), [[0, 0], [2.5, 0], [5, 3]]),
        (appearance.flipped(0), [[4, 0], [3, 0], [-1, 3]]),
        (appearance.rotated(90), [[3, -1], [3, 0], [0, 4]]),
    ],
)
def test_arrangements(arrangement, expected):
    assert arrangement(np.array([[0.0, 0], [1, 0], [5, 3]])) == pytest.approx(np.array(expected))


def test_impossible_edits_are_refused():
    document = scattered(nx.empty_graph(20_000))
    with pytest.raises(LimitError):
        structure.complement(document, Selection())
    with pytest.raises(ExplorerError, match="needs a name"):
        structure.rename(document, 0, "  ")


def test_a_new_edit_after_undoing_past_the_save_stays_unsaved():
    document, history = scattered(nx.path_graph(2)), History()
    edit = structure.add_vertex(document, (0, 0))
    history.record(edit, Selection(), Selection())
    history.mark_saved(history.state)
    history.undone()
    history.record(edit, Selection(), Selection())
    assert history.modified
