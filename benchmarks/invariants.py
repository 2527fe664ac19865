"""The numbers and the further classes: `python -m benchmarks.invariants FOLDER [hyperbolicity] [corpus]`.

The folder holds graph files and an `expected.tsv`, as for the tests.
"""

import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import explorer
from benchmarks.classes import unseen
from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.basic.traversal import components
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES
from explorer.runtime.progress import UNWATCHED
from tests.algorithms.invariants.oracles import FURTHER_CLASSES, NUMBERS
from tests.samples import expected_values

NETWORKS = ("jazz.graph", "netscience.gml", "power_grid.gml", "PGPgiantcompo.graph")
MOST_VERTICES, SECONDS = 500, 2.0
PEAK_MEMORY = """
import resource, sys, explorer
explorer.measure(explorer.read(sys.argv[1]), "hyperbolicity", time_limit=None)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def ours(graph: Graph) -> float | None:
    return explorer.measure(unseen(graph), "hyperbolicity", time_limit=None).value


def hyperbolicity_rows(folder: Path) -> Iterator[list[object]]:
    """Of the largest component, since Sage takes only connected graphs. Both use one core."""
    from sage.all__sagemath_graphs import Graph as SageGraph
    from sage.graphs.hyperbolicity import hyperbolicity

    for name in NETWORKS:
        whole = explorer.read(folder / name)
        graph = whole.induced(np.flatnonzero(components(whole).label == 0))
        ours(graph)  # compiles
        seconds, value = best_time(partial(ours, graph))
        peer, found = best_time(partial(hyperbolicity, SageGraph(graph.edges.tolist()), algorithm="BCCM"))
        assert value == float(found[0])
        memory = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, folder / name], text=True)
        times = duration(seconds), duration(peer), f"{peer / seconds:.1f}"
        yield [name, f"{graph.n:,}", value, *times, f"{int(memory)} MB"]


def corpus_rows(folder: Path) -> Iterator[list[object]]:
    """The longest wait for a first value or range, and what is still open after two seconds."""
    seen = set()
    for file in expected_values(folder):
        size = file["vertices"], file["edges"]
        if size in seen or not size[0].isdigit() or not 10 <= int(size[0]) <= MOST_VERTICES:
            continue
        seen.add(size)
        graph, waits, still_open = explorer.read(folder / file["file"]), [], []
        for row in (PROPERTIES[name] for name in (*FURTHER_CLASSES, *NUMBERS)):
            started, answers = time.perf_counter(), row.answers(unseen(graph), UNWATCHED.limited(SECONDS))
            first = next(answers)
            waits.append((time.perf_counter() - started, row.name))
            *_, last = first, *answers
            if not last.settled:
                still_open.append(f"{row.name} {row.brief(last)}")
        yield [file["file"], graph.n, f"{duration(max(waits)[0])} ({max(waits)[1]})", ", ".join(still_open)]


def main() -> None:
    folder, parts = Path(sys.argv[1]), sys.argv[2:] or ["hyperbolicity", "corpus"]
    if "hyperbolicity" in parts:
        header = ["Graph", "Vertices", "δ", "Ours", "Sage", "Ratio", "Our peak memory"]
        print_table(header, hyperbolicity_rows(folder))
    if "corpus" in parts:
        header = ["Graph", "Vertices", "Slowest first answer", f"Ranges left after {SECONDS:g} s"]
        print_table(header, corpus_rows(folder))


if __name__ == "__main__":
    main()
