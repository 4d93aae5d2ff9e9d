"""Look frames up in TF. Only the newest transform of each frame is kept, so there is no history."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from newton_seeker.control.motion import Pose
from newton_seeker.ros.polling import polled, take

try:
    from tf2_msgs.msg import TFMessage
except ImportError:  # the PyPI wheels lack it
    TFMessage = None

Matrix = NDArray[np.float64]

_STATIC = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
_MOVING = QoSProfile(depth=100, reliability=ReliabilityPolicy.BEST_EFFORT)


class Frames:
    """Reads `/tf` and `/tf_static` at each lookup. Without tf2_msgs it knows no transform.

    A robot in a namespace often keeps its TF there. That tree is asked first, and the two are never
    mixed, since another robot's frames may have the same names.
    """

    def __init__(self, node: Node) -> None:
        self._node = node
        homes = {node.resolve_topic_name(f"{home}tf"): home for home in ("", "/")}
        self._trees = [_Tree(node, home) for home in homes.values()] if TFMessage else []

    @property
    def is_published(self) -> bool:
        """Whether any node publishes transforms that can be read here."""
        topics = (each.topic_name for tree in self._trees for each in tree.subscriptions)
        return any(map(self._node.count_publishers, topics))

    def refresh(self) -> None:
        """Take in what has come. Between rare lookups, this keeps a rare transform from loss."""
        for tree in self._trees:
            tree.read()

    def transform(self, parent: str, child: str) -> Matrix | None:
        """The 4 by 4 matrix that takes points in `child` to `parent`, if TF joins the two."""
        self.refresh()
        parent, child = parent.lstrip("/"), child.lstrip("/")
        if parent == child:
            return np.eye(4)
        joined = (tree.transform(parent, child) for tree in self._trees)
        return next((matrix for matrix in joined if matrix is not None), None)

    def pose(self, parent: str, child: str) -> Pose | None:
        """x, y and the heading of `child` in `parent`, if TF joins the two."""
        matrix = self.transform(parent, child)
        return None if matrix is None else planar(matrix)


def planar(matrix: Matrix) -> Pose:
    """A transform's origin, and the direction of its x axis, as seen from above."""
    return float(matrix[0, 3]), float(matrix[1, 3]), math.atan2(matrix[1, 0], matrix[0, 0])


class _Tree:
    def __init__(self, node: Node, home: str) -> None:
        self.subscriptions = [
            polled(node, TFMessage, f"{home}tf_static", _STATIC),
            polled(node, TFMessage, f"{home}tf", _MOVING),
        ]
        self._links: dict[str, Any] = {}  # a TransformStamped for each frame that has a parent

    def read(self) -> None:
        for subscription in self.subscriptions:
            for message in take(subscription):
                for link in message.transforms:
                    self._links[link.child_frame_id.lstrip("/")] = link

    def transform(self, parent: str, child: str) -> Matrix | None:
        above_parent, above_child = self._ancestors(parent), self._ancestors(child)
        common = next((frame for frame in above_child if frame in above_parent), None)
        if common is None:
            return None
        up, down = (self._chain(way[: way.index(common)]) for way in (above_child, above_parent))
        return np.linalg.inv(down) @ up if np.isfinite([up, down]).all() else None

    def _ancestors(self, frame: str) -> list[str]:
        """From the frame itself to the root, or once round a faulty tree's loop."""
        frames: list[str] = []
        while frame not in frames:
            frames.append(frame)
            if frame in self._links:
                frame = self._links[frame].header.frame_id.lstrip("/")
        return frames

    def _chain(self, frames: list[str]) -> Matrix:
        matrix = np.eye(4)
        for frame in frames:
            matrix = _matrix(self._links[frame].transform) @ matrix
        return matrix


def _matrix(transform: Any) -> Matrix:
    """Of a geometry_msgs/Transform. It is NaN if the quaternion is no rotation."""
    q, shift = transform.rotation, transform.translation
    scale = 2.0 / (q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w or math.nan)
    cross = np.array([[0.0, -q.z, q.y], [q.z, 0.0, -q.x], [-q.y, q.x, 0.0]])
    matrix = np.eye(4)
    matrix[:3, :3] += scale * (q.w * cross + cross @ cross)
    matrix[:3, 3] = shift.x, shift.y, shift.z
    return matrix
