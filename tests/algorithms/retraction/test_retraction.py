import itertools

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.retraction import search as retraction_search
from explorer.algorithms.retraction.verdicts import examine_subgraph, find_shortcut
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Cancelled, Progress
from tests.algorithms.colouring.test_colouring import chromatic_number
from tests.samples import all_graphs, numbered, shuffled


def may_be_neighbours(graph, a, b, reflexive):
    return graph.has_edge(a, b) or (reflexive and a == b)


def retracts(graph, kept, reflexive):
    """By trying every map."""

    def extend(image, rest):
        return not rest or any(
            extend({**image, rest[0]: target}, rest[1:])
            for target in kept
            if all(
                may_be_neighbours(graph, target, image[w], reflexive) for w in graph[rest[0]] if w in image
            )
        )

    return extend({vertex: vertex for vertex in kept}, [vertex for vertex in graph if vertex not in kept])


def is_retraction(graph, kept, image, reflexive):
    ends = image[graph.edges]
    edges_kept = (graph.edge_rows(ends) >= 0) | (reflexive & (ends[:, 0] == ends[:, 1]))
    return np.array_equal(image[kept], kept) and np.isin(image, kept).all() and edges_kept.all()


def walk_ends(graph, start, length, reflexive):
    ends = {start}
    for _ in range(length):
        ends = {w for v in ends for w in graph[v]} | (ends if reflexive else set())
    return ends


def check_report(graph, kept, reflexive):
    whole = numbered(graph)
    part = whole.subgraph(kept)
    report = examine_subgraph(graph, kept, reflexive)
    outer, inner = dict(nx.shortest_path_length(whole)), dict(nx.shortest_path_length(part))
    assert report.isometric == all(outer[a].get(b) == inner[a].get(b) for a in kept for b in kept)
    assert report.isochromatic == (chromatic_number(whole) == chromatic_number(part))
    assert report.is_retract == retracts(whole, kept, reflexive)
    assert (report.retraction is not None) == report.is_retract
    assert not report.is_retract or is_retraction(graph, kept, report.retraction, reflexive)
    if not report.isometric:
        path = report.shortcut.tolist()
        assert nx.is_path(whole, path)
        assert [vertex for vertex in path if vertex in kept] == [path[0], path[-1]]
        assert len(report.detour) - 1 == inner[path[0]].get(path[-1], -1)
        assert len(path) - 1 < inner[path[0]].get(path[-1], graph.n)
    if report.walks:
        assert len({walk[0] for walk in report.walks}) == 1
        assert all(nx.is_path(whole, walk.tolist()) for walk in report.walks)
        assert not set.intersection(*(walk_ends(part, w[-1], len(w) - 1, reflexive) for w in report.walks))
    if report.stuck is not None:
        assert not retracts(whole.subgraph([*kept, *report.stuck.tolist()]), kept, reflexive)
    return report


def random_case(seed):
    """A cycle or a random graph, and new vertices with short paths to it or to each other."""
    random = np.random.default_rng(seed)
    size = random.integers(3, 8)
    graph = nx.cycle_graph(size) if seed % 3 else nx.gnp_random_graph(size, 0.5, seed)
    kept = list(graph)
    for _ in range(1 + seed % 2):
        hub = len(graph)
        graph.add_node(hub)
        for end in random.choice(hub, min(hub, random.integers(2, 5)), replace=False).tolist():
            nx.add_path(graph, [hub, *[len(graph)] * int(random.random() < 0.25), end])
    return Graph.from_networkx(graph), kept


@pytest.mark.parametrize("reflexive", [False, True])
def test_every_subgraph_of_every_small_graph(reflexive):
    for graph in all_graphs(5):
        for size in range(graph.n + 1):
            for kept in itertools.combinations(range(graph.n), size):
                check_report(graph, list(kept), reflexive)


@pytest.mark.usefixtures("both_kernel_modes")
@pytest.mark.parametrize("reflexive", [False, True])
def test_random_subgraphs(reflexive):
    reports = [check_report(*random_case(seed), reflexive) for seed in range(150)]
    assert any(report.walks for report in reports)
    assert any(report.is_retract for report in reports)


def test_the_solver_decides_where_pruning_cannot():
    """A graph retracts onto a triangle exactly if it has a 3-colouring."""
    answers = set()
    for seed in range(25):
        graph = nx.gnm_random_graph(24, 50, seed)
        nx.add_cycle(graph, [0, 1, 2])
        expected, graph, kept = chromatic_number(graph) == 3, Graph.from_networkx(graph), np.arange(3)
        start = retraction_search.fold_greedily(graph, kept, False, Progress())
        solved = retraction_search.complete(graph, kept, False, start, Progress())
        for image in (solved, examine_subgraph(graph, kept).retraction):
            assert isinstance(image, np.ndarray) == expected
            assert not expected or is_retraction(graph, kept, image, False)
        answers.add(expected)
    assert answers == {False, True}


