"""Walls, furniture, and a lidar that sees them."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.control.scan import Scan
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.schema import Rows, setting
from newton_seeker.world.sensor import TICK_SLACK

MAX_WALLS = 2000
_BEAMS = 360
_RANGE = (0.12, 3.5)  # m; a TurtleBot3's lidar


@dataclass(frozen=True)
class RoomSpec:
    """A scenario's `room` section. With any wall or box, the robot carries a lidar."""

    walls: Rows = setting((), "m", "Straight walls.", columns=("x1", "y1", "x2", "y2"))
    boxes: Rows = setting(
        (),
        "m",
        "Rectangles, by opposite corners: furniture, or the room itself.",
        columns=("x1", "y1", "x2", "y2"),
    )
    lidar_rate: float = setting(5.0, "Hz", "Scans a second; 0 is no lidar.", high=1000.0)
    lidar_noise: float = setting(0.01, "m", "Deviation of a range.", high=1.0)
    lidar_dropout: float = setting(0.02, "", "Share of ranges that come as 0.", high=1.0)

    def __post_init__(self) -> None:
        if len(self.walls) + 4 * len(self.boxes) > MAX_WALLS:
            raise SeekerError(f"the room has more than the limit of {MAX_WALLS} walls")


class Room:
    """Line segments."""

    def __init__(self, spec: RoomSpec) -> None:
        self.segments = list(spec.walls)
        for x1, y1, x2, y2 in spec.boxes:
            self.segments += [
                (x1, y1, x2, y1),
                (x2, y1, x2, y2),
                (x2, y2, x1, y2),
                (x1, y2, x1, y1),
            ]

    def clearance(self, x: float, y: float) -> float:
        """The distance from a point to the nearest wall."""
        nearest = math.inf
        for x1, y1, x2, y2 in self.segments:
            dx, dy, px, py = x2 - x1, y2 - y1, x - x1, y - y1
            share = min(max((px * dx + py * dy) / (dx * dx + dy * dy or 1.0), 0.0), 1.0)
            nearest = min(nearest, math.hypot(px - share * dx, py - share * dy))
        return nearest

    def stops(self, start: Pose, end: Pose, radius: float) -> bool:
        """Whether a round robot would push into a wall by this move."""
        if not self.segments:
            return False
        after = self.clearance(end[0], end[1])
        return after < radius and after < self.clearance(start[0], start[1])


class Lidar:
    """A 360-beam lidar, mounted as the base's limits say."""

    def __init__(self, spec: RoomSpec, room: Room, mount: Limits, seed: int) -> None:
        self._spec, self._room, self._mount = spec, room, mount
        self._rng = random.Random(f"lidar {seed}")
        self.fitted = bool(room.segments and spec.lidar_rate)
        self._due = 0.0 if self.fitted else math.inf

    def scan(self, t: float, pose: Pose) -> Scan | None:
        """The scan that is due at time `t`, if any."""
        if t + TICK_SLACK < self._due:
            return None
        import numpy as np  # only a room needs it, and it is slow to import

        self._due = t + 1.0 / self._spec.lidar_rate
        step = math.tau / _BEAMS
        angles = (pose[2] + self._mount.lidar_yaw + step * np.arange(_BEAMS))[:, None]
        cos, sin = np.cos(angles), np.sin(angles)
        segments = np.array(self._room.segments)
        px, py = (segments[:, :2] - placed_at(pose, self._mount.lidar_x, 0.0)).T
        dx, dy = (segments[:, 2:] - segments[:, :2]).T
        with np.errstate(divide="ignore", invalid="ignore"):
            cross = cos * dy - sin * dx
            distance, share = (px * dy - py * dx) / cross, (px * sin - py * cos) / cross
        hit = (distance > 0) & (share >= 0) & (share <= 1)
        noise = np.random.RandomState(self._rng.getrandbits(32))
        ranges = np.where(hit, distance, np.inf).min(axis=1)
        ranges += noise.normal(0.0, self._spec.lidar_noise, _BEAMS)
        lost = noise.random_sample(_BEAMS) < self._spec.lidar_dropout
        ranges[lost | (ranges < _RANGE[0]) | (ranges > _RANGE[1])] = 0.0
        # A LaserScan holds 32-bit floats. Rounding here keeps offline and ROS runs the same.
        geometry = np.array((0.0, step, *_RANGE), dtype=np.float32)
        return Scan(ranges.astype(np.float32).tolist(), *geometry.tolist())
