"""The `visualizer` node: all that RViz shows. It knows the pose so that the seeker need not."""

from __future__ import annotations

import json
import math
import sys
from dataclasses import dataclass
from typing import Any

from geometry_msgs.msg import Point32, PointStamped, PolygonStamped, PoseArray
from nav_msgs.msg import Odometry
from std_msgs.msg import Float64, String
from visualization_msgs.msg import MarkerArray

from newton_seeker.bringup.scene import Scene
from newton_seeker.control.motion import Pose, moved, placed_at
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.markers import robot_markers
from newton_seeker.ros.messages import FRAME, Trail, frame_of, nanoseconds, planar_pose
from newton_seeker.ros.process import ANY_PUBLISHER, LATCHED, ProcessNode, run_node
from newton_seeker.ros.reading_link import ReadingLink
from newton_seeker.ros.reading_picture import ReadingPicture
from newton_seeker.ros.recent_poses import SAME_CLOCK, RecentPoses
from newton_seeker.ros.scenario_options import ScenarioOptions
from newton_seeker.ros.search_picture import SearchPicture
from newton_seeker.ros.world_picture import WorldPicture
from newton_seeker.settings.node import NodeSettings
from newton_seeker.settings.parameters import SENSORS
from newton_seeker.settings.schema import setting
from newton_seeker.world.scenario import Scenario

_ZERO = (0.0, 0.0, 0.0)
_AS_FOR_THE_SEEKER = "As for the seeker, to colour the path by the reading."
_ANY = {"low": -1e30, "high": 1e30}


@dataclass(frozen=True)
class VisualizerOptions(ScenarioOptions):
    """The visualizer's parameters."""

    simulated: bool = setting(
        True, "", "Draw the scenario's world. If false, draw the path from odom instead."
    )
    robot_radius: float = setting(0.15, "m", "Size of the disc that stands for the robot.")
    reach: float = setting(
        4.0, "m", "How far about a robot's start the view reaches; 0 frames sim_sensor's world."
    )
    sensor: str = setting("raw", "", _AS_FOR_THE_SEEKER, choices=SENSORS)
    reading_type: str = setting("", "", _AS_FOR_THE_SEEKER)
    reading_field: str = setting("", "", _AS_FOR_THE_SEEKER)
    reading_gain: float = setting(1.0, "", _AS_FOR_THE_SEEKER, **_ANY)
    reading_offset: float = setting(0.0, "", _AS_FOR_THE_SEEKER, **_ANY)