@pytest.mark.parametrize("reflexive", [False, True])
def test_the_solver_agrees_with_the_definition_without_any_help(reflexive, monkeypatch):
    images = retraction_search._Images

    def solve_unpruned(self, piece):
        # Only the edges to the subgraph are applied beforehand; those within the piece are the solver's.
        possible = np.ones((len(piece), self._target.n), dtype=bool)
        for row, vertex in enumerate(piece):
            for anchor in np.setdiff1d(self._source.neighbours(vertex), piece):
                image = self._possible[anchor].argmax()
                possible[row] &= self._target.mask([*self._target.neighbours(image), *[image] * reflexive])
        return self._solve(piece, possible)

    monkeypatch.setattr(images, "choose", solve_unpruned)
    monkeypatch.setattr(retraction_search, "_prune", lambda *_: retraction_search._CONSISTENT)
    for seed in range(150):
        graph, kept = random_case(seed)
        start = np.where(graph.mask(kept), np.arange(graph.n), -1)
        found = retraction_search.complete(graph, np.array(kept), reflexive, start, Progress())
        assert isinstance(found, np.ndarray) == retracts(numbered(graph), kept, reflexive)
        assert isinstance(found, retraction_search.Stuck) or is_retraction(graph, kept, found, reflexive)


def test_an_exhaustive_search_names_the_piece_that_fails():
    graph = nx.cycle_graph(5)
    nx.add_cycle(graph, [5, 6, 7])
    nx.add_path(graph, [5, 0, 8])
    report = check_report(Graph.from_networkx(graph), list(range(5)), False)
    assert report.stuck.tolist() == [5, 6, 7]
    assert report.reason.startswith("An exhaustive search")


def test_the_cube_does_not_retract_onto_a_hexagon_and_says_why():
    cube = Graph.from_edges([*zip("abcdef", "bcdefa", strict=True), *zip("xxxyyy", "acebdf", strict=True)])
    report = examine_subgraph(cube, range(6))
    assert (report.isometric, report.isochromatic, report.is_retract) == (True, True, False)
    assert report.reason == "Vertex x is adjacent to a, c and e, and no vertex of the subgraph is."


def test_petersen_does_not_retract_onto_a_pentagon():
    report = check_report(Graph.from_networkx(nx.petersen_graph()), list(range(5)), False)
    assert (report.isometric, report.isochromatic, report.is_retract) == (True, True, False)


@pytest.mark.parametrize("reflexive", [False, True])
def test_helly_subgraphs_need_no_solver(reflexive, monkeypatch):
    monkeypatch.delattr(retraction_search, "satisfy")
    product = nx.strong_product if reflexive else nx.cartesian_product
    graph = shuffled(Graph.from_networkx(product(nx.path_graph(14), nx.path_graph(14))), 1)
    kept = sorted(graph.index[str((i, j))] for i in range(3, 9) for j in range(2, i + 2))
    nothing_folded = np.full(graph.n, -1, dtype=np.int32)
    nothing_folded[kept] = kept
    searched = retraction_search.complete(graph, np.array(kept), reflexive, nothing_folded, Progress())
    for image in (searched, examine_subgraph(graph, kept, reflexive).retraction):
        assert is_retraction(graph, kept, image, reflexive)


def test_a_search_past_its_limit_is_unknown_not_no(monkeypatch):
    monkeypatch.setattr(retraction_search, "MOST_CANDIDATES", 5)
    petersen = Graph.from_networkx(nx.petersen_graph())
    report = examine_subgraph(petersen, range(5))
    assert (report.isometric, report.is_retract) == (True, None)
    assert "limit of 5 pairs" in report.reason


def test_time_and_cancelling():
    petersen, progress = Graph.from_networkx(nx.petersen_graph()), Progress()
    report = examine_subgraph(petersen, range(5), progress=progress.limited(0))
    assert (report.isometric, report.isochromatic, report.is_retract) == (None, None, None)
    progress.cancel()
    with pytest.raises(Cancelled):
        examine_subgraph(petersen, range(5), progress=progress)


def test_the_empty_graph_and_vertices_that_do_not_exist():
    assert examine_subgraph(Graph.from_pairs(0, []), []).is_retract
    for wrong in (-1, 2):
        with pytest.raises(ExplorerError, match=r"outside 0\.\.1"):
            find_shortcut(Graph.from_pairs(2, []), [wrong])
