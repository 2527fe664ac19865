from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.colouring.chromatic_number import colour
from explorer.algorithms.hulls import defining_centres, hull, verification
from explorer.algorithms.hulls.gap import helly_gap
from explorer.algorithms.retraction.verdicts import examine_subgraph
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Cancelled, Progress
from tests.algorithms.classes.oracles import Oracle
from tests.algorithms.distances.retract_samples import distance_matrix
from tests.samples import all_graphs, is_member, numbered, shuffled

CLASS_OF = {"helly": "helly", "bipartite": "bipartite_retract", "chromatic": "chromatic_retract"}


def of(graph):
    return Graph.from_networkx(graph)


def coloured_kind(graph):
    return "bipartite" if nx.is_bipartite(numbered(graph)) else "chromatic"


def by_definition(graph, colouring):
    """The maximal families of suitable balls that meet pairwise, each as a colour and its least radii."""
    distance, colours = distance_matrix(graph), max(colouring) + 1
    step = 1 - np.eye(colours, dtype=int) if colours > 1 else np.ones((1, 1), dtype=int)
    walks = [np.linalg.matrix_power(step, length) for length in range(distance.max() + 3)]
    for wanted in range(colours):
        balls = [(v, r) for v in range(graph.n) for r, walk in enumerate(walks) if walk[colouring[v], wanted]]
        meeting = nx.Graph((a, b) for a, b in combinations(balls, 2) if a[1] + b[1] >= distance[a[0], b[0]])
        for family in nx.find_cliques(meeting):
            yield wanted, tuple(min(r for v, r in family if v == centre) for centre in range(graph.n))


def test_every_hull_up_to_six_vertices_is_that_of_the_definition():
    for graph in all_graphs(6, connected=True)[1:]:
        for into in ("helly", coloured_kind(graph)):
            built = hull(graph, into)
            radii = distance_matrix(built.graph)[:, : graph.n]
            found = list(zip(built.colour.tolist(), map(tuple, radii.tolist()), strict=True))
            assert sorted(found) == sorted(by_definition(graph, built.colour[: graph.n]))
            assert np.array_equal(radii[: graph.n], distance_matrix(graph))
            close = np.abs(radii[:, None] - radii).max(axis=2) <= 1
            close &= (built.colour[:, None] != built.colour) | (into == "helly")
            assert np.array_equal(np.argwhere(np.triu(close, 1)), built.graph.edges)
            assert is_member(built.graph, CLASS_OF[into])
            assert into == "helly" or built.colours == colour(graph).colours


@pytest.mark.parametrize(
    ("graph", "helly", "coloured", "gap"),
    [
        (nx.cycle_graph(4), (5, 8), (4, 4), 1),
        (nx.cycle_graph(5), (6, 10), (8, 18), 1),
        (nx.cycle_graph(6), (14, 58), (8, 13), 1),
        (nx.cycle_graph(8), (41, 392), (16, 40), 2),
        (nx.cycle_graph(10), (122, 2566), (32, 121), 2),
        (nx.hypercube_graph(3), (24, 196), (10, 21), 1),
        (nx.petersen_graph(), (11, 25), None, 1),
        (nx.heawood_graph(), (30, 211), (16, 36), 1),
        (nx.grid_2d_graph(5, 5), (41, 128), (25, 40), 1),
        (nx.karate_club_graph(), (44, 214), None, 1),
    ],
)
def test_known_sizes(graph, helly, coloured, gap):
    graph = shuffled(of(graph), 1)
    for into, size in (("helly", helly), (coloured_kind(graph), coloured)):
        if size:
            built = hull(graph, into).graph
            assert (built.n, built.m) == size
            assert built.names[: graph.n] == graph.names
    assert [*helly_gap(graph, UNWATCHED)][-1].value == gap


def test_a_hull_is_a_retract_of_any_member_around_its_input():
    """The larger member is the hull of the graph with a further vertex that makes no shortcut."""
    for length, into in ((5, "helly"), (6, "helly"), (8, "bipartite"), (5, "chromatic")):
        larger = nx.cycle_graph(length)
        larger.add_edges_from([(0, length), (2, length), (3, length + 1)])
        around = hull(of(larger), into)
        built = hull(of(nx.cycle_graph(length)), into, around.colour[:length])
        rows = zip(around.colour.tolist(), around.radii[:, :length].tolist(), strict=True)
        copies = [*rows]
        wanted = zip(built.colour.tolist(), built.radii.tolist(), strict=True)
        kept = [copies.index(row) for row in wanted]
        assert np.array_equal(around.graph.induced(kept).edges, built.graph.edges)
        assert examine_subgraph(around.graph, kept, reflexive=into == "helly").is_retract


def test_any_colouring_gives_a_retract_with_its_colours():
    pentagon = of(nx.cycle_graph(5))
    for colouring in ([0, 1, 0, 1, 2], [7, 1, 7, 3, 2], [0, 1, 2, 3, 4]):
        built = hull(pentagon, "chromatic", np.array(colouring))
        assert built.colours == len(set(colouring))
        assert is_member(built.graph, "chromatic_retract")
    diamond = of(nx.diamond_graph())
    assert hull(diamond, "chromatic").graph is diamond
    assert hull(diamond, "chromatic", np.arange(4)).graph.n > 4


