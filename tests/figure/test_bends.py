from dataclasses import replace

import numpy as np
import pytest

from explorer.figure.export import DEFAULTS, PLAIN
from explorer.figure.page import compose
from explorer.figure.routes import bent_routes
from explorer.model import style
from explorer.model.annotations import region
from explorer.model.document import Document
from explorer.model.graph import Graph

ENDS, EDGE = np.array([[0.0, 0], [2, 0]]), np.array([[0, 1]], np.int32)


def with_bend(degrees, third):
    columns = {style.POSITION: np.array([*ENDS, third]), style.BEND: np.array([degrees], np.float32)}
    return Document(Graph.from_pairs(3, EDGE), columns)


def curves_of(sheet, name):
    return next(part.curves for part in sheet.shapes if part.name == name and hasattr(part, "curves"))


@pytest.mark.parametrize("degrees", [10, -40, 90, -120])
@pytest.mark.parametrize("along", [0.3, 0.5])
def test_a_bend_gives_way_to_a_vertex_and_to_nothing_else(degrees, along):
    wished = bent_routes(EDGE, np.array([degrees], float))
    course = wished.curves(ENDS, EDGE).sampled(50).reshape(-1, 2)
    sheet = compose(with_bend(degrees, course[int(along * len(course))]), PLAIN, DEFAULTS)
    apart = np.linalg.norm(curves_of(sheet, "edge").dotted(1) - sheet.points[2], axis=1).min()
    assert sheet.radius + 2 < apart < sheet.radius + 30

    sheet = compose(with_bend(degrees, (4, 0)), PLAIN, DEFAULTS)
    assert curves_of(sheet, "edge").pieces == pytest.approx(wished.curves(sheet.points, EDGE).pieces)


def test_a_region_follows_a_wide_arc_without_corners():
    document = with_bend(150, (1, 1)).having({region(): np.array([True, True, False])})
    sheet = compose(document, PLAIN, replace(DEFAULTS, labels="none"))
    rim, arc = curves_of(sheet, "region").dotted(2), curves_of(sheet, "edge").dotted(1)
    rim = rim[rim[:, 1] < sheet.points[0, 1] - 150]
    assert np.ptp(np.linalg.norm(rim[:, None] - arc, axis=2).min(axis=1)) < 1.2
