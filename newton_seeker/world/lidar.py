"""A lidar that sees the room."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

import numpy as np

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.control.scan import Scan
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.schema import setting
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.sensor import TICK_SLACK

_RANGE = (0.12, 3.5)  # m; a TurtleBot3's lidar


@dataclass(frozen=True)
class LidarSpec:
    """A scenario's `lidar` section. Its rate, noise and dropout are in `room`."""

    beams: int = setting(360, "", "Ranges in a scan.", low=4, high=10_000)


class Lidar:
    """Sweeps a full turn, mounted as the base's limits say."""

    def __init__(
        self, spec: RoomSpec, room: Room, mount: Limits, seed: int, lidar: LidarSpec | None = None
    ) -> None:
        self._spec, self._room, self._mount = spec, room, mount
        self._lidar = lidar or LidarSpec()
        self._rng = random.Random(f"lidar {seed}")
        self.fitted = bool(spec.has_walls and spec.lidar_rate)
        self._due = 0.0 if self.fitted else math.inf
        if self.fitted:
            self._noise = np.random.RandomState(0)

    def scan(self, t: float, pose: Pose) -> Scan | None:
        """The scan that is due at time `t`, if any."""
        if t + TICK_SLACK < self._due:
            return None
        self._due = t + 1.0 / self._spec.lidar_rate
        beams, noise = self._lidar.beams, self._noise
        step = math.tau / beams
        angles = pose[2] + self._mount.lidar_yaw + step * np.arange(beams)
        reach = _RANGE[1] + 6.0 * self._spec.lidar_noise
        ranges = self._room.cast(*placed_at(pose, self._mount.lidar_x, 0.0), angles, reach)
        noise.seed(self._rng.getrandbits(32))
        ranges += noise.normal(0.0, self._spec.lidar_noise, beams)
        lost = noise.random_sample(beams) < self._spec.lidar_dropout
        ranges[lost | (ranges < _RANGE[0]) | (ranges > _RANGE[1])] = 0.0
        # A LaserScan holds 32-bit floats. Rounding here keeps offline and ROS runs the same.
        geometry = np.array((0.0, step, *_RANGE), dtype=np.float32)
        return Scan(ranges.astype(np.float32).tolist(), *geometry.tolist())
