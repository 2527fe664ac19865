"""Our functions in a child process, for work that would hold the GIL and cannot be interrupted."""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, TypeVar

from explorer.runtime.errors import ExplorerError
from explorer.runtime.progress import Progress

Result = TypeVar("Result")

# Set for the child, since a bundled program has no other way to run a module.
REQUEST = "EXPLORER_CHILD"


def _spawn(errors: int) -> subprocess.Popen[bytes]:
    environment = {**os.environ, REQUEST: "1"}
    command = [sys.executable]
    if not getattr(sys, "frozen", False):
        command += ["-P", "-m", "explorer"]
        environment["PYTHONPATH"] = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    return subprocess.Popen(
        command,
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=errors,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def start(function: Callable[[], object]) -> subprocess.Popen[bytes]:
    """A process that runs the function, with pipes to its standard input and output."""
    process = _spawn(subprocess.DEVNULL)
    assert process.stdin is not None
    with contextlib.suppress(OSError):
        pickle.dump((function, ()), process.stdin)
        process.stdin.flush()
    return process


@contextlib.contextmanager
def running(function: Callable[[], object]) -> Iterator[None]:
    """The function runs beside the block, and is stopped when the block ends."""
    with start(function) as process:
        try:
            yield
        finally:
            process.kill()


def call(function: Callable[..., Result], *arguments: Any, progress: Progress) -> Result:
    """What the function returns or raises. If its process dies instead, the error quotes its last words."""
    request = pickle.dumps((_answer, (function, arguments)))
    with ThreadPoolExecutor(1) as pool:
        process = _spawn(subprocess.PIPE)
        try:
            exchange = pool.submit(process.communicate, request)
            while not wait([exchange], timeout=0.03).done and not (progress.cancelled or progress.expired):
                pass
        finally:
            process.kill()
    progress.check()
    output, complaints = exchange.result()
    if process.returncode:
        last_words = complaints.decode(errors="replace").strip().splitlines()[-1:]
        raise ExplorerError(
            ": ".join([f"the process that did this work ended with status {process.returncode}", *last_words])
        )
    result: Result
    result, error = pickle.loads(output)
    if error is not None:
        raise error
    return result


def serve() -> None:
    function, arguments = pickle.load(sys.stdin.buffer)
    function(*arguments)


def _answer(function: Callable[..., object], arguments: tuple[Any, ...]) -> None:
    outcome: tuple[object, Exception | None]
    with open(os.dup(1), "wb") as reply:
        # What a library prints must not get into the reply.
        os.dup2(2, 1)
        try:
            outcome = function(*arguments), None
        except (ExplorerError, MemoryError) as error:
            outcome = None, error
        pickle.dump(outcome, reply)
