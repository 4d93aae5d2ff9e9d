"""Publish the result of each search on `~/result`, and have it written to `result_dir`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.duration import Duration
from rclpy.node import Node

from newton_seeker.control.seeker import Seeker
from newton_seeker.result.outcome import Result
from newton_seeker.result.search_recorder import Recorder
from newton_seeker.result.writer import Writer
from newton_seeker.ros.frames import Frames
from newton_seeker.ros.odometry_link import OdometryLink
from newton_seeker.ros.process import LATCHED

_MAP = "map"


class ResultOutputs:
    """A result is in `map` if TF has it, else in the odometry's frame, else in `start`."""

    def __init__(
        self, node: Node, seeker: Seeker, frames: Frames, odometry: OdometryLink, directory: str
    ) -> None:
        self._node, self._frames, self._odometry = node, frames, odometry
        self._recorder = Recorder(seeker)
        self.observe = self._recorder.observe
        self._publisher = node.create_publisher(DiagnosticArray, "~/result", LATCHED)
        log = node.get_logger()  # it tells its callers apart by their lines
        self._writer = directory and Writer(
            directory,
            inform=lambda line: log.info(line),
            warn=lambda line: log.warning(line),
        )

    def tick(self, t: float) -> None:
        """Call it once the command has been sent."""
        self._announce(self._recorder.tick(t, self._odometry.pose))

    def finish(self, reason: str) -> None:
        """Call it before the seeker begins again, and at the end."""
        self._announce(self._recorder.finish(reason))

    def close(self) -> None:
        """Wait a bounded time for the last result to arrive, and to be written."""
        self._publisher.wait_for_all_acked(Duration(seconds=0.5))
        if self._writer:
            self._writer.close()

    def _announce(self, result: Result | None) -> None:
        if result is None:
            return
        frame = self._odometry.frame
        for name in (frame[: frame.rfind("/") + 1] + _MAP, _MAP, frame):
            pose = self._odometry.pose_in(name, self._frames)
            if pose is not None:
                result = result.in_frame(name, pose)
                break
        entry = DiagnosticStatus(
            level=DiagnosticStatus.OK if result.outcome == "found" else DiagnosticStatus.WARN,
            name=self._node.get_fully_qualified_name(),
            hardware_id=result.parameters.robot,
            message=f"{result.outcome}: {result.reason}",
            values=list(_flattened(result.summary())),
        )
        message = DiagnosticArray(status=[entry])
        message.header.stamp = self._node.get_clock().now().to_msg()
        message.header.frame_id = result.frame
        self._publisher.publish(message)
        if self._writer:
            self._writer.write(result)


def _flattened(value: Any, key: str = "") -> Iterator[Any]:
    """KeyValues with keys such as `source.x` and `peaks.0.y`. What is not known is left out."""
    if isinstance(value, (dict, list)):
        for name, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flattened(inner, f"{key}.{name}" if key else str(name))
    elif value is not None:
        yield KeyValue(key=key, value=str(value))
