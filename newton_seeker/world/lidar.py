"""A lidar that sees the room, with the faults that real ones have."""

from __future__ import annotations

import math
import random
from collections import deque
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from newton_seeker.control.guard.scan import Flags, Floats, Scan
from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.schema import UNLIMITED, Rows, setting
from newton_seeker.world.people import People
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.sensor import TICK_SLACK

FAILURES = ("none", "silent", "blank", "frozen", "late", "covered")
_CODES = {"zero": 0.0, "inf": math.inf, "minus_inf": -math.inf, "nan": math.nan}
_NO_RANGE = ("zero", "inf", "nan", "above_max")
_FALLING_BEHIND = 0.5  # s a second
_FALSE_RANGES = (0.16, 1.0)  # m


class Model(NamedTuple):
    """A lidar that is sold, as its ROS driver presents it."""

    beams: tuple[int, int]  # the fewest and the most in a turn
    measures: tuple[float, float]  # m
    claims: tuple[float, float]  # range_min and range_max in its messages
    nothing: str  # what it sends where it has measured nothing
    cuts_fan: bool = False  # to the first and last return; a turn with none is not sent


MODELS = {
    "lds01": Model((360, 360), (0.12, 3.5), (0.12, 3.5), "zero"),
    "lds02": Model((225, 261), (0.16, 8.0), (0.0, 100.0), "nan", cuts_fan=True),
    "lds03": Model((395, 405), (0.15, 12.0), (0.1, 100.0), "nan"),
    "ld19": Model((447, 455), (0.03, 12.0), (0.03, 25.0), "nan"),
}
"""From the drivers' source and the makers' figures. The LDS-03's beams and reach are assumed."""


@dataclass(frozen=True)
class LidarSpec:
    """A scenario's `lidar` section. Its rate, noise and dropout are in `room`.

    The defaults are a sound LDS-01's. Bearings are from the robot's nose, to the left.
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
    model: str = setting(
        "custom",
        "",
        "A real lidar, which replaces beams, range_min, range_max, no_return and too_near.",
        choices=("custom", *MODELS),
    )
    false_returns: float = setting(
        0.0, "", "Share of beams that return at random from 0.16 to 1 m, as in sunlight.", high=1.0
    )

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
        self,
        spec: RoomSpec,
        room: Room,
        mount: Limits,
        seed: int,
        lidar: LidarSpec | None = None,
        people: People | None = None,
    ) -> None:
        self._spec, self._room, self._mount, self._people = spec, room, mount, people
        lidar, self._lost = lidar or LidarSpec(), 0.0
        limits = (lidar.range_min, lidar.range_max)
        self._model = MODELS.get(lidar.model, Model((lidar.beams, lidar.beams), limits, limits, ""))
        if lidar.model in MODELS:
            (least, greatest), code = self._model.measures, self._model.nothing
            lidar = replace(lidar, range_min=least, range_max=greatest)
            lidar, self._lost = replace(lidar, no_return=code, too_near=code), lidar.code(code)
        self._lidar = lidar
        # A filter knows only the range that the scan claims.
        self._masked = replace(lidar, range_max=self._model.claims[1]).code(lidar.masked)
        self.fitted = bool(spec.has_walls and spec.lidar_rate)
        self._due = 0.0 if self.fitted else math.inf
        if self.fitted:
            self._rng = np.random.default_rng(random.Random(f"lidar {seed}").getrandbits(64))
        self._sent: deque[tuple[float, Scan | None]] = deque()  # from the one that was sent last

    def scan(self, t: float, pose: Pose) -> Scan | None:
        """The scan that is due at time `t`, if any."""
        if t + TICK_SLACK < self._due:
            return None
        self._due = t + 1.0 / self._spec.lidar_rate
        lidar, sent = self._lidar, self._sent
        failure = lidar.failure if t >= lidar.fails_at else "none"
        if failure == "silent":
            return None
        sent.append((t, sent[0][1] if failure == "frozen" and sent else self._turn(pose, failure)))
        lag = min(_FALLING_BEHIND * (t - lidar.fails_at), lidar.lateness) * (failure == "late")
        while len(sent) > 1 and sent[1][0] <= t - lag:
            sent.popleft()
        taken_at, scan = sent[0]
        if scan is None:
            return None
        if lidar.dropped_scans and self._rng.random() < lidar.dropped_scans:
            scan = scan._replace(ranges=[0.0] * len(scan.ranges))
        stamped = lidar.clock_offset or lidar.failure == "late"
        return scan._replace(stamp=taken_at + lidar.clock_offset) if stamped else scan

    def _turn(self, pose: Pose, failure: str) -> Scan | None:
        """What the driver makes of one turn of the lidar."""
        lidar, mount, model = self._lidar, self._mount, self._model
        count = int(self._rng.integers(*model.beams, endpoint=True))
        sense = -1.0 if mount.lidar_upside_down else 1.0
        first, step = 0.0, math.tau / count
        if lidar.field_of_view < math.tau - step:
            first = -0.5 * lidar.field_of_view - sense * mount.lidar_yaw
            step = lidar.field_of_view / (count - 1)
        bearings = mount.lidar_yaw + sense * (first + step * np.arange(count))
        ranges = self._measure(pose, bearings, failure == "blank")
        if failure == "covered":
            ranges[:] = model.claims[0]
        if model.cuts_fan:
            returns = np.isfinite(ranges).nonzero()[0]
            if not len(returns):
                return None
            first, ranges = first + step * returns[0], ranges[returns[0] : returns[-1] + 1]
        # A LaserScan holds 32-bit floats. Rounding here keeps offline and ROS runs the same.
        geometry = np.array((first, step, *model.claims), dtype=np.float32).tolist()
        return Scan(ranges.astype(np.float32).tolist(), *geometry)

    def _measure(self, pose: Pose, bearings: Floats, blank: bool) -> Floats:
        lidar, spec, rng, count = self._lidar, self._spec, self._rng, len(bearings)
        place, angles = (
            placed_at(pose, self._mount.lidar_x, self._mount.lidar_y),
            pose[2] + bearings,
        )
        ranges = self._room.cast(*place, angles, lidar.range_max + 6.0 * spec.lidar_noise)
        if self._people and self._people.places:
            ranges = np.minimum(ranges, self._people.cast(*place, angles))
        for bearing, width, distance in lidar.own_parts:
            sector = _sector(bearings, bearing, width)
            ranges[sector] = np.minimum(ranges[sector], distance)
        ranges += rng.normal(0.0, spec.lidar_noise, count)
        if lidar.false_returns:
            false = rng.random(count) < lidar.false_returns
            ranges[false] = rng.uniform(*_FALSE_RANGES, np.count_nonzero(false))
        near, far = ranges < lidar.range_min, (ranges > lidar.range_max) | blank
        ranges[near] = lidar.code(lidar.too_near)
        ranges[far] = lidar.code(lidar.no_return)
        ranges[rng.random(count) < spec.lidar_dropout] = self._lost
        for mask in lidar.masks:
            ranges[_sector(bearings, *mask)] = self._masked
        return ranges


def _sector(bearings: Floats, bearing: float, width: float) -> Flags:
    within: Flags = np.abs((bearings - bearing + math.pi) % math.tau - math.pi) <= width / 2
    return within
