"""Closer looks at the witness on the canvas: in the Analyse menu, and beside its caption."""

from functools import partial

from PySide6.QtWidgets import QMenu

from explorer.explain.highlights import shown_properties
from explorer.explain.orders import Steps, steps_of
from explorer.figure.parts import alone
from explorer.ui.dialogs import prompts
from explorer.ui.dialogs.export import ExportDialog
from explorer.ui.panels.steps import MOST_STEPS_EXPORTED, StepsPage
from explorer.ui.tab import GraphTab
from explorer.ui.widgets import button
from explorer.ui.window.main import MainWindow

STEPS = "Step by step"


def install(window: MainWindow, menu: QMenu) -> None:
    add = partial(window.commands.add, menu)
    add(
        "witness alone",
        "Show the witness a&lone",
        _toggle_alone,
        "W",
        when=lambda tab: tab.presenter.is_alone or tab.presenter.can_be_alone,
        checked=lambda tab: tab.presenter.is_alone,
    )
    add("witness steps", "Ste&p through the witness", _step_through, "Shift+W", when=_steps)
    window.changed.connect(lambda: _offer(window.tab))


def _offer(tab: GraphTab) -> None:
    for text, applies, run in (
        ("Show alone", tab.presenter.can_be_alone, _toggle_alone),
        ("Show the whole graph", tab.presenter.is_alone, _toggle_alone),
        ("Step through", _steps(tab) is not None, _step_through),
    ):
        if applies:
            tab.offer(text, partial(run, tab), first=run is _toggle_alone)
        else:
            tab.withdraw(text)


def _toggle_alone(tab: GraphTab) -> None:
    presenter, document, picture = tab.presenter, tab.model.document, tab.presenter.picture
    if presenter.is_alone:
        presenter.dismiss()
    else:
        tab.run(
            "picture", "Drawing", partial(alone, document, picture), partial(presenter.show_alone, picture)
        )


def _steps(tab: GraphTab) -> Steps | None:
    analysis, shown = tab.live.analysis, shown_properties(tab.model.document.highlights)
    if tab.presenter.pinned is not None or not tab.presenter.picture.title:
        return None
    found = (
        steps_of(analysis.graph, witness, tab.presenter.picture.positions)
        for row, answer in analysis.answers()
        if row.name in shown
        for witness in answer.witnesses
    )
    return next((steps for steps in found if steps is not None and len(steps) > 1), None)


def _step_through(tab: GraphTab) -> None:
    steps, subject = _steps(tab), tab.presenter.picture.title
    if steps is None:
        return

    def export() -> None:
        page.resume()
        prompts.present(ExportDialog(tab, steps))

    extras = [button("Export all…", export)] if len(steps) <= MOST_STEPS_EXPORTED else []
    page = StepsPage(tab, STEPS, steps, *extras)
    tab.open_page(STEPS, page, subject=subject)
    page.setFocus()
