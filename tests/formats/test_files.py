"""Whatever the format: detection, encodings, compression, damage, limits and collections."""

import bz2
import gzip
import io
import lzma
import os
import random
import re
import threading
import zipfile

import networkx as nx
import numpy as np
import pytest

from explorer.algorithms.distances import summarise
from explorer.formats import (
    Ambiguous,
    FormatError,
    ReadOptions,
    open_collection,
    read_document,
    read_documents,
    read_text,
)
from explorer.model.document import EDGE_LENGTH
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import Cancelled, Progress
from tests.formats.reading import FILES, fault, outline, read, read_all, stream
from tests.samples import expected_values

SAMPLES = sorted(path.name for path in FILES.iterdir())
TEXTS = [name for name in SAMPLES if not name.endswith((".xlsx", ".pc"))]
HOUSE = [[0, 1], [0, 2], [1, 2], [1, 3], [2, 4], [3, 4]]
NAMES = ("Roof top", "Left eave", "Right eave", "Doorstep", "Zoë's corner")


def zipped(content, name="graph"):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("readme.html", "About this graph")
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_under_any_extension_and_wrapping(name):
    content = (FILES / name).read_bytes()
    clean = read_document(FILES / name)
    assert clean.graph.edges.tolist() == HOUSE
    assert clean.graph.names in (NAMES, tuple("01234"), tuple("12345"))
    for other in ("g", name.upper(), "g.txt", "g.csv", "g.gml", "g.g6", "g.json", "g.gr", "g.xlsx", "g.net"):
        assert read(content, other) == clean, other
    for wrap in (gzip.compress, lzma.compress, bz2.compress, zipped):
        assert read(wrap(content)) == read(gzip.compress(wrap(content)), name + ".gz") == clean


@pytest.mark.parametrize("name", TEXTS)
def test_samples_as_other_systems_save_them(name, monkeypatch):
    text, clean = (FILES / name).read_text("utf-8"), read_document(FILES / name)
    assert next(read_text(f"```\n{text}```\n")) == clean
    for piece in (7, 1 << 17):
        monkeypatch.setattr("explorer.formats.common.source.PIECE", piece)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
            for line_end in ("\r\n", "\r"):
                assert read(text.replace("\n", line_end).encode(encoding), name) == clean, encoding


@pytest.mark.parametrize(
    "name", [f"house.{kind}" for kind in ("gml", "graphml", "gexf", "dot", "net", "json")]
)
def test_positions_keep_the_look_at_our_scale(name):
    document = read_document(FILES / name)
    drawn = np.array([(0, -35), (-20, -5), (20, -5), (-20, 35), (20, 35)])
    assert document.positions == pytest.approx(drawn / 40 * EDGE_LENGTH)


@pytest.mark.parametrize("second", ["", "x 1 y 2", "x nan y 0", "x 1e999 y 0", "x 3"])
def test_positions_that_draw_nothing_are_none(second):
    text = f"graph [ node [ id 1 graphics [ x 1 y 2 ] ] node [ id 2 graphics [ {second} ] ] ]"
    assert read(text).positions is None


def test_the_corpus(corpus):
    for row in expected_values(corpus):
        document = read_document(corpus / row["file"])
        parts = summarise(document.graph).components
        found = (document.graph.n, document.graph.m, len(parts), parts[0].diameter, parts[0].radius)
        assert found == tuple(
            int(row[key]) for key in ("vertices", "edges", "components", "diameter", "radius")
        )
        assert read((corpus / row["file"]).read_bytes()) == document, row["file"]


@pytest.mark.parametrize(
    ("word", "page"),
    [
        ("Łódź", "cp1250"),
        ("Dvořák", "cp1250"),
        ("Москва", "cp1251"),
        ("Αθήνα", "cp1253"),
        ("Şişli", "cp1254"),
        ("東京", "cp932"),
        ("北京", "gbk"),
    ],
)
def test_another_code_page_is_a_question(word, page):
    content = f"# about\nfrom,to\na,{word}\n".encode(page)
    question = fault(content)
    assert isinstance(question, Ambiguous)
    assert question.line == 3
    (choice,) = (choice for choice in question.choices if choice.flag == f"--encoding {page}")
    assert word in choice.description
    assert read_document(stream(content), choice.options).graph.names == ("a", word)


def test_western_text_is_read_with_a_note_even_beside_utf8():
    document = read("Zoë,Müller\n".encode() + "Müller,José\n".encode("cp1252"))
    assert outline(document) == "José-Müller; Müller-Zoë"
    assert "Windows-1252" in document.notes[0]


def test_xml_may_declare_its_encoding():
    text = (
        "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='Москва'/></graph></graphml>"
    )
    assert outline(read(text.encode("cp1251"))) == "Москва"


