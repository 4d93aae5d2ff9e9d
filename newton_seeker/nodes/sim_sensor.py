"""The `sim_sensor` node: what a sensor would read on a robot that is real, or in Gazebo."""

from __future__ import annotations

import json
import math
import sys
import time
from typing import Any

from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from rclpy.qos import DurabilityPolicy
from sensor_msgs.msg import Illuminance
from std_msgs.msg import Float64, String

from newton_seeker.bringup.sim_driver import SimOptions
from newton_seeker.control.motion import Pose, moved
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.messages import nanoseconds, planar_pose
from newton_seeker.ros.process import ANY_PUBLISHER, LATCHED, ProcessNode, run_node
from newton_seeker.ros.reader import Warner
from newton_seeker.ros.recent_poses import RecentPoses
from newton_seeker.world.loop import World
from newton_seeker.world.sensor import Sensor

_GAP = 2.0  # s without a pose, after which there is none
_ZERO = (0.0, 0.0, 0.0)
_POSE_TYPES = {
    "nav_msgs/msg/Odometry": Odometry,
    "geometry_msgs/msg/PoseStamped": PoseStamped,
    "geometry_msgs/msg/PoseWithCovarianceStamped": PoseWithCovarianceStamped,
}


class SimSensorNode(ProcessNode):
    """Publishes `field`, and `~/world` for the visualizer. It only listens to the robot.

    The odometry moves the sensor through the world, and each true pose puts it right, so those may
    be as rare as AMCL's. Time is that of the poses' stamps, so it needs no /clock.
    """

    def __init__(self) -> None:
        super().__init__("sim_sensor")
        self._options = read_options(self, SimOptions)
        self._scenario = self._options.scenario()
        self._sensor: Sensor | None = None
        self._odometry = RecentPoses()
        self._origin = _ZERO  # of the world, in the odometry's frame
        self._fix: tuple[int, Pose] | None = None  # a true pose that has yet to move the origin
        self._truth: Any = None
        self._t, self._stamp = 0.0, 0
        self._sensed_at, self._odom_at = time.monotonic(), -math.inf
        self._is_light = self._scenario.parameters.sensor != "rf"
        self._field = self.create_publisher(Illuminance if self._is_light else Float64, "field", 10)
        self._world = self.create_publisher(String, "~/world", LATCHED)
        self.create_subscription(Odometry, "odom", self._on_odom, ANY_PUBLISHER)
        self._warn = Warner(self)
        self.every(0.5, self._check_connections)

    def _on_odom(self, odom: Any) -> None:
        stamp, pose = nanoseconds(odom.header.stamp), _pose_in(odom)
        if pose is None:
            return
        self._odometry.add(stamp, pose)
        if self._sensor is None and not self._options.truth_topic:
            self._fix = (stamp, self._scenario.start)
            self._begin()
        self._odom_at = time.monotonic()
        if self._fix is not None:
            when, true = self._fix
            self._origin, self._fix = moved(self._odometry.at(when), true, _ZERO), None
        self._sense(odom.header.stamp, moved(_ZERO, self._origin, pose))

    def _on_truth(self, message: Any) -> None:
        pose = _pose_in(message)
        if pose is None:
            return
        self._fix = (nanoseconds(message.header.stamp), pose)
        if self._sensor is None:
            self._scenario = self._options.scenario(pose)
            self._begin()
        if time.monotonic() - self._odom_at > _GAP:
            self._sense(message.header.stamp, pose)

    def _begin(self) -> None:
        world = World(self._scenario)
        self._sensor = world.sensor
        (x, y), (x0, y0, _) = world.field.peaks(0.0)[0], self._scenario.start
        self.get_logger().info(
            f"the readings are simulated: a {'lamp' if self._is_light else 'radio'} is at "
            f"({x:.2f}, {y:.2f}), and the robot starts at ({x0:.2f}, {y0:.2f})"
        )

    def _sense(self, stamp: Any, pose: Pose) -> None:
        if self._sensor is None:
            return
        now, step = time.monotonic(), (nanoseconds(stamp) - self._stamp) / 1e9
        self._t += step if 0 < step < _GAP else min(now - self._sensed_at, _GAP)
        self._stamp, self._sensed_at = nanoseconds(stamp), now
        reading = self._sensor.read(self._t, *self._scenario.base.sensor_pose(pose))
        if reading is not None and self._is_light:
            message = Illuminance(illuminance=reading)
            message.header.stamp = stamp
            self._field.publish(message)
        elif reading is not None:
            self._field.publish(Float64(data=reading))

    def _check_connections(self) -> None:
        if self._options.truth_topic and self._truth is None:
            self._subscribe_to_truth()
        if self._sensor is not None:
            world = {"settings": self._scenario.settings, "origin": self._origin, "t": self._t}
            self._world.publish(String(data=json.dumps(world)))
        self._warn(self._problem())

    def _subscribe_to_truth(self) -> None:
        topic = self.resolve_topic_name(self._options.truth_topic)
        for publisher in self.get_publishers_info_by_topic(topic):
            if kind := _POSE_TYPES.get(publisher.topic_type):
                # AMCL sends nothing while the robot stands, but keeps its last pose for latecomers.
                keeps = publisher.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL
                qos = LATCHED if keeps else ANY_PUBLISHER
                self._truth = self.create_subscription(kind, topic, self._on_truth, qos)
                return

    def _problem(self) -> str:
        if self.count_publishers(self._field.topic_name) > 1:
            return f"another sensor publishes {self._field.topic_name} too; set field_topic"
        if time.monotonic() - self._sensed_at < _GAP:
            return ""
        if self._options.truth_topic and self._sensor is None:
            return (
                f"no pose on {self.resolve_topic_name(self._options.truth_topic)}, so there is no "
                f"reading; truth_topic must carry one of {', '.join(_POSE_TYPES)}"
            )
        return (
            f"no pose on {self.resolve_topic_name('odom')}, so there is no reading; "
            "start the base or its simulator, or set odom_topic"
        )


def _pose_in(message: Any) -> Pose | None:
    """None if it is not finite, or was never filled in."""
    inner = getattr(message.pose, "pose", message.pose)
    pose = planar_pose(inner)
    filled = inner.orientation.z or inner.orientation.w
    return pose if filled and math.isfinite(sum(pose)) else None


def main() -> int:
    """Run the node."""
    return run_node(SimSensorNode)


if __name__ == "__main__":
    sys.exit(main())
