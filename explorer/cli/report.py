"""Results as text for people. Programs should read the JSON instead."""

from collections.abc import Iterator
from itertools import groupby

from explorer.algorithms.distances import ComponentDistances, Diameter
from explorer.figure.text import one_line
from explorer.model.graph import Graph
from explorer.properties.analysis import Analysis, size_summary
from explorer.runtime.arrays import Array
from explorer.runtime.words import counted

MOST_NAMES = 12
MOST_COMPONENTS = 5
MOST_CLIQUES = 3
PLAIN_WIDTH = 18  # of the column of names


def diameter_line(graph: Graph, found: Diameter) -> str:
    if found.pair is None:
        return "no diameter: the graph has no vertices"
    first, second = (one_line(graph.name(vertex)) for vertex in found.pair)
    if found.value is None:
        return f"infinite diameter: no path joins {first} and {second}"
    return f"diameter {found.value}, between {first} and {second} (method: {found.method})"


def analysis_lines(analysis: Analysis) -> Iterator[str]:
    graph, distances = analysis.graph, analysis.distances
    yield size_summary(graph)
    yield from (f"Note: {note}" for note in analysis.notes)
    if distances is not None and graph.n:
        count = len(distances.components)
        yield "\nDistances" + (
            "" if distances.connected else f": {count:,} components, so the diameter is infinite"
        )
        for index in range(min(count, MOST_COMPONENTS)):
            component = distances.components[index]
            if count > 1:
                yield f" Component {index + 1}, of {counted(len(component.vertices), 'vertex', 'vertices')}"
            yield from _component_lines(graph, component)
        if count > MOST_COMPONENTS:
            yield f" and {count - MOST_COMPONENTS:,} more; --json lists them all"
    if analysis.colouring is not None:
        yield f"\nColouring\n  {analysis.colouring.statement}. {one_line(analysis.colouring.reason)}"
    width = max([PLAIN_WIDTH, *(len(row.name) for row, _ in analysis.answers())])
    for is_class, answers in groupby(analysis.answers(), lambda pair: pair[0].is_class):
        yield "\nClasses" if is_class else "\nNumbers"
        for row, answer in answers:
            reasons = one_line(" ".join(witness.text for witness in answer.witnesses))
            yield f"  {row.name:{width}} {row.brief(answer):8} {reasons}".rstrip()


def _component_lines(graph: Graph, component: ComponentDistances) -> Iterator[str]:
    found = component.central_cliques
    cliques = " ".join(f"{{{_names(graph, clique)}}}" for clique in found.cliques[:MOST_CLIQUES])
    if len(found.cliques) > MOST_CLIQUES:
        cliques += f" … ({'at least ' if found.capped else ''}{len(found.cliques):,} in all)"
    yield f"  diameter         {component.diameter}"
    yield f"  radius           {component.radius}"
    yield f"  periphery        {_names(graph, component.periphery)}"
    yield f"  centre           {_names(graph, component.centre)}"
    yield f"  central cliques  {cliques}"
    yield f"  diametral path   {_names(graph, component.diametral_path)}"


def _names(graph: Graph, vertices: Array) -> str:
    shown = ", ".join(one_line(graph.name(vertex)) for vertex in vertices[:MOST_NAMES])
    return f"{shown}, … ({len(vertices):,} in all)" if len(vertices) > MOST_NAMES else shown