def mutated(content, rng):
    for _ in range(rng.choice((1, 1, 2, 5))):
        start = rng.randrange(len(content) + 1)
        end = rng.choice((start, start + 1, start + rng.randrange(30), len(content)))
        other = rng.randrange(len(content) + 1)
        junk = rng.choice([b"-1", b"9" * 20, b"1e999", b"null", b"true", b"[]", b"{}", "²".encode(), b"\n\n"])
        sign = bytes([rng.choice(b"\n \t\"'#%*,;:<>[]{}()\\-.019ae&\0\xff")])
        content = (
            content[:start] + rng.choice((b"", sign, sign, junk, content[other : other + 20])) + content[end:]
        )
    return content


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_a_graph_or_an_error_with_its_place(name):
    rng, content = random.Random(name), (FILES / name).read_bytes()
    errors = []
    for _ in range(40 if name.endswith("xlsx") else 150):
        damaged = mutated(content, rng)
        try:
            for document in read_all(damaged, name):
                assert len(set(document.graph.names)) == document.graph.n
        except FormatError as error:
            errors.append((error, len(re.findall(rb"\r\n?|\n", damaged)) + 1))
    assert errors
    for error, lines in errors:
        assert error.file == name
        whole_file = re.search("empty|no graph", error.cause) or name not in TEXTS
        assert whole_file or 1 <= error.line <= lines, error


@pytest.mark.parametrize("wrap", [gzip.compress, lzma.compress, bz2.compress])
def test_damaged_compression(wrap):
    assert "damaged or cut short" in fault(wrap(b"a b\nb c\n")[:-6]).cause


