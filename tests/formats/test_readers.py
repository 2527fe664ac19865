"""Each format against its specification, and against the programs that write it."""

import io
import itertools
import json
import random

import networkx as nx
import numpy as np
import pygraphviz
import pytest
import scipy.io
import scipy.sparse

from explorer.formats import Ambiguous, graph6_line, read_document, to_text
from explorer.model.document import Document
from explorer.model.graph import Graph
from tests.formats.reading import fault, outline, read, read_all, stream

ABC = "a-b; b-c"
NUMBERS = "1-2; 2-3"
GEXF = """<gexf xmlns="{}" version="1.3"><graph><nodes><node id="0" label="a"/><node id="b"/></nodes>
<edges><edge source="0" target="b"/></edges></graph></gexf>"""
MARKET = "%%MatrixMarket matrix "


def graphml(body, keys=""):
    return f"<graphml>{keys}<graph edgedefault='undirected'>\n{body}\n</graph></graphml>"


READINGS = {
    "GML nodes without labels": ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1-2"),
    "GML repeated edge": ("graph[node[id 1]node[id 2]edge[source 1 target 2]edge[source 2 target 1]]", "1-2"),
    "GML edges first, in capitals": (
        'Graph [ Edge [ Target 01 Source "x" ] Node [ ID 1 ] Node [ ID "x" ] ]',
        "1-x",
    ),
    "GML entities": ('graph [ node [ id 1 label "&Eacute;&#233;&amp;R&reg [#]" ] ]', "Éé&R&reg [#]"),
    "GML comments and other lists": (
        '# c\nVersion 1\ngraph [ a [ id 5 b [ ] ] # c\nnode [ id 1 name "a" ] ]',
        "a",
    ),
    "GML backslashes": (
        'graph [ node [ id 1 label "C:\\" ] node [ id 2\nlabel "a \\"b\\" c"\n] ]',
        'C:\\; a "b" c',
    ),
    "GML equal labels": (
        'graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]',
        "a-a (2)",
    ),
    "GEXF 1.3": (GEXF.format("http://gexf.net/1.3"), "a-b"),
    "GEXF 1.3 under www": (GEXF.format("http://www.gexf.net/1.3"), "a-b"),
    "GEXF 1.2": (GEXF.format("http://www.gexf.net/1.2draft"), "a-b"),
    "GraphML edges first": (
        "\n<?xml version='1.0'?>" + graphml("<edge source='a' target='b'/><node id='a'/><node id='b'/>"),
        "a-b",
    ),
    "GraphML nested": (
        graphml(
            "<node id='g'><graph><node id='a'/></graph></node><node id='b'/><edge source='a' target='b'/>"
        ),
        "a-b; g",
    ),
    "GraphML igraph names": (
        graphml("<node id='n0'><data key='k'>a</data></node>", "<key id='k' attr.name='name'/>"),
        "a",
    ),
    "GraphML foreign data": (graphml("<node id='a'><data key='k'><node id='x'/></data></node>"), "a"),
    "GraphML hyperedge of two": (
        graphml(
            "<node id='a'/><node id='b'/><hyperedge><endpoint node='a'/><endpoint node='b'/></hyperedge>"
        ),
        "a-b",
    ),
    "GraphML with a DTD": ("<!DOCTYPE graphml SYSTEM 'graphml.dtd'>" + graphml("<node id='a'/>"), "a"),
    "Pajek without vertex lines": ("*Vertices 4\n*Edges\n1 2\n2 3\n", NUMBERS + "; 4"),
    "Pajek with a title": ("*Network My net\n*vertices 3\n*edges\n1 2\n2 3\n", NUMBERS),
    "Pajek with a bare title": ("My net\n*Vertices 3\n*Edges\n1 2\n2 3\n", NUMBERS),
    "Pajek with two *Arcs": ('*Vertices 3\n*Arcs :1 "x"\n1 2 1 c Red\n*Arcs :2 "y"\n2 3\n', NUMBERS),
    "Pajek lists": ('*Vertices 3\n2 "b"\n*Arcslist\n2 1 3\n', "1-b; 3-b"),
    "Pajek matrix": ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", NUMBERS),
    "Pajek two-mode matrix": ("*Vertices 3 1\n*Matrix\n1 1\n", "1-2; 1-3"),
    "Pajek project": ("*Network a\n*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "1-2"),
    "DOT without spaces": ("graph{a--b--c}", ABC),
    "DOT accents stored both ways": ('graph { é -- a; "e\u0301" -- b }', "a-é; b-é"),
    "DOT attributes over lines": (
        'digraph G {\nx [\n label = "a",\n color = red\n]\nx -> b [\n weight = 2\n]\nb -> c }',
        ABC,
    ),
    "DOT labels": (
        'graph { node [label="v\\N"] 1 -- 2; 3 [label=<<b>x</b>&amp;y>]; 4 [label="<f0> a|<f1> b"] }',
        "a | b; v1-v2; x&y",
    ),
    "DIMACS with each edge twice": ("c x\np edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", NUMBERS),
    "DIMACS counting once, listing twice": ("p col 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", NUMBERS),
    "DIMACS arcs": ("P SP 3 2\nn 1 s\nA 1 2 7\na 2 3 9\n", NUMBERS),
    "PACE": ("p tw 4 2\n1 2\nc x\n2 3\n", NUMBERS + "; 4"),
    "METIS with a vertex alone": ("4 2\n3\n\n1 4\n3\n", "1-3; 2; 3-4"),
    "METIS with the last vertex alone": ("4 2\n2\n1 3\n2", NUMBERS + "; 4"),
    "METIS cycle": ("4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2; 1-4; 2-3; 3-4"),
    "METIS edge weights": ("3 2 001\n2 9\n1 9 3 8\n2 8\n", NUMBERS),
    "METIS sizes and two weights": ("% x\n3 2 111 2\n1 5 5 2 9\n1 5 5 1 9 3 8\n% x\n1 5 5 2 8\n", NUMBERS),
    "Matrix Market zeros": (MARKET + "coordinate real general\n3 3 3\n1 2 1D0\n3 2 -2\n1 3 0\n", NUMBERS),
    "Matrix Market oblong": (MARKET + "coordinate pattern general\n1 2 2\n1 1\n1 2\n", "c1-r1; c2-r1"),
    "TGF": ("1 a\n2 b\nc\n#\n1 2 an edge\n2 c\n", ABC),
    "d3 indices": (
        '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":0,"target":1},{"source":1,"target":2}]}',
        ABC,
    ),
    "d3 indices beside ids": ('{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":0,"target":1}]}', "a-b"),
    "d3 names": ('{"links":[{"source":"a","target":"b"}],"nodes":[{"name":"a"},{"name":"b"}]}', "a-b"),
    "d3 after a simulation": (
        '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":{"id":"a"},"target":{"id":"b"}}]}',
        "a-b",
    ),
    "d3 equal names": ('{"nodes":[{"name":"a"},{"name":"a"}],"links":[{"source":0,"target":1}]}', "a-a (2)"),
    "vis.js": (
        '// x\n{"Nodes":[{"id":1,"label":"a"},{"id":2,"label":"b"},],"Edges":[{"From":1,"To":2}],}',
        "a-b",
    ),
    "JSON Graph": (
        '{"graph":{"nodes":{"x":{"label":"a"},"b":{}},"edges":[{"source":"x","target":"b"}]}}',
        "a-b",
    ),
    "graphology": (
        '{"nodes":[{"key":"x","attributes":{"label":"a"}},{"key":"b"}],"edges":[{"source":"x","target":"b"}]}',
        "a-b",
    ),
    "Cytoscape elements": (
        '[{"data":{"id":"a"}},{"data":{"source":"a","target":"b"}},{"data":{"id":"b"}}]',
        "a-b",
    ),
    "JSON links alone": ('[{"source":"a","target":"b"},{"source":"b","target":"c"}]', ABC),
    "JSON Lines": ('{"source":"a","target":"b"}\n{"source":"b","target":"c"}\n', ABC),
    "JSON pairs": ('{"vertices": 3, "edges": [[1, 2]]}', "0; 1-2"),
    "JSON adjacency": ('{"b": ["a", "c"], "d": []}', ABC + "; d"),
    "Python pairs": ("[(1, 2), (2, 3)]", NUMBERS),
    "Python pairs in a call": ("G.add_edges_from([('a', 'b'),  # first\n ('b', 'c', {'weight': 2}),])", ABC),
    "Python view": ("EdgeView([(np.int64(1), np.int64(2)), (2, 3)])", NUMBERS),
    "Python pairs without a list": ("(1,2), (2,3)", NUMBERS),
    "one pair": ("(1, 2)", "1-2"),
    "Python tuples as names": ("[((0, 0), (0, 1))]", "(0, 0)-(0, 1)"),
    "Python dictionary": ("graph = {1: [2], 2: {3}, 4: set()}", NUMBERS + "; 4"),
    "Python dictionary of weights": ("{'a': {'b': 2}, 'b': [('c', 3)]}", ABC),
    "numpy pairs": ("array([[1, 2],\n       [2, 3]], dtype=int32)", NUMBERS),
    "numpy matrix": ("[[0. 1. 0.]\n [1. 0. 1.]\n [0. 1. 0.]]", "0-1; 1-2"),
    "lists of neighbours": ("[[1], [0, 2], [1]]", "0-1; 1-2"),
    "sets": ("E = {{1,2},{2,3}}", NUMBERS),
    "Mathematica": ("Graph[{1 <-> 2, 2 \\[UndirectedEdge] 3}]", NUMBERS),
    "graph6 in quotes": ("b'>>graph6<<Bg\\n'", "0-1; 1-2"),
    "sparse6": (":Fa@x^", "0-1; 0-2; 1-2; 3; 4; 5-6"),
    "digraph6": ("&DI?AO?", "0-2; 0-4; 1-3; 3-4"),
}


@pytest.mark.parametrize("case", READINGS)
def test_reading_by_content(case):
    text, expected = READINGS[case]
    assert outline(read(text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("g.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, '"2", which is no vertex'),
        ("g.gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", 3, "second vertex"),
        ("g.gml", "graph [\nnode [ id 1\nnode [ id 2 ] ]\n]", 3, "bracket"),
        ("g.gml", "graph [\nnode [ id 1 ] ]\nnode [ id 2 ]", 3, "bracket"),
        ("g.gml", "graph [\nnode [ id 1 ]\n", 2, "ends before"),
        ("g.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 ] ]", 3, "no target"),
        ("g.graphml", graphml("<node id='a'/>\n<edge source='a' target='b'/>"), 3, "no vertex"),
        ("g.graphml", graphml("<node/>"), 2, '"id"'),
        ("g.graphml", graphml("<node id='a'>"), 3, "mismatched tag"),
        ("g.graphml", graphml("<hyperedge><endpoint node='a'/></hyperedge>"), 2, "hyperedge"),
        ("g.graphml", graphml("<locator href='other.graphml'/>"), 2, "not fetched"),
        ("g.graphml", "<!DOCTYPE html>\n<html>", 1, "web page"),
        ("g.graphml", "no XML\n", 1, "XML is broken"),
        ("g.retract", '{"vertices": [], "edges": []}', 1, '"format"'),
        ("g.gexf", "<gexf>\n<graph><nodes>", 2, "ends before </nodes>"),
        ("g.net", "*Vertices 2\n*Edges\n1 3\n", 3, "outside 1..2"),
        ("g.net", "*Vertices 2\n1 a\n2 b\n1 2\n", 4, "*Edges missing"),
        ("g.net", "*Vertices 2\n*Egdes\n1 2\n", 2, "no section"),
        ("g.net", "*Vertices 2\n*Matrix\n0 1\n1\n", 4, "ends after 3"),
        ("g.dot", "graph {\na -> b }", 2, "written --"),
        ("g.dot", 'graph {\na -- "b }', 2, "never closed"),
        ("g.dot", "graph {\na -- 2b }", 2, "quotes"),
        ("g.dot", "graph {\n“a b” -- c }", 2, "word processor"),
        ("g.dot", "graph {\na -- b", 2, "file ends"),
        ("g.col", "p edge 3 3\ne 1 2\n", 2, "promises 3"),
        ("g.col", "p edge 3 1\ne 0 2\n", 2, "outside 1..3"),
        ("g.col", "c x\ne 1 2\n", 2, "p edge"),
        ("g.txt", "p cnf 3 1\n1 2 0\n", 1, "formula"),
        ("g.graph", "3 2\n2\n1 3\n1\n", 3, "does not list it"),
        ("g.graph", "3 2\n2\n1 3\n", 3, "ends after 2 of 3"),
        ("g.graph", "3 2\n2\n\n1 3\n2\n", 5, "line 3, is a vertex too"),
        ("g.mtx", MARKET + "coordinate pattern general\n3 3 2\n1 2\n", 3, "promises 2"),
        ("g.mtx", MARKET + "coordinate real general\n3 3 1\n1 2\n", 3, "3 numbers"),
        ("g.tgf", "1 a\n#\n1 2\n", 3, "no vertex"),
        ("g.json", '{"nodes": [{"id": "a"}],\n"links": [\n{"source": "a", "target": "b"}]}', 3, "no node"),
        ("g.json", '{"nodes": [{"id": "a"},\n{"id": "a"}]}', 2, "second node"),
        ("g.json", '{"nodes": [{"id": "a"}\n{"id": "b"}]}', 2, "comma"),
        ("g.json", '{"name": "a package"}', 1, "neither"),
        ("g.txt", "[(1, 2),\n(2, 3, 4, 5)]", 2, "an edge is a pair"),
        ("g.txt", "[(1, 2),\n(2, 3]", 2, "needs its )"),
        ("g.txt", "[(i, i + 1) for i in range(5)]", 1, "an edge is a pair"),
        ("g.g6", "Bw\nDx\n", 2, "has 3 characters"),
        ("g.g6", "Bw\nB!\n", 2, "does not occur"),
        ("g.g6", "Bw\nBx\n", 2, "belong to no edge"),
        ("g.txt", "Bw\nBg\nB\nBw\n", 3, "characters"),
    ],
)
def test_faults_name_their_line(name, text, line, cause):
    error = fault(text, name)
    assert (error.line, cause in error.cause) == (line, True), error
    assert str(error).startswith(f"{name}, line {line}: ")


def test_links_that_fit_ids_and_indices_are_a_question():
    text = '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2}]}'
    question = fault(text)
    assert isinstance(question, Ambiguous)
    answers = [outline(read_document(stream(text), choice.options)) for choice in question.choices]
    assert answers == ["1-2; 3", "1; 2-3"]


def random_graphs(count, most=70):
    rng = random.Random(5)
    return [nx.gnp_random_graph(rng.randrange(most), rng.random() ** 3, seed=seed) for seed in range(count)]


def test_graph6_and_sparse6_agree_with_networkx():
    padded = [nx.disjoint_union(nx.complete_graph(n - 1), nx.empty_graph(1)) for n in (2, 4, 8, 16)]
    graphs = [*random_graphs(100), *nx.graph_atlas_g()[:210], *padded]
    expected = [Graph.from_networkx(graph) for graph in graphs]
    for encode in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        content = b"".join(encode(graph, header=False) for graph in graphs if len(graph))
        assert [document.graph for document in read_all(content)] == [graph for graph in expected if graph.n]
    for graph, ours in zip(graphs, expected, strict=True):
        assert graph6_line(ours).encode() == nx.to_graph6_bytes(graph, header=False).strip()
        sparse = to_text(Document.of(ours), "sparse6")
        assert (read(sparse).graph, read(sparse).notes) == (ours, ())
        assert ours.n < 2 or Graph.from_networkx(nx.from_sparse6_bytes(sparse.strip().encode())) == ours


def test_sparse6_with_the_longest_form_of_the_order():
    graph = Graph.from_pairs(300_000, [(0, 299_999), (5, 6)])
    assert to_text(Document.of(graph), "sparse6").startswith(":~~")
    assert np.array_equal(read(to_text(Document.of(graph), "sparse6")).graph.edges, graph.edges)


@pytest.mark.parametrize("header", ["", ">>graph6<<"])
def test_a_long_graph6_line_is_read_in_pieces(header):
    graph = Graph.from_pairs(
        2000, [*np.random.default_rng(0).integers(2000, size=(5000, 2)), (0, 1), (1998, 1999)]
    )
    line = header + graph6_line(graph)
    assert [each.graph.m for each in read_all(f"{line}\nBw\n{line}")] == [graph.m, 3, graph.m]
    assert read(line).graph == graph
    assert fault(line[:-9] + "\n").line == 1
    assert fault(line + "\nBw\nB\n").line == 3


def test_incremental_sparse6_toggles_edges():
    change = to_text(Document.of(Graph.from_pairs(3, [(0, 1), (0, 2)])), "sparse6")
    assert [outline(each) for each in read_all("Bg\n;" + change[2:], "g.s6")] == ["0-1; 1-2", "0-2; 1-2"]


def planar_code(graph, dtype):
    rotation = nx.check_planarity(graph)[1]
    lists = ([*(head + 1 for head in rotation.neighbors_cw_order(vertex)), 0] for vertex in graph)
    return b"\0" * (dtype != "u1") + np.array([len(graph), *itertools.chain(*lists)], dtype).tobytes()


@pytest.mark.parametrize(("header", "dtype"), [("", ">u2"), ("", "<u2"), (" le", "<u2"), (" be", ">u2")])
def test_planar_code_with_short_and_long_entries(header, dtype):
    small, large = nx.octahedral_graph(), nx.wheel_graph(300)
    content = f">>planar_code{header}<<".encode() + planar_code(small, "u1") + planar_code(large, dtype)
    assert [each.graph for each in read_all(content)] == [
        Graph.from_networkx(small),
        Graph.from_networkx(large),
    ]
    assert "ends within graph 2" in fault(content[:-3]).cause


@pytest.mark.parametrize(
    "generate",
    [
        nx.generate_gml,
        nx.generate_graphml,
        nx.generate_gexf,
        nx.generate_pajek,
        lambda graph: [json.dumps(nx.node_link_data(graph, edges="links"))],
        lambda graph: [json.dumps(nx.adjacency_data(graph), indent=1)],
        lambda graph: [json.dumps(nx.cytoscape_data(graph))],
        lambda graph: [str(nx.to_dict_of_lists(graph))],
        lambda graph: [str(nx.nx_agraph.to_agraph(graph))],
    ],
)
def test_what_networkx_writes(generate):
    for seed, plain in enumerate(random_graphs(12, 15)):
        order = random.Random(seed).sample(range(len(plain)), len(plain))
        for spell in (int, "é & {}".format):
            graph = nx.relabel_nodes(plain, {vertex: spell(order[vertex]) for vertex in plain})
            if len(graph):
                assert outline(read("\n".join(generate(graph)))) == outline(
                    Document.of(Graph.from_networkx(graph))
                )


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_what_scipy_writes(dense, symmetry):
    graph = nx.gnp_random_graph(9, 0.4, seed=1)
    upper = np.triu(nx.to_numpy_array(graph)) * (2j if symmetry == "hermitian" else 2.5)
    matrix = upper + upper.T * {"general": 0, "symmetric": 1}.get(symmetry, -1)
    file = io.BytesIO()
    scipy.io.mmwrite(file, matrix if dense else scipy.sparse.coo_array(matrix), symmetry=symmetry)
    assert np.array_equal(read(file.getvalue()).graph.edges, Graph.from_networkx(graph).edges)


def random_dot(rng, depth=0):
    def operand():
        if depth < 2 and rng.random() < 0.25:
            return rng.choice(["", "subgraph ", f"subgraph s{rng.randrange(3)} "]) + random_dot(
                rng, depth + 1
            )
        name = rng.choice(
            [
                "a",
                "b",
                "é",
                "_c1",
                "-1.5",
                ".5",
                "7",
                '"d e"',
                '"f\\"g"',
                '"h"+"i"',
                '"j\\\nk"',
                '"node"',
                '"a"',
            ]
        )
        return name + rng.choice(["", "", ":n", ":p:sw", ",z"])

    statements = [
        rng.choice(
            [
                rng.choice(["--", " -- "]).join(operand() for _ in range(rng.randrange(1, 4)))
                + rng.choice(["", ' [color=red; style="a]"][k=1]']),
                rng.choice(["rank=same", "NODE [shape=box]", "/* a -- q */ a", "a // -- q\n", "\n# 1 q\nb"]),
            ]
        )
        for _ in range(rng.randrange(5))
    ]
    return "{" + rng.choice([" ", ";", "\n"]).join(statements) + "}"


def test_dot_agrees_with_graphviz():
    for seed in range(400):
        text = "graph " + random_dot(random.Random(seed))
        theirs = nx.Graph(nx.nx_agraph.from_agraph(pygraphviz.AGraph(string=text, strict=False)))
        assert outline(read(text)) == outline(Document.of(Graph.from_networkx(theirs))), text


@pytest.mark.parametrize("name", ["g", "g.tgf"])
def test_tgf_whose_edges_start_far_down(name):
    document = read("".join(f"{vertex} the vertex v{vertex}\n" for vertex in range(9000)) + "#\n0 1\n", name)
    assert (document.graph.n, document.graph.m) == (9000, 1)


def test_several_graphs_in_one_file():
    for text in (
        "graph { a } digraph { b }",
        'graph [ node [ id "a" ] ] graph [ node [ id "b" ] ]',
        "<graphml><graph><node id='a'/></graph><graph><node id='b'/></graph></graphml>",
        "*Network x\n*Vertices 1\n1 a\n*Network y\n*Vertices 1\n1 b\n",
        '{"nodes": ["a"]}\n{"nodes": ["b"]}\n',
        '{"graphs": [{"nodes": ["a"]}, {"nodes": ["b"]}]}',
    ):
        assert [outline(each) for each in read_all(text)] == ["a", "b"]
