"""The offline loop. The simulator nodes take the same steps in the same order."""

from __future__ import annotations

import math
from collections.abc import Generator
from typing import Any

from newton_seeker.control.record import tick_record
from newton_seeker.control.seeker import Seeker
from newton_seeker.world.base import Base
from newton_seeker.world.fields import make_field
from newton_seeker.world.lidar import Lidar
from newton_seeker.world.odometry import Odometry, as_received
from newton_seeker.world.people import People
from newton_seeker.world.room import Room
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.sensor import Sensor
from newton_seeker.world.trace import Trace

Ticks = Generator[None, None, None]


class World:
    """A scenario's models, seeded."""

    def __init__(self, scenario: Scenario) -> None:
        seed = scenario.seed
        self.room = Room(scenario.room)
        self.field = make_field(scenario.field, seed, self.room)
        self.sensor = Sensor(scenario.sensor, self.field, seed)
        self.people = people = People(scenario.room.people)
        self._spec = spec = scenario.base
        self.base = Base(spec, scenario.start, self.room, seed, people, scenario.odometry.slip)
        self.lidar = Lidar(scenario.room, self.room, spec, seed, scenario.lidar, people)
        self.odometry = Odometry(scenario.odometry, self.base, seed)

    def step(self, t: float, dt: float) -> None:
        """Move the people, the base and its odometry on by `dt` seconds, to time `t`."""
        if self.room.spec.people:
            self.people.step(t, dt, self.base.pose, self._spec.robot_radius)
        self.base.step(dt)
        self.odometry.step(t, dt)

    def record(self, t: float, reading: float | None) -> tuple[Any, ...]:
        """The world's part of a Trace row."""
        pose, peaks = self.base.pose, self.field.peaks(t)
        source = min(peaks, key=lambda peak: math.dist(peak, pose[:2])) if peaks[1:] else peaks[0]
        return (t, *pose, *source, self.base.collisions, math.nan if reading is None else reading)


def run(trace: Trace, seeker: Seeker | None = None) -> Ticks:
    """Run the trace's scenario into it, and yield after each row.

    The seeker is the scenario's unless another is given. As with a ROS timer, the first tick comes
    one period after the start.
    """
    scenario = trace.scenario
    seeker = seeker or Seeker(scenario.parameters)
    world, dt = World(scenario), scenario.period_ns / 1e9
    base, odometry = world.base, world.odometry
    seeker.expect_scan(world.lidar.fitted)
    for tick in range(1, scenario.steps + 1):
        t = tick * scenario.period_ns / 1e9
        world.step(t, dt)
        if not odometry.silent:
            seeker.observe_odometry(t, *as_received(odometry.pose))
            seeker.observe_speeds(t, *odometry.velocity)
        if base.bump is not None:
            seeker.observe_bump(t, base.bump)
        scan = world.lidar.scan(t, base.pose)
        if scan is not None:
            seeker.observe_scan(t, scan)
        reading = world.sensor.read(t, *scenario.base.sensor_pose(as_received(base.pose)))
        if reading is not None:
            seeker.observe(t, reading)
        command = seeker.command(t)
        base.drive(*command)
        trace.append(world.record(t, reading) + tick_record(seeker, command))
        yield
    trace.reason = seeker.status.reason


def simulate(scenario: Scenario, seeker: Seeker | None = None) -> Trace:
    """Run a scenario to its end."""
    trace = Trace(scenario)
    for _ in run(trace, seeker):
        pass
    return trace
