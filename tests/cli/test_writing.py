"""What the commands say before they write, and what they keep."""

import os
import sys
from pathlib import Path

import networkx as nx
import pytest

import explorer
from explorer.cli import main

GML = '# measured in May\ngraph [ node [ id 1 town "Ulm" ] node [ id 2 ] edge [ source 1 target 2 ] ]'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    Path("a.gml").write_text(GML)


@pytest.mark.parametrize(
    "words", ["convert a.gml a.gml", "convert a.gml ./a.gml", "embed a.gml -o a.gml --into helly"]
)
def test_writing_over_the_input_keeps_the_original(words, capsys):
    Path("a-original.gml").write_text("earlier")
    assert main(words.split()) == 0
    assert "a-original-2.gml" in capsys.readouterr().err
    assert [Path(name).read_text() for name in ("a-original.gml", "a-original-2.gml")] == ["earlier", GML]


def test_no_copy_where_nothing_is_lost(capsys):
    assert main(["convert", "a.gml", "b.gml"]) == main(["convert", "b.gml", "b.gml"]) == 0
    assert (sorted(os.listdir()), capsys.readouterr().err) == (["a.gml", "b.gml"], "")


def test_what_a_format_cannot_hold_is_named(capsys):
    assert main(["convert", "a.gml", "a.g6"]) == 0
    assert 'graph6 cannot hold the names and the vertex attribute "town"' in capsys.readouterr().err


def test_long_graph6_comes_in_pieces_after_a_warning(monkeypatch, capsys):
    explorer.write(nx.path_graph(4000), "path.s6")
    assert main(["convert", "path.s6", "path.g6"]) == 0
    assert "sparse6" in capsys.readouterr().err
    assert explorer.read("path.g6") == explorer.read("path.s6")
    pieces = []
    monkeypatch.setattr(sys.stdout, "write", pieces.append)
    monkeypatch.setattr(sys.stdout, "writelines", pieces.extend)
    assert main(["filter", "path.s6", "--where", "n > 1"]) == 0
    assert "sparse6" in capsys.readouterr().err
    assert "".join(pieces) == Path("path.g6").read_text()
    assert max(map(len, pieces)) < 200_000
