"""Steer along a route: aim at a point some way down it, and bend round what the lidar sees."""

from __future__ import annotations

import cmath
import math

import numpy as np

from newton_seeker.search.mapping.floor_map import FloorMap
from newton_seeker.search.mapping.occupancy import Array, Grid
from newton_seeker.settings.parameters import Parameters

_STEP = 0.1  # m between the points of a route
_LOOKAHEAD, _LEAST_LOOKAHEAD = 17, 4  # steps
_ALONG = np.linspace(0.15, 1.0, 18)[:, None]
_PROBE = 0.45  # m that must be free in the direction taken
_SWERVES = np.linspace(-1.6, 1.6, 41)
_GAIN = 2.2  # rad/s of yaw rate for each radian off course
_TOP_YAW_RATE = 1.6  # rad/s; a lidar's sweep smears at more
_ON_THE_SPOT = 1.1  # rad off course, beyond which it only turns
_AIM_PERIOD = 0.19  # s
ARRIVED = 0.12  # m


class Follower:
    """Drives forward only, so it suits every base, and a lidar that sees only ahead."""

    def __init__(self) -> None:
        self.route = self._ahead = np.zeros(0, complex)
        self.target = 0j
        self._hemmed_in, self._lookahead = False, _LOOKAHEAD
        self._bearing, self._aimed_at = 0.0, -math.inf

    def follow(self, route: Array, closely: bool = False) -> None:
        """Take a new route. Unless it is to be followed `closely`, its corners are cut."""
        self._lookahead = 3 if closely else _LOOKAHEAD
        self.route, self._aimed_at = route, -math.inf
        way = np.append(0.0, np.cumsum(np.abs(np.diff(route))))
        self._ahead = np.interp(np.append(np.arange(0.0, way[-1], _STEP), way[-1]), way, route)

    def command(
        self,
        now: float,
        robot: complex,
        heading: float,
        weave: float,
        floor: FloorMap,
        p: Parameters,
    ) -> tuple[float, float]:
        """Speed and yaw rate. `weave` is added to the bearing, where there is room."""
        if not len(self.route) or abs(self.route[-1] - robot) < ARRIVED:
            return 0.0, 0.0
        if now - self._aimed_at >= _AIM_PERIOD:
            self._aimed_at, self.target = now, self._target(robot, floor.grid, p)
            self._bearing = self._swerve(
                robot, heading, weave, np.append(floor.returns, floor.grid.barred), p
            )
        error = math.remainder(self._bearing - heading, math.tau)
        gain = min(_GAIN, 0.5 / (p.base_lag + 1.0 / p.control_rate))
        if not self._hemmed_in:  # turning takes speed from the wheels, so let small errors be
            gain *= min(0.3 + abs(error), 1.3)
        most = _TOP_YAW_RATE * (1.0 if floor.scanned else 1.5)
        yaw_rate = p.feasible_yaw_rate(min(max(gain * error, -most), most))
        top = min(p.speed_bounds_at(0.0)[1], 1.5 * abs(self.route[-1] - robot))
        return top * max(1.0 - (error / _ON_THE_SPOT) ** 2, 0.0), yaw_rate

    def _target(self, robot: complex, grid: Grid, p: Parameters) -> complex:
        """The farthest point down the route to which the straight way is about as clear."""
        first = int(np.abs(self._ahead[:_LOOKAHEAD] - robot).argmin())
        self._ahead = self._ahead[first:]
        ahead = self._ahead[: self._lookahead]
        comfortable = p.robot_radius + p.obstacle_margin + 0.12
        needed = np.minimum.accumulate(grid.clearance(ahead)) - 0.03
        needed = np.minimum(needed, min(comfortable, grid.clearance(robot) - 0.01))
        clear = grid.clearance(robot + _ALONG * (ahead - robot)).min(axis=0) >= needed
        clear[:_LEAST_LOOKAHEAD] = True
        return complex(ahead[np.flatnonzero(clear)[-1]])

    def _swerve(
        self, robot: complex, heading: float, weave: float, returns: Array, p: Parameters
    ) -> float:
        """The bearing nearest to the target's along which the robot fits."""
        bearing, way = cmath.phase(self.target - robot), abs(self.target - robot)
        radius = p.robot_radius + p.obstacle_margin + 0.015
        probe = min(_PROBE, max(way, 0.15))
        near = returns[np.abs(returns - robot) < radius + probe] - robot
        self._hemmed_in = bool(len(near))
        if not self._hemmed_in:
            return bearing + weave
        bearings = bearing + _SWERVES
        seen = near * np.exp(-1j * bearings)[:, None]
        across = radius * radius - seen.imag**2
        free = seen.real - np.sqrt(np.maximum(across, 0.0))
        free = np.where((across > 0) & (seen.real > 0), free, probe).min(axis=1)
        score = np.clip(free / probe, 0.0, 1.0) - 0.45 * np.abs(_SWERVES)
        score += 0.15 * np.cos(bearings - heading)  # or it would waver between left and right
        return float(bearings[score.argmax()])
