import numpy as np
import pytest

from explorer.model.columns import attribute
from explorer.model.document import Document
from explorer.model.graph import Graph
from explorer.ui.finder import VertexFinder

NAMES = ["NEWMAN, M", "BARABASI, A", "NEWMAN, MEJ", "M", "1", "10", "2", "m"]
CITIES = ["Ann Arbor", "Boston", None, "South Boston", "1, 2 Main Street", 10, True, "Washington, DC"]


@pytest.mark.parametrize(
    ("typed", "meant", "also", "missing"),
    [
        ("NEWMAN, M, BARABASI, A", [0, 1], [], []),
        ("barabasi,a ,newman ,m", [1, 0], [], []),
        ("NEWMAN, M", [0], [2], []),
        ("EWMAN, M", [0, 2], [], []),
        ("2, 1", [6, 4], [], []),
        ("1, 2", [4, 6], [], []),
        ("1", [4], [5], []),
        ("m, M", [7, 3], [], []),
        ("boston", [1, 3], [], []),
        ("City: boston", [1], [3], []),
        ("city: 10", [5], [], []),
        ("Washington, DC, arbor", [7, 0], [], []),
        ("barab, nobody", [1], [], ["nobody"]),
        ("None", [], [], ["None"]),
        (" , ", [], [], []),
        ("city:", [], [], []),
    ],
)
def test_commas_part_terms_unless_they_belong_to_one(typed, meant, also, missing):
    cities = {attribute("vertex", "city"): np.array(CITIES, dtype=object)}
    found = VertexFinder(Document(Graph.from_pairs(8, [], NAMES), cities)).find(typed)
    vertices = [match.vertex for match in found.matches]
    assert (vertices[: found.best], vertices[found.best :], found.missing) == (meant, also, missing)
