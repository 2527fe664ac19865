"""Graphs as they stand in exercises and in the output of other programs, which must not be misread."""

import io

import networkx as nx
import pytest

from explorer.formats import Ambiguous, read_document
from tests.formats.reading import FILES, fault, outline, read, read_all, stream

ABC = "a-b; b-c"
PATH = "1-2; 2-3; 3-4"
WEIGHTS = "Distances ignore the weights of the edges."


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("V = {a, b, c, d}\nE = {{a,b}, {b,c}}\n", ABC + "; d"),
        ("G = (V, E)\nV(G) = {a, b, c}, E(G) = {ab, bc}.", ABC),
        ("Exercise 3:\n\nV = {a, b, c}\nE = {ab, bc}", ABC),
        ("V = {1,2,3,12}\nE = {(1, 2), (3, 12)}\n", "1-2; 12-3"),
        ("V = {v1, v2, v10}\nE = {v1v10, v1v2}\n", "v1-v10; v1-v2"),
        ("vertices = ['a', 'b', 'c']\nedges = [('a', 'b'), ('b', 'c')]\n", ABC),
        ("Vertices: a, b, c\nEdges: a-b, b -> c\n", ABC),
        ("Nodes:\n- New York\n- Bonn\nEdges:\n- New York - Bonn\n", "Bonn-New York"),
        ("nodes: 4\nedges: 3\n1 2\n2 3\n3 4\n", PATH),
        ("1. a - b\n2. b - c\n", ABC),
        ("My graph\n- a - b\n- b - c\n", ABC),
        ("My graph\n\na-b 3\nb-c 4\n", ABC),
        ("1-2 7\n2-3\n3-4 7\n", PATH),
        ("Edges: a-b, b-c\n", ABC),
        ("Vertices: 4, Edges: 3\n1 2\n2 3\n3 4\n", PATH),
        ("a-1,7\na-2,8\n", "7-a-1; 8-a-2"),
        ("from,to\n1. a,b\n2. b,c\n", "1. a-b; 2. b-c"),
        ("1) a b\n2) b c\n", ABC),
        ("1. 2.\n2. 3.\n", "1.-2.; 2.-3."),
        ("- a - b\n- b - c\n", ABC),
        ("* a, b\n* b, c\n", ABC),
        ("Edge 1: a b\nEdge 2: b c\n", ABC),
        ("e1: a-b\ne2: b-c\n", ABC),
        ("Vertex a: b\nVertex b: a c\n", ABC),
        ("Node a: Node b\nNode b: Node a\n", "Node a-Node b"),
        ("b:\n  - a\n  - c\n", ABC),
        ("[1] 1--2 2--3\n[3] 3--4\n", PATH),
        ("Hall - Room 1\nYard - Room 2\n", "Hall-Room 1; Room 2-Yard"),
        ("id-7,3\nid-8,3\n", "3-id-7; 3-id-8"),
        ("1 -2 3\n2 -1 4\n", "-1-2; -2-1"),
        ('Name,Friends\nb,"a, c"\na,b\n', ABC),
        ("Name,Friend 1,Friend 2\nb,a,c\na,b,\n", ABC),
        ("Name;Knows\nb;a|c\na;b\n", ABC),
        ("Name,Neighbours\nAnn Lee,Bob Roy\nBob Roy,Ann Lee\n", "Ann Lee-Bob Roy"),
        ("Paris,Paris Nord\nLyon,Paris\n", "Lyon-Paris; Paris-Paris Nord"),
        ('source,target\nb,"a, c"\na,b\n', "a, c-b; a-b"),
        (",0,1\n0,0,1\n1,1,2\n", "0-1; 1-2"),
        (",0,1\n0,1,2\n1,2,3\n2,3,4\n", PATH),
        (",0,1\n0,0,1\n1,1,0\n", "0-1"),
        ("4 4\n1 2\n2 3\n3 4\n4 1\n", "1-2; 1-4; 2-3; 3-4"),
        ("4 3\n1 2\n1 3\n1 4\n", "1-2; 1-3; 1-4"),
        ("1 -1 0\n-1 2 -1\n0 -1 1\n", "0-1; 1-2"),
        ("A = [0 1 0; 1 0 1; 0 1 0];", "0-1; 1-2"),
        ("[1, 2\n 2, 3\n 3, 4]", PATH),
        ('{"V": [1, 2, 3], "E": [[1, 2]]}', "1-2; 3"),
        ('{"matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}', "0-1; 1-2"),
        ('{"source": ["a", "b"], "target": ["b", "c"]}', ABC),
        ("{'a': [('b', 2)], 'b': [('c', 1)]}", ABC),
    ],
)
def test_notations(text, expected):
    assert outline(read(text)) == expected


