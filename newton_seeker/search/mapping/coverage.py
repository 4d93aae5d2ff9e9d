"""From where each waypoint has been looked at, when, and what the signal was like there."""

from __future__ import annotations

import numpy as np

from newton_seeker.search.mapping.occupancy import Grid, around
from newton_seeker.search.mapping.roadmap import BLOCKS, Roadmap, blocks_of

LOOK = 3.6  # m within which a source in plain sight would show in the readings


class Coverage:
    """Arrays over all blocks."""

    def __init__(self) -> None:
        self.distance = np.full((BLOCKS, BLOCKS), np.inf, np.float32)  # of the nearest look
        self.level = np.zeros((BLOCKS, BLOCKS))  # the signal at that look
        self.passed_at = np.zeros((BLOCKS, BLOCKS), np.float32)  # s; the last look from near by

    def look(self, eye: complex, level: float, now: float, grid: Grid, roadmap: Roadmap) -> None:
        """Note the signal at a place, for all the mapped floor that can be seen from there."""
        box = blocks_of(around(eye))
        places = roadmap.places(box)
        seen = grid.in_sight(eye, places, LOOK) & roadmap.seen[box]
        distance = np.abs(places - eye)
        nearer = seen & (distance < self.distance[box] + 0.05)
        self.distance[box][nearer], self.level[box][nearer] = distance[nearer], level
        self.passed_at[box][seen & (distance < 0.5 * LOOK)] = now
