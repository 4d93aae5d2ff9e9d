"""What a seeker knows of the floor, as markers. RViz's own displays for grids would warn under a
law that has none, and their palettes hide what lies beneath.
"""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseArray
from nav_msgs.msg import OccupancyGrid, Path
from numpy.typing import NDArray
from rclpy.node import Node
from visualization_msgs.msg import Marker, MarkerArray

from newton_seeker.ros import shapes
from newton_seeker.ros.markers import PINK, WHITE
from newton_seeker.ros.messages import planar_pose
from newton_seeker.ros.process import LATCHED
from newton_seeker.ros.shapes import Layer

_GREEN, _YELLOW, _RED = (0.2, 0.95, 0.45), (1.0, 0.9, 0.2), (1.0, 0.25, 0.2)
_FLOOR = (1.0, 1.0, 1.0, 0.14)
_BELIEF_CELLS = 40  # along the longer side, at most
_FAINT = 0.02  # of the likeliest cell's chance, below which nothing is drawn


class SearchPicture:
    """Publishes `~/search`. It listens only while it is watched, since views cost the seeker."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._publisher = node.create_publisher(MarkerArray, "~/search", LATCHED)
        self._subscriptions: list[Any] = []
        self._heard: dict[str, Any] = {}
        self._changed = False

    def draw(self, pixel: float) -> None:
        """Publish what has been heard, for a view with so many metres a pixel."""
        watched = self._publisher.get_subscription_count() > 0
        if watched and not self._subscriptions:
            self._subscriptions = [
                self._node.create_subscription(
                    kind, f"seeker/{topic}", functools.partial(self._hear, topic), LATCHED
                )
                for topic, (kind, _) in _PARTS.items()
            ]
        while self._subscriptions and not watched:
            self._node.destroy_subscription(self._subscriptions.pop())
        if self._changed:
            markers = [Marker(action=Marker.DELETEALL)]
            for topic, message in self._heard.items():
                markers += shapes.in_frame(
                    _PARTS[topic][1](message, pixel), message.header.frame_id
                )
            markers[0].header.frame_id = message.header.frame_id
            self._publisher.publish(MarkerArray(markers=markers))
            self._changed = False

    def _hear(self, topic: str, message: Any) -> None:
        self._heard[topic], self._changed = message, True


def _map(grid: Any, pixel: float) -> list[Any]:
    values = _values(grid)
    return [
        shapes.quads("mapped floor", _placed(grid, _runs(values == 0)), _FLOOR, Layer.TINT),
        shapes.quads("mapped walls", _placed(grid, _runs(values > 50)), WHITE, Layer.MAPPED),
    ]


def _runs(cells: NDArray[Any]) -> NDArray[Any]:
    """The corners, in cells, of each unbroken run along a row."""
    edges = np.diff(np.pad(cells, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (rows, starts), (_, ends) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    return np.array([(starts, rows), (ends, rows), (ends, rows + 1), (starts, rows + 1)]).transpose(
        2, 0, 1
    )


def _belief(grid: Any, pixel: float) -> list[Any]:
    """A glow, which is the fainter the more floor it is spread over."""
    from scipy import ndimage  # slow to import

    values = np.pad(_values(grid).clip(0).astype(float), 3)
    rows, columns = np.nonzero(values > _FAINT * values.max())
    if not rows.size:
        return []
    step = math.ceil((1 + max(np.ptp(rows), np.ptp(columns))) / _BELIEF_CELLS)
    ys, xs = (
        np.arange(max(at.min() - 2 * step, 0), min(at.max() + 2 * step + 1, size), step)
        for at, size in zip((rows, columns), values.shape)
    )
    shares = ndimage.gaussian_filter(values, 0.8 * step)[np.ix_(ys, xs)]
    shares /= shares.max()
    area = shares.sum() * (step * grid.info.resolution) ** 2
    colours = np.empty((*shares.shape, 4))
    colours[..., :3], colours[..., 3] = PINK, shares * np.clip(2.0 / math.sqrt(area), 0.1, 0.7)
    places = _placed(grid, np.stack(np.meshgrid(xs, ys), axis=-1) - 2.5)
    shown = ndimage.maximum_filter(shares, 3) > _FAINT
    return [shapes.sheet("belief", places, colours, shown, Layer.TINT)]


def _route(path: Any, pixel: float) -> list[Any]:
    places = [planar_pose(stamped.pose)[:2] for stamped in path.poses]
    goal = shapes.circle(places[-1], 9 * pixel, 16) if places else ()
    return [
        shapes.line("route", places, 3 * pixel, _GREEN, Layer.LINES),
        shapes.line("goal", goal, 3 * pixel, _YELLOW, Layer.LINES + 0.05),
    ]


def _peaks(peaks: Any, pixel: float) -> list[Any]:
    """A diamond about each, with its rank."""
    markers = []
    for rank, pose in enumerate(peaks.poses, 1):
        x, y, _ = planar_pose(pose)
        diamond, beside = shapes.circle((x, y), 18 * pixel, 4), (x + 22 * pixel, y + 22 * pixel)
        markers.append(shapes.line("peaks", diamond, 2.5 * pixel, _YELLOW, Layer.PLACES))
        markers.append(shapes.writing("peaks", str(rank), beside, 20 * pixel, _YELLOW))
    return markers


def _keep_out(zones: Any, pixel: float) -> list[Any]:
    corners = np.reshape([planar_pose(pose)[:2] for pose in zones.poses], (-1, 4, 2))
    return [
        shapes.quads("keep out", corners, (*_RED, 0.35), Layer.TINT),
        shapes.line(
            "keep out",
            corners[:, [0, 1, 1, 2, 2, 3, 3, 0]],
            2 * pixel,
            _RED,
            Layer.LINES,
            joined=False,
        ),
    ]


def _values(grid: Any) -> NDArray[Any]:
    return np.frombuffer(grid.data, np.int8).reshape(grid.info.height, grid.info.width)


def _placed(grid: Any, cells: NDArray[Any]) -> NDArray[np.float64]:
    """Columns and rows, along the last axis, as places in the grid's frame."""
    x, y, turn = planar_pose(grid.info.origin)
    rotation = np.array([[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]])
    places: NDArray[np.float64] = grid.info.resolution * cells @ rotation + (x, y)
    return places


_PARTS = {
    "map": (OccupancyGrid, _map),
    "belief": (OccupancyGrid, _belief),
    "route": (Path, _route),
    "peaks": (PoseArray, _peaks),
    "keep_out": (PoseArray, _keep_out),
}
