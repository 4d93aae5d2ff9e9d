"""All that `check` sees of a robot, as plain values. Times are of arrival, in seconds."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from newton_seeker.control.conditioning import calibrated
from newton_seeker.control.guard.scan import Scan
from newton_seeker.records.readings import Readings
from newton_seeker.settings.parameters import Parameters


class Sweep(NamedTuple):
    """`age` is the clock's time less the scan's stamp, or NaN if it has none."""

    time: float
    age: float
    scan: Scan


class Odometry(NamedTuple):
    """One message: the pose, and the yaw rate in its twist."""

    time: float
    x: float
    y: float
    heading: float
    yaw_rate: float


@dataclass
class Channel:
    """A topic as the graph shows it."""

    topic: str
    peers: dict[str, str] = field(default_factory=dict)  # the type used by each node at its far end
    problem: str = ""  # why nothing can pass, as "what is wrong; its cure"


@dataclass
class Observations:
    """The node fills this in, the routine watches it, and the checklist judges it."""

    base: Channel = field(default_factory=lambda: Channel("/cmd_vel"))
    sensor: Channel = field(default_factory=lambda: Channel("/field"))
    lidar: Channel = field(default_factory=lambda: Channel("/scan"))
    odom: Channel = field(default_factory=lambda: Channel("/odom"))
    other_senders: list[str] = field(default_factory=list)  # of commands
    guarded: bool = False  # whether a watchdog would stop the base
    values: list[tuple[float, float]] = field(default_factory=list)  # time, and what was sent
    sweeps: list[Sweep] = field(default_factory=list)
    odometry: list[Odometry] = field(default_factory=list)
    odom_frame: str = ""
    commands: list[tuple[float, float]] = field(default_factory=list)  # time and yaw rate
    cut_short: str = ""  # why the routine could not be finished, and the cure
    mounts: dict[str, Any] = field(default_factory=dict)  # parameters, as TF tells them
    stray_clock: bool = False  # whether /clock is published, and use_sim_time is not set
    stamp_age: float = math.nan  # the system's time less the last stamp from the robot
    test_start: float = math.inf  # when the turns ended, and the test of the lidar's mount began
    stills: list[Scan] = field(default_factory=list)  # at rest: at first, once turned, once driven
    untested: str = ""  # why that test was left out, and the cure

    @property
    def turn_start(self) -> float:
        """When the first turn was commanded; infinite if none was."""
        return next((t for t, yaw_rate in self.commands if yaw_rate), math.inf)

    def forget_from(self, time: float) -> None:
        """Drop what has come since the clock stopped at `time`, which would spoil the rates."""
        self.values = [each for each in self.values if each[0] < time]
        self.sweeps = [each for each in self.sweeps if each.time < time]
        self.odometry = [each for each in self.odometry if each.time < time]

    def readings(self, p: Parameters) -> Readings:
        """The values, after `reading_gain` and `reading_offset`."""
        times, values = np.array([(t, calibrated(v, p)) for t, v in self.values]).reshape(-1, 2).T
        return Readings(times, values)
