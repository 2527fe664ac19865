"""Writing the user's files. A write outlives the tab that asked for it, and quitting waits for it."""

import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from explorer.formats import keeping_original
from explorer.runtime.progress import Progress
from explorer.runtime.storage import is_same_file
from explorer.ui.jobs import Jobs, Result

SECONDS_BETWEEN_CHECKS = 0.05


class Writer:
    def __init__(self, jobs: Jobs, tell: Callable[[str], object]) -> None:
        self._jobs, self._tell = jobs, tell
        self._count = 0
        self._latest: dict[Path, threading.Event] = {}  # set once that write has ended
        self._when_done: Callable[[], object] | None = None
        self._originals: set[Path] = set()

    @property
    def busy(self) -> bool:
        return bool(self._jobs.active(self))

    def is_writing(self, path: Path) -> bool:
        return path in self._latest and not self._latest[path].is_set()

    def protect(self, path: Path) -> None:
        """This file holds more than was read from it, so the first write over it keeps a copy."""
        self._originals = self._originals | {path}

    def write(
        self,
        path: Path,
        work: Callable[[Progress], Result],
        then: Callable[[Result], object] | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        """Writes to one path take turns, so that the last one asked for is the one that stays.

        The user is told of the `notes` in the end, so the work may still add to them.
        """
        kept: list[str] = []
        earlier, ended = self._latest.get(path), threading.Event()
        self._latest[path] = ended
        results: list[Result] = []
        failures: list[Exception] = []

        def in_turn(progress: Progress) -> Result:
            try:
                while earlier is not None and not earlier.wait(SECONDS_BETWEEN_CHECKS):
                    progress.check()
                originals = {other for other in self._originals if is_same_file(other, path)}
                with keeping_original(originals, path, kept.append):
                    result = work(progress)
                self._originals = self._originals - originals
                return result
            finally:
                ended.set()

        def fail(error: Exception) -> None:
            failures.append(error)
            self._jobs.failed.emit(error)

        def end(finished: bool) -> None:
            if not finished:
                self._when_done = None
                if not failures:
                    self._tell(f"Writing {path} was cancelled.")
                return
            if then is None or kept:
                self._tell(" ".join([f"Wrote {path}.", *notes, *kept]))
            if then is not None:
                then(results[0])
            if self._when_done is not None and not self.busy:
                action, self._when_done = self._when_done, None
                action()

        self._count += 1
        self._jobs.start(
            self, f"write {self._count}", f"Writing {path.name}", in_turn, results.append, fail, end
        )

    def when_done(self, action: Callable[[], object]) -> None:
        """Runs the action after the last write, unless one of them fails or is cancelled."""
        self._when_done = action
