"""Attributes and looks on their way in, out and back."""

import csv
import io
import json

import networkx as nx
import numpy as np
import pygraphviz
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import explorer
from explorer.formats import FORMATS, networkx_graph, read_document, to_text, write_document
from explorer.formats.common.data import as_array
from explorer.model import annotations, style
from explorer.model.columns import attribute
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.runtime.errors import ExplorerError
from tests.formats.reading import outline, read
from tests.formats.test_writers import AWKWARD, WORSE

PATH = Graph.from_pairs(4, [(0, 1), (1, 2), (2, 3)], ["a", "b c", "R&D", "é"])
TITLES = [
    "id",
    "label",
    "name",
    "x",
    "y",
    "color",
    "size",
    "source",
    "weight",
    "pos",
    "attr_a",
    "a b",
    "é%s",
    "1",
    "key",
]
TEXTS = st.sampled_from([*AWKWARD, *WORSE, "true", "NA", "1,5"]) | st.text(max_size=3)
KINDS = [st.booleans(), st.integers(-(2**62), 2**62), st.floats(allow_nan=False, allow_infinity=False), TEXTS]


def columns_of(count, titles=TITLES, kinds=KINDS):
    cells = st.one_of([st.lists(st.none() | kind, min_size=count, max_size=count) for kind in kinds])
    filled = cells.filter(lambda values: any(value is not None for value in values))
    return st.dictionaries(st.sampled_from(titles), filled, max_size=3)


def with_data(vertices=None, edges=None):
    owners = {"vertex": vertices or {}, "edge": edges or {}}
    columns = {attribute(of, name): as_array(cells) for of in owners for name, cells in owners[of].items()}
    return Document(PATH, columns)


def data(document, of):
    return {name: cells.tolist() for name, cells in document.attributes(of).items()}


def written(document, path):
    notes = []
    write_document(document, path, tell=notes.append)
    return " ".join(notes)


@pytest.mark.parametrize("name", ["retract", "graphml", "gexf", "gml", "dot", "json"])
@settings(max_examples=30)
@given(vertices=columns_of(4), edges=columns_of(3), placed=st.booleans())
@example(
    vertices={title: [title, None, "", "1"] for title in TITLES},
    edges={title: [1, None, -2] for title in TITLES},
    placed=True,
)
def test_typed_attributes_come_back(name, vertices, edges, placed):
    document = with_data(vertices, edges)
    document = document.placed(np.arange(8.0).reshape(4, 2)) if placed else document
    back = read(to_text(document, name))
    assert (data(back, "vertex"), data(back, "edge")) == (vertices, edges)
    assert back == document


@pytest.mark.parametrize("name", ["csv", "tsv"])
@settings(max_examples=60)
@given(edges=columns_of(3, kinds=[*KINDS[:3], TEXTS.filter(lambda text: not set(text) & set("\r\0"))]))
@example(edges={"a": ["=1+1", "@x", "-2+3"], "b": ["1", "2", None], "c": ["NA", "", " a"]})
def test_a_table_gives_edge_attributes_back_and_holds_no_formula(name, edges):
    text = to_text(with_data(edges=edges), name)
    assert read(text) == with_data(edges=edges)
    rows = csv.reader(io.StringIO(text, newline=""), delimiter="," if name == "csv" else "\t")
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "@", "-2+"))]


PEERS = {
    "graphml": nx.parse_graphml,
    "gexf": lambda text: nx.read_gexf(io.BytesIO(text.encode())),
    "gml": nx.parse_gml,
    "json": lambda text: nx.node_link_graph(json.loads(text), edges="edges"),
}
PLAIN = ["count", "kind_of", "Area"], [*KINDS[:3], st.sampled_from(AWKWARD)]


@pytest.mark.parametrize("name", PEERS)
@settings(max_examples=15)
@given(vertices=columns_of(4, *PLAIN), edges=columns_of(3, *PLAIN))
def test_networkx_reads_our_attributes(name, vertices, edges):
    graph = PEERS[name](to_text(with_data(vertices, edges), name))
    for title, cells in vertices.items():
        assert [graph.nodes[vertex].get(title) for vertex in PATH.names] == cells
    for title, cells in edges.items():
        assert [graph.edges[PATH.name(u), PATH.name(v)].get(title) for u, v in PATH.edges] == cells


