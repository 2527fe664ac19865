"""How long work reports, and learns that it should stop."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

LONGEST_PAUSE = 0.1  # in seconds


class Cancelled(Exception):
    """Nobody wants the result any more."""


class OutOfTime(Exception):
    """The time limit has passed. Whoever set the limit turns this into a range or an "unknown"."""


class Progress:
    """Passed to every long algorithm, which calls `report` or `check` about every 50 ms."""

    def __init__(self, listener: Callable[[float | None, str], None] | None = None) -> None:
        self._listener = listener
        self._parent: Progress | None = None
        self._deadline = math.inf
        self._cancelled = False

    def limited(self, seconds: float | None) -> Progress:
        """A child that stops with this one, or after `seconds`, and can be cancelled on its own."""
        child = Progress(self._listener)
        child._parent = self
        child._deadline = min(self._deadline, math.inf if seconds is None else time.monotonic() + seconds)
        return child

    def watch_thread(self) -> None:
        """Cancelling now also ends this thread's waits for the compiler, which are handed no `Progress`."""
        _thread.progress = self

    def unheard(self) -> Progress:
        """A child whose reports go nowhere, for the many small parts of one long job."""
        child = self.limited(None)
        child._listener = None
        return child

    def cancel(self) -> None:
        self._cancelled = True

    @property
    def cancelled(self) -> bool:
        return self._cancelled or (self._parent is not None and self._parent.cancelled)

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self._deadline

    def check(self) -> None:
        if _urgent.depth and _urgent.lock.acquire(timeout=LONGEST_PAUSE):
            _urgent.lock.release()
        if self.cancelled:
            raise Cancelled
        if self.expired:
            raise OutOfTime

    def report(self, fraction: float | None, text: str = "") -> None:
        """Say how far the work is (None where that is unknown), and stop if asked to."""
        self.check()
        if self._listener is not None:
            self._listener(fraction, text)


# The default wherever nobody watches. It is shared, so never cancel it.
UNWATCHED = Progress()


class _Thread(threading.local):
    progress = UNWATCHED


_thread = _Thread()


class _Urgent:
    lock = threading.RLock()
    depth = 0


_urgent = _Urgent()


@contextmanager
def others_paused() -> Iterator[None]:
    """Meanwhile, other threads wait in `Progress.check`.

    Each call into numpy, Qt or a kernel hands them the interpreter, and a frame makes hundreds of those.
    """
    with _urgent.lock:
        _urgent.depth += 1
        try:
            yield
        finally:
            _urgent.depth -= 1


def check_thread() -> None:
    if _thread.progress.cancelled:
        raise Cancelled
