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
from collections.abc import Callable
from typing import IO, Any

from explorer.runtime import child


class Compiler:
    """Takes the latest order first: it is the one that somebody waits for.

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
        self.urge(number)
        return number

    def urge(self, number: int) -> None:
        """Makes this the latest order."""
        with self._lock, contextlib.suppress(OSError, ValueError):
            if self._process is not None and self._process.stdin is not None:
                pickle.dump((number, self._orders[number][0]), self._process.stdin)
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
    orders: queue.PriorityQueue[tuple[int, int, bytes]] = queue.PriorityQueue()

    def receive() -> None:
        rank = 0
        try:
            with contextlib.suppress(EOFError, pickle.UnpicklingError):
                while True:
                    rank -= 1
                    number, order = pickle.load(sys.stdin.buffer)
                    orders.put((rank, number, order))
        finally:
            orders.put((0, -1, b""))

    threading.Thread(target=receive).start()
    importlib.import_module("explorer.runtime.compiled.cache")
    while (taken := orders.get())[1] >= 0:
        # Whatever fails here fails again where the kernel is called, and is reported there.
        with contextlib.suppress(Exception):
            module, name, signature = pickle.loads(taken[2])
            kernel = getattr(importlib.import_module(module), name)
            if kernel.is_cacheable:
                kernel.dispatcher.compile(signature)
        with contextlib.suppress(OSError):
            os.write(sys.stdout.fileno(), taken[1].to_bytes(4))
