"""The `visualizer` node: all that RViz shows. It knows the pose so that the seeker need not."""

from __future__ import annotations

import sys
from collections import deque
from dataclasses import dataclass
from typing import Any

from geometry_msgs.msg import PointStamped
from nav_msgs.msg import Odometry
from std_msgs.msg import String
from visualization_msgs.msg import MarkerArray

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.ros.markers import robot_markers, world_markers
from newton_seeker.ros.messages import Trail, nanoseconds, planar_pose
from newton_seeker.ros.parameters import read_options
from newton_seeker.ros.process import ANY_PUBLISHER, LATCHED, ProcessNode, run_node
from newton_seeker.ros.scenario_options import ScenarioOptions
from newton_seeker.settings.schema import setting
from newton_seeker.world.fields import make_field

_FRESH = 1_000_000_000  # ns; also the most by which two stamps from one clock can differ


@dataclass(frozen=True)
class VisualizerOptions(ScenarioOptions):
    """The visualizer's parameters."""

    simulated: bool = setting(
        True, "", "Draw the scenario's world. If false, draw the path from odom instead."
    )
    robot_radius: float = setting(0.15, "m", "Size of the disc that stands for the robot.")


class VisualizerNode(ProcessNode):
    """Publishes `markers`, and either `world` or `path`."""

    def __init__(self) -> None:
        super().__init__("visualizer")
        options = read_options(self, VisualizerOptions)
        self._radius = max(options.robot_radius, 0.05)
        self._poses: deque[tuple[int, Pose]] = deque(maxlen=50)
        self._estimate: tuple[float, float] | None = None
        self._estimated_at = 0
        self._drawn: tuple[int, Pose] | None = None
        self._status = ""
        self._markers = self.create_publisher(MarkerArray, "markers", LATCHED)
        self._trail = None if options.simulated else Trail(self)
        self.create_subscription(Odometry, "odom", self._on_odom, ANY_PUBLISHER)
        self.create_subscription(PointStamped, "seeker/source", self._on_source, ANY_PUBLISHER)
        self.create_subscription(String, "seeker/status", self._on_status, LATCHED)
        self.every(0.05, self._draw_robot)
        if self._trail is not None:
            self.every(1.0, self._trail.publish)
        else:
            self._scenario = options.load()
            self._field = make_field(self._scenario.field, self._scenario.seed)
            self._world = self.create_publisher(MarkerArray, "world", LATCHED)
            self._peaks: list[tuple[float, float]] = []
            self._draw_world()
            self.every(1.0, self._draw_world)

    def _on_odom(self, odom: Any) -> None:
        pose = planar_pose(odom.pose.pose)
        self._poses.append((nanoseconds(odom.header.stamp), pose))
        if self._trail is not None:
            self._trail.add(pose)

    def _on_source(self, point: Any) -> None:
        if not self._poses:
            return
        stamp = nanoseconds(point.header.stamp)
        when, pose = min(self._poses, key=lambda entry: abs(entry[0] - stamp))
        if abs(when - stamp) > _FRESH:  # the base is on another clock
            when, pose = self._poses[-1]
        self._estimate, self._estimated_at = placed_at(pose, point.point.x, point.point.y), when

    def _on_status(self, status: Any) -> None:
        self._status = status.data

    def _draw_robot(self) -> None:
        if self._poses and self._poses[-1] is not self._drawn:  # so a run's last picture stays
            self._drawn = now, pose = self._poses[-1]
            estimate = self._estimate if abs(now - self._estimated_at) < _FRESH else None
            markers = robot_markers(pose, self._radius, estimate, self._status)
            self._markers.publish(MarkerArray(markers=markers))

    def _draw_world(self) -> None:
        t = self._poses[-1][0] / 1e9 if self._poses else 0.0
        if self._field.peaks(t) != self._peaks:
            self._peaks = self._field.peaks(t)
            self._world.publish(MarkerArray(markers=world_markers(self._scenario, self._field, t)))


def main() -> int:
    """Run the node."""
    return run_node(VisualizerNode)


if __name__ == "__main__":
    sys.exit(main())
