"""Work in background threads, with results delivered on the GUI thread."""

from __future__ import annotations

import contextlib
import gc
import os
import queue
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Cancelled, Progress
from explorer.runtime.words import sentence

Result = TypeVar("Result")

WORKER_NICENESS = 10
POLL_MILLISECONDS = 8
POLLS_PER_OLDER_COLLECTION = 10
OLDER_PER_FULL_COLLECTION = 30
REST_MILLISECONDS = 300
# By default a busy worker keeps the GUI thread waiting for 5 ms each time that it needs the interpreter.
# Windows counts in whole milliseconds, and less would have the threads switch without end.
SWITCH_INTERVAL = 0.001 if sys.platform == "win32" else 0.0002


@dataclass(eq=False)
class Job:
    owner: object
    key: str
    title: str  # "" for chores, which the status bar does not show and Cancel does not stop
    on_result: Callable[[Any], object]
    on_error: Callable[[Exception], object] | None
    on_end: Callable[[bool], object] | None
    started: float = field(default_factory=time.monotonic)
    fraction: float | None = None
    text: str = ""
    error: Exception | None = None
    outbox: queue.SimpleQueue[Any] = field(default_factory=queue.SimpleQueue)

    def __post_init__(self) -> None:
        self.progress = Progress(self._note)

    def _note(self, fraction: float | None, text: str) -> None:
        self.fraction, self.text = fraction, text

    def run(self, work: Callable[[Progress], Iterable[Any]]) -> None:
        _give_way_to_the_window()
        self.progress.watch_thread()
        try:
            for result in work(self.progress):
                self.outbox.put(result)
        except Cancelled:
            pass
        except Exception as error:
            self.error = error


class _SharedInterpreter:
    """Settings of the whole process, which hold while a job of any window runs and are then given back."""

    def __init__(self) -> None:
        self._users: set[int] = set()
        self._before = (True, 0.0)

    def share(self, user: object) -> None:
        if not self._users:
            self._before = gc.isenabled(), sys.getswitchinterval()
            # The collector could destroy a Qt object from a worker, so meanwhile `Jobs._poll` runs it.
            gc.disable()
            sys.setswitchinterval(SWITCH_INTERVAL)
        self._users.add(id(user))

    def leave(self, user: object) -> None:
        if self._users == {id(user)}:
            collects, interval = self._before
            sys.setswitchinterval(interval + 1e-7)  # it is cut to whole microseconds
            if collects:
                gc.enable()
        self._users.discard(id(user))


_interpreter = _SharedInterpreter()


class Jobs(QObject):
    """A worker touches no Qt object: it fills a queue, which a timer empties.

    A job is known by its owner and key. Starting it again cancels the earlier run, and nothing
    of a cancelled run is delivered, so a stale result never arrives.
    """

    changed = Signal()
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # The work is kept here so that what it refers to is released on this thread.
        self._running: dict[Job, tuple[threading.Thread, object]] = {}
        self._polls = 0
        self._timer = QTimer(self, interval=POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    def start(
        self,
        owner: object,
        key: str,
        title: str,
        work: Callable[[Progress], Result],
        on_result: Callable[[Result], object],
        on_error: Callable[[Exception], object] | None = None,
        on_end: Callable[[bool], object] | None = None,
    ) -> None:
        """`on_end` learns whether the job finished, rather than failed or was stopped by the user."""
        self.stream(owner, key, title, lambda progress: [work(progress)], on_result, on_error, on_end)

    def stream(
        self,
        owner: object,
        key: str,
        title: str,
        work: Callable[[Progress], Iterable[Result]],
        on_result: Callable[[Result], object],
        on_error: Callable[[Exception], object] | None = None,
        on_end: Callable[[bool], object] | None = None,
    ) -> None:
        self.drop(owner, key)
        job = Job(owner, key, title, on_result, on_error, on_end)
        thread = threading.Thread(target=job.run, args=(work,), name=f"explorer job: {key}", daemon=True)
        self._running[job] = thread, work
        _interpreter.share(self)
        thread.start()
        if not self._timer.isActive():
            self._timer.start()

    def active(self, *owners: object) -> list[Job]:
        return [
            job
            for job in self._running
            if not job.progress.cancelled and (not owners or any(job.owner is owner for owner in owners))
        ]

    def is_running(self, owner: object, key: str) -> bool:
        return any(job.key == key for job in self.active(owner))

    @property
    def idle(self) -> bool:
        """Whether every thread has ended, those of cancelled jobs too."""
        return not self._running

    def drop(self, owner: object, key: str | None = None) -> None:
        """Cancels without a word."""
        for job in self.active(owner):
            if key is None or job.key == key:
                job.progress.cancel()

    def stop(self, *owners: object) -> None:
        """Cancels at the user's wish."""
        for job in self.active(*owners):
            if job.title:
                job.progress.cancel()
                if job.on_end is not None:
                    job.on_end(False)
        self.changed.emit()

    def shut_down(self, patience: float = 1.0) -> None:
        for job in self._running:
            job.progress.cancel()
        deadline = time.monotonic() + patience
        for thread, _ in self._running.values():
            thread.join(max(deadline - time.monotonic(), 0))
        self._poll()

    def _poll(self) -> None:
        for job, (thread, _) in list(self._running.items()):
            ended = not thread.is_alive()
            while not job.outbox.empty() and not job.progress.cancelled:
                job.on_result(job.outbox.get())
            if ended and job in self._running:
                del self._running[job]
                self._finish(job)
        self._polls += 1
        if not self._running:
            self._timer.stop()
            _interpreter.leave(self)
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1 if self._polls % POLLS_PER_OLDER_COLLECTION == 0 else 0)
        self.changed.emit()

    def _finish(self, job: Job) -> None:
        if job.progress.cancelled:
            return
        if job.error is not None:
            (job.on_error or self.failed.emit)(job.error)
        if job.on_end is not None:
            job.on_end(job.error is None)


def collect_at_rest(jobs: Jobs) -> None:
    """A full collection takes as long as a slow frame. From now on it waits until the jobs have ended."""
    gc.set_threshold(*gc.get_threshold()[:2], 2**30)

    def collect() -> None:
        if jobs.idle and gc.get_count()[2] > OLDER_PER_FULL_COLLECTION:
            gc.collect()

    timer = QTimer(jobs, singleShot=True, interval=REST_MILLISECONDS)
    timer.timeout.connect(collect)
    jobs.changed.connect(timer.start)


def _give_way_to_the_window() -> None:
    """With more workers than cores, painting would wait its turn. Only on Linux is niceness per thread."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.nice(WORKER_NICENESS)


def describe(error: BaseException) -> str:
    """An error as the user should read it. The details of a fault of ours go to standard error."""
    if isinstance(error, ExplorerError):
        return sentence(str(error))
    if isinstance(error, MemoryError):
        return "There is not enough memory for this. Your graph is unchanged."
    traceback.print_exception(error)
    return (
        f"Something went wrong inside the program ({type(error).__name__}: {error}). Your graph is unchanged."
    )
