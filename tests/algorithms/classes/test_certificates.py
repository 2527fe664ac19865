"""Certificates are small, name their vertices, are documented, and fail their checkers once damaged."""

import json
import re
from dataclasses import fields, replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.basic.witnesses import Cycle
from explorer.algorithms.classes import Verdict
from explorer.model.graph import Graph
from explorer.properties import recognise
from tests.algorithms.classes.examples import EXAMPLES, example, near_members, toggled
from tests.checkers import CHECKERS, check
from tests.samples import CLASSES, is_member, numbered, shuffled

MANUAL = Path(__file__).parents[3] / "docs" / "certificates.md"


def test_every_kind_has_an_example():
    assert set(EXAMPLES) == set(CHECKERS)


@pytest.mark.parametrize("kind", EXAMPLES)
def test_json_has_the_documented_fields_and_names_its_vertices(kind):
    graph, verdict = example(kind)
    written = json.loads(json.dumps(verdict.certificate.to_json(graph)))
    assert (written.pop("kind"), written.pop("text")) == (kind, verdict.certificate.text)
    (row,) = re.findall(rf"^\| `{kind}` \| (yes|no) \|(.*?)\|", MANUAL.read_text("utf-8"), re.MULTILINE)
    assert (row[0] == "yes", re.findall("`(.*?)`", row[1])) == (verdict.member, list(written))
    for name in written.keys() - {"radii", "missing_colour", "colours", "subdivided", "of", "classes"}:
        assert set(re.findall(r'"(.*?)"', json.dumps(written[name]))) <= set(graph.names)
        assert "v" in json.dumps(written[name])


def test_json_of_a_family_of_half_balls():
    graph = Graph.from_edges(["ab", "bc", "cd", "de", "ef", "fa"])
    written = recognise(graph, "bipartite_retract").certificate.to_json(graph)
    assert (written["centres"], written["radii"]) == (["a", "c", "e"], [1, 1, 1])
    assert "of radius 1 around a, c and e meet pairwise" in written["text"]


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_damaged_certificate_fails(kind):
    graph, verdict = example(kind)
    assert not check(graph, replace(verdict, member=not verdict.member))
    for field in fields(verdict.certificate)[1:]:
        value = getattr(verdict.certificate, field.name)
        if isinstance(value, int | str):
            damages = [-1 if isinstance(value, int) else "K6"]
        elif isinstance(value, np.ndarray) and value.ndim == 1:
            damages = [value[:1] if len(value) > 1 else value[:0], np.full_like(value, graph.n)]
        else:
            damages = [value[:-1], [part[:-1] for part in value]]
        for damaged in damages:
            certificate = replace(verdict.certificate, **{field.name: damaged})
            assert not check(graph, replace(verdict, certificate=certificate)), field.name


@pytest.mark.parametrize("kind", EXAMPLES)
def test_a_certificate_proves_nothing_false_of_a_graph_with_an_edge_changed(kind):
    graph, verdict = example(kind)
    pairs = list(combinations(range(graph.n), 2))
    others = [toggled(graph, *pair) for pair in pairs[:: 1 + len(pairs) // 30]]
    others.append(Graph.from_networkx(nx.complete_graph(graph.n + 1)))
    for other in [graph, *others]:
        for name in {*CLASSES, verdict.name}:
            if is_member(other, name) != verdict.member:
                assert not check(other, replace(verdict, name=name)), (name, other.edges.tolist())
    assert not all(check(other, verdict) for other in others)


@pytest.mark.parametrize(
    ("kind", "source", "folds"),
    [
        ("folding", EXAMPLES["sun"][0], [(3, 0), (4, 1), (5, 2), (2, 0), (1, 0)]),
        (
            "bipartite_folding",
            nx.Graph([*nx.cycle_graph(6).edges, (6, 0), (6, 2), (6, 4)]),
            [(1, 6), (3, 6), (5, 6), (4, 0), (2, 0)],
        ),
        ("coloured_folding", nx.power(nx.path_graph(7), 2), [(6, 3), (5, 2), (4, 1), (3, 0)]),
    ],
)
def test_folding_down_is_not_enough(kind, source, folds):
    verdict = example(kind)[1]
    graph = Graph.from_pairs(len(source), list(source.edges))
    order, onto = np.array(folds).T
    colour = {"colour": np.arange(graph.n) % 3} if kind == "coloured_folding" else {}
    forged = replace(verdict.certificate, vertices=order, onto=onto, **colour)
    assert not check(graph, Verdict(verdict.name, True, forged))
    assert not is_member(graph, verdict.name)


def test_cycles_in_small_graphs_are_shortest():
    shortest = {
        "tree": lambda length: True,
        "bipartite": lambda length: length % 2 == 1,
        "chordal": lambda length: length >= 4,
        "chordal_bipartite": lambda length: length >= 5,
    }
    compared = 0
    for seed in range(25):
        sparse = nx.gnm_random_graph(20, 24, seed), nx.bipartite.gnmk_random_graph(10, 10, 25, seed)
        for graph in map(Graph.from_networkx, sparse):
            lengths = [len(cycle) for cycle in nx.chordless_cycles(numbered(graph))]
            for name, counts in shortest.items():
                certificate = recognise(graph, name).certificate
                if isinstance(certificate, Cycle):
                    wanted = shortest["bipartite"] if certificate.kind == "odd_cycle" else counts
                    assert len(certificate.vertices) == min(filter(wanted, lengths)), (name, seed)
                    compared += 1
    assert compared > 100


def test_no_ball_of_a_family_can_be_spared():
    sizes = set()
    for graph in [*near_members(8), Graph.from_networkx(nx.cycle_graph(20))]:
        for name in ("helly", "bipartite_retract", "chromatic_retract"):
            verdict = recognise(graph, name)
            if verdict.certificate.kind.endswith("balls"):
                centres, radii = verdict.certificate.centres, verdict.certificate.radii
                sizes.add(len(centres))
                for spared in range(len(centres)):
                    fewer = replace(
                        verdict.certificate,
                        centres=np.delete(centres, spared),
                        radii=np.delete(radii, spared),
                    )
                    assert not check(graph, replace(verdict, certificate=fewer))
    assert {2, 3, 4} <= sizes


def test_long_witnesses_are_found_whole_and_told_briefly():
    tips = [(20 + vertex, (vertex + step) % 20) for vertex in range(20) for step in (0, 1)]
    sun = shuffled(Graph.from_edges([*combinations(range(20), 2), *tips]), 0)
    cycle = shuffled(Graph.from_networkx(nx.cycle_graph(600)), 0)
    fan = [(vertex, end) for vertex in range(1, 200) for end in (vertex - 1, 200)][:-1]
    net = shuffled(Graph.from_edges([*fan, (200, 201)]), 0)
    for graph, name, field, size in (
        (sun, "strongly_chordal", "tips", 20),
        (cycle, "chordal", "vertices", 600),
        (cycle, "chordal_bipartite", "vertices", 600),
        (cycle, "bipartite_retract", "centres", 3),
        (net, "interval", "triple", 3),
    ):
        verdict = recognise(graph, name)
        assert check(graph, verdict)
        assert len(getattr(verdict.certificate, field)) == size
        assert len(verdict.certificate.text) < 300
