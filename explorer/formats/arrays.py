"""The arrays of numpy (.npy, .npz), scipy.sparse (.npz) and MATLAB (.mat). None is ever unpickled."""

import contextlib
import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import IO, Any

import numpy as np

from explorer.formats.common import archives
from explorer.formats.common.builder import Edges
from explorer.formats.common.data import WEIGHT, plain
from explorer.formats.common.numbered import names_from_one, note_full_matrix, oblong_matrix
from explorer.formats.common.options import listed, shown
from explorer.formats.common.slices import SLICE
from explorer.formats.common.source import Source
from explorer.formats.tables.named import NamedEdges
from explorer.model.document import Document
from explorer.runtime import child, errors
from explorer.runtime.arrays import Array
from explorer.runtime.progress import Cancelled

NPY, MAT = b"\x93NUMPY", b"MATLAB 5.0 MAT-file"
_USUAL_NAME = re.compile(r"(?:.*\.)?(?:a|adj|adjacency|edges|edge_?index|edge_?list|network)", re.IGNORECASE)
_READINGS = {
    "edgelist": "an edge list: the first two numbers of a row are an edge",
    "edge_index": "two rows: each column is an edge",
    "matrix": "a matrix: each entry but 0 joins its row and its column",
}


def read_numpy(source: Source) -> Iterator[Document]:
    is_archive = source.peek(4) == archives.ZIP
    file = source.seekable()
    with _damage(source):
        if is_archive:
            archive = zipfile.ZipFile(file)
            members = {info.filename.removesuffix(".npy"): info for info in archive.infolist()}
            found = {
                name: _loaded(source, archive.open(info), info.file_size) for name, info in members.items()
            }
            arrays = _with_sparse(source, found)
        else:
            size = file.seek(0, io.SEEK_END)
            file.seek(0)
            arrays = {"the array": _loaded(source, file, size)}
    return _documents(source, _chosen(source, arrays), from_one=False)


@contextlib.contextmanager
def _damage(source: Source) -> Iterator[None]:
    """numpy and scipy report a damaged file by errors of many types."""
    try:
        yield
    except (errors.ExplorerError, Cancelled, MemoryError):
        raise
    except Exception as error:
        raise source.error(None, f"the arrays are damaged or cut short ({str(error)[:100]})") from error


def _loaded(source: Source, file: IO[bytes], size: int) -> Array | None:
    """None for Python objects."""
    source.progress.check()
    version = np.lib.format.read_magic(file)
    header = np.lib.format.read_array_header_1_0 if version == (1, 0) else np.lib.format.read_array_header_2_0
    shape, _, dtype = header(file)
    if dtype.hasobject:
        return None
    if math.prod(shape) * max(dtype.itemsize, 1) > size:
        raise ValueError("the header promises more than there is")
    file.seek(0)
    return np.lib.format.read_array(file, allow_pickle=False)


def _with_sparse(source: Source, arrays: dict[str, Any]) -> dict[str, Any]:
    """A sparse matrix is saved in parts: data, indices, shape and so on, perhaps as adj_data, adj_indices."""
    from scipy import sparse

    for prefix in [name.removesuffix("shape") for name in arrays if name.endswith("shape")]:
        if prefix + "data" not in arrays:
            continue
        parts = {
            name.removeprefix(prefix): arrays.pop(name) for name in list(arrays) if name.startswith(prefix)
        }
        shape = tuple(parts["shape"].tolist())
        source.check_size(None, vertices=max(shape))
        kind = str(parts["format"].astype(str)) if "format" in parts else "csr"
        if kind == "coo":
            content = (
                parts["data"],
                tuple(parts["coords"]) if "coords" in parts else (parts["row"], parts["col"]),
            )
        else:
            content = tuple(parts[key] for key in ("data", "offsets", "indices", "indptr") if key in parts)
        matrix = getattr(sparse, f"{kind}_array")(content, shape=shape)
        if kind not in ("coo", "dia"):
            matrix.check_format(full_check=True)  # or a damaged index would be followed
        arrays[prefix.rstrip("_.") or "the matrix"] = matrix.tocoo()
    return arrays


def read_matlab(source: Source) -> Iterator[Document]:
    """In a child process, since scipy's parser cannot be interrupted and can crash on a damaged file."""
    try:
        arrays = child.call(_matlab_arrays, source.seekable().read(), progress=source.progress)
    except errors.ExplorerError as error:
        raise source.error(None, f"the MAT-file cannot be read ({error})") from error
    return _documents(source, _chosen(source, arrays), from_one=True)


