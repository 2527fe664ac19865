"""Autosave, and getting the edits back after a crash.

Each running window keeps its unsaved documents in a folder of its own, which it locks. A folder whose
lock can be taken belongs to a window that died.
"""

import contextlib
import os
import shutil
import threading
import uuid
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from explorer import formats
from explorer.model.document import Document
from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.storage import atomic_write, preferred_state_folder, state_folder
from explorer.ui.context import Context
from explorer.ui.open_graph import OpenGraph

AUTOSAVE_MILLISECONDS = 2_000

_writing = threading.Lock()
_forgotten: set[Path] = set()  # a write that was under way must not bring these back


@dataclass(frozen=True)
class Leftover:
    file: Path
    title: str

    def discard(self) -> None:
        _remove(self.file)


class Recovery(QObject):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context = context
        self._files: dict[OpenGraph, Path] = {}
        self._written: dict[OpenGraph, object] = {}
        self._locks: dict[Path, QLockFile] = {}
        self._warned = False
        # A folder that cannot be made now is tried again, with a warning, when there is something to save.
        self._root = (state_folder() or preferred_state_folder()) / "autosave"
        self._folder = self._root / uuid.uuid4().hex
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MILLISECONDS)
        self._timer.timeout.connect(self.save_now)

    def watch(self, model: OpenGraph) -> None:
        self._files[model] = self._folder / f"{uuid.uuid4().hex}.retract"
        model.state_changed.connect(self._schedule)
        model.document_changed.connect(self._schedule)

    def forget(self, model: OpenGraph) -> None:
        self._context.jobs.drop(model, "autosave")
        self._written.pop(model, None)
        if (file := self._files.pop(model, None)) is not None:
            _forgotten.add(file)
            _remove(file)

    def _schedule(self) -> None:
        # Restarting the timer would put saving off for as long as the user keeps editing.
        if not self._timer.isActive():
            self._timer.start()

    def save_now(self) -> None:
        for model, file in self._files.items():
            if self._context.jobs.is_running(model, "autosave"):
                self._schedule()
            elif not model.history.modified:
                if self._written.pop(model, None) is not None:
                    _remove(file)
            elif self._written.get(model) is not model.document:
                self._start(model, file)

    def _start(self, model: OpenGraph, file: Path) -> None:
        document = model.document

        def written(_: None) -> None:
            self._written[model] = document
            if self._warned:
                self._warned = False
                self._context.tell("Autosave works again.")

        def end(finished: bool) -> None:
            if not finished:
                self._schedule()

        if self._lock(file.parent):
            # From now on there may be a file to remove.
            self._written.setdefault(model, file)
            work = partial(_write, file, document, model.name)
            self._context.jobs.start(model, "autosave", "", work, written, self._warn, end)
        else:
            self._warn(f"Cannot write in {file.parent}; the disk may be full.")
            self._schedule()

    def save_at_once(self) -> None:
        """Without a job or a word, for a process that is about to be ended."""
        for model, file in self._files.items():
            is_due = model.history.modified and self._written.get(model) is not model.document
            if is_due and self._lock(file.parent):
                # A job that is still writing an older state must not have the last word.
                self._context.jobs.drop(model, "autosave")
                with contextlib.suppress(ExplorerError):
                    _write(file, model.document, model.name, UNWATCHED)

    def _warn(self, cause: object) -> None:
        if not self._warned:
            self._warned = True
            self._context.tell(f"Autosave does not work, so save often. {cause}")

    def _lock(self, folder: Path) -> bool:
        if folder not in self._locks:
            with contextlib.suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
            lock = QLockFile(str(folder / "lock"))
            lock.setStaleLockTime(0)
            if lock.tryLock(0):
                self._locks[folder] = lock
        return folder in self._locks

    def leftovers(self) -> list[Leftover]:
        """What windows that died had not saved. It stays on disk until it is discarded."""
        folders = sorted(self._root.iterdir()) if os.path.isdir(self._root) else []
        orphaned = [
            folder for folder in folders if folder != self._folder and folder.is_dir() and self._lock(folder)
        ]
        return [
            Leftover(file, _title(file)) for folder in orphaned for file in sorted(folder.glob("*.retract"))
        ]

    def adopt(self, model: OpenGraph, leftover: Leftover) -> None:
        """The recovered tab autosaves to the same file, so its work is never only in memory."""
        self._files[model] = leftover.file
        self._written[model] = model.document

    def close(self) -> None:
        self._timer.stop()
        for folder, lock in self._locks.items():
            lock.unlock()
            if folder == self._folder or not any(folder.glob("*.retract")):
                shutil.rmtree(folder, ignore_errors=True)
        self._locks.clear()


def _write(file: Path, document: Document, title: str, progress: Progress) -> None:
    with _writing:
        progress.check()
        with atomic_write(file.with_suffix(".title")) as stream:
            stream.write(title.encode(errors="replace"))
        formats.write_document(document, file, progress=progress)
        if file in _forgotten:
            _remove(file)


def _title(file: Path) -> str:
    try:
        return file.with_suffix(".title").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return "Untitled"


def _remove(file: Path) -> None:
    for path in (file, file.with_suffix(".title")):
        with contextlib.suppress(OSError):
            path.unlink()
