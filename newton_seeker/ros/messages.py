"""Small conversions between ROS messages and plain numbers."""

from __future__ import annotations

import math
from collections import deque
from typing import Any

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Pose as PoseMessage
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from rclpy.node import Node

from newton_seeker.control.motion import Pose
from newton_seeker.records.members import planar_pose as planar_pose
from newton_seeker.ros.process import LATCHED

FRAME = "odom"
"""The simulator's odometry frame. Every visual is in the odometry's, so that RViz needs no TF."""

PATH_POSES = 2000
_PATH_SPACING = 0.03  # m


def nanoseconds(stamp: Any) -> int:
    """A stamp as a whole number."""
    return int(stamp.sec * 1_000_000_000 + stamp.nanosec)


def stamp_at(ns: int) -> Any:
    """The inverse of `nanoseconds`."""
    return Time(sec=ns // 1_000_000_000, nanosec=ns % 1_000_000_000)


def frame_of(odom: Any) -> str:
    """The frame of an Odometry's pose. TF refuses a leading slash."""
    return str(odom.header.frame_id).lstrip("/") or FRAME


def pose_message(pose: Pose) -> Any:
    """A planar pose as a geometry_msgs/Pose."""
    message = PoseMessage()
    message.position.x, message.position.y = float(pose[0]), float(pose[1])
    message.orientation.z, message.orientation.w = math.sin(pose[2] / 2), math.cos(pose[2] / 2)
    return message


class Trail:
    """Publishes the last PATH_POSES places of the robot on `path`."""

    def __init__(self, node: Node) -> None:
        self._publisher = node.create_publisher(Path, "path", LATCHED)
        self._poses: deque[Any] = deque(maxlen=PATH_POSES)
        self._last = (math.inf, math.inf)
        self._frame, self._changed = FRAME, False

    def add(self, pose: Pose, frame: str = FRAME) -> None:
        """Extend the path, if the robot has moved enough. Another frame starts another path."""
        if frame != self._frame:
            self._poses.clear()
            self._frame, self._last = frame, (math.inf, math.inf)
        if math.dist(pose[:2], self._last) >= _PATH_SPACING:
            stamped = PoseStamped(pose=pose_message(pose))
            stamped.header.frame_id = frame
            self._poses.append(stamped)
            self._last, self._changed = pose[:2], True

    def publish(self) -> None:
        """Send the path if it has changed."""
        if self._changed:
            path = Path(poses=list(self._poses))
            path.header.frame_id = self._frame
            self._publisher.publish(path)
            self._changed = False
