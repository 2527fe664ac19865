"""`@kernel`: a hot loop that numba compiles only once that pays.

Importing numba takes a good part of a second and compiling takes seconds, so a kernel runs as plain
Python while its input is small and it has used little time. Kernels must therefore mean the same in
both ways. The variable EXPLORER_KERNELS, set to `compiled` or `interpreted`, forces one.
"""

from __future__ import annotations

import functools
import hashlib
import inspect
import os
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from types import CodeType
from typing import Any, Generic, ParamSpec, TypeVar, overload

import numpy as np

from explorer.runtime.storage import cache_folder
from explorer.runtime.version import __version__

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

SMALL_ARRAY = 2_500
SECONDS_WORTH_LOADING = 0.05
SECONDS_WORTH_COMPILING = 1.5

mode = os.environ.get("EXPLORER_KERNELS", "auto")
_creation_lock = threading.RLock()


class Kernel(Generic[Parameters, Result]):
    def __init__(self, function: Callable[Parameters, Result], options: dict[str, Any]) -> None:
        functools.update_wrapper(self, function)
        # numba reads these two names when one kernel calls another.
        self.py_func = function
        self.targetoptions = options
        self._dispatcher: Any = None
        self._loaded = False
        self._interpreted_seconds = 0.0

    def __call__(self, *args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
        if mode != "interpreted" and (self._loaded or self._worth_compiling(args)):
            return self.compiled(*args, **kwargs)
        if _interpreter.busy:
            return self.py_func(*args, **kwargs)
        started = time.thread_time()
        _interpreter.busy = True
        try:
            with np.errstate(all="ignore"):
                return self.py_func(*args, **kwargs)
        finally:
            _interpreter.busy = False
            self._interpreted_seconds += time.thread_time() - started

    def compiled(self, *args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
        """Run as machine code, whatever the size of the input."""
        result: Result = self.dispatcher(*args, **kwargs)
        self._loaded = True
        return result

    @property
    def loaded(self) -> bool:
        """Whether a call will start at once, without compiling or loading."""
        return self._loaded

    @property
    def dispatcher(self) -> Any:
        if self._dispatcher is None:
            from explorer.runtime.compiled.cache import cached_dispatcher

            with _creation_lock:
                if self._dispatcher is None:
                    self._dispatcher = cached_dispatcher(self.py_func, self.targetoptions, self._folder)
        return self._dispatcher

    @property
    def _numba_type_(self) -> Any:
        return self.dispatcher._numba_type_

    def _worth_compiling(self, args: tuple[Any, ...]) -> bool:
        if _interpreter.busy:
            return False
        if mode == "compiled" or _largest_array(args) > SMALL_ARRAY:
            return True
        if self._interpreted_seconds > SECONDS_WORTH_COMPILING:
            return True
        cheap_to_load = "explorer.runtime.compiled.cache" in sys.modules
        if cheap_to_load or self._interpreted_seconds > SECONDS_WORTH_LOADING:
            return self._folder is not None and self._folder.is_dir()
        return False

    @functools.cached_property
    def _folder(self) -> Path | None:
        """Named after the code, not after a file's date, so that it survives reinstalling and bundling."""
        root = cache_folder()
        if root is None:
            return None
        return root / "kernels" / f"{self.py_func.__name__}-{self._fingerprint(frozenset())[:20]}"

    def _fingerprint(self, callers: frozenset[int]) -> str:
        """A hash of all that the machine code depends on: the bytecode, constants and kernels it uses."""
        function = self.py_func
        parts = [function.__module__, __version__, sys.version, _bytecode(function.__code__)]
        parts.append(repr((self.targetoptions, function.__defaults__)))
        for name in _names_used(function.__code__):
            used = function.__globals__.get(name)
            if isinstance(used, Kernel):
                if id(used) not in callers:
                    parts.append(used._fingerprint(callers | {id(self)}))
            elif isinstance(used, np.ndarray):
                parts.append(used.tobytes().hex())
            elif isinstance(used, int | float | tuple | np.generic):
                parts.append(repr(used))
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()


class _Interpreter(threading.local):
    busy = False


_interpreter = _Interpreter()


def _bytecode(code: CodeType) -> str:
    constants = [_bytecode(value) if inspect.iscode(value) else value for value in code.co_consts]
    return repr((code.co_code, constants, code.co_names))


def _names_used(code: CodeType) -> list[str]:
    nested = [name for value in code.co_consts if inspect.iscode(value) for name in _names_used(value)]
    return [*code.co_names, *nested]


def _largest_array(values: tuple[Any, ...]) -> int:
    largest = 0
    for value in values:
        if isinstance(value, np.ndarray):
            largest = max(largest, value.size)
        elif isinstance(value, tuple):
            largest = max(largest, _largest_array(value))
    return largest


@overload
def kernel(function: Callable[Parameters, Result], /) -> Kernel[Parameters, Result]: ...
@overload
def kernel(**options: Any) -> Callable[[Callable[Parameters, Result]], Kernel[Parameters, Result]]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Mark a function as a kernel. Options, such as `inline="always"`, go to `numba.njit`."""
    if function is None:
        return lambda decorated: Kernel(decorated, options)
    return Kernel(function, options)
