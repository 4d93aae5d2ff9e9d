"""The way from Nav2's keep-out mask: an OccupancyGrid, whose cells of 100 are never entered."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np
from nav_msgs.msg import OccupancyGrid
from rclpy.node import Node

from newton_seeker.control.mask import Mask
from newton_seeker.control.motion import moved
from newton_seeker.control.seeker import Seeker
from newton_seeker.ros.frames import Frames
from newton_seeker.ros.messages import planar_pose
from newton_seeker.ros.odometry_link import OdometryLink
from newton_seeker.ros.process import LATCHED

_TOPICS = ("keepout_filter_mask", "/keepout_filter_mask")  # the robot's own namespace comes first
_FORBIDDEN = 100  # Nav2 takes lower values for floor that is merely costly
_PERIOD = 1.0  # s between placings, for the localization's corrections to count


class KeepOutLink:
    """A mask stays in force when its publisher has gone."""

    def __init__(self, node: Node, seeker: Seeker, frames: Frames, odometry: OdometryLink) -> None:
        self._node, self._seeker, self._frames, self._odometry = node, seeker, frames, odometry
        self._topics = {node.resolve_topic_name(name): name for name in _TOPICS}
        self._grids: dict[str, tuple[Any, Mask | None]] = {}
        self._placed_at = -math.inf
        for topic, name in self._topics.items():
            receive = functools.partial(self._receive, topic)
            node.create_subscription(OccupancyGrid, name, receive, LATCHED)

    @property
    def problem(self) -> str:
        """Why the robot cannot know where it may go, if it cannot."""
        topic = self._topic()
        if topic is None:
            return ""
        grid, mask = self._grids.get(topic, (None, None))
        if grid is None:
            cause = "has not come; activate its map server, which must publish it latched"
        elif mask is None:
            cause = "is faulty: its size, resolution or origin does not fit; publish it again"
        elif mask.is_empty:
            return ""
        elif self._odometry.pose is None:
            cause = f"cannot be placed: there is {self._odometry.problem or 'no pose on odom'}"
        elif self._odometry.pose_in(_frame(grid), self._frames) is None:
            cause = (
                f"cannot be placed: TF does not join {_frame(grid)} to {self._odometry.frame}; "
                "start the localization, and give it the robot's pose"
            )
        elif self._placed_at == -math.inf:
            cause = "waits for the next odometry"
        else:
            return ""
        return f"the keep-out mask on {topic} {cause}"

    def on_odometry(self, t: float) -> None:
        """Call it straight after the seeker has taken in a pose."""
        if not self._grids or abs(t - self._placed_at) < _PERIOD:
            return
        grid, mask = self._grids.get(self._topic() or "", (None, None))
        if mask is None:
            return
        origin = planar_pose(grid.info.origin)
        pose = origin if mask.is_empty else self._odometry.pose_in(_frame(grid), self._frames)
        if pose is not None:
            self._seeker.observe_keep_out(t, *mask.seen_from(moved((0, 0, 0), origin, pose)))
            self._placed_at = t

    def _topic(self) -> str | None:
        known = (n for n in self._topics if n in self._grids or self._node.count_publishers(n))
        return next(known, None)

    def _receive(self, topic: str, grid: Any) -> None:
        before, info, mask = self._grids.get(topic, (None, None))[0], grid.info, None
        if before and _content(before) == _content(grid):
            return
        sound = 0 < info.resolution < 100 and math.isfinite(sum(planar_pose(info.origin)))
        if len(grid.data) == info.height * info.width and (sound or not grid.data):
            cells = np.frombuffer(grid.data, np.int8).reshape(info.height, info.width)
            mask = Mask(cells >= _FORBIDDEN, info.resolution if sound else 1.0)
        self._grids[topic], self._placed_at = (grid, mask), -math.inf


def _frame(grid: Any) -> str:
    return str(grid.header.frame_id).lstrip("/") or "map"


def _content(grid: Any) -> tuple[object, ...]:
    return _frame(grid), grid.info.origin, grid.info.resolution, grid.info.width, grid.data
