import csv
import dataclasses
import errno
import io
import json
import os
import subprocess
import sys

import networkx as nx
import numpy as np
import openpyxl
import pygraphviz
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from explorer.formats import (
    FORMATS,
    read_document,
    read_documents,
    to_text,
    write_document,
    write_documents,
    write_vertex_table,
)
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.model.style import (
    COLOUR,
    DASH,
    DASHES,
    EDGE_COLOUR,
    MARKED,
    SHAPE,
    SHAPES,
    SIZE,
    THEME_COLOUR,
    WIDTH,
)
from explorer.runtime.errors import ExplorerError
from tests.formats.reading import FILES, fault, outline, read

WRITABLE = [name for name, format in FORMATS.items() if format.writable]
AWKWARD = (
    'two words§a,b§a;b§say "x"§it\'s§<b>&amp;</b>§#1§5%§// c§=1+1§-x§@a§Zoë§東京§😀§source§target§node§'
    + "007§1.0§-1§[§{a|b}§--§*Vertices 3§p edge 1 1"
).split("§")
WORSE = [
    "",
    " ",
    " a ",
    "a\tb",
    "a\nb",
    "\\",
    "\\N",
    'a\\"',
    "'=1",
    "'",
    "e\u0308",
    "\xa0",
    "\x01",
    "_x0001_",
]
WORSE += ["#N/A", "%"]


def ring(names, positions=True):
    """A cycle through all but the last vertex, which stays alone."""
    n = len(names)
    pairs = [(vertex, (vertex + 1) % (n - 1)) for vertex in range(n - 1)]
    points = np.random.default_rng(n).normal(size=(n, 2)) * [3, 1e-7] if positions and n else None
    return Document.of(Graph.from_pairs(n, pairs, names), points)


@pytest.mark.parametrize("name", WRITABLE)
@given(names=st.lists(st.sampled_from(AWKWARD + WORSE) | st.text(max_size=3), unique=True, max_size=6))
@example(names=AWKWARD + WORSE)
@example(names=["3", "1", "2", "10"])
@example(names=["1.0", "1", "2e+00"])
@example(names=["a", "b", ","])
@example(names=["a", "b", "# 5"])
@example(names=[])
def test_each_format_reads_back_the_same(name, names):
    format, document = FORMATS[name], ring(names)
    if name in ("csv", "tsv") and any(set(each) & set("\r\0") for each in names):
        return  # a table has no way to hold these
    text = to_text(document, name)
    for file in ("g" + format.extensions[0], "g"):
        back = read(text, file)
        if name in ("csv", "tsv"):
            assert outline(back) == outline(document)
        elif format.holds.positions and name != "pajek":  # which draws in the unit square
            assert (back, back.notes) == (document, ())
        else:
            assert back.graph == (
                document.graph if format.holds.names else Graph.from_pairs(len(names), document.graph.edges)
            )


def labelled(graph):
    return outline(Document.of(Graph.from_networkx(graph)))


def test_networkx_and_graphviz_read_what_we_write():
    document = ring(AWKWARD)
    expected = outline(document)
    assert labelled(nx.parse_graphml(to_text(document, "graphml"))) == expected
    assert labelled(nx.parse_gml(to_text(document, "gml"))) == expected
    assert labelled(nx.nx_agraph.from_agraph(pygraphviz.AGraph(string=to_text(document, "dot")))) == expected
    worse = ring(WORSE)
    assert pygraphviz.AGraph(string=to_text(worse, "dot")).number_of_edges() == worse.graph.m
    assert nx.parse_graphml(to_text(worse, "graphml")).number_of_edges() == worse.graph.m
    assert nx.parse_edgelist(to_text(worse, "edgelist").split("\n")).number_of_edges() == worse.graph.m
    spaced = Document.of(Graph.from_edges([("two words", "b"), ("b", "é")]))
    assert labelled(nx.parse_edgelist(to_text(spaced, "edgelist").split("\n"), delimiter="\t")) == outline(
        spaced
    )


@pytest.mark.parametrize("name", ["graphml", "gml", "retract"])
def test_the_marked_input_of_a_construction_is_kept(name):
    document = Document.of(ring("abcd").graph, marked=np.array([1, 2]))
    assert read(to_text(document, name)) == document


