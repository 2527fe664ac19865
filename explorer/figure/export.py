"""Writing figures: the file's extension chooses the format."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from threading import current_thread, main_thread

from explorer.figure.backends.svg import svg_lines
from explorer.figure.backends.tikz import tikz_lines
from explorer.figure.marks import Picture
from explorer.figure.page import POINTS_PER_MM, FigureOptions, compose, in_panels, vertex_names
from explorer.figure.sheet import Sheet
from explorer.figure.slides import slides
from explorer.model.document import Document
from explorer.runtime import child
from explorer.runtime.errors import ExplorerError, LimitError
from explorer.runtime.progress import UNWATCHED, Progress
from explorer.runtime.screen import require_qt
from explorer.runtime.storage import atomic_write

FIGURE_FORMATS = {
    "svg": "SVG",
    "pdf": "PDF",
    "png": "PNG",
    "tex": "TikZ, as a LaTeX document",
    "tikz": "TikZ, the bare picture",
}
MOST_PIXELS = 200_000_000
MOST_ELEMENTS_IN_PROCESS = 10_000
FEWEST_DIGITS = 2
PLAIN = Picture("", "")
DEFAULTS = FigureOptions()


def figure_format(path: str | os.PathLike[str]) -> str:
    extension = Path(path).suffix.lower().removeprefix(".")
    if extension not in FIGURE_FORMATS:
        known = ", ".join(f".{name}" for name in FIGURE_FORMATS)
        raise ExplorerError(
            f"Cannot tell the kind of figure from the name {path}: end it with one of {known}"
        )
    return extension


def figure_bytes(
    document: Document, picture: Picture, kind: str, options: FigureOptions, progress: Progress = UNWATCHED
) -> Iterator[bytes]:
    progress.report(None, "Drawing the figure")
    picture, options = in_panels(document, picture, options, progress)
    sheet = compose(document, picture, options, progress)
    if kind in ("png", "pdf"):
        pixels = sheet.width * sheet.height * (options.dpi / 96) ** 2
        if kind == "png" and pixels > MOST_PIXELS:
            raise LimitError(f"The image would have {pixels:,.0f} pixels, past the limit of {MOST_PIXELS:,}")
        yield _painted([sheet], kind, options.dpi, 1.0, progress)
        return
    if kind == "svg":
        lines = svg_lines(sheet)
    else:
        lines = tikz_lines(sheet, vertex_names(document, picture), kind == "tex", options.tex_math)
    for line in lines:
        progress.check()
        yield line.encode() + b"\n"


def _painted(pages: list[Sheet], kind: str, dpi: int, zoom: float, progress: Progress) -> bytes:
    require_qt()
    # Qt compresses a large figure in one long call, during which the window would stand still.
    is_large = max(page.element_count for page in pages) > MOST_ELEMENTS_IN_PROCESS
    if is_large and current_thread() is not main_thread():
        return child.call(_painted_here, pages, kind, dpi, zoom, progress=progress)
    return _painted_here(pages, kind, dpi, zoom, progress)


def _painted_here(
    pages: list[Sheet], kind: str, dpi: int, zoom: float, progress: Progress = UNWATCHED
) -> bytes:
    from explorer.figure.backends import painter

    painter.ensure_application()
    if kind == "png":
        return painter.png_bytes(pages[0], dpi, progress)
    return painter.pdf_bytes(pages, zoom, progress)


def export_figure(
    document: Document,
    path: str | os.PathLike[str],
    picture: Picture = PLAIN,
    options: FigureOptions = DEFAULTS,
    progress: Progress = UNWATCHED,
) -> None:
    kind = figure_format(path)
    with atomic_write(path) as stream:
        stream.writelines(figure_bytes(document, picture, kind, options, progress))
        progress.check()


def export_slides(
    document: Document,
    steps: Sequence[Picture],
    path: Path,
    options: FigureOptions = DEFAULTS,
    progress: Progress = UNWATCHED,
) -> None:
    """One PDF, with a page for each step."""
    _make_folder(path.parent)
    progress.report(None, "Drawing the slides")
    pages = slides(document, steps, options, progress)
    zoom = options.width_mm * POINTS_PER_MM / pages[0].width
    with atomic_write(path) as stream:
        stream.write(_painted(pages, "pdf", options.dpi, zoom, progress))
        progress.check()


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ExplorerError(f"Cannot make the folder {folder}: {error.strerror}") from error


def export_steps(
    document: Document,
    steps: Sequence[Picture],
    folder: Path,
    stem: str,
    kind: str,
    options: FigureOptions = DEFAULTS,
    progress: Progress = UNWATCHED,
) -> list[Path]:
    """One numbered figure for each step, in place of the `earlier_steps`."""
    _make_folder(folder)
    digits = max(FEWEST_DIGITS, len(str(len(steps))))
    paths = [folder / f"{stem}-{number:0{digits}}.{kind}" for number in range(1, len(steps) + 1)]
    for done, (path, step) in enumerate(zip(paths, steps, strict=True)):
        progress.report(done / len(steps), "Exporting the steps")
        export_figure(document, path, step, replace(options, close_up=False), progress)
        if done == 0:
            # Wherever this stops, no step of another graph may read as the next one.
            for earlier in set(earlier_steps(folder, stem, kind)) - {path}:
                earlier.unlink()
    return paths


def earlier_steps(folder: Path, stem: str, kind: str) -> list[Path]:
    """The files that `export_steps` would name. A year, say, is a step's number only if there is a 0001."""
    numbered = re.compile(rf"{re.escape(stem)}-(?!0+\.)([0-9]{{{FEWEST_DIGITS},}})\.{re.escape(kind)}")
    found = {match[1]: path for path in folder.glob("*") if (match := numbered.fullmatch(path.name))}
    return sorted(
        path
        for number, path in found.items()
        if path.is_file() and (len(number) == FEWEST_DIGITS or "1".zfill(len(number)) in found)
    )
