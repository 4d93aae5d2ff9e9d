"""The places that a seeker holds on to under any law: its peaks, and its keep-out zones."""

from __future__ import annotations

import math
import time
from typing import Any

from geometry_msgs.msg import PoseArray
from rclpy.node import Node
from std_msgs.msg import Header

from newton_seeker.control.motion import placed_at
from newton_seeker.control.seeker import Seeker
from newton_seeker.ros.messages import frame_of, planar_pose, pose_message
from newton_seeker.ros.process import LATCHED

_PERIOD = 1.0  # s of wall time


class Landmarks:
    """Publishes `~/peaks`, strongest first, and the four corners of each zone on `~/keep_out`."""

    def __init__(self, node: Node, seeker: Seeker) -> None:
        self._seeker = seeker
        self._peaks = node.create_publisher(PoseArray, "~/peaks", LATCHED)
        self._zones = node.create_publisher(PoseArray, "~/keep_out", LATCHED)
        self._sent_at = -math.inf

    def on_odometry(self, odom: Any) -> None:
        """Call it straight after the seeker has taken in this message's pose."""
        if time.monotonic() - self._sent_at < _PERIOD:
            return
        self._sent_at, pose = time.monotonic(), planar_pose(odom.pose.pose)
        if not math.isfinite(sum(pose)):
            return
        header = Header(stamp=odom.header.stamp, frame_id=frame_of(odom))
        corners = [corner for zone in self._seeker.keep_out_zones for corner in zone]
        for publisher, places in ((self._peaks, self._seeker.peaks), (self._zones, corners)):
            poses = [pose_message((*placed_at(pose, *place[:2]), 0.0)) for place in places]
            publisher.publish(PoseArray(header=header, poses=poses))
