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

_SECTORS = 6
_WAYS = np.exp(1j * math.tau * (np.arange(_SECTORS) + 0.5) / _SECTORS)
_BEYOND = 0.15  # m past the farthest bright sample, at which a way is measured next
_FURTHER = np.arange(0.0, 0.31, 0.1)  # m more that are tried, where the lamp's body is in the way


class Enclosure:
    """The ways out of `centre`, by sector. `top` is the brightest of the `levels`."""

    def __init__(self, levels: Array, top: Any, centre: complex, least_radius: float) -> None:
        near = levels[np.abs(levels["place"] - centre) < WIDEST]
        self._centre, self._top, self._levels = centre, top, near["level"]
        self._radii = radii = np.abs(near["place"] - centre)
        sectors = (np.angle(near["place"] - centre) * _SECTORS // math.tau).astype(int) % _SECTORS
        drops = (top["level"] - near["level"]) / top["tolerance"]
        # The ring lies where the level is plainly lower, so there a slight drop is enough.
        brow = radii[drops < 1.0]
        self.radius = max(least_radius, float(np.quantile(brow, 0.75)))
        self._bright = np.zeros(_SECTORS)  # how far out it is as bright as the top, in each sector
        np.maximum.at(self._bright, sectors[drops < 0.3], radii[drops < 0.3])
        closing = radii > np.maximum(self._bright[sectors], 0.6 * self.radius)
        self._open = np.bincount(sectors[closing], minlength=_SECTORS) == 0

    def open_ways(self, in_reach: Callable[[Array], Array]) -> Array:
        """By sector, where to measure next; NaN if that way out is dimmer or solid."""
        radii = np.maximum(self._bright + _BEYOND, self.radius)[:, None] + _FURTHER
        places = self._centre + _WAYS[:, None] * radii
        usable = in_reach(places) & (radii < WIDEST) & self._open[:, None]
        first = places[np.arange(_SECTORS), usable.argmax(axis=1)]
        ways: Array = np.where(usable.any(axis=1), first, np.nan)
        return ways

    @property
    def is_ridge(self) -> bool:
        """Whether the light runs out one way, as a beam does whose bright end is out of reach.

        About a lamp, most places are about as bright as any that are farther out.
        """
        if self._bright.max() + _BEYOND >= WIDEST:
            return True
        farther = np.where(self._radii > self._radii[:, None] + 0.05, self._levels, -np.inf)
        halfway = 0.5 * (self._levels + self._top["level"]) + self._top["tolerance"]
        on_ring = np.abs(self._radii - self.radius) < 0.5 * self.radius
        shaded = on_ring & (farther.max(axis=1) > halfway)
        return bool(2 * np.count_nonzero(shaded) >= np.count_nonzero(on_ring))

    @property
    def foot(self) -> float:
        """The level outside the ring. At the peak, only a lamp that has gone reads less."""
        outside = self._levels[self._radii > self.radius]
        return float(np.median(outside) if len(outside) else self._levels.min())
