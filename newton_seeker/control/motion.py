"""Unicycle kinematics, and the seeker's short memory of its own motion."""

from __future__ import annotations

import math
from collections import deque

from newton_seeker.control.following import Following, is_possible
from newton_seeker.settings.limits import Limits

Pose = tuple[float, float, float]

MAX_STAMP_AGE = 0.5
"""Seconds. A stamp that claims a greater age is taken for another machine's clock."""

ODOMETRY_GAP = 1.0
"""Seconds. Across a longer gap between poses, a jump could not be told from motion."""

_REPEATING = 0.5  # s for which a driver may repeat a pose while the robot moves
_UNCHANGED = 1e-6  # m and rad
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
        self.commanding = True  # false if another node drives, so that `target` says nothing
        self.told = 0j  # metres + i·radians, of all commands so far
        self.following = Following()
        self.measured_at = -math.inf  # when odometry last came, as a pose or as speeds
        self.stuck = False  # the pose stands still, though the base is told to move
        self._belied = False  # and yet the base moves, so its speeds are no use either
        self._speed = 0.0
        self._trail: deque[tuple[float, Pose]] = deque([(0.0, self.pose)], maxlen=8192)
        self._measured = (0.0, 0.0)
        self._measured_until = self._posed_at = -math.inf
        self._anchor: tuple[float, Pose, Pose] | None = None  # time, odometry's pose, and ours
        self._unaided = self.pose  # where we would be, had no pose come since the anchor
        self._commanded = (0.0, 0.0)  # distance and angle, since the last pose
        self._unmet = (0.0, 0.0)  # the same as magnitudes, since the anchor

    def measure_pose(self, now: float, odometry: Pose, limits: Limits) -> None:
        """Replace what was reckoned since the pose last changed by the difference that it shows."""
        gap, self._posed_at, self.measured_at = now - self._posed_at, now, now
        commanded, self._commanded = self._commanded, (0.0, 0.0)
        if self._anchor is not None and (gap <= ODOMETRY_GAP or not self.commanding):
            then, before, ours = self._anchor
            measured = moved(ours, before, odometry)
            distance, turn = math.dist(measured[:2], ours[:2]), measured[2] - ours[2]
            if distance + abs(turn) <= _UNCHANGED:
                self.following.add(commanded, (0.0, 0.0), gap)
                self._stand(ours, commanded)
                return
            seconds = max(gap, min(now - then, _REPEATING))
            ahead = seen_from((*ours[:2], ours[2] + 0.5 * turn), *measured[:2])[0]
            if not self.stuck and is_possible((distance, turn), seconds, self.target, limits):
                self._correct(measured)
            else:  # one jump must not look like a fault, but a jump at every step must
                ahead, turn = (
                    math.copysign(min(abs(done), 3.0 * abs(asked)), done)
                    for done, asked in zip((ahead, turn), commanded)
                )
            self.following.add(commanded, (ahead, turn), gap)
        self._anchor, self._unaided = (now, odometry, self.pose), self.pose
        self._unmet, self.stuck, self._belied = (0.0, 0.0), False, False

    def note_motion(self) -> None:
        """Another sensor shows that the base moves. If odometry says not, go by the commands."""
        if self.stuck and not self._belied and self._at_rest:
            self._belied = True
            self._correct(self._unaided)

    def shift(self, by: complex, turn: float = 0.0) -> None:
        """Another sensor shows that the robot is this far from its reckoned place and heading."""

        def shifted(pose: Pose) -> Pose:
            return pose[0] + by.real, pose[1] + by.imag, pose[2] + turn

        self._correct(shifted(self.pose))
        self._unaided = shifted(self._unaided)
        if self._anchor is not None:
            self._anchor = (*self._anchor[:2], shifted(self._anchor[2]))

    def measure(
        self, now: float, speed: float, yaw_rate: float, limits: Limits | None = None
    ) -> None:
        """Use measured wheel speeds in place of the commanded ones, while they are fresh.

        Speeds that a base with these `limits` could not reach are dropped.
        """
        if is_possible((speed, yaw_rate), 1.0, self.target, limits or Limits()):
            self._measured = (speed, yaw_rate)
            self.measured_at, self._measured_until = now, now + MAX_STAMP_AGE

    def advance(self, now: float, dt: float, limits: Limits, keep: float) -> None:
        """Move on to `now`, `dt` after the last call, and remember the last `keep` seconds."""
        self._speed, speed = limits.follow(self._speed, self.target[0], dt)
        velocity = asked = (speed, self.target[1])
        commanded = (speed * dt, self.target[1] * dt)
        self.told += complex(*commanded)
        posed = now - self._posed_at <= ODOMETRY_GAP
        if now <= self._measured_until:
            if not posed:
                speed, yaw_rate = self._measured
                self.following.add(commanded, (speed * dt, yaw_rate * dt), dt)
            if not posed or (self.stuck and not self._belied):
                velocity = self._measured
        self.pose = along_arc(self.pose, *velocity, dt)
        if posed:
            self._unaided = along_arc(self._unaided, *(asked if self.stuck else velocity), dt)
            self._commanded = (self._commanded[0] + commanded[0], self._commanded[1] + commanded[1])
        trail = self._trail
        trail.append((now, self.pose))
        while len(trail) > 2 and trail[1][0] < now - keep:
            trail.popleft()

    def _stand(self, ours: Pose, commanded: tuple[float, float]) -> None:
        """The pose has not changed. If that goes on against the commands, it is stuck."""
        if self.stuck:
            return
        self._unmet = (self._unmet[0] + abs(commanded[0]), self._unmet[1] + abs(commanded[1]))
        self.stuck = self._unmet[0] > _STILL[0] or self._unmet[1] > _STILL[1]
        self._correct(self._unaided if self.stuck and not self._at_rest else ours)

    @property
    def _at_rest(self) -> bool:
        return self._posed_at <= self._measured_until and max(map(abs, self._measured)) < 1e-3

    def _correct(self, pose: Pose) -> None:
        self.pose = pose
        self._trail[-1] = (self._trail[-1][0], pose)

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
