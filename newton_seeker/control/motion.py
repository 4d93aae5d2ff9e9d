"""Unicycle kinematics, and the seeker's short memory of its own motion."""

from __future__ import annotations

import math
from collections import deque

from newton_seeker.settings.limits import Limits

Pose = tuple[float, float, float]

MAX_STAMP_AGE = 0.5
"""Seconds. A stamp that claims a greater age is taken for another machine's clock."""

_ODOMETRY_GAP = 1.0  # s; across a longer gap between poses, a jump could not be told from motion
_BUNCHING = 0.1  # s by which poses may arrive closer together than they were measured
_STILL = (0.1, 0.4)  # m and rad commanded, after which a pose that has not changed is stuck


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


def moved(pose: Pose, start: Pose, end: Pose) -> Pose:
    """`pose`, after the move that takes `start` to `end` in any other frame."""
    turn = math.remainder(end[2] - start[2], math.tau)
    return (*placed_at(pose, *seen_from(start, end[0], end[1])), pose[2] + turn)


class Reckoner:
    """Adds up the commands that were sent, in a frame of its own that is free to drift.

    Measured speeds win over commands, and the increments of odometry's poses win over both.
    """

    def __init__(self) -> None:
        self.pose: Pose = (0.0, 0.0, 0.0)
        self.target = (0.0, 0.0)
        self._speed = 0.0
        self._trail: deque[tuple[float, Pose]] = deque([(0.0, self.pose)], maxlen=8192)
        self._measured = (0.0, 0.0)
        self._measured_until = -math.inf
        self._odometry: tuple[float, Pose, Pose] | None = None  # time, its pose, and ours then
        self.stuck = False  # odometry stands still, though the base is told to move
        self._unmet = (0.0, 0.0)  # distance and angle commanded since odometry last moved

    def measure_pose(self, now: float, odometry: Pose, limits: Limits) -> None:
        """Replace what was reckoned since the last pose by the difference between the two."""
        if self._odometry is not None:
            then, before, ours = self._odometry
            measured = moved(ours, before, odometry)
            distance, turn = math.dist(measured[:2], ours[:2]), abs(measured[2] - ours[2])
            if distance + turn > 1e-6:
                self._unmet, self.stuck = (0.0, 0.0), False
            else:
                self._unmet = (
                    self._unmet[0] + math.dist(self.pose[:2], ours[:2]),
                    self._unmet[1] + abs(self.pose[2] - ours[2]),
                )
                self.stuck = self._unmet[0] > _STILL[0] or self._unmet[1] > _STILL[1]
            span = 1.5 * max(now - then, _BUNCHING)
            top_speed = min(limits.speed_range(0.0)[1], 2.0 + 2.0 * abs(self.target[0]))
            top_yaw_rate = min(limits.max_yaw_rate, 3.0 + 2.0 * abs(self.target[1]))
            possible = distance <= top_speed * span + 0.02 and turn <= top_yaw_rate * span
            if possible and now - then <= _ODOMETRY_GAP and not self.stuck:
                self.pose = measured
                self._trail[-1] = (self._trail[-1][0], measured)
        self._odometry = (now, odometry, self.pose)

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