@pytest.mark.parametrize("line", ["{}-{} 7", "{}-{}: 7", "{}-{},7", "{} - {} (7)", "{} -- {} = 7.5"])
@pytest.mark.parametrize(("names", "expected"), [("1234", PATH), ("abc", ABC)])
def test_a_number_after_a_written_edge_is_its_weight(line, names, expected):
    document = read("".join(line.format(*names[place:]) + "\n" for place in range(len(names) - 1)))
    assert (outline(document), document.notes) == (expected, (WEIGHTS,))


def test_a_weight_or_a_second_neighbour_is_a_question():
    text = "1 -> 2 5\n2 -> 3 7\n"
    question = fault(text)
    assert isinstance(question, Ambiguous)
    readings = [outline(read_document(stream(text), choice.options)) for choice in question.choices]
    assert readings == ["1-2; 2-3", "1-2; 1-5; 2-3; 2-7"]


def test_the_lists_of_showg():
    text = "\nGraph 1, order 5.\n5 3\n1 2  2 3\n3 4\n\nGraph 2, order 2.\n2 1\n0 1\n"
    assert list(map(outline, read_all(text))) == ["0; " + PATH, "0-1"]
    assert outline(read("4 3\n1 2  2 3  3 4\n")) == PATH


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("V = {a, b}\nE = {ab, bc}\n", "input", "two listed vertices"),
        ("V = {1, 2, 3}\nE = {(1,2,3), (2,3,1)}\n", "input", "two listed vertices"),
        ("V = {1, 2, 3}\nE = {1 2 3, 2 3 1}\n", "input", "two listed vertices"),
        ("V = {1, 2, 11, 12}\nE = {112}\n", "input", "two listed vertices"),
        ("V = {1, ..., 9}\nE = {12}\n", "input", "each vertex by name"),
        ("4 3\n0 1  1 2\n", "input", "ends before the 3 edges"),
        ("4 2\n0 1  1 4\n", "input", "both 0 and 4"),
        ("1 2 2 3 3 4\n", "input", "6 cells"),
        ("1 0 0\n1 1 0\n0 1 1\n0 0 1\n", "input", "not square"),
        ("Ann Lee x\nAnn Lee y\nAnn Lee z\n", "input", "name with spaces"),
        ('{"edge_index": [[0, 1, 2], [1, 2, 3]]}', "input", "not neighbours"),
        ("IGRAPH U--- 3 2 --\n+ edges:\n0--1 1--2\n", "input", "igraph"),
        ("# 0\n1 1\n2 2\n# 1\n2 1\n", "g.lgl", "LGL"),
        ("\\draw (a) -- (b);\n\\draw (b) -- (c);\n", "input", "TikZ"),
        ("graph TD\n  A[Start] --> B{Is it?}\n", "input", "Mermaid"),
    ],
)
def test_what_would_be_misread_is_refused(text, name, cause):
    assert cause in fault(text, name).cause


def test_planar_code_files_that_were_joined():
    house = (FILES / "house.pc").read_bytes()
    edge = b">>planar_code le<<" + bytes([0, 2, 0, 2, 0, 0, 0, 1, 0, 0, 0])
    assert [document.graph.m for document in read_all(house + edge + house)] == [6, 1, 6]


def written(write, graph):
    file = io.BytesIO()
    write(graph, file)
    return file.getvalue()


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_adjlist, nx.write_multiline_adjlist])
def test_names_that_networkx_leaves_without_quotes(write):
    grid = nx.grid_2d_graph(2, 3)
    assert nx.utils.graphs_equal(read(written(write, grid)).graph.to_networkx(), nx.relabel_nodes(grid, str))
    people = nx.Graph([("Ann Lee", "Bob"), ("Cy Roy", "Bob")])
    assert "name with spaces" in fault(written(write, people), "g.adjlist").cause


def test_notes_on_json_and_on_distances():
    assert read('{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n').notes == ()
    assert '"n"' in read('{"n": 4, "edges": [[0, 1]]}').notes[0]
    assert "also a distance" in read("0 1 2\n1 0 1\n2 1 0\n").notes[0]
