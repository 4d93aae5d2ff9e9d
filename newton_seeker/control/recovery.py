"""Two ways out for a robot that the guard holds up, and whose law would never take them."""

from __future__ import annotations

import math

from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

_PATIENCE = 0.7  # s of being held up
_YAW_RATE = 1.0  # rad/s
_PAUSE = 4.0  # s from one turn to the next, in which the law may try another way
_WEDGED = 1.0  # turns in a narrow passage, before the robot is driven out
_DEAD_END = 5.0  # turns after which the other end is tried
_OUT = 0.5  # turns outside it, after which it has been left


class LookAround:
    """Turns a robot that steers once on the spot, so that the lidar can show what holds it up."""

    def __init__(self) -> None:
        self._held_for = 0.0
        self._time_left = -math.inf

    def yaw_rate(self, p: Parameters) -> float:
        """The yaw rate that replaces the law's command while a turn is under way; otherwise 0."""
        return _turn_rate(p) if self._time_left > 0 else 0.0

    def update(self, dt: float, held: bool, p: Parameters) -> None:
        """Say whether the robot is `held` by something that the lidar has not just seen."""
        self._time_left -= dt
        self._held_for = self._held_for + dt if held else 0.0
        if self._held_for > _PATIENCE and self._time_left < -_PAUSE:
            self._time_left = math.tau / abs(_turn_rate(p))


class LeavePassage:
    """Drives a robot that turns all the time out of a passage that lies across its way."""

    def __init__(self) -> None:
        self._entry = 0j
        self._way = 0j
        self._inside = 0.0  # turns
        self._outside = math.inf

    def speed(self, wanted: float, dt: float, axis: complex, pose: Pose, p: Parameters) -> float:
        """The speed to ask for. `axis` lies along the passage, and is zero outside one."""
        turns = dt * abs(p.yaw_rate) / math.tau
        if not axis:
            self._outside += turns
            return wanted
        place = complex(pose[0], pose[1])
        if self._outside > _OUT:
            self._entry, self._inside = place, 0.0
        self._inside, self._outside = self._inside + turns, 0.0
        if self._inside < _WEDGED:  # the end that the law has made for is as good as any
            self._way = axis if ((place - self._entry) / axis).real >= 0 else -axis
            return wanted
        if self._inside > _WEDGED + _DEAD_END:
            self._way, self._inside = -self._way, _WEDGED
        forward = self._way.real * math.cos(pose[2]) + self._way.imag * math.sin(pose[2]) > 0
        return p.speed_bounds[forward]


def _turn_rate(p: Parameters) -> float:
    return p.feasible_yaw_rate(math.copysign(_YAW_RATE, p.yaw_rate))
