"""Kernels as plain Python, and a way to give up such a call when machine code has become ready."""

import contextlib
import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

SECONDS_PER_CHECK = 0.01


class _Interpreter(threading.local):
    busy = False


interpreter = _Interpreter()


def interpret(call: Callable[[], Any]) -> Any:
    interpreter.busy = True
    try:
        with np.errstate(all="ignore"):
            return call()
    finally:
        interpreter.busy = False


def leaves(values: tuple[Any, ...]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, tuple):
            yield from leaves(value)
        else:
            yield value


class Abandoned(BaseException):
    """The call was given up, and its arrays are as they were before."""


def interpret_until(call: Callable[[], Any], arrays: list[Any], give_up: Callable[[], bool]) -> Any:
    """The result of the call, unless `give_up` first holds or raises. The call may change only `arrays`.

    A slice of work that is sized for machine code takes seconds in Python and looks at no flag. So it gets a
    thread of its own, which holds nothing and can be ended by an exception at any point.
    """
    before = [(array, array.copy()) for array in arrays if array.flags.writeable]
    results: list[Any] = []
    errors: list[Exception] = []
    began, ended = threading.Event(), threading.Event()
    ending = threading.Lock()  # taken once, by whichever thread decides how the call ends

    def work() -> None:
        with contextlib.suppress(Abandoned):
            began.set()
            try:
                results.append(interpret(call))
            except Exception as error:
                errors.append(error)
            if not ending.acquire(blocking=False):
                # The exception is on its way, and must arrive within this block.
                for _ in range(100):
                    time.sleep(SECONDS_PER_CHECK)
        ended.set()

    thread = threading.Thread(target=work, name="interpreted kernel", daemon=True)
    thread.start()
    began.wait()
    try:
        while not ended.wait(SECONDS_PER_CHECK) and not give_up():
            pass
    finally:
        if ending.acquire(blocking=False):
            identity = ctypes.c_ulong(thread.ident or 0)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(identity, ctypes.py_object(Abandoned))
        ended.wait()
    if results:
        return results[0]
    if errors:
        raise errors[0]
    for array, content in before:
        array[...] = content
    raise Abandoned
