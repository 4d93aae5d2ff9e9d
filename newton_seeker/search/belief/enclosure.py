"""The test for a lamp's peak: every way out of it is either measured to be dimmer, or solid.

That holds for a bulb overhead, a lamp that is an obstacle, and a ring of shadow about one. It does
not hold on a beam through a gap, which is a ridge. A passing shadow only dims, so it opens no way.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from newton_seeker.search.mapping.occupancy import Array

WIDEST = 1.3
"""Metres from the centre. A top that is wider than this is a plateau or a ridge."""

_SECTORS = 8
_ACROSS = np.array([[0.5], [0.2], [0.8]])  # a sector's middle, and a way near each of its sides
_WAYS = np.exp(1j * math.tau * (np.arange(_SECTORS) + _ACROSS) / _SECTORS)
_BEYOND = 0.16  # m past the farthest bright sample, at which a way is measured next
_AS_BRIGHT = 0.4  # tolerances below the top, which as the highest of many is itself too high
_ON_RING = (0.6, 3.0)  # shares of a way's radius between which a sample measures it


class Enclosure:
    """The ways out of the brightest place, by sector. `top` is the brightest of the `levels`.

    `is_free` says which places the robot can get to from there.
    """

    def __init__(
        self, levels: Array, top: Any, least_radius: float, is_free: Callable[[Array], Array]
    ) -> None:
        self.centre = complex(top["place"])
        for _ in range(2):  # the top may lie at one side of all that is as bright
            near = levels[np.abs(levels["place"] - self.centre) < WIDEST]
            drops = (top["level"] - near["level"]) / top["tolerance"]
            bright = drops < _AS_BRIGHT
            self.centre = complex(near["place"][bright].mean())
        self._top, self._near = top, near
        radii, bearings = np.abs(near["place"] - self.centre), np.angle(near["place"] - self.centre)
        sectors = (bearings * _SECTORS // math.tau).astype(int) % _SECTORS
        self._brow = np.zeros(_SECTORS)  # how far out it is as bright as the top
        np.maximum.at(self._brow, sectors[bright], radii[bright])
        least = max(least_radius, float(np.quantile(radii[drops < 1.0], 0.75)))
        ring = np.maximum(self._brow + _BEYOND, least)
        inner = np.maximum(self._brow + 0.5 * _BEYOND, _ON_RING[0] * least)
        closing = (radii > inner[sectors]) & (radii < _ON_RING[1] * ring[sectors])
        unmeasured = np.bincount(sectors[closing], minlength=_SECTORS) == 0
        ways = self.centre + _WAYS * ring
        free = is_free(ways.ravel()).reshape(ways.shape) & (ring < WIDEST - _BEYOND)
        ways, passable = ways[free.argmax(axis=0), np.arange(_SECTORS)], free.any(axis=0)
        self.open_ways = np.where(unmeasured & passable, ways, np.nan)  # where to measure next
        self.is_clear = bool(passable.all())  # nothing solid is beside the peak
        # A thin beam is crossed within a sample or two, and has sharp edges in place of flanks.
        joined = np.isin(near["segment"], near["segment"][drops < 1.0])
        self.has_flanks = np.count_nonzero(joined | (drops < 0.5 * drops.max())) > _SECTORS
        self._radius = float(np.median(ring))

    def is_ridge(self, source: complex) -> bool:
        """Whether the light runs out one way, as a beam does whose bright end is out of reach.

        About a lamp at `source`, most places are about as bright as any that are farther out.
        """
        if self._brow.max() >= WIDEST - 2.0 * _BEYOND:
            return True
        radii, levels = np.abs(self._near["place"] - source), self._near["level"]
        farther = np.where(radii > radii[:, None] + 0.5 * _BEYOND, levels, -np.inf).max(axis=1)
        halfway = 0.5 * (levels + self._top["level"]) + self._top["tolerance"]
        about = np.abs(self._near["place"] - self.centre) < _ON_RING[1] * self._radius
        return bool(np.mean((farther > halfway)[about]) > 0.4)

    @property
    def foot(self) -> float:
        """The level far down the flanks. Near the peak, only a lamp that has gone reads less."""
        return float(np.quantile(self._near["level"], 0.1))
