"""The part of the floor that RViz shows, and the configuration that frames it. Free of ROS."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import yaml

from newton_seeker.control.motion import Pose, placed_at, seen_from
from newton_seeker.settings.files import config_dir

VIEW = (880, 780)
"""Pixels that the shipped window leaves for the picture."""

HEAD, FOOT = 90, 50
"""Pixels of it for the status above the floor, and for the legends below."""

_PATH_WIDTH = 2.5  # pixels
_LEEWAY = 2.0  # m by which a scene grows beyond a robot that has left it


class Scene(NamedTuple):
    """A rectangle that is upright in a frame which lies at `origin` in the odometry's."""

    origin: Pose
    box: tuple[float, float, float, float]  # left, bottom, right, top

    @property
    def pixel(self) -> float:
        """Metres a pixel, when the rectangle just fits."""
        left, bottom, right, top = self.box
        return max((right - left) / VIEW[0], (top - bottom) / (VIEW[1] - HEAD - FOOT))

    def at(self, x: float, y: float) -> tuple[float, float]:
        """The place that is so many pixels to the right of the view's middle, and above it."""
        left, bottom, right, top = self.box
        y += (HEAD - FOOT) / 2
        middle = ((left + right) / 2, (bottom + top) / 2)
        return placed_at(self.origin, middle[0] + x * self.pixel, middle[1] + y * self.pixel)

    def corners(self) -> list[tuple[float, float]]:
        """Of the whole view, anticlockwise from its lower left."""
        signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        return [self.at(x * VIEW[0] / 2, y * VIEW[1] / 2) for x, y in signs]

    def holding(self, place: tuple[float, float]) -> Scene:
        """This scene, or a larger one if `place` is out of view."""
        x, y = seen_from((*self.at(0, (FOOT - HEAD) / 2), self.origin[2]), *place)
        if max(abs(x) / VIEW[0], abs(y) / (VIEW[1] - HEAD - FOOT)) <= self.pixel / 2:
            return self
        (x, y), (left, bottom, right, top) = seen_from(self.origin, *place), self.box
        low = (min(left, x - _LEEWAY), min(bottom, y - _LEEWAY))
        return Scene(self.origin, (*low, max(right, x + _LEEWAY), max(top, y + _LEEWAY)))


def rviz_config(corners: Sequence[tuple[float, float]]) -> str:
    """The shipped configuration, with a view that has these `Scene.corners`."""
    config = yaml.safe_load((config_dir() / "seeker.rviz").read_text(encoding="utf-8"))
    (x1, y1), (x2, y2), (x3, y3), _ = corners
    pixel, manager = math.hypot(x2 - x1, y2 - y1) / VIEW[0], config["Visualization Manager"]
    x, y, angle = (x1 + x3) / 2, (y1 + y3) / 2, math.atan2(y2 - y1, x2 - x1)
    manager["Views"]["Current"].update(X=x, Y=y, Angle=angle, Scale=1.0 / pixel)
    displays = {display["Name"]: display for display in manager["Displays"]}
    displays["Path"]["Line Width"] = _PATH_WIDTH * pixel
    displays["Metre grid"]["Offset"] = {"X": round(x), "Y": round(y), "Z": 0}
    return yaml.safe_dump(config, sort_keys=False)