def _matlab_arrays(content: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    try:
        variables = loadmat(io.BytesIO(content))
        return dict(
            part for name in variables if name[:2] != "__" for part in _unpacked(name, variables[name])
        )
    except Exception as error:
        raise errors.ExplorerError(str(error)[:100]) from None


def _unpacked(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The matrices within structures and cells, such as Problem.A and graphs{2}."""
    if hasattr(value, "tocoo"):
        if value.format != "coo":
            value.check_format(full_check=True)
        yield name, value.tocoo()
    elif type(value) is not np.ndarray:  # an object of a class, such as graph
        yield name, None
    elif value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _unpacked(f"{name}.{field}", value.flat[0][field])
    elif value.dtype == object:
        for place, cell in enumerate(value.flatten("F"), 1):
            yield from _unpacked(f"{name}{{{place}}}", cell)
    else:
        yield name, None if value.dtype.hasobject else value


def _chosen(source: Source, arrays: Mapping[str, Any]) -> Any:
    usable = [
        name
        for name, array in arrays.items()
        if array is not None
        and array.ndim in (2, 3)
        and array.dtype.kind in "biufcUS"
        and min(array.shape) > 0
    ]
    if not usable:
        objects = any(array is None for array in arrays.values())
        cause = (
            "it holds objects, which are never loaded as they can run code"
            if objects
            else "it holds no matrix"
        )
        raise source.error(None, f"{cause}; save an adjacency matrix or an array of edges")
    if (name := source.options.member) not in usable:
        tables = [name for name in usable if min(arrays[name].shape) > 1] or usable
        likely = list(filter(_USUAL_NAME.fullmatch, tables)) or tables
        if name is not None and len(usable) > 1:
            raise source.error(None, f"there is no matrix {shown(name)}; it has {listed(usable)}")
        if len(likely) > 1:
            choices = [("member", name, f"{shown(name)}, {_size(arrays[name])}") for name in likely[:12]]
            raise source.ambiguous(
                None, "it holds several matrices", *choices, preview=listed(list(arrays), 40)
            )
        name = likely[0]
    if len(arrays) > 1:
        source.notes.append(
            f"Read {shown(name)}, and left out {listed([key for key in arrays if key != name])}."
        )
    return arrays[name]


def _size(array: Any) -> str:
    return " × ".join(f"{length:,}" for length in array.shape)


def _documents(source: Source, array: Any, from_one: bool) -> Iterator[Document]:
    if array.ndim == 3:
        # MATLAB stacks matrices along the last axis, and numpy along the first.
        first, second, third = array.shape
        stack = np.moveaxis(array, 2, 0) if first == second and (from_one or second != third) else array
        if stack.shape[1] != stack.shape[2] or array.dtype.kind in "US":
            raise source.error(None, f"an array of {_size(array)} is no stack of adjacency matrices")
        yield from (_matrix(source, matrix, from_one) for matrix in stack)
    elif (reading := _reading(source, array)) == "matrix":
        yield _matrix(source, array, from_one)
    else:
        yield _edge_list(source, array if reading == "edgelist" else array.T)


def _could_be_edges(rows: Array) -> bool:
    if rows.shape[1] not in (2, 3) or rows.dtype.kind in "bc":
        return False
    ends = rows[:, :2]
    return rows.dtype.kind in "US" or bool((np.abs(ends) < 1e18).all() and (ends == ends.round()).all())


def _reading(source: Source, array: Any) -> str:
    """Only the shape and the values can tell, and where they allow several readings we ask."""
    if not isinstance(array, np.ndarray):
        return "matrix"
    rows, columns = array.shape
    fits = {"edgelist": _could_be_edges(array), "edge_index": rows == 2 and _could_be_edges(array.T)}
    possible = [reading for reading, fit in (fits | {"matrix": array.dtype.kind not in "US"}).items() if fit]
    if not possible:
        raise source.error(None, f"an array of {_size(array)} texts is no list of edges")
    if source.options.format in possible:
        return str(source.options.format)
    binary = "matrix" in possible and bool(((array == 0) | (array == 1)).all())
    if rows == columns and "matrix" in possible:
        is_plain = (binary or np.array_equal(array, array.T)) and not array.diagonal().any()
        if possible == ["matrix"] or is_plain:
            return "matrix"
    # Three whole numbers in a row may as well be the corners of a triangle.
    elif (
        not binary
        and fits["edgelist"] != fits["edge_index"]
        and (2 in array.shape or "matrix" not in possible or (array % 1).any())
    ):
        return possible[0]
    cause = f"an array of {_size(array)} is no plain adjacency matrix or list of edges"
    choices = [("format", reading, _READINGS[reading]) for reading in possible]
    raise source.ambiguous(None, cause, *choices, preview=str(array[:20, :20]))


def _matrix(source: Source, array: Any, from_one: bool) -> Document:
    rows, columns = array.shape
    source.check_size(None, vertices=rows if rows == columns else rows + columns)
    edges = Edges(source, from_both_ends=True, distinct_names=True)
    for tails, heads, values in _entries(array):
        source.progress.check()
        kept = np.isfinite(values) & (values != 0)
        edges.extend(np.column_stack((tails, heads + (0 if rows == columns else rows)))[kept], None)
        edges.weigh(np.abs(values[kept]) if values.dtype.kind == "c" else values[kept])
    if rows != columns:
        return oblong_matrix(edges, rows, columns)
    edges.directed = edges.is_one_way()
    note_full_matrix(edges, rows)
    return edges.document(rows, names_from_one(source, rows) if from_one else None)


def _entries(array: Any) -> Iterator[tuple[Array, Array, Array]]:
    """Rows, columns and values, a part at a time."""
    if isinstance(array, np.ndarray):
        step = max(8 * SLICE // array.shape[1], 1)
        for start in range(0, len(array), step):
            tails, heads = np.nonzero(part := array[start : start + step])
            yield tails + start, heads, part[tails, heads]
    else:
        for start in range(0, len(array.data), 8 * SLICE):
            span = slice(start, start + 8 * SLICE)
            yield array.row[span], array.col[span], array.data[span]


def _edge_list(source: Source, rows: Array) -> Document:
    named = NamedEdges(source)
    named.edges.from_both_ends = True
    for start in range(0, len(rows), 8 * SLICE):
        source.progress.check()
        part = rows[start : start + 8 * SLICE]
        if rows.dtype.kind in "US":
            part = np.char.decode(part, "utf-8", "replace") if rows.dtype.kind == "S" else part
            named.add_ends(part[:, :2].ravel().tolist(), 1)
        else:
            named.add_integers(part[:, :2].astype(np.int64), 1)
        if rows.shape[1] > 2:
            named.edges.data.extend(WEIGHT, start, map(plain, part[:, 2].tolist()))
    return named.document()
