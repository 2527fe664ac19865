"""The parts of folding that only hubs and large graphs reach."""

import networkx as nx
import pytest

from explorer.model.graph import Graph
from explorer.properties import recognise
from tests.algorithms.classes.examples import near_members
from tests.checkers import check
from tests.samples import is_member, shuffled

FOLDED = ("helly", "bipartite_retract", "chromatic_retract", "modular")


def test_renumbering_changes_no_answer(monkeypatch):
    expected = [[is_member(graph, name) for name in FOLDED] for graph in near_members(4)]
    monkeypatch.setattr("explorer.algorithms.classes.folding.WORTH_RENUMBERING", 0)
    for graph, answers in zip(near_members(4), expected, strict=True):
        verdicts = [recognise(graph, name) for name in FOLDED]
        assert [verdict.member for verdict in verdicts] == answers
        assert all(check(graph, verdict) for verdict in verdicts)


@pytest.mark.usefixtures("both_kernel_modes")
@pytest.mark.parametrize("seed", range(3))
def test_hubs_with_one_common_neighbour_and_with_two(seed):
    product = nx.cartesian_product(nx.star_graph(20), nx.star_graph(4))
    assert is_member(shuffled(Graph.from_networkx(product), seed), "bipartite_retract")
    product.add_edges_from([("bridge", (0, 1)), ("bridge", (0, 2))])
    graph = shuffled(Graph.from_networkx(product), seed)
    verdict = recognise(graph, "bipartite_retract")
    assert verdict.member is False
    assert check(graph, verdict)


def test_vertices_between_hubs_wait_and_still_fold():
    crown = nx.complete_bipartite_graph(2, 80)
    for hub in (0, 1):
        nx.add_path(crown, [hub, *((hub, step) for step in range(5))])
    graph = shuffled(Graph.from_networkx(crown), 0)
    verdict = recognise(graph, "bipartite_retract")
    assert len(verdict.certificate.vertices) == graph.n - 2
    assert check(graph, verdict)
