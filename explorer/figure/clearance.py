"""What keeps clear of the vertices at one zoom: the edges' routes and the sets' outlines.

Finding them takes longer than painting. So they are kept in the drawing's own coordinates, and the canvas
goes on using them while it pans and zooms, until new ones are ready.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from explorer.figure.curves import Curves
from explorer.figure.detours import BODY, HALO
from explorer.figure.outlines import outline, skeleton
from explorer.figure.routes import Routes, clear_of_vertices, free_routes
from explorer.figure.scene import SMALLEST_OUTLINED_RADIUS, Mark, Scene
from explorer.figure.sheet import Sheet
from explorer.model.style import BEND
from explorer.runtime.progress import UNWATCHED, Progress

# Past these numbers near the view, edges stay straight and a set shows on its members alone.
MOST_EDGES_ROUTED = 20_000
MOST_VERTICES_AVOIDED = 2_000
MOST_MEMBERS_OUTLINED = 600
MOST_BENDS_CHECKED = 1_000
BEYOND_THE_VIEW = 150


@dataclass(frozen=True, eq=False)
class Clearance:
    routes: Routes
    outlines: Mapping[Mark, Curves] = field(default_factory=dict)
    is_whole: bool = True  # false if it left out what lay far outside the view


def find_clearance(scene: Scene, sheet: Sheet, progress: Progress = UNWATCHED) -> Clearance:
    """For a sheet that has its vertices. The outlines come in the sheet's coordinates."""
    points, radius = sheet.points, sheet.radius
    if radius < SMALLEST_OUTLINED_RADIUS:
        return Clearance(scene.bent, is_whole=False)
    everyone = np.arange(len(points))
    vertices = np.column_stack((points, scene.body(everyone, radius), scene.halo(everyone, radius)))
    near = sheet.shows(points, BEYOND_THE_VIEW)
    spines = {}
    for mark, own in scene.sets.items():
        progress.check()
        links = own.links[sheet.may_cross(own.links, BEYOND_THE_VIEW)]
        members = own.members if len(own.members) < 50 else np.union1d(own.members[near[own.members]], links)
        if 0 < len(members) <= MOST_MEMBERS_OUTLINED:
            outsiders = vertices[near & ~scene.graph.mask(own.members)]
            links = own.links if len(members) == len(own.members) else links
            spines[mark] = (
                members,
                outsiders,
                skeleton(points, members, outsiders[:, :2], links, own.is_whole, 1.6 * radius),
            )

    pairs = np.concatenate(
        (scene.graph.edges, *scene.further_pairs, *(spine[2] for spine in spines.values()))
    )
    pairs = pairs[sheet.may_cross(pairs, BEYOND_THE_VIEW / 2)]
    routes = scene.bent
    if len(pairs) <= MOST_EDGES_ROUTED and np.count_nonzero(sheet.shows(points)) <= MOST_VERTICES_AVOIDED:
        bent = np.flatnonzero(scene.document[BEND])
        # The arcs of a planar retract are fitted to each other: to change one would make it cross the next.
        if 0 < len(bent) <= MOST_BENDS_CHECKED and (scene.marked.all() or not scene.marked.any()):
            bends = scene.document[BEND][bent].astype(np.float64)
            routes = clear_of_vertices(routes, vertices, near, scene.graph.edges[bent], bends)
        # An edge may cut the corner of a ring: that is better than a curve that the eye finds no cause for.
        obstacles = np.column_stack((vertices[:, :HALO], (vertices[:, BODY] + vertices[:, HALO]) / 2))
        routes = free_routes(obstacles, near, pairs, radius, routes, progress)

    outlines = {}
    for mark, (members, outsiders, spine) in spines.items():
        progress.check()
        padding, margin = outline_padding(scene, mark, radius), 3 + 0.6 * radius
        found = outline(vertices[members], outsiders, routes.curves(points, spine), padding, margin)
        if found is not None:
            outlines[mark] = found
    return Clearance(routes, outlines, bool(near.all()))


def outline_padding(scene: Scene, mark: Mark, radius: float) -> float:
    """Between a set's outline and its members."""
    return 2.5 + (0.7 if scene.dots else 0.25) * radius + (1.2 + 0.24 * radius) * scene.sets[mark].depth
