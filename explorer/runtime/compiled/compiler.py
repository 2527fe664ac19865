"""The child process that compiles kernels into the cache, so that this one need not stop for it."""

import atexit
import contextlib
import importlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from typing import IO, Any

from explorer.runtime import child

SECONDS_OF_CALM = 1.0

# Whether it is urgent, its number, and the pickled kernel and signature.
Order = tuple[bool, int, bytes]


class Compiler:
    """Takes the order that was urged last: somebody waits for it. Other orders wait for a calm moment.

    When this process ends, the child finishes its orders for the sake of the next run, and then ends too.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._orders: list[tuple[bytes, threading.Event]] = []
        self._gone = False

    def start(self) -> None:
        with self._lock:
            if self._process is None and not self._gone:
                try:
                    self._process = child.start(_serve)
                except OSError:
                    self._gone = True
                    return
                atexit.register(self._hang_up)
                threading.Thread(target=self._listen, args=(self._process.stdout,), daemon=True).start()

    def order(self, function: Callable[..., Any], signature: Any) -> int:
        self.start()
        order = pickle.dumps((function.__module__, function.__qualname__, signature))
        with self._lock:
            self._orders.append((order, threading.Event()))
            number = len(self._orders) - 1
        self._send(number, False)
        return number

    def urge(self, number: int) -> None:
        self._send(number, True)

    def _send(self, number: int, urgent: bool) -> None:
        with self._lock, contextlib.suppress(OSError, ValueError):
            if self._process is not None and self._process.stdin is not None:
                pickle.dump((urgent, number, self._orders[number][0]), self._process.stdin)
                self._process.stdin.flush()

    def is_done(self, number: int) -> bool:
        """Whether the child has done all that it can. The cache may lack the kernel even so."""
        return self._gone or self._orders[number][1].is_set()

    def _listen(self, replies: IO[bytes]) -> None:
        try:
            # Unbuffered, since a daemon thread must hold no lock when Python exits or forks.
            while reply := os.read(replies.fileno(), 4):
                self._orders[int.from_bytes(reply)][1].set()
        finally:
            self._gone = True

    def _hang_up(self) -> None:
        if self._process is not None and self._process.stdin is not None:
            with contextlib.suppress(OSError):
                self._process.stdin.close()

    def forget(self) -> None:
        """In a forked process the replies would go to the parent."""
        self._gone, self._process, self._lock = True, None, threading.Lock()


compiler = Compiler()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=compiler.forget)


def _serve() -> None:
    # A terminal or a notebook sends Ctrl+C to this process too, and may live on to wait for its replies.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    orders: queue.SimpleQueue[Order | None] = queue.SimpleQueue()

    def receive() -> None:
        try:
            with contextlib.suppress(EOFError, pickle.UnpicklingError):
                while True:
                    orders.put(pickle.load(sys.stdin.buffer))
        finally:
            orders.put(None)

    threading.Thread(target=receive).start()
    importlib.import_module("explorer.runtime.compiled.cache")
    # numba sets itself up in its first compilation.
    importlib.import_module("numba").njit("int64()")(lambda: 0)
    for _, number, order in by_urgency(orders):
        # Whatever fails here fails again where the kernel is called, and is reported there.
        with contextlib.suppress(Exception):
            module, name, signature = pickle.loads(order)
            kernel = getattr(importlib.import_module(module), name)
            if kernel.is_cacheable:
                kernel.dispatcher.compile(signature)
        with contextlib.suppress(OSError):
            os.write(sys.stdout.fileno(), number.to_bytes(4))


def by_urgency(orders: queue.SimpleQueue[Order | None]) -> Iterator[Order]:
    """Compiling cannot be interrupted, so an order that is not urgent must not be in the way of one that is.

    None says that no more will come.
    """
    urgent: list[Order] = []
    others: list[Order] = []
    is_open = True
    while urgent or others or is_open:
        try:
            order = orders.get(timeout=0 if urgent or not is_open else SECONDS_OF_CALM if others else None)
        except queue.Empty:
            yield (urgent or others).pop()
            continue
        if order is None:
            is_open = False
        else:
            (urgent if order[0] else others).append(order)
