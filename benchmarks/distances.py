"""The diameter and all eccentricities beside NetworKit, Sage and igraph: `python -m benchmarks.distances`.

With EXPLORER_CORPUS set, the largest components of its real networks follow. A peer that is stopped counts
with its time limit, so a ratio can only be too low.
"""

import os
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from benchmarks.distance_graphs import RECIPES, benchmark_graph, forgetful, shuffled
from benchmarks.distance_peers import DIAMETER_PEERS, SAGE_ECCENTRICITIES, run_peer
from benchmarks.harness import best_time, duration, print_table
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.distances import diameter, eccentricities
from explorer.formats import read_document
from explorer.model.graph import Graph

VERTICES = 20_000
FAMILIES = list(RECIPES)[:9]
NETWORKS = (
    "karate.gml",
    "jazz.graph",
    "us_airports.gexf",
    "netscience.gml",
    "power_grid.gml",
    "PGPgiantcompo.graph",
)
SECONDS_PER_PEER = 12.0
# Once one peer has answered, the others cannot change the ratio by being slower.
SECONDS_PER_SLOWER_PEER = 2.0


@dataclass(frozen=True)
class Race:
    cells: list[str]
    ours: float
    fastest_peer: float

    @property
    def ratio(self) -> float:
        return self.fastest_peer / self.ours


def race_for_diameter(title: str, graph: Graph) -> Race:
    ours, found = best_time(lambda: diameter(forgetful(graph)), repeats=7)
    cells, fastest = {}, SECONDS_PER_PEER
    for name, peer in DIAMETER_PEERS.items():
        seconds, value = run_peer(peer, graph, max(fastest, SECONDS_PER_SLOWER_PEER))
        assert value in (None, found.value), f"{title}: {name} says {value}, not {found.value}"
        cells[name] = _shown(seconds, value)
        fastest = min(fastest, seconds)
    size = [f"{graph.n:,}", f"{graph.m:,}", f"{found.value}"]
    return Race([title, *size, duration(ours), *cells.values()], ours, fastest)


def race_for_eccentricities(title: str, graph: Graph) -> Race:
    ours, found = best_time(lambda: eccentricities(forgetful(graph)), repeats=7)
    seconds, values = run_peer(SAGE_ECCENTRICITIES, graph, SECONDS_PER_PEER)
    assert values is None or found.values.tolist() == list(values), f"{title}: Sage disagrees"
    return Race([title, found.remark.rstrip("."), duration(ours), _shown(seconds, values)], ours, seconds)


def _shown(seconds: float, answer: object) -> str:
    return f"over {duration(seconds)}" if answer is None else duration(seconds)


def report(graphs: dict[str, Graph]) -> None:
    for heading, race, columns in (
        ("Diameter", race_for_diameter, ["Vertices", "Edges", "Diameter", "Explorer", *DIAMETER_PEERS]),
        ("All eccentricities", race_for_eccentricities, ["Work", "Explorer", "Sage DHV"]),
    ):
        races = [race(title, graph) for title, graph in graphs.items()]
        print_table([heading, *columns, "Ratio"], [[*each.cells, f"{each.ratio:.1f}×"] for each in races])
        behind = max(each.ours - each.fastest_peer for each in races)
        worst = f"at worst {duration(behind)} behind" if behind > 0 else "never behind"
        mean = geometric_mean(each.ratio for each in races)
        print(f"Geometric mean: {mean:.1f} times as fast as the fastest peer; {worst}.\n")


def largest_component(path: Path) -> Graph:
    graph = read_document(path).graph
    return shuffled(graph.induced(np.flatnonzero(components(graph).label == 0)))


def main() -> None:
    graphs = {title: benchmark_graph(title, VERTICES) for title in FAMILIES}
    eccentricities(graphs["Random cubic"])  # loads the machine code
    report(graphs)
    if corpus := os.environ.get("EXPLORER_CORPUS"):
        report({name: largest_component(Path(corpus, name)) for name in NETWORKS})


if __name__ == "__main__":
    main()
