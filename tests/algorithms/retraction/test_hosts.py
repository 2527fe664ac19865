import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.basic.traversal import distances_from
from explorer.algorithms.colouring.chromatic_number import colour
from explorer.algorithms.retraction.hosts import HOSTED_CLASSES, can_host, host
from explorer.algorithms.retraction.verdicts import examine_subgraph
from explorer.model.graph import Graph
from explorer.properties import recognise
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress
from tests.algorithms.classes.examples import example, near_members
from tests.samples import all_graphs, graph6, is_member


def confirmed_host(graph, name):
    found = host(graph, recognise(graph, name))
    larger, inside = found.graph, np.arange(graph.n)
    assert larger.induced(inside) == graph
    assert (found.input_size, found.reflexive) == (graph.n, name == "helly")
    assert f"vertex {larger.name(found.without_image)} " in found.text
    for vertex in inside:
        assert np.array_equal(distances_from(larger, vertex)[inside], distances_from(graph, vertex))
    if name in ("split_retract", "planar_retract"):
        assert is_member(larger, name.removesuffix("_retract"))
    if name not in ("helly", "planar_retract"):
        assert colour(larger).colours == colour(graph).lower_bound
    assert examine_subgraph(larger, inside, found.reflexive).is_retract is False
    return found


@pytest.mark.parametrize("name", HOSTED_CLASSES)
def test_no_host_retracts(name):
    graphs = [*all_graphs(6, connected=True), *near_members(4), Graph.from_networkx(nx.cycle_graph(12))]
    hosts = [confirmed_host(graph, name) for graph in graphs if can_host(graph, recognise(graph, name))]
    assert len(hosts) >= 5


def test_a_path_leads_to_each_centre():
    graph, verdict = example("balls")
    found = confirmed_host(graph, "helly")
    distance = distances_from(found.graph, found.without_image)
    assert np.array_equal(distance[verdict.certificate.centres], verdict.certificate.radii)


@pytest.mark.parametrize(("length", "power"), [(12, 2), (15, 2), (12, 3), (16, 3)])
def test_a_strip_of_cliques_forces_the_missing_colour(length, power):
    graph = Graph.from_networkx(nx.power(nx.cycle_graph(length), power))
    assert "force the colour" in confirmed_host(graph, "chromatic_retract").text


@pytest.mark.parametrize("spokes", [4, 5, 8])
def test_a_face_whose_every_corner_can_be_folded_needs_more_than_one_vertex(spokes):
    wheel = nx.wheel_graph(spokes + 1)
    for rim in range(1, spokes + 1):
        wheel.add_edges_from((spokes + rim, corner) for corner in (0, rim, rim % spokes + 1))
    graph = Graph.from_networkx(wheel)
    assert 1 < confirmed_host(graph, "planar_retract").graph.n - graph.n < 6


def test_new_vertices_avoid_the_names_in_use():
    graph = Graph.from_edges([("x1", "x2"), ("x2", "x4"), ("x4", "a"), ("a", "x1")])
    assert confirmed_host(graph, "helly").graph.names[4:] == ("x3",)


@pytest.mark.parametrize(
    ("code", "name", "cause"),
    [
        ("Bw", "helly", "every host retracts"),
        ("Bw", "tree", "not a matter of retractions"),
        ("Bw", "bipartite_retract", "odd length"),
        ("D~{", "planar_retract", "subdivision of K5"),
        ("A?", "helly", "No path links"),
        ("?", "planar_retract", "has none"),
    ],
)
def test_refusals_say_why(code, name, cause):
    graph = graph6(code)
    with pytest.raises(ExplorerError, match=cause):
        host(graph, recognise(graph, name))


def test_an_undecided_verdict_has_no_host():
    graph = graph6("Cl")
    with pytest.raises(ExplorerError, match="not known"):
        host(graph, recognise(graph, "helly", Progress().limited(0)))
