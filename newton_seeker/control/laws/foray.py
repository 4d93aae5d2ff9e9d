"""Leave a weak local peak, such as radio shadowing makes, to see whether there is a better one."""

from __future__ import annotations

import math

from newton_seeker.control.fit import LocalFit
from newton_seeker.control.motion import travel_time
from newton_seeker.settings.parameters import Parameters

_MOST = 4  # after this many, a weak peak is taken to be the source
_PATIENCE = 1.3  # turns in one place
_CONVINCING = 0.4  # tightness of the dither at which a peak is not weak
_CLIMB = 2.0  # nor is one that is this many times the scatter above the start
_GOLDEN_ANGLE = math.pi * (3.0 - math.sqrt(5.0))  # spreads any number of bearings evenly


class Forays:
    """Notices a stall, and sets a goal `foray_length` away for as long as the drive takes."""

    def __init__(self) -> None:
        self._count = 0
        self._age = self._first_level = 0.0
        self._place = (math.inf, math.inf)
        self._stalled_for = self._time_left = 0.0
        self._goal = (0.0, 0.0)

    def goal(
        self, dt: float, fit: LocalFit, tightness: float, p: Parameters
    ) -> tuple[float, float] | None:
        """Where to go in place of the Newton step, if anywhere."""
        self._time_left -= dt
        if self._time_left > 0:
            return self._goal
        if not p.foray_length or self._count >= _MOST:
            return None
        self._age += dt
        if self._age * abs(p.yaw_rate) < math.pi:
            self._first_level = fit.level
        climbed = fit.level - self._first_level > _CLIMB * fit.scatter
        if math.dist(fit.centre, self._place) > p.foray_length / 3.0:
            self._place, self._stalled_for = fit.centre, 0.0
        elif climbed:
            self._stalled_for = -math.inf  # this place will do, for as long as the robot is in it
        elif tightness > _CONVINCING:
            self._stalled_for = 0.0
        elif fit.evidence > 0.5 * p.min_evidence:  # a flat field has no peak to leave
            self._stalled_for += dt
        if self._stalled_for * abs(p.yaw_rate) > _PATIENCE * math.tau:
            bearing = math.copysign(self._count * _GOLDEN_ANGLE + math.pi / 2.0, p.yaw_rate)
            x, y = fit.centre
            self._goal = (
                x + p.foray_length * math.cos(bearing),
                y + p.foray_length * math.sin(bearing),
            )
            self._time_left = travel_time(1.3 * p.foray_length, p.speed_bounds)
            self._count, self._stalled_for = self._count + 1, 0.0
        return None
