"""Files as other programs write them: read rightly, or met with a question."""

import csv
import io
import os
import pickle
import tarfile
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
from scipy import sparse
from scipy.io import savemat

import explorer
from explorer.formats import (
    Ambiguous,
    FormatError,
    ReadOptions,
    open_collection,
    read_documents,
    read_vertex_table,
)
from explorer.formats.common.options import without_flags
from explorer.runtime.errors import LimitError
from tests.formats.reading import FILES, fault, outline, read, read_all, stream

INPUTS = FILES.with_name("inputs")
EXPECTED = list(csv.DictReader((INPUTS / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
RING = nx.to_numpy_array(nx.cycle_graph(4), dtype=int)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_the_inputs(row):
    try:
        documents = list(read_documents(INPUTS / row["file"]))
    except Ambiguous as question:
        readings = [list(read_documents(INPUTS / row["file"], each.options)) for each in question.choices]
        documents = next(each for each in readings if row["must"] != "read" and is_expected(each, row))
    except FormatError:
        assert row["must"] == "read or refuse"
        cause = fault((INPUTS / row["file"]).read_bytes(), row["file"]).cause
        assert (row["refusal_names"] or "cannot be read") in cause
        return
    assert is_expected(documents, row)
    assert "--" not in without_flags(" ".join(documents[0].notes))


def is_expected(documents, row):
    graphs = [document.graph for document in documents]
    sizes = sum(graph.n for graph in graphs), sum(graph.m for graph in graphs)
    names = {"", *(name for graph in graphs for name in graph.names)}
    return sizes == (int(row["vertices"]), int(row["edges"])) and names >= set(row["names"].split("|"))


TRIANGLE_AND_PATH = ["0-1; 0-2; 1-2", "0-1; 1-2; 3"]
FROM_ONE = ["1-2; 1-3; 2-3", "1-2; 2-3; 4"]


@pytest.mark.parametrize(
    ("content", "name", "graphs"),
    [
        (
            "3\n  0 : 1 2;\n  1 : 0\n    2;\n  2 : 0 1;\n4\n  0 : 1;\n  1 : 0 2;\n  2 : 1;\n  3 : ;\n",
            "g",
            TRIANGLE_AND_PATH,
        ),
        ("3\n  1 : 2 3;\n  2 : 3;\n  3 : ;\n4\n  1 : 2;\n  2 : 3;\n  3 : ;\n  4 : ;\n", "g", FROM_ONE),
        ("3\n011\n101\n110\n4\n0100\n1010\n0100\n0000\n", "g", TRIANGLE_AND_PATH),
        ("2 0\n\n3 3\n0 1  0 2  1 2\n", "g", ["0; 1", "0-1; 0-2; 1-2"]),
        (";n3g1 2;2.\n;n4g1;2.\n", "g", TRIANGLE_AND_PATH),
        ("!Graph 1.\nn=3 $=1 g\n  1 : 2 3;\n  2 : 3;\n  3 : ;\n$$\n", "g", FROM_ONE[:1]),
        (
            "1: 2 3\n2: 1 3\n3: 1 2\nAcyclic: No\nIndex: 2\n\n1: 2\n2: 1 3\n3: 2\n4:\n\nGirth: infinity\n",
            "g",
            FROM_ONE,
        ),
        ("0 1 1\n1 0 1\n1 1 0\n\nAverage Degree: 2\nGirth: 3\n", "g", TRIANGLE_AND_PATH[:1]),
        ("Bw\nGirth: 3\n\nCg\nGirth: infinity\n", "g", TRIANGLE_AND_PATH),
        ("My graphs\n\nn;graph6\n3;Bw\n4;Cg\n", "g.csv", TRIANGLE_AND_PATH),
        ("graph6,graph7\ngraph7,graph8\n", "g.csv", ["graph6-graph7; graph7-graph8"]),
        ("id,g6\n7,Bw\n8,Cg\n", "g.csv", TRIANGLE_AND_PATH),
        (b">>multi_code<<\3\2\3\0\3\0\4\2\0\3\0\0", "g", TRIANGLE_AND_PATH),
        (b">>multi_code le<<\0\3\0\2\0\3\0\0\0\3\0\0\0", "g", TRIANGLE_AND_PATH[:1]),
        ("3 bc,ca,ab\n", "g", ["a-b; a-c; b-c"]),
        ("a pp b c\nd\n", "g.sif", ["a-b; a-c; d"]),
        ("a b\nb c\n", "g.sif", ["a-b; b-c"]),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\nx\tbinds\ty\tz\n", "g.sif", ["x-y"]),
        ("% bip posweighted\n% 2 2 2\n1 1 5 99\n2 1 1 98\n", "out.g", ["c1-r1; c1-r2; c2"]),
        ("% sym unweighted\n1 2\n2 3\n", "out.g", ["1-2; 2-3"]),
        ("V1 V2 V3\n0 1 1\n1 0 0\n1 0 0\n", "g", ["V1-V2; V1-V3"]),
    ],
)
def test_their_kinds(content, name, graphs):
    assert list(map(outline, read_all(content, name))) == graphs
    assert list(map(outline, open_collection(stream(content, name)))) == graphs


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        ("3\n  0 : 1 2;\n  1 : 0;\n", "g", "end before"),
        ("2\n  0 : 5;\n  1 : ;\n", "g", "no vertex 5"),
        ("3 bc,ca,ab\n3 bc,c,ab\n", "g", "all its neighbours"),
        (b"\4\2\0\3", "g.mc", "ends within"),
        ("graph6,n\nBw,3\nTotal,3\n", "g.csv", "a graph6 line"),
        ("a pp b\nc pp\n", "g.sif", "second vertex"),
        ("NAME : G1\nTYPE : HCP\nDIMENSION : 2\n", "g", "TSPLIB"),
        ("Graph[{1, 2}, {Null, {{1, 3}}}]", "g", "do not fit"),
        ("CompleteGraph[{3, 4}]", "g", "a command"),
        ("Graph(5, {{1,2},{2,3}})", "g", "Maple"),
        ("Petersen graph: Graph on 10 vertices\n", "g", "Sage"),
        ("Graph 1 has 5 vertices and 5 edges.\nGraph 2 has 4 vertices and 3 edges.\n", "g", "listg"),
        ("\nGraph 1:\n\n1 : 2 3\n2 : 1 3\n3 : 1 2\nTaillenweite: 3\n", "g", "GENREG"),
        ("# a\nb 1\nc 2\n# b\nc 3\n", "g.txt", "LGL"),
        ("     [,1] [,2]\n[1,]    0    1\n[2,]    1    0\n", "g", "as R prints"),
        ("<Compressed Sparse Row sparse array of dtype 'int64'\n\twith 2 stored elements>\n", "g", "scipy"),
        (b"MATLAB 7.3 MAT-file", "g.mat", "-v7"),
    ],
)
def test_their_faults(content, name, cause):
    assert cause in fault(content, name).cause


def saved(save, *arguments, **arrays):
    file = io.BytesIO()
    save(file, *arguments, **arrays)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        saved(np.save, RING),
        saved(np.save, RING.astype(bool)),
        saved(np.save, np.asfortranarray(np.triu(RING) * 0.5)),
        saved(np.save, np.argwhere(RING)),
        saved(np.save, np.argwhere(RING).T.astype(">f4")),
        saved(np.save, np.argwhere(RING).astype(str)),
        saved(np.save, np.column_stack((np.argwhere(RING), np.full(8, 0.5)))),
        saved(np.savez_compressed, features=np.ones((4, 7)), adj=RING),
        *(
            saved(sparse.save_npz, sparse.coo_array(RING).asformat(kind))
            for kind in ("csr", "csc", "coo", "dia", "bsr")
        ),
    ],
    ids=len,
)
def test_arrays(content):
    assert outline(read(content)) == "0-1; 0-3; 1-2; 2-3"
    assert isinstance(fault(content[:-9]), FormatError)


