import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.generators import FAMILIES, generate
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import Cancelled, Progress
from tests.samples import is_member, numbered


def sizes_to_try(family):
    defaults = [parameter.default for parameter in family.parameters]
    return [
        defaults,
        [parameter.minimum for parameter in family.parameters],
        [defaults[0] + 2, *defaults[1:]],
    ]


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_members_are_in_their_classes_and_as_large_as_foretold(family):
    for seed, parameters in enumerate(sizes_to_try(family)):
        document = generate(family.name, parameters, seed)
        graph = document.graph
        assert [name for name in family.classes if not is_member(graph, name)] == []
        assert family.name == "random" or nx.is_connected(numbered(graph))
        most_vertices, most_edges = family.size(*parameters)
        assert graph.n <= most_vertices
        assert graph.m <= most_edges
        if document.positions is not None:
            assert document.positions.dtype == np.float64
            assert len(np.unique(document.positions.round(6), axis=0)) == graph.n


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_the_seed_alone_decides(family):
    first, again, other = (generate(family.name, (), seed) for seed in (1, 1, 2))
    assert first == again
    assert (first != other) == family.seeded


@pytest.mark.parametrize(
    ("name", "parameters", "expected"),
    [
        ("path", [5], nx.path_graph(5)),
        ("cycle", [7], nx.cycle_graph(7)),
        ("complete", [5], nx.complete_graph(5)),
        ("complete_bipartite", [2, 5], nx.complete_bipartite_graph(2, 5)),
        ("star", [6], nx.star_graph(6)),
        ("wheel", [6], nx.wheel_graph(7)),
        ("balanced_tree", [3, 2], nx.balanced_tree(3, 2)),
        ("grid", [3, 5], nx.grid_2d_graph(3, 5)),
        ("torus", [4, 5], nx.grid_2d_graph(4, 5, periodic=True)),
        ("king_grid", [3, 4], nx.strong_product(nx.path_graph(3), nx.path_graph(4))),
        ("triangular_grid", [2, 3], nx.power(nx.path_graph(6), 2)),
        ("hypercube", [5], nx.hypercube_graph(5)),
        ("petersen", [5, 2], nx.petersen_graph()),
        ("chromatic_king", [1, 2, 3], nx.octahedral_graph()),
    ],
)
def test_known_members(name, parameters, expected):
    assert nx.is_isomorphic(numbered(generate(name, parameters).graph), expected)


@pytest.mark.parametrize("edges", [0, 20, 33, 34, 66])
def test_a_random_graph_has_exactly_its_edges(edges):
    assert generate("random", [12, edges]).graph.m == edges


def test_degrees_of_the_random_models():
    assert set(generate("cubic", [1000]).graph.degrees) == {3}
    assert generate("k_tree", [1000, 4]).graph.m == 4 * 1000 - 10
    # Attaching uniformly would give a largest degree near 30.
    assert generate("barabasi_albert", [10_000, 3]).graph.degrees.max() > 150


def test_the_window_sets_the_depth_of_a_tree():
    thin, bushy = (numbered(generate("tree", [500, window]).graph) for window in (1, 500))
    assert nx.eccentricity(thin, 0) == 499
    assert nx.eccentricity(bushy, 0) < 25


@pytest.mark.parametrize(
    ("name", "parameters"),
    [("grid", [2000, 2000]), ("complete", [20_000]), ("path", [10**30]), ("balanced_tree", [1000, 20])],
)
def test_too_large_is_refused_before_any_work(name, parameters):
    reports = []
    with pytest.raises(LimitError, match="past the limit"):
        generate(name, parameters, progress=Progress(lambda *report: reports.append(report)))
    assert reports == []


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("gird", [], "did you mean 'grid'"),
        ("?", [], "there are path, cycle"),
        ("grid", [1, 2, 3], "takes only rows, columns"),
        ("cycle", [2], "vertices must be at least 3"),
        ("cubic", [7], "even"),
        ("random", [4, 7], "at most 6 edges"),
        ("petersen", [6, 3], "at most 2"),
        ("k_tree", [3, 3], "at least 4 vertices"),
        ("split_retract", [5, 4], "at least as many"),
        ("split_retract", [3, 4, 3], "less than"),
    ],
)
def test_refusals_name_their_cause(name, parameters, message):
    with pytest.raises(ExplorerError, match=message):
        generate(name, parameters)


def test_cancel():
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(Cancelled):
        generate("delaunay", [1000], progress=progress)


def test_defaults_are_the_expected_graph_and_are_named_where_they_do_not_fit():
    assert nx.is_isomorphic(generate("petersen").graph.to_networkx(), nx.petersen_graph())
    with pytest.raises(ExplorerError, match="by default, edges = 45"):
        generate("random", [5])
