"""Arrival at a lamp that the robot can only stand beside.

Held up at an obstacle, the robot looks along its edge, one way and then the other. The light that
it meets there tells a lamp that stands on the obstacle from one that stands beyond it.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable

import numpy as np

from newton_seeker.control.arrival.lamp_fit import Points, fit_lamp
from newton_seeker.control.arrival.trail import Trail
from newton_seeker.control.filters import blend
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

_PERIOD = 0.5  # s between looks at the scan
_STALL = (0.3, 0.35)  # m within which a robot that is held up stays, and for how many turns
_TOUCHING = 0.1  # m beyond the guard's margin
_ASIDE = 0.6  # m along the edge, to the goals of the look
_ENOUGH = 0.6  # share of that
_DEPTH = 0.4  # m behind the face of an obstacle, within which a lamp stands on it
_POSSIBLE, _SURE = 0.02, 0.9  # chances of that
_BINS = 192


class Beside:
    """Held up ─► look along the edge ─► the lamp is on the obstacle ─► back there ─► found."""

    def __init__(self) -> None:
        self.found = False
        self.lamp: complex | None = None  # once it is known to stand on the obstacle
        self.goals: list[complex] = []  # where the robot should go, in place of the law's way
        self._place = complex(math.inf)
        self._unjudged = self._turns = 0.0  # seconds, and turns since the present stage began
        self._depth = self._usual = 0.0

    def update(
        self, dt: float, trail: Trail, solid: Callable[[], Points], pose: Pose, p: Parameters
    ) -> None:
        """`solid` gives the places near the robot that it cannot drive over."""
        self._unjudged += dt
        if self._unjudged < _PERIOD:
            return
        turns, self._unjudged = self._unjudged * abs(p.yaw_rate) / math.tau, 0.0
        self._turns += turns
        robot = complex(pose[0], pose[1])
        if self.lamp is not None:
            self._keep(self.lamp, turns, trail, solid(), robot, p)
        elif self.goals:
            along = ((robot - self._place) / (self.goals[0] - self._place)).real
            if along > _ENOUGH or self._turns > (1.0 if p.speed_bounds[0] < 0 else 2.0):
                self._turns, self.goals = 0.0, self.goals[1:]
                if not self.goals:
                    self._conclude(trail, solid())
        elif abs(robot - self._place) > _STALL[0]:
            self._place, self._turns = robot, 0.0
        elif self._turns > _STALL[1]:
            self._set_out(trail, solid(), pose, p)

    def _set_out(self, trail: Trail, solid: Points, pose: Pose, p: Parameters) -> None:
        robot = complex(pose[0], pose[1])
        if not len(solid) or abs(solid - robot).min() > _reach(p):
            return
        fit = fit_lamp(trail.latest(_BINS))
        if fit and fit.chances[_depths(fit.sources, solid) < _DEPTH].sum() < _POSSIBLE:
            return
        toward = cmath.rect(1.0, cmath.phase(solid[abs(solid - robot).argmin()] - robot))
        self.goals = [robot + 1j * toward * side for side in (_ASIDE, -_ASIDE)]
        soon = cmath.rect(1.0, pose[2] + math.copysign(1.0, p.yaw_rate))
        self.goals.sort(key=lambda goal: -(goal / soon).real)  # first the side that it will face
        self._place, self._turns = robot, 0.0

    def _conclude(self, trail: Trail, solid: Points) -> None:
        fit = fit_lamp(trail.latest(_BINS)) if len(solid) else None
        if fit is not None:
            depths = _depths(fit.sources, solid)
            if fit.chances[depths < _DEPTH].sum() > _SURE:
                self.lamp, self._depth = complex(fit.chances @ fit.sources), fit.chances @ depths
                self._usual = fit.usual

    def _keep(
        self,
        lamp: complex,
        turns: float,
        trail: Trail,
        solid: Points,
        robot: complex,
        p: Parameters,
    ) -> None:
        """The lamp is there for as long as the robot keeps coming back to it, and it is bright."""
        near = abs(lamp - robot) - _DEPTH < _reach(p) > abs(solid - robot).min(initial=math.inf)
        if near and trail.latest(1).signal.max(initial=-math.inf) >= self._usual:
            self.found, self._turns = True, 0.0
        elif self._turns > (1.0 if self.found else 2.0):
            self.found, self.lamp, self._turns = False, None, 0.0
            return
        # The reckoning drifts, so the estimate is drawn to its depth behind what the scans show.
        faces = solid[abs(solid - lamp) < self._depth + _TOUCHING]
        if self.found and near and len(faces):
            face = faces[abs(faces - robot).argmin()]
            behind = face + cmath.rect(self._depth, cmath.phase(face - robot))
            self.lamp = lamp + blend(2.0, turns) * complex(behind - lamp)


def _reach(p: Parameters) -> float:
    return p.robot_radius + p.obstacle_margin + _TOUCHING


def _depths(places: Points, solid: Points) -> np.ndarray:
    return np.asarray(abs(places[:, None] - solid).min(axis=1))
