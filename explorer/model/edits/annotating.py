"""Edits of annotations, settings and the user's attributes. Each gives None where there is nothing to do."""

from dataclasses import astuple
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.annotations import Region, ShownBy, region
from explorer.model.columns import Column, Owner, attribute
from explorer.model.document import Document
from explorer.model.edits.changes import Edit, Part, Setting, Together
from explorer.runtime.arrays import Array
from explorer.runtime.errors import ExplorerError


def together(title: str, *edits: Edit | None) -> Edit | None:
    """As one step of undo. All are made from the same document, so they must concern different things."""
    changes = tuple(edit.change for edit in edits if edit is not None)
    return Edit(title, Together(changes)) if changes else None


def setting(document: Document, part: Part, value: Any, title: str) -> Edit | None:
    """A new value for a whole part of the document."""
    before = getattr(document, part)
    return None if before == value else Edit(title, Setting(part, before, value))


def exchange(document: Document, old: Column[Any] | None, new: dict[Column[Any], Array], title: str) -> Edit:
    """Puts any number of columns in the place of one, or at the end. In `together` it must come first."""
    columns: dict[Column[Any], Array] = {}
    for column, cells in document.columns.items():
        columns |= new if column == old else {column: cells}
    return Edit(title, Setting("columns", document.columns, columns | new))


def add_region(document: Document, vertices: ArrayLike, label: str = "") -> Edit | None:
    members = document.graph.mask(vertices)
    return exchange(document, None, {region(label): members}, "Add region") if members.any() else None


def change_region(document: Document, old: Region, label: str, colour: int) -> Edit | None:
    if (label, colour) == (old.label, old.colour):
        return None
    return exchange(document, old, {region(label, colour): document[old]}, "Change region")


def add_attribute(document: Document, of: Owner, name: str) -> Edit:
    column = _unused(document, of, name)
    return exchange(document, None, {column: np.array(document[column])}, "Add attribute")


def rename_attribute(document: Document, old: Column[np.object_], name: str) -> Edit | None:
    if name.strip() == old.name:
        return None
    new = _unused(document, old.of, name)
    renamed = exchange(document, old, {new: document[old]}, "")
    return together("Rename attribute", renamed, _shown_instead(document, old, new.name))


def delete_attribute(document: Document, old: Column[np.object_]) -> Edit | None:
    return together("Delete attribute", exchange(document, old, {}, ""), _shown_instead(document, old, None))


def _shown_instead(document: Document, old: Column[np.object_], name: str | None) -> Edit | None:
    shown = (name if old == attribute("vertex", used) else used for used in astuple(document.shown_by))
    return setting(document, "shown_by", ShownBy(*shown), "")


def _unused(document: Document, of: Owner, name: str) -> Column[np.object_]:
    column = attribute(of, name.strip())
    if not column.name:
        raise ExplorerError("An attribute needs a name.")
    if column in document.columns:
        raise ExplorerError(f"Another attribute is already called {column.name}.")
    return column
