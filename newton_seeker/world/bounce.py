"""Light that reaches a place by bouncing off walls."""

from __future__ import annotations

import functools
import math

import numpy as np

from newton_seeker.world.grid import Array
from newton_seeker.world.room import Room
from newton_seeker.world.ways import ways_in


class Bounce:
    """exp(−s/length), with s the way on foot from the lamp."""

    def __init__(self, room: Room, length: float, lamps: int) -> None:
        self._ways, self._length = ways_in(room), length
        self._table = functools.lru_cache(maxsize=lamps)(self._tabulate)

    def share(self, lamp: tuple[float, float], x: float, y: float) -> float:
        """At (x, y). A moving lamp's table is made anew for each step of the lattice."""
        step = self._ways.spacing
        table = self._table(step * round(lamp[0] / step), step * round(lamp[1] / step))
        share, beyond = self._ways.interpolate(table, x, y)
        return share * math.exp(-beyond / self._length)

    def _tabulate(self, x: float, y: float) -> Array:
        return np.asarray(np.exp(-self._ways.lengths(x, y) / self._length))
