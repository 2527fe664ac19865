"""Tries an installed or bundled program from a strange folder, with no home to write to.

Usage: try_installed.py PROGRAM. The last step needs an X server and xdotool.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SECONDS = 120


def try_commands(program: str) -> None:
    def run(*words: str) -> str:
        return subprocess.run(
            [program, *words], check=True, stdout=subprocess.PIPE, text=True, timeout=SECONDS
        ).stdout

    Path("cycle.dot").write_text("graph { a -- b -- c -- d -- e -- f -- a }")
    report = json.loads(run("analyse", "cycle.dot", "--json"))
    assert report["distances"]["components"][0]["diameter"] == 3
    assert report["classes"]["bipartite_retract"]["member"] is False
    # Large enough for compiled kernels; and the Grötzsch graph needs the SAT solver.
    run("generate", "grid", "60", "60", "-o", "grid.gml")
    assert json.loads(run("diameter", "grid.gml", "--json"))["diameter"] == 118
    Path("groetzsch.g6").write_text("JkLTAQGK?N_\n")
    assert json.loads(run("analyse", "groetzsch.g6", "--json"))["colouring"]["lower_bound"] == 4
    run("embed", "cycle.dot", "-o", "retract.retract")
    for kind, start in (("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")):
        run("export", "retract.retract", "-o", f"figure.{kind}", "--show", "centre,colouring")
        assert Path(f"figure.{kind}").read_bytes().startswith(start)


def try_window(program: str) -> None:
    def window_named(pattern: str) -> str:
        search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", pattern]
        return subprocess.run(
            search, check=True, stdout=subprocess.PIPE, text=True, timeout=SECONDS
        ).stdout.split()[0]

    with subprocess.Popen([program, "cycle.dot"]) as process:
        try:
            window = window_named("^cycle.dot")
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
        try_commands(installed)
        try_window(installed)
    print("The installed program analyses, exports and opens its window.")
