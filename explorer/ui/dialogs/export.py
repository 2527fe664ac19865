"""Exporting figures, with a preview of exactly what will be written."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import asdict, fields
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLabel, QSpinBox

from explorer.figure.backends.painter import render
from explorer.figure.backends.raster import Pixels
from explorer.figure.export import (
    DEFAULTS,
    FIGURE_FORMATS,
    earlier_steps,
    export_figure,
    export_slides,
    export_steps,
    figure_bytes,
)
from explorer.figure.marks import Picture
from explorer.figure.page import POINTS_PER_MM, FigureOptions, compose
from explorer.figure.parts import named_sets
from explorer.figure.sheet import Sheet
from explorer.figure.shown_by import with_columns
from explorer.figure.slides import slides
from explorer.runtime.progress import Progress
from explorer.runtime.words import counted
from explorer.ui.context import Context
from explorer.ui.dialogs import prompts
from explorer.ui.tab import GraphTab
from explorer.ui.thumbnails import to_pixmap
from explorer.ui.widgets import STRETCH, button, choice, column, configured, label, row

PictureMaker = Callable[[Progress], Picture]

SLIDES = "slides"
PREVIEW_SIZE = (560, 480)
CLIPBOARD_KINDS = {"png": "an image", "svg": "SVG", "tikz": "TikZ"}


def remembered_options(context: Context) -> FigureOptions:
    values = asdict(DEFAULTS)
    for field in fields(FigureOptions):
        key, default = f"figure/{field.name}", values[field.name]
        if isinstance(default, bool):
            values[field.name] = context.flag(key, default)
        else:
            with contextlib.suppress(ValueError):
                values[field.name] = type(default)(context.text(key, str(default)))
    return FigureOptions(**values)


def _on_canvas(tab: GraphTab) -> PictureMaker:
    picture = tab.presenter.picture
    return lambda _: picture


def copy_figure(kind: str, tab: GraphTab, make: PictureMaker | None = None) -> None:
    """To the clipboard, as one of the CLIPBOARD_KINDS, with the options of the last export."""
    options = remembered_options(tab.context)
    context, document, picture = tab.context, tab.model.document, make or _on_canvas(tab)

    def put(content: bytes) -> None:
        data = QMimeData()
        if kind == "png":
            data.setImageData(QImage.fromData(QByteArray(content)))
        else:
            data.setText(content.decode())
        if kind == "svg":
            data.setData("image/svg+xml", QByteArray(content))
        QGuiApplication.clipboard().setMimeData(data)
        context.tell(f"The figure is on the clipboard, as {CLIPBOARD_KINDS[kind]}.")

    context.jobs.start(
        context,
        "copy",
        "Copying",
        lambda progress: b"".join(figure_bytes(document, picture(progress), kind, options, progress)),
        put,
    )


class ExportDialog(QDialog):
    """For what the canvas shows or, with `steps`, for each of those: in files of their own, or as slides."""

    def __init__(self, tab: GraphTab, steps: Sequence[Picture] = (), kind: str = "") -> None:
        super().__init__(tab)
        self._tab, self._context, self._steps = tab, tab.context, steps
        self.setWindowTitle("Export all steps" if steps else "Export figure")
        self._start = start = remembered_options(tab.context)
        kinds = {**FIGURE_FORMATS, SLIDES: "Slides, as one PDF"} if steps else FIGURE_FORMATS
        self.kind = choice(kinds, kind or tab.context.text("figure/kind", "svg"))
        self.width_mm = configured(
            QSpinBox(), minimum=20, maximum=2000, value=round(start.width_mm), suffix=" mm"
        )
        self.height_mm = configured(
            QSpinBox(), minimum=20, maximum=2000, value=round(start.height_mm), suffix=" mm"
        )
        self.dpi = configured(
            QSpinBox(), minimum=36, maximum=2400, value=start.dpi, suffix=" dpi", singleStep=50
        )
        self.background = choice(
            {"white": "White", "transparent": "Transparent", "dark": "Dark"}, start.background
        )
        self.labels = choice({"auto": "Where they fit", "all": "All", "none": "None"}, start.labels)
        self.legend = configured(QCheckBox("&Legend"), checked=start.legend)
        self.caption = configured(QCheckBox("&Caption"), checked=start.caption or bool(steps))
        self.greyscale = configured(QCheckBox("&Greyscale"), checked=start.greyscale)
        self.set_panels = configured(QCheckBox("A panel for each &set"), checked=start.set_panels)
        self.close_up = configured(QCheckBox("Enlarge a &tiny witness"), checked=start.close_up)
        self.tex_math = configured(QCheckBox("Pass on my own TeX &macros"), checked=start.tex_math)
        self.tex_math.setToolTip("TikZ gets every $…$ as it is. Only for files that you trust.")
        self.preview = configured(QLabel("Drawing the preview…"), alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setFixedSize(*PREVIEW_SIZE)
        self.measures = label(role="muted")

        form = QFormLayout()
        for title, box in (("&Format", self.kind), ("&Background", self.background), ("&Names", self.labels)):
            form.addRow(title, box)
            box.currentIndexChanged.connect(self._refresh)
        for title, number in (
            ("&Width", self.width_mm),
            ("&Height at most", self.height_mm),
            ("&Resolution", self.dpi),
        ):
            form.addRow(title, number)
            number.valueChanged.connect(self._refresh)
        for check in (
            self.legend,
            self.caption,
            self.greyscale,
            self.set_panels,
            self.close_up,
            self.tex_math,
        ):
            form.addRow(check)
            check.toggled.connect(self._refresh)
        copies = row(
            label("Copy as"),
            *(button(name, partial(self._copy, kind)) for kind, name in CLIPBOARD_KINDS.items()),
        )
        side = column(form, self.measures, STRETCH, copies, prompts.buttons(self, "Export…"), spacing=10)
        self.body = row(self.preview, side, margin=14, spacing=16)
        self.setLayout(self.body)
        self.accepted.connect(self._export)
        self.finished.connect(self._stop)
        # A highlight may still be on its way.
        tab.presenter.changed.connect(self._refresh)
        self._refresh()

    @property
    def options(self) -> FigureOptions:
        return FigureOptions(
            float(self.width_mm.value()),
            float(self.height_mm.value()),
            self.dpi.value(),
            self.background.currentData(),
            self.labels.currentData(),
            self.legend.isChecked(),
            self.caption.isChecked(),
            self.greyscale.isChecked(),
            self.tex_math.isChecked(),
            self._start.columns,
            self._start.one_scale,
            self.set_panels.isChecked(),
            self.close_up.isChecked(),
        )

    def _maker(self) -> PictureMaker:
        return _on_canvas(self._tab)

    def _steps_maker(self) -> Callable[[], list[Picture]]:
        """For a job to call, since a step may be drawn only when it is asked for."""
        steps, computed = self._steps, self._tab.highlighter.computed
        return lambda: [with_columns(step, computed) for step in steps]

    def _has_caption(self) -> bool:
        return bool(self._steps or self._tab.presenter.picture.text) and self.kind.currentData() != SLIDES

    def _stop(self) -> None:
        self._tab.presenter.changed.disconnect(self._refresh)
        self._context.jobs.drop(self)

    def _refresh(self) -> None:
        kind, options, ratio = self.kind.currentData(), self.options, self.devicePixelRatioF()
        document, make, steps = self._tab.model.document, self._maker(), self._steps
        all_steps, pinned = self._steps_maker(), self._tab.presenter.pinned
        self.caption.setEnabled(self._has_caption())
        shown = self._tab.presenter.picture
        self.set_panels.setEnabled(len(named_sets(shown)) > 1 and kind != SLIDES)
        self.close_up.setEnabled(bool(shown.title) and not steps)
        self.dpi.setEnabled(kind == "png")
        self.tex_math.setEnabled(kind in ("tex", "tikz"))

        def work(progress: Progress) -> tuple[Pixels, Sheet]:
            if kind == SLIDES:
                pages = slides(document, all_steps(), options, progress)
                sheet = pages[steps.index(pinned) if pinned in steps else 0]
            else:
                sheet = compose(document, make(progress), options, progress)
            zoom = min(PREVIEW_SIZE[0] / sheet.width, PREVIEW_SIZE[1] / sheet.height)
            return render(sheet, zoom * ratio, progress), sheet

        def show(result: tuple[Pixels, Sheet]) -> None:
            pixels, sheet = result
            self.preview.setPixmap(to_pixmap(pixels, ratio))
            size = f"{sheet.width / POINTS_PER_MM:.0f} × {sheet.height / POINTS_PER_MM:.0f} mm"
            if kind == SLIDES:
                height = options.width_mm * sheet.height / sheet.width
                size = f"{counted(len(steps), 'page')} of {options.width_mm:.0f} × {height:.0f} mm"
            across, down = sheet.pixel_size(options.dpi / 96)
            self.measures.setText(f"{size}, {across} × {down} pixels" if kind == "png" else size)

        self._context.jobs.start(self, "preview", "", work, show)

    def _remember(self) -> None:
        for name, value in {**asdict(self.options), "kind": self.kind.currentData()}.items():
            # Steps have their captions whatever the user likes for a single figure.
            if value != SLIDES and not (self._steps and name == "caption"):
                self._context.settings.setValue(f"figure/{name}", value)

    def _copy(self, kind: str) -> None:
        self._remember()
        copy_figure(kind, self._tab, self._maker())
        self.reject()

    def _export(self) -> None:
        self._remember()
        tab, context, steps = self._tab, self._context, self._steps_maker()
        options, kind = self.options, self.kind.currentData()
        document, make, stem = tab.model.document, self._maker(), tab.model.stem

        def write_one(path: Path) -> None:
            context.writer.write(
                path, lambda progress: export_figure(document, path, make(progress), options, progress)
            )

        def write_slides(path: Path) -> None:
            context.writer.write(
                path, lambda progress: export_slides(document, steps(), path, options, progress)
            )

        def write_all(folder: Path) -> None:
            context.writer.write(
                folder,
                lambda progress: export_steps(document, steps(), folder, stem, kind, options, progress),
                lambda paths: context.tell(f"Wrote {counted(len(paths), 'figure')} to {folder}."),
            )

        def confirm_all(folder: Path) -> None:
            if earlier := earlier_steps(folder, stem, kind):
                files = f"{counted(len(earlier), 'file')} named like {earlier[0].name}"
                replacing = ("Replace", prompts.DISCARD, partial(write_all, folder))
                question = f"The steps would replace {files} in this folder."
                prompts.ask(tab, "Replace the figures?", question, prompts.CANCEL, replacing)
            else:
                write_all(folder)

        if kind == SLIDES:
            prompts.ask_to_save(tab, context, "Export slides", f"{stem}-slides", {"PDF": "pdf"}, write_slides)
        elif self._steps:
            prompts.ask_folder(tab, context, "Export all steps to a folder", confirm_all)
        else:
            prompts.ask_to_save(tab, context, "Export figure", stem, {FIGURE_FORMATS[kind]: kind}, write_one)
