"""The progress bar, which appears only on a terminal and only for long work."""

import contextlib
import sys
from collections.abc import Iterator

from explorer.runtime.progress import Progress

SECONDS_BEFORE_SHOWN = 1.0
WITH_BAR = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
WITHOUT_BAR = "{desc} {elapsed}"


@contextlib.contextmanager
def progress_bar() -> Iterator[Progress]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield Progress()
        return
    from tqdm import tqdm

    with tqdm(total=1.0, delay=SECONDS_BEFORE_SHOWN, leave=False, miniters=0, bar_format=WITHOUT_BAR) as bar:

        def show(fraction: float | None, text: str) -> None:
            bar.bar_format = WITHOUT_BAR if fraction is None else WITH_BAR
            bar.desc, bar.n = text or "Working", min(max(fraction or 0.0, 0.0), 1.0)
            bar.update(0)

        yield Progress(show)


def say(text: str) -> None:
    """Prints a line of the result, over the bar if both go to one terminal."""
    if "tqdm" in sys.modules and sys.stdout.isatty() and sys.stderr.isatty():
        sys.stderr.write("\r\x1b[K")
        sys.stderr.flush()
    sys.stdout.write(text + "\n")


def note(text: str) -> None:
    if sys.stderr is not None:
        print(f"Note: {text}", file=sys.stderr)
