"""A file being read: unpacked, decoded, counted against the limits, and named in every error."""

import contextlib
import io
import os
import re
import stat
import tarfile
import zipfile
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import IO, Any

from explorer.formats.common import archives, decoding
from explorer.formats.common.options import (
    DETECT,
    Ambiguous,
    Choice,
    FormatError,
    PastLimit,
    ReadOptions,
    shown,
)
from explorer.runtime import errors
from explorer.runtime.compiled import expect_large_input
from explorer.runtime.progress import UNWATCHED, Progress

PIECE = 1 << 17
BYTES_THAT_NEED_KERNELS = 100_000
# Near the top of each text that we write. It tells that names and positions need no tidying.
SIGNATURE = "Written by Retract Explorer"
_FENCE = re.compile(r"^[ \t]*```[\w+-]*[ \t]*$", re.MULTILINE)
_BEFORE_SIGNATURE = r'<\?xml.*\n<!-- |[#c%] |// |Creator "|graph \[\s+comment "|\{\s+"graph": \{"creator": "'
_SIGNED = re.compile(rf"\s*+(?:{_BEFORE_SIGNATURE}){SIGNATURE}")
_MOST_WRAPPINGS = 4


class Source:
    def __init__(self, stream: Any, name: str, options: ReadOptions, progress: Progress) -> None:
        self.name = name
        self.options = options
        self.progress = progress
        self.extension = _extension(name)
        self.notes: list[str] = []  # these hold for every graph of the file
        self.layout = ""  # how a table was understood, such as "an edge list, from columns 1 and 2"
        self.parts: list[str] = []  # the titles of a workbook's sheets
        self.has_vertex_data = False  # set by a reader that has dealt with the option "nodes"
        self.is_pipe = self.is_numpy = False
        self.endless = False  # set by a reader that keeps nothing, and so needs no limit on a pipe
        self._file = self._stream = stream
        self._size = self._file_size()
        if (self._size or 0) > BYTES_THAT_NEED_KERNELS:
            expect_large_input()
        self._taken = 0
        self._bytes_ahead: deque[bytes] = deque()
        self._text_ahead: deque[str] = deque()
        self._texts = self._decoded()
        self.preview = ""  # the start of the text, once that is decoded
        self.is_ours = False  # whether that bears the SIGNATURE
        self._unpack()
        self.is_empty = not self.peek(1)

    @classmethod
    def without_file(cls, name: str) -> "Source":
        """For graphs that are in memory already. Nothing cancels it."""
        return cls(io.BytesIO(), name, DETECT, UNWATCHED)

    def error(self, line: int | None, cause: str) -> FormatError:
        return FormatError(self.name, line, cause)

    def ambiguous(
        self, line: int | None, cause: str, *choices: tuple[str, str, str], preview: str | None = None
    ) -> Ambiguous:
        """Each choice is a field of the options, its value, and what that means here."""
        lines = (self.preview if preview is None else preview).split("\n", 20)[:20]
        offered = tuple(Choice.setting(self.options, *choice) for choice in choices)
        return Ambiguous(self.name, line, cause, "\n".join(text[:200] for text in lines).rstrip(), offered)

    def check_size(self, line: int | None, vertices: int = 0, edges: int = 0) -> None:
        try:
            errors.check_size(vertices, edges)
        except errors.LimitError as error:
            raise PastLimit(self.name, line, str(error)) from None

    def too_deep(self, line: int | None) -> PastLimit:
        return PastLimit(self.name, line, f"the nesting is past the limit of {errors.MAX_NESTING} levels")

    def check_bytes(self, size: int, verb: str = "is") -> None:
        if size > errors.MAX_FILE_BYTES:
            limit = f"{errors.MAX_FILE_BYTES / 1024**3:g} GiB"
            raise PastLimit(self.name, None, f"the file {verb} past the limit of {limit}")

    def peek(self, size: int) -> bytes:
        """The first bytes: `size` of them unless the file is shorter."""
        while sum(map(len, self._bytes_ahead)) < size and (piece := self._read()):
            self._bytes_ahead.append(piece)
        return b"".join(self._bytes_ahead)[:size]

    def pieces(self) -> Iterator[bytes]:
        while piece := self._bytes_ahead.popleft() if self._bytes_ahead else self._read():
            yield piece

    def seekable(self) -> IO[bytes]:
        """All the bytes, for a format that is not read from the front."""
        if self._stream is self._file and self._size is not None:
            self._file.seek(0)
            file: IO[bytes] = self._file
            return file
        copy = io.BytesIO()
        for piece in self.pieces():
            copy.write(piece)
        copy.seek(0)
        return copy

    def head(self, size: int = PIECE) -> tuple[str, bool]:
        """The start of the text, at least `size` long unless that is all of it, and whether it is."""
        while sum(map(len, self._text_ahead)) < size:
            text = next(self._texts, None)
            if text is None:
                return "".join(self._text_ahead), True
            self._text_ahead.append(text)
        return "".join(self._text_ahead), False

    def chunks(self) -> Iterator[str]:
        """The text in short pieces, with every line end as a line feed."""
        while self._text_ahead:
            yield self._text_ahead.popleft()
        while text := next(self._texts, ""):  # `yield from` would end the decoding with this generator
            yield text

    def put_back(self, text: str) -> None:
        self._text_ahead.appendleft(text)

    def text(self) -> str:
        return "".join(self.chunks())

    def blocks(self) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each ended by a line feed, with the number of the first."""
        line = 1
        unfinished: list[str] = []
        for chunk in self.chunks():
            end = chunk.rfind("\n") + 1
            if end:
                block = "".join([*unfinished, chunk[:end]])
                unfinished.clear()
                yield line, block
                line += chunk.count("\n")
            if end < len(chunk):
                unfinished.append(chunk[end:])
        if unfinished:
            yield line, "".join([*unfinished, "\n"])

    def lines(self) -> Iterator[tuple[int, str]]:
        for first, block in self.blocks():
            yield from numbered_lines(first, block)

    def _file_size(self) -> int | None:
        """None for a stream that cannot be wound back."""
        if isinstance(self._file, io.BytesIO):
            return self._file.getbuffer().nbytes if self._file.tell() == 0 else None
        if isinstance(self._file, io.BufferedReader | io.FileIO):
            with contextlib.suppress(OSError):
                status = os.fstat(self._file.fileno())
                self.is_pipe = not stat.S_ISREG(status.st_mode)
                if not self.is_pipe and self._file.tell() == 0:
                    self.check_bytes(status.st_size)
                    return status.st_size
        return None

    def _read(self) -> bytes:
        done = self._file.tell() / self._size if self._size else None
        self.progress.report(done, "Reading")
        try:
            # A pipe gives what it has, so that a slow producer's graphs are answered as they come.
            at_once = self.is_pipe and hasattr(self._stream, "read1")
            piece: bytes = self._stream.read1(PIECE) if at_once else self._stream.read(PIECE)
        except archives.UNPACKING_ERRORS as error:
            if self._stream is self._file:
                raise self.error(None, f"reading failed: {error}") from error
            raise self.error(None, f"the compressed data is damaged or cut short ({error})") from error
        self._taken += len(piece)
        if self._stream is not self._file:
            self.check_bytes(self._taken, "unpacks to a size")
        elif not (self.endless and self.is_pipe):
            self.check_bytes(self._taken)
        return piece

    def _unpack(self) -> None:
        for _ in range(_MOST_WRAPPINGS):
            head = self.peek(10)
            if archives.is_compressed(head):
                if self._stream is self._file and self._size is not None:
                    self._check_unpacked_size(head, self._size)
                rejoined = archives.Rejoined(b"".join(self._bytes_ahead), self._stream)
                self._restart(archives.unpacking(head, rejoined))
            elif not (self.is_pipe and self._stream is self._file) and self.peek(262)[257:] == archives.TAR:
                self._enter_tar()
            elif not head.startswith(archives.ZIP) or not self._enter_zip():
                return
        raise self.error(None, "the file is compressed too many times over")

    def _restart(self, stream: Any) -> None:
        self._stream = stream
        self._bytes_ahead.clear()
        self._taken = 0

    def _check_unpacked_size(self, head: bytes, size: int) -> None:
        """Refuse before anything is parsed: by the trailer or, where the ratio is suspect, by counting."""
        place = self._file.tell()
        self.check_bytes(archives.claimed_size(head, self._file, size), "claims to unpack to a size")
        self._file.seek(0)
        with contextlib.suppress(*archives.UNPACKING_ERRORS):
            trial, total = archives.unpacking(head, self._file), 0
            while piece := trial.read(16 * PIECE):
                total += len(piece)
                self.check_bytes(total, "unpacks to a size")
                self.progress.check()
                if total >= 128 * PIECE and total * size < errors.MAX_FILE_BYTES * self._file.tell() / 4:
                    break
        self._file.seek(place)

    def _enter_zip(self) -> bool:
        """Go on with the one file in a zip archive. A workbook or an .npz stays as it is."""
        whole = self.seekable()
        try:
            archive = zipfile.ZipFile(whole)
            self.check_bytes(sum(member.file_size for member in archive.infolist()), "unpacks to a size")
            if archives.is_one_document(archive.namelist()):
                self.is_numpy = archive.namelist()[0].endswith(".npy")
                whole.seek(0)
                self._restart(whole)
                return False
            self._restart(archive.open(self._member(archive.namelist())))
        except FormatError:
            raise
        except (*archives.UNPACKING_ERRORS, RuntimeError, ValueError) as error:
            raise self.error(None, f"the zip archive or workbook cannot be unpacked ({error})") from error
        return True

    def _enter_tar(self) -> None:
        try:
            archive = tarfile.TarFile(fileobj=self.seekable())
            files = {member.name: member for member in archive if member.isreg()}
            self._restart(archive.extractfile(files[self._member(list(files))]))
        except (tarfile.TarError, RecursionError) as error:
            raise self.error(None, f"the tar archive cannot be unpacked ({error})") from error

    def _member(self, names: Sequence[str]) -> str:
        """The file to read in an archive."""
        members = [name for name in names if name == self.options.member] or archives.without_asides(names)
        if not members:
            raise self.error(None, "the archive holds no file with a graph")
        if len(members) > 1:
            choices = [("member", name, f"the file {shown(name)}") for name in members[:12]]
            cause = f"the archive holds {len(members):,} files"
            raise self.ambiguous(None, cause, *choices, preview="\n".join(members[:20]))
        self.extension = _extension(members[0])
        return members[0]

    def _decoded(self) -> Iterator[str]:
        head = self.peek(4)
        head = self.peek(200) if head.lstrip().startswith(b"<") or b"\0" in head else head
        decoder = decoding.Decoder(self.options.encoding or decoding.marked_encoding(head))
        line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        pieces = self.pieces()
        line, fenced, piece = 1, False, b" "
        while piece:
            piece = next(pieces, b"")
            try:
                text = line_ends.decode(decoder.decode(piece), not piece)
            except decoding.Undecodable as fault:
                raise self._encoding_error(fault, line + fault.lines_before, piece) from None
            if decoder.guessed_western and not self.notes:
                self.notes.append(
                    "The text is not UTF-8 and was read as Windows-1252 (--encoding sets another)."
                )
            if "\0" in text:
                place = line + text.count("\n", 0, text.index("\0"))
                raise self.error(place, "a zero byte: the file is damaged, or is not text in a known format")
            if not self.preview:
                text = text.lstrip("\ufeff")
                fenced = text.lstrip().startswith("```")
            if fenced:
                text = _FENCE.sub("", text)
            if len(piece) < PIECE:
                text = text.removesuffix("\x1a")
            if text:
                line += text.count("\n")
                self.preview += text[: 4096 - len(self.preview)]
                self.is_ours = _SIGNED.match(self.preview) is not None
                yield text.replace("\n\ufeff", "\n")

    def _encoding_error(self, fault: decoding.Undecodable, line: int, piece: bytes) -> FormatError:
        if fault.encoding is not None:
            return self.error(line, f"the text is not valid {fault.encoding} (--encoding sets another)")
        if re.search(rb"[\0-\x08]", piece):
            return self.error(line, "binary data: the file is damaged, or is not text in a known format")
        choices = [
            ("encoding", page, f"{language}, {shown(word)}")
            for page, language, word in decoding.readings(fault.word)
        ]
        cause = "the text is not UTF-8, and the file does not say which code page it uses"
        return self.ambiguous(line, cause, *choices, preview=piece[:4096].decode(errors="replace"))


def numbered_lines(first: int, block: str) -> Iterator[tuple[int, str]]:
    return enumerate(block[:-1].split("\n"), first)


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, min(offset, len(text) - 1)) + 1


def _extension(name: str) -> str:
    path = PurePath(name.lower())
    while path.suffix in archives.COMPRESSED_EXTENSIONS:
        path = path.with_suffix("")
    return path.suffix
