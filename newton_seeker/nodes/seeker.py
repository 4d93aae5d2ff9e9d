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
from newton_seeker.ros.bumpers import Bumpers
from newton_seeker.ros.clock_watch import ClockWatch
from newton_seeker.ros.command_link import CommandLink, NoCommands, SimulatedCommandLink
from newton_seeker.ros.frames import Frames
from newton_seeker.ros.keep_out_link import KeepOutLink
from newton_seeker.ros.landmarks import Landmarks
from newton_seeker.ros.lockstep import Inbox, note_sender
from newton_seeker.ros.messages import nanoseconds
from newton_seeker.ros.mounts import lidar_mount, sensor_mount
from newton_seeker.ros.odometry_link import OdometryLink
from newton_seeker.ros.process import ANY_PUBLISHER, ProcessNode, run_node
from newton_seeker.ros.reading_link import ReadingLink
from newton_seeker.ros.reporter import Reporter
from newton_seeker.ros.result_outputs import ResultOutputs
from newton_seeker.ros.search_outputs import SearchOutputs
from newton_seeker.ros.tunable import Tunable
from newton_seeker.settings.parameters import period_ns

_PAUSE = 0.4  # s of wall time beyond a period with no tick, after which the robot is stopped
_STOP_HOLD = 1.0  # s of zeros from a disabled seeker, before it leaves cmd_vel to others
_CRAWL = 10.0  # s; the same, while a simulated clock is still advancing
_SCAN_GRACE = 2.0  # s of driving before a missing scan is mentioned
_TF_GRACE = 1.0  # s for which the first scans wait for TF to tell the lidar's mount
_NEW_CLOCK = 0.5  # s; a clock that goes back by more has been reset


