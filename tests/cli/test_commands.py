import io
import json
import subprocess
import sys

import networkx as nx
import pytest

import explorer
from explorer import formats
from explorer.cli import main
from tests.samples import expected_values


@pytest.fixture
def run(capsys, tmp_path, monkeypatch, qapp):
    """Runs a command in an empty folder; gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.txt").write_text("a b\nb c\n")

    def command(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return command


def test_analyse_gives_the_documented_json(run):
    status, output, _ = run("analyze", "path.txt", "--json")
    report = json.loads(output)
    component = report["distances"]["components"][0]
    assert (status, report["vertices"], report["edges"], report["notes"]) == (0, 3, 2, [])
    assert component == {
        "vertices": 3,
        "diameter": 2,
        "radius": 1,
        "eccentricity": {"a": 2, "b": 1, "c": 2},
        "periphery": ["a", "c"],
        "centre": ["b"],
        "central_cliques": [["b"]],
        "central_cliques_capped": False,
        "diametral_path": ["a", "b", "c"],
    }
    assert report["colouring"]["colour"] == {"a": 0, "b": 1, "c": 0}
    assert report["classes"]["bipartite"]["member"] is True
    assert run("analyse", "path.txt", "--json")[1] == output


def test_analyse_speaks_to_people_too(run):
    _, output, _ = run("analyse", "-", stdin="a b\nb a\nc d\n")
    for line in (
        "4 vertices, 2 edges",
        "Note: ",
        "2 components, so the diameter is infinite",
        "χ = 2",
        "  helly              no",
    ):
        assert line in output


def test_only_and_the_time_limit(run):
    hard = nx.to_graph6_bytes(nx.mycielski_graph(7), header=False).decode()
    report = json.loads(
        run("analyse", "-", "--json", "--only", "Coloring", "--time-limit", "0.1", stdin=hard)[1]
    )
    assert list(report) == ["vertices", "edges", "notes", "colouring"]
    assert report["colouring"]["lower_bound"] < 7 <= report["colouring"]["colours"]


def test_a_time_limit_of_nothing_still_gives_every_part(run):
    report = json.loads(run("analyse", "path.txt", "--json", "--time-limit", "0")[1])
    assert (report["distances"]["connected"], report["colouring"]["colours"], len(report["classes"])) == (
        True,
        2,
        18,
    )


def test_many_graphs_give_a_line_each(run):
    lines = run("diameter", "-", "--json", stdin="EEh_\n@\nA?\n?\n")[1].splitlines()
    found = [(line["diameter"], line["pair"]) for line in map(json.loads, lines)]
    assert found[0][0] == 3
    assert found[1:] == [(0, ["0", "0"]), (None, ["0", "1"]), (None, None)]
    assert len(run("analyse", "-", "--json", stdin="EEh_\n@\nA?\n?\n")[1].splitlines()) == 4


@pytest.mark.parametrize("method", ["bipartite", "chordal_bipartite", "chromatic", "split"])
@pytest.mark.parametrize(("code", "diameter"), [("G?qa`_", 4), ("EEh_", 3), ("DQ{", 2), ("FQjVG", 3)])
def test_outside_its_class_a_method_is_right_or_refuses(run, method, code, diameter):
    status, output, message = run("diameter", "-", "--json", "--method", method, stdin=code)
    assert (
        json.loads(output)["diameter"] == diameter if status == 0 else (status, output) == (1, "") and message
    )


def test_embed_keeps_names_and_refuses_a_non_planar_graph(run, tmp_path):
    for output in ("retract.graphml", "retract.txt"):
        assert run("embed", "path.txt", "-o", output, "--construction", "paper")[0] == 0
        retract = explorer.read(output)
        assert explorer.recognise(retract, "planar_retract").member
        assert nx.shortest_path_length(retract.to_networkx(), "a", "c") == 2
    status, _, message = run("embed", "-", "-o", "none.g6", stdin="D~{")
    assert (status, "K5" in message, (tmp_path / "none.g6").exists()) == (1, True, False)


def test_export_draws_what_is_asked(run, tmp_path):
    assert (
        run(
            "export",
            "path.txt",
            "-o",
            "path.svg",
            "--show",
            "periphery,center,cliques,coloring,tree",
            "--layout",
            "circular",
            "--caption",
        )[0]
        == 0
    )
    figure = (tmp_path / "path.svg").read_text(encoding="utf-8")
    for text in (
        "Periphery (eccentricity 2)",
        "Centre (eccentricity 1)",
        "Central clique",
        "χ = 2",
        "is a tree",
    ):
        assert text in figure


def test_explain_writes_numbered_steps(run, tmp_path):
    status, output, _ = run("explain", "path.txt", "--algorithm", "planar", "-o", "a/b", "--to", "tikz")
    names = sorted(path.name for path in (tmp_path / "a/b").iterdir())
    assert (status, names[0], output) == (0, "planar-01.tikz", f"a/b: {len(names)} steps\n")


def test_explain_removes_only_the_steps_of_an_earlier_graph(run, tmp_path):
    (tmp_path / "used").mkdir()
    others = {"planar-90.svg", "planar-9.tikz", "planar-00.tikz", "planar-90-mine.tikz", "split-90.tikz"}
    others.add("planar-2024.tikz")
    for name in (*others, "planar-90.tikz", "planar-001.tikz"):
        (tmp_path / "used" / name).touch()
    steps = int(
        run("explain", "path.txt", "--algorithm", "planar", "-o", "used", "--to", "tikz")[1].split()[1]
    )
    expected = others | {f"planar-{step + 1:02}.tikz" for step in range(steps)}
    assert {path.name for path in (tmp_path / "used").iterdir()} == expected


def test_generate_convert_and_filter(run):
    assert run("generate", "tree", "--seed", "3", "12", "-o", "tree.gml")[0] == 0
    assert run("convert", "tree.gml", "tree.s6")[0] == 0
    assert run("filter", "tree.s6", "--where", "tree and vertices == 12", "--count")[1] == "1\n"
    assert (
        run(
            "filter",
            "-",
            "--where",
            "bipartite_retract and not chordal_bipartite",
            stdin="EEh_\nG?zTf_\nBw\n",
        )[1]
        == "G?zTf_\n"
    )


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["analyse", "absent.txt"], 1, "absent.txt"),
        (["analyse", "."], 1, "."),
        (["diameter", "-"], 1, "empty"),
        (["diameter", "-", "--format", "graph6"], 1, "no graph"),
        (["analyse", "path.txt", "--format", "graphml"], 1, "line 1"),
        (["convert", "path.txt", "absent/out.gml"], 1, "Cannot write"),
        (["convert", "path.txt", "out.unknown"], 1, "extension"),
        (["filter", "path.txt", "--where", "hely"], 1, "helly"),
        (["generate", "grid", "100000", "100000", "-o", "out.s6"], 1, "limit"),
        (["absent.txt"], 1, "no such file"),
        (["analise", "path.txt"], 2, "did you mean analyse"),
        (["analyse", "path.txt", "--only", "xyz"], 2, "choose from"),
        (["analyse", "path.txt", "--time-limit", "nan"], 2, "0 or more"),
        (["diameter", "path.txt", "--seed", "-1"], 2, "0 or more"),
        (["generate", "complete-bipartite", "-o", "out.g6"], 2, "did you mean 'complete_bipartite'"),
        (["export", "path.txt", "-o", "out.svg", "--show", "perifery"], 2, "did you mean periphery"),
        (["embed", "path.txt"], 2, "--output"),
    ],
)
def test_mistakes_get_a_status_and_a_cause(run, words, status, cause):
    result = run(*words)
    assert result[:2] == (status, "")
    assert cause in result[2]
    assert "fault in the program" not in result[2]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
def test_without_a_screen_the_window_says_so(run, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    status, _, message = run()
    assert (status, "needs a screen" in message) == (1, True)


def test_a_reader_that_stops_early_causes_no_complaint(tmp_path):
    (tmp_path / "many.g6").write_text("EEh_\n" * 40_000)
    command = [sys.executable, "-m", "explorer", "filter", tmp_path / "many.g6", "--where", "vertices > 1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"EEh_\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_the_corpus_gives_its_values(run, corpus):
    for row in expected_values(corpus):
        report = json.loads(run("analyse", corpus / row["file"], "--json", "--only", "distances")[1])
        parts = report["distances"]["components"]
        found = report["vertices"], report["edges"], len(parts), parts[0]["diameter"], parts[0]["radius"]
        assert found == tuple(
            int(row[key]) for key in ("vertices", "edges", "components", "diameter", "radius")
        ), row["file"]


def test_convert_lays_out_only_when_asked_and_explain_makes_slides(run, tmp_path):
    run("generate", "cycle", "6", "-o", "ring.g6")
    run("convert", "ring.g6", "bare.gml")
    run("convert", "ring.g6", "drawn.gml", "--layout", "auto")
    assert formats.read_document(tmp_path / "bare.gml").positions is None
    assert len(formats.read_document(tmp_path / "drawn.gml").points) == 6
    run("explain", "ring.g6", "--algorithm", "bipartite", "-o", "talk", "--to", "slides")
    assert [path.name for path in (tmp_path / "talk").iterdir()] == ["slides.pdf"]


def test_search_prints_counts_or_says_that_there_is_none(run):
    assert run("search", "--vertices", "1..5", "--among", "all", "--count")[:2] == (0, "52\n")
    status, line, _ = run("search", "--vertices", "1..9", "--where", "not (chi == omega)", "--first")
    assert nx.is_isomorphic(nx.from_graph6_bytes(line.strip().encode()), nx.cycle_graph(5))
    status, lines, note = run("search", "--vertices", "1..4", "--where", "not planar")
    assert (status, lines, "up to 4 vertices" in note) == (0, "", True)
    status, _, error = run("search", "--vertices", "12")
    assert (status, "limit of 11" in error) == (1, True)
    assert run("search", "--vertices", "5..3")[0] == 2
