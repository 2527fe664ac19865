"""Where the program keeps its own files, and how any file is written whole or not at all."""

import contextlib
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import platformdirs

from explorer.runtime.errors import ExplorerError

APPLICATION = "retract-explorer"


def cache_folder() -> Path | None:
    return _own_folder(os.environ.get("EXPLORER_CACHE") or platformdirs.user_cache_dir(APPLICATION), "cache")


def state_folder() -> Path | None:
    return _own_folder(os.environ.get("EXPLORER_STATE") or platformdirs.user_state_dir(APPLICATION), "state")


def _own_folder(preferred: str, purpose: str) -> Path | None:
    """The preferred folder if it is writable, else a private temporary one, else None."""
    with contextlib.suppress(OSError):
        Path(preferred).mkdir(parents=True, exist_ok=True)
        if os.access(preferred, os.W_OK):
            return Path(preferred)
    with contextlib.suppress(OSError):
        user = os.getuid() if hasattr(os, "getuid") else 0
        fallback = Path(tempfile.gettempdir()) / f"{APPLICATION}-{purpose}-{user}"
        fallback.mkdir(mode=0o700, exist_ok=True)
        # The cache holds machine code, so a folder that someone else could have filled is of no use.
        status = fallback.lstat()
        if os.name == "nt" or (status.st_uid == user and not status.st_mode & 0o077):
            return fallback
    return None


@contextlib.contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` only once the block has ended without an error."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(13, "The file is read-only")
        with open(partial, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        os.replace(partial, target)
    except OSError as error:
        raise ExplorerError(f"Cannot write {path}: {error.strerror or error}") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
