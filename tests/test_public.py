"""What users' programs rely on. Names may be added here, but never changed or removed."""

import dataclasses
import inspect
import subprocess
import sys

import networkx as nx
import pytest

import explorer
from explorer.algorithms.layout import LAYOUTS
from explorer.cli.arguments import COMMAND_NAMES, command_parser
from explorer.query import parse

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
# What follows a star is passed by keyword.
FUNCTIONS = {
    "read": "path * format",
    "write": "graph path",
    "diameter": "graph * method seed",
    "eccentricities": "graph",
    "recognise": "graph name * time_limit",
    "colour": "graph * time_limit",
    "planar_retract": "graph * construction",
    "analyse": "graph * only time_limit",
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
# A command line that ends where one of the names goes.
NAMES = {
    "diameter FILE --method": "auto bfs bounds bipartite chordal_bipartite chromatic split",
    "explain FILE -o OUT --algorithm": "bipartite chordal_bipartite colouring chromatic split planar",
    "explain FILE -o OUT --algorithm split --to": "svg pdf png tikz tex",
    "embed FILE -o OUT --construction": "compact paper",
    "analyse FILE --only": "distances colouring classes",
    "export FILE -o OUT --layout": "stress planar circular rows layers rings",
    "export FILE -o OUT --show": f"""periphery centre cliques path heat colouring clique half_centres
        half_cliques slice_clique colour_periphery {CLASSES}""",
    "convert FILE OUT --format": """retract graph6 sparse6 digraph6 planar_code edgelist adjlist matrix csv
        tsv xlsx graphml gml gexf dot pajek dimacs pace metis mtx tgf json python""",
    "generate -o OUT": """path cycle complete complete_bipartite star wheel balanced_tree grid king_grid
        triangular_grid torus hypercube petersen tree random cubic barabasi_albert delaunay
        chordal_bipartite tree_balls crown tree_product bipartite_double cone chromatic_tree
        chromatic_king chromatic_path split split_retract k_tree interval tree_square helly
        apollonian grid_retract""",
}
# An expression with a gap for one of the names.
FIELDS = {
    "not {}": f"connected regular complete forest eulerian {CLASSES}",
    "{} > 1": """vertices edges components min_degree max_degree average_degree density leaves diameter
        radius centre_size periphery_size girth triangles clique_number chromatic_number""",
}


def is_accepted(line):
    name, *words = line.split()
    try:
        command_parser(COMMAND_NAMES[name]).parse_intermixed_args(words)
    except (KeyError, SystemExit):
        return False
    return True


def can_be_called(function, parameters):
    """Whether a call as released still fills the same parameters, and needs no other."""
    positional, _, keywords = (part.split() for part in parameters.partition("*"))
    signature = inspect.signature(function)
    try:
        bound = signature.bind(*positional, **{name: name for name in keywords})
    except TypeError:
        return False
    return bound.arguments == {name: name for name in positional + keywords}


def broken_promises():
    for command, flags in FLAGS.items():
        known = command_parser(command)._option_string_actions if command in COMMAND_NAMES else ()
        yield from (f"{command} {flag}" for flag in flags.split() if flag not in known)
    lines = [f"{line} {name}" for line, names in NAMES.items() for name in names.split()]
    yield from (line for line in [*lines, "analyze FILE"] if not is_accepted(line))
    yield from {*FUNCTIONS, *RESULTS, "Graph", "ExplorerError", "__version__"} - set(explorer.__all__)
    for name, parameters in FUNCTIONS.items():
        if name in explorer.__all__ and not can_be_called(getattr(explorer, name), parameters):
            yield name
    for name, fields in RESULTS.items():
        present = [field.name for field in dataclasses.fields(getattr(explorer, name))]
        if present[: len(fields.split())] != fields.split():
            yield name


def test_nothing_public_is_gone():
    assert list(broken_promises()) == []


def test_additions_are_accepted(monkeypatch):
    monkeypatch.setitem(LAYOUTS, "new", LAYOUTS["rings"])
    monkeypatch.setattr(explorer, "__all__", [*explorer.__all__, "new"])
    monkeypatch.setattr(explorer, "colour", lambda graph, *, new=0, time_limit=1: None)
    assert list(broken_promises()) == []


def test_removals_are_noticed(monkeypatch):
    monkeypatch.setattr(
        "explorer.cli.arguments.LAYOUTS", {name: LAYOUTS[name] for name in LAYOUTS.keys() - {"rings"}}
    )
    monkeypatch.setattr(explorer, "__all__", sorted(set(explorer.__all__) - {"write"}))
    monkeypatch.setattr(explorer, "colour", lambda graph: None)
    monkeypatch.setattr(explorer, "recognise", lambda name, graph, *, time_limit=None: None)
    monkeypatch.setattr(explorer, "show", lambda graph, needed: None)
    broken = ["export FILE -o OUT --layout rings", "write", "recognise", "colour", "show"]
    assert list(broken_promises()) == broken


def test_fields_of_expressions():
    for expression, names in FIELDS.items():
        for name in names.split():
            assert parse(expression.format(name)) is not None


def test_graph():
    graph = explorer.Graph.from_networkx(explorer.Graph.from_edges([("a", "b")]).to_networkx())
    assert (graph.n, graph.m, graph.names, graph.edges.tolist()) == (2, 1, ("a", "b"), [[0, 1]])


def test_json_keys():
    report = explorer.analyse(nx.path_graph(3))
    component = """vertices diameter radius eccentricity periphery centre central_cliques
        central_cliques_capped diametral_path"""
    for found, keys in [
        (report, "vertices edges notes distances colouring classes"),
        (report["distances"], "connected components"),
        (report["distances"]["components"][0], component),
        (report["colouring"], "colours lower_bound colour clique"),
        *((verdict, "member certificate") for verdict in report["classes"].values()),
        *((verdict["certificate"], "kind text") for verdict in report["classes"].values()),
    ]:
        assert found.keys() >= set(keys.split())
    assert list(report["classes"]) == CLASSES.split()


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
import explorer.cli.commands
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
