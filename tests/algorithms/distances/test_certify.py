import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.algorithms.basic.traversal import is_connected
from explorer.algorithms.distances import METHODS, certify, compare_methods, diameter, eccentricities
from explorer.algorithms.distances.certify import PAPER_METHODS
from explorer.algorithms.distances.estimate import Estimate, OutsideClass
from explorer.model.graph import Graph
from explorer.runtime.progress import Cancelled, Progress
from tests.algorithms.distances.plain_bfs import all_distances, assert_diameter, member, true_eccentricities
from tests.samples import all_graphs, graph6

MEMBERS = [
    ("bipartite", ("tree_product", 9, 8, 2)),
    ("bipartite", ("bipartite_double", 7, 5, 2)),
    ("bipartite", ("cone", 60, 2)),
    ("chordal_bipartite", ("chordal_bipartite", 90, 3, 4)),
    ("chordal_bipartite", ("tree_balls", 40, 4)),
    ("chordal_bipartite", ("crown", 90)),
    ("chromatic", ("chromatic_tree", 15, 3, 4)),
    ("chromatic", ("chromatic_path", 12, 3)),
    ("split", ("split", 6, 20, 5)),
]


def assert_right_or_refused(graph, method, seed=0):
    try:
        found = diameter(graph, method, seed)
    except OutsideClass:
        assert is_connected(graph)
    else:
        assert_diameter(found, all_distances(graph))


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_right_or_refused_on_every_small_graph(method):
    for graph in [*all_graphs(6), *map(graph6, ("G?qa`_", "FQjVG", "H?qa`bo", "FEhf?", "G?zTf_"))]:
        assert_right_or_refused(graph, method)


@given(st.sampled_from(MEMBERS), st.integers(0, 10_000))
def test_on_members_the_papers_answer_stands(case, seed):
    method, recipe = case
    graph = member(*recipe, seed=seed)
    found = diameter(graph, method, seed)
    assert found.method == method
    assert_diameter(found, all_distances(graph))


@given(st.sampled_from(MEMBERS), st.integers(0, 10_000))
def test_right_or_refused_on_damaged_members(case, seed):
    method, recipe = case
    graph = member(*recipe, seed=seed)
    kept = np.random.default_rng(seed).permutation(graph.edges)[3:]
    assert_right_or_refused(Graph.from_pairs(graph.n, kept), method, seed)


@pytest.mark.parametrize(
    ("code", "method", "wrong", "right"),
    [("G?qa`_", "bipartite", 5, 4), ("EEh_", "bipartite", 4, 3), ("DQ{", "chromatic", 3, 2)],
)
def test_a_wrong_estimate_is_corrected_and_said_to_be(code, method, wrong, right):
    found = diameter(graph6(code), method)
    assert (found.value, found.method, found.unchecked) == (right, "bounds", wrong)
    assert f"gave {wrong}" in found.remark


def test_an_estimate_that_is_too_low_is_corrected_even_if_its_vertex_attains_it(monkeypatch):
    graph = member("grid", 5, 5)
    centre = int(eccentricities(graph).values.argmin())
    monkeypatch.setitem(PAPER_METHODS, "bipartite", lambda *_: Estimate(4, centre, None, proved=False))
    assert diameter(graph, "bipartite").value == 8


def test_auto_turns_to_the_paper_where_bounds_stall(monkeypatch):
    monkeypatch.setattr(certify, "SHARE_WORTH_RISKING", 10)
    graph = member("complete_bipartite", 30, 400)
    assert (diameter(graph).method, diameter(graph).value) == ("bipartite", 2)
    graph = member("split", 16, 700, 25)
    assert diameter(graph).method == "split"
    assert_diameter(diameter(graph), all_distances(graph))


def test_the_papers_bounds_do_no_harm_outside_their_class(monkeypatch):
    monkeypatch.setattr(certify, "SHARE_WORTH_RISKING", 1000)
    for graph in (member("torus", 24, 30), member("hypercube", 9)):
        found = eccentricities(graph)
        assert found.values.tolist() == true_eccentricities(all_distances(graph)).tolist()
        assert found.method == "bounds"


def test_comparison_has_a_row_for_each_method():
    rows = {row.method: row for row in compare_methods(member("grid", 4, 6))}
    assert list(rows) == list(METHODS)
    for method in ("auto", "bfs", "bounds", "bipartite"):
        assert rows[method].value == 8
        assert rows[method].seconds > 0
    for method in ("chordal_bipartite", "chromatic", "split", "strongly_chordal"):
        assert (rows[method].value, rows[method].seconds) == (None, None)
        assert rows[method].remark.startswith("Does not apply")


def test_comparison_goes_on_after_a_slow_method_but_not_after_cancel():
    graph, progress = member("torus", 30, 30), Progress()
    rows = compare_methods(graph, progress, time_limit=0)
    assert [next(rows).remark for _ in range(2)] == ["Stopped after 0 s."] * 2
    progress.cancel()
    with pytest.raises(Cancelled):
        next(rows)
