"""A robot's path in RViz, coloured by what its sensor read along it."""

from __future__ import annotations

import math
from collections import deque

import numpy as np
from rclpy.node import Node
from visualization_msgs.msg import MarkerArray

from newton_seeker.control.conditioning import condition
from newton_seeker.ros import shapes
from newton_seeker.ros.markers import WHITE, Legend
from newton_seeker.ros.messages import PATH_POSES
from newton_seeker.ros.process import LATCHED

_RAMP = ((0.45, 0.2, 0.75), (0.9, 0.25, 0.35), (1.0, 0.6, 0.1), (1.0, 1.0, 0.45))
_SPACING = 0.05  # m, within which readings are averaged


class ReadingPicture:
    """Publishes `~/readings`."""

    def __init__(self, node: Node, sensor: str) -> None:
        self._publisher = node.create_publisher(MarkerArray, "~/readings", LATCHED)
        self._sensor, self._frame = sensor, ""
        self._rows: deque[tuple[float, float, float]] = deque(maxlen=PATH_POSES)  # x, y, reading
        self._here: list[float] = []  # the readings of the last row
        self._changed = False
        self.legend: Legend | None = None

    def add(self, place: tuple[float, float], frame: str, reading: float) -> None:
        """Note a reading. Another frame starts another path."""
        if condition(self._sensor, reading) is None:
            return
        if frame != self._frame:
            self._frame = frame
            self._rows.clear()
        if self._rows and math.dist(place, self._rows[-1][:2]) < _SPACING:
            place, self._here = self._rows.pop()[:2], [*self._here[-9:], reading]
        else:
            self._here, self._changed = [reading], True
        self._rows.append((*place, sum(self._here) / len(self._here)))

    def draw(self, pixel: float) -> None:
        """Publish the path if it has grown, for a view with so many metres a pixel."""
        if not self._changed:
            return
        rows, self._changed = np.array(self._rows), False
        self.legend = Legend("path", _RAMP, self._sensor, rows[:, 2].min(), rows[:, 2].max())
        path = shapes.line("readings", rows[:, :2], 6 * pixel, WHITE, shapes.Layer.LINES)
        path.colors = list(map(shapes.rgba, self.legend.colours(rows[:, 2]).tolist()))
        self._publisher.publish(MarkerArray(markers=shapes.in_frame([path], self._frame)))
