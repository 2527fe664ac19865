"""What the writers share."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from explorer.formats.common.builder import BATCH, WRITTEN_SCALE, batches
from explorer.model.document import Document
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Progress


def rows_in_batches(rows: Array, progress: Progress) -> Iterator[Iterator[tuple[Any, ...]]]:
    """Columns are converted, not rows: a list for each row would keep waking the garbage collector."""
    for start in range(0, len(rows), BATCH):
        progress.report(start / len(rows), "Writing")
        yield zip(*rows[start : start + BATCH].T.tolist(), strict=True)


def spelt(names: Sequence[str], spell: Callable[[str], str], progress: Progress) -> list[str]:
    return [spell(name) for batch in batches(names, progress) for name in batch]


def edge_lines(document: Document, template: str, ids: Sequence[object], progress: Progress) -> Iterator[str]:
    for pairs in rows_in_batches(document.graph.edges, progress):
        yield "".join([template % (ids[tail], ids[head]) for tail, head in pairs])


def vertex_lines(
    document: Document, line: Callable[[int, tuple[float, float] | None], str], progress: Progress
) -> Iterator[str]:
    """`line` gets each vertex and its position in the units of a file, with y downwards."""
    for vertices in batches(range(document.graph.n), progress):
        if document.positions is None:
            yield "".join([line(vertex, None) for vertex in vertices])
        else:
            xs, ys = (document.positions[vertices[0] : vertices[-1] + 1] * WRITTEN_SCALE).T.tolist()
            yield "".join(map(line, vertices, zip(xs, ys, strict=True)))
