"""The last steps: the algorithm's answer beside the true one and, outside the class, the reason."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from explorer.algorithms import distances
from explorer.algorithms.basic.recording import Recorder
from explorer.algorithms.basic.traversal import shortest_path
from explorer.algorithms.distances.estimate import Estimate, OutsideClass
from explorer.explain.walkthroughs.captions import named
from explorer.explain.witnesses import witness_picture
from explorer.figure.marks import Lines, Picture, Rings, Tone, along
from explorer.model.graph import Graph
from explorer.properties import PROPERTIES, recognise
from explorer.runtime.progress import Progress
from explorer.runtime.words import sentence

SECONDS_FOR_A_CERTIFICATE = 10.0
SECONDS_IF_RIGHT = 2.0


def recorded_run(
    diameter: Callable[[Graph, int, Progress, Recorder], Estimate],
    graph: Graph,
    seed: int,
    progress: Progress,
) -> tuple[Estimate | OutsideClass, list[object]]:
    """The algorithm's answer or its refusal, and what it recorded up to there."""
    events: list[object] = []
    try:
        return diameter(graph, seed, progress, events.append), events
    except OutsideClass as refusal:
        return refusal, events


def diameter_ending(
    graph: Graph,
    outcome: Estimate | OutsideClass,
    class_name: str,
    progress: Progress,
    found: tuple[int, int] | None = None,
) -> Iterator[Picture]:
    """If the algorithm has `found` a pair that is farthest apart, that is the one shown."""
    true = distances.diameter(graph, progress=progress)
    is_farthest = found is not None and len(shortest_path(graph, *found)) - 1 == true.value
    start, end = (found if is_farthest else true.pair) or (0, 0)
    marks = (
        Lines(
            f"A shortest path of length {true.value}", along(shortest_path(graph, start, end)), Tone.ORANGE
        ),
        Rings("Two vertices farthest apart" if start != end else "", [start, end], Tone.RED),
    )
    apart = (
        f"{named(graph, [start, end])} are at distance {true.value:,}, and no two are farther apart."
        if start != end
        else "a single vertex has diameter 0."
    )
    if isinstance(outcome, OutsideClass):
        title = f"The algorithm gives no answer; the true diameter is {true.value:,}"
        yield why_outside(graph, class_name, title, f"It stops because {outcome}", progress) or Picture(
            title, f"It stops because {outcome}. {sentence(apart)}", marks
        )
    elif outcome.value != true.value:
        title = f"The algorithm gives {outcome.value:,}; the true diameter is {true.value:,}"
        check = Picture("Checking the answer", f"An exact method disagrees: {apart}", marks)
        explained = why_outside(
            graph, class_name, title, "Its reasoning holds only within its class", progress
        )
        if explained:
            yield check
        cause = "The random sample may have been unlucky, or the graph lies outside the algorithm's class."
        yield explained or replace(check, title=title, text=f"{check.text} {cause}")
    else:
        title = f"The algorithm gives {outcome.value:,}, the true diameter"
        check = Picture(title, f"An exact method agrees: {apart}", marks)
        luck = "It is right here, but that is guaranteed only within its class"
        explained = (
            None
            if outcome.proved
            else why_outside(graph, class_name, title, luck, progress, SECONDS_IF_RIGHT)
        )
        if explained:
            yield replace(check, title="Checking the answer")
        yield explained or check


def why_outside(
    graph: Graph,
    class_name: str,
    title: str,
    lead: str,
    progress: Progress,
    seconds: float = SECONDS_FOR_A_CERTIFICATE,
) -> Picture | None:
    """The picture of why the graph is outside the class; None if it is inside, or if time ran out."""
    verdict = recognise(graph, class_name, progress=progress.limited(seconds))
    if verdict.member is not False:
        return None
    picture = witness_picture(graph, title, [verdict.certificate], progress)
    outside = f"is not {PROPERTIES[class_name].noun}"
    verdict_text = "" if lead.endswith(outside) else f" This graph {outside}."
    text = f"{lead}.{verdict_text} {picture.text}"
    return replace(picture, text=text)
