import networkx as nx
import numpy as np
import pytest

import explorer
from explorer.algorithms.small.batch import Batch
from explorer.explain.comparisons import separating_graph
from explorer.formats import graph6_line
from explorer.formats.files.batches import graph6_lines, read_batches
from explorer.model.graph import Graph
from explorer.properties import batches
from explorer.query import parse
from explorer.query.search import search, smallest_matches
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Cancelled, Progress
from tests.samples import all_graphs, canonical_form, graph6, numbered

SEVEN = [graph for graph in all_graphs(7) if graph.n == 7]


def counts(most, where="true", among="connected"):
    found = [0] * most
    for step in search(range(1, most + 1), parse(where), among):
        found[step.matches.n - 1] += len(step.matches)
    return found


@pytest.mark.parametrize(
    ("among", "known"),
    [
        ("all", [1, 2, 4, 11, 34, 156, 1044, 12346]),  # OEIS A000088
        ("connected", [1, 1, 2, 6, 21, 112, 853, 11117]),  # A001349
        ("bipartite", [1, 1, 1, 3, 5, 17, 44, 182, 730, 4032]),  # A005142
        ("trees", [1, 1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551, 1301, 3159]),  # A000055
    ],
)
def test_the_numbers_of_graphs_are_the_known_ones(among, known):
    assert counts(len(known), among=among) == known


def test_the_graphs_are_those_of_the_atlas():
    found = [graph6_line(canonical_form(graph)) for graph in explorer.search(range(1, 7), among="all")]
    assert sorted(found) == sorted(graph6_line(canonical_form(graph)) for graph in all_graphs(6))


def test_counts_of_classes():
    assert counts(7, "helly") == [1, 1, 2, 5, 16, 65, 350]
    assert counts(7, "free_of(claw)") == [1, 1, 2, 5, 14, 50, 191]  # OEIS A022562
    assert counts(8, "bipartite_retract", "bipartite") == [1, 1, 1, 3, 5, 16, 41, 155]


@pytest.mark.parametrize(
    "expression",
    [
        "diameter >= 2 * radius and density < 1/2",
        "not (helly implies centre_size > 1)",
        "interval and radius = 2",
    ],
)
def test_a_batch_matches_as_its_graphs_do(expression, monkeypatch):
    monkeypatch.setattr(batches, "SECONDS_TO_LOAD", {False: 0, True: 0})
    monkeypatch.setattr("explorer.runtime.compiled.mode", "interpreted")
    query, graphs = parse(expression), SEVEN[::2]
    places = np.concatenate([places for places, _ in query.matching(Batch.of(graphs))]).tolist()
    assert places == [place for place, graph in enumerate(graphs) if query.matches(graph)]
    assert 0 < len(places) < len(graphs)


def test_reading_in_batches_keeps_the_graphs_and_their_order(tmp_path):
    graphs = [*SEVEN[:100], graph6("Bw"), Graph.from_networkx(nx.cycle_graph(70)), *SEVEN[-100:]]
    (tmp_path / "mixed.g6").write_text("".join(graph6_line(graph) + "\n" for graph in graphs))
    pieces = list(read_batches(tmp_path / "mixed.g6"))
    assert [isinstance(piece, Batch) for piece in pieces] == [True, False, False, True]
    lines = [graph6_lines(each) if isinstance(each, Batch) else [graph6_line(each.graph)] for each in pieces]
    assert [line for some in lines for line in some] == list(map(graph6_line, graphs))


def test_the_smallest_counterexamples_come_fewest_edges_first():
    *_, last = smallest_matches(range(1, 10), parse("chi == omega").negated())
    assert nx.is_isomorphic(numbered(last.matches.graph(0)), nx.cycle_graph(5))
    assert (len(last.matches), last.tested) == (1, 31)
    *_, last = smallest_matches(range(1, 10), parse("n >= 5"))
    edges = [graph.m for graph in last.matches.graphs(np.arange(21))]
    assert edges == sorted(edges)


def test_a_graph_without_the_value_is_no_counterexample():
    assert not parse("centre_size > 0").negated().matches(graph6("A?"))


def test_a_separating_graph_is_a_smallest_one():
    assert nx.is_isomorphic(numbered(separating_graph("chordal", "perfect", UNWATCHED)), nx.cycle_graph(4))


def test_free_of_takes_names_graph6_and_given_graphs():
    star, given = graph6("Ds_"), {"My tab (2)": graph6("Bw")}
    assert not parse("free_of(claw)").matches(star)
    assert not parse('free_of("Cs")').matches(star)
    assert parse('free_of(P4) and free_of("My tab (2)")', given).matches(star)
    with pytest.raises(ExplorerError, match="neither graph6 nor a name"):
        parse("free_of(clwa)")


def test_what_cannot_serve_is_refused_by_the_call():
    with pytest.raises(LimitError, match="limit of 11 vertices"):
        explorer.search(range(10**15))
    with pytest.raises(ExplorerError, match="choose from all"):
        explorer.search(4, among="planar")
    with pytest.raises(ExplorerError, match="helly"):
        explorer.search(4, "hely")


def test_a_search_reports_and_can_be_cancelled():
    shares = []
    progress = Progress(lambda share, _: shares.append(share))
    steps = search([11], parse("true"), progress=progress)
    next(steps)
    progress.cancel()
    with pytest.raises(Cancelled):
        next(steps)
    assert 0 < shares[-1] < 0.01
