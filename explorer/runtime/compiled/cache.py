"""Machine code on disk: a file for each signature and no index, so that processes can fill it together.

This leans on names that numba keeps private. Where they are not as expected, kernels are compiled by plain
`numba.njit`, anew in each process.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np

from explorer.runtime.errors import ExplorerError
from explorer.runtime.storage import atomic_write

CHECKSUM_BYTES = hashlib.sha256().digest_size
SECONDS_KEPT_UNUSED = 60 * 24 * 3600
_CHANGED_INTERNALS = (AttributeError, ImportError, TypeError)


class NotCached(Exception):
    """Raised in place of compiling, in a thread that has set `policy.only_cached`. It holds the signature."""


class _Policy(threading.local):
    only_cached = False


policy = _Policy()


def cached_dispatcher(function: Callable[..., Any], options: dict[str, Any], folder: Path | None) -> Any:
    jit = functools.partial(numba.njit, function, nogil=True, error_model="numpy", **options)
    try:
        dispatcher = jit(no_cfunc_wrapper=True)
        # numba would compile a kernel again for every constant that another kernel passes to it.
        call_template, unliteral = dispatcher.get_call_template, numba.types.unliteral
        dispatcher.get_call_template = lambda args, kwargs: call_template(tuple(map(unliteral, args)), kwargs)
        if folder is not None:
            cache = _FolderCache(folder)
            dispatcher._cache.load_overload = cache.load
            dispatcher._cache.save_overload = cache.save
    except _CHANGED_INTERNALS:
        return jit()
    return dispatcher


class _FolderCache:
    """numba's own cache is keyed by file dates and paths, and misses changes to the kernels called."""

    def __init__(self, folder: Path) -> None:
        from numba.core import compiler, serialize

        self._folder = folder
        self._rebuild, self._dumps = compiler.CompileResult._rebuild, serialize.dumps

    def _path(self, signature: Any, codegen: Any) -> Path:
        versions = (numba.__version__, llvmlite.__version__, np.__version__)
        key = repr((str(signature), _field_names(signature), codegen.magic_tuple(), versions))
        return self._folder / hashlib.sha256(key.encode()).hexdigest()[:20]

    def load(self, signature: Any, context: Any) -> Any:
        try:
            path = self._path(signature, context.codegen())
            if (payload := _read_checked(path)) is not None:
                context.refresh()
                return self._rebuild(context, *pickle.loads(payload))
        except _CHANGED_INTERNALS:
            return None
        if policy.only_cached:
            raise NotCached(signature)
        return None

    def save(self, signature: Any, compiled: Any) -> None:
        # A cache that cannot be written only costs time.
        with contextlib.suppress(OSError, ExplorerError, *_CHANGED_INTERNALS):
            if compiled.library.has_dynamic_globals:
                return
            prune(self._folder.parent)
            # Not its parents: whoever deleted the whole cache meant it.
            for folder in (self._folder.parent, self._folder):
                folder.mkdir(exist_ok=True)
            path, payload = self._path(signature, compiled.codegen), self._dumps(compiled._reduce())
            with atomic_write(path) as stream:
                stream.write(_checksum(path, payload) + payload)


def _field_names(types: Any) -> list[Any]:
    """A named tuple's type prints without them, and they decide what its kernels read."""
    return [(getattr(each, "fields", ()), _field_names(getattr(each, "types", ()))) for each in types]


def _checksum(path: Path, payload: bytes) -> bytes:
    return hashlib.sha256(f"{path.parent.name}/{path.name}".encode() + payload).digest()


def _read_checked(path: Path) -> bytes | None:
    """Damaged machine code may well run, and give a wrong answer."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    if content[:CHECKSUM_BYTES] != _checksum(path, content[CHECKSUM_BYTES:]):
        return None
    with contextlib.suppress(OSError):
        os.utime(path)
    return content[CHECKSUM_BYTES:]


@functools.cache
def prune(kernels: Path) -> None:
    """Removes what has not been loaded for long, such as the code of earlier versions."""
    for path in kernels.glob("*/*"):
        with contextlib.suppress(OSError):
            if time.time() - path.stat().st_mtime > SECONDS_KEPT_UNUSED:
                path.unlink()
                path.parent.rmdir()
