"""The tabs of one run, remembered for the next.

A tab with a file is read from there again; any other without unsaved work from a copy. Unsaved work is
left to `recovery`. Of several running windows, only the first remembers its tabs.
"""

import contextlib
import json
import threading
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from explorer import formats
from explorer.formats import ReadOptions
from explorer.formats.common.options import DETECT, listed
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.storage import atomic_write, preferred_state_folder, state_folder
from explorer.ui.open_graph import OpenGraph
from explorer.ui.panels.collection import CollectionPage
from explorer.ui.tab import GraphTab
from explorer.ui.window.files import Files
from explorer.ui.window.reading import Opening, Reopening
from explorer.ui.window.workspace import Workspace

RESTORES = "restore tabs"
REMEMBER_MILLISECONDS = 2_000
# In vertices and edges. Quitting may have to wait for a copy.
LARGEST_COPIED = 300_000

_writing = threading.Lock()


@dataclass(frozen=True)
class Remembered:
    title: str
    file: str = ""
    options: ReadOptions = DETECT
    member: int = 0  # of a collection
    copy: str = ""  # a name in the session's folder
    is_current: bool = field(default=False, kw_only=True)


class Session(QObject):
    def __init__(self, window: Workspace, files: Files) -> None:
        super().__init__(window)
        self._window, self._files, self._context = window, files, window.context
        self._folder = (state_folder() or preferred_state_folder()) / "tabs"
        # While it exists, tabs are being restored. If one of them ends the program, it must not do so again.
        self._marker = self._folder / "restoring"
        self._lock = QLockFile(str(self._folder / "lock"))
        self._lock.setStaleLockTime(0)
        self.earlier: list[Remembered] = []  # of the last run, unless they were restored
        self._waiting: list[Remembered] = []  # to be restored
        self._stored: list[Remembered] | None = None
        self._copies: dict[OpenGraph, tuple[Document, str]] = {}
        self._timer = QTimer(self, singleShot=True, interval=REMEMBER_MILLISECONDS)
        self._timer.timeout.connect(self.remember)

    def begin(self, otherwise: Callable[[], object] | None) -> None:
        """Restores the tabs, and calls `otherwise` if there are none. Without it, it only notes them."""
        with contextlib.suppress(OSError):
            self._folder.mkdir(exist_ok=True)
        was_cut_off = False
        if self._lock.tryLock(0):
            self.earlier, was_cut_off = _read(self._folder), self._marker.exists()
            self._mark(False)
            self._window.changed.connect(self._schedule)
            self._window.ending.connect(self._end)
        if otherwise is None:
            return
        if self.earlier and self._context.flag(RESTORES, True) and not was_cut_off:
            self.restore(otherwise)
            return
        otherwise()
        if self.earlier and was_cut_off:
            self._context.tell("The last start ended while it was reopening your tabs, so they stay closed.")
            self._context.offer("Reopen them", self.restore)

    def restore(self, otherwise: Callable[[], object] | None = None) -> None:
        """One at a time, and first the one that was in front."""
        window, entries, self.earlier = self._window, self.earlier, []
        places = sorted(range(len(entries)), key=lambda place: not entries[place].is_current)
        restored: dict[int, GraphTab] = {}
        missing: list[str] = []
        in_front = window.tab

        def go_on() -> None:
            self._waiting = [entries[place] for place in sorted(places)]
            self._mark(bool(places))
            if places:
                self._reopen(entries[places[0]], take)
                return
            if not restored and otherwise is not None and window.tab is window.placeholder:
                otherwise()
            if missing:
                self._context.tell(
                    f"Not reopened, being gone, unreadable or too large to keep: {listed(missing)}."
                )

        def take(tab: GraphTab | None) -> None:
            place = places.pop(0)
            if tab is None:
                missing.append(Path(entries[place].file).name or entries[place].title)
            else:
                later = [other for at, other in restored.items() if at > place and other in window.tabs]
                if later:
                    window.move_tab(tab, min(map(window.tabs.index, later)))
                if not restored and window.tab is in_front:
                    window.bring_forward(tab)
                restored[place] = tab
            go_on()

        go_on()

    def _reopen(self, entry: Remembered, then: Callable[[GraphTab | None], object]) -> None:
        def adopt(tab: GraphTab) -> None:
            self._copies[tab.model] = tab.model.document, entry.copy

        def read(*_: object) -> list[Document]:
            return [formats.read_document(self._folder / entry.copy)]

        if entry.file:
            self._files.open(Path(entry.file), entry.options, Reopening(then, entry.member))
        else:
            Opening(self._window, read, entry.title, adopt, as_saved=True, again=Reopening(then)).start()

    def _mark(self, is_restoring: bool) -> None:
        with contextlib.suppress(OSError):
            self._marker.touch() if is_restoring else self._marker.unlink()

    def _schedule(self) -> None:
        if self._lock.isLocked() and not self._timer.isActive():
            self._timer.start()

    def remember(self) -> None:
        if (entries := self._entries()) != self._stored:
            self._stored = entries
            self._context.jobs.start(self, "remember", "", self._writer(entries), lambda _: None)

    def _end(self) -> None:
        self._timer.stop()
        self._context.jobs.drop(self)
        self._writer(self._entries())(UNWATCHED)
        self._mark(False)
        self._lock.unlock()

    def _writer(self, entries: list[Remembered]) -> Callable[[Progress], None]:
        copies = {name: document for document, name in self._copies.values()}
        return partial(_write, self._folder, entries, copies, [*entries, *self.earlier])

    def _entries(self) -> list[Remembered]:
        tabs = self._window.tabs
        self._copies = {tab.model: self._copies[tab.model] for tab in tabs if tab.model in self._copies}
        found = ((self._entry(tab), tab is self._window.tab) for tab in tabs)
        return [*(replace(entry, is_current=in_front) for entry, in_front in found if entry), *self._waiting]

    def _entry(self, tab: GraphTab) -> Remembered | None:
        model, collection = tab.model, tab.findChild(CollectionPage)
        if model.source is not None and (collection is not None or model.path is None):
            path, options = model.source
            return Remembered(model.title, str(path), options, collection.shown if collection else 0)
        if model.path is not None:
            return Remembered(model.title, str(model.path))
        if model.history.modified or not model.graph.n:
            return None
        if model.graph.n + model.graph.m > LARGEST_COPIED:
            return Remembered(model.title)
        if model not in self._copies or self._copies[model][0] is not model.document:
            self._copies[model] = model.document, f"{uuid.uuid4().hex}.retract"
        return Remembered(model.title, copy=self._copies[model][1])


def _write(
    folder: Path,
    entries: Sequence[Remembered],
    copies: Mapping[str, Document],
    needed: Sequence[Remembered],
    progress: Progress,
) -> None:
    """A failure loses no work, and autosave warns of a full disk."""
    with _writing, contextlib.suppress(ExplorerError, OSError):
        for name in {entry.copy for entry in entries} & copies.keys():
            if not (folder / name).exists():
                formats.write_document(copies[name], folder / name, progress=progress)
        progress.check()
        with atomic_write(folder / "tabs.json") as stream:
            stream.write(json.dumps(list(map(asdict, entries))).encode())
        for stale in {*folder.glob("*.retract")} - {folder / entry.copy for entry in needed}:
            stale.unlink()


def _read(folder: Path) -> list[Remembered]:
    try:
        return [
            Remembered(
                str(each["title"]),
                str(each["file"]),
                ReadOptions(**each["options"]),
                int(each["member"]),
                str(each["copy"]),
                is_current=bool(each["is_current"]),
            )
            for each in json.loads((folder / "tabs.json").read_bytes())
        ]
    except (OSError, ValueError, TypeError, KeyError):
        return []
