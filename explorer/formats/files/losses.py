"""What writing would lose, and keeping the original of a file that is written over."""

import contextlib
import filecmp
import itertools
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from explorer.formats import edge_tables, graph6
from explorer.formats.common import output
from explorer.formats.common.options import joined, listed
from explorer.formats.files.catalogue import Format, Holds
from explorer.model import style
from explorer.model.columns import Owner
from explorer.model.document import Document
from explorer.runtime.storage import atomic_write, is_same_file

_OWNERS: tuple[Owner, ...] = ("vertex", "edge")
_COMMENTS = "Isolated vertices and odd names need comments, which igraph refuses. It reads GraphML whole."
_PLURALS = {"marked": "marks", "dash": "dashes", "label_at": "label places"}


def losses(document: Document, format: Format) -> list[str]:
    """What a file of this format would not hold of the document, as sentences. Highlights do not count."""
    holds, weights = format.holds, format.holds.weights and output.weights(document)
    lost, mixed = list(_lost_drawing(document, holds)), []
    for owner in _OWNERS:
        columns = output.attributes(document, owner)
        if owner not in holds.attributes:
            if names := [name for name in columns if (owner, name) != ("edge", weights)]:
                lost.append(f"the {owner} attribute{'s' if len(names) > 1 else ''} {listed(names)}")
        elif not holds.mixed_types:
            mixed += [name for name, cells in columns.items() if len(output.types_in(cells)) > 1]
    notes = [f"{format.title} cannot hold {joined(lost)}."] if lost else []
    if mixed:
        notes.append(f"{format.title} has one type for each attribute, and so holds {listed(mixed)} as text.")
    return notes


def _lost_drawing(document: Document, holds: Holds) -> Iterator[str]:
    graph = document.graph
    if not holds.names and graph.names != tuple(map(str, range(graph.n))):
        yield "the names"
    if not holds.positions and document.positions is not None:
        yield "the positions"
    for column in style.STYLES if document.columns else ():
        if (cells := output.in_use(document, column)) is None:
            continue
        if column not in holds.styles:
            yield f"the {column.of} {_PLURALS.get(column.name, column.name + 's')}"
        elif isinstance(column, style.Choice):
            yield from (f'the {column.name} "{word}"' for word in holds.lacks if (cells == word).any())
    if not holds.annotations:
        yield from (
            what for what, any_ in (("the regions", document.regions), ("the texts", document.texts)) if any_
        )


def warnings(document: Document, format: Format) -> list[str]:
    """All that a user should know before the document is written."""
    size = graph6.size_warning(document.graph) if format.name == "graph6" else None
    has_comments = format.name == "edgelist" and edge_tables.needs_comments(document.graph)
    return [*losses(document, format), *filter(None, [size, _COMMENTS if has_comments else None])]


@contextlib.contextmanager
def keeping_original(
    inputs: Iterable[str | os.PathLike[str]],
    destination: str | os.PathLike[str],
    tell: Callable[[str], object],
) -> Iterator[None]:
    """If the block changes a file that was read, a copy of that stays beside it.

    Readers pass over comments and layout without a note, so only the same bytes prove that nothing is lost.
    """
    if not (os.path.isfile(destination) and any(is_same_file(each, destination) for each in inputs)):
        yield
        return
    path = Path(destination)
    stem, dot, endings = path.name.partition(".")
    names = (
        f"{stem}-original{f'-{count}' if count > 1 else ''}{dot}{endings}" for count in itertools.count(1)
    )
    copy = next(each for each in map(path.with_name, names) if not os.path.lexists(each))
    with open(path, "rb") as old, atomic_write(copy) as new:
        shutil.copyfileobj(old, new)
    shutil.copymode(path, copy)
    try:
        yield
    finally:
        if filecmp.cmp(path, copy, shallow=False):
            copy.unlink()
        else:
            tell(f"Kept the original as {copy.name}, since the new {path.name} may hold less.")
