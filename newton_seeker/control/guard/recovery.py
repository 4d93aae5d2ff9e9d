"""Ways out for a robot that the guard holds up, and whose law would never take them."""

from __future__ import annotations

import math

from newton_seeker.control.guard.speed_limit import Guard
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

_PATIENCE = 1.5  # s of being held up; longer than the guard takes to believe an empty scan
_YAW_RATE = 1.0  # rad/s
_PAUSE = 4.0  # s from one turn to the next, in which the law may try another way
_PRESSED = 0.8  # rad turned while an obstacle holds a robot that wants its top speed
_SLIDE = (1.2, 4.2)  # rad after that, until which it drives on, and until which it then waits
_WEDGED = 1.0  # turns in a narrow passage, before the robot is driven out
_DEAD_END = 5.0  # turns after which the other end is tried
_OUT = 0.5  # turns outside it, after which it has been left


class Recovery:
    """Sits between the law and the base's limits, and is told what the guard made of it."""

    def __init__(self) -> None:
        self._spin, self._slide, self._leave = LookAround(), Slide(), LeavePassage()
        self._passage = 0j
        self._blocked = False

    def turn(self, p: Parameters) -> float:
        """The yaw rate of a turn on the spot, during which the law is not asked; otherwise 0."""
        return self._spin.yaw_rate(p)

    def speed(self, wanted: float, dt: float, pose: Pose, p: Parameters) -> float:
        """The speed to ask for, under a law that turns all the time and is still seeking."""
        self._slide.update(dt, wanted, self._blocked, p)
        return self._leave.speed(self._slide.speed(wanted, p), dt, self._passage, pose, p)

    def note(self, dt: float, held: bool, guard: Guard, steering: bool, p: Parameters) -> None:
        """Say whether the guard has `held` the robot at this tick."""
        self._passage, self._blocked = guard.passage, held and not guard.unseen
        self._spin.update(dt, held and guard.unsure and steering, p)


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


class Slide:
    """Carries a forward-only robot that turns all the time along the obstacle in its way.

    Its law would drive one way along the obstacle, and back again half a turn later. This drives
    the one way, and waits out the other.
    """

    def __init__(self) -> None:
        self._pressed = 0.0  # rad
        self._freed = math.inf  # rad turned since

    def speed(self, wanted: float, p: Parameters) -> float:
        """The speed to ask for."""
        if self._freed < _SLIDE[0]:
            return p.speed_bounds[1]
        return 0.0 if self._freed < _SLIDE[1] else wanted

    def update(self, dt: float, wanted: float, held: bool, p: Parameters) -> None:
        """Say what the law wanted, and whether the guard has `held` the robot."""
        turn = dt * abs(p.yaw_rate)
        low, high = p.speed_bounds
        if not held:
            self._pressed, self._freed = 0.0, self._freed + turn
        elif wanted >= high and not low:
            self._pressed += turn
            if self._pressed > _PRESSED:
                self._freed = 0.0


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
