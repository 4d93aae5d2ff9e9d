"""A lidar that sees the room, with the faults that real ones have."""

from __future__ import annotations

import math
import random
from collections import deque
from dataclasses import dataclass

import numpy as np

from newton_seeker.control.guard.scan import Flags, Floats, Scan
from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.schema import UNLIMITED, Rows, setting
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.sensor import TICK_SLACK

FAILURES = ("none", "silent", "blank", "frozen", "late", "covered")
_CODES = {"zero": 0.0, "inf": math.inf, "minus_inf": -math.inf, "nan": math.nan}
_NO_RANGE = ("zero", "inf", "nan", "above_max")
_FALLING_BEHIND = 0.5  # s a second


@dataclass(frozen=True)
class LidarSpec:
    """A scenario's `lidar` section. Its rate, noise and dropout are in `room`.

    The defaults are a sound TurtleBot3's. Bearings are from the robot's nose, to the left.
    """

    beams: int = setting(360, "", "Ranges in a scan.", low=4, high=10_000)
    field_of_view: float = setting(
        math.tau, "rad", "Centred on the nose, if less than a turn.", above=True, high=6.3
    )
    range_min: float = setting(0.12, "m", "The least range that it measures.", high=10.0)
    range_max: float = setting(3.5, "m", "The greatest.", above=True, high=100.0)
    no_return: str = setting("zero", "", "What it sends for nothing in reach.", choices=_NO_RANGE)
    too_near: str = setting(
        "zero", "", "What it sends for something within range_min.", choices=tuple(_CODES)
    )
    masks: Rows = setting((), "rad", "Sectors that a filter hides.", columns=("bearing", "width"))
    masked: str = setting("nan", "", "What it sends in those sectors.", choices=_NO_RANGE)
    own_parts: Rows = setting(
        (), "rad, m", "Parts of the robot that it sees.", columns=("bearing", "width", "range")
    )
    dropped_scans: float = setting(0.0, "", "Share of scans that are all 0.", high=1.0)
    clock_offset: float = setting(0.0, "s", "How far its stamps are ahead.", low=-UNLIMITED)
    failure: str = setting(
        "none",
        "",
        "From fails_at on it sends nothing, no returns, its last ranges, old scans, or range_min.",
        choices=FAILURES,
    )
    fails_at: float = setting(0.0, "s", "When the failure begins.")
    lateness: float = setting(3.0, "s", "How far late scans fall behind.", high=60.0)

    def __post_init__(self) -> None:
        if self.range_min >= self.range_max:
            raise SeekerError(
                f"lidar.range_min = {self.range_min:g} m is not allowed: "
                f"it must be below lidar.range_max = {self.range_max:g} m"
            )

    def code(self, name: str) -> float:
        """The number that is sent for one of the choices."""
        return _CODES.get(name, self.range_max + 1.0)


class Lidar:
    """Mounted as the base's limits say."""

    def __init__(
        self, spec: RoomSpec, room: Room, mount: Limits, seed: int, lidar: LidarSpec | None = None
    ) -> None:
        self._spec, self._room, self._mount = spec, room, mount
        self._lidar = lidar = lidar or LidarSpec()
        self._rng = random.Random(f"lidar {seed}")
        self.fitted = bool(spec.has_walls and spec.lidar_rate)
        self._due = 0.0 if self.fitted else math.inf
        if not self.fitted:
            return
        self._noise, self._drops = np.random.RandomState(0), random.Random(f"drops {seed}")
        first, step = 0.0, math.tau / lidar.beams
        if lidar.field_of_view < math.tau - step:
            first = -0.5 * lidar.field_of_view - mount.lidar_yaw
            step = lidar.field_of_view / (lidar.beams - 1)
        self._bearings = first + mount.lidar_yaw + step * np.arange(lidar.beams)
        # A LaserScan holds 32-bit floats. Rounding here keeps offline and ROS runs the same.
        geometry = (first, step, lidar.range_min, lidar.range_max)
        self._geometry = np.array(geometry, dtype=np.float32).tolist()
        self._masks = [self._sector(*mask) for mask in lidar.masks]
        self._parts = [(self._sector(*part[:2]), part[2]) for part in lidar.own_parts]
        self._sent: deque[tuple[float, Floats]] = deque()  # from the one that was sent last

    def scan(self, t: float, pose: Pose) -> Scan | None:
        """The scan that is due at time `t`, if any."""
        if t + TICK_SLACK < self._due:
            return None
        self._due = t + 1.0 / self._spec.lidar_rate
        lidar, sent = self._lidar, self._sent
        failure = lidar.failure if t >= lidar.fails_at else "none"
        if failure == "silent":
            return None
        ranges = self._measure(pose, failure == "blank")
        if failure == "covered":
            ranges[:] = lidar.range_min
        sent.append((t, sent[0][1] if failure == "frozen" and sent else ranges))
        lag = min(_FALLING_BEHIND * (t - lidar.fails_at), lidar.lateness) * (failure == "late")
        while len(sent) > 1 and sent[1][0] <= t - lag:
            sent.popleft()
        taken_at, ranges = sent[0]
        if self._drops.random() < lidar.dropped_scans:
            ranges = np.zeros(lidar.beams)
        stamped = lidar.clock_offset or lidar.failure == "late"
        stamp = taken_at + lidar.clock_offset if stamped else None
        first, step, least, greatest = self._geometry
        return Scan(ranges.astype(np.float32).tolist(), first, step, least, greatest, stamp)

    def _measure(self, pose: Pose, blank: bool) -> Floats:
        lidar, noise = self._lidar, self._noise
        reach = lidar.range_max + 6.0 * self._spec.lidar_noise
        place = placed_at(pose, self._mount.lidar_x, 0.0)
        ranges = self._room.cast(*place, pose[2] + self._bearings, reach)
        for sector, distance in self._parts:
            ranges[sector] = np.minimum(ranges[sector], distance)
        noise.seed(self._rng.getrandbits(32))
        ranges += noise.normal(0.0, self._spec.lidar_noise, lidar.beams)
        near, far = ranges < lidar.range_min, (ranges > lidar.range_max) | blank
        ranges[near] = lidar.code(lidar.too_near)
        ranges[far] = lidar.code(lidar.no_return)
        ranges[noise.random_sample(lidar.beams) < self._spec.lidar_dropout] = 0.0
        for sector in self._masks:
            ranges[sector] = lidar.code(lidar.masked)
        return ranges

    def _sector(self, bearing: float, width: float) -> Flags:
        within: Flags = (
            np.abs((self._bearings - bearing + math.pi) % math.tau - math.pi) <= width / 2
        )
        return within
