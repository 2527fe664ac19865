import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.retraction.verdicts import examine_subgraph
from explorer.explain.retraction import ball_picture, interval_picture, report_pictures, slices_picture
from explorer.figure.marks import Arrows, Badges, Groups, Heat, Lines, Region, Rings
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress
from tests.algorithms.retraction.test_retraction import random_case
from tests.samples import numbered

GRAPH = Graph.from_networkx(nx.disjoint_union(nx.gnm_random_graph(16, 22, seed=4), nx.path_graph(2)))


def marks(picture, kind):
    return [mark for mark in picture.marks if isinstance(mark, kind)]


def pairs(mark):
    return {frozenset(pair) for pair in np.asarray(mark.pairs).tolist()}


@pytest.mark.parametrize("reflexive", [False, True])
def test_each_verdict_is_drawn_with_its_evidence(reflexive):
    for seed in range(80):
        graph, kept = random_case(seed)
        report = examine_subgraph(graph, kept, reflexive)
        isometric, isochromatic, retract = pictures = report_pictures(graph, report)
        verdicts = [report.isometric, report.isochromatic, report.is_retract]
        assert [not picture.title.startswith("Not") for picture in pictures] == verdicts
        assert bool(marks(isometric, Lines)) != report.isometric
        colour = marks(isochromatic, Groups)[0].group
        assert all(colour[u] != colour[v] or colour[u] < 0 for u, v in graph.edges)
        assert colour[kept].min() >= 0
        if report.is_retract:
            moves = dict(marks(retract, Arrows)[0].pairs.tolist())
            assert [moves.get(vertex, vertex) for vertex in range(graph.n)] == report.retraction.tolist()
        else:
            assert len(retract.marks) > 1
            assert all(graph.has_edge(*pair) for line in marks(retract, Lines) for pair in pairs(line))


def test_a_shortcut_is_told_by_names():
    graph = Graph.from_edges(["ab", "bc", "cd", "dx", "xa"])
    picture = report_pictures(graph, examine_subgraph(graph, range(4)))[0]
    assert (
        picture.text == "Vertices a and d are at distance 2 in the graph, but at distance 3 in the subgraph."
    )


def test_no_time_gives_three_unknowns():
    pictures = report_pictures(GRAPH, examine_subgraph(GRAPH, [1, 2], progress=Progress().limited(0)))
    assert [picture.title for picture in pictures] == [
        f"{question}: unknown" for question in ("Isometric", "Isochromatic", "Retract")
    ]


def test_balls():
    for centre in range(GRAPH.n):
        for radius in (0, 2, 99):
            ball = marks(ball_picture(GRAPH, centre, radius), Region)[0].vertices
            assert set(ball) == set(nx.ego_graph(numbered(GRAPH), centre, radius))
    with pytest.raises(ExplorerError, match="negative"):
        ball_picture(GRAPH, 0, -1)


def test_intervals_and_slices():
    whole = numbered(GRAPH)
    assert not nx.is_connected(whole)
    for u in whole:
        for v in whole:
            interval, slices = interval_picture(GRAPH, u, v), slices_picture(GRAPH, u, v)
            if not nx.has_path(whole, u, v):
                assert interval.marks == tuple(marks(interval, Rings))
                assert "No path" in slices.text
                continue
            paths = list(nx.all_shortest_paths(whole, u, v))
            level = {vertex: step for path in paths for step, vertex in enumerate(path)}
            assert set(marks(interval, Region)[0].vertices) == set(level)
            assert pairs(marks(interval, Lines)[0]) == {
                frozenset(edge) for path in paths for edge in nx.utils.pairwise(path)
            }
            (badges,) = marks(slices, Badges)
            assert dict(zip(badges.vertices, badges.texts, strict=True)) == level
            bands = marks(slices, Region)
            assert sorted(vertex for band in bands for vertex in band.vertices) == sorted(level)
            for band in bands:
                touching = [*band.links, *whole.subgraph(band.vertices.tolist()).edges]
                assert all(level[one] == level[other] for one, other in touching)


def test_the_slices_of_a_large_interval_are_a_heat_map():
    grid = Graph.from_networkx(nx.grid_2d_graph(50, 50))
    (heat,) = marks(slices_picture(grid, 0, grid.n - 1), Heat)
    assert heat.values.tolist() == [row + column for row in range(50) for column in range(50)]
