"""Arrival at a lamp that the robot can only stand beside.

Held up at an obstacle, the robot looks along its edge, one way and then the other. The light that
it meets there tells a lamp that stands on the obstacle from one that stands beyond it.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable

import numpy as np

from newton_seeker.control.arrival.lamp_fit import Array, LampFit, Points, fit_lamp
from newton_seeker.control.arrival.trail import Trail
from newton_seeker.control.filters import blend
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

DEPTH = 0.4
"""Metres behind the face of an obstacle, within which a lamp stands on it."""

_PERIOD = 0.3  # s between decisions
_STALL, _STALL_TURNS = 0.3, 0.35  # m within which a robot that is held up stays, and for how long
_NEAR = 0.1  # m from a goal, or beyond the guard's margin
_LOOK = np.array((-0.1 + 0.6j, -0.35 - 0.6j, 0.0))  # m toward the obstacle + i·m along its edge
_HELD = 4.0  # s with no headway, after which a goal is given up; enough to turn round
_POSSIBLE, _SURE = 0.02, 0.9  # chances that the lamp stands on the obstacle
_REST_TURNS, _SAME_OBSTACLE = 5.0, 1.5  # for which it does not look again, within so many m
_BINS = 192


class Beside:
    """Held up ─► look along the edge, and come back ─► the lamp is on the obstacle ─► found."""

    def __init__(self) -> None:
        self.found = False
        self.lamp: complex | None = None  # once it is known to stand on the obstacle
        self.goals: list[complex] = []  # where the robot should go, in place of the law's way
        self._place = complex(math.inf)  # where it last made headway
        self._unjudged = self._waited = 0.0  # s since the last decision, and since it got on
        self._ruled_out, self._rest = complex(math.inf), 0.0  # where, and s until it looks again
        self._depth = self._dimmest = 0.0

    def update(
        self, dt: float, trail: Trail, solid: Callable[[], Points], pose: Pose, p: Parameters
    ) -> None:
        """`solid` gives the places near the robot that it cannot drive over."""
        self._unjudged += dt
        if self._unjudged < _PERIOD:
            return
        dt, self._unjudged = self._unjudged, 0.0
        self._waited, self._rest = self._waited + dt, self._rest - dt
        robot = complex(pose[0], pose[1])
        if self.lamp is not None:
            self._keep(self.lamp, dt, trail, solid(), robot, p)
        elif self.goals and (abs(robot - self.goals[0]) < _NEAR or self._waited > _HELD):
            self._waited, self.goals = 0.0, self.goals[1:]
            if len(self.goals) <= 1:
                self._conclude(trail, solid(), robot, p)
        elif abs(robot - self._place) > (_NEAR if self.goals else _STALL):
            self._place, self._waited = robot, 0.0
        elif not self.goals and self._waited * abs(p.yaw_rate) > _STALL_TURNS * math.tau:
            self._set_out(trail, solid(), robot, pose[2], p)

    def _set_out(
        self, trail: Trail, solid: Points, robot: complex, heading: float, p: Parameters
    ) -> None:
        faces = solid - robot
        resting = self._rest > 0 and abs(robot - self._ruled_out) < _SAME_OBSTACLE
        if resting or abs(faces).min(initial=math.inf) > _reach(p):
            return
        self._waited = 0.0
        if fit := _fit(trail):
            if fit.chances @ (_depths(fit, solid) < DEPTH) < _POSSIBLE:
                return
            light = cmath.phase(fit.chances @ fit.sources - robot)
            faces *= 2.0 - np.cos(np.angle(faces) - light)  # of two obstacles, the one on that side
        toward = cmath.phase(faces[abs(faces).argmin()])
        look = _LOOK if math.sin(heading - toward) > 0 else _LOOK.conj()  # the side it faces first
        self.goals = (robot + cmath.rect(1.0, toward) * look).tolist()

    def _conclude(self, trail: Trail, solid: Points, robot: complex, p: Parameters) -> None:
        """A lamp that is ruled out spares the way back. After that, one sure look is not enough."""
        if not (fit := _fit(trail)):
            return
        depths = _depths(fit, solid)
        chances = fit.chances * (depths < DEPTH)
        if (chance := chances.sum()) < _POSSIBLE:
            self.goals, self._ruled_out = [], robot
            self._rest = _REST_TURNS * math.tau / abs(p.yaw_rate)
        elif chance > _SURE and not self.goals:
            if abs(robot - self._ruled_out) > _SAME_OBSTACLE:
                self.lamp = complex(chances @ fit.sources / chance)
                self._depth, self._dimmest = chances @ depths / chance, fit.dimmest
            self._ruled_out = complex(math.inf)

    def _keep(
        self, lamp: complex, dt: float, trail: Trail, solid: Points, robot: complex, p: Parameters
    ) -> None:
        """The lamp is there for as long as the robot keeps coming back to it, and it is bright."""
        gap, turn = abs(solid - robot).min(initial=math.inf), math.tau / abs(p.yaw_rate)
        near = max(gap, abs(lamp - robot) - DEPTH + 0.5 * _NEAR) < _reach(p)
        if near and (trail.latest(1).signal >= self._dimmest).any():
            self.found, self._waited = True, 0.0
        elif self._waited > turn:
            self.found, self.lamp = False, None
            return
        # The reckoning drifts, so the estimate is drawn to its depth behind what the scans show.
        faces = solid[abs(solid - lamp) < self._depth + _NEAR]
        if near and len(faces):
            face = faces[abs(faces - robot).argmin()]
            behind = face + cmath.rect(self._depth, cmath.phase(face - robot))
            self.lamp = lamp + blend(2.0 / turn, dt) * complex(behind - lamp)


def _reach(p: Parameters) -> float:
    return p.robot_radius + p.obstacle_margin + _NEAR


def _fit(trail: Trail) -> LampFit | None:
    return fit_lamp(trail.latest(_BINS, across_breaks=True))  # a shadow's edge makes a break


def _depths(fit: LampFit, solid: Points) -> Array:
    return np.asarray(abs(fit.sources[:, None] - solid).min(axis=1, initial=1e3))
