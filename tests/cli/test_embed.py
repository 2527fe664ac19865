import json

import networkx as nx
import pytest

import explorer
from explorer import formats
from explorer.cli import main
from explorer.explain import hulls
from explorer.explain.constructions import rebuilt
from explorer.model.style import COLOUR, MARKED

PENTAGON = {
    "format": "retract-explorer",
    "version": 1,
    "vertices": ["a", "b", "x1", "d", "e"],
    "edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]],
    "positions": [[0, 0], [2, 0], [3, 2], [1, 3], [-1, 2]],
    "vertex_styles": [{"colour": "#ff0000", "vertices": [1]}],
}


@pytest.mark.parametrize(("into", "size"), [("helly", 6), ("chromatic", 8)])
def test_a_hull_keeps_the_input_and_can_be_built_again(tmp_path, into, size):
    (source := tmp_path / "in.retract").write_text(json.dumps(PENTAGON))
    out = tmp_path / "out.retract"
    assert main(["embed", str(source), "--into", into, "-o", str(out)]) == 0
    document = formats.read_document(out)
    assert document.graph == explorer.hull(explorer.read(source), into) == rebuilt(document).graph
    assert (len(set(document.graph.names)), document[MARKED].sum(), document[COLOUR][1]) == (
        size,
        5,
        0xFF0000,
    )
    assert (list(document.graph.names[:5]), document.points[:5].tolist()) == (
        PENTAGON["vertices"],
        PENTAGON["positions"],
    )


@pytest.mark.parametrize(
    "built",
    [
        {"by": "helly"},
        {"by": 1, "input": 2},
        {"by": "helly", "input": 6},
        {"by": "chromatic", "input": 3, "colours": [0]},
    ],
)
def test_a_damaged_origin_is_named(tmp_path, built):
    (source := tmp_path / "in.retract").write_text(json.dumps(PENTAGON | {"built": built}))
    with pytest.raises(explorer.ExplorerError, match="input"):
        explorer.read(source)


def test_python_takes_a_colouring_and_a_method():
    pentagon = nx.cycle_graph(5)
    assert (
        explorer.colour(explorer.hull(pentagon, "chromatic", colouring=dict(enumerate("abcad")))).colours == 4
    )
    assert explorer.eccentricities(nx.path_graph(4), method="chordal_bipartite").tolist() == [3, 2, 2, 3]
    with pytest.raises(explorer.ExplorerError, match="no colour to the vertex '1'"):
        explorer.hull(pentagon, "chromatic", colouring={0: 0})
    with pytest.raises(TypeError, match="dictionary"):
        explorer.hull(pentagon, "chromatic", colouring=[0, 1, 0, 1, 2])


@pytest.mark.parametrize(("length", "is_thinned"), [(6, False), (12, True)])
def test_only_a_dense_hull_is_drawn_without_some_edges_and_says_so(tmp_path, length, is_thinned):
    nx.write_edgelist(nx.cycle_graph(length), source := tmp_path / "cycle.edges", data=False)
    assert main(["embed", str(source), "--into", "helly", "-o", str(out := tmp_path / "hull.svg")]) == 0
    assert (hulls.LEFT_OUT in out.read_text(encoding="utf-8")) == is_thinned
