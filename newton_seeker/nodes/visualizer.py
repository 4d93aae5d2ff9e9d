"""The `visualizer` node: all that RViz shows. It knows the pose so that the seeker need not."""

from __future__ import annotations

import math
import sys
from collections import deque
from dataclasses import dataclass
from typing import Any

from geometry_msgs.msg import PointStamped
from nav_msgs.msg import Odometry
from std_msgs.msg import String
from visualization_msgs.msg import MarkerArray

from newton_seeker.control.motion import Pose, moved, placed_at
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.markers import place_markers, robot_markers, world_markers
from newton_seeker.ros.messages import FRAME, Trail, frame_of, nanoseconds, planar_pose
from newton_seeker.ros.process import ANY_PUBLISHER, LATCHED, ProcessNode, run_node
from newton_seeker.ros.scenario_options import ScenarioOptions
from newton_seeker.settings.schema import setting
from newton_seeker.world.loop import World

_FRESH = 1_000_000_000  # ns; also the most by which two stamps from one clock can differ
_SHIFT = (0.02, 0.002)  # m and rad of drift after which the world is drawn again


@dataclass(frozen=True)
class VisualizerOptions(ScenarioOptions):
    """The visualizer's parameters."""

    simulated: bool = setting(
        True, "", "Draw the scenario's world. If false, draw the path from odom instead."
    )
    robot_radius: float = setting(0.15, "m", "Size of the disc that stands for the robot.")


class VisualizerNode(ProcessNode):
    """Publishes `markers`, and either `world` or `path`, all in the odometry's frame.

    As simulated odometry drifts the world moves in that frame, so that it is right about the robot.
    """

    def __init__(self) -> None:
        super().__init__("visualizer")
        options = read_options(self, VisualizerOptions)
        self._radius = max(options.robot_radius, 0.05)
        self._poses: deque[tuple[int, Pose]] = deque(maxlen=50)
        self._estimate: tuple[float, float] | None = None
        self._estimated_at = 0
        self._drawn: tuple[int, Pose] | None = None
        self._status, self._frame = "", FRAME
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
            self._field = World(self._scenario).field
            self._world = self.create_publisher(MarkerArray, "world", LATCHED)
            self._peaks: list[tuple[float, float]] = []
            self._scenery: list[Any] = []
            self._truths: deque[tuple[int, Pose]] = deque(maxlen=50)
            self._placed: tuple[Pose, str] = ((0.0, 0.0, 0.0), FRAME)
            self.create_subscription(Odometry, "ground_truth", self._on_truth, ANY_PUBLISHER)
            self._draw_world()
            self.every(1.0, self._draw_world)

    def _on_odom(self, odom: Any, frame: str = "") -> None:
        pose = planar_pose(odom.pose.pose)
        if not math.isfinite(sum(pose)):
            return
        self._poses.append((nanoseconds(odom.header.stamp), pose))
        self._frame = frame or frame_of(odom)
        if self._trail is not None:
            self._trail.add(pose, self._frame)

    def _on_truth(self, truth: Any) -> None:
        self._truths.append((nanoseconds(truth.header.stamp), planar_pose(truth.pose.pose)))
        if not self._scenario.odometry.fitted:  # the truth stands in, or no robot would be drawn
            self._on_odom(truth, FRAME)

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
            markers = robot_markers(pose, self._radius, estimate, self._status, self._frame)
            self._markers.publish(MarkerArray(markers=markers))

    def _draw_world(self) -> None:
        t = self._poses[-1][0] / 1e9 if self._poses else 0.0
        origin, (before, frame) = self._world_origin(), self._placed
        turn = abs(math.remainder(origin[2] - before[2], math.tau))
        shifted = math.dist(origin[:2], before[:2]) > _SHIFT[0] or turn > _SHIFT[1]
        if self._field.peaks(t) != self._peaks:
            self._peaks = self._field.peaks(t)
            self._scenery = world_markers(self._scenario, self._field, t)
        elif frame == self._frame and not shifted:
            return
        self._placed = (origin, self._frame)
        place_markers(self._scenery, *self._placed)
        self._world.publish(MarkerArray(markers=self._scenery))

    def _world_origin(self) -> Pose:
        """Where the world's origin lies in the odometry's frame, by the latest pair of poses."""
        poses = dict(self._poses)
        for stamp, truth in reversed(self._truths):
            if stamp in poses:
                return moved(poses[stamp], truth, (0.0, 0.0, 0.0))
        return self._placed[0]


def main() -> int:
    """Run the node."""
    return run_node(VisualizerNode)


if __name__ == "__main__":
    sys.exit(main())
