"""Commands with an empty cache of kernels beside a full one: `python -m benchmarks.first_run FILE`.

The window needs a screen, or `xvfb-run`. Each run has its own process, and must give the same output.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.harness import duration, print_table

# The compiling child outlives a command, and has ended once the cache has been at rest for so long.
SECONDS_OF_REST = 8


def run(arguments: list[str], folder: Path, **variables: str) -> tuple[float, bytes]:
    settings = {"EXPLORER_CACHE": str(folder / "cache"), "EXPLORER_STATE": str(folder / "state")}
    environment = {**os.environ, **settings, "EXPLORER_KERNELS": "auto", **variables}
    output, started = folder / "output", time.perf_counter()
    with output.open("wb") as file:
        subprocess.run([sys.executable, "-m", *arguments], env=environment, stdout=file, check=True)
    return time.perf_counter() - started, output.read_bytes()


def wait_for_rest(cache: Path) -> None:
    before = None
    while before != (before := sorted(cache.rglob("*"))):
        time.sleep(SECONDS_OF_REST)


def row(title: str, arguments: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        first, expected = run(arguments, folder)
        wait_for_rest(folder / "cache")
        run(arguments, folder, EXPLORER_KERNELS="compiled")
        later, output = min(run(arguments, folder) for _ in range(3))
        wait_for_rest(folder / "cache")
    assert output == expected, f"{title} gives another output with an empty cache"
    return [title, duration(first), duration(later), f"{first / later:.2g}×"]


def open_in_window(path: Path) -> None:
    from PySide6.QtWidgets import QApplication

    from benchmarks.window import Watch, is_quiet
    from explorer.formats import ReadOptions
    from explorer.ui import app, warm_up

    application = QApplication([])
    window = app.start([path], ReadOptions())
    with warm_up.in_background():
        Watch().until(lambda: window.tab.live.analysis.graph.n > 0 and is_quiet(window))
        print(window.tab.live.analysis.to_json()["distances"], flush=True)
    del application
    os._exit(0)


def main(path: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        jobs = {
            "`analyse`": ["explorer", "analyse", path, "--json"],
            "`export`": ["explorer", "export", path, "--show", "periphery,centre", "-o", f"{folder}/a.svg"],
            "Opened and analysed in the window": ["benchmarks.first_run", "--window", path],
        }
        print_table(
            [Path(path).name, "Empty cache", "Full cache", "Ratio"], (row(*job) for job in jobs.items())
        )


if __name__ == "__main__":
    if sys.argv[1] == "--window":
        open_in_window(Path(sys.argv[2]))
    main(sys.argv[1])
