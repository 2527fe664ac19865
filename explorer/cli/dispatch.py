"""From the words of a command line to a command or the window."""

import difflib
import sys
from pathlib import Path
from typing import NoReturn

from explorer.cli.arguments import COMMAND_NAMES, command_parser, read_options, window_parser
from explorer.cli.commands import RUNNERS
from explorer.cli.terminal import note, progress_bar
from explorer.formats import keeping_original
from explorer.runtime.errors import ExplorerError
from explorer.runtime.screen import require_screen


def dispatch(words: list[str]) -> int:
    return _run_command(words) if words and words[0] in COMMAND_NAMES else _open_window(words)


def _run_command(words: list[str]) -> int:
    name = COMMAND_NAMES[words[0]]
    arguments = command_parser(name).parse_intermixed_args(words[1:])
    given = vars(arguments)
    inputs = [
        "/dev/stdin" if path == "-" else path for path in (given.get("file"), given.get("nodes")) if path
    ]
    with keeping_original(inputs, given.get("output") or "", note), progress_bar() as progress:
        RUNNERS[name](arguments, progress)
    return 0


def _refuse(message: str) -> NoReturn:
    raise ExplorerError(message)


def _open_window(words: list[str]) -> int:
    parser = window_parser()
    if sys.stderr is None:
        parser.error = _refuse  # type: ignore[method-assign]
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
