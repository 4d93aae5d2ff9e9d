"""What odometry says of the motion, and whether that is the motion that was commanded."""

from __future__ import annotations

import math

from newton_seeker.settings.limits import Limits

_BUNCHING = 0.1  # s by which messages may arrive closer together than they were measured
_SLACK = 1.5  # times the top speeds
_JITTER = 0.02  # m
_BRISK = (2.0, 3.0)  # m/s and rad/s, for a base whose limits are not known
_SOUND = (0.7, 1.4)  # measured over commanded
_MEMORY = (0.5, 2.0)  # m and rad commanded, over which that ratio is taken
_WINDOW = 0.5  # s over which steps are added up, since messages may come in bunches
_STEADY = 0.5  # share by which a command may differ from the window before; the base lags
_ENOUGH = 0.5  # share of that memory, before it counts


def is_possible(
    move: tuple[float, float], seconds: float, command: tuple[float, float], limits: Limits
) -> bool:
    """Whether the base can drive and turn so far in that time, whoever commands it."""
    speed = min(limits.max_wheel_speed, _BRISK[0] + 2.0 * abs(command[0]))
    yaw_rate = _BRISK[1] + 2.0 * abs(command[1])
    if limits.half_track:
        yaw_rate = min(yaw_rate, limits.max_wheel_speed / limits.half_track)
    span = _SLACK * max(seconds, _BUNCHING)
    return abs(move[0]) <= speed * span + _JITTER and abs(move[1]) <= yaw_rate * span


class Following:
    """Regresses the measured motion on the commanded, for driving and for turning."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """Forget the motion so far."""
        self._sums = [[0.0, 0.0, 0.0], [0.0, 0.0, 0.0]]  # products, squares, and the weight
        self._asked = self._done = self._before = 0j  # metres + i·radians
        self._seconds = 0.0

    def add(self, commanded: tuple[float, float], measured: tuple[float, float], dt: float) -> None:
        """Take in the distance and the angle of one step, of `dt` seconds."""
        if dt > 0 and self._seconds >= _WINDOW:
            self._close_window()
        self._asked += complex(*commanded)
        self._done += complex(*measured)
        self._seconds += dt

    def _close_window(self) -> None:
        rates = (self._asked / self._seconds, self._done / self._seconds, self._before)
        parts = ([rate.real for rate in rates], [rate.imag for rate in rates])
        for sums, (asked, done, before), memory in zip(self._sums, parts, _MEMORY):
            if abs(asked - before) <= _STEADY * abs(asked):
                kept = math.exp(-abs(asked) * self._seconds / memory)
                sums[0] = kept * sums[0] + done * asked
                sums[1] = kept * sums[1] + asked * asked
                sums[2] = kept * sums[2] + 1.0 - kept
        self._before, self._asked, self._done, self._seconds = rates[0], 0j, 0j, 0.0

    @property
    def complaint(self) -> str:
        """What does not follow, in words; nothing if all is well."""
        return " and ".join(
            f"{round(100.0 * products / squares)} % of the {what}"
            for (products, squares, weight), what in zip(self._sums, ("speed", "yaw rate"))
            if weight > _ENOUGH and not _SOUND[0] * squares <= products <= _SOUND[1] * squares
        )
