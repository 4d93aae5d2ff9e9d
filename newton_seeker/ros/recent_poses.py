"""Where the odometry had the robot when some other message was stamped."""

from __future__ import annotations

from collections import deque

from newton_seeker.control.motion import Pose

SAME_CLOCK = 1_000_000_000
"""Nanoseconds by which two stamps from one clock can differ at most."""


class RecentPoses:
    """The last second or so of poses, by their stamps in nanoseconds."""

    def __init__(self) -> None:
        self._poses: deque[tuple[int, Pose]] = deque(maxlen=50)

    def add(self, stamp: int, pose: Pose) -> None:
        """Note a pose."""
        self._poses.append((stamp, pose))

    @property
    def latest(self) -> tuple[int, Pose] | None:
        """The last stamp and pose."""
        return self._poses[-1] if self._poses else None

    def at(self, stamp: int) -> Pose:
        """The pose nearest to `stamp`, or the latest if that is on another clock. It needs one."""
        when, pose = min(reversed(self._poses), key=lambda entry: abs(entry[0] - stamp))
        return pose if abs(when - stamp) <= SAME_CLOCK else self._poses[-1][1]
