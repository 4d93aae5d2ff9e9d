"""The readings along the path, averaged over short stretches of it."""

from __future__ import annotations

import cmath
import math

import numpy as np

from newton_seeker.search.mapping.occupancy import Array

STRETCH = np.dtype(
    [
        ("place", complex),
        ("heading", complex),  # the mean of a unit vector
        ("level", float),
        ("noise", float),  # variance of one reading, from second differences
        ("grain", float),  # the step of a sensor that is too coarse for its noise to average out
        ("count", float),  # of readings
        ("duration", float),
        ("t", float),
        ("segment", int),  # changes at a step in the signal, such as a shadow's edge
    ]
)
_CAPACITY = 4096  # about 400 m; then the older half is thinned out
_ROUNDING = 1e-13  # of a level; or averaging would make a slope of a constant
_LENGTH, _TURN, _TIME = 0.09, 0.6, 1.5  # m, rad and s, at any of which a stretch ends


class Track:
    """`stretches` is a record array, oldest first."""

    def __init__(self, capacity: int = _CAPACITY) -> None:
        self._store = np.zeros(capacity, STRETCH)
        self._size = self._segment = 0
        self._open: list[tuple[complex, complex, float, float, float]] = []
        self._start = (0j, 0.0, 0.0)  # place, heading and time
        self._before: list[float] = []
        self._noise = 0.0
        self._changes = (0.0, 0.0)  # the last two that were not zero
        self._repeats = 0.0  # share of recent signals that equalled the one before
        self._may_step = False

    @property
    def stretches(self) -> Array:
        """A view, which the next `add` may change."""
        return self._store[: self._size]

    def add(self, t: float, place: complex, heading: float, y: float) -> None:
        """Take in a signal."""
        if self._before:
            self._compare(t, abs(y - self._before[-1]))
        if len(self._before) == 2:
            self._noise = (y - 2.0 * self._before[1] + self._before[0]) ** 2 / 6.0
        if not self._before:
            self._start = (place, heading, t)
        self._before = [*self._before[-1:], y]
        noise = self._noise + (_ROUNDING * y) ** 2
        grain = min(self._changes) or self._changes[1]
        grain *= min(max(4.0 * (self._repeats - 0.5), 0.0), 1.0)
        self._open.append((place, cmath.exp(1j * heading), y, noise, grain))
        first_place, first_heading, began = self._start
        turned = abs(math.remainder(heading - first_heading, math.tau))
        if abs(place - first_place) >= _LENGTH or turned >= _TURN or t - began >= _TIME:
            self.close(t)
            self._start = (place, heading, t)

    def split(self) -> None:
        """The next signal may not continue the last."""
        self._may_step = True

    def keep(self, which: Array) -> None:
        """Drop all other stretches."""
        kept = self.stretches[which]
        self._size = len(kept)
        self._store[: self._size] = kept

    def _compare(self, t: float, change: float) -> None:
        if change and self._may_step:
            self.close(t)
            self._before, self._segment = [], self._segment + 1
        elif change:
            self._changes = (self._changes[1], change)
        self._may_step = False
        self._repeats += 0.15 * ((not change) - self._repeats)

    def close(self, t: float) -> None:
        """End the stretch that is being averaged."""
        if not self._open:
            return
        if self._size == len(self._store):
            index = np.arange(self._size)
            self.keep((index % 2 == 0) | (2 * index > self._size))
        count, duration = len(self._open), min(max(t - self._start[2], 0.01), 2.0 * _TIME)
        means = (sum(column) / count for column in zip(*self._open))
        self._store[self._size] = (*means, count, duration, t, self._segment)
        self._size, self._open = self._size + 1, []


def merged(stretches: Array, keys: Array) -> Array:
    """One stretch for each key: the mean of those that have it."""
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    result: Array = stretches[first]
    weight = stretches["count"]
    result["count"] = total = np.bincount(group, weight)
    result["duration"] = np.bincount(group, stretches["duration"])
    for name in ("place", "heading", "level", "noise"):
        values = weight * stretches[name]
        result[name] = np.bincount(group, values.real) / total
        if np.iscomplexobj(values):
            result[name] += 1j * np.bincount(group, values.imag) / total
    return result


def squares(places: Array, side: Array | float) -> Array:
    """A key for `merged`, which is the same for all places in one square."""
    scaled = places / side
    keys: Array = (np.floor(scaled.real) * 65536 + np.floor(scaled.imag)).astype(np.int64)
    return keys
