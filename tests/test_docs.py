"""The manual's examples run, its links lead somewhere, and its generated tables are up to date."""

import io
import re
import runpy
import shlex
import sys
from pathlib import Path

import pytest

from explorer.cli import main
from explorer.properties import PROPERTIES
from explorer.ui.dialogs.help import anchor

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(
        r"^```(python|sh)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in examples(page):
        if language == "python":
            exec(code, names)
            continue
        for line in code.splitlines():
            program, *words = shlex.split(line, comments=True)
            if "<" in words:
                monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path(words[-1]).read_bytes())))
                words = words[:-2]
            assert (program, main(words)) == ("retract-explorer", 0), line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, section in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if section:
            assert section in map(anchor, re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")))


def test_the_readme_lists_every_page():
    listed = re.findall(r"\]\((docs/\w+\.md)\)", PAGES[0].read_text(encoding="utf-8"))
    assert {ROOT / path for path in listed} == set(PAGES[1:])


def test_the_readme_counts_the_classes_and_the_numbers():
    classes, text = sum(each.is_class for each in PROPERTIES.values()), PAGES[0].read_text(encoding="utf-8")
    counts = re.findall(r"(\d+) (classes|numbers)", text)
    assert counts == [(str(classes), "classes"), (str(len(PROPERTIES) - classes), "numbers")]


def test_the_source_cites_only_pages_that_exist():
    texts = (path.read_text(encoding="utf-8") for path in (ROOT / "explorer").rglob("*.py"))
    assert {ROOT / path for text in texts for path in re.findall(r"docs/\w+\.md", text)} <= set(PAGES)


def test_the_generated_tables_are_up_to_date():
    for page, text in runpy.run_path(str(ROOT / "packaging" / "manual_tables.py"))["refreshed"]().items():
        assert page.read_text(encoding="utf-8") == text, "run packaging/manual_tables.py"
