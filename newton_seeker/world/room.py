"""Walls and furniture: straight lines, a map or a floor plan."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from newton_seeker._moved import forwarder
from newton_seeker.control.motion import Pose
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import Rows, setting
from newton_seeker.world.grid import Array, Grid
from newton_seeker.world.map_file import load_map
from newton_seeker.world.plans import make_plan

MAX_WALLS = 2000
PLANS = ("flat", "office", "hall")
_LEAST_PLAN = 10.0  # m


@dataclass(frozen=True)
class RoomSpec:
    """A scenario's `room` section. With a wall, box, map or plan, the robot carries a lidar."""

    walls: Rows = setting((), "m", "Straight walls.", columns=("x1", "y1", "x2", "y2"))
    boxes: Rows = setting(
        (),
        "m",
        "Rectangles, by opposite corners: furniture, or the room itself.",
        columns=("x1", "y1", "x2", "y2"),
    )
    lidar_rate: float = setting(5.0, "Hz", "Scans a second; 0 is no lidar.", high=1000.0)
    lidar_noise: float = setting(0.01, "m", "Deviation of a range.", high=1.0)
    lidar_dropout: float = setting(0.02, "", "Share of ranges that are lost.", high=1.0)
    map: str = setting("", "", "A map_server YAML file, relative to the scenario.")
    plan: str = setting("none", "", "A generated building.", choices=("none", *PLANS))
    plan_seed: int = setting(0, "", "Which building of that kind.", high=2**32)
    plan_size: float = setting(
        0.0, "m", "The side of a square plan, 10 or more; 0 draws a usual size.", high=100.0
    )
    low_boxes: Rows = setting(
        (),
        "m",
        "Rectangles that stop the robot, but lie below its lidar and cast no shadow.",
        columns=("x1", "y1", "x2", "y2"),
    )
    people: Rows = setting(
        (),
        "m, m/s, s",
        "Each walks to and fro between two places, or stands, and is there for a time.",
        columns=("x1", "y1", "x2", "y2", "speed", "from", "until"),
    )

    def __post_init__(self) -> None:
        if len(self.walls) + 4 * (len(self.boxes) + len(self.low_boxes)) > MAX_WALLS:
            raise SeekerError(f"the room has more than the limit of {MAX_WALLS} walls")
        if self.map and self.plan != "none":
            raise SeekerError("room.map and room.plan are both given; set room.plan to none")
        if 0 < self.plan_size < _LEAST_PLAN:
            raise SeekerError(f"room.plan_size must be 0, or {_LEAST_PLAN:g} m or more")

    @property
    def has_walls(self) -> bool:
        """Whether there is a building or furniture for a lidar to see."""
        return bool(self.walls or self.boxes or self.map or self.plan != "none")


class Room:
    """Line segments, and perhaps a grid."""

    def __init__(self, spec: RoomSpec) -> None:
        self.spec = spec
        self._lines = list(spec.walls)
        for x1, y1, x2, y2 in spec.boxes:
            self._lines += [(x1, y1, x2, y1), (x2, y1, x2, y2), (x2, y2, x1, y2), (x1, y2, x1, y1)]
        self._ends = np.array(self._lines, dtype=float).reshape(-1, 4)
        self.grid: Grid | None = None
        if spec.map:
            self.grid = load_map(Path(spec.map).expanduser())
        elif spec.plan != "none":
            self.grid = make_plan(spec.plan, spec.plan_seed, spec.plan_size)
        self._open = ((0.0, 0.0), 0.0 if spec.has_walls else math.inf)  # a place, its clearance

    @functools.cached_property
    def segments(self) -> list[tuple[float, ...]]:
        """x1, y1, x2, y2 of every wall, and of the outline of all that is solid in the grid."""
        outline = [] if self.grid is None else self.grid.outline.tolist()
        return [*self._lines, *map(tuple, outline)]

    def clearance(self, x: float, y: float) -> float:
        """The distance from a point to the nearest wall."""
        nearest = math.inf if self.grid is None else self.grid.clearance(x, y)
        for x1, y1, x2, y2 in self._lines:
            dx, dy, px, py = x2 - x1, y2 - y1, x - x1, y - y1
            share = min(max((px * dx + py * dy) / (dx * dx + dy * dy or 1.0), 0.0), 1.0)
            nearest = min(nearest, math.hypot(px - share * dx, py - share * dy))
        return nearest

    def stops(self, start: Pose, end: Pose, radius: float) -> bool:
        """Whether a round robot would push into a wall by this move."""
        here, there = start[:2], end[:2]
        if self.grid and math.dist(here, there) >= radius and self.grid.walls_between(here, there):
            return True
        if here == there or self._open[1] - math.dist(self._open[0], there) > radius + 1e-9:
            return False
        after = self.clearance(*there)
        self._open = (there, after)
        return after < radius and after < self.clearance(*here)

    def cast(self, x: float, y: float, angles: Array, reach: float) -> Array:
        """How far each ray from (x, y) goes before it hits something; inf if beyond `reach`."""
        if self.grid is None:
            ranges = np.full(len(angles), np.inf)
        else:
            ranges = self.grid.cast(x, y, angles, reach)
        if self._lines:
            distances = self._crossings(x, y, angles).min(axis=1)
            ranges = np.minimum(ranges, np.where(distances <= reach, distances, np.inf))
        return ranges

    def walls_between(self, a: tuple[float, float], b: tuple[float, float]) -> int:
        """How many walls, or stretches of solid cells, the straight line crosses."""
        count = 0 if self.grid is None else self.grid.walls_between(a, b)
        if self._lines:
            distances = self._crossings(*a, np.array([math.atan2(b[1] - a[1], b[0] - a[0])]))
            count += len({round(d, 6) for d in distances[distances < math.dist(a, b)].tolist()})
        return count

    def _crossings(self, x: float, y: float, angles: Array) -> Array:
        """The distance along each ray to each line; inf where it misses."""
        cos, sin = np.cos(angles)[:, None], np.sin(angles)[:, None]
        px, py = (self._ends[:, :2] - (x, y)).T
        dx, dy = (self._ends[:, 2:] - self._ends[:, :2]).T
        with np.errstate(divide="ignore", invalid="ignore"):
            cross = cos * dy - sin * dx
            distance, share = (px * dy - py * dx) / cross, (px * sin - py * cos) / cross
        return np.where((distance > 0) & (share >= 0) & (share <= 1), distance, np.inf)


__getattr__ = forwarder(__name__)