class VisualizerNode(ProcessNode):
    """Publishes each display of `seeker.rviz`, and `~/scene`, all in the odometry's frame."""

    def __init__(self) -> None:
        super().__init__("visualizer")
        self._options = options = read_options(self, VisualizerOptions)
        self._poses, self._frame = RecentPoses(), FRAME
        self._status = ""
        self._estimate: tuple[float, float] | None = None
        self._radius: float | None = None
        self._estimated_at = self._radius_at = 0
        self._drawn: object = None
        self._scene: Scene | None = None
        self._world: WorldPicture | None = None
        self._origin: Pose | None = None  # of the world
        self._truth: tuple[int, Pose] | None = None
        self._people: list[tuple[float, float]] = []
        self._markers = self.create_publisher(MarkerArray, "markers", LATCHED)
        self._corners = self.create_publisher(PolygonStamped, "~/scene", LATCHED)
        self._search = SearchPicture(self)
        self._readings = ReadingPicture(self, options.sensor)
        self._trail = None if options.simulated else Trail(self)
        if self._trail is None:
            self._world = WorldPicture(self, options.load())
            self._origin = _ZERO if self._world.scenario.odometry.is_exact else None
            self._world.draw(0.0, _ZERO, FRAME)
            self._frame_scene(self._world.scenario.start)
            self.create_subscription(Odometry, "ground_truth", self._on_truth, ANY_PUBLISHER)
            self.create_subscription(PoseArray, "people", self._on_people, ANY_PUBLISHER)
            self.every(1.0, self._draw_simulation)
        else:
            wiring = NodeSettings(
                reading_type=options.reading_type, reading_field=options.reading_field
            )
            self.every(0.5, ReadingLink(self, wiring, self._on_reading).refresh)
            self.create_subscription(String, "sim_sensor/world", self._on_world, LATCHED)
            self.every(1.0, self._trail.publish)
        self.create_subscription(Odometry, "odom", self._on_odom, ANY_PUBLISHER)
        self.create_subscription(PointStamped, "seeker/source", self._on_source, ANY_PUBLISHER)
        self.create_subscription(Float64, "seeker/source_radius", self._on_radius, ANY_PUBLISHER)
        self.create_subscription(String, "seeker/status", self._on_status, LATCHED)
        self.every(0.1, self._draw_robot)
        self.every(0.5, self._draw_floor)

    @property
    def _now(self) -> int:
        """By the odometry's stamps, so that the last picture of a run stays."""
        return self._poses.latest[0] if self._poses.latest else 0

    def _on_odom(self, odom: Any, frame: str = "") -> None:
        stamp, pose = nanoseconds(odom.header.stamp), planar_pose(odom.pose.pose)
        if not math.isfinite(sum(pose)):
            return
        self._poses.add(stamp, pose)
        self._frame = frame or frame_of(odom)
        self._place_world()
        if self._trail is not None:
            self._trail.add(pose, self._frame)
        self._frame_scene(pose)

    def _frame_scene(self, pose: Pose) -> None:
        scene = self._scene or self._first_scene(pose)
        if scene and (scene := scene.holding(pose[:2])) != self._scene:
            self._scene, message = scene, PolygonStamped()
            message.header.frame_id = self._frame
            message.polygon.points = [Point32(x=x, y=y) for x, y in scene.corners()]
            self._corners.publish(message)

    def _first_scene(self, pose: Pose) -> Scene | None:
        if self._world is not None and self._origin is not None:
            return Scene(self._origin, self._world.box)
        if self._options.simulated or not (reach := self._options.reach):
            return None
        return Scene((*pose[:2], 0.0), (-reach, -reach, reach, reach))

    def _on_truth(self, truth: Any) -> None:
        self._truth = (nanoseconds(truth.header.stamp), planar_pose(truth.pose.pose))
        if self._world and not self._world.scenario.odometry.fitted:
            self._on_odom(truth, FRAME)  # or no robot would be drawn
        self._place_world()

    def _place_world(self) -> None:
        if self._truth and self._poses.latest and self._truth[0] == self._now:
            self._origin = moved(self._poses.latest[1], self._truth[1], _ZERO)

    def _on_people(self, people: Any) -> None:
        origin = self._origin or _ZERO
        self._people = [placed_at(origin, *planar_pose(pose)[:2]) for pose in people.poses]

    def _on_world(self, message: Any) -> None:
        world = json.loads(message.data)
        if self._world is None:
            self._world = WorldPicture(self, Scenario("", world["settings"]))
        self._origin = tuple(world["origin"])
        self._world.draw(world["t"], self._origin, self._frame)

    def _on_reading(self, value: float, stamp: int) -> None:
        if self._poses.latest:
            reading = self._options.reading_gain * value + self._options.reading_offset
            self._readings.add(self._poses.latest[1][:2], self._frame, reading)

    def _on_source(self, point: Any) -> None:
        if self._poses.latest:
            pose = self._poses.at(nanoseconds(point.header.stamp))
            self._estimate = placed_at(pose, point.point.x, point.point.y)
            self._estimated_at = self._now

    def _on_radius(self, radius: Any) -> None:
        self._radius, self._radius_at = radius.data, self._now

    def _on_status(self, status: Any) -> None:
        self._status = status.data

    def _draw_robot(self) -> None:
        legends = [each.legend for each in (self._world, self._readings) if each and each.legend]
        news = (self._poses.latest, self._status, legends)
        if news == self._drawn:
            return
        self._drawn, (now, pose) = news, self._poses.latest or (0, _ZERO)
        estimate = self._estimate if abs(now - self._estimated_at) < SAME_CLOCK else None
        radius = self._radius if abs(now - self._radius_at) < SAME_CLOCK else None
        size, status = self._options.robot_radius, self._status
        markers = robot_markers(
            pose, size, estimate, status, self._frame, self._scene, radius, legends, self._people
        )
        self._markers.publish(MarkerArray(markers=markers))

    def _draw_floor(self) -> None:
        if self._scene is not None:
            self._search.draw(self._scene.pixel)
            self._readings.draw(self._scene.pixel)

    def _draw_simulation(self) -> None:
        if self._world is not None and self._origin is not None:
            self._world.draw(self._now / 1e9, self._origin, self._frame)


def main() -> int:
    """Run the node."""
    return run_node(VisualizerNode)


if __name__ == "__main__":
    sys.exit(main())