def test_the_extension_chooses_format_and_compression(tmp_path):
    document = ring("abcd")
    for name, start in (("g.GML", b"graph ["), ("g.dot.gz", b"\x1f\x8b"), ("g.graphml.xz", b"\xfd7z")):
        write_document(document, tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
        assert read_document(tmp_path / name) == document
    for name in ("g.unknown", "g", "g.tgf"):
        with pytest.raises(ExplorerError, match=r"Use one of \.retract"):
            write_document(document, tmp_path / name)


def test_many_graphs_need_a_format_that_holds_them(tmp_path):
    documents = [ring("abc"), ring("abcd")]
    assert write_documents(iter(documents), tmp_path / "all.g6") == 2
    assert [each.graph.n for each in read_documents(tmp_path / "all.g6")] == [3, 4]
    with pytest.raises(ExplorerError, match="holds one graph"):
        write_documents(documents, tmp_path / "all.gml")
    assert os.listdir(tmp_path) == ["all.g6"]


def test_version_1_opens_for_good():
    document = read_document(FILES / "version-1.retract")
    assert document.graph.names[::4] == ("Roof top", "Zoë's corner")
    assert document.positions.tolist() == [[1.25, 0.25], [0.75, 1], [1.75, 1], [0.75, 2], [1.75, 2]]
    assert document.highlights == ("centre", "class:chordal")
    assert document[MARKED].tolist() == [True, True, True, False, False]
    looks = list(zip(*(document[style] for style in (COLOUR, SHAPE, SIZE)), strict=True))
    assert looks[3:] == [(0xE69F00, SHAPES.index("square"), np.float32(1.3)), (THEME_COLOUR, 0, 1)]
    assert [document[style][5] for style in (EDGE_COLOUR, DASH, WIDTH)] == [
        0x0072B2,
        DASHES.index("dashed"),
        2,
    ]


@pytest.mark.parametrize("n", [3, 9000])
def test_retract_keeps_every_style_in_any_layout_of_the_json(n):
    rng = np.random.default_rng(0)
    document = dataclasses.replace(ring([f'v", [{vertex}' for vertex in range(n)]), highlights=("heat",))
    colours, sizes = [THEME_COLOUR, 0, 0xABCDEF], [1, 0.1, 2]
    choices = {COLOUR: colours, EDGE_COLOUR: colours, SIZE: sizes, WIDTH: sizes, SHAPE: 6, DASH: 3}
    for style, values in choices.items():
        document = document.having({style: rng.choice(values, len(document[style])).astype(style.dtype)})
    text = to_text(document, "retract")
    assert read(text) == document
    content = json.loads(text) | {"a later addition": [1, {"x": 2}]}
    assert read(json.dumps(content, sort_keys=True, separators=(",", ":"))) == document
    assert read(json.dumps(content, indent="\t")) == document


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "newer Retract Explorer"),
        ('"version": 1', '"version": "1"', "whole number"),
        ("[2, 4]", "[2, 5]", "vertex number below 5"),
        ("[2, 4]", "[2, true]", "vertex number"),
        ("[0.75, 2.0]", "[NaN, 2.0]", "finite number"),
        ('"Doorstep"', "4", "text in quotes"),
        ('"square"', "7", "no valid shape"),
        ('"edges": [[3, 4]]', '"edges": [[0, 4]]', "no edge"),
    ],
)
def test_faults_in_a_retract_file(old, new, cause):
    text = (FILES / "version-1.retract").read_text("utf-8")
    error = fault(text.replace(old, new))
    assert (error.line, cause in error.cause) == (text[: text.index(old)].count("\n") + 1, True), error


def test_a_newer_version_is_named_whatever_else_changed():
    assert "version 7" in fault('{"graph": {"a": 1}, "version": 7, "format": "retract-explorer"}').cause


def test_a_save_that_is_killed_leaves_the_old_file(tmp_path):
    path = tmp_path / "work.retract"
    write_document(ring("abc"), path)
    script = """
import os, sys
from explorer.model.document import Document
from explorer.formats import write_document
from explorer.model.graph import Graph
from explorer.runtime.progress import Progress
large = Document.of(Graph.from_pairs(50_000, [(0, 1)]))
write_document(large, sys.argv[1], progress=Progress(lambda *_: os._exit(9)))
"""
    assert (
        subprocess.run([sys.executable, "-c", script, path], cwd=FILES.parents[2], check=False).returncode
        == 9
    )
    assert read_document(path) == ring("abc")


def test_a_full_disk_or_a_missing_folder_is_a_clear_error(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_document(ring("abc"), tmp_path / "work.retract")
    with pytest.raises(ExplorerError, match=r"Cannot write .*No such file"):
        write_document(ring("abc"), tmp_path / "absent" / "work.retract")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ExplorerError, match=r"Cannot write .*No space left"):
        write_document(ring("abcd"), tmp_path / "work.retract")
    assert os.listdir(tmp_path) == ["work.retract"]
    assert read_document(tmp_path / "work.retract") == ring("abc")


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    names = ["=1+1", "+1", "-2+3", "@SUM(A1)", "\t=1", "x;=1", "-5", "Zoë, A"]
    graph = ring(names).graph
    columns = {"degree": graph.degrees, "central": graph.degrees > 0, "share": graph.degrees / -4}
    write_vertex_table(tmp_path / "table.csv", graph, columns)
    content = (tmp_path / "table.csv").read_bytes()
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    assert content.startswith(b"\xef\xbb\xbf")
    assert rows[:2] == [["vertex", "degree", "central", "share"], ["'=1+1", "2", "TRUE", "-0.5"]]
    assert [row[0] for row in rows[2:]] == ["'+1", "'-2+3", "'@SUM(A1)", "'\t=1", "x;=1", "-5", "Zoë, A"]
    write_vertex_table(tmp_path / "table.xlsx", graph, columns)
    cells = openpyxl.load_workbook(tmp_path / "table.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]


def test_what_a_later_release_adds_to_a_retract_file_is_passed_over_with_a_note():
    text = (FILES / "version-1.retract").read_text("utf-8")
    later = read(
        text.replace('"square"', '"blob", "glow": 1').replace('"version"', '"title": "x", "version"')
    )
    assert later == read(text.replace('"square"', '"circle"'))
    assert '"title", "glow", "blob"' in later.notes[0]
    bare = '{"format": "retract-explorer", "version": 1, "vertices": ["a"], "edges": []'
    assert read(bare + ', "vertex_styles": null, "highlights": null}') == read(bare + "}")
