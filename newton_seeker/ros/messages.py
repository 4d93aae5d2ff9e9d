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
_PATH_TOLERANCE, _LONGEST_LEG = 0.004, 0.6  # m by which, and over which, a bend is drawn straight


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


def _is_straight(places: list[tuple[float, float]]) -> bool:
    """Whether a short line from the first to the last passes through them all."""
    first, *between, last = (complex(*place) for place in places)
    length = abs(last - first)
    if not 0.0 < length <= _LONGEST_LEG:
        return False
    along = ((place - first) * length / (last - first) for place in between)
    return all(0.0 <= z.real <= length and abs(z.imag) <= _PATH_TOLERANCE for z in along)


class Trail:
    """Publishes the last PATH_POSES places of the robot on `path`."""

    def __init__(self, node: Node) -> None:
        self._publisher = node.create_publisher(Path, "path", LATCHED)
        self._poses: deque[Any] = deque(maxlen=PATH_POSES)
        self._leg: list[tuple[float, float]] = []  # the places since the last pose but one
        self._frame, self._changed = FRAME, False

    def add(self, pose: Pose, frame: str = FRAME) -> None:
        """Extend the path, if the robot has moved enough. Another frame starts another path."""
        if frame != self._frame:
            self._poses.clear()
            self._frame, self._leg = frame, []
        if not self._leg or math.dist(pose[:2], self._leg[-1]) >= _PATH_SPACING:
            if self._leg[1:] and _is_straight([*self._leg, pose[:2]]):
                self._poses.pop()
            else:
                del self._leg[:-1]
            self._leg.append(pose[:2])
            stamped = PoseStamped(pose=pose_message(pose))
            stamped.header.frame_id = frame
            self._poses.append(stamped)
            self._changed = True

    def publish(self) -> None:
        """Send the path if it has changed."""
        if self._changed:
            path = Path(poses=list(self._poses))
            path.header.frame_id = self._frame
            self._publisher.publish(path)
            self._changed = False