def test_arrays_that_leave_doubt_are_questions():
    assert len(read_all(saved(np.save, np.stack([RING] * 3)))) == 3
    for content, flags in (
        (saved(np.save, np.array([[0, 1], [1, 2]])), ["edgelist", "edge_index", "matrix"]),
        (saved(np.save, np.arange(12).reshape(4, 3)), ["edgelist", "matrix"]),
        (saved(np.savez, one=RING, other=1 - RING), ["one", "other"]),
    ):
        choices = fault(content).choices
        assert [each.flag.split()[1] for each in choices] == flags
        assert all(next(read_documents(stream(content), each.options)).graph.m for each in choices)


def test_a_matlab_structure_with_a_sparse_matrix():
    document = read(saved(savemat, {"Problem": {"name": "ring", "A": sparse.csc_array(2.5 * RING)}}))
    assert (outline(document), document.attributes("edge")["weight"][0]) == ("1-2; 1-4; 2-3; 3-4", 2.5)


class MakesAFolder:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (str(self.path),)


def test_nothing_is_unpickled(tmp_path):
    objects = np.array([MakesAFolder(tmp_path / "made")])
    for content in (saved(np.save, objects), saved(np.savez, a=objects), pickle.dumps(objects)):
        for name in ("g.npy", "g.npz", "g.mat"):
            assert "can run code" in fault(content, name).cause
    assert "left out" in read(saved(np.savez, a=RING, b=objects)).notes[0]
    assert not list(tmp_path.iterdir())


