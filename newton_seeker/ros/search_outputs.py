"""What the search law publishes: its goal, estimate, belief, map and route."""

from __future__ import annotations

import math
import time
from array import array
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Path
from rclpy.duration import Duration
from rclpy.node import Node
from std_msgs.msg import Header

from newton_seeker.control.motion import Pose, moved
from newton_seeker.control.navigator import GoalSelector
from newton_seeker.control.seeker import Seeker
from newton_seeker.ros.messages import frame_of, planar_pose, pose_message
from newton_seeker.ros.process import LATCHED

if TYPE_CHECKING:
    from newton_seeker.search.view import Raster, SearchView

_PERIOD = 1.0  # s of wall time between views
_ODOMETRY_GAP = 2.0  # s without odometry, after which views are relative to the robot
_BELIEF_HEIGHT = 0.01  # m; RViz would flicker between two grids in one plane
_CHI_SQUARED_90 = -2.0 * math.log(0.1)  # in two dimensions
_ANY_HEADING = math.pi**2 / 3  # rad², the variance of a heading that is not known


class SearchOutputs:
    """Publishes under `~/`, in the odometry's frame.

    The search has a frame of its own. The robot's pose ties the two together, and is known in both
    at once only as odometry arrives, so that is when all is published.
    """

    def __init__(self, node: Node, seeker: Seeker, base_frame: str) -> None:
        self._node, self._seeker, self._base_frame = node, seeker, base_frame
        self._goals = GoalSelector(seeker)
        self._goal = node.create_publisher(PoseStamped, "~/goal", LATCHED)
        self._estimate = node.create_publisher(PoseWithCovarianceStamped, "~/estimate", LATCHED)
        self._belief = node.create_publisher(OccupancyGrid, "~/belief", LATCHED)
        self._map = node.create_publisher(OccupancyGrid, "~/map", LATCHED)
        self._route = node.create_publisher(Path, "~/route", LATCHED)
        self._frame, self._may_drive, self._listeners = "", True, 0
        self._shown_at, self._located_at = -math.inf, time.monotonic()

    @property
    def warning(self) -> str:
        """That nothing follows the goals, if that is so."""
        if not self._goals.ignored:
            return ""
        return (
            f"nothing follows the goal on {self._goal.topic_name}, so it is being repeated; "
            "check that the navigator is active, takes that topic and can plan a way"
        )

    def on_odometry(self, odom: Any) -> None:
        """Call it straight after the seeker has taken in this message's pose."""
        pose = planar_pose(odom.pose.pose)
        if math.isfinite(sum(pose)):
            self._frame, self._located_at = frame_of(odom), time.monotonic()
            now = self._node.get_clock().now().nanoseconds / 1e9
            t = now if self._seeker.parameters.goals_only else None
            self._send_goal(self._goals.update(pose, self._may_drive, t))
            self._show(Header(stamp=odom.header.stamp, frame_id=self._frame), pose)

    def refresh(self, may_drive: bool = True) -> None:
        """Call it several times a second, so that a stop does not wait for odometry."""
        self._may_drive = may_drive
        if not may_drive or self._seeker.goal is None:
            self.stop()
        # Nav2 does not ask for a latched message, so if it starts late it would never get a goal.
        listeners = self._goal.get_subscription_count()
        if listeners > self._listeners and self._seeker.parameters.goals_only:
            self._send_goal(self._goals.active)
        self._listeners = listeners
        if time.monotonic() - self._located_at > _ODOMETRY_GAP:
            stamp = self._node.get_clock().now().to_msg()
            self._show(Header(stamp=stamp, frame_id=self._base_frame), (0.0, 0.0, 0.0))

    def stop(self) -> None:
        """Stop whatever follows the goal."""
        self._send_goal(self._goals.stop())

    def close(self) -> None:
        """Stop it, and wait a bounded time for that to arrive, or it would end with the process."""
        self.stop()
        self._goal.wait_for_all_acked(Duration(seconds=0.5))

    def _send_goal(self, goal: Pose | None) -> None:
        if goal is not None:
            # No stamp: Nav2 looks up TF at the stamp each time it plans, and TF keeps only 10 s.
            header = Header(frame_id=self._frame)
            self._goal.publish(PoseStamped(header=header, pose=pose_message(goal)))

    def _show(self, header: Any, pose: Pose) -> None:
        """Publish what has a listener, if it is due, with the robot at `pose` in that frame."""
        if time.monotonic() - self._shown_at < _PERIOD:
            return
        makers = {
            self._estimate: _estimate,
            self._belief: _belief,
            self._map: _map,
            self._route: _route,
        }
        heard = [publisher for publisher in makers if publisher.get_subscription_count()]
        view = self._seeker.view if heard else None
        if view is None:
            return
        self._shown_at = time.monotonic()
        for publisher in heard:
            message = makers[publisher](view, pose, header)
            if message is not None:
                publisher.publish(message)


def _estimate(view: SearchView, pose: Pose, header: Any) -> Any:
    """With the round Gaussian that has 90 % of its weight within the source's radius."""
    if view.estimate is None:
        return None
    x, y, turn = moved(pose, view.pose, (*view.estimate, 0.0))
    rotation = np.array([[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]])
    planar = rotation @ view.covariance @ rotation.T
    if view.radius is not None:
        planar = np.eye(2) * view.radius**2 / _CHI_SQUARED_90
    covariance = np.zeros((6, 6))  # with none in z, roll and pitch, RViz draws a flat ellipse
    covariance[:2, :2], covariance[5, 5] = planar, _ANY_HEADING
    message = PoseWithCovarianceStamped(header=header)
    message.pose.pose, message.pose.covariance = pose_message((x, y, 0.0)), covariance.ravel()
    return message


def _belief(view: SearchView, pose: Pose, header: Any) -> Any:
    """Each cell's chance, in percent of the likeliest cell's."""
    chances = view.belief.values
    percent = np.rint(100 * chances / (chances.max(initial=0.0) or 1.0))
    return _grid(view.belief._replace(values=percent), view, pose, header, _BELIEF_HEIGHT)


def _map(view: SearchView, pose: Pose, header: Any) -> Any:
    return _grid(view.occupancy, view, pose, header, 0.0)


def _grid(raster: Raster, view: SearchView, pose: Pose, header: Any, z: float) -> Any:
    if not raster.values.size:
        return None
    grid = OccupancyGrid(header=header)
    grid.info.height, grid.info.width = raster.values.shape
    grid.info.resolution = float(raster.cell)
    grid.info.origin = pose_message(moved(pose, view.pose, (*raster.origin, 0.0)))
    grid.info.origin.position.z = z
    grid.data = array("b", raster.values.astype(np.int8).tobytes())  # rclpy checks a list by cell
    return grid


def _route(view: SearchView, pose: Pose, header: Any) -> Any:
    """Each pose faces the next, and the last faces as the one before it."""
    places = view.route.tolist()
    headings = [math.atan2(y2 - y1, x2 - x1) for (x1, y1), (x2, y2) in pairwise(places)]
    headings.append(headings[-1] if headings else view.pose[2])
    poses = [
        PoseStamped(header=header, pose=pose_message(moved(pose, view.pose, (x, y, heading))))
        for (x, y), heading in zip(places, headings)
    ]
    return Path(header=header, poses=poses)
