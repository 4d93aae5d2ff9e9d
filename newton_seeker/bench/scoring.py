"""Which places count as being at a source."""

from __future__ import annotations

import math
from typing import NamedTuple

from newton_seeker.world.grid import Grid
from newton_seeker.world.room import Room

Place = tuple[float, float]


class Target(NamedTuple):
    """A true source."""

    source: Place
    foot: Place  # the nearest place to it at which a robot can stand
    near: float  # m
    walls: Grid | Room

    def is_in_sight(self, place: Place) -> bool:
        """Whether a place is on the source's side of every wall."""
        return not all(self.walls.walls_between(place, end) for end in (self.source, self.foot))

    def is_at(self, place: Place) -> bool:
        """Whether `found` would be right there."""
        return math.dist(place, self.source) <= self.near and self.is_in_sight(place)
