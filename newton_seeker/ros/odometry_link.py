"""The way from the wheels: the pose and the twist on `odom`."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from nav_msgs.msg import Odometry
from rclpy.node import Node

from newton_seeker.ros.process import ANY_PUBLISHER

_TIMEOUT = 2.0  # s


class OdometryLink:
    """`deliver` gets each message. `now` gives the seeker's time, in seconds."""

    def __init__(
        self, node: Node, now: Callable[[], float], deliver: Callable[[Any], None]
    ) -> None:
        self._node, self._now, self._deliver = node, now, deliver
        self._topic = node.resolve_topic_name("odom")
        self._heard_at = -math.inf
        node.create_subscription(Odometry, "odom", self._receive, ANY_PUBLISHER)

    @property
    def problem(self) -> str:
        """Why there is no present pose, if there is none."""
        if abs(self._now() - self._heard_at) <= _TIMEOUT:
            return ""
        if self._node.count_publishers(self._topic):
            return f"no odometry on {self._topic}, though it has a publisher"
        return f"no odometry: nobody publishes {self._topic}; start the base, or set odom_topic"

    def _receive(self, message: Any) -> None:
        self._heard_at = self._now()
        self._deliver(message)
