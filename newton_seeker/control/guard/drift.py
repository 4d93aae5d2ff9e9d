"""How far dead reckoning may be out: its steady errors, propagated to first order."""

from __future__ import annotations

import math
from typing import NamedTuple

from newton_seeker.control.motion import Pose


class Errors(NamedTuple):
    """The greatest steady errors that a way of reckoning is taken to have."""

    speed: float  # share
    turn: float  # share
    bias: float  # rad/s


COMMANDS = Errors(0.09, 0.09, 0.0)
ODOMETRY = Errors(0.06, 0.015, 9e-4)
SCAN_MATCHING = Errors(0.02, 0.003, 1e-4)


class Drift:
    """An error in heading moves the robot only as it drives, and a way back undoes an error."""

    def __init__(self) -> None:
        self._last: tuple[float, Pose] | None = None
        self._turned = self._biased = 0.0  # rad of error in the heading, of each kind
        self._by_speed = self._by_turn = self._by_bias = 0j  # m of error in the place

    @property
    def radius(self) -> float:
        """Metres by which the robot's place may be wrong, measured from where it began."""
        return math.hypot(abs(self._by_speed), abs(self._by_turn), abs(self._by_bias))

    def add(self, now: float, pose: Pose, errors: Errors) -> None:
        """The robot has come to `pose`."""
        (then, before), self._last = self._last or (now, pose), (now, pose)
        step = complex(pose[0] - before[0], pose[1] - before[1])
        self._turned += errors.turn * (pose[2] - before[2])
        self._biased += errors.bias * (now - then)
        self._by_speed += errors.speed * step
        self._by_turn += self._turned * step
        self._by_bias += self._biased * step
