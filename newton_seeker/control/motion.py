"""Unicycle kinematics, and the seeker's short memory of its own motion."""

from __future__ import annotations

import math
from collections import deque

from newton_seeker.settings.limits import Limits

Pose = tuple[float, float, float]

MAX_STAMP_AGE = 0.5
"""Seconds. A stamp that claims a greater age is taken for another machine's clock."""


def along_arc(pose: Pose, speed: float, yaw_rate: float, dt: float) -> Pose:
    """ẋ = v·(cos θ, sin θ), θ̇ = ω, solved exactly for constant v and ω."""
    x, y, heading = pose
    half = 0.5 * yaw_rate * dt
    chord = speed * dt * (math.sin(half) / half if half else 1.0)
    middle = heading + half
    return x + chord * math.cos(middle), y + chord * math.sin(middle), middle + half


def travel_time(distance: float, speeds: tuple[float, float]) -> float:
    """The least time for a long way at a constant yaw rate, given the least and greatest speed."""
    low, high = speeds
    return distance * math.pi / (high - low)


def seen_from(pose: Pose, x: float, y: float) -> tuple[float, float]:
    """How far the point (x, y) lies ahead of `pose`, and how far to its left."""
    dx, dy = x - pose[0], y - pose[1]
    cos, sin = math.cos(pose[2]), math.sin(pose[2])
    return cos * dx + sin * dy, cos * dy - sin * dx


def placed_at(pose: Pose, ahead: float, left: float) -> tuple[float, float]:
    """The inverse of `seen_from`."""
    cos, sin = math.cos(pose[2]), math.sin(pose[2])
    return pose[0] + cos * ahead - sin * left, pose[1] + sin * ahead + cos * left


class Reckoner:
    """Adds up the commands that were sent, in a frame of its own that is free to drift.

    Only differences over the fit's memory matter, so this is no position estimate.
    """

    def __init__(self) -> None:
        self.pose: Pose = (0.0, 0.0, 0.0)
        self.target = (0.0, 0.0)
        self._speed = 0.0
        self._trail: deque[tuple[float, Pose]] = deque([(0.0, self.pose)], maxlen=8192)
        self._measured = (0.0, 0.0)
        self._measured_until = -math.inf

    def measure(self, now: float, speed: float, yaw_rate: float) -> None:
        """Use measured wheel speeds in place of the commanded ones, while they are fresh."""
        self._measured = (speed, yaw_rate)
        self._measured_until = now + MAX_STAMP_AGE

    def advance(self, now: float, dt: float, limits: Limits, keep: float) -> None:
        """Move on to `now`, `dt` after the last call, and remember the last `keep` seconds."""
        self._speed, speed = limits.follow(self._speed, self.target[0], dt)
        yaw_rate = self.target[1]
        if now <= self._measured_until:
            speed, yaw_rate = self._measured
        self.pose = along_arc(self.pose, speed, yaw_rate, dt)
        trail = self._trail
        trail.append((now, self.pose))
        while len(trail) > 2 and trail[1][0] < now - keep:
            trail.popleft()

    def pose_at(self, when: float) -> Pose:
        """The robot's pose at a recent time."""
        end, later = self._trail[-1]
        for start, earlier in reversed(self._trail):
            if start <= when < end:
                share = (when - start) / (end - start)
                x, y, heading = (a + share * (b - a) for a, b in zip(earlier, later))
                return x, y, heading
            if start <= when:
                break
            end, later = start, earlier
        return later

    def place_at(self, when: float) -> tuple[float, float]:
        """The same, without the heading."""
        return self.pose_at(when)[:2]
