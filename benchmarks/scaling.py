"""How the paper's algorithms grow, beside `auto` and the peers: `python -m benchmarks.scaling`.

It also draws docs/images/scaling.png. The paper's times include certifying the answer.
"""

import math
import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from benchmarks.distance_graphs import benchmark_graph, forgetful
from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.distances import diameter
from explorer.model.graph import Graph

SIZES = (10_000, 30_000, 100_000, 1_000_000)
CASES = (
    ("chordal_bipartite", "Crown"),
    ("chordal_bipartite", "Nodes and paths"),
    ("bipartite", "Cone"),
    ("bipartite", "Grid"),
    ("bipartite", "Product of trees"),
    ("chromatic", "K3 × king grid"),
)
# The most vertices that each peer is given; converting a graph for Sage takes quadratic time.
PEERS = {"NetworKit": 1_000_000, "Sage iFUB": 30_000, "Sage DHV": 30_000}
SECONDS_PER_PEER = 4.0
PLOT = Path(__file__).parent.parent / "docs" / "images" / "scaling.png"
STYLES = {
    "paper": ("#D55E00", "o", "The paper's algorithm"),
    "auto": ("#0072B2", "s", "auto"),
    "NetworKit": ("#009E73", "^", "NetworKit"),
    "Sage iFUB": ("#CC79A7", "v", "Sage iFUB"),
    "Sage DHV": ("#666666", "D", "Sage DHV"),
}


@dataclass(frozen=True)
class Point:
    n: int
    m: int
    seconds: dict[str, float]  # by the keys of STYLES; infinite where a peer was stopped
    megabytes: float


def measure_ours(graph: Graph, method: str) -> tuple[dict[str, float], int | None, float]:
    """Runs in a process of its own, whose peak memory therefore belongs to this graph."""
    seconds, values = {}, set()
    for key, name in (("paper", method), ("auto", "auto")):
        seconds[key], found = best_time(lambda name=name: diameter(forgetful(graph), name), 3, enough=2)
        assert key == "auto" or found.method == method, found.remark
        values.add(found.value)
    (value,) = values
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return seconds, value, int(peak[1]) / 1024 if peak else math.nan


def measure(method: str, title: str) -> list[Point]:
    from benchmarks.distance_peers import DIAMETER_PEERS, run_peer

    points, racing = [], set(PEERS)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        ours = []
        for size in SIZES:
            graph = benchmark_graph(title, size)
            ours.append((graph, *process.submit(measure_ours, forgetful(graph), method).result()))
    for graph, seconds, value, megabytes in ours:
        for name in sorted(name for name in racing if graph.n <= PEERS[name]):
            taken, answer = run_peer(DIAMETER_PEERS[name], graph, SECONDS_PER_PEER)
            assert answer in (None, value), f"{title}: {name} says {answer}, not {value}"
            seconds[name] = math.inf if answer is None else taken
            if answer is None:
                racing.remove(name)
        points.append(Point(graph.n, graph.m, seconds, megabytes))
    return points


def growth(points: list[Point]) -> str:
    """The exponent of n: 1 is linear, and 1.5 is m√n on these sparse graphs."""
    first, last = points[0], points[-1]
    return f"{math.log(last.seconds['paper'] / first.seconds['paper']) / math.log(last.n / first.n):.2f}"


def shown(seconds: float | None) -> str:
    return (
        ""
        if seconds is None
        else f"over {SECONDS_PER_PEER:g} s"
        if seconds == math.inf
        else duration(seconds)
    )


def draw(results: dict[tuple[str, str], list[Point]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9.6, 6.2), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    for axes, ((method, title), points) in zip(panels.flat, results.items(), strict=True):
        for key, (colour, marker, label) in STYLES.items():
            line = [(point.n, point.seconds[key]) for point in points if key in point.seconds]
            sizes, times = (
                [n for n, _ in line],
                [min(seconds, SECONDS_PER_PEER) if key in PEERS else seconds for _, seconds in line],
            )
            axes.loglog(
                sizes, times, color=colour, marker=marker, label=label, linewidth=1 if key in PEERS else 2
            )
            if line[-1][1] == math.inf:
                axes.loglog(sizes[-1], times[-1], color=colour, marker=marker, markerfacecolor="white")
        axes.set_title(f"{title}: {method}", fontsize=10)
        axes.grid(color="#e5e5e5")
    for axes in panels[-1]:
        axes.set_xlabel("Vertices")
    for axes in panels[:, 0]:
        axes.set_ylabel("Seconds for the diameter")
    figure.legend(
        *panels[0, 0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=len(STYLES),
        frameon=False,
        title=f"A hollow mark: stopped after {SECONDS_PER_PEER:g} s",
    )
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, dpi=100)


def main() -> None:
    results = {case: measure(*case) for case in CASES}
    print_table(
        ["Method", "Graph", "Vertices", "Edges", "Paper", "auto", *PEERS, "Peak memory"],
        [
            [*case, f"{point.n:,}", f"{point.m:,}"]
            + [shown(point.seconds.get(key)) for key in STYLES]
            + [f"{point.megabytes:.0f} MB"]
            for case, points in results.items()
            for point in points
        ],
    )
    print_table(
        ["Method", "Graph", "Exponent of n"], [[*case, growth(points)] for case, points in results.items()]
    )
    draw(results)


if __name__ == "__main__":
    main()
