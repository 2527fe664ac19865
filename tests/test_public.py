"""What users' programs rely on. Names may be added here, but never changed or removed."""

import dataclasses
import inspect
import subprocess
import sys

import networkx as nx
import pytest

import explorer
from explorer.algorithms.distances import METHODS
from explorer.algorithms.generators import FAMILIES
from explorer.algorithms.layout import LAYOUTS
from explorer.cli.arguments import COMMAND_NAMES, command_parser
from explorer.explain.highlights import HIGHLIGHTS
from explorer.explain.walkthroughs import WALKTHROUGHS
from explorer.formats import FORMATS
from explorer.search import FIELDS

READING = "--format --encoding --separator --header --columns --skip --comments --sheet --links"
FIGURE = """--layout --seed --width --height --dpi --background --labels --no-legend --greyscale --grayscale
    --tex-math"""
FLAGS = {
    "analyse": f"--json --only --time-limit {READING}",
    "diameter": f"--json --method --seed {READING}",
    "embed": f"-o --output --construction {READING}",
    "export": f"-o --output --show --caption --time-limit {FIGURE} {READING}",
    "explain": f"-o --output --algorithm --to {FIGURE} {READING}",
    "convert": READING,
    "filter": f"--where --count {READING}",
    "generate": "-o --output --seed",
}
FUNCTIONS = {
    "read": "path format options",
    "write": "graph path",
    "diameter": "graph method seed",
    "eccentricities": "graph",
    "recognise": "graph name time_limit",
    "colour": "graph time_limit",
    "planar_retract": "graph construction",
    "analyse": "graph only time_limit",
    "show": "graph",
}
RESULTS = {
    "Diameter": "value pair method",
    "Verdict": "member certificate",
    "Certificate": "kind text fields",
    "Colouring": "colours lower_bound colour clique",
}
CLASSES = """tree bipartite chordal_bipartite modular median bipartite_retract chromatic_retract chordal
    interval strongly_chordal dually_chordal helly split split_retract planar maximal_planar apollonian
    planar_retract"""
NAMES = [
    (METHODS, "auto bfs bounds bipartite chordal_bipartite chromatic split"),
    (WALKTHROUGHS, "bipartite chordal_bipartite colouring chromatic split planar"),
    (LAYOUTS, "stress planar circular rows layers rings"),
    (
        HIGHLIGHTS,
        """periphery centre cliques path heat colouring clique half_centres half_cliques slice_clique
        colour_periphery""",
    ),
    (
        FORMATS,
        """retract graph6 sparse6 digraph6 planar_code edgelist adjlist matrix csv tsv xlsx graphml gml
        gexf dot pajek dimacs pace metis mtx tgf json python""",
    ),
    (
        FIELDS,
        CLASSES
        + """
    vertices edges components min_degree max_degree average_degree density leaves diameter
        radius centre_size periphery_size girth triangles clique_number chromatic_number connected
        regular complete forest eulerian""",
    ),
    (
        FAMILIES,
        """path cycle complete complete_bipartite star wheel balanced_tree grid king_grid
        triangular_grid torus hypercube petersen tree random cubic barabasi_albert delaunay
        chordal_bipartite tree_balls crown tree_product bipartite_double cone chromatic_tree
        chromatic_king chromatic_path split split_retract k_tree interval tree_square helly
        apollonian grid_retract""",
    ),
]


def test_commands_and_their_flags():
    assert set(COMMAND_NAMES) == {*FLAGS, "analyze"}
    for name, flags in FLAGS.items():
        assert set(command_parser(name)._option_string_actions) == {"-h", "--help", *flags.split()}


@pytest.mark.parametrize(("table", "names"), NAMES, ids=range(len(NAMES)))
def test_names_that_flags_take(table, names):
    assert set(table) == set(names.split())


def test_python_names():
    assert set(explorer.__all__) == {*FUNCTIONS, *RESULTS, "Graph", "ExplorerError", "__version__"}
    for name, parameters in FUNCTIONS.items():
        assert list(inspect.signature(getattr(explorer, name)).parameters) == parameters.split()
    for name, fields in RESULTS.items():
        assert [field.name for field in dataclasses.fields(getattr(explorer, name))] == fields.split()
    graph = explorer.Graph.from_networkx(explorer.Graph.from_edges([("a", "b")]).to_networkx())
    assert (graph.n, graph.m, graph.names, graph.edges.tolist()) == (2, 1, ("a", "b"), [[0, 1]])


def test_json_keys():
    report = explorer.analyse(nx.path_graph(3))
    assert list(report) == ["vertices", "edges", "notes", "distances", "colouring", "classes"]
    assert list(report["distances"]) == ["connected", "components"]
    assert " ".join(report["distances"]["components"][0]) == (
        "vertices diameter radius eccentricity periphery centre central_cliques central_cliques_capped "
        "diametral_path"
    )
    assert list(report["colouring"]) == ["colours", "lower_bound", "colour", "clique"]
    assert list(report["classes"]) == CLASSES.split()
    for verdict in report["classes"].values():
        assert list(verdict) == ["member", "certificate"]
        assert list(verdict["certificate"])[:2] == ["kind", "text"]


@pytest.mark.parametrize(
    "call",
    [
        lambda graph: explorer.recognise(graph, "hely"),
        lambda graph: explorer.diameter(graph, method="guess"),
        lambda graph: explorer.planar_retract(graph, construction="other"),
        lambda graph: explorer.planar_retract(nx.complete_graph(5)),
        lambda graph: explorer.analyse(graph, only="nothing"),
        lambda graph: explorer.read("absent.gml"),
    ],
)
def test_input_that_cannot_serve_raises_our_error(call):
    with pytest.raises(explorer.ExplorerError):
        call(nx.path_graph(3))


SHOWING = """
import sys
import explorer
assert not {"PySide6", "pyqtgraph", "numba"} & set(sys.modules)
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

def close_when_analysed():
    (window,) = [widget for widget in application.topLevelWidgets() if hasattr(widget, "panel")]
    if window.panel.diameter.text() == "2":
        print(window.tab.model.graph.names)
        timer.stop()
        window.close()

application, timer = QApplication([]), QTimer(interval=20)
timer.timeout.connect(close_when_analysed)
timer.start()
explorer.show(explorer.Graph.from_edges(["ab", "bc"]))
"""


def test_importing_loads_no_qt_and_show_waits_for_the_window():
    assert (
        subprocess.check_output([sys.executable, "-c", SHOWING], text=True, timeout=90) == "('a', 'b', 'c')\n"
    )
