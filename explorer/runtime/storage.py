"""Where the program keeps its own files, and how any file is written whole or not at all."""

import contextlib
import errno
import glob
import os
import secrets
import shutil
import stat
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, cast

import platformdirs

from explorer.runtime.errors import ExplorerError

APPLICATION = "retract-explorer"
SECONDS_UNTIL_ABANDONED = 600


def cache_folder() -> Path | None:
    return _own_folder(os.environ.get("EXPLORER_CACHE") or platformdirs.user_cache_dir(APPLICATION), "cache")


def preferred_state_folder() -> Path:
    return Path(os.environ.get("EXPLORER_STATE") or platformdirs.user_state_dir(APPLICATION))


def state_folder() -> Path | None:
    return _own_folder(preferred_state_folder(), "state")


def _own_folder(preferred: str | Path, purpose: str) -> Path | None:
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
    """A stream whose content becomes that of `path` only once the block has ended without an error."""
    try:
        try:
            status = os.stat(path)
        except FileNotFoundError:
            status = None
        if status is not None and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only")
        if status is None or stat.S_ISREG(status.st_mode):
            with _beside(Path(os.path.realpath(path)), status) as stream:
                yield stream
        else:
            # A pipe or a device must stay what it is.
            with open(path, "wb") as outlet, tempfile.TemporaryFile() as stream:
                yield cast(BinaryIO, stream)
                stream.seek(0)
                shutil.copyfileobj(stream, outlet)
    except OSError as error:
        raise ExplorerError(f"Cannot write {path}: {error.strerror or error}") from error


@contextlib.contextmanager
def _beside(target: Path, status: os.stat_result | None) -> Iterator[BinaryIO]:
    prefix = f".{target.name.encode(errors='replace')[:100].decode(errors='ignore')}."
    partial = target.with_name(f"{prefix}{secrets.token_hex(4)}.part")
    nameless = _nameless_file(target.parent)
    if nameless is None:
        _remove_abandoned(target.parent, prefix)
    try:
        with nameless or open(partial, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            if nameless is not None:
                _name(nameless, partial)
        if status is not None and status.st_nlink > 1:
            _overwrite(target, partial)
        else:
            if status is not None:
                shutil.copymode(target, partial)
            os.replace(partial, target)
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def _nameless_file(folder: Path) -> BinaryIO | None:
    """On Linux, a file that vanishes with the process, however that ends."""
    if sys.platform == "linux" and os.path.isdir("/proc/self/fd"):
        with contextlib.suppress(OSError):
            return open(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+b")
    return None


def _name(nameless: BinaryIO, path: Path) -> None:
    try:
        # Python follows the link in /proc only if it is given a folder, though the path is absolute.
        os.link(f"/proc/self/fd/{nameless.fileno()}", path, src_dir_fd=nameless.fileno())
    except OSError:
        nameless.seek(0)
        with open(path, "xb") as named:
            shutil.copyfileobj(nameless, named)
            named.flush()
            os.fsync(named.fileno())


def _remove_abandoned(folder: Path, prefix: str) -> None:
    """What killed writes of the same file have left."""
    for leftover in folder.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 8}.part"):
        with contextlib.suppress(OSError):
            if time.time() - leftover.stat().st_mtime > SECONDS_UNTIL_ABANDONED:
                leftover.unlink()


def _overwrite(target: Path, source: Path) -> None:
    """In place, for the sake of its other names. The file grows first, so that a full disk harms nothing."""
    with open(source, "rb") as new, open(target, "r+b", buffering=0) as old:
        old_size, new_size = os.fstat(old.fileno()).st_size, os.fstat(new.fileno()).st_size
        try:
            old.seek(old_size)
            while (missing := new_size - old.tell()) > 0:
                old.write(bytes(min(missing, 1 << 20)))
        except BaseException:
            old.truncate(old_size)
            raise
        try:
            _copy_into(target, new)
        except (KeyboardInterrupt, SystemExit):
            # The old content is gone by now, so the new must be whole.
            _copy_into(target, new)
            raise


def _copy_into(target: Path, content: BinaryIO) -> None:
    content.seek(0)
    with open(target, "r+b") as stream:
        shutil.copyfileobj(content, stream)
        stream.truncate()
        os.fsync(stream.fileno())


def file_stamp(path: Path) -> tuple[int, int, int] | None:
    """Something that changes when any program writes the file; None if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def is_same_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Also through links, and where the case of names does not count."""
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
