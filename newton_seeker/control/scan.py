"""A lidar's message, and what its beams say."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.settings.parameters import Parameters


class Scan(NamedTuple):
    """A lidar sweep, with the fields of sensor_msgs/LaserScan."""

    ranges: Sequence[float]
    angle_min: float
    angle_increment: float
    range_min: float
    range_max: float
    stamp: float | None = None  # s, on any clock; a LaserScan has it in its header


class Beams(NamedTuple):
    """A scan as seen from the lidar, `lidar_x` ahead of the axle, with bearings from the nose."""

    bearings: NDArray[np.float64]
    ranges: NDArray[np.float64]  # +inf: nothing within `reach`. NaN: the beam says nothing
    reach: float


def beams_of(scan: Scan, p: Parameters) -> Beams:
    """A TurtleBot3 sends 0 both for nothing in reach and for a lost beam, which comes alone."""
    ranges = np.array(scan.ranges, dtype=float)
    bearings = scan.angle_min + p.lidar_yaw + scan.angle_increment * np.arange(len(ranges))
    ranges[ranges == -math.inf] = max(scan.range_min, 0.005)
    empty = (ranges == 0) | (ranges == math.inf)
    ranges[(ranges < scan.range_min) | (ranges > scan.range_max) | empty] = math.nan
    ranges[empty & np.roll(empty, 1) & np.roll(empty, -1)] = math.inf
    return Beams(bearings, ranges, scan.range_max)
