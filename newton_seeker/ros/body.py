"""What the simulated base shows of itself: `odom`, `scan`, `path` and TF."""

from __future__ import annotations

from typing import Any

from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from sensor_msgs.msg import LaserScan

from newton_seeker.control.motion import Pose
from newton_seeker.control.scan import Scan
from newton_seeker.ros.messages import FRAME, Trail, pose_message, stamp_at
from newton_seeker.world.base import Base, BaseSpec

try:
    from tf2_msgs.msg import TFMessage
except ImportError:  # the PyPI wheels lack it
    TFMessage = None

_BASE_FRAME, _LIDAR_FRAME = "base_link", "base_scan"


class Body:
    """Publishes the true pose and speeds: this odometry does not drift."""

    def __init__(self, node: Node, base: Base, spec: BaseSpec, has_lidar: bool) -> None:
        self.trail = Trail(node)
        self._base, self._spec = base, spec
        self._odom = node.create_publisher(Odometry, "odom", 10)
        self._scan: Any = node.create_publisher(LaserScan, "scan", 10) if has_lidar else None
        self._tf = node.create_publisher(TFMessage, "/tf", 100) if TFMessage else None

    def publish(self, ns: int, scan: Scan | None) -> None:
        """Publish the present state, stamped `ns`."""
        pose, stamp = self._base.pose, stamp_at(ns)
        odom = Odometry(child_frame_id=_BASE_FRAME)
        odom.header.stamp, odom.header.frame_id = stamp, FRAME
        odom.pose.pose = pose_message(pose)
        odom.twist.twist.linear.x, odom.twist.twist.angular.z = self._base.velocity
        self._odom.publish(odom)
        if scan is not None:
            last = scan.angle_min + (len(scan.ranges) - 1) * scan.angle_increment
            message = LaserScan(angle_max=last, **scan._asdict())
            message.header.stamp, message.header.frame_id = stamp, _LIDAR_FRAME
            self._scan.publish(message)
        if self._tf is not None:
            mount = (self._spec.lidar_x, 0.0, self._spec.lidar_yaw)
            links = [(FRAME, _BASE_FRAME, pose), (_BASE_FRAME, _LIDAR_FRAME, mount)]
            self._tf.publish(TFMessage(transforms=[transform(stamp, *link) for link in links]))
        self.trail.add(pose)


def transform(stamp: Any, parent: str, child: str, pose: Pose) -> Any:
    """A planar pose as a TransformStamped."""
    message = TransformStamped(child_frame_id=child)
    message.header.stamp, message.header.frame_id = stamp, parent
    message.transform.translation.x, message.transform.translation.y = pose[:2]
    message.transform.rotation = pose_message(pose).orientation
    return message
