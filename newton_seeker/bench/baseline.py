"""What a user would script in place of `search`: cover the floor, then go to the strongest place.

It shares the map, the route follower and the guard with `search`, and has no model of the signal.
"""

from __future__ import annotations

import cmath
import math

import numpy as np
from numpy.typing import NDArray
from scipy import spatial

from newton_seeker.control.guard.scan import Beams
from newton_seeker.control.laws.law import Sample
from newton_seeker.control.laws.search import Search
from newton_seeker.control.motion import Pose
from newton_seeker.control.seeker import Seeker
from newton_seeker.search.mapping.floor_map import FloorMap
from newton_seeker.search.mapping.follower import Follower
from newton_seeker.search.mapping.roadmap import BLOCKS, Routes
from newton_seeker.settings.parameters import Parameters

_SWATH = 1.25  # m to either side of the path that count as covered
_SMOOTHING = 0.5  # m, the deviation of the kernel that averages the readings
_TIME_TO_COVER = 500.0  # s, which leaves time for the way back
_PERIOD = 1.5  # s between plans
_STUCK = (0.1, 8.0)  # less than this many metres in this many seconds
_THERE = 0.3  # m


class _Cover(Search):
    """Greedy coverage: always head for the nearest floor that has not been covered."""

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self._floor, self._follower = FloorMap(), Follower()
        self._covered = np.zeros((BLOCKS, BLOCKS), bool)
        self._frame = (0j, 1 + 0j)  # the shift and the turn from the Reckoner's frame to the map's
        self._readings: list[tuple[complex, float]] = []
        self._best: complex | None = None
        self._there, self._planned_at, self._progress = False, -math.inf, (0j, 0.0)

    @property
    def found(self) -> bool:
        return self._there

    @property
    def source(self) -> tuple[float, float] | None:
        if self._best is None:
            return None
        place = (self._best - self._frame[0]) / self._frame[1]
        return place.real, place.imag

    @property
    def source_radius(self) -> None:
        return None

    def observe(self, sample: Sample, pose: Pose, p: Parameters) -> None:
        self._readings.append((self._on_map(sample.pose)[0], sample.y))

    def observe_scan(self, now: float, beams: Beams, pose: Pose, p: Parameters) -> None:
        (robot, heading), mount = self._on_map(pose), complex(p.lidar_x, p.lidar_y)
        lidar = robot + mount * cmath.rect(1.0, heading)
        shift, turn = self._floor.add_scan(now, lidar, heading, beams)
        spin = cmath.rect(1.0, turn)
        self._frame = ((self._frame[0] - lidar) * spin + lidar + shift, self._frame[1] * spin)

    def avoid(self, name: str, places: NDArray[np.complex128]) -> None:
        self._floor.avoid(name, self._frame[0] + self._frame[1] * places)

    def command(self, now: float, phase: float, pose: Pose, p: Parameters) -> tuple[float, float]:
        robot, heading = self._on_map(pose)
        if now - self._planned_at >= _PERIOD and self._readings:
            self._planned_at = now
            self._plan(now, robot, heading, p)
        return self._follower.command(now, robot, heading, 0.0, self._floor, p)

    def _plan(self, now: float, robot: complex, heading: float, p: Parameters) -> None:
        floor, follower = self._floor, self._follower
        if abs(robot - self._progress[0]) > _STUCK[0]:
            self._progress = (robot, now)
        elif now - self._progress[1] > _STUCK[1]:
            floor.close(robot + cmath.rect(0.4, cmath.phase(follower.target - robot)))
            self._progress = (robot, now)
        steps = floor.routes(robot, p)
        try:
            while True:
                next(steps)
        except StopIteration as end:
            box, routes = end.value
        self._covered[box] |= floor.grid.in_sight(robot, routes.places, _SWATH)
        left = np.isfinite(routes.cost) & floor.roadmap.seen[box] & ~self._covered[box]
        if self._best is None and left.any() and now < _TIME_TO_COVER:
            turn = np.abs(np.angle((routes.places - robot) * cmath.rect(1.0, -heading)))
            change = np.abs(routes.places - follower.route[-1]) if len(follower.route) else 0.0
            cost = routes.cost + 0.3 * turn + np.minimum(0.5 * change, 1.0)  # or it would waver
            follower.follow(routes.to(int(np.argmin(np.where(left, cost, np.inf)))))
        else:
            self._return(robot, routes)

    def _return(self, robot: complex, routes: Routes) -> None:
        if self._best is None:
            places, levels = map(np.array, zip(*self._readings))
            points = np.column_stack((places.real, places.imag))
            squares = spatial.distance.cdist(points[::5], points, "sqeuclidean")
            weights = np.exp(-0.5 * squares / _SMOOTHING**2)
            self._best = complex(places[::5][np.argmax(weights @ levels / weights.sum(axis=1))])
        away = np.where(np.isfinite(routes.cost), np.abs(routes.places - self._best), np.inf)
        route = routes.to(int(np.argmin(away)))
        self._follower.follow(route)
        self._there = bool(abs(route[-1] - robot) < _THERE)

    def _on_map(self, pose: Pose) -> tuple[complex, float]:
        shift, turn = self._frame
        return shift + turn * complex(pose[0], pose[1]), pose[2] + cmath.phase(turn)


class Baseline(Seeker):
    """A Seeker whose parameters name `search`, with coverage in that law's place."""

    def reset(self) -> None:
        super().reset()
        self._law = _Cover(self._p)
