"""The way from the wheels: the pose and the twist on `odom`."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from nav_msgs.msg import Odometry
from rclpy.node import Node

from newton_seeker.control.motion import Pose, moved
from newton_seeker.ros.frames import Frames
from newton_seeker.ros.messages import FRAME, frame_of, planar_pose
from newton_seeker.ros.process import ANY_PUBLISHER

_TIMEOUT = 2.0  # s


class OdometryLink:
    """`deliver` gets each message. `now` gives the seeker's time, in seconds."""

    def __init__(
        self, node: Node, now: Callable[[], float], deliver: Callable[[Any], None]
    ) -> None:
        self._node, self._now, self._deliver = node, now, deliver
        self._topic = node.resolve_topic_name("odom")
        self.frame = FRAME
        self._heard_at = -math.inf
        self._pose: Pose | None = None
        node.create_subscription(Odometry, "odom", self._receive, ANY_PUBLISHER)

    @property
    def pose(self) -> Pose | None:
        """The robot's present pose in `frame`, if the base tells it."""
        return self._pose if abs(self._now() - self._heard_at) <= _TIMEOUT else None

    def pose_in(self, frame: str, frames: Frames) -> Pose | None:
        """The same in any frame that TF joins to the odometry's."""
        pose, origin = self.pose, frames.pose(frame, self.frame)
        return pose and origin and moved(origin, (0.0, 0.0, 0.0), pose)

    @property
    def problem(self) -> str:
        """Why there is no present pose, if there is none."""
        if abs(self._now() - self._heard_at) <= _TIMEOUT:
            return ""
        if self._node.count_publishers(self._topic):
            return f"no odometry on {self._topic}, though it has a publisher"
        return f"no odometry: nobody publishes {self._topic}; start the base, or set odom_topic"

    def _receive(self, message: Any) -> None:
        pose, turn = planar_pose(message.pose.pose), message.pose.pose.orientation
        filled_in = (turn.z or turn.w) and math.isfinite(sum(pose))
        self._pose = pose if filled_in else None
        self._heard_at, self.frame = self._now(), frame_of(message)
        self._deliver(message)
