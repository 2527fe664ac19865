"""Makes the manual's screenshots again, in docs/images. From the checkout:

PYTHONPATH=. xvfb-run -s "-screen 0 1920x1200x24" .venv/bin/python packaging/screenshots.py
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

import networkx as nx
from PySide6.QtWidgets import QApplication, QWidget

from explorer.algorithms.generators import generate
from explorer.explain.constructions import built_document, construct
from explorer.explain.gallery import EXAMPLES
from explorer.explain.highlights import analysed_picture
from explorer.figure.export import export_figure
from explorer.figure.marks import Picture
from explorer.figure.page import FigureOptions
from explorer.formats import read_document
from explorer.model.annotations import Region
from explorer.ui.app import new_window
from tests.ui.driver import Driver

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def take_all(app: Driver) -> None:
    def take(name: str, widget: QWidget = app.window) -> None:
        app.settle()
        widget.grab().save(str(IMAGES / f"{name}.png"))

    highlights = ("periphery", "centre", "cliques", "path")
    app.open(nx.karate_club_graph(), "Zachary's karate club", highlights=highlights)
    app.panel.clique.setValue(1)
    take("window")
    app.do("export")
    take("export", app.dialog())
    app.dialog().reject()

    app.window.add_tab(generate("cycle", [6]), "Six-cycle")
    app.settle()
    app.tab.presenter.show_certificate("bipartite_retract")
    take("certificate")
    app.do("retract compact")
    take("retract")

    app.do("theme dark")
    app.window.add_tab(replace(EXAMPLES[0].document(), highlights=()), EXAMPLES[0].title)
    app.do("walk bipartite")
    app.tab.pages["Walk-through"].slider.setValue(5)
    take("walk-through")
    assert not app.errors, app.errors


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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as state:
        os.environ["EXPLORER_STATE"] = state
        application = QApplication([])
        make_figure()
        window = new_window()
        window.resize(1280, 720)
        window.show()
        take_all(Driver(window, None))
        window.shut_down()
