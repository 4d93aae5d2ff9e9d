"""Cut the speed so that the base can stop short of what the lidar sees. It plans nothing."""

from __future__ import annotations

import math

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.control.scan import Beams, Scan, beams_of
from newton_seeker.settings.parameters import Parameters

_BRAKING = 0.5  # m/s², or the base's own limit if that is lower
_LATENCY = 0.25  # s; a lidar's sweep, and the way of its message and of the command
_CREEP = 0.005  # m; less room than this is none


class Guard:
    """Keeps the last scan's near points, and moves them with the robot until the next."""

    def __init__(self) -> None:
        self.scanned_at: float | None = None
        self._points: list[tuple[float, float]] = []
        self._sees = {1.0: False, -1.0: False}

    def see(self, now: float, scan: Scan, pose: Pose, p: Parameters) -> Beams | None:
        """Take in a scan, and return its beams. One that is empty or all NaN counts as stale.

        As in REP 117, −inf is something too close to measure. NaN, +inf and ranges outside the
        scan's own limits (a TurtleBot3 sends 0) are no return.
        """
        first, step = scan.angle_min + p.lidar_yaw, scan.angle_increment
        if not math.isfinite(first + step) or all(math.isnan(r) for r in scan.ranges):
            if self.scanned_at is None:
                self.scanned_at = -math.inf
            return None
        self.scanned_at = now
        top = p.speed_bounds[1]
        reach = top * (_reaction(p) + p.scan_timeout) + top * top / (2.0 * _braking(p))
        reach += p.robot_radius + p.obstacle_margin + abs(p.lidar_x)
        self._points = []
        for index, distance in enumerate(scan.ranges):
            if distance == -math.inf:
                distance = scan.range_min if scan.range_min > 0 else _CREEP
            elif (
                not 0 < distance <= reach or distance < scan.range_min or distance > scan.range_max
            ):
                continue
            angle = first + index * step
            ahead, left = p.lidar_x + distance * math.cos(angle), distance * math.sin(angle)
            self._points.append(placed_at(pose, ahead, left))
        middle, half = first + 0.5 * step * (len(scan.ranges) - 1), 0.5 * step * len(scan.ranges)
        for sign, bearing in ((1.0, 0.0), (-1.0, math.pi)):
            off = abs(math.remainder(bearing - middle, math.tau))
            self._sees[sign] = off <= abs(half) + 0.05
        return beams_of(scan, p)

    def top_speed(self, sign: float, pose: Pose, p: Parameters) -> float:
        """The greatest safe speed forward (`sign` 1) or backward (−1), as a magnitude."""
        if not self._sees[sign]:
            return 0.0
        radius = p.robot_radius + p.obstacle_margin
        x, y, heading = pose
        cos, sin = sign * math.cos(heading), sign * math.sin(heading)
        room = math.inf
        for px, py in self._points:
            ahead = cos * (px - x) + sin * (py - y)
            if ahead > 0:
                aside = cos * (py - y) - sin * (px - x)
                if -radius < aside < radius:
                    room = min(room, ahead - math.sqrt(radius * radius - aside * aside))
        if room < _CREEP:
            return 0.0
        # Solve v·reaction + v²/(2·braking) = room.
        lost = _braking(p) * _reaction(p)
        return math.sqrt(lost * lost + 2.0 * _braking(p) * room) - lost


def _braking(p: Parameters) -> float:
    return min(_BRAKING, p.max_acceleration)


def _reaction(p: Parameters) -> float:
    return _LATENCY + p.base_lag + 1.0 / p.control_rate
