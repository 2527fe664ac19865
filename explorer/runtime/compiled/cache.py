"""Machine code on disk: a file for each signature and no index, so that processes can fill it together."""

import contextlib
import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, serialize

from explorer.runtime.errors import ExplorerError
from explorer.runtime.storage import atomic_write


def cached_dispatcher(function: Callable[..., Any], options: dict[str, Any], folder: Path | None) -> Any:
    dispatcher = numba.njit(function, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)
    # numba would compile a kernel again for every constant that another kernel passes to it.
    call_template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, kwargs: call_template(
        tuple(map(numba.types.unliteral, args)), kwargs
    )
    if folder is not None:
        dispatcher._cache = _FolderCache(folder)
    return dispatcher


class _FolderCache(caching.NullCache):  # type: ignore[misc]
    """numba's own cache is keyed by file dates and paths, and misses changes to the kernels called."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def _path(self, signature: Any, codegen: Any) -> Path:
        versions = (numba.__version__, llvmlite.__version__, np.__version__)
        key = repr((str(signature), codegen.magic_tuple(), versions))
        return self._folder / hashlib.sha256(key.encode()).hexdigest()[:20]

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            payload = pickle.loads(self._path(signature, context.codegen()).read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError):
            return None
        return compiler.CompileResult._rebuild(context, *payload)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            return
        # A cache that cannot be written only costs time.
        with contextlib.suppress(OSError, ExplorerError):
            self._folder.mkdir(parents=True, exist_ok=True)
            with atomic_write(self._path(signature, compiled.codegen)) as stream:
                stream.write(serialize.dumps(compiled._reduce()))
