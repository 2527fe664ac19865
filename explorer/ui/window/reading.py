"""Reading into a tab: in the background, with questions where a file leaves doubt."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from explorer import formats
from explorer.algorithms.layout.placing import laid_out
from explorer.formats import Ambiguous, FormatError, ReadOptions, TableReading
from explorer.formats.common.options import DETECT, listed, without_flags
from explorer.formats.files.reading import Observer
from explorer.model.document import Document
from explorer.model.edits import annotating
from explorer.model.edits.changes import Edit, Selection
from explorer.runtime.arrays import Array
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.reading import ReadingDialog, TableDialog
from explorer.ui.panels.collection import CollectionPage, member_title
from explorer.ui.panels.origin import restore_panel
from explorer.ui.tab import GraphTab
from explorer.ui.window.workspace import Workspace

FIRST_HIGHLIGHTS = ("periphery", "centre")
Reader = Callable[[ReadOptions, Progress, Observer], Sequence[Document]]


@dataclass(frozen=True)
class Reopening:
    """A tab of the last run opens behind the others, and without a question or a message."""

    then: Callable[[GraphTab | None], object]  # None if it could not be read
    member: int = 0


@dataclass(frozen=True, eq=False)
class Opening:
    """One attempt to read something. A further one, with other options, takes the place of its tab."""

    window: Workspace
    read: Reader
    title: str
    then: Callable[[GraphTab], object] | None = None
    as_saved: bool = False
    file: Path | None = None
    again: Reopening | None = None

    def start(self, options: ReadOptions = DETECT, replacing: GraphTab | None = None) -> None:
        tables: list[TableReading] = []
        context = self.window.context

        def work(progress: Progress) -> tuple[Sequence[Document], Document]:
            documents = self.read(options, progress, tables.append)
            if not len(documents):
                raise ExplorerError(f"{self.title} holds no graph.")
            first = laid_out(documents[self._member(documents)], progress=progress)
            if not first.highlights and not self.as_saved:
                first = replace(first, highlights=FIRST_HIGHLIGHTS)
            return documents, first

        def read_differently(tab: GraphTab | None) -> None:
            prompts.present(TableDialog(self.window, tables[0], partial(self.start, replacing=tab)))

        def show(result: tuple[Sequence[Document], Document]) -> None:
            tab = self._add_tab(*result, options)
            if replacing in self.window.tabs and replacing.model.history.next_undo is None:
                self.window.remove_tab(replacing)
            notes = [without_flags(note) for note in result[1].notes]
            if tables and tables[0].layout:
                others = (note for note in notes if not note.startswith("Read the edges from"))
                notes = [f"Read as {tables[0].layout}.", *others]
            if notes:
                context.tell(f"{self.title}: {' '.join(notes)}")
            if tables:
                context.offer("Read differently…", partial(read_differently, tab))
            if self.then is not None:
                self.then(tab)

        def refuse(error: Exception) -> None:
            otherwise = partial(read_differently, replacing) if tables else None
            if isinstance(error, Ambiguous):
                again = partial(self.start, replacing=replacing)
                prompts.present(ReadingDialog(self.window, error, again, otherwise))
                return
            context.complain(error)
            if otherwise is not None and isinstance(error, FormatError):
                context.offer("Read differently…", otherwise)

        def reopen(again: Reopening, result: tuple[Sequence[Document], Document]) -> None:
            tab = self._add_tab(*result, options)
            if self.then is not None:
                self.then(tab)
            again.then(tab)

        start = partial(context.jobs.start, self.window, f"open {id(tables)}", f"Opening {self.title}", work)
        if (again := self.again) is None:
            start(show, refuse)
        else:
            start(partial(reopen, again), lambda _: None, lambda finished: finished or again.then(None))

    def _member(self, documents: Sequence[Document]) -> int:
        return self.again.member if self.again and 0 <= self.again.member < len(documents) else 0

    def _add_tab(self, documents: Sequence[Document], first: Document, options: ReadOptions) -> GraphTab:
        window, member = self.window, self._member(documents)
        title = self.title if len(documents) == 1 else member_title(self.title, member)
        tab = window.add_tab(first, title, show=self.again is None)
        if self.file is not None and self.file.is_file():  # a pipe cannot be read again
            if options.nodes is not None and os.path.isfile(options.nodes):
                # The next start may be from another folder.
                options = replace(options, nodes=os.path.abspath(options.nodes))
            tab.model.source = self.file, options
            tab.model.state_changed.emit()
        if len(documents) > 1:
            page = CollectionPage(tab, documents, self.title, window.move_on, window.open_graphs, member)
            tab.open_page("Collection", page, 270)
            if self.again is None:
                page.setFocus()
        restore_panel(tab)
        return tab


def _over(old: Array, new: Array) -> Array:
    return np.where([cell is None for cell in new], old, new)


def add_vertex_table(tab: GraphTab, path: Path, options: ReadOptions = DETECT) -> None:
    """One step of undo. An attribute that the graph has already keeps its values where the table has none."""
    context, document = tab.context, tab.model.document

    def add(found: formats.VertexTable) -> None:
        def make(present: Document, _: Selection) -> Edit | None:
            columns = {column: _over(present[column], cells) for column, cells in found.columns.items()}
            return annotating.exchange(present, None, columns, "Add vertex table")

        names = [column.name for column in found.columns]
        text = (
            f"{path.name}: Added {listed(names)} to the vertices."
            if names
            else f"{path.name} has no further column."
        )
        if found.strangers:
            rows = counted(len(found.strangers), "row that names", "rows that name")
            text += f" Left out {rows} no vertex: {listed(found.strangers, 3)}."
        context.writer.protect(path)
        if tab.model.graph is not document.graph:
            add_vertex_table(tab, path, options)
        elif names:
            tab.model.edit(make, partial(context.tell, text))
        else:
            context.tell(text)

    def refuse(error: Exception) -> None:
        if isinstance(error, Ambiguous):
            prompts.present(ReadingDialog(tab, error, partial(add_vertex_table, tab, path)))
        else:
            context.complain(error)

    work = partial(formats.read_vertex_table, path, document, options)
    context.jobs.start(tab.model, "vertex table", f"Reading {path.name}", work, add, refuse)
