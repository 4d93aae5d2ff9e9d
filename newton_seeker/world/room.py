"""Walls and furniture."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from newton_seeker._moved import forwarder
from newton_seeker.control.motion import Pose
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import Rows, setting

Array = NDArray[np.float64]

MAX_WALLS = 2000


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

    @property
    def has_walls(self) -> bool:
        """Whether there is anything to hit."""
        return bool(self.walls or self.boxes)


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

    def cast(self, x: float, y: float, angles: Array, reach: float) -> Array:
        """How far each ray from (x, y) goes before it hits something; inf if beyond `reach`."""
        cos, sin = np.cos(angles)[:, None], np.sin(angles)[:, None]
        segments = np.array(self.segments).reshape(-1, 4)
        px, py = (segments[:, :2] - (x, y)).T
        dx, dy = (segments[:, 2:] - segments[:, :2]).T
        with np.errstate(divide="ignore", invalid="ignore"):
            cross = cos * dy - sin * dx
            distance, share = (px * dy - py * dx) / cross, (px * sin - py * cos) / cross
        hit = (distance > 0) & (distance <= reach) & (share >= 0) & (share <= 1)
        return np.asarray(np.where(hit, distance, np.inf).min(axis=1, initial=np.inf))


__getattr__ = forwarder(__name__)
