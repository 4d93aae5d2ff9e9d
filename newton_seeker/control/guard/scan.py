"""A lidar's message, and what its beams say."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.settings.parameters import Parameters

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Points = NDArray[np.complex128]
"""Places on the floor as x + iy, so that a product turns them."""

SECTORS = 360
"""What is learnt about a lidar is kept by sector, since some change their beams with each scan."""


class Scan(NamedTuple):
    """A lidar sweep, with the fields of sensor_msgs/LaserScan."""

    ranges: Sequence[float]
    angle_min: float
    angle_increment: float
    range_min: float
    range_max: float
    stamp: float | None = None  # s, on any clock; a LaserScan has it in its header


class Beams(NamedTuple):
    """A scan as seen from the lidar, at `lidar_x` and `lidar_y`, with bearings from the nose."""

    bearings: Floats
    ranges: Floats  # +inf: nothing within `reach`. NaN: the beam says nothing
    reach: float


def angles_of(scan: Scan, p: Parameters) -> tuple[float, float]:
    """The first beam's bearing from the nose, and the step to the next."""
    sense = -1.0 if p.lidar_upside_down else 1.0
    return p.lidar_yaw + sense * scan.angle_min, sense * scan.angle_increment


def beams_of(scan: Scan, p: Parameters) -> Beams:
    """One scan taken at its word. A ScanFilter also knows masks, and the robot's own parts."""
    ranges = np.array(scan.ranges, dtype=float)
    first, step = angles_of(scan, p)
    bearings = first + step * np.arange(len(ranges))
    ranges[ranges == -math.inf] = max(scan.range_min, 0.005)
    empty = (ranges == 0) | (ranges == math.inf)
    ranges[(ranges < scan.range_min) | (ranges > scan.range_max) | empty] = math.nan
    ranges[empty & np.roll(empty, 1) & np.roll(empty, -1)] = math.inf
    return Beams(bearings, ranges, scan.range_max)


def stamp_of(scan: Any) -> float | None:
    """When a Scan or a LaserScan says that it was taken. A stamp of zero was never set."""
    stamp: Any = getattr(getattr(scan, "header", scan), "stamp", None)
    if hasattr(stamp, "sec"):
        stamp = stamp.sec + 1e-9 * getattr(stamp, "nanosec", 0)
    return float(stamp) if isinstance(stamp, (int, float)) and 0 < abs(stamp) < math.inf else None


def sectors_of(bearings: Floats) -> Indices:
    """The sector in which each bearing lies. Sector 0 is centred on the nose."""
    return np.rint(bearings * (SECTORS / math.tau)).astype(np.intp) % SECTORS


def widened(flags: Flags, by: int) -> Flags:
    """Flags round a circle, with `by` more set on each side of any that is set."""
    by, count = min(by, len(flags)), len(flags)
    ring = np.concatenate((flags[count - by :], flags, flags[:by]))
    result = ring[:count].copy()
    for shift in range(1, 2 * by + 1):
        result |= ring[shift : shift + count]
    return result


class Fan:
    """The directions of a scan's beams, from the robot's nose."""

    def __init__(self, first: float, step: float, count: int) -> None:
        self.shape = (first, step, count)
        self.step = abs(step)
        self.bearings: Floats = first + step * np.arange(count)
        self.directions: Points = np.exp(1j * self.bearings)
        self.sectors = sectors_of(self.bearings)

    def beam_at(self, bearings: Floats) -> Indices:
        """The beam nearest to each bearing; outside the fan, one more than the last."""
        first, step, count = self.shape
        along = (math.copysign(1.0, step) * (bearings - first) + 0.5 * self.step) % math.tau
        return np.minimum(along / self.step, count).astype(np.intp)


class Sweep:
    """Ranges, as in Beams, and where on the floor they were taken.

    `lidar_x` is the lidar's place on the robot, ahead + i·left.
    """

    def __init__(
        self, fan: Fan, ranges: Floats, limits: tuple[float, float], pose: Pose, lidar_x: complex
    ) -> None:
        self.fan, self.ranges, self.pose = fan, ranges, pose
        self.range_min, self.reach = limits
        self.too_near: Flags | None = None  # beams that stand at range_min for something nearer
        self.origin = complex(*placed_at(pose, lidar_x.real, lidar_x.imag))
        self.facing = complex(math.cos(pose[2]), math.sin(pose[2]))
        self.hits: Indices = np.isfinite(ranges).nonzero()[0]
        self.points: Points = self.origin + self.facing * (
            ranges[self.hits] * fan.directions[self.hits]
        )

    def drop(self, beams: Indices) -> None:
        """These beams say nothing after all."""
        self.ranges[beams] = math.nan
        kept = np.isfinite(self.ranges[self.hits])
        self.hits, self.points = self.hits[kept], self.points[kept]

    def toward(self, points: Points) -> tuple[Floats, Floats, Indices]:
        """For each point: its distance, the range of the beam that passes it, and its sector."""
        seen = (points - self.origin) / self.facing
        bearings = np.arctan2(seen.imag, seen.real)
        ranges = np.concatenate((self.ranges, (math.nan,)))
        return np.abs(seen), ranges[self.fan.beam_at(bearings)], sectors_of(bearings)
