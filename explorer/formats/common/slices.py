"""Long sequences a slice at a time, so that reading and writing can be cancelled."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from explorer.runtime.progress import Progress

SLICE = 8192

Item = TypeVar("Item")


def slices(items: Sequence[Item], progress: Progress) -> Iterator[Sequence[Item]]:
    for start in range(0, len(items), SLICE):
        progress.check()
        yield items[start : start + SLICE]
