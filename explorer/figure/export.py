"""Writing figures: the file's extension chooses the format."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from threading import current_thread, main_thread

from explorer.figure.backends.svg import svg_lines
from explorer.figure.backends.tikz import tikz_lines
from explorer.figure.marks import Picture
from explorer.figure.page import FigureOptions, compose, shown_document
from explorer.figure.sheet import Sheet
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
    sheet = compose(document, picture, options)
    if kind in ("png", "pdf"):
        pixels = sheet.width * sheet.height * (options.dpi / 96) ** 2
        if kind == "png" and pixels > MOST_PIXELS:
            raise LimitError(f"The image would have {pixels:,.0f} pixels, past the limit of {MOST_PIXELS:,}")
        require_qt()
        # Qt compresses a large figure in one long call, during which the window would stand still.
        if sheet.element_count > MOST_ELEMENTS_IN_PROCESS and current_thread() is not main_thread():
            yield child.call(_painted_bytes, sheet, kind, options.dpi, progress=progress)
        else:
            yield _painted_bytes(sheet, kind, options.dpi, progress)
        return
    if kind == "svg":
        lines = svg_lines(sheet)
    else:
        lines = tikz_lines(
            sheet, shown_document(document, picture).graph.names, kind == "tex", options.tex_math
        )
    for line in lines:
        progress.check()
        yield line.encode() + b"\n"


def _painted_bytes(sheet: Sheet, kind: str, dpi: int, progress: Progress = UNWATCHED) -> bytes:
    from explorer.figure.backends import painter

    painter.ensure_application()
    return painter.png_bytes(sheet, dpi, progress) if kind == "png" else painter.pdf_bytes(sheet, progress)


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


def export_steps(
    document: Document,
    steps: Sequence[Picture],
    folder: Path,
    stem: str,
    kind: str,
    options: FigureOptions = DEFAULTS,
    progress: Progress = UNWATCHED,
) -> list[Path]:
    """One numbered figure for each step."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ExplorerError(f"Cannot make the folder {folder}: {error.strerror}") from error
    digits = max(2, len(str(len(steps))))
    paths = [folder / f"{stem}-{number:0{digits}}.{kind}" for number in range(1, len(steps) + 1)]
    for done, (path, step) in enumerate(zip(paths, steps, strict=True)):
        progress.report(done / len(steps), "Exporting the steps")
        export_figure(document, path, step, options, progress)
    # An earlier graph may have had more steps, which would read as the end of this one.
    is_step = re.compile(rf"{re.escape(stem)}-(?!0+\.)[0-9]{{2,}}\.{re.escape(kind)}").fullmatch
    for path in set(folder.iterdir()) - set(paths):
        if is_step(path.name) and path.is_file():
            path.unlink()
    return paths
