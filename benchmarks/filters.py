"""Filters and the search beside nauty: `python -m benchmarks.filters [filters|search|kernels|girth]`.

Needs nauty's geng, pickg and planarg. The times are those of whole commands, start-up included.
"""

import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import igraph
import networkx as nx
import numpy as np

import explorer
from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.small.batch import Batch
from explorer.properties import PROPERTIES
from explorer.properties.batches import KERNELS
from explorer.query import parse
from explorer.query.search import search
from explorer.runtime.progress import UNWATCHED

# With pickg's options for the same graphs, where it has some.
FILTERS = {
    "diameter >= 4": ["-Z4:"],
    "omega == 4": ["-k4"],
    "girth >= 4": ["-~g3"],
    "chi == 4": [],
    "helly": [],
}
# OEIS A001349, A000088, A005142 and A000055.
COUNTS = {
    ("connected", 9): 261_080,
    ("connected", 10): 11_716_571,
    ("all", 9): 274_668,
    ("bipartite", 12): 212_780,
    ("trees", 20): 823_065,
}
EXPLORER = sys.executable, "-m", "explorer"


def nauty(name: str) -> str:
    return shutil.which(f"nauty-{name}") or shutil.which(name) or sys.exit(f"nauty's {name} is needed")


def timed(*words: str | Path) -> tuple[float, str]:
    def run() -> str:
        return subprocess.run(words, capture_output=True, text=True, check=True).stdout

    return best_time(run, enough=20)


def filters() -> None:
    def rows(path: Path) -> Iterator[list[str]]:
        planarg = timed(nauty("planarg"), "-q", path)[0]
        print(f"planarg on the 261,080 connected graphs with 9 vertices: {duration(planarg)}\n")
        for expression, options in FILTERS.items():
            seconds, lines = timed(*EXPLORER, "filter", path, "--where", expression)
            peer = "–"
            if options:
                theirs, expected = timed(nauty("pickg"), "-q", *options, path)
                assert lines == expected, expression
                peer = f"{seconds / theirs:.1f}"
            else:
                wanted, found = parse(expression), set(lines.split())
                for code in path.read_text().split()[::50]:
                    graph = explorer.Graph.from_networkx(nx.from_graph6_bytes(code.encode()))
                    assert wanted.matches(graph) == (code in found), code
            yield [
                f"`{expression}`",
                f"{len(lines.split()):,}",
                duration(seconds),
                f"{seconds / planarg:.2f}",
                peer,
            ]

    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([nauty("geng"), "-cq", "9", path := Path(folder, "nine.g6")], check=True)
        print_table(["Filter", "Matches", "Time", "Ratio to planarg", "Ratio to pickg"], list(rows(path)))


def searches() -> None:
    def row(among: str, n: int) -> list[str]:
        command = [*EXPLORER, "search", "--vertices", str(n), "--among", among, "--count"]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            count, usage = int(process.stdout.read()), os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - started
        assert count == COUNTS[among, n]
        options = {"connected": "-cuq", "all": "-uq", "bipartite": "-cbuq"}.get(among)
        peer = f"{seconds / timed(nauty('geng'), options, str(n))[0]:.1f}" if options else "–"
        return [
            f"{among}, {n} vertices",
            f"{count:,}",
            duration(seconds),
            f"{usage.ru_maxrss >> 10} MB",
            peer,
        ]

    timed(*EXPLORER, "search", "--vertices", "9", "--count")  # fills the cache
    print_table(["Search", "Graphs", "Time", "Memory", "Ratio to geng"], (row(*key) for key in COUNTS))


def kernels() -> None:
    """Each compiled kernel on all graphs with 8 vertices, and every 40th checked against its property."""
    batches = [step.matches for step in search([8], parse("true"), "all")]
    batch = Batch(np.concatenate([each.rows for each in batches]))
    everything = np.arange(len(batch))

    def row(name: str) -> list[str]:
        seconds, values = best_time(lambda: KERNELS[name].values(batch, everything, UNWATCHED), enough=60)
        for graph, value in zip(batch.graphs(everything[::40]), values[::40], strict=True):
            expected = PROPERTIES[name].value(graph)
            assert math.isnan(value) if expected is None else value == float(expected), (name, graph.edges)
        return [name, f"{seconds / len(batch) * 1e6:.2f} µs"]

    print_table(["Kernel", "For each graph"], map(row, KERNELS))


def girth() -> None:
    source = nx.complete_bipartite_graph(400, 400)
    copies = [explorer.Graph.from_networkx(source) for _ in range(3)]
    seconds, value = best_time(lambda: PROPERTIES["girth"].answer(copies.pop()).value, enough=60)
    theirs, expected = best_time(igraph.Graph.from_networkx(source).girth)
    assert value == expected == 4
    print_table(["Girth of", "Time", "igraph"], [["K400,400", duration(seconds), duration(theirs)]])


if __name__ == "__main__":
    parts = {"filters": filters, "search": searches, "kernels": kernels, "girth": girth}
    for part in sys.argv[1:] or parts:
        parts[part]()
