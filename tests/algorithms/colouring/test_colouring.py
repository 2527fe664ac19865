import itertools
import threading

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.basic.sat import EffortSpent, satisfy
from explorer.algorithms.colouring import heuristics as colour_heuristics
from explorer.algorithms.colouring import search as colour_search
from explorer.algorithms.colouring.chromatic_number import colour, colourings
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED, Cancelled, Progress
from tests.samples import all_graphs, expected_values, numbered, shuffled


def chromatic_number(graph):
    """By trying every colouring."""
    order = list(nx.coloring.strategy_connected_sequential_bfs(graph, {}))

    def extend(colours, k):
        if len(colours) == len(order):
            return True
        vertex = order[len(colours)]
        free = set(range(min(k, len(set(colours.values())) + 1))) - {colours.get(w) for w in graph[vertex]}
        return any(extend({**colours, vertex: each}, k) for each in free)

    return next(k for k in itertools.count() if extend({}, k))


def is_proper(graph, colours):
    return colours.min(initial=0) >= 0 and (colours[graph.edges[:, 0]] != colours[graph.edges[:, 1]]).all()


def checked_run(graph, **options):
    run = list(colourings(graph, **options))
    for found in run:
        assert is_proper(graph, found.colour)
        assert list(dict.fromkeys(found.colour.tolist())) == list(range(found.colours))
        assert all(graph.has_edge(u, v) for u, v in itertools.combinations(found.clique, 2))
        assert len(found.clique) <= found.lower_bound <= found.colours
    for before, after in itertools.pairwise(run):
        gains = before.colours - after.colours, after.lower_bound - before.lower_bound
        assert min(*gains) >= 0
        assert max(*gains, len(after.clique) - len(before.clique)) > 0
    return run


def random_graph(n, density, seed=0):
    return Graph.from_networkx(nx.gnp_random_graph(n, density, seed))


def triangulation(n):
    from scipy.spatial import Delaunay

    corners = Delaunay(np.random.default_rng(0).random((n, 2))).simplices
    return Graph.from_pairs(n, np.concatenate((corners[:, :2], corners[:, 1:], corners[:, ::2])))


def test_all_small_graphs():
    for graph in [Graph.from_pairs(0, []), *all_graphs(7)]:
        best = checked_run(graph)[-1]
        assert best.colours == best.lower_bound == chromatic_number(numbered(graph))


@pytest.mark.usefixtures("both_kernel_modes")
def test_random_graphs_and_their_unions():
    for seed in range(40):
        parts = [nx.gnp_random_graph(15, 0.3 + seed / 70, seed + 100 * part) for part in range(1 + seed % 3)]
        best = checked_run(shuffled(Graph.from_networkx(nx.disjoint_union_all(parts)), seed))[-1]
        assert best.colours == best.lower_bound == max(map(chromatic_number, parts))


def test_breaking_symmetry_loses_no_colouring():
    for seed in range(30):
        graph = random_graph(13, 0.5, seed)
        needed = chromatic_number(numbered(graph))
        for k in range(2, needed + 2):
            found = colour_search._satisfy(graph, k, graph.edges[seed % graph.m], 10**7, UNWATCHED)
            assert (found is not None) == (k >= needed)
            assert found is None or is_proper(graph, found)


@pytest.mark.parametrize("k", [3, 4, 5])
def test_mycielski_graphs_need_more_colours_than_their_cliques(k):
    best = colour(Graph.from_networkx(nx.mycielski_graph(k)))
    assert (best.statement, len(best.clique)) == (f"χ = {k}", 2)


def test_an_absolute_retract_is_coloured_at_once_by_the_linear_algorithm():
    tree = nx.random_labeled_tree(40, seed=1)
    tree.add_edges_from((vertex, vertex) for vertex in range(40))
    (only,) = checked_run(shuffled(Graph.from_networkx(nx.tensor_product(nx.complete_graph(4), tree)), 0))
    assert (only.method, only.statement, len(only.clique)) == ("retract", "χ = 4", 4)


def test_the_corpus(corpus):
    rows = [row for row in expected_values(corpus) if row["chromatic_number"]]
    assert rows
    for row in rows:
        lines = (corpus / row["file"]).read_text().splitlines()
        graph = Graph.from_edges(line.split()[1:] for line in lines if line.startswith("e "))
        assert checked_run(graph)[-1].statement == f"χ = {row['chromatic_number']}"


def test_a_large_triangulation_gets_four_colours():
    assert checked_run(triangulation(5000), rounds=1)[-1].statement == "χ = 4"


@pytest.mark.usefixtures("both_kernel_modes")
def test_saturation_finds_the_one_colouring_of_a_triangular_grid():
    graph = shuffled(Graph.from_networkx(nx.triangular_lattice_graph(9, 13)), 0)
    found = colour_heuristics.by_saturation(graph, 3, UNWATCHED)
    assert is_proper(graph, found)
    assert found.max() == 2


def test_tabu_search_finds_a_planted_colouring_and_no_impossible_one():
    pairs = np.random.default_rng(0).integers(150, size=(3000, 2))
    graph = Graph.from_pairs(150, pairs[(pairs[:, 0] - pairs[:, 1]) % 6 != 0])
    start = colour_heuristics.smallest_last(graph)
    assert start.max() > 8
    found = colour_heuristics.by_tabu_search(graph, 6, start, 10**7, 0, UNWATCHED)
    assert is_proper(graph, found)
    assert found.max() == 5
    assert colour_heuristics.by_tabu_search(graph, 4, start, 10**6, 0, UNWATCHED) is None


def test_a_hard_graph_gives_the_same_range_every_time():
    first, second = (checked_run(random_graph(110, 0.5), rounds=1) for _ in range(2))
    assert [found.colour.tolist() for found in first] == [found.colour.tolist() for found in second]
    best = first[-1]
    assert best.statement == f"{best.lower_bound} ≤ χ ≤ {best.colours}"
    independent = len(nx.max_weight_clique(nx.complement(numbered(random_graph(110, 0.5))), None)[0])
    assert best.lower_bound == -(-110 // independent) > len(best.clique)


def test_a_graph_too_large_for_the_solver_is_refuted_only_on_good_grounds(monkeypatch):
    monkeypatch.setattr(colour_search, "MOST_CLAUSES", 600)
    lattice = nx.convert_node_labels_to_integers(nx.triangular_lattice_graph(12, 24, periodic=True))
    with pytest.raises(EffortSpent):
        colour_search._solve(Graph.from_networkx(lattice), 3, 10**6, UNWATCHED)
    assert colour_search._solve(Graph.from_networkx(nx.mycielski_graph(6)), 3, 10**6, UNWATCHED) is None


def test_no_time_still_gives_a_colouring():
    graph = random_graph(60, 0.5)
    found = colour(graph, time_limit=0)
    assert is_proper(graph, found.colour)
    assert not found.proved


def test_cancelling_stops_the_solver_and_its_thread():
    progress, threads = Progress(), threading.active_count()
    in_hole = 1 + np.arange(21 * 20).reshape(21, 20)
    timer = threading.Timer(0.1, progress.cancel)

    def pigeonholes():
        yield in_hole
        yield from (-in_hole[list(pair)].T for pair in itertools.combinations(range(21), 2))
        timer.start()

    with pytest.raises(Cancelled):
        satisfy(in_hole.size, pigeonholes(), progress)
    timer.join()
    assert threading.active_count() == threads
