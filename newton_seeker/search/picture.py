"""Make a SearchView of a mission."""

from __future__ import annotations

import math

import numpy as np
from scipy import ndimage

from newton_seeker.search.belief.posterior import CONFIDENCE
from newton_seeker.search.mapping.occupancy import CELL, Array, place_of
from newton_seeker.search.mapping.roadmap import SPACING, cells_of
from newton_seeker.search.mission import Mission, Phase
from newton_seeker.search.scene import Scene
from newton_seeker.search.view import Raster, SearchView

_RADIUS = math.sqrt(-2.0 * math.log(1.0 - CONFIDENCE))  # of a round Gaussian, in deviations


def view_of(
    mission: Mission, pose: tuple[float, float, float], source: tuple[float, float] | None
) -> SearchView | None:
    """With the robot and the estimate where the caller has them. None before the first plan."""
    scene = mission.scene
    if scene is None:
        return None
    rows, columns = cells = cells_of(scene.box)
    corner = complex(place_of(rows.start - 0.5, columns.start - 0.5))
    occupancy = np.array((0, -1, 100), np.int8)[np.sign(mission.map.grid.counts[cells]) + 1]
    route = np.append(complex(*pose[:2]), mission.follower.route)
    route = route[: 0 if mission.phase in (Phase.FOUND, Phase.HOME) else None]
    radius = mission.estimate[1] if mission.estimate else None
    return SearchView(
        pose=pose,
        occupancy=Raster(occupancy, (corner.real, corner.imag), CELL),
        belief=Raster(_chances(mission, scene), (corner.real, corner.imag), SPACING),
        route=np.column_stack((route.real, route.imag)),
        estimate=source,
        covariance=((radius or 0.0) / _RADIUS) ** 2 * np.eye(2),
        radius=radius,
    )


def _chances(mission: Mission, scene: Scene) -> Array:
    """The belief by waypoint. While the readings point nowhere, it lies on the unseen floor."""
    belief = mission.lead.belief
    chances = scene.prior * np.where(np.isinf(scene.looks), 1.0, 1e-6)
    if belief is not None:
        chances = scene.by_waypoint(belief)
        chances = ndimage.gaussian_filter(chances, max(0.1 * mission.lead.radius / SPACING, 0.5))
    shares: Array = chances / chances.sum()
    return shares
