"""What was written for version 1.0 still works. That version made drawing.retract and results.json."""

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

from explorer.cli import main
from tests.release import script

HERE = Path(__file__).parent


def differences(released, found, place=""):
    """An object may gain keys. Nothing else may change, not even from true to 1."""
    if isinstance(released, dict) and isinstance(found, dict):
        for key, value in released.items():
            yield from differences(value, found.get(key, "missing"), f"{place}/{key}")
    elif isinstance(released, list) and isinstance(found, list) and len(released) == len(found):
        for index, pair in enumerate(zip(released, found, strict=True)):
            yield from differences(*pair, f"{place}/{index}")
    elif (type(released), released) != (type(found), found):
        yield f"{place}: {found!r}, and it was {released!r}"


def test_only_additions_are_no_differences():
    released = {"a": [1, {"b": True}]}
    assert not list(differences(released, {"a": [1, {"b": True, "new": 0}], "new": 0}))
    for changed in ({}, {"a": [1]}, {"a": [1, {"b": 1}]}, {"a": [2, {"b": True}]}):
        assert len(list(differences(released, changed))) == 1


def test_the_script_gets_the_same_results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    released = json.loads((HERE / "results.json").read_text("utf-8"))
    assert list(differences(released, json.loads(json.dumps(script.results())))) == []


def content(path):
    """With the styles by vertex and by edge, since their grouping means nothing."""
    found = json.loads(path.read_text("utf-8"))
    for styles, owners in (("vertex_styles", "vertices"), ("edge_styles", "edges")):
        by_owner = {}
        for group in found[styles]:
            for owner in group.pop(owners):
                by_owner.setdefault(str(owner), {}).update(group)
        found[styles] = by_owner
    return found


def test_the_drawing_is_saved_again_whole_and_its_names_stay_text(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(HERE / "drawing.retract", ".")
    assert main(["convert", "drawing.retract", "again.retract"]) == 0
    released = content(HERE / "drawing.retract")
    assert content(tmp_path / "again.retract") == released
    assert main(["export", "drawing.retract", "-o", "figure.svg", "--labels", "all"]) == 0
    texts = {"".join(text.itertext()) for text in ElementTree.parse("figure.svg").iterfind(".//{*}text")}
    assert texts > set(released["vertices"])
    assert capsys.readouterr().err == ""
