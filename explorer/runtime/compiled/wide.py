"""Sets of 512 bits for kernels: Python integers when interpreted, vector registers when compiled.

They know `|`, `^` and `!=`. numba does not vectorise such short loops by itself, and is four times
slower without this. The module imports numba, so import it only where machine code is wanted anyway.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from explorer.runtime.arrays import Array

WORDS = 8
BITS = 64 * WORDS
_BYTES = 8 * WORDS


def empty_rows(count: int) -> Array:
    """Room for `count` sets, each within one cache line."""
    memory = np.zeros((count + 1) * WORDS, dtype=np.int64)
    skipped = -memory.ctypes.data % _BYTES // 8
    return memory[skipped : skipped + count * WORDS].reshape(count, WORDS)


def load(rows: Array, row: int) -> int:
    return int.from_bytes(rows[row].tobytes(), "little")


def store(rows: Array, row: int, bits: int) -> None:
    rows[row] = np.frombuffer(bits.to_bytes(_BYTES, "little"), dtype=np.int64)


class _WideType(types.Type):  # type: ignore[misc]
    pass


_WIDE = _WideType("wide")
_VECTOR = ir.VectorType(ir.IntType(64), WORDS)
_ROWS = types.Array(types.int64, 2, "C")


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [row])


def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, signature, arguments), align=8)


def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
    return context.get_dummy_value()


def _differ(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    mask = ir.IntType(WORDS)
    return builder.icmp_unsigned(
        "!=", builder.bitcast(builder.icmp_unsigned("!=", *arguments), mask), mask(0)
    )


def _teach_numba() -> None:
    register_model(_WideType)(lambda manager, wide: models.PrimitiveModel(manager, wide, _VECTOR))
    type_callable(load)(lambda _: lambda rows, row: _WIDE if rows == _ROWS else None)
    type_callable(store)(lambda _: lambda rows, row, bits: types.none if rows == _ROWS else None)
    lower_builtin(load, types.Array, types.Integer)(_load)
    lower_builtin(store, types.Array, types.Integer, _WideType)(_store)
    _teach_operator((operator.or_, operator.ior), _WIDE, lambda _, builder, __, pair: builder.or_(*pair))
    _teach_operator((operator.xor,), _WIDE, lambda _, builder, __, pair: builder.xor(*pair))
    _teach_operator((operator.ne,), types.boolean, _differ)


def _teach_operator(spellings: tuple[Any, ...], result: Any, lowering: Any) -> None:
    for spelling in spellings:
        type_callable(spelling)(lambda _: lambda left, right: result if left == right == _WIDE else None)
        lower_builtin(spelling, _WideType, _WideType)(lowering)


_teach_numba()
