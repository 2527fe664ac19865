"""Each claim of the gallery, against the analysis and, for a graph's identity, against networkx."""

import re
import subprocess
import sys
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.distances.certify import PAPER_METHODS
from explorer.algorithms.distances.chordal_bipartite import analyse as analyse_chordal_bipartite
from explorer.algorithms.distances.estimate import OutsideClass
from explorer.explain.gallery import EXAMPLES
from explorer.explain.highlights import highlight_picture
from explorer.properties.scheduler import analyse
from tests.samples import CLASSES, graph6, numbered

BY_NAME = {example.name: example for example in EXAMPLES}


class Facts:
    def __init__(self, name):
        self.document = BY_NAME[name].document()
        self.graph = self.document.graph
        self.nx = numbered(self.graph)
        self.analysis = analyse(self.graph)
        self.main = self.analysis.distances.components[0]
        self.eccentricity = self.analysis.distances.eccentricity
        self.colouring = self.analysis.colouring
        self.distance = nx.floyd_warshall_numpy(self.nx)

    def __getitem__(self, claim):
        if claim in CLASSES:
            return self.analysis.verdict(claim).member
        if claim.startswith("unchecked "):
            try:
                return PAPER_METHODS[claim.split()[1]](self.graph).value
            except OutsideClass:
                return "refused"
        same_colour = self.colouring.colour[:, None] == self.colouring.colour
        return {
            "diameter": self.main.diameter,
            "radius": self.main.radius,
            "periphery": len(self.main.periphery),
            "central cliques": [len(clique) for clique in self.main.central_cliques.cliques],
            "colours": self.colouring.proved and self.colouring.colours,
            "cliques": {len(clique) for clique in nx.find_cliques(self.nx)},
            "girth": nx.girth(self.nx),
            "holes": {len(cycle) for cycle in nx.chordless_cycles(self.nx)} - {3},
            "degrees": set(self.graph.degrees.tolist()),
            "within a colour": self.distance[same_colour].max(),
            "antipodes": set((self.distance == self.main.diameter).sum(axis=1).tolist()),
        }[claim]


facts = cache(Facts)

CLAIMS = {
    "butterfly": {"bipartite_retract": True, "periphery": 4, "diameter": 7, "central cliques": [2]},
    "braced_cube": {"bipartite_retract": True, "chordal_bipartite": False, "holes": {4, 6}},
    "cube": {"modular": True, "bipartite_retract": False},
    "cube_corner": {"bipartite": True, "bipartite_retract": False},
    "chain_of_diamonds": {"chordal_bipartite": True, "bipartite_retract": True},
    "pointed_ladder": {"chromatic_retract": True, "colours": 3, "within a colour": 3, "diameter": 4},
    "octahedron": {"chromatic_retract": True, "colours": 3, "planar_retract": False, "cliques": {3}},
    "five_wheel": {"chromatic_retract": False, "colours": 4, "cliques": {3}},
    "net": {"split_retract": True},
    "bull": {"split": True, "split_retract": False},
    "stellated_octahedron": {"planar_retract": True, "apollonian": False, "periphery": 8, "holes": {4}},
    "missing_spike": {"maximal_planar": True, "planar_retract": False},
    "king_grid": {"helly": True, "central cliques": [4]},
    "sun": {"chordal": True, "helly": False},
    "eight_cycle": {"diameter": 4, "bipartite_retract": False, "unchecked bipartite": 5},
    "six_cycle": {"diameter": 3, "bipartite_retract": False, "unchecked bipartite": 4},
    "four_squares": {"bipartite_retract": True, "holes": {4, 8}, "unchecked chordal_bipartite": "refused"},
    "bowtie": {"diameter": 2, "chromatic_retract": False, "unchecked chromatic": 3},
    "path_square": {"colours": 3, "chromatic_retract": False, "diameter": 3},
    "petersen": {"planar": False, "diameter": 2},
    "k5": {"planar": False, "chromatic_retract": True},
    "k33": {"planar": False, "chordal_bipartite": True},
    "heawood": {"bipartite": True, "girth": 6},
    "desargues": {"bipartite": True, "diameter": 5, "antipodes": {1}},
    "tesseract": {"diameter": 4, "median": True, "bipartite_retract": False},
    "dodecahedron": {"diameter": 5, "radius": 5},
    "icosahedron": {"maximal_planar": True, "colours": 4, "cliques": {3}, "planar_retract": False},
    "goldner_harary": {"apollonian": True, "planar_retract": True, "colours": 4},
    "groetzsch": {"cliques": {2}, "colours": 4},
    "moser_spindle": {"colours": 4},
    "frucht": {"degrees": {3}, "radius": 3, "diameter": 4},
    "krackhardt_kite": {"radius": 2},
}

