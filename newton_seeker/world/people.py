"""People who stand, or walk to and fro. To the lidar and the base, each is a disc."""

from __future__ import annotations

import numpy as np

from newton_seeker.control.motion import Pose
from newton_seeker.settings.schema import Rows
from newton_seeker.world.grid import Array

RADIUS = 0.2
"""Metres, of a person."""

_GAP = 0.15  # m that a person keeps from the robot


class People:
    """Each row is x1, y1, x2, y2, speed, from, until. Nobody steps onto the robot: they wait."""

    def __init__(self, rows: Rows) -> None:
        self.places: list[complex] = []  # of those who are there now
        self._rows = rows
        self._walked: dict[int, float] = {}

    def step(self, t: float, dt: float, robot: Pose, radius: float) -> None:
        """Move on by `dt` seconds, to time `t`, with a robot of this radius at `robot`."""
        centre, self.places = complex(*robot[:2]), []
        for index, (*_, speed, comes, goes) in enumerate(self._rows):
            if not comes <= t < goes:
                continue
            walked = self._walked.get(index)
            onward = 0.0 if walked is None else walked + speed * dt
            least = radius + RADIUS + _GAP
            if walked is not None:
                least = min(least, abs(self._place(index, walked) - centre))
            if abs(self._place(index, onward) - centre) >= least:
                self._walked[index] = walked = onward
            if walked is not None:
                self.places.append(self._place(index, walked))

    def stop(self, start: Pose, end: Pose, radius: float) -> bool:
        """Whether a round robot would push into someone by this move."""
        here, there = complex(*start[:2]), complex(*end[:2])
        return any(abs(at - there) < min(radius + RADIUS, abs(at - here)) for at in self.places)

    def cast(self, x: float, y: float, angles: Array) -> Array:
        """How far each ray from (x, y) goes before it meets someone; inf if it does not."""
        seen = (np.array(self.places)[:, None] - complex(x, y)) * np.exp(-1j * angles)
        chords = RADIUS * RADIUS - seen.imag**2
        ranges = np.maximum(seen.real - np.sqrt(np.abs(chords)), 0.0)
        nearest: Array = np.where((chords > 0) & (seen.real > 0), ranges, np.inf).min(axis=0)
        return nearest

    def _place(self, index: int, walked: float) -> complex:
        x1, y1, x2, y2 = self._rows[index][:4]
        way = complex(x2 - x1, y2 - y1)
        return complex(x1, y1) + way * (1.0 - abs(walked / (abs(way) or 1.0) % 2.0 - 1.0))
