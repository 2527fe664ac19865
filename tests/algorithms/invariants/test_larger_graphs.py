"""The branches that graphs of seven vertices never reach, known values, ranges and limits."""

import json
import math
from dataclasses import fields, replace

import networkx as nx
import numpy as np
import pytest

import explorer
from explorer.algorithms.basic import sets
from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.blocks import block_of_each_edge, blocks
from explorer.algorithms.classes import clique_helly
from explorer.algorithms.invariants import hyperbolicity
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, recognise
from explorer.properties.row import number_text
from explorer.runtime.progress import UNWATCHED, Cancelled, Progress
from tests.algorithms.invariants.oracles import FURTHER_CLASSES, NUMBERS
from tests.checkers import check
from tests.checkers.numbers import CHECKERS, check_number
from tests.samples import numbered, shuffled

PETERSEN, KITE = nx.petersen_graph(), nx.krackhardt_kite_graph()


def built(source, seed=0):
    return shuffled(Graph.from_networkx(source), seed)


def random_graphs():
    for seed in range(4):
        yield built(nx.gnm_random_graph(28, 36, seed))
        yield built(nx.random_geometric_graph(30, 0.33, seed=seed))
        yield built(nx.connected_watts_strogatz_graph(26, 4, 0.1, seed=seed))


def all_answers(graph, name):
    answers = list(PROPERTIES[name].answers(graph))
    for answer in answers:
        assert answer.lower <= answers[-1].value <= answer.upper, name
        assert check_number(graph, name, answer), name
    return answers


@pytest.mark.parametrize(
    ("source", "name", "value"),
    [
        (PETERSEN, "chromatic_index", 4),
        (PETERSEN, "treewidth", 4),
        (PETERSEN, "spanning_trees", 2000),
        (nx.grid_2d_graph(6, 6), "treewidth", 6),
        (nx.cycle_graph(70), "domination_number", 24),
        (nx.complete_graph(12), "chromatic_index", 11),
        (nx.complete_graph(60), "spanning_trees", 60**58),
        (nx.complete_bipartite_graph(9, 400), "spectral_radius", 60),
        (nx.hypercube_graph(4), "vertex_connectivity", 4),
        (nx.dodecahedral_graph(), "independence_number", 8),
        (nx.cycle_graph(301), "independence_number", 150),
        (nx.path_graph(50), "wiener_index", math.comb(51, 3)),
    ],
)
def test_known_values(source, name, value):
    assert all_answers(built(source), name)[-1].value == value


def test_random_graphs_agree_with_networkx_and_their_witnesses_hold():
    peers = {
        "matching_number": lambda graph: len(nx.max_weight_matching(graph)),
        "vertex_connectivity": nx.node_connectivity,
        "edge_connectivity": nx.edge_connectivity,
        "independence_number": lambda graph: nx.max_weight_clique(nx.complement(graph), None)[1],
    }
    for graph in random_graphs():
        for name, peer in peers.items():
            assert all_answers(graph, name)[-1].value == peer(numbered(graph)), name
        for name in FURTHER_CLASSES:
            assert check(graph, recognise(graph, name)), name
        homes = zip(graph.edges, block_of_each_edge(graph), strict=True)
        assert all(set(edge) <= set(blocks(graph)[block]) for edge, block in homes)


def test_the_integer_program_agrees_with_the_clique_search(monkeypatch):
    graph = built(nx.random_regular_graph(3, 30, 1))
    searched = explorer.measure(graph, "vertex_cover_number").value
    monkeypatch.setattr("explorer.algorithms.invariants.independence.MOST_TO_COMPLEMENT", 0)
    assert all_answers(shuffled(graph, 1), "vertex_cover_number")[-1].value == searched


@pytest.mark.usefixtures("both_kernel_modes")
def test_hyperbolicity_without_a_first_guess(monkeypatch):
    monkeypatch.setattr(hyperbolicity, "FIRST_GUESSES", 0)
    for graph in filter(lambda each: nx.is_connected(numbered(each)), random_graphs()):
        distance = nx.floyd_warshall_numpy(numbered(graph)).astype(np.int8)
        sums = distance[:, :, None, None] + distance
        gap = (sums - np.maximum(sums.transpose(0, 2, 1, 3), sums.transpose(0, 3, 2, 1))).max()
        assert all_answers(graph, "hyperbolicity")[-1].value == gap / 2


