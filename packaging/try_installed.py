"""Tries an installed or bundled program from a strange folder, with no home to write to.

Usage: try_installed.py PROGRAM. The last step needs an X server and xdotool.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

Run = Callable[..., str]

SECONDS = 120
OLD_WORKBOOK = Path(__file__).resolve().parents[1] / "tests" / "formats" / "inputs" / "edges.xls"
# The formulas need ziamath and its fonts, and the region's outline shapely.
WITH_MATHS = {
    "format": "retract-explorer",
    "version": 1,
    "maths": True,
    "vertices": ["$v_1$", r"$\alpha^2$", r"$\frac{x}{2}$"],
    "edges": [[0, 1], [1, 2]],
    "positions": [[0, 0], [1, 1], [2, 0]],
    "regions": [{"vertices": [0, 1], "label": "A region"}],
    "texts": [{"text": r"$\sqrt{n} \le \mathcal{O}(m)$", "at": [1, -1]}],
}


def output_of(program: str, *words: str) -> str:
    return subprocess.run(
        [program, *words], check=True, stdout=subprocess.PIPE, encoding="utf-8", timeout=SECONDS
    ).stdout


def try_analysis(run: Run) -> None:
    Path("cycle.dot").write_text("graph { a -- b -- c -- d -- e -- f -- a }")
    report = json.loads(run("analyse", "cycle.dot", "--json", "--only", "all"))
    assert report["distances"]["components"][0]["diameter"] == 3
    assert report["classes"]["bipartite_retract"]["member"] is False
    assert all(number["value"] is not None for number in report["properties"].values())
    # Large enough for compiled kernels.
    run("generate", "grid", "60", "60", "-o", "grid.gml")
    assert json.loads(run("diameter", "grid.gml", "--json"))["diameter"] == 118
    # The Grötzsch graph needs the SAT solver, and its automorphisms canonaut.
    Path("groetzsch.g6").write_text("JkLTAQGK?N_\n")
    report = json.loads(run("analyse", "groetzsch.g6", "--json", "--only", "colouring,automorphisms"))
    assert report["colouring"]["lower_bound"] == 4
    assert report["properties"]["automorphisms"]["value"] == 10
    # A child process reads this with calamine.
    assert json.loads(run("diameter", str(OLD_WORKBOOK), "--json"))["pair"] == ["a", "b"]


def try_search(run: Run) -> None:
    # OEIS A048192 and A000669: connected chordal graphs, and connected cographs.
    assert run("search", "--vertices", "8", "--where", "chordal", "--count") == "1614\n"
    assert run("search", "--vertices", "6", "--where", "free_of(P4)", "--count") == "33\n"


def try_figures(run: Run) -> None:
    run("embed", "cycle.dot", "-o", "retract.retract")
    Path("maths.retract").write_text(json.dumps(WITH_MATHS))
    for name in ("retract", "maths"):
        for kind, start in (("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("tex", b"\\doc")):
            run("export", f"{name}.retract", "-o", f"{name}.{kind}", "--show", "centre,colouring")
            assert Path(f"{name}.{kind}").read_bytes().startswith(start)
    # A formula that cannot be typeset is drawn as it was typed.
    texts = ElementTree.parse("maths.svg").iterfind(".//{*}text")
    words = " ".join(word for text in texts for word in text.itertext())
    assert "A region" in words
    assert "$" not in words, words


def try_window(program: str) -> None:
    def window_named(pattern: str) -> str:
        search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", pattern]
        return subprocess.run(
            search, check=True, stdout=subprocess.PIPE, text=True, timeout=SECONDS
        ).stdout.split()[0]

    with subprocess.Popen([program, "maths.retract"]) as process:
        try:
            window = window_named("^maths")
            subprocess.run(["xdotool", "windowfocus", "--sync", window], check=True)
            # The window may not yet know that it has the focus.
            deadline = time.monotonic() + SECONDS
            while process.poll() is None and time.monotonic() < deadline:
                subprocess.run(["xdotool", "key", "ctrl+q"], check=True)
                time.sleep(1)
            assert process.returncode == 0
        finally:
            process.kill()


if __name__ == "__main__":
    installed = str(Path(sys.argv[1]).absolute())
    # The compiler's process may still be filling a cache in there.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.chdir(folder)
        for name in [name for name in os.environ if name.startswith(("EXPLORER_", "XDG_", "QT_"))]:
            del os.environ[name]
        # Nothing can be made under a device, not even by root.
        os.environ.update(HOME=f"{os.devnull}/home", TMPDIR=folder)
        for trial in (try_analysis, try_search, try_figures):
            trial(partial(output_of, installed))
        try_window(installed)
    print("The installed program analyses, searches, typesets, exports and opens its window.")
