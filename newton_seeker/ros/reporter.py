"""Tell the user what the seeker is doing: topics under `~/`, `/diagnostics` and the log."""

from __future__ import annotations

import math
import re
import time

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from geometry_msgs.msg import PointStamped
from rclpy.node import Node
from std_msgs.msg import Float64, String

from newton_seeker.control.seeker import Seeker
from newton_seeker.control.status import Status
from newton_seeker.ros.process import LATCHED

_ESTIMATES = ("inverse_hessian", "washout", "hessian")
_NUMBERS = re.compile(r"-?\d[\d.]*(e[-+]\d+)?")
_LOG_GAP = 2.0  # s between lines; also the time that discovery gets before a complaint
_REMINDER = 10.0  # s after which a lasting problem is logged again


class Reporter:
    """Publishes for one Seeker."""

    def __init__(self, node: Node, seeker: Seeker, base_frame: str) -> None:
        self._node, self._seeker, self._base_frame = node, seeker, base_frame
        self._estimates = {
            name: node.create_publisher(Float64, f"~/{name}", 10) for name in _ESTIMATES
        }
        self._source = node.create_publisher(PointStamped, "~/source", 10)
        self._radius = node.create_publisher(Float64, "~/source_radius", 10)
        self._state = node.create_publisher(String, "~/state", LATCHED)
        self._status = node.create_publisher(String, "~/status", LATCHED)
        self._diagnostics = node.create_publisher(DiagnosticArray, "/diagnostics", 10)
        self._published: Status | None = None
        self._logged: Status | None = None
        self._diagnosed_at, self._logged_at = -math.inf, time.monotonic()

    def estimates(self) -> None:
        """Publish d, ν, Ĥ and the source's place. Call it on each tick."""
        for name, publisher in self._estimates.items():
            publisher.publish(Float64(data=getattr(self._seeker, name)))
        source = self._seeker.source
        if source is not None:
            point = PointStamped()
            point.header.stamp = self._node.get_clock().now().to_msg()
            point.header.frame_id = self._base_frame
            point.point.x, point.point.y = source
            self._source.publish(point)
            if (radius := self._seeker.source_radius) is not None:
                self._radius.publish(Float64(data=float(radius)))

    def status(self, status: Status, log: bool = True) -> None:
        """Publish the status when it changes, diagnostics each second, and a throttled log.

        A change of numbers alone is published within a second, and is not logged.
        """
        now, line = time.monotonic(), f"{status.state}: {status.reason}"
        gist = _gist(status)
        if gist != (self._published and _gist(self._published)) or now - self._diagnosed_at >= 1.0:
            self._diagnose(status, line)
            self._diagnosed_at = now
            if status != self._published:
                self._state.publish(String(data=status.state))
                self._status.publish(String(data=line))
                self._published = status
        repeat = math.inf if status.ok else _REMINDER
        if log and now - self._logged_at >= (repeat if gist == self._logged else _LOG_GAP):
            self._logged, self._logged_at = gist, now
            if status.ok:
                self._node.get_logger().info(line)
            else:
                self._node.get_logger().warning(line)

    def _diagnose(self, status: Status, line: str) -> None:
        seeker = self._seeker
        values = {name: getattr(seeker, name) for name in (*_ESTIMATES, "at_bound")}
        values.update(state=status.state, law=seeker.parameters.law)
        problem = DiagnosticStatus.ERROR if status.state == "stopped" else DiagnosticStatus.WARN
        entry = DiagnosticStatus(
            level=DiagnosticStatus.OK if status.ok else problem,
            name=self._node.get_fully_qualified_name(),
            hardware_id=seeker.parameters.robot,
            message=line,
            values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
        )
        array = DiagnosticArray(status=[entry])
        array.header.stamp = self._node.get_clock().now().to_msg()
        self._diagnostics.publish(array)


def _gist(status: Status) -> Status:
    return status._replace(reason=_NUMBERS.sub("#", status.reason))
