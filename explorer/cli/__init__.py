"""The `retract-explorer` command."""

import difflib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from explorer.cli.arguments import COMMAND_NAMES, command_parser, read_options, window_parser
from explorer.cli.commands import RUNNERS
from explorer.cli.terminal import progress_bar
from explorer.runtime import child
from explorer.runtime.errors import ExplorerError
from explorer.runtime.screen import require_screen

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    if os.environ.get(child.REQUEST):
        child.serve()
        return 0
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        return _run_command(words) if words and words[0] in COMMAND_NAMES else _open_window(words)
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would complain again when it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return INTERRUPTED
    except (ExplorerError, OSError) as error:
        cause = str(error)
    except MemoryError:
        cause = "there is not enough memory"
    except Exception as error:
        if os.environ.get("EXPLORER_DEBUG"):
            raise
        cause = f"a fault in the program ({type(error).__name__}: {error}); EXPLORER_DEBUG=1 shows where"
    print(f"retract-explorer: {cause}", file=sys.stderr)
    return 1


def _run_command(words: list[str]) -> int:
    name = COMMAND_NAMES[words[0]]
    arguments = command_parser(name).parse_intermixed_args(words[1:])
    with progress_bar() as progress:
        RUNNERS[name](arguments, progress)
    sys.stdout.flush()
    return 0


def _open_window(words: list[str]) -> int:
    parser = window_parser()
    arguments, unknown = parser.parse_known_args(words)
    missing = [name for name in arguments.files if name != "-" and not Path(name).exists()]
    if (
        missing
        and missing[0] == words[0]
        and (close := difflib.get_close_matches(words[0], COMMAND_NAMES, 1, 0.75))
    ):
        parser.error(f"{words[0]} is neither a file nor a command: did you mean {close[0]}?")
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    if missing:
        raise ExplorerError(f"{missing[0]}: there is no such file")
    require_screen()
    from explorer.ui import app

    return app.run(arguments.files, read_options(arguments))
