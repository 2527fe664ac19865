"""The `retract-explorer` command, and the ways in which it can end."""

import contextlib
import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence

from explorer.runtime import child
from explorer.runtime.errors import ExplorerError

BY_SIGNAL = 128


def main(arguments: Sequence[str] | None = None) -> int:
    if os.environ.get(child.REQUEST):
        child.serve()
        return 0
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        # There is nothing to tidy up yet, and libraries turn an exception in an import into long reports.
        with _on_signal(signal.SIGINT, os._exit):
            from explorer.cli.dispatch import dispatch
        # Leaving by an exception removes what is half written.
        with _on_signal(signal.SIGTERM, sys.exit):
            status = dispatch(list(sys.argv[1:] if arguments is None else arguments))
        if sys.stdout is not None:
            sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return BY_SIGNAL + signal.SIGINT
    except OSError as error:
        if _is_closed_pipe(error):
            # The reader has had enough, as `head` does. Python would complain again when it flushes.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        cause = str(error)
    except ExplorerError as error:
        cause = str(error)
    except MemoryError:
        cause = "there is not enough memory"
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):
            return BY_SIGNAL + signal.SIGINT
        if os.environ.get("EXPLORER_DEBUG"):
            raise
        cause = f"a fault in the program ({type(error).__name__}: {error}); EXPLORER_DEBUG=1 shows where"
    complain(cause)
    return 1


def complain(cause: str) -> None:
    if sys.stderr is not None:
        print(f"retract-explorer: {cause}", file=sys.stderr)
    elif sys.platform == "win32":
        # The launcher of the window has no console, and Qt may be the very thing that failed.
        import ctypes

        error_icon = 0x10
        ctypes.windll.user32.MessageBoxW(None, cause, "Retract Explorer", error_icon)


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


@contextlib.contextmanager
def _on_signal(number: signal.Signals, leave: Callable[[int], object]) -> Iterator[None]:
    before = signal.getsignal(number)
    if threading.current_thread() is not threading.main_thread() or before in (None, signal.SIG_IGN):
        yield
        return
    signal.signal(number, lambda *_: leave(BY_SIGNAL + number))
    try:
        yield
    finally:
        signal.signal(number, before)
