"""Makes the manual's screenshots again, in docs/images. From the checkout:

PYTHONPATH=. xvfb-run -s "-screen 0 1920x1200x24" .venv/bin/python packaging/screenshots.py
"""

import os
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx as nx
from PySide6.QtGui import QCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from explorer.algorithms.generators import generate
from explorer.algorithms.hulls import defining_centres
from explorer.explain.constructions import built_document, construct
from explorer.explain.gallery import EXAMPLES
from explorer.explain.highlights import analysed_picture
from explorer.figure.export import export_figure
from explorer.figure.marks import Picture
from explorer.figure.page import FigureOptions
from explorer.formats import read_document
from explorer.model.annotations import Region
from explorer.model.document import Document
from explorer.ui.app import new_window
from tests.ui.driver import Driver

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def save(app: Driver, name: str, widget: QWidget | None = None) -> None:
    app.settle()
    QTest.qWait(500)  # for the buttons and panels that follow by a timer
    (widget or app.window).grab().save(str(IMAGES / f"{name}.png"))
    assert not app.errors, app.errors


def take_hull(app: Driver) -> None:
    """The README's first picture: the reason for the new vertex that has the fewest balls."""
    app.window.add_tab(generate("cycle", [6]), "Six-cycle")
    app.do("hull helly")
    app.window.context.set_option("unfolded/yes", True)
    page = app.tab.pages["Helly hull"]
    balls = [len(defining_centres(page.built, new)) for new in range(6, page.built.graph.n)]
    page.slider.setValue(1 + balls.index(min(balls)))
    save(app, "hull")


def take_tour(app: Driver) -> None:
    take = partial(save, app)
    highlights = ("periphery", "centre", "cliques", "path")
    app.open(nx.karate_club_graph(), "Zachary's karate club", highlights=highlights)
    app.panel.clique.setValue(1)
    take("window")
    app.do("export")
    take("export", app.dialog())
    app.dialog().reject()

    app.window.add_tab(generate("cycle", [6]), "Six-cycle")
    app.settle()
    app.panel.properties.search.setText("bipartite retract")
    app.panel.properties.search.returnPressed.emit()
    take("certificate")
    app.panel.properties.search.clear()
    app.do("retract compact")
    take("retract")

    app.do("theme dark")
    app.window.add_tab(replace(EXAMPLES[0].document(), highlights=()), EXAMPLES[0].title)
    app.do("walk bipartite")
    app.tab.pages["Walk-through"].slider.setValue(5)
    take("walk-through")


def make_figure() -> None:
    """The three panels of docs/figures.md, from the drawing that was saved in the window."""
    drawn = read_document(IMAGES / "figure.retract")
    hole = analysed_picture(drawn.graph, ["chordal"])
    retract = built_document(construct("compact", drawn), drawn)
    kept = {column: cells for column, cells in retract.columns.items() if not isinstance(column, Region)}
    panels = (
        Picture("$G$", ""),
        replace(hole, title="$G$ is not chordal"),
        Picture("Its planar retract", "", document=replace(retract, columns=kept)),
    )
    options = FigureOptions(dpi=220, columns=3)
    export_figure(drawn, IMAGES / "figure.png", Picture("", "", panels=panels), options)


def make_strip() -> None:
    """Four exported figures side by side, for the README."""

    def panel(title: str, document: Document, *shown: str) -> Picture:
        picture = analysed_picture(document.graph, shown)
        return replace(picture, title=title, document=picture.document or document)

    cycle = generate("cycle", [6])
    gallery = {example.title: example for example in EXAMPLES}
    panels = (
        panel("A planar retract", built_document(construct("compact", cycle), cycle)),
        panel("Eccentricities", generate("king_grid", [6, 6]), "heat", "path"),
        panel("Not planar", gallery["Petersen graph"].document(), "planar"),
        panel("Four colours", gallery["Grötzsch graph"].document(), "colouring"),
    )
    options = FigureOptions(width_mm=240, dpi=170, labels="none", legend=False, columns=4, one_scale=False)
    export_figure(cycle, IMAGES / "strip.png", Picture("", "", panels=panels), options)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as state:
        os.environ["EXPLORER_STATE"] = state
        application = QApplication([])
        QCursor.setPos(application.primaryScreen().geometry().bottomRight())
        make_figure()
        make_strip()
        for take in (take_hull, take_tour):
            window = new_window()
            window.resize(1280, 720)
            window.show()
            take(Driver(window, None))
            window.shut_down()
            window.hide()