@pytest.mark.parametrize(("file", "value"), [("karate.gml", 1), ("jazz.graph", 1.5), ("netscience.gml", 2.5)])
def test_hyperbolicity_of_real_networks(corpus, file, value):
    assert explorer.measure(explorer.read(corpus / file), "hyperbolicity").value == value


@pytest.mark.parametrize(
    ("source", "name", "kind"),
    [
        (nx.tutte_graph(), "hamiltonian", "no_hamiltonian_cycle"),
        (nx.grid_2d_graph(9, 9), "hamiltonian", "separator"),
        (nx.complement(nx.cycle_graph(21)), "perfect", "odd_antihole"),
        (nx.line_graph(nx.complete_bipartite_graph(4, 4)), "perfect", "no_odd_hole"),
        (nx.hexagonal_lattice_graph(3, 4), "partial_cube", "cube_directions"),
        (nx.triangular_lattice_graph(4, 8), "bridged", "steps_nearer"),
    ],
)
def test_known_classes(source, name, kind):
    verdict = recognise(graph := built(source), name)
    assert verdict.certificate.kind == kind
    assert kind == "no_hamiltonian_cycle" or check(graph, verdict)


def test_the_solver_finds_a_cycle_that_rotations_miss(monkeypatch):
    monkeypatch.setattr("explorer.algorithms.classes.hamiltonian.ROTATIONS_PER_VERTEX", 0)
    verdict = recognise(graph := built(nx.dodecahedral_graph()), "hamiltonian")
    assert verdict.member
    assert check(graph, verdict)


def test_each_checker_rejects_a_damaged_witness():
    rejected = set()
    for source in (KITE, nx.star_graph(4), nx.complete_graph(5), nx.empty_graph(3), nx.cycle_graph(6)):
        graph = built(source)
        for name in NUMBERS:
            answer = PROPERTIES[name].answer(graph)
            for witness in answer.witnesses:
                for field in fields(witness)[1:2]:
                    damaged = replace(witness, **{field.name: getattr(witness, field.name)[1:]})
                    if not check_number(graph, name, Answer.exactly(answer.value, damaged)):
                        rejected.add(witness.kind)
    graph = built(KITE)
    one_orbit = replace(PROPERTIES["automorphisms"].answer(graph).witness, parts=[range(graph.n)])
    assert not check_number(graph, "automorphisms", Answer.exactly(graph.n, one_orbit))
    assert rejected | {"orbits"} == set(CHECKERS)


@pytest.mark.parametrize("name", ["treewidth", "independence_number", "domination_number", "chromatic_index"])
def test_a_hard_number_gives_a_range_and_can_be_cancelled(name):
    graph, progress = built(nx.gnp_random_graph(120, 0.1, 1)), Progress()
    answers = PROPERTIES[name].answers(graph, progress)
    first = next(answers)
    assert 0 < first.lower < first.upper < graph.n
    assert check_number(graph, name, first)
    progress.cancel()
    with pytest.raises(Cancelled):
        list(answers)


def test_past_a_limit_the_answer_stays_open_and_names_it(monkeypatch):
    monkeypatch.setattr("explorer.algorithms.basic.sets.MOST_AS_SETS", 5)
    monkeypatch.setattr("explorer.algorithms.invariants.connectivity.MOST_EDGES_FOR_FLOWS", 5)
    report = explorer.analyse(PETERSEN, only="cograph,dismantlable,κ", time_limit=None)
    for entry in report["classes"].values():
        assert entry["member"] is None
        assert "limit of 5" in entry["certificate"]["text"]
    found = report["properties"]["vertex_connectivity"]
    assert (found["value"], found["lower"], found["upper"]) == (None, 2, 3)
    assert "limit of 5 edges" in found["witness"]["text"]


def test_numbers_of_thousands_of_digits_can_be_shown_and_written():
    report = json.loads(json.dumps(explorer.analyse(nx.star_graph(2000), only="automorphisms")))
    written = report["properties"]["automorphisms"]["value"]
    assert (len(written), written[:8]) == (5736, "33162750")
    assert explorer.measure(nx.star_graph(2000), "automorphisms").value == math.factorial(2000)
    assert [number_text(each) for each in (math.factorial(2000), 10**20)] == ["≈ 3.316e5735", "≈ 1e20"]


def test_a_helly_graph_is_clique_helly_past_the_limit_of_the_search(monkeypatch):
    monkeypatch.setattr(sets, "MOST_AS_SETS", 10)
    assert clique_helly.test(Graph.from_networkx(nx.wheel_graph(120)), UNWATCHED)