class SeekerNode(ProcessNode):
    """Off simulated time it runs on the steady clock, which no time server can step."""

    def __init__(self) -> None:
        super().__init__("seeker")
        self._tunable = Tunable(self)
        self._seeker, settings = self._tunable.seeker, self._tunable.wiring
        p = self._seeker.parameters
        self._sim_time = settings.use_sim_time
        self._clock_watch = ClockWatch(self) if self._sim_time else None
        self._inbox = Inbox() if settings.in_simulation and self._sim_time else None
        self._period_ns = period_ns(p.control_rate)
        self.clock_grain = 0.0 if self._inbox else min(self.clock_grain, 0.5 / p.control_rate)
        self._ticked_at, self._clock_ns = -math.inf, 0
        self._zeros = self._driven = 0
        self._scanned = False
        self._scan_frame, self._first_scan_at = "", math.inf
        self._last_reading = (math.nan, 0)

        self._note = note_sender(self) if self._sim_time else lambda kind, ns, payload: None
        self._reporter = Reporter(self, self._seeker, settings.base_frame)
        self._search = (
            SearchOutputs(self, self._seeker, settings.base_frame) if p.explores else None
        )
        link = CommandLink if self._inbox is None else SimulatedCommandLink
        self._base = NoCommands() if p.goals_only else link(self, settings)
        self._sensor = ReadingLink(self, settings, self._on_reading)
        self._scan_topic = self.resolve_topic_name("scan")
        self.create_subscription(LaserScan, "scan", self._on_scan, ANY_PUBLISHER)
        self._odometry = OdometryLink(self, lambda: self._now_ns() / 1e9, self._on_odom)
        self._frames = Frames(self)
        self._landmarks = Landmarks(self, self._seeker)
        placed = (self, self._seeker, self._frames, self._odometry)
        self._results = ResultOutputs(*placed, settings.result_dir)
        # A simulation must go as it does offline, whatever a real robot publishes beside it.
        self._bumpers = None if self._inbox else Bumpers(self)
        self._keep_out = None if self._inbox else KeepOutLink(*placed)
        for action in (self._seeker.enable, self._seeker.disable, self._seeker.reset):
            self.create_service(Trigger, f"~/{action.__name__}", self._service(action))
        (self.create_timer if self._sim_time else self.every)(self._period_ns / 1e9, self.tick)
        self.every(0.1, self._check_connections)
        self.get_logger().info(f"law = {p.law}, robot = {p.robot}, sensor = {p.sensor}")

    def tick(self) -> None:
        """Command the base."""
        now, seeker = self._now_ns(), self._seeker
        self._ticked_at = time.monotonic()
        if self._inbox is not None:
            self._inbox.deliver(now / 1e9)
        self._look_for_lidar()
        for bearing in self._bumpers.read() if self._bumpers else ():
            seeker.observe_bump(now / 1e9, bearing)
        seeker.hold(self._hindrance())
        command = seeker.command(now / 1e9)

        self._zeros = 0 if seeker.enabled or self._base.problem else self._zeros + 1
        holds = self._zeros <= _STOP_HOLD * seeker.parameters.control_rate
        sent = holds and self._base.send(*command)
        self._results.tick(now / 1e9)
        if self._sim_time:
            self._note("tick", now, [sent, tick_record(seeker, command), seeker.status.reason])
        self._reporter.estimates()
        self._driven += any(command)

    def on_shutdown(self) -> None:
        self._base.stop()
        if self._search is not None:
            self._search.close()
        self._results.finish("the node was shut down")
        self._results.close()

    def between_callbacks(self) -> float:
        if self._sim_time:
            before, self._clock_ns = self._clock_ns, self._now_ns()
            if before - self._clock_ns > 1e9 * _NEW_CLOCK:  # the seeker will begin again
                self._results.finish("the clock went back")
        return super().between_callbacks()

    def _check_connections(self) -> None:
        self._frames.refresh()
        self._look_for_mounts()
        self._tunable.refresh()
        self._base.refresh()
        self._sensor.refresh()
        status, p = self._seeker.status, self._seeker.parameters
        problems = [self._hindrance()]
        if status.state in ("waiting", "stopped"):
            problems.insert(0, self._sensor.problem)
        paused = self._is_paused()
        if paused:
            sent = self._base.send(0.0, 0.0)
            if self._sim_time:
                problems.append("/clock is not advancing; start it, or unset use_sim_time")
            if not self._base.problem:
                self._note("ready", 0, sent)
        if self._search is not None:
            self._search.refresh(may_drive=not any(problems))
        if self._inbox is not None:
            # The simulator says what it waits for, and its end is no fault.
            self._reporter.status(status, log=not paused)
            return
        if any(problems):
            if not self._seeker.enabled:
                problems.insert(0, "disabled")
            waiting = self._seeker.enabled and (status.state == "waiting" or not self._driven)
            state = "waiting" if waiting else "stopped"
            status = Status(state, "; and ".join(filter(None, problems)), False)
        elif self._search is not None and self._search.warning:
            status = Status(status.state, f"{status.reason}; and {self._search.warning}", False)
        self._reporter.status(status)
        if not self._scanned and self._driven > _SCAN_GRACE * p.control_rate and not p.ideal:
            self.get_logger().warning(
                f"no scan on {self._scan_topic}: driving with no obstacle guard; "
                "set require_scan to forbid this",
                once=True,
            )

    def _look_for_lidar(self) -> None:
        if not self._scanned:
            self._seeker.expect_scan(self.count_publishers(self._scan_topic) > 0)

    def _look_for_mounts(self) -> bool:
        """Return whether TF tells the lidar's."""
        if self._inbox is not None:
            return True
        base = (self._frames, self._tunable.wiring.base_frame)
        lidar = lidar_mount(*base, self._scan_frame)
        self._tunable.mount({**lidar, **sensor_mount(*base, self._sensor.frame)})
        return bool(lidar)

    def _is_paused(self) -> bool:
        """Whether ticks have stopped coming. Under a slow simulated clock they are just rare."""
        late = time.monotonic() - self._ticked_at - self._period_ns / 1e9
        if self._clock_watch is None:
            return late > _PAUSE
        self._clock_watch.refresh()
        return late > (_PAUSE if self._clock_watch.paused else _CRAWL)

    def _hindrance(self) -> str:
        """Why the robot must stand still, of all that only the node can know."""
        problems = [link.problem for link in (self._base, self._bumpers, self._keep_out) if link]
        if self._seeker.parameters.goals_only and self._odometry.problem:
            problems.insert(0, f"goals_only needs odometry, and there is {self._odometry.problem}")
        return "; and ".join(filter(None, problems))

    def _now_ns(self) -> int:
        return int(self.get_clock().now().nanoseconds) if self._sim_time else time.monotonic_ns()

    def _arrival(self, stamp: int) -> float:
        """When a message arrived. A simulator's messages may overtake its /clock by a tick."""
        now = self._now_ns()
        return (stamp if self._sim_time and 0 < stamp - now <= self._period_ns else now) / 1e9

    def _take(
        self, topic: str, stamp: int, observe: Callable[[float], None], content: bytes = b""
    ) -> None:
        """Give a message to the seeker, with its time of arrival."""
        if self._inbox is None:
            observe(self._arrival(stamp))
        else:
            self._inbox.hold(topic, (stamp, content), observe)
        self._note(f"heard {topic}", stamp, None)

    def _on_reading(self, value: float, stamp: int) -> None:
        age = (self.get_clock().now().nanoseconds - stamp) / 1e9 if stamp else 0.0

        def observe(t: float) -> None:
            if not stamp or (value, stamp) != self._last_reading:  # or it is the same one again
                self._seeker.observe(t, value, age=age)
                self._results.observe(value)
            self._last_reading = (value, stamp)

        self._take("field", stamp, observe)

    def _on_scan(self, message: Any) -> None:
        self._scan_frame, stamp = message.header.frame_id, nanoseconds(message.header.stamp)
        if self._inbox is None and not self._arrival(stamp) and stamp:
            return  # it came before the first /clock, and would make all later scans seem late
        if not self._scanned and self._scan_frame and not self._look_for_mounts():
            self._first_scan_at = min(self._first_scan_at, time.monotonic())
            if self._frames.is_published and time.monotonic() - self._first_scan_at < _TF_GRACE:
                return
        self._scanned = True
        content = message.ranges.tobytes()  # a faulty lidar's scans may share a stamp
        self._take("scan", stamp, lambda t: self._seeker.observe_scan(t, message), content)

    def _on_odom(self, message: Any) -> None:
        pose, twist = self._odometry.pose, message.twist.twist

        def observe(t: float) -> None:
            if pose is not None:
                self._seeker.observe_odometry(t, *pose)
                if self._keep_out is not None:
                    self._keep_out.on_odometry(t)
                self._landmarks.on_odometry(message)
                if self._search is not None:
                    self._search.on_odometry(message)
            self._seeker.observe_speeds(t, twist.linear.x, twist.angular.z)

        self._take("odom", nanoseconds(message.header.stamp), observe)

    def _service(self, action: Callable[[], None]) -> Callable[[Any, Any], Any]:
        def serve(request: Any, response: Any) -> Any:
            seeker = self._seeker
            if action == seeker.reset or (action == seeker.enable and seeker.ended):
                self._base.send(0.0, 0.0)
                self._results.finish("it was reset")
            action()
            status = seeker.status
            if status.state in ("waiting", "stopped"):
                self._base.send(0.0, 0.0)
            line = f"{status.state}: {status.reason}"
            if action == seeker.enable and "enabled" not in line:
                line = f"enabled; {line}"
            response.success, response.message = True, line
            return response

        return serve


def main() -> int:
    """Run the node."""
    return run_node(SeekerNode)


if __name__ == "__main__":
    sys.exit(main())