def painted():
    cells = {
        style.COLOUR: [0xE69F00, style.THEME_COLOUR, 0, 0x0072B2],
        style.SHAPE: [1, 0, 2, 3],
        style.SIZE: [1.3, 1, 0.5, 2],
        style.EDGE_COLOUR: [0, style.THEME_COLOUR, 0xFF0000],
        style.DASH: [2, 0, 0],
        style.WIDTH: [1, 2.5, 1],
    }
    return Document(PATH, {column: np.array(values, column.dtype) for column, values in cells.items()})


@pytest.mark.parametrize("extension", ["graphml", "gexf", "gml", "dot", "json", "net"])
def test_looks_come_back(extension, tmp_path):
    assert written(painted(), tmp_path / f"g.{extension}") == ""
    assert read_document(tmp_path / f"g.{extension}") == painted()


@pytest.mark.parametrize("name", ["graphml", "json"])
def test_arrows_and_bends_keep_their_direction(name):
    cells = {style.ARROW: [-1, 1, 0], style.BEND: [30, -20, 5], style.LABEL: ["$x$", None, "", "y"]}
    document = Document(PATH, {column: np.array(values, column.dtype) for column, values in cells.items()})
    assert read(to_text(document, name)) == document


def test_graphviz_and_networkx_see_our_looks():
    drawn = pygraphviz.AGraph(string=to_text(painted(), "dot"))
    vertex = drawn.get_node("a")
    assert (vertex.attr["fillcolor"], vertex.attr["shape"]) == ("#e69f00", "square")
    assert PEERS["gexf"](to_text(painted(), "gexf")).nodes["a"]["viz"]["color"]["r"] == 0xE6
    assert nx.parse_gml(to_text(painted(), "gml")).nodes["a"]["graphics"]["fill"] == "#e69f00"
    pajek = nx.parse_pajek(to_text(with_data(edges={"weight": [2, 0.5, 1]}), "pajek"))
    assert [weight for *_, weight in pajek.edges(data="weight")] == [2, 0.5, 1]


def test_igraph_and_networkit_read_what_we_write(tmp_path):
    igraph, networkit = pytest.importorskip("igraph"), pytest.importorskip("networkit")
    document = with_data({"n": [1, 2, 3, 4]}, {"weight": [2, 0.5, 1]}).having(painted().columns)
    for name in ("g.gml", "g.graphml", "g.net"):
        write_document(document, tmp_path / name)
        graph = igraph.read(str(tmp_path / name))
        assert graph.es["weight"] == [2, 0.5, 1]
        assert "R&D" in graph.vs["name" if name == "g.net" else "label"]
    assert networkit.readGraph(str(tmp_path / "g.gml"), networkit.Format.GML).numberOfEdges() == 3
    write_document(Document(Graph.from_networkx(nx.petersen_graph())), tmp_path / "g.edges")
    assert igraph.Graph.Read_Edgelist(str(tmp_path / "g.edges")).ecount() == 15


def test_gml_and_edge_lists_avoid_what_other_readers_trip_over(tmp_path):
    assert to_text(Document(PATH), "gml").startswith("graph [\n")
    assert '"R&amp;D"' in to_text(Document(PATH), "gml")
    weighted = read("a b 2\nb c 0.5\n")
    assert '"weight"' in written(weighted, tmp_path / "g.edges")
    assert (tmp_path / "g.edges").read_text() == "a b\nb c\n"
    assert written(weighted, tmp_path / "g.ncol") == ""
    assert data(read_document(tmp_path / "g.ncol"), "edge") == {"weight": [2, 0.5]}


@pytest.mark.parametrize("name", ["g.ncol", "g.edges"])
def test_an_edge_list_stays_whole_and_says_when_igraph_will_refuse_it(tmp_path, name):
    graph = Graph.from_pairs(5, [(0, 1), (1, 3), (3, 4)], ["New York", "New_York", "alone", "#tag", "f(x)"])
    assert "igraph refuses" in written(Document(graph), tmp_path / name)
    assert read_document(tmp_path / name).graph == graph


@pytest.mark.parametrize(
    "format", [each for each in FORMATS.values() if each.writable], ids=lambda each: each.name
)
def test_whatever_does_not_come_back_is_named(format, tmp_path):
    parts = {
        "town": with_data({"town": ["x", "y", "z", None]}).columns,
        "mixed": with_data(edges={"mixed": [1, "a", True]}).columns,
        "weight": with_data(edges={"weight": [1, 2, 3]}).columns,
        "colours": {style.COLOUR: painted()[style.COLOUR]},
        "shape": {style.SHAPE: np.array([5, 0, 0, 0], np.uint8)},
        "dash": {style.DASH: np.array([1, 0, 0], np.uint8)},
        "arrows": {style.ARROW: np.array([1, 0, 0], np.int8)},
        "regions": {annotations.region("r"): np.array([True, False, False, False])},
    }
    for word, columns in parts.items():
        document, path = (
            Document(Graph.from_pairs(4, PATH.edges), columns),
            tmp_path / f"g{format.extensions[0]}",
        )
        note = written(document, path)
        assert word in note if read_document(path) != document else note == "", word


