"""What the simulated base shows of itself: `odom`, `ground_truth`, `scan`, `path` and TF."""

from __future__ import annotations

from typing import Any

from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import Odometry
from rclpy.node import Node
from sensor_msgs.msg import LaserScan

from newton_seeker.control.guard.scan import Scan
from newton_seeker.control.motion import Pose
from newton_seeker.ros.messages import FRAME, Trail, pose_message, stamp_at
from newton_seeker.world import odometry as odometry_model
from newton_seeker.world.base import Base, BaseSpec
from newton_seeker.world.odometry import OdometrySpec

try:
    from tf2_msgs.msg import TFMessage
except ImportError:  # the PyPI wheels lack it
    TFMessage = None

_WORLD_FRAME, _BASE_FRAME, _LIDAR_FRAME = "map", "base_link", "base_scan"


def truth_topic(spec: OdometrySpec) -> str:
    """The topic that has the true pose. It is `odom` itself unless that has errors."""
    return "odom" if spec.is_exact else "ground_truth"


class Body:
    """`path` follows the odometry, as all that RViz shows does."""

    def __init__(
        self,
        node: Node,
        base: Base,
        spec: BaseSpec,
        has_lidar: bool,
        odometry: odometry_model.Odometry | None = None,
    ) -> None:
        self.trail = Trail(node)
        self._base, self._spec = base, spec
        self._odometry = None if odometry is None or odometry.spec.is_exact else odometry
        self._odom: Any = None
        if self._odometry is not None and self._odometry.spec.fitted:
            self._odom = node.create_publisher(Odometry, "odom", 10)
        topic = truth_topic(odometry.spec if odometry else OdometrySpec())
        self._truth = node.create_publisher(Odometry, topic, 10)
        self._scan: Any = node.create_publisher(LaserScan, "scan", 10) if has_lidar else None
        self._tf = node.create_publisher(TFMessage, "/tf", 100) if TFMessage else None

    def publish(self, ns: int, scan: Scan | None, t: float | None = None) -> None:
        """Publish the present state, stamped `ns`, which is `t` seconds into the scenario."""
        base, odometry, stamp = self._base, self._odometry, stamp_at(ns)
        pose = odometry.pose if odometry else base.pose
        links = []
        frame = _WORLD_FRAME if odometry else FRAME
        self._truth.publish(_odometry_message(stamp, frame, base.pose, base.velocity))
        if odometry is None:
            links = [(FRAME, _BASE_FRAME, pose)]
        elif not odometry.silent:
            self._odom.publish(_odometry_message(stamp, FRAME, pose, odometry.velocity))
            links = [(_WORLD_FRAME, FRAME, odometry.frame), (FRAME, _BASE_FRAME, pose)]
        if scan is not None:
            self._scan.publish(_scan_message(scan_stamp(ns, scan, t), scan))
        if self._tf is not None:
            transforms = [transform(stamp, *link) for link in links]
            self._tf.publish(TFMessage(transforms=[*transforms, _lidar_mount(stamp, self._spec)]))
        self.trail.add(pose)


def scan_stamp(ns: int, scan: Scan, t: float | None = None) -> int:
    """The stamp of a scan that is sent at `ns`. A late one's is earlier."""
    if scan.stamp is None:
        return ns
    return max(ns - round(1e9 * ((ns / 1e9 if t is None else t) - scan.stamp)), 0)


def _lidar_mount(stamp: Any, spec: BaseSpec) -> Any:
    mount = transform(
        stamp, _BASE_FRAME, _LIDAR_FRAME, (spec.lidar_x, spec.lidar_y, spec.lidar_yaw)
    )
    if spec.lidar_upside_down:  # half a turn about its own x axis
        q = mount.transform.rotation
        q.x, q.y, q.z, q.w = q.w, q.z, 0.0, 0.0
    return mount


def _odometry_message(stamp: Any, frame: str, pose: Pose, velocity: tuple[float, float]) -> Any:
    message = Odometry(child_frame_id=_BASE_FRAME)
    message.header.stamp, message.header.frame_id = stamp, frame
    message.pose.pose = pose_message(pose)
    message.twist.twist.linear.x, message.twist.twist.angular.z = velocity
    return message


def _scan_message(ns: int, scan: Scan) -> Any:
    fields = scan._asdict()
    del fields["stamp"]
    last = scan.angle_min + (len(scan.ranges) - 1) * scan.angle_increment
    message = LaserScan(angle_max=last, **fields)
    message.header.stamp, message.header.frame_id = stamp_at(ns), _LIDAR_FRAME
    return message


def transform(stamp: Any, parent: str, child: str, pose: Pose) -> Any:
    """A planar pose as a TransformStamped."""
    message = TransformStamped(child_frame_id=child)
    message.header.stamp, message.header.frame_id = stamp, parent
    message.transform.translation.x, message.transform.translation.y = pose[:2]
    message.transform.rotation = pose_message(pose).orientation
    return message
