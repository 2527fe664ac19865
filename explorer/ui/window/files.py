"""Opening and saving, and asking before work is lost."""

import io
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData

from explorer import formats
from explorer.explain.gallery import by_name
from explorer.formats import ReadOptions
from explorer.formats.common.options import DETECT
from explorer.formats.files.reading import Observer
from explorer.model.document import Document
from explorer.runtime.progress import Progress
from explorer.runtime.storage import file_stamp, is_same_file
from explorer.ui.dialogs import prompts
from explorer.ui.panels.collection import CollectionPage
from explorer.ui.tab import GraphTab
from explorer.ui.window.reading import Opening, Reopening
from explorer.ui.window.recovery import Leftover
from explorer.ui.window.workspace import Workspace

OWN_EXTENSION = ".retract"
MOST_RECENT_FILES = 10
MOST_LISTED = 12

Settling = Callable[[GraphTab, Callable[[], object]], None]  # saves or asks, and then goes on


class Files:
    def __init__(self, window: Workspace) -> None:
        self._window, self._context = window, window.context
        self._stamps: dict[Path, object] = {}  # of each file, as it was last read or saved here

    @property
    def recent(self) -> list[Path]:
        return [Path(name) for name in self._context.text("recent").splitlines()]

    def _note_recent(self, path: Path) -> None:
        paths = [path, *(other for other in self.recent if other != path)][:MOST_RECENT_FILES]
        self._context.settings.setValue("recent", "\n".join(map(str, paths)))

    def open(self, path: Path, options: ReadOptions = DETECT, again: Reopening | None = None) -> None:
        path, is_own = path.absolute(), path.suffix.lower() == OWN_EXTENSION
        stamp, earlier = file_stamp(path), self._owner(path)
        if earlier is not None and not self._has_changed(earlier.model.path or path):
            (self._window.show_tab if again is None else again.then)(earlier)
            return

        def opened(tab: GraphTab) -> None:
            if again is None:
                self._note_recent(path)
            if earlier in self._window.tabs and not earlier.model.history.modified:
                self._window.remove_tab(earlier)
                self._context.tell(f"{path.name} had changed on disk, and was read again.")
            if is_own:
                self._stamps[path.resolve()] = stamp
                self._bind(tab, path, tab.model.history.state)
            # A note on one of our own files says that saving will drop something.
            if not is_own or tab.model.document.notes:
                self._context.writer.protect(path)
            if options.nodes is not None:
                self._context.writer.protect(Path(options.nodes).absolute())

        read = partial(formats.open_collection, path)
        Opening(self._window, read, path.name, opened, is_own, path, again).start(options)

    def _owner(self, path: Path, besides: GraphTab | None = None) -> GraphTab | None:
        others = (tab for tab in self._window.tabs if tab is not besides)
        return next((tab for tab in others if tab.model.path and is_same_file(tab.model.path, path)), None)

    def _has_changed(self, path: Path) -> bool:
        if self._context.writer.is_writing(path):
            return False
        return file_stamp(path) not in (None, self._stamps.get(path.resolve()))

    def _bind(self, tab: GraphTab, path: Path, state: object) -> None:
        """A file belongs to one tab. Another that had it keeps its graph, as unsaved work."""
        if (other := self._owner(path, besides=tab)) is not None:
            other.model.path = other.model.source = None
            other.model.title += " (earlier)"
            _mark_unsaved(other)
            self._context.tell(f"What was open as {path.name} is now the unsaved tab {other.model.title}.")
        tab.model.saved(path, state)

    def open_mime_data(self, data: QMimeData | None) -> None:
        """What was pasted or dropped: files, or else text."""
        paths = [] if data is None else [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
        if paths:
            for path in paths:
                self.open(path)
        elif data is not None and data.text().strip():
            self.open_text(data.text())
        else:
            self._context.tell(
                "There is nothing to paste. Copy a graph first: its name, graph6, or any other format."
            )

    def open_text(self, text: str) -> None:
        def read(chosen: ReadOptions, progress: Progress, seen: Observer) -> list[Document]:
            return list(formats.read_text(text, chosen, progress, seen))

        if (known := by_name.maker_of(text)) is not None:
            self.open_made(lambda _: known[1](), known[0])
        else:
            Opening(self._window, read, "Pasted graph", _mark_only_copy).start()

    def open_bytes(self, content: bytes, options: ReadOptions) -> None:
        def read(chosen: ReadOptions, progress: Progress, seen: Observer) -> Sequence[Document]:
            return formats.open_collection(io.BytesIO(content), chosen, progress, seen)

        Opening(self._window, read, "Standard input", _mark_only_copy).start(options)

    def open_made(self, make: Callable[[Progress], Document], title: str, notice: str = "") -> None:
        tell = (lambda _: self._context.tell(notice)) if notice else None
        Opening(self._window, lambda _, progress, __: [make(progress)], title, tell).start()

    def save(self, tab: GraphTab, then: Callable[[], object] | None = None) -> None:
        if (path := tab.model.path) is None:
            self.save_as(tab, then)
        elif self._has_changed(path):
            prompts.ask(
                self._window,
                "The file has changed",
                f"Another program has changed {path.name} since it was opened or saved here.",
                ("Save as…", prompts.ACCEPT, partial(self.save_as, tab, then)),
                ("Overwrite", prompts.DISCARD, partial(self._write, tab, then, path)),
                prompts.CANCEL,
            )
        else:
            self._write(tab, then, path)

    def save_as(self, tab: GraphTab, then: Callable[[], object] | None = None) -> None:
        kinds = {"Retract Explorer": OWN_EXTENSION[1:]}
        prompts.ask_to_save(
            self._window, self._context, "Save as", tab.model.stem, kinds, partial(self._write, tab, then)
        )

    def _write(self, tab: GraphTab, then: Callable[[], object] | None, path: Path) -> None:
        if path.suffix.lower() != OWN_EXTENSION:
            # Another format would drop the style, so it does not count as saved.
            self.write_copy(tab, path)
            return
        document, history, state = tab.model.document, tab.model.history, tab.model.history.state

        def write(progress: Progress) -> None:
            formats.write_document(document, path, progress=progress)
            self._stamps = self._stamps | {path.resolve(): file_stamp(path)}

        def saved(_: None) -> None:
            self._note_recent(path)
            # Meanwhile the tab may have been closed, or its collection stepped on.
            for owner in self._window.tabs:
                if owner.model.history is history:
                    self._bind(owner, path, state)
            if then is not None:
                # It may also have been edited again.
                self.confirm_closing(tab, then)

        self._context.writer.write(path, write, saved)

    def write_copy(self, tab: GraphTab, path: Path) -> None:
        document, writer = tab.model.document, self._context.writer
        losses: list[str] = []
        writer.write(
            path,
            lambda progress: formats.write_document(document, path, progress=progress, tell=losses.append),
            notes=losses,
        )

    def confirm_closing(self, tab: GraphTab, then: Callable[[], object]) -> None:
        if tab not in self._window.tabs or not tab.model.history.modified:
            then()
            return
        self._window.show_tab(tab)
        prompts.ask(
            self._window,
            "Unsaved changes",
            f"Save the changes to {tab.model.name}?",
            ("Save", prompts.ACCEPT, lambda: self.save(tab, then)),
            ("Discard", prompts.DISCARD, then),
            prompts.CANCEL,
        )

    def confirm_closing_all(self, tabs: Sequence[GraphTab], then: Callable[[list[GraphTab]], object]) -> None:
        """One question for them all. `then` gets those whose changes were given up."""
        unsaved = [tab for tab in tabs if tab.model.history.modified]

        def in_turn(settle: Settling, left: list[GraphTab], given_up: list[GraphTab]) -> None:
            if not left:
                then(given_up)
                return
            tab, *rest = left
            settle(
                tab,
                lambda: in_turn(settle, rest, [*given_up, tab] if tab.model.history.modified else given_up),
            )

        def save(tab: GraphTab, go_on: Callable[[], object]) -> None:
            if tab not in self._window.tabs:
                go_on()
                return
            self._window.show_tab(tab)
            self.save(tab, go_on)

        if len(unsaved) <= 1:
            in_turn(self.confirm_closing, unsaved, [])
            return
        prompts.ask(
            self._window,
            "Unsaved changes",
            f"{len(unsaved)} tabs have unsaved changes:\n{_lines([tab.model.name for tab in unsaved])}",
            ("Save all", prompts.ACCEPT, partial(in_turn, save, unsaved, [])),
            ("Ask for each", prompts.ACCEPT, partial(in_turn, self.confirm_closing, unsaved, [])),
            ("Discard all", prompts.DISCARD, partial(then, unsaved)),
            prompts.CANCEL,
        )

    def offer_recovery(self) -> None:
        leftovers = self._window.recovery.leftovers()
        if leftovers:
            titles = _lines([leftover.title for leftover in leftovers])
            prompts.ask(
                self._window,
                "Recover unsaved work",
                f"The program did not close properly. These had unsaved changes:\n{titles}",
                ("Recover", prompts.ACCEPT, lambda: list(map(self._recover, leftovers))),
                ("Discard", prompts.DISCARD, lambda: list(map(Leftover.discard, leftovers))),
                ("Later", prompts.REJECT, None),
            )

    def _recover(self, leftover: Leftover) -> None:
        def adopt(tab: GraphTab) -> None:
            self._window.recovery.adopt(tab.model, leftover)
            _mark_unsaved(tab)

        title = f"{leftover.title} (recovered)"
        Opening(
            self._window, lambda *_: [formats.read_document(leftover.file)], title, adopt, as_saved=True
        ).start()


def _lines(names: Sequence[str]) -> str:
    more = [f"and {len(names) - MOST_LISTED} more"] if len(names) > MOST_LISTED else []
    return "".join(f"\n  {name}" for name in (*names[:MOST_LISTED], *more))


def _mark_unsaved(tab: GraphTab) -> None:
    tab.model.history.mark_saved(None)
    tab.model.state_changed.emit()


def _mark_only_copy(tab: GraphTab) -> None:
    """What came from no file is unsaved work. A collection is for browsing, and would spawn a tab a step."""
    if not tab.findChildren(CollectionPage):
        _mark_unsaved(tab)
