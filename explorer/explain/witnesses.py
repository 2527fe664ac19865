"""From witnesses to a picture."""

from collections.abc import Sequence

from explorer.algorithms.basic.witnesses import Witness
from explorer.explain.shapes import shape_marks
from explorer.figure.marks import Picture, Tone
from explorer.model.graph import Graph
from explorer.runtime.progress import UNWATCHED, Progress


def witness_picture(
    graph: Graph, title: str, witnesses: Sequence[Witness], progress: Progress = UNWATCHED
) -> Picture:
    marks = [
        mark
        for witness, tone in zip(witnesses, Tone, strict=False)
        for mark in shape_marks(graph, witness, tone)
    ]
    return Picture(title, " ".join(witness.text for witness in witnesses), tuple(marks))
