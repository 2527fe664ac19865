"""Names for the array types that the layers exchange."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]  # vertices, distances, colours
Longs = NDArray[np.int64]  # offsets, counts, and what numpy's sorts and searches return
Integers = NDArray[np.integer[Any]]  # for arguments that may have any width
Unsigned = NDArray[np.uint32]  # vertices in kernels that spare the test for a negative index
Words = NDArray[np.uint64]  # sets of bits
Shorts = NDArray[np.int16]
Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Points = NDArray[np.complex128]  # of the plane, as x + iy
Bools = NDArray[np.bool_]
Array = NDArray[Any]  # only where the type varies
