"""docs/paper.md lists every statement once, and what it names exists."""

import ast
import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]
COUNTS = {"Theorem": 10, "Lemma": 27, "Proposition": 4, "Corollary": 2}
ROWS = [
    [cell.strip() for cell in line.split("|")[1:-1]]
    for line in (ROOT / "docs" / "paper.md").read_text(encoding="utf-8").splitlines()
    if re.match(rf"\| ({'|'.join(COUNTS)}) \d", line)
]


@cache
def functions(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    return {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}


def exists(name):
    *modules, function = name.split(".")
    if function.startswith("test_") and not modules:
        return any(f"def {function}(" in text for text in sources_of_tests())
    return function in functions(ROOT.joinpath("explorer", "algorithms", *modules).with_suffix(".py"))


@cache
def sources_of_tests():
    return [path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py")]


def test_every_statement_has_one_row():
    expected = [f"{kind} {number + 1}" for kind, count in COUNTS.items() for number in range(count)]
    assert sorted(row[0] for row in ROWS) == sorted(expected)


def test_each_row_names_a_function_or_a_test_that_exists():
    for statement, _, code, _ in ROWS:
        names = re.findall(r"`([\w.]+)`", code)
        assert names, statement
        assert [name for name in names if not exists(name)] == []
    assert not exists("distances.split.nothing")
    assert not exists("test_" + "nothing_at_all")
