"""Measure the seeker node's load, timer jitter and memory. It needs Linux, ROS and some minutes.

    python tools/measure_node.py

Load and jitter: a Burger's seeker runs for a minute on the wall clock, against this script's sensor
(6.7 Hz), lidar (5 Hz, with walls in reach) and base. Jitter is how far the gaps between the stamps
of its commands are from 50 ms. Search: a minute of `run house_rf` at real time, which includes the
cost of the lockstep. Memory: its resident size during a simulated hour of `run`. Clock: the first
load again, with `use_sim_time` and a /clock of 40 Hz and of 1 kHz.
"""

from __future__ import annotations

import math
import os
import random
import statistics
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

import rclpy
from geometry_msgs.msg import TwistStamped
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Illuminance, LaserScan

from newton_seeker.bringup import runner
from newton_seeker.ros.messages import nanoseconds, stamp_at
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace

TICKS = 1200


def process_status(pid: int) -> tuple[float, float]:
    """Processor seconds used by all threads, and resident megabytes."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    seconds = (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    return seconds, int(fields[21]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def load_and_jitter(clock_rate: float = 0.0) -> None:
    """Print the share of a core, and the jitter. With a rate, /clock follows the wall clock."""
    namespace = f"/measure_{os.getpid()}"
    rclpy.init()
    node = rclpy.create_node("robot", namespace=namespace)
    commands: list[Any] = []
    node.create_subscription(TwistStamped, "cmd_vel", commands.append, 100)
    light = node.create_publisher(Illuminance, "field", 10)
    node.create_timer(0.15, lambda: light.publish(Illuminance(illuminance=random.gauss(100, 1))))
    scan = LaserScan(angle_increment=math.tau / 360, range_max=3.5)
    lidar = node.create_publisher(LaserScan, "scan", 10)

    def sweep() -> None:
        scan.ranges = [random.gauss(1.0, 0.01) for _ in range(360)]
        lidar.publish(scan)

    node.create_timer(0.2, sweep)
    words = f"--ros-args -r __ns:={namespace} -p robot:=burger -p sensor:=light".split()
    if clock_rate:
        clock = node.create_publisher(Clock, "clock", 1)
        node.create_timer(
            1 / clock_rate, lambda: clock.publish(Clock(clock=stamp_at(time.monotonic_ns())))
        )
        words += ["-p", "use_sim_time:=true", "-r", "/clock:=clock"]
        print(f"with a /clock of {clock_rate:g} Hz:")
    with subprocess.Popen([sys.executable, "-m", "newton_seeker.nodes.seeker", *words]) as seeker:
        marks = []
        for count in (100, 100 + TICKS):
            while len(commands) < count and seeker.poll() is None:
                rclpy.spin_once(node, timeout_sec=1.0)
            marks.append((time.monotonic(), process_status(seeker.pid)[0]))
        seeker.terminate()
    rclpy.shutdown()
    (start, used_before), (end, used) = marks
    stamps = [nanoseconds(command.header.stamp) / 1e6 for command in commands[100:]]
    errors = sorted(abs(later - earlier - 50.0) for earlier, later in pairwise(stamps))
    print(f"load: {(used - used_before) / (end - start):.1%} of a core")
    print(
        f"jitter: median {statistics.median(errors):.2f} ms, "
        f"99th percentile {errors[int(0.99 * len(errors))]:.2f} ms, worst {errors[-1]:.2f} ms"
    )


def seeker_status() -> tuple[float, float]:
    """The same for the seeker node that `run` has started."""
    children = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
    (pid,) = (c for c in children if "nodes.seeker" in Path(f"/proc/{c}/cmdline").read_text())
    return process_status(int(pid))


def search_load() -> None:
    """Print the share of a core that the search law's node takes in a house."""
    trace, marks = Trace(load_scenario("house_rf", {"duration": 66})), []
    for _ in runner.run(trace, real_time_factor=1):
        if len(trace) in (100, 100 + TICKS):
            marks.append((trace["t"][-1], *seeker_status()))
    (start, used_before, _), (end, used, resident) = marks
    print(f"search: {(used - used_before) / (end - start):.1%} of a core, {resident:.0f} MB")


def memory() -> None:
    """Print the resident size at each ten simulated minutes."""
    trace = Trace(load_scenario("burger_light", {"duration": 3601}))
    for _ in runner.run(trace, real_time_factor=0):
        if len(trace) % trace.ticks(600) == 0:
            print(f"memory at {trace['t'][-1]:.0f} s: {seeker_status()[1]:.1f} MB")


if __name__ == "__main__":
    loopback = runner.loopback_environment()
    os.environ.clear()
    os.environ.update(loopback)
    for rate in (0.0, 40.0, 1000.0):
        load_and_jitter(rate)
    search_load()
    memory()
