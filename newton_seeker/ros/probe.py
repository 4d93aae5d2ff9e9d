"""The node behind `newton-seeker check`: it notes what the robot sends, and runs the routine."""

from __future__ import annotations

import math
import signal
import time
from collections.abc import Mapping
from typing import Any

from nav_msgs.msg import Odometry
from rclpy.parameter import Parameter
from sensor_msgs.msg import LaserScan

from newton_seeker.check import observations
from newton_seeker.check.observations import Channel, Observations, Sweep
from newton_seeker.check.routine import Routine
from newton_seeker.control.guard.scan import Scan
from newton_seeker.records.members import planar_pose
from newton_seeker.ros.command_link import CommandLink
from newton_seeker.ros.frames import Frames
from newton_seeker.ros.listeners import is_observer
from newton_seeker.ros.messages import nanoseconds
from newton_seeker.ros.mounts import lidar_mount, sensor_mount
from newton_seeker.ros.process import ANY_PUBLISHER, ProcessNode, run_node
from newton_seeker.ros.reading_link import ReadingLink
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import NodeSettings

_NAME = "seeker_check"
_TICK = 0.05  # s
_PAUSE, _STUCK = 0.5, 8.0  # s with no /clock, before the base is stopped and before it gives up


class Probe(ProcessNode):
    """It sends nothing on cmd_vel, not even a zero, unless the routine moves."""

    def __init__(self, routine: Routine, seen: Observations, settings: NodeSettings) -> None:
        self._sim_time = settings.use_sim_time
        super().__init__(
            _NAME,
            parameter_overrides=[Parameter("use_sim_time", value=self._sim_time)],
            start_parameter_services=False,
        )
        self._routine, self._seen = routine, seen
        self._clock_at = (0.0, time.monotonic())  # the last time on the clock, and when it came
        self._last_reading = (math.nan, 0)
        channels = {
            "cmd_vel": seen.base,
            "field": seen.sensor,
            "scan": seen.lidar,
            "odom": seen.odom,
        }
        for name, channel in channels.items():
            channel.topic = self.resolve_topic_name(name)
        self._frames, self._base_frame, self._scan_frame = Frames(self), settings.base_frame, ""
        self._base = CommandLink(self, settings)
        self._sensor = ReadingLink(self, settings, self._on_reading)
        self.create_subscription(LaserScan, "scan", self._on_scan, ANY_PUBLISHER)
        self.create_subscription(Odometry, "odom", self._on_odom, ANY_PUBLISHER)
        self._look_at_graph()
        self.every(0.2, self._look_at_graph)
        self.every(_TICK, self._tick)

    def on_shutdown(self) -> None:
        if self._seen.commands:
            self._base.stop()

    def _tick(self) -> None:
        now, wall = self._now(), time.monotonic()
        before, since = self._clock_at
        if now > before:
            self._clock_at = now, wall
            yaw_rate = self._routine.command(now)
            if yaw_rate is not None:
                self._base.send(self._routine.speed, yaw_rate)
            self.finished = self._routine.finished
        elif wall - since > _PAUSE:
            self._seen.forget_from(now)
            if self._seen.commands:
                self._base.send(0.0, 0.0)
            if wall - since > _STUCK:
                self._seen.cut_short = "/clock is not advancing; start it, or unset use_sim_time"
                self.finished = True

    def _look_at_graph(self) -> None:
        seen = self._seen
        self._base.refresh()
        self._sensor.refresh()
        seen.base.problem, seen.sensor.problem = self._base.problem, self._sensor.problem
        listeners = _peers(self.get_subscriptions_info_by_topic(seen.base.topic))
        senders = _peers(self.get_publishers_info_by_topic(seen.base.topic))
        watchdogs = {name for name in listeners if name.endswith("/watchdog")}
        seen.guarded = bool(watchdogs & set(senders))
        seen.base.peers = {
            n: kind for n, kind in listeners.items() if not is_observer(n.rpartition("/")[2])
        }
        seen.other_senders = [name for name in senders if not name.endswith("/watchdog")]
        for channel in (seen.sensor, seen.lidar, seen.odom):
            channel.peers = _peers(self.get_publishers_info_by_topic(channel.topic))
        _expect(seen.lidar, "sensor_msgs/msg/LaserScan", "scan_topic")
        _expect(seen.odom, "nav_msgs/msg/Odometry", "odom_topic")
        seen.mounts.update(lidar_mount(self._frames, self._base_frame, self._scan_frame))
        seen.mounts.update(sensor_mount(self._frames, self._base_frame, self._sensor.frame))
        seen.stray_clock = not self._sim_time and self.count_publishers("/clock") > 0

    def _note_stamp(self, stamp: int) -> None:
        if stamp:
            self._seen.stamp_age = time.time() - stamp / 1e9

    def _now(self) -> float:
        return (
            float(self.get_clock().now().nanoseconds / 1e9) if self._sim_time else time.monotonic()
        )

    def _on_reading(self, value: float, stamp: int) -> None:
        if self._now() and (not stamp or (value, stamp) != self._last_reading):  # as in the seeker
            self._seen.values.append((self._now(), value))
        self._last_reading = (value, stamp)

    def _on_scan(self, m: Any) -> None:
        stamp, self._scan_frame = nanoseconds(m.header.stamp), m.header.frame_id
        self._note_stamp(stamp)
        age = (self.get_clock().now().nanoseconds - stamp) / 1e9 if stamp else math.nan
        scan = Scan(m.ranges, m.angle_min, m.angle_increment, m.range_min, m.range_max)
        if self._now():
            self._seen.sweeps.append(Sweep(self._now(), age, scan))

    def _on_odom(self, message: Any) -> None:
        pose, yaw_rate = planar_pose(message.pose.pose), message.twist.twist.angular.z
        self._note_stamp(nanoseconds(message.header.stamp))
        self._seen.odom_frame = message.header.frame_id
        if self._now():
            self._seen.odometry.append(observations.Odometry(self._now(), *pose, yaw_rate))


def _peers(infos: Any) -> dict[str, str]:
    return {
        f"{info.node_namespace.rstrip('/')}/{info.node_name}": info.topic_type
        for info in sorted(infos, key=lambda info: str(info.node_name))
        if info.node_name != _NAME
    }


def _expect(channel: Channel, kind: str, argument: str) -> None:
    kinds = sorted(set(channel.peers.values()))
    wrong = f"{channel.topic} is {' and '.join(kinds)}, not {kind}; set {argument}"
    channel.problem = wrong if kinds and kind not in kinds else ""


def probe(
    routine: Routine, seen: Observations, settings: NodeSettings, ros_arguments: list[str]
) -> int:
    """Run the routine in this process, and return 0, or 2 after an error that has been printed.

    Any signal that ends a node stops the base, and then raises KeyboardInterrupt.
    """
    nodes: list[Probe] = []

    def make() -> Probe:
        try:
            nodes.append(Probe(routine, seen, settings))
        except RuntimeError as error:
            raise SeekerError(f"ROS refuses a name: {' '.join(str(error).split())}") from None
        return nodes[0]

    handlers: Mapping[int, Any] = {n: signal.getsignal(n) for n in signal.valid_signals()}
    try:
        status = run_node(make, ros_arguments)
    finally:  # unlike a node's process, this one goes on
        signal.alarm(0)
        for number, handler in handlers.items():
            if handler is not None and handler != signal.getsignal(number):
                signal.signal(number, handler)
    if not status and not nodes[0].finished:
        raise KeyboardInterrupt
    return status