@pytest.mark.parametrize("entries_per_step", [0, 10**9], ids=["recogniser", "closure"])
def test_the_check_notices_damage(entries_per_step, monkeypatch):
    monkeypatch.setattr(verification, "ENTRIES_PER_STEP", entries_per_step)
    for length, into in ((6, "helly"), (8, "bipartite"), (5, "chromatic")):
        graph = of(nx.cycle_graph(length))
        built = hull(graph, into)
        host, colours = built.graph, built.colours

        def verdicts(host, colouring=built.colour, graph=graph, colours=colours):
            return verification.verify(graph, host, colouring, colours, UNWATCHED)

        for vertex in range(length, host.n):
            kept = np.delete(np.arange(host.n), vertex)
            assert verdicts(host.induced(kept), built.colour[kept]) == (False, True, True)
        assert not verdicts(Graph.from_pairs(host.n, host.edges[:-1]))[0]
        assert not verdicts(Graph.from_pairs(host.n, [*host.edges, (0, 3)]))[1]
        assert into == "helly" or not verdicts(host, np.roll(built.colour, 1))[2]


def test_a_new_vertex_is_the_only_one_in_its_balls():
    for graph, into in (
        (nx.cycle_graph(8), "helly"),
        (nx.cycle_graph(8), "bipartite"),
        (nx.cycle_graph(7), "chromatic"),
    ):
        built = hull(of(graph), into)
        distance = distance_matrix(built.graph)
        for vertex in range(len(graph), built.graph.n):
            centres = defining_centres(built, vertex)
            inside = (distance[centres] <= distance[centres, vertex, None]) & (
                built.colour == built.colour[vertex]
            )
            assert np.flatnonzero(inside.all(axis=0)).tolist() == [vertex]
            assert all(np.delete(inside, row, axis=0).all(axis=0).sum() > 1 for row in range(len(centres)))


def test_the_gap_is_the_depth_of_the_hull_and_its_balls_attain_it(monkeypatch):
    monkeypatch.setattr("explorer.algorithms.hulls.gap.FIRST_CENTRES", 3)
    graphs = [nx.connected_watts_strogatz_graph(13, 2, 0.25, seed=seed) for seed in range(12)]
    graphs += [nx.cycle_graph(length) for length in (7, 9, 11, 12)] + [nx.grid_2d_graph(4, 7)]
    gaps = set()
    for graph in [*all_graphs(5, connected=True), *map(of, graphs)]:
        radii, distance = hull(graph).radii, distance_matrix(graph)
        gap = 0 if radii is None else radii.min(axis=1).max()
        answers = list(helly_gap(graph, UNWATCHED))
        assert all(answer.lower <= gap <= answer.upper for answer in answers)
        assert answers[-1].value == gap
        assert (gap == 0) == Oracle(graph).helly
        gaps.add(gap)
        if gap:
            centres, radii = answers[-1].witness.centres, answers[-1].witness.radii
            assert (distance[np.ix_(centres, centres)] <= radii[:, None] + radii).all()
            assert (distance[centres] - radii[:, None]).max(axis=0).min() == gap
    assert gaps == {0, 1, 2, 3}
    assert [*helly_gap(Graph.from_pairs(2, []), UNWATCHED)][-1].value is None


def test_a_member_is_its_own_hull_and_others_are_refused_past_the_limits(monkeypatch):
    with pytest.raises(LimitError, match="limit of 10,000 for the hull of a graph with 40"):
        hull(of(nx.cycle_graph(40)))
    monkeypatch.setattr("explorer.algorithms.hulls.listing.MAX_HULL_DISTANCES", 80)
    path = of(nx.path_graph(20))
    assert hull(path).graph is hull(path, "bipartite").graph is path
    for length, cause in ((6, "14 vertices, past the limit of 13"), (9, "9 vertices, past the limit of 8")):
        with pytest.raises(LimitError, match=cause):
            hull(of(nx.cycle_graph(length)))


def test_a_graph_that_is_too_large_gets_no_time_for_a_colouring(monkeypatch):
    def noted(graph, time_limit=0, progress=UNWATCHED):
        limits.append(time_limit)
        return colour(graph, time_limit, progress)

    limits = []
    monkeypatch.setattr("explorer.algorithms.hulls.listing.MAX_HULL_DISTANCES", 80)
    monkeypatch.setattr("explorer.algorithms.colouring.chromatic_number.colour", noted)
    member = of(nx.complete_multipartite_graph(4, 4, 4))
    assert hull(member, "chromatic").graph is member
    with pytest.raises(LimitError, match="11 vertices"):
        hull(of(nx.mycielski_graph(4)), "chromatic")
    assert set(limits) == {0}


def test_the_count_is_told_as_it_grows_and_cancelling_stops_it():
    told = []

    def listen(_, text):
        told.append(int(text.split(": ")[1].split()[0].replace(",", "")))
        if told[-1] > 100:
            progress.cancel()

    progress = Progress(listen)
    with pytest.raises(Cancelled):
        hull(of(nx.cycle_graph(16)), progress=progress)
    assert told == sorted(told)
    assert told[-2] <= 100


@pytest.mark.parametrize(
    ("graph", "arguments", "cause"),
    [
        (nx.empty_graph(0), ["helly"], "no vertices"),
        (nx.empty_graph(2), ["helly"], "2 components"),
        (nx.cycle_graph(5), ["bipartite"], "odd cycle"),
        (nx.cycle_graph(6), ["chromatic"], "three colours"),
        (nx.cycle_graph(5), ["chromatic", np.array([0, 1, 0, 1, 0])], "neighbours '0' and '4'"),
        (nx.cycle_graph(5), ["convex"], "no hull 'convex'"),
    ],
)
def test_refusals_name_their_cause(graph, arguments, cause):
    with pytest.raises(ExplorerError, match=cause):
        hull(of(graph), *arguments)


def test_one_vertex_is_its_own_hull():
    assert [hull(Graph.from_pairs(1, []), into).graph.n for into in ("helly", "bipartite")] == [1, 1]