@pytest.mark.parametrize(
    ("name", "text", "limit"),
    [
        ("g.col", "p edge 10000001 0\n", "10,000,000 vertices"),
        ("g.col", "p edge 5 50000001\n", "50,000,000 edges"),
        ("g.gr", f"p tw {'9' * 5000} 1\n", "10,000,000 vertices"),
        ("g.net", "*Vertices 10000001\n", "10,000,000 vertices"),
        ("g.graph", "10000001 1\n2\n1\n", "10,000,000 vertices"),
        ("g.graph", "9 50000001\n2\n1\n", "50,000,000 edges"),
        ("g.mtx", "%%MatrixMarket matrix array real general\n10000001 10000001\n", "10,000,000 vertices"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n9 9 50000001\n", "50,000,000 edges"),
        ("g.g6", "~~~~~~~~\n", "10,000,000 vertices"),
        ("g", ":~~~~~~~~\n", "10,000,000 vertices"),
        ("g.pc", b">>planar_code be<<\0\0\0\x7f\0\0\0", "10,000,000 vertices"),
        ("g.json", '{"nodes": 10000001, "edges": []}', "10,000,000 vertices"),
        ("g.gexf", '<gexf><graph><nodes count="10000001"/></graph></gexf>', "10,000,000 vertices"),
        ("g.graphml", '<graphml><graph parse.edges="50000001"/></graphml>', "50,000,000 edges"),
        ("g.dot", "graph{{%s}--{%s}}" % ((" ".join(map(str, range(7100))),) * 2), "50,000,000 edges"),
        ("g.gml", "graph [" + "a [" * 100_000, "100 levels"),
        ("g.dot", "graph " + "{" * 100_000, "100 levels"),
        ("g.graphml", "<graphml>" + "<a>" * 100_000, "100 levels"),
        ("g.json", '{"nodes": ' + "[" * 100_000, "100 levels"),
        ("g.json", '{"nodes": [], "x": ' + "[" * 100 + "]" * 100 + "}", "100 levels"),
        ("g.txt", "[" * 100_000, "100 levels"),
    ],
    ids=lambda value: value[:20],
)
def test_limits_hold_for_mere_claims(name, text, limit):
    error = fault(text, name)
    assert isinstance(error, LimitError)
    assert limit in error.cause


def test_nesting_within_the_limit_is_read():
    assert outline(read('{"nodes": ["a"], "x": ' + "[" * 99 + "]" * 99 + "}")) == "a"
    assert outline(read("graph " + "{" * 100 + "a" + "}" * 100)) == "a"


@pytest.mark.parametrize("name", sorted(set(SAMPLES) - {"house.g6"}))
def test_limits_hold_for_what_is_really_there(name, monkeypatch):
    for limit, value in (("MAX_VERTICES", 4), ("MAX_EDGES", 5), ("MAX_FILE_BYTES", 3)):
        with monkeypatch.context() as patch:
            patch.setattr(f"explorer.runtime.errors.{limit}", value)
            assert isinstance(fault((FILES / name).read_bytes(), name), LimitError)


@pytest.mark.parametrize("wrap", [gzip.compress, lzma.compress, bz2.compress, zipped])
def test_the_unpacked_size_is_refused_before_anything_is_parsed(wrap, monkeypatch):
    monkeypatch.setattr("explorer.runtime.errors.MAX_FILE_BYTES", 400_000)
    with pytest.raises(LimitError, match="unpack"):
        next(read_documents(stream(wrap(b"Bw\n" * 150_000))))


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with open(tmp_path / "huge.txt", "wb") as file:
        file.truncate(2 * 1024**3 + 1)
    with pytest.raises(LimitError, match="2 GiB"):
        read_document(tmp_path / "huge.txt")


def test_entities_are_refused_and_fetch_nothing(tmp_path):
    (tmp_path / "other.txt").write_text("private")
    growing = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    for declarations in (
        f'<!ENTITY e9 SYSTEM "{(tmp_path / "other.txt").as_uri()}">',
        '<!ENTITY e0 "x">' + growing,
    ):
        prologue = f"<!DOCTYPE graphml [{declarations}]>"
        assert "entity" in fault(prologue + graph_named("&e9;")).cause
        workbook = io.BytesIO()
        with zipfile.ZipFile(FILES / "house.xlsx") as old, zipfile.ZipFile(workbook, "w") as new:
            for part in old.namelist():
                new.writestr(part, prologue + "<a>&e9;</a>" if "sheet1" in part else old.read(part))
        assert "entity" in fault(workbook.getvalue()).cause


def test_damage_inside_a_workbook():
    rng, causes = random.Random(0), set()
    with zipfile.ZipFile(FILES / "house.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}
    for _ in range(150):
        victim, file = rng.choice(sorted(parts)), io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name, content in parts.items():
                archive.writestr(name, mutated(content, rng) if name == victim else content)
        try:
            read(file.getvalue())
        except FormatError as error:
            causes.add(error.cause)
    assert any("sheet1.xml" in cause for cause in causes)


def graph_named(label):
    return f'<graphml><graph><node id="a"><data key="label">{label}</data></node></graph></graphml>'


def test_pasted_code_is_not_run(tmp_path):
    with pytest.raises(FormatError):
        list(read_text(f"[(1, 2), open({str(tmp_path / 'made')!r}, 'w').close()]"))
    assert not list(tmp_path.iterdir())


def test_what_is_no_graph_file(tmp_path):
    with pytest.raises(FormatError, match="No such file"):
        read_document(tmp_path / "absent.gml")
    with pytest.raises(FormatError, match="folder"):
        read_document(tmp_path)
    assert "empty" in fault(b"", "g.gml").cause
    assert "no graph" in fault("# nothing\n").cause
    assert "no graph" in fault("{}", "g.json").cause
    assert "picture" in fault(b"\x89PNG\r\n\x1a\n\0\0", "g.csv").cause
    assert "not text" in fault(random.Random(0).randbytes(500)).cause
    assert read_all(b"", "g.g6") == []
    with pytest.raises(FormatError, match="several graphs"):
        read("Bw\nBg\n")
    for options in ({"format": "graphlm"}, {"encoding": "zlib"}, {"header": "maybe"}, {"skip": "-1"}):
        with pytest.raises(
            ExplorerError, match=r"Did you mean graphml|no encoding|yes or no|number of lines"
        ):
            read("a b", **options)


def test_a_pipe_is_answered_before_it_ends():
    reading, writing = os.pipe()
    with open(reading, "rb") as pipe:
        os.write(writing, b"Bw\n" * 300)
        watchdog = threading.Timer(20, os.close, [writing])
        watchdog.start()
        documents = read_documents(pipe)
        assert next(documents).graph.m == 3
        assert watchdog.is_alive()
        watchdog.cancel()
        os.close(writing)
        assert sum(1 for _ in documents) == 299


@pytest.mark.parametrize("name", SAMPLES)
def test_cancelling(name):
    progress = Progress()
    progress.cancel()
    with pytest.raises(Cancelled):
        read_document(FILES / name, ReadOptions(), progress)


def test_a_collection_outlives_its_file_and_its_progress(tmp_path):
    graphs = nx.graph_atlas_g()[1:600]
    path = tmp_path / "atlas.g6.gz"
    path.write_bytes(
        gzip.compress(b"".join(map(nx.to_graph6_bytes, graphs[:-1])) + nx.to_sparse6_bytes(graphs[-1]))
    )
    expected, progress = list(read_documents(path)), Progress()
    collection = open_collection(path, ReadOptions(), progress)
    progress.cancel()
    path.unlink()
    assert len(collection) == 599
    assert list(collection) == expected
    assert (collection[-1], collection[300], collection[5:9]) == (expected[-1], expected[300], expected[5:9])
    with pytest.raises(IndexError):
        collection[599]


def test_collections_of_other_formats_and_with_faults():
    plane = (FILES / "house.pc").read_bytes()
    assert [each.graph.m for each in open_collection(stream(plane + plane[15:]))] == [6, 6]
    assert [each.graph.n for each in open_collection(stream("graph {a} graph {a b}"))] == [1, 2]
    with pytest.raises(FormatError, match="line 100001"):
        open_collection(stream("Bw\n" * 100_000 + "Bww\n"))