def test_an_array_is_not_believed():
    claim = saved(np.save, RING).replace(b"(4, 4), }          ", b"(999999, 999999), }")
    assert "promises more" in fault(claim).cause
    parts = {"format": b"csr", "data": [1], "indptr": [0, 1, 1]}
    assert "damaged" in fault(saved(np.savez, **parts, indices=[10**8], shape=[2, 2])).cause
    assert isinstance(fault(saved(np.savez, **parts, indices=[1], shape=[10**9, 10**9])), LimitError)


def test_an_archive_of_several_files_is_a_question():
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        for name, content in {"d/README": b"x", "d/one.txt": b"a b\n", "d/two.sif": b"c pp d\n"}.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    readings = (
        read_documents(stream(file.getvalue()), each.options) for each in fault(file.getvalue()).choices
    )
    assert [outline(next(each)) for each in readings] == ["a-b", "c-d"]


def test_an_opendocument_workbook():
    def sheet(title, *rows):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
        lines = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        return f'<table:table table:name="{title}">{lines}</table:table>'

    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        sheets = sheet("Links", ("from", "to"), "ab") + sheet("Nodes", ("id", "age"), "a7", "c8")
        archive.writestr("content.xml", f"<office:spreadsheet>{sheets}</office:spreadsheet>")
    document = read(file.getvalue(), "g.ods")
    assert (outline(document), document.attributes("vertex")["age"].tolist()) == ("a-b; c", [7, None, 8])


def test_a_sheet_of_vertices_is_taken_unasked_only_under_such_a_title():
    book = openpyxl.Workbook()
    for sheet, rows in ((book.active, ["ab", "bc"]), (book.create_sheet("Staff"), ["a1", "d2"])):
        for row in [("from", "to") if sheet is book.active else ("id", "floor"), *rows]:
            sheet.append(list(row))
    content = saved(book.save)
    assert (outline(read(content)), "Staff" in read(content).notes[0]) == ("a-b; b-c", True)
    assert outline(read(content, nodes="staff")) == "a-b; b-c; d"
    assert outline(read((INPUTS / "nodes-and-edges-sheets.xlsx").read_bytes(), nodes="none")) == "1-2; 2-3"


@pytest.mark.parametrize(
    ("table", "names", "attributes"),
    [
        (
            "Id,Label,age\n2,Bob,30\n1,Ann,\n3,Cy,5\n",
            ("Ann", "Bob", "Cy"),
            {"age": [None, 30, 5], "original_id": [1, 2, 3]},
        ),
        ("People\n\ndegree;node;label\n1;1;0\n1;2;1\n", ("1", "2"), {"degree": [1, 1], "label": [0, 1]}),
        (",id,town\n0,1.0,Ulm\n1,2.0,Pau\n", ("1", "2"), {"town": ["Ulm", "Pau"]}),
        ("1\tx\n2\ty\n", ("1", "2"), {"column 2": ["x", "y"]}),
    ],
)
def test_a_second_table_describes_the_vertices(table, names, attributes, tmp_path):
    (tmp_path / "nodes.csv").write_text(table)
    document = read("source,target,w\n1,2,9\n", nodes=tmp_path / "nodes.csv")
    found = {name: cells.tolist() for name, cells in document.attributes("vertex").items()}
    assert (document.graph.names, found, document.attributes("edge")["w"][0]) == (names, attributes, 9)


