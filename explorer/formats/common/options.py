"""What a user can say about a file, and the errors that ask for it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from explorer.runtime.errors import ExplorerError, LimitError

_MOST_SHOWN = 40


@dataclass(frozen=True)
class ReadOptions:
    """Each field overrides one detection; None leaves it to the content. See READ_FLAGS."""

    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header: str | None = None
    columns: str | None = None
    skip: str | None = None
    comments: str | None = None
    sheet: str | None = None
    links: str | None = None
    nodes: str | None = None
    member: str | None = None


DETECT = ReadOptions()


@dataclass(frozen=True)
class Choice:
    description: str
    options: ReadOptions
    flag: str  # what the command line adds for this choice, such as "--header yes"

    @classmethod
    def setting(cls, options: ReadOptions, field: str, value: str, description: str) -> Choice:
        typed = value if re.fullmatch(r"[\w.,-]+", value) else f'"{value}"'
        return cls(description, replace(options, **{field: value}), f"--{field} {typed}")


class FormatError(ExplorerError):
    """A file that cannot be read. `line` is None where the fault has no place in a text."""

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(f"{file}: {cause}" if line is None else f"{file}, line {line}: {cause}")
        self.file = file
        self.line = line
        self.cause = cause


class PastLimit(FormatError, LimitError):
    """A file that is, or claims to be, past a stated limit."""


class Ambiguous(FormatError):
    """A file with several readings. The message ends with the flag for each; `cause` does not."""

    def __init__(
        self, file: str, line: int | None, cause: str, preview: str, choices: tuple[Choice, ...]
    ) -> None:
        advice = "".join(f"\n  {choice.flag}: {choice.description}" for choice in choices)
        super().__init__(file, line, f"{cause}. Choose one of:{advice}")
        self.cause = cause
        self.preview = preview
        self.choices = choices


def without_flags(message: str) -> str:
    """For the window. Advice for the command line stands in brackets that open with its flag."""
    return re.sub(r" \(--[a-z]+ [^()]*\)", "", message)


def listed(names: Sequence[str], most: int = 5) -> str:
    quoted = [*map(shown, names[:most])]
    return joined([*quoted, f"{len(names) - most:,} more"] if len(names) > most else quoted)


def joined(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)


def shown(text: str) -> str:
    """A piece of the user's file as a message quotes it: short, and without control characters."""
    start = text[:_MOST_SHOWN]
    piece = "".join(sign if sign.isprintable() else " " if sign.isspace() else "?" for sign in start)
    return f'"{piece}"' if start == text else f'"{piece}..."'
