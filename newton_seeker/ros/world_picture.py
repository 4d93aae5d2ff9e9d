"""A simulated world in RViz."""

from __future__ import annotations

import math
from typing import Any

from rclpy.node import Node
from visualization_msgs.msg import MarkerArray

from newton_seeker.control.motion import Pose
from newton_seeker.ros.markers import Legend, place_markers, world_and_legend
from newton_seeker.ros.process import LATCHED
from newton_seeker.world.field_map import scene_box
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import Scenario

_SHIFT = (0.02, 0.002)  # m and rad of drift after which the world is sent again


class WorldPicture:
    """Publishes `world`. As odometry drifts, the world moves so as to be right about the robot."""

    def __init__(self, node: Node, scenario: Scenario) -> None:
        self.scenario, self._field = scenario, World(scenario).field
        self.box = scene_box(scenario, self._field)
        self.legend: Legend | None = None
        self._publisher = node.create_publisher(MarkerArray, "world", LATCHED)
        self._peaks: list[tuple[float, float]] = []
        self._markers: list[Any] = []
        self._placed: tuple[Pose, str] = ((0.0, 0.0, 0.0), "")

    def draw(self, t: float, origin: Pose, frame: str) -> None:
        """Publish it as it is at time `t`, with its origin there in `frame`, if that is news."""
        before, peaks = self._placed[0], list(self._field.peaks(t))
        turn = abs(math.remainder(origin[2] - before[2], math.tau))
        shifted = math.dist(origin[:2], before[:2]) > _SHIFT[0] or turn > _SHIFT[1]
        if peaks != self._peaks:
            self._peaks = peaks
            self._markers, self.legend = world_and_legend(self.scenario, self._field, t)
        elif frame == self._placed[1] and not shifted:
            return
        self._placed = (origin, frame)
        place_markers(self._markers, origin, frame)
        self._publisher.publish(MarkerArray(markers=self._markers))