@pytest.mark.parametrize(
    ("text", "vertices", "edges"),
    [
        (
            "from,to,km,road,zip,open\na,b,1.5,A 1,007,TRUE\nb,c,NA,,12,false\n",
            {},
            {"km": [1.5, None], "road": ["A 1", None], "zip": ["007", "12"], "open": [True, False]},
        ),
        ("from;to;km\na;b;1,5\nb;c;2\n", {}, {"km": [1.5, 2]}),
        ("a b {'weight': 2, 'kind': 'x'}\nb c {}\n", {}, {"weight": [2, None], "kind": ["x", None]}),
        ("0 2 0\n2 0 1\n0 1 0\n", {}, {"weight": [2, 1]}),
        ("[(1, 2, {'w': 3}), (2, 3)]", {}, {"w": [3, None]}),
        ("p edge 3 2\nn 1 7\ne 1 2 5\ne 2 3\n", {"weight": [7, None, None]}, {"weight": [5, 1]}),
        ("3 2 11\n4 2 7\n5 1 7 3 8\n6 2 8\n", {"weight": [4, 5, 6]}, {"weight": [7, 8]}),
        ("*Vertices 2\n*Edges\n1 2 3\n*Partition p\n*Vertices 2\n4\n5\n", {"p": [4, 5]}, {"weight": [3]}),
        ("graph { node [k=1]; a; b [k=2]; a -- b [len=1.5] }", {"k": [1, 2]}, {"len": [1.5]}),
        ('graph [ node [ id 7 label "a" t [ u 1 ] ] ]', {"t.u": [1], "original_id": [7]}, {}),
        ('{"nodes": [{"id": "a", "tags": [1, 2]}], "links": []}', {"tags": ["[1, 2]"]}, {}),
        (
            '<graphml><key id="k" for="node" attr.name="n" attr.type="int"><default>3</default></key>'
            '<graph><node id="a"/><node id="b"><data key="k">4</data></node></graph></graphml>',
            {"n": [3, 4]},
            {},
        ),
        (
            '<graph xmlns="XGMML"><node id="a"><att name="s" type="real" value="2"/></node></graph>',
            {"s": [2.0]},
            {},
        ),
    ],
)
def test_attributes_of_other_programs(text, vertices, edges):
    document = read(text, "g.graph" if text.startswith("3 2 11") else "g")
    assert repr((data(document, "vertex"), data(document, "edge"))) == repr((vertices, edges))


def test_the_airports_keep_their_data_in_graphml(corpus):
    document = read_document(corpus / "us_airports.gexf")
    assert {"Code", "City", "latitude", "longitude"} <= document.attributes("vertex").keys()
    assert {style.COLOUR, style.SIZE, style.POSITION} <= document.columns.keys()
    assert read(to_text(document, "graphml")) == document


def test_a_networkx_graph_brings_its_attributes_and_positions(tmp_path):
    graph = nx.MultiDiGraph([(1, "1"), ((0, 1), 1)])
    graph.add_node(1, mass=np.float32(2), color="#ff0000", x=3, y=4)
    graph.edges[1, "1", 0]["weight"] = np.int64(5)
    document = networkx_graph.document(graph, {1: (0, 0), "1": np.array([0, 2]), (0, 1): [2, 0]})
    assert outline(document) == "(0, 1)-1; 1-1 (2)"
    assert data(document, "vertex") == {"mass": [2.0, None, None], "x": [3, None, None], "y": [4, None, None]}
    assert (data(document, "edge"), document[style.COLOUR][0]) == ({"weight": [5, None]}, 0xFF0000)
    assert (document.points - document.points[0]).tolist() == [[0, 0], [0, -1], [1, 0]]
    assert "Distances ignore the weights of the edges." in document.notes
    with pytest.raises(ExplorerError, match="no x and y for the vertex '1'"):
        networkx_graph.document(graph, {1: (0, 0)})
    explorer.write(nx.karate_club_graph(), tmp_path / "karate.gexf")
    assert nx.read_gexf(tmp_path / "karate.gexf").nodes["0"]["club"] == "Mr. Hi"
