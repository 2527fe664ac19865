"""`@kernel`: a hot loop that numba compiles only once that pays.

Importing numba takes a good part of a second and compiling takes seconds, so a kernel runs as plain
Python while its input is small and it has used little time, and goes on so while a child process compiles
it. Kernels must therefore mean the same in both ways. The variable EXPLORER_KERNELS, set to `compiled` or
`interpreted`, forces one; set to `waiting`, it has kernels compiled on the spot once that pays.
"""

from __future__ import annotations

import contextlib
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

from explorer.runtime.compiled.compiler import compiler
from explorer.runtime.compiled.interpreting import (
    SECONDS_PER_CHECK,
    Abandoned,
    interpret,
    interpret_until,
    interpreter,
    leaves,
)
from explorer.runtime.progress import check_thread
from explorer.runtime.storage import cache_folder
from explorer.runtime.version import __version__

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

SMALL_ARRAY = 2_500
# Past this, Python would not finish before the compiler, and would only be in its way.
LARGE_ARRAY = 1_000_000
SECONDS_WORTH_LOADING = 0.05
SECONDS_WORTH_COMPILING = 1.5
SECONDS_WORTH_URGING = 0.2

mode = os.environ.get("EXPLORER_KERNELS", "auto")
if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
    mode = "interpreted"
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
        self._waited_seconds = 0.0
        self._order: int | None = None  # with the compiler

    def __call__(self, *args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
        if interpreter.busy:
            return self.py_func(*args, **kwargs)
        if mode != "interpreted" and (self._loaded or self._worth_compiling(args)):
            return self._run(args, kwargs, may_interpret=True)
        started = time.thread_time()
        result: Result = interpret(lambda: self.py_func(*args, **kwargs))
        self._interpreted_seconds += time.thread_time() - started
        return result

    def compiled(self, *args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
        """Run as machine code, whatever the size of the input and however long the compiler takes."""
        return self._run(args, kwargs, may_interpret=False)

    def _run(self, args: tuple[Any, ...], kwargs: dict[str, Any], may_interpret: bool) -> Result:
        result: Result
        if self._order is None:
            if mode != "auto":
                return self._dispatch(args, kwargs)
            if self._dispatcher is None and self._folder is not None and not self._folder.is_dir():
                compiler.start()
            cache = _cache_module()
            cache.policy.only_cached = True
            try:
                return self._dispatch(args, kwargs)
            except cache.NotCached as missing:
                self._order = compiler.order(self.py_func, *missing.args)
            finally:
                cache.policy.only_cached = False
        is_ready = self._watch_order(self._order)
        values = list(leaves((*args, *kwargs.values())))
        if may_interpret and all(map(_can_be_restored, values)) and not is_ready():
            arrays = [value for value in values if isinstance(value, np.ndarray)]
            with contextlib.suppress(Abandoned):
                result = interpret_until(lambda: self.py_func(*args, **kwargs), arrays, is_ready)
                is_ready()  # counts the time of a short call too
                return result
        if self._order is not None:
            compiler.urge(self._order)
        while not is_ready():
            time.sleep(SECONDS_PER_CHECK)
        self._order = None
        return self._dispatch(args, kwargs)

    def _watch_order(self, order: int | None) -> Callable[[], bool]:
        """A test of whether the compiler is done, which also hears Cancel and asks again for what is slow."""
        last = time.monotonic()

        def is_ready() -> bool:
            nonlocal last
            check_thread()
            if order is None or compiler.is_done(order):
                return True
            self._waited_seconds += time.monotonic() - last
            last = time.monotonic()
            if self._waited_seconds > SECONDS_WORTH_URGING:
                self._waited_seconds = 0.0
                compiler.urge(order)
            return False

        return is_ready

    def _dispatch(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Result:
        result: Result
        if (dispatcher := self.dispatcher) is self.py_func:  # numba's compiler is switched off
            result = interpret(lambda: dispatcher(*args, **kwargs))
        else:
            result = dispatcher(*args, **kwargs)
        self._loaded = True
        return result

    @property
    def is_cacheable(self) -> bool:
        return self._folder is not None and self._folder.parents[1].is_dir()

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
        if mode == "compiled" or any(_size(value) > SMALL_ARRAY for value in leaves(args)):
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
            elif isinstance(used, type):
                parts.append(repr(getattr(used, "_fields", None)))
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()


@functools.cache
def _cache_module() -> Any:
    """It imports numba, so not before it is needed. An import statement would slow every call."""
    from explorer.runtime.compiled import cache

    return cache


def expect_large_input() -> None:
    """On a first run, lets the compiler set itself up while the input is still being read."""
    if mode == "auto" and (root := cache_folder()) is not None and not (root / "kernels").is_dir():
        compiler.start()


def _bytecode(code: CodeType) -> str:
    constants = [_bytecode(value) if inspect.iscode(value) else value for value in code.co_consts]
    return repr((code.co_code, constants, code.co_names))


def _names_used(code: CodeType) -> list[str]:
    nested = [name for value in code.co_consts if inspect.iscode(value) for name in _names_used(value)]
    return [*code.co_names, *nested]


def _size(value: Any) -> int:
    return value.size if isinstance(value, np.ndarray) else 0


def _can_be_restored(value: Any) -> bool:
    return isinstance(value, int | float | np.generic | np.ndarray) and _size(value) <= LARGE_ARRAY


@overload
def kernel(function: Callable[Parameters, Result], /) -> Kernel[Parameters, Result]: ...
@overload
def kernel(**options: Any) -> Callable[[Callable[Parameters, Result]], Kernel[Parameters, Result]]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """Mark a function as a kernel. Options, such as `inline="always"`, go to `numba.njit`."""
    if function is None:
        return lambda decorated: Kernel(decorated, options)
    return Kernel(function, options)


# For kernels that pass many arrays about and allocate none: counting references would take most of the time.
lean_kernel = kernel(_nrt=False)
inlined_kernel = kernel(_nrt=False, forceinline=True)


def work_slice(sliced: Kernel[Any, Any]) -> int:
    """How many steps a kernel may take before it returns: some milliseconds, compiled or not."""
    return 400_000 if sliced.loaded else 10_000
