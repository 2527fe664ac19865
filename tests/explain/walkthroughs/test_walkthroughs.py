import re
from functools import cache

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.colouring.retracts import retract_colouring
from explorer.algorithms.distances import bipartite, chordal_bipartite, chromatic, split
from explorer.algorithms.distances.estimate import OutsideClass
from explorer.algorithms.layout import layout
from explorer.explain.walkthroughs import walk_through
from explorer.figure.page import FigureOptions, compose
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Cancelled, Progress
from tests.algorithms.distances import retract_samples as samples
from tests.explain.walkthroughs import claims  # noqa: F401 (registers the checks)
from tests.explain.walkthroughs.reader import CLAIMS, Reader
from tests.samples import all_graphs, graph6

METHODS = {
    "bipartite": bipartite,
    "chordal_bipartite": chordal_bipartite,
    "chromatic": chromatic,
    "split": split,
}
CLASSES = {
    "bipartite": (samples.is_bipartite_retract, samples.random_bipartite_retract),
    "chordal_bipartite": (samples.is_chordal_bipartite, samples.random_chordal_bipartite),
    "colouring": (samples.is_chromatic_retract, samples.random_chromatic_retract),
    "chromatic": (samples.is_chromatic_retract, samples.random_chromatic_retract),
    "split": (samples.is_split, samples.random_split),
}
COUNTEREXAMPLES = ["G?qa`_", "EEh_", "DQ{", "FQjVG", samples.SWEEPS_FALL_SHORT]


def steps_of(graph, name, **options):
    return walk_through(Document.of(graph, np.zeros((graph.n, 2))), name, **options)


@cache
def walks(name):
    """Graphs in the class and outside it, each with whether it is a member, and its steps."""
    belongs, random_member = CLASSES[name]
    small = all_graphs(5, connected=True) + [graph6(code) for code in COUNTEREXAMPLES]
    small += [samples.coloured_path(4, 3, odd_ends=True), samples.random_coloured(3, 2, 14)]
    cases = [(graph, belongs(graph)) for graph in small] + [(random_member(seed), True) for seed in range(12)]
    return [(graph, member, steps_of(graph, name)) for graph, member in cases]


@cache
def claims_checked(name):
    readers = [(Reader(graph, member), steps) for graph, member, steps in walks(name)]
    return {reader.read(step) for reader, steps in readers for step in steps}


@pytest.mark.parametrize("name", CLASSES)
def test_what_each_caption_says_is_true(name):
    assert len(claims_checked(name)) > 5


def test_every_kind_of_step_occurs():
    assert set().union(*map(claims_checked, CLASSES)) == set(CLAIMS.values())


@pytest.mark.parametrize("name", METHODS)
def test_the_last_step_is_the_ordinary_result(name):
    for graph, member, steps in walks(name):
        try:
            estimate = METHODS[name].diameter(graph)
        except OutsideClass:
            estimate = None
        assert re.match(
            rf"The algorithm gives {estimate.value if estimate else 'no answer'}\b", steps[-1].title
        )
        assert ("graph is not" in steps[-1].text) == (not member and not (estimate and estimate.proved))


def test_the_last_step_is_the_ordinary_colouring():
    for graph, _, steps in walks("colouring"):
        if (colouring := retract_colouring(graph)) is None:
            assert "fails" in steps[-1].title
        else:
            assert np.array_equal(steps[-1].marks[0].group, colouring[0])


@pytest.mark.parametrize("name", CLASSES)
def test_captions_are_short_and_steps_can_be_drawn(name):
    for _, _, steps in walks(name):
        for step in steps[:-1]:
            assert 1 <= len(re.findall(r"[.?](?: |$)", step.text)) <= 3, step.text
    graph, _, steps = walks(name)[-1]
    document = Document.of(graph, layout(graph, "circular"))
    assert all(compose(document, step, FigureOptions(caption=True)).texts for step in steps)


@pytest.mark.parametrize("name", ["bipartite", "chromatic"])
def test_both_branches_are_shown(name):
    titles = [step.title for step in walks(name)[-1][2]]
    assert any(re.match(r"\w+ \d, round 1", title) for title in titles)
    assert any(re.match(r"The other branch\. .* a random sample", title) for title in titles)


def test_a_long_graph_is_sampled_first_and_then_refined():
    graph = Graph.from_networkx(nx.path_graph(380))
    steps, reader = steps_of(graph, "bipartite"), Reader(graph, member=True)
    assert "Side 0: a random sample" in [step.title for step in steps]
    assert "The other branch. Side 0, round 189: 1 group" in [step.title for step in steps]
    for step in steps:
        reader.read(step)


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("bipartite", lambda: Graph.from_networkx(nx.path_graph(3000))),
        ("chordal_bipartite", lambda: Graph.from_networkx(nx.path_graph(3000))),
        ("colouring", lambda: samples.coloured_path(500, 3)),
        ("chromatic", lambda: samples.coloured_path(5, 20)),
        ("split", lambda: Graph.from_networkx(nx.star_graph(3000))),
    ],
)
def test_a_large_graph_has_few_steps(name, make):
    assert 10 < len(steps_of(make(), name)) <= 40


def test_captions_use_the_names():
    graph = Graph.from_edges([("Ada", "Bo"), ("Bo", "Cy"), ("Cy", "Di")])
    assert "vertices Ada and Di" in steps_of(graph, "bipartite")[-1].text.replace("Di and Ada", "Ada and Di")


def test_planar_is_the_construction():
    graph = Graph.from_networkx(nx.cycle_graph(4))
    steps = walk_through(Document.of(graph, layout(graph, "circular")), "planar")
    assert steps[-1].document.graph.n > 4


@pytest.mark.parametrize(
    ("vertices", "name", "cause"),
    [(0, "split", "no vertices"), (2, "bipartite", "2 components"), (1, "hely", "choose from")],
)
def test_says_why_it_cannot_start(vertices, name, cause):
    with pytest.raises(ExplorerError, match=cause):
        steps_of(Graph.from_pairs(vertices, []), name)


@pytest.mark.parametrize("name", CLASSES)
def test_can_be_cancelled(name):
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        steps_of(CLASSES[name][1](0), name, progress=progress)


def test_the_pair_that_is_found_in_a_split_graph_is_the_pair_shown_at_the_end():
    pairs = [
        [
            set(mark.vertices)
            for step in steps
            for mark in step.marks
            if re.match("The pair|Two vertices f", mark.label)
        ]
        for _, _, steps in walks("split")
        if any(step.title == "A pair at distance 3" for step in steps)
    ]
    assert len(pairs) > 3
    assert all(found == shown for found, shown in pairs)
