"""The floor as the robot knows it: the grid, the roadmap on it, and the part that is in use."""

from __future__ import annotations

from collections.abc import Generator

import numpy as np
from scipy import ndimage

from newton_seeker.search.mapping.matching import Matcher
from newton_seeker.search.mapping.occupancy import (
    CELL,
    SIGHT,
    Array,
    Box,
    Grid,
    around,
    grown,
    union,
)
from newton_seeker.search.mapping.roadmap import (
    BLOCKS,
    SPACING,
    Roadmap,
    Routes,
    blocks_of,
    ways_from,
)
from newton_seeker.settings.parameters import Parameters

_SCAN_GAP = (0.1, 0.3, 1.0)  # m, rad and s, after any of which a scan is mapped
_BY_A_WALL = 3.0  # the weight of floor beside walls and furniture, which also stands for those
UNSEEN = (0.5, 4.0)  # the weight of unseen floor, and the metres of detour that divide it by e
_SHUT_OFF = (0.005, 1.5)  # the same for places to which no way leads, by their depth
_BEYOND = 7  # blocks of unseen floor around all that was in sight, where the source may be too
_WIDEST = 150  # blocks along a side, which bounds the time of each step
_BOXED_IN = 60  # waypoints; with fewer in reach, the robot gives up its margin to get out
_ALL_ROUND = np.linspace(-np.pi, np.pi, 72, endpoint=False)


class FloorMap:
    """With no lidar, it takes the floor to be open."""

    def __init__(self) -> None:
        self.scanned = False
        self.returns = np.zeros(0, complex)  # of the last scan
        self._mapped = (complex(np.inf), 0.0, 0.0)
        self._visited: Box | None = None
        self._avoided: dict[str, Array] = {}
        self.clear()

    def clear(self) -> None:
        """Forget all walls."""
        self.grid, self._matcher = Grid(), Matcher()
        self.roadmap = Roadmap(self.grid)
        for name, places in self._avoided.items():
            self.grid.bar(name, places)

    def avoid(self, name: str, places: Array) -> None:
        """Keep routes off these places, in place of those that had this name."""
        self._avoided[name] = places
        self.grid.bar(name, places)

    def add_scan(
        self, now: float, lidar: complex, heading: float, beams: tuple[Array, Array, float]
    ) -> tuple[complex, float]:
        """Map a scan, and return the shift and the turn by which the lidar's pose was out.

        `beams` are bearings from the nose, ranges and the reach, as for Grid.add_scan.
        """
        bearings, ranges, reach = beams
        if not self.scanned:
            if self._visited is not None:  # it has taken the floor to be open
                self.clear()
            self.scanned = True
        near = ranges < SIGHT
        arms = ranges[near] * np.exp(1j * (bearings[near] + heading))
        self.returns = lidar + arms
        changes = (abs(a - b) for a, b in zip((lidar, heading, now), self._mapped))
        if all(change < gap for change, gap in zip(changes, _SCAN_GAP)):
            return 0j, 0.0
        self._mapped = (lidar, heading, now)
        shift, turn = self._matcher.correction(lidar, self.returns)
        self.returns = lidar + shift + arms * np.exp(1j * turn)
        self._matcher.add(self.returns)
        self.grid.add_scan(lidar + shift, bearings + heading + turn, ranges, reach)
        return shift, turn

    def routes(self, robot: complex, p: Parameters) -> Generator[None, None, tuple[Box, Routes]]:
        """The blocks in use, and the ways to them. Yields between steps."""
        if not self.scanned:
            self.grid.add_scan(robot, _ALL_ROUND, np.full(len(_ALL_ROUND), np.inf), np.inf)
        changed = self.grid.refresh()
        if changed is not None:
            self.roadmap.refresh(changed)
        box = self._window(robot)
        for least in (p.robot_radius + p.obstacle_margin - CELL, p.robot_radius - CELL):
            yield
            self.graph = self.roadmap.graph(box, max(least, 2.0 * CELL))
            yield
            routes = self.roadmap.routes(box, self.graph, robot)
            if np.count_nonzero(np.isfinite(routes.cost)) > _BOXED_IN:
                break
        return box, routes

    def prior(self, box: Box, routes: Routes, robot: complex) -> Array:
        """How likely a source is at each waypoint, before any reading. Sources are indoors.

        Unseen floor that is near to seen floor, but a long way round from it, is often outdoors.
        """
        floor = self.roadmap.seen[box] & np.isfinite(routes.cost)
        floor |= np.abs(routes.places - robot) < SPACING
        beyond = SPACING * ndimage.distance_transform_edt(~floor)
        detour = np.maximum(ways_from(floor, self.graph) - 2.0 * beyond, 0.0)
        elsewhere = UNSEEN[0] * np.exp(-detour / UNSEEN[1])
        elsewhere += _SHUT_OFF[0] * np.exp(-beyond / _SHUT_OFF[1])
        by_a_wall = self.grid.clearance(routes.places) < 1.5 * SPACING
        return np.where(floor, np.where(by_a_wall, _BY_A_WALL, 1.0), elsewhere)

    def close(self, place: complex) -> None:
        """The robot could not pass here, whatever the grid says."""
        box = blocks_of(around(place))
        self.roadmap.closed[box] |= np.abs(self.roadmap.places(box) - place) < 0.25

    def reopen(self) -> None:
        """Try again the ways that were closed."""
        self.roadmap.closed[...] = False

    def _window(self, robot: complex) -> Box:
        here = grown(blocks_of(around(robot)), _BEYOND, BLOCKS)
        self._visited = union(self._visited, here)
        spans = []
        for whole, near in zip(self._visited, here):
            start = min((near.start + near.stop - _WIDEST) // 2, whole.stop - _WIDEST)
            start = max(start, whole.start)
            spans.append(slice(start, min(start + _WIDEST, whole.stop)))
        return spans[0], spans[1]
