"""Whether Qt can start here. Where it cannot, it aborts the process, so this is asked first."""

import ctypes
import importlib
import os
import sys

from explorer.runtime.errors import ExplorerError

ADVICE = "`python3 packaging/start.py` in the source folder installs or names all that is missing."


def require_qt() -> None:
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        raise ExplorerError(f"Qt cannot be loaded: {error}. {ADVICE}") from error


def require_screen() -> None:
    require_qt()
    if sys.platform != "linux" or os.environ.get("QT_QPA_PLATFORM") or os.environ.get("WAYLAND_DISPLAY"):
        return
    if not os.environ.get("DISPLAY"):
        raise ExplorerError(
            "The window needs a screen, and DISPLAY is not set. The commands need none: see --help."
        )
    try:
        ctypes.CDLL("libxcb-cursor.so.0")
    except OSError as error:
        raise ExplorerError(f"Qt needs the system library libxcb-cursor0. {ADVICE}") from error
