"""The picture of a verdict."""

from explorer.algorithms.classes import CLASSES, Verdict
from explorer.explain.witnesses import witness_picture
from explorer.figure.marks import Picture
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED, Progress


def picture(graph: Graph, verdict: Verdict, progress: Progress = UNWATCHED) -> Picture:
    noun = CLASSES[verdict.name].noun
    title = {
        True: f"This graph is {noun}",
        False: f"This graph is not {noun}",
        None: f"Whether this graph is {noun} is not known",
    }[verdict.member]
    return witness_picture(graph, title, [verdict.certificate], progress)
