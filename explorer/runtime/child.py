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


@contextlib.contextmanager
def _started(output: int) -> Iterator[subprocess.Popen[bytes]]:
    environment = {**os.environ, REQUEST: "1"}
    command = [sys.executable]
    if not getattr(sys, "frozen", False):
        command += ["-P", "-m", "explorer"]
        environment["PYTHONPATH"] = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    with subprocess.Popen(
        command, env=environment, stdin=subprocess.PIPE, stdout=output, stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def running(function: Callable[[], object]) -> Iterator[None]:
    """The function runs beside the block, and is stopped when the block ends."""
    with _started(subprocess.DEVNULL) as process:
        assert process.stdin is not None
        with contextlib.suppress(OSError), process.stdin:
            pickle.dump((function, ()), process.stdin)
        yield


def call(function: Callable[..., Result], *arguments: Any, progress: Progress) -> Result:
    request = pickle.dumps((function, arguments))
    with ThreadPoolExecutor(1) as pool, _started(subprocess.PIPE) as process:
        exchange = pool.submit(process.communicate, request)
        while not wait([exchange], timeout=0.03).done:
            if progress.cancelled:
                process.kill()
        progress.check()
    if process.returncode:
        raise ExplorerError(f"the process that did this work ended with status {process.returncode}")
    result: Result = pickle.loads(exchange.result()[0])
    return result


def serve() -> None:
    function, arguments = pickle.load(sys.stdin.buffer)
    pickle.dump(function(*arguments), sys.stdout.buffer)
