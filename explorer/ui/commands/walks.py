"""The walk-throughs in the Analyse menu."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from explorer.algorithms.distances.certify import SAMPLING_METHODS
from explorer.explain.walkthroughs import WALKTHROUGHS, walk_through
from explorer.figure.marks import Picture
from explorer.model.document import Document
from explorer.runtime.progress import Progress
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.export import SLIDES, ExportDialog
from explorer.ui.panels.steps import StepsMaker, StepsPage
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import button
from explorer.ui.window.actions import has_vertices
from explorer.ui.window.main import MainWindow

WALK_THROUGH = "Walk-through"
FIRST_PERCENTAGE = 30


def install(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, when=has_vertices)
    walks = menu.addMenu("&Walk through")
    for name, title in WALKTHROUGHS.items():
        add(walks, f"walk {name}", title, partial(_walk, name))
    walks.addSeparator()
    sampling = walks.addMenu("With a random &sample")
    for name in SAMPLING_METHODS:
        add(sampling, f"sample {name}", f"{WALKTHROUGHS[name]}…", partial(_ask_for_rate, name))


def show_steps(
    tab: GraphTab, subject: str, steps: Sequence[Picture], *extras: QWidget, record: StepsMaker | None = None
) -> StepsPage:
    def export(all_steps: bool, kind: str = "") -> None:
        page.resume()
        prompts.present(ExportDialog(tab, page.steps if all_steps else (), kind))

    one = button("Export this step…", partial(export, False))
    every = button("Export all…", partial(export, True))
    slides = button("Slides…", partial(export, True, SLIDES))
    page = StepsPage(tab, WALK_THROUGH, steps, *extras, one, every, slides, record=record)
    tab.open_page(WALK_THROUGH, page, subject=subject)
    page.setFocus()
    return page


def _ask_for_rate(name: str, tab: GraphTab) -> None:
    question = "Percentage of the vertices to draw:"
    prompts.ask_number(
        tab, "Sampling", question, FIRST_PERCENTAGE, (1, 100), lambda rate: _walk(name, tab, rate / 100)
    )


def _walk(name: str, tab: GraphTab, sample: float | None = None, seed: int = 0) -> None:
    def record(document: Document, progress: Progress) -> list[Picture]:
        return walk_through(document, name, seed, progress, sample)

    def show(steps: list[Picture]) -> None:
        again = [] if sample is None else [button("Draw again", partial(_walk, name, tab, sample, seed + 1))]
        page = show_steps(tab, WALKTHROUGHS[name], steps, *again, record=record)
        if seed:
            page.slider.setValue(
                next((place for place, step in enumerate(steps) if "sample" in step.title), 0)
            )

    tab.run("picture", "Recording the steps", partial(record, tab.model.document), show)