IDENTITIES = {
    "braced_cube": numbered(graph6("G?zTf_")),
    "cube": nx.cubical_graph(),
    "cube_corner": numbered(graph6("FEhf?")),
    "octahedron": nx.octahedral_graph(),
    "five_wheel": nx.wheel_graph(6),
    "bull": nx.bull_graph(),
    "stellated_octahedron": numbered(graph6("M}l~DQWsBGI_J?F??")),
    "four_squares": numbered(graph6("H?qa`bo")),
    "bowtie": numbered(graph6("DQ{")),
    "path_square": nx.power(nx.path_graph(7), 2),
    "petersen": nx.petersen_graph(),
    "k5": nx.complete_graph(5),
    "k33": nx.complete_bipartite_graph(3, 3),
    "heawood": nx.heawood_graph(),
    "desargues": nx.desargues_graph(),
    "tesseract": nx.hypercube_graph(4),
    "dodecahedron": nx.dodecahedral_graph(),
    "icosahedron": nx.icosahedral_graph(),
    "groetzsch": nx.mycielski_graph(4),
    "frucht": nx.frucht_graph(),
    "krackhardt_kite": nx.krackhardt_kite_graph(),
}


@pytest.mark.parametrize("name", BY_NAME)
def test_claims(name):
    assert {claim: facts(name)[claim] for claim in CLAIMS[name]} == CLAIMS[name]


@pytest.mark.parametrize("name", BY_NAME)
def test_stated_values_are_the_true_ones(name):
    for claim, pattern in (("diameter", r"diameter (?:is )?(\d+)"), ("colours", r"(\d+) colours")):
        assert all(int(stated) == facts(name)[claim] for stated in re.findall(pattern, BY_NAME[name].notice))


@pytest.mark.parametrize("name", IDENTITIES)
def test_it_is_the_graph_of_that_name(name):
    assert nx.is_isomorphic(facts(name).nx, IDENTITIES[name])


@pytest.mark.parametrize("name", BY_NAME)
def test_every_highlight_shows_something(name):
    highlights = facts(name).document.highlights
    assert highlights
    assert all(highlight_picture(facts(name).analysis, [highlight]).marks for highlight in highlights)


@pytest.mark.parametrize("name", BY_NAME)
def test_no_vertex_crowds_another_or_an_edge(name):
    points, edges = facts(name).document.points @ [1, 1j], facts(name).graph.edges
    assert min(abs(one - other) for one, other in combinations(points, 2)) > 0.6
    for ends in edges:
        start, end = points[ends]
        others = np.delete(points, ends)
        nearest = start + np.clip(((others - start) / (end - start)).real, 0, 1) * (end - start)
        assert abs(others - nearest).min() > 0.15


@pytest.mark.parametrize("name", ["goldner_harary", "path_square"])
def test_forced_colours(name):
    """A k-tree has only one colouring with k + 1 colours."""
    graph, k = facts(name).nx, facts(name)["colours"] - 1
    assert nx.is_chordal(graph)
    assert graph.number_of_edges() == k * len(graph) - k * (k + 1) // 2


def test_particular_claims():
    diamonds, king, kite = facts("chain_of_diamonds"), facts("king_grid"), facts("krackhardt_kite")
    assert (analyse_chordal_bipartite(diamonds.graph).eccentricities == diamonds.eccentricity).all()
    assert (king.eccentricity == king.main.radius + king.distance[king.main.centre].min(axis=0)).all()
    assert kite.graph.degrees.argmax() in kite.main.periphery
    assert len(list(nx.all_shortest_paths(facts("path_square").nx, 0, 6))) == 1
    assert len(list(nx.vf2pp_all_isomorphisms(facts("frucht").nx, facts("frucht").nx))) == 1
    spindle = facts("moser_spindle")
    assert np.ptp(abs(np.diff((spindle.document.points @ [1, 1j])[spindle.graph.edges]))) < 0.01


def test_the_first_example_needs_no_heavy_import():
    script = (
        "import sys; from explorer.explain.gallery import EXAMPLES;"
        "from explorer.algorithms.distances import summarise; summarise(EXAMPLES[0].document().graph);"
        "print(*{'numba', 'networkx', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
