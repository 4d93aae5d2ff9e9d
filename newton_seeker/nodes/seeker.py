"""The `seeker` node: readings on `field` in, commands on `cmd_vel` out."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from typing import Any

from sensor_msgs.msg import LaserScan
from std_srvs.srv import Trigger

from newton_seeker.control.record import tick_record
from newton_seeker.control.status import Status
from newton_seeker.ros.command_link import CommandLink, NoCommands
from newton_seeker.ros.lockstep import note_sender
from newton_seeker.ros.messages import nanoseconds, planar_pose
from newton_seeker.ros.odometry_link import OdometryLink
from newton_seeker.ros.process import ANY_PUBLISHER, ProcessNode, run_node
from newton_seeker.ros.reading_link import ReadingLink
from newton_seeker.ros.reporter import Reporter
from newton_seeker.ros.tunable import Tunable
from newton_seeker.settings.parameters import period_ns

_PAUSE = 0.4  # s of wall time beyond a period with no tick, after which the robot is stopped
_STOP_HOLD = 1.0  # s of zeros from a disabled seeker, before it leaves cmd_vel to others
_SCAN_GRACE = 2.0  # s of driving before a missing scan is mentioned


class SeekerNode(ProcessNode):
    """Off simulated time it runs on the steady clock, which no time server can step."""

    def __init__(self) -> None:
        super().__init__("seeker")
        self._tunable = Tunable(self)
        self._seeker, settings = self._tunable.seeker, self._tunable.wiring
        p = self._seeker.parameters
        self._sim_time = settings.use_sim_time
        self._period_ns = period_ns(p.control_rate)
        self._ticked_at = -math.inf
        self._zeros = self._driven = 0
        self._scanned = self._unheard = False
        self._last_reading = (math.nan, 0)

        self._note = note_sender(self) if self._sim_time else lambda kind, ns, payload: None
        self._reporter = Reporter(self, self._seeker, settings.base_frame)
        self._base = NoCommands() if p.goals_only else CommandLink(self, settings)
        self._sensor = ReadingLink(self, settings, self._on_reading)
        self.create_subscription(LaserScan, "scan", self._on_scan, ANY_PUBLISHER)
        self._odometry: OdometryLink | None = None
        if p.uses_odometry:
            self._odometry = OdometryLink(self, lambda: self._now_ns() / 1e9, self._on_odom)
        for action in (self._seeker.enable, self._seeker.disable, self._seeker.reset):
            self.create_service(Trigger, f"~/{action.__name__}", self._service(action))
        (self.create_timer if self._sim_time else self.every)(self._period_ns / 1e9, self.tick)
        self.every(0.1, self._check_connections)
        self.get_logger().info(f"law = {p.law}, robot = {p.robot}, sensor = {p.sensor}")

    def tick(self) -> None:
        """Command the base."""
        now, seeker = self._now_ns(), self._seeker
        self._ticked_at = time.monotonic()
        unheard = bool(self._base_problem())
        if self._unheard and not unheard:
            seeker.reset()  # the base did none of what the seeker believes it did
        self._unheard = unheard
        command = (0.0, 0.0) if self._unheard else seeker.command(now / 1e9)

        self._zeros = 0 if seeker.enabled or self._unheard else self._zeros + 1
        p = seeker.parameters
        sent = not p.goals_only and self._zeros <= _STOP_HOLD * p.control_rate
        if sent:
            self._base.send(*command)
        if self._sim_time:
            self._note("tick", now, [sent, tick_record(seeker, command), seeker.status.reason])
        self._reporter.estimates()
        self._driven += any(command)

    def on_shutdown(self) -> None:
        self._base.stop()

    def _check_connections(self) -> None:
        self._tunable.refresh()
        self._base.refresh()
        self._sensor.refresh()
        status, p = self._seeker.status, self._seeker.parameters
        problems = [self._base_problem()]
        if status.state in ("waiting", "stopped"):
            problems.insert(0, self._sensor.problem)
        if time.monotonic() - self._ticked_at > _PAUSE + self._period_ns / 1e9:
            self._base.send(0.0, 0.0)
            if self._sim_time:
                problems.append("/clock is not advancing; start it, or unset use_sim_time")
            if not self._base.problem:
                self._note("ready", 0, None)
        if any(problems):
            if not self._seeker.enabled:
                problems.insert(0, "disabled")
            waiting = self._seeker.enabled and (status.state == "waiting" or not self._driven)
            state = "waiting" if waiting else "stopped"
            status = Status(state, "; and ".join(filter(None, problems)), False)
        self._reporter.status(status)
        if not self._scanned and self._driven > _SCAN_GRACE * p.control_rate and not p.ideal:
            self.get_logger().warning(
                f"no scan on {self.resolve_topic_name('scan')}: driving with no obstacle guard; "
                "set require_scan to forbid this",
                once=True,
            )

    def _base_problem(self) -> str:
        """Why the seeker cannot know that the base moves: by its commands, or else by odometry."""
        if self._odometry is not None and self._seeker.parameters.goals_only:
            problem = self._odometry.problem
            return problem and f"goals_only needs odometry, and there is {problem}"
        return self._base.problem

    def _now_ns(self) -> int:
        return int(self.get_clock().now().nanoseconds) if self._sim_time else time.monotonic_ns()

    def _arrival(self, stamp: int) -> float:
        """When a message arrived. A simulator's messages may overtake its /clock by a tick."""
        now = self._now_ns()
        return (stamp if self._sim_time and 0 < stamp - now <= self._period_ns else now) / 1e9

    def _on_reading(self, value: float, stamp: int) -> None:
        if not stamp or (value, stamp) != self._last_reading:  # or it is the same one again
            age = (self.get_clock().now().nanoseconds - stamp) / 1e9 if stamp else 0.0
            self._seeker.observe(self._arrival(stamp), value, age=age)
        self._last_reading = (value, stamp)
        self._note("heard field", stamp, None)

    def _on_scan(self, message: Any) -> None:
        stamp, self._scanned = nanoseconds(message.header.stamp), True
        self._seeker.observe_scan(self._arrival(stamp), message)
        self._note("heard scan", stamp, None)

    def _on_odom(self, message: Any) -> None:
        stamp, twist = nanoseconds(message.header.stamp), message.twist.twist
        t = self._arrival(stamp)
        self._seeker.observe_speeds(t, twist.linear.x, twist.angular.z)
        self._seeker.observe_odometry(t, *planar_pose(message.pose.pose))
        self._note("heard odom", stamp, None)

    def _service(self, action: Callable[[], None]) -> Callable[[Any, Any], Any]:
        def serve(request: Any, response: Any) -> Any:
            action()
            status = self._seeker.status
            if status.state in ("waiting", "stopped"):
                self._base.send(0.0, 0.0)
            # A new search always begins by waiting for a reading, so that is no news.
            begun = status.state == "waiting"
            response.success = True
            response.message = (
                "enabled; a new search begins" if begun else f"{status.state}: {status.reason}"
            )
            if action == self._seeker.enable and not begun:
                response.message = f"enabled; {response.message}"
            return response

        return serve


def main() -> int:
    """Run the node."""
    return run_node(SeekerNode)


if __name__ == "__main__":
    sys.exit(main())
