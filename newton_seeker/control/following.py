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
        self._sums = [[0.0, 0.0, 0.0], [0.0, 0.0, 0.0]]  # products, squares, and the weight

    def add(self, commanded: tuple[float, float], measured: tuple[float, float], dt: float) -> None:
        """Take in the distance and the angle of one step, of `dt` seconds."""
        if dt <= 0:
            return
        for sums, asked, done, memory in zip(self._sums, commanded, measured, _MEMORY):
            kept = math.exp(-abs(asked) / memory)
            sums[0] = kept * sums[0] + done * asked / dt
            sums[1] = kept * sums[1] + asked * asked / dt
            sums[2] = kept * sums[2] + 1.0 - kept

    @property
    def complaint(self) -> str:
        """What does not follow, in words; nothing if all is well."""
        return " and ".join(
            f"{round(100.0 * products / squares)} % of the {what}"
            for (products, squares, weight), what in zip(self._sums, ("speed", "yaw rate"))
            if weight > _ENOUGH and not _SOUND[0] * squares <= products <= _SOUND[1] * squares
        )
