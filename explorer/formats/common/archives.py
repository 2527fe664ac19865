"""Compression around a file, and what it claims about the size inside."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Sequence
from typing import IO, Any

COMPRESSED_EXTENSIONS = (".gz", ".xz", ".bz2", ".zip")
UNPACKING_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
GZIP, XZ, ZIP = b"\x1f\x8b", b"\xfd7zXZ\0", b"PK\x03\x04"
TAR = b"ustar"  # after 257 bytes
_ASIDE = re.compile(r"/$|^__MACOSX|(^|/)(readme|licen[cs]e|meta\.|\.)[^/]*$", re.IGNORECASE)
_BZIP2 = re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)")
_BEST_DEFLATE_RATIO = 1032


def is_compressed(head: bytes) -> bool:
    return head.startswith((GZIP, XZ)) or _BZIP2.match(head) is not None


def is_one_document(names: Sequence[str]) -> bool:
    """Whether the members of a zip archive are the parts of a workbook or of an .npz file."""
    is_numpy = bool(names) and all(name.endswith(".npy") for name in names)
    return is_numpy or "[Content_Types].xml" in names or "mimetype" in names


def without_asides(names: Sequence[str]) -> list[str]:
    return [name for name in names if not _ASIDE.search(name)]


def unpacking(head: bytes, stream: Any) -> Any:
    if head.startswith(GZIP):
        return gzip.GzipFile(fileobj=stream, mode="rb")
    return lzma.LZMAFile(stream) if head.startswith(XZ) else bz2.BZ2File(stream)


def packing(extension: str, stream: Any) -> Any:
    """The same content gives the same bytes: gzip's header gets no name and no date."""
    if extension == ".gz":
        return gzip.GzipFile("", "wb", 6, stream, mtime=0)
    return lzma.LZMAFile(stream, "wb", preset=2) if extension == ".xz" else bz2.BZ2File(stream, "wb")


def claimed_size(head: bytes, file: IO[bytes], size: int) -> int:
    """The unpacked size by the file's own trailer, or 0 where it has none that could be true."""
    if head.startswith(GZIP) and size >= 18:
        file.seek(size - 4)
        claimed = int.from_bytes(file.read(4), "little")
        return claimed if claimed <= size * _BEST_DEFLATE_RATIO else 0
    if head.startswith(XZ) and size >= 32:
        file.seek(size - 12)
        footer = file.read(12)
        index_size = 4 * (int.from_bytes(footer[4:8], "little") + 1)
        if footer.endswith(b"YZ") and index_size < min(size - 12, 1 << 20):
            file.seek(size - 12 - index_size)
            return _size_in_xz_index(file.read(index_size))
    return 0


def _size_in_xz_index(index: bytes) -> int:
    """After a zero, the number of blocks, then two sizes for each, in groups of seven bits."""
    if zlib.crc32(index[:-4]).to_bytes(4, "little") != index[-4:]:
        return 0
    numbers = re.findall(rb"[\x80-\xff]{0,8}[\x00-\x7f]", index[1:-4])
    return sum((byte & 0x7F) << 7 * place for number in numbers[2::2] for place, byte in enumerate(number))


class Rejoined(io.RawIOBase):
    """A stream with the bytes that were taken for a look put back in front."""

    def __init__(self, head: bytes, rest: Any) -> None:
        self._head = io.BytesIO(head)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        return self._head.read(size) or bytes(self._rest.read(size))
