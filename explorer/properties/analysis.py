"""What is known about one graph, and its JSON."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from explorer.algorithms.basic.answers import Answer
from explorer.algorithms.basic.traversal import components
from explorer.algorithms.classes import Verdict
from explorer.algorithms.colouring.chromatic_number import Colouring
from explorer.algorithms.distances import ComponentDistances, Distances
from explorer.model.graph import Graph
from explorer.model.quoting import filled_in
from explorer.model.values import computed_name
from explorer.properties.row import Property
from explorer.properties.table import PROPERTIES
from explorer.properties.verdicts import verdict
from explorer.runtime.arrays import Array
from explorer.runtime.words import counted

Finding = tuple[str, Distances | Colouring | Answer]


@dataclass(frozen=True, eq=False)
class Analysis:
    """What is known so far about one graph. A result that is missing was not asked for, or is not ready."""

    graph: Graph
    results: Mapping[str, Any] = field(default_factory=dict)  # the findings, by name
    notes: tuple[str, ...] = ()

    def including(self, finding: Finding) -> Analysis:
        return replace(self, results={**self.results, finding[0]: finding[1]})

    def named_as(self, graph: Graph) -> Analysis:
        """From the analysis of a `Nameless` graph."""
        return Analysis(graph, dict(with_names(found, graph) for found in self.results.items()), self.notes)

    @property
    def distances(self) -> Distances | None:
        return self.results.get("distances")

    @property
    def colouring(self) -> Colouring | None:
        return self.results.get("colouring")

    def answers(self) -> list[tuple[Property, Answer]]:
        """In the order of the table."""
        return [(row, self.results[name]) for name, row in PROPERTIES.items() if name in self.results]

    def verdict(self, name: str) -> Verdict | None:
        row = PROPERTIES[name]
        return verdict(row, self.results[name]) if row.is_class and name in self.results else None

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
        for row, answer in self.answers():
            if row.is_class:
                entry = {"member": answer.value, "certificate": row.reason(answer).to_json(graph)}
                report.setdefault("classes", {})[row.name] = entry
            else:
                report.setdefault("properties", {})[row.name] = row.to_json(graph, answer)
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


def with_names(finding: Finding, graph: Graph) -> Finding:
    name, result = finding
    if not isinstance(result, Answer):
        return finding
    witness, bound = (w and replace(w, text=filled_in(w.text, graph)) for w in (result.witness, result.bound))
    return name, replace(result, witness=witness, bound=bound)


def colouring_json(graph: Graph, colouring: Colouring) -> dict[str, Any]:
    return {
        "colours": colouring.colours,
        "lower_bound": colouring.lower_bound,
        "colour": dict(zip(graph.names, colouring.colour.tolist(), strict=True)),
        "clique": [graph.name(vertex) for vertex in colouring.clique.tolist()],
    }


def vertex_columns(analysis: Analysis, attributes: Mapping[str, Array] | None = None) -> dict[str, Array]:
    """The vertex table, as far as it is known. Components and colours count from 1, as in the captions."""
    columns = {"degree": analysis.graph.degrees, "component": components(analysis.graph).label + 1}
    if analysis.distances is not None:
        columns["eccentricity"] = analysis.distances.eccentricity
    if analysis.colouring is not None:
        columns["colour"] = analysis.colouring.colour + 1
    attributes = attributes or {}
    return {**{computed_name(name, attributes): cells for name, cells in columns.items()}, **attributes}


def size_summary(graph: Graph) -> str:
    return f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}"
