from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

from explorer.algorithms.generators import generate
from explorer.model.graph import Graph
from explorer.properties import recognise
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Cancelled, OutOfTime, Progress
from tests.algorithms.classes.examples import EXAMPLES, example, near_members, traps
from tests.algorithms.classes.oracles import Oracle
from tests.checkers import check
from tests.samples import CLASSES, all_graphs, graph6, is_member, recognise_all, shuffled

CONNECTED_MEMBERS = {
    "bipartite_retract": [1, 1, 1, 3, 5, 16, 41],
    "chordal_bipartite": [1, 1, 1, 3, 5, 16, 41],
    "chromatic_retract": [0, 0, 1, 2, 5, 14, 44],
    "helly": [1, 1, 2, 5, 16, 65, 350],
    "dually_chordal": [1, 1, 2, 5, 16, 65, 350],
    "strongly_chordal": [1, 1, 2, 5, 15, 57, 263],
    "split": [1, 1, 2, 5, 12, 35, 108],
    "split_retract": [1, 1, 2, 4, 7, 19, 58],
    "planar_retract": [0, 0, 0, 1, 1, 1, 3],
    "apollonian": [0, 0, 1, 1, 1, 1, 3],
}
MAY_BE_DISCONNECTED = {
    *("bipartite", "chordal_bipartite", "chordal", "interval", "strongly_chordal", "split", "planar")
}


def assert_agrees_with_oracle(graph):
    oracle = Oracle(graph)
    for name in CLASSES:
        case = name, graph.edges.tolist()
        assert is_member(graph, name) is getattr(oracle, name), case
        verdict = recognise(graph, name)
        assert verdict.member is is_member(graph, name), case
        assert check(graph, verdict), case


def test_every_graph_up_to_seven_vertices():
    for seed, graph in enumerate(all_graphs(7)):
        assert_agrees_with_oracle(shuffled(graph, seed))


def test_members_with_an_edge_or_a_vertex_changed():
    for graph in [*near_members(8), *traps()]:
        assert_agrees_with_oracle(graph)


def test_counts_of_connected_members():
    graphs = all_graphs(7, connected=True)
    for name, expected in CONNECTED_MEMBERS.items():
        counts = Counter(graph.n for graph in graphs if is_member(graph, name))
        assert [counts[n] for n in range(1, 8)] == expected, name


@pytest.mark.usefixtures("both_kernel_modes")
def test_each_kind_of_certificate_arises_in_both_kernel_modes():
    for kind in EXAMPLES:
        graph, verdict = example(kind)
        assert verdict.certificate.kind == kind
        assert check(graph, verdict), kind


def test_larger_graphs_get_certificates_that_hold():
    families = (
        ("tree_balls", 20, 3),
        ("crown", 50),
        ("tree_product", 7, 6, 7),
        ("bipartite_double", 5, 4, 4),
        ("chromatic_king", 3, 4, 3),
        ("chromatic_tree", 12, 4, 4),
        ("k_tree", 40, 3),
        ("interval", 50, 3),
        ("helly", 6, 6, 3),
        ("torus", 6, 8),
    )
    for graph in near_members(4, families):
        for verdict in recognise_all(graph):
            assert check(graph, verdict), (verdict.name, graph.edges.tolist())


@pytest.mark.parametrize(
    ("code", "inside", "outside"),
    [
        ("G?zTf_", "bipartite_retract", "chordal_bipartite"),
        ("M}l~DQWsBGI_J?F??", "planar_retract", "apollonian"),
    ],
)
def test_inclusions_are_strict(code, inside, outside):
    assert is_member(graph6(code), inside)
    assert not is_member(graph6(code), outside)


@pytest.mark.parametrize("graph", [Graph.from_pairs(0, []), Graph.from_pairs(3, [(0, 1)])])
def test_only_seven_classes_hold_graphs_that_are_not_connected(graph):
    verdicts = list(recognise_all(graph))
    assert sorted(verdict.name for verdict in verdicts) == sorted(CLASSES)
    assert {verdict.name for verdict in verdicts if verdict.member} == MAY_BE_DISCONNECTED
    assert {name for name in CLASSES if is_member(graph, name)} == MAY_BE_DISCONNECTED
    assert all(check(graph, verdict) for verdict in verdicts)


def test_a_certificate_does_not_depend_on_what_was_asked_before():
    for graph in near_members(1):
        together = {verdict.name: verdict.certificate.to_json(graph) for verdict in recognise_all(graph)}
        for name in CLASSES:
            assert recognise(graph.renamed(graph.names), name).certificate.to_json(graph) == together[name]


def test_an_unknown_class_gets_a_suggestion():
    with pytest.raises(ExplorerError, match="did you mean helly"):
        recognise(graph6("Bw"), "hely")
    with pytest.raises(ExplorerError, match="no class called 'xyz'"):
        recognise(graph6("Bw"), "xyz")


def test_running_out_of_time_is_undecided_and_not_remembered():
    graph = Graph.from_networkx(nx.cycle_graph(6))
    verdicts = list(recognise_all(graph, Progress().limited(0)))
    assert [(each.member, each.certificate.kind) for each in verdicts] == [(None, "undecided")] * len(CLASSES)
    assert not check(graph, verdicts[0])
    assert recognise(graph, "helly").member is False


def test_cancelling_reaches_into_a_long_test():
    progress = Progress(lambda fraction, text: progress.cancel())
    with pytest.raises(Cancelled):
        recognise(generate("hypercube", [10]).graph, "modular", progress)


def test_a_slow_test_holds_back_no_other(monkeypatch):
    quick, overran = CLASSES["tree"], []

    def overruns_once(graph, progress):
        while not overran:
            if progress.expired:
                overran.append(True)
                raise OutOfTime
        return quick.find(graph, progress)

    monkeypatch.setitem(CLASSES, "tree", replace(quick, find=overruns_once))
    monkeypatch.setattr("explorer.properties.scheduler.FIRST_TURN_SECONDS", 0.05)
    verdicts = list(recognise_all(graph6("Bg")))
    names = [verdict.name for verdict in verdicts]
    assert sorted(names) == sorted(CLASSES)
    assert names.index("tree") > 0
    assert verdicts[names.index("tree")].member is True
