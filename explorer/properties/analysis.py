"""Runs the algorithms on a graph, and yields their results as they finish."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import Any

from explorer.algorithms.basic.traversal import components
from explorer.algorithms.classes import CLASSES, Verdict, recognise_all
from explorer.algorithms.colouring.chromatic_number import Colouring, colourings
from explorer.algorithms.distances import ComponentDistances, Distances, summarise
from explorer.model.graph import Graph
from explorer.runtime.arrays import Array
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.words import counted

PARTS = ("distances", "colouring", "classes")
DEFAULT_TIME_LIMIT = 30.0

Finding = Distances | Colouring | Verdict


@dataclass(frozen=True, eq=False)
class Analysis:
    """What is known so far about one graph. A part that is missing was not asked for, or is not ready."""

    graph: Graph
    distances: Distances | None = None
    colouring: Colouring | None = None
    classes: Mapping[str, Verdict] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def including(self, finding: Finding) -> Analysis:
        if isinstance(finding, Distances):
            return replace(self, distances=finding)
        if isinstance(finding, Colouring):
            return replace(self, colouring=finding)
        return replace(self, classes={**self.classes, finding.name: finding})

    def to_json(self) -> dict[str, Any]:
        graph = self.graph
        report: dict[str, Any] = {"vertices": graph.n, "edges": graph.m, "notes": list(self.notes)}
        if self.distances is not None:
            report["distances"] = {
                "connected": self.distances.connected,
                "components": [
                    self._component_json(self.distances, part) for part in self.distances.components
                ],
            }
        if self.colouring is not None:
            report["colouring"] = colouring_json(graph, self.colouring)
        if self.classes:
            verdicts = [self.classes[name] for name in CLASSES if name in self.classes]
            report["classes"] = {
                verdict.name: {"member": verdict.member, "certificate": verdict.certificate.to_json(graph)}
                for verdict in verdicts
            }
        return report

    def _component_json(self, distances: Distances, component: ComponentDistances) -> dict[str, Any]:
        eccentricities = distances.eccentricity[component.vertices].tolist()
        return {
            "vertices": len(component.vertices),
            "diameter": component.diameter,
            "radius": component.radius,
            "eccentricity": dict(zip(self._named(component.vertices), eccentricities, strict=True)),
            "periphery": self._named(component.periphery),
            "centre": self._named(component.centre),
            "central_cliques": [self._named(clique) for clique in component.central_cliques.cliques],
            "central_cliques_capped": component.central_cliques.capped,
            "diametral_path": self._named(component.diametral_path),
        }

    def _named(self, vertices: Array) -> list[str]:
        return [self.graph.name(vertex) for vertex in vertices.tolist()]


def colouring_json(graph: Graph, colouring: Colouring) -> dict[str, Any]:
    return {
        "colours": colouring.colours,
        "lower_bound": colouring.lower_bound,
        "colour": dict(zip(graph.names, colouring.colour.tolist(), strict=True)),
        "clique": [graph.name(vertex) for vertex in colouring.clique.tolist()],
    }


def findings(
    graph: Graph,
    part: str,
    time_limit: float | None,
    progress: Progress = UNWATCHED,
    on_range: Callable[[int, int], None] | None = None,
) -> Iterator[Finding]:
    """One part's results. Distances are always exact, so the time limit binds only the other two."""
    if part == "distances":
        yield summarise(graph, progress=progress, on_range=on_range)
    elif part == "colouring":
        yield from colourings(graph, progress=progress.limited(time_limit))
    else:
        yield from recognise_all(graph, progress=progress.limited(time_limit))


def parts_named(names: Iterable[str]) -> list[str]:
    wanted = {name.strip().lower().replace("coloring", "colouring") for name in names}
    if unknown := sorted(wanted - set(PARTS)):
        raise ExplorerError(f"There is no part called {unknown[0]!r}: choose from {', '.join(PARTS)}")
    return [part for part in PARTS if part in wanted]


def analyse(
    graph: Graph,
    parts: Iterable[str] = PARTS,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    progress: Progress = UNWATCHED,
) -> Analysis:
    """The parts run side by side, so that none uses up another's time."""
    shared = progress.limited(None)
    analysis = Analysis(graph)
    with ThreadPoolExecutor(len(PARTS)) as pool:
        running = [
            pool.submit(lambda part: list(findings(graph, part, time_limit, shared)), part) for part in parts
        ]
        try:
            for future in running:
                for finding in future.result():
                    analysis = analysis.including(finding)
        finally:
            shared.cancel()
    return analysis


def vertex_columns(analysis: Analysis) -> dict[str, Array]:
    """The vertex table, as far as it is known. Components and colours count from 1, as in the captions."""
    columns = {"degree": analysis.graph.degrees, "component": components(analysis.graph).label + 1}
    if analysis.distances is not None:
        columns["eccentricity"] = analysis.distances.eccentricity
    if analysis.colouring is not None:
        columns["colour"] = analysis.colouring.colour + 1
    return columns


def size_summary(graph: Graph) -> str:
    return f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}"