def test_a_table_of_vertices_that_does_not_fit():
    document = read('graph [ node [ id 5 label "a" ] node [ id 6 label "b" ] ]')
    columns, strangers = read_vertex_table(stream("id,n\n6,1\n7,2\n"), document, ReadOptions())
    assert ([cells.tolist() for cells in columns.values()], strangers) == ([[None, 1]], ["7"])
    for table, cause in (("id,n\na,1\na,2\n", "has a row already"), ("id,n\nx,1\n", "no column holds")):
        with pytest.raises(FormatError, match=cause):
            read_vertex_table(stream(table), document)


def test_a_slip_in_a_column_of_numbers_is_named():
    assert read("from,to,km\na,b,1\nb,c,2\nc,d,about 3\n").notes == (
        'Kept "km" as text, since "about 3" is no plain number.',
    )


def test_options_need_not_be_text(tmp_path):
    (tmp_path / "g.txt").write_text("x y z\n1 a b\n2 b c\n")
    assert explorer.read(tmp_path / "g.txt", skip=1, header=False, columns=(2, 3)).names == ("a", "b", "c")


def r_table(matrix, columns, rows, separator=",", corner=('""',)):
    lines = [[*corner, *columns], *([name, *map(str, row)] for name, row in zip(rows, matrix, strict=True))]
    return "".join(separator.join(line) + "\n" for line in lines)


@pytest.mark.parametrize("n", [5, 300])  # the larger is judged by its first rows
@pytest.mark.parametrize("style", [{}, {"separator": "\t", "corner": ()}])
def test_r_matrices_in_any_order(n, style):
    ring, order = nx.to_numpy_array(nx.cycle_graph(n), dtype=int), np.random.default_rng(n).permutation(n)
    expected = outline(read("".join(f"{v + 1}-{(v + 1) % n + 1}\n" for v in range(n))))
    for matrix in (ring, 3 * np.triu(ring), ring + np.eye(n, dtype=int)):
        text = r_table(matrix[:, order], [f"V{v + 1}" for v in order], map(str, range(1, n + 1)), **style)
        assert outline(read(text)) == expected


def test_matrices_whose_rows_and_columns_are_named_differently():
    names = [f"Port {letter}" for letter in "abcdefghij"]
    ring = nx.to_numpy_array(nx.cycle_graph(10), dtype=int)
    expected = read(r_table(ring, names, names))
    assert read(r_table(ring, [name.replace(" ", ".") for name in names], names)) == expected
    for weight in (1, 3):
        text = r_table(weight * ring, [f"V{v}" for v in range(1, 11)], names)
        assert next(read_documents(stream(text), fault(text).choices[0].options)).graph == expected.graph


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        ("TF1\tpd\tg1\nTF1\tpd\tg2\nTF2\tpd\tg2\n", "TF1-g1; TF1-g2; TF2-g2"),
        ("1\tEX:5\t2\n2\tEX:6\t3\n3\tEX:7\t4\n", "1-2; 2-3; 3-4"),
        ("20 7 8\n40 8 9\n60 9 7\n60 7 8\n", "7-8; 7-9; 8-9"),
        ("10,20,30,40\n20,30,40,10\n", "10-20; 10-40; 20-30; 30-40"),
    ],
)
def test_the_first_choice_is_the_likely_one(text, graph):
    assert outline(next(read_documents(stream(text), fault(text).choices[0].options))) == graph


@pytest.mark.parametrize(
    "text",
    [
        "Graph[{1, 2, 3, 4}, {Null, {{1, 2}, {2, 3}}}]",
        "Graph[{3, 2, 4, 1}, {{{4, 2}}, {{1, 2}}}, {GraphLayout -> Automatic}]",
        "Graph[{1, 2, 3, 4}, {Null, SparseArray[Automatic, {4, 4}, 0,\n"
        " {1, {{0, 1, 3, 4, 4}, {{2}, {1}, {3}, {2}}}, Pattern}]}]",
        "Graph[{1, 2, 3, 4}, {{1, 2}, {2, 3}}]",
        "1: 2\n2: 1 3\n3: 2\n4:\n\nClique Number: 2\nLongest Induced Path: 2\n",
    ],
)
def test_printed_graphs(text):
    assert outline(read(text)) == "1-2; 2-3; 4"


def test_a_tensor_of_two_rows_is_an_edge_index():
    assert outline(read("tensor([[0, 1, 2],\n        [1, 2, 3]])")) == "0-1; 1-2; 2-3"
