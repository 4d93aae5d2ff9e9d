"""The readings along the path, averaged into samples that are about 0.1 m apart."""

from __future__ import annotations

import cmath
import math

import numpy as np

from newton_seeker.search.mapping.occupancy import Array

SAMPLE = np.dtype(
    [
        ("place", complex),
        ("heading", complex),  # the mean of a unit vector
        ("level", float),
        ("noise", float),  # variance of one reading, from second differences
        ("count", float),  # of readings
        ("duration", float),
        ("t", float),
    ]
)
_CAPACITY = 4096  # about 400 m; then the older half is thinned out
_ROUNDING = 1e-13  # of a level; or averaging would make a slope of a constant
_LENGTH, _TURN, _TIME = 0.09, 0.6, 1.5  # m, rad and s, at any of which a sample ends
_CLEAN = 30.0  # range over scatter, from which a raw signal is taken for light's kind


class Track:
    """`samples` is a record array, oldest first."""

    def __init__(self, capacity: int = _CAPACITY) -> None:
        self.step = 0.0  # the least change between readings, which is the sensor's resolution
        self._store = np.zeros(capacity, SAMPLE)
        self._size = 0
        self._open: list[tuple[complex, complex, float, float]] = []
        self._start = (0j, 0.0, 0.0)  # place, heading and time
        self._before: list[float] = []

    @property
    def samples(self) -> Array:
        """A view, which the next `add` may change."""
        return self._store[: self._size]

    stretches = samples  # its released name

    def add(self, t: float, place: complex, heading: float, y: float) -> None:
        """Take in a reading."""
        if not self._before:
            self._start, self._before = (place, heading, t), [y, y]
        earlier, last = self._before
        self._before = [last, y]
        if y != last:
            self.step = min(abs(y - last), self.step or math.inf)
        noise = (y - 2.0 * last + earlier) ** 2 / 6.0 + (_ROUNDING * y) ** 2
        self._open.append((place, cmath.exp(1j * heading), y, noise))
        first_place, first_heading, began = self._start
        turned = abs(math.remainder(heading - first_heading, math.tau))
        if abs(place - first_place) >= _LENGTH or turned >= _TURN or t - began >= _TIME:
            self.close(t)
            self._start = (place, heading, t)

    def keep(self, which: Array) -> None:
        """Drop all other samples."""
        kept = self.samples[which]
        self._size = len(kept)
        self._store[: self._size] = kept

    def close(self, t: float) -> None:
        """End the sample that is being averaged."""
        if not self._open:
            return
        if self._size == len(self._store):
            index = np.arange(self._size)
            self.keep((index % 2 == 0) | (2 * index > self._size))
        count, duration = len(self._open), min(max(t - self._start[2], 0.01), 2.0 * _TIME)
        means = (sum(column) / count for column in zip(*self._open))
        self._store[self._size] = (*means, count, duration, t)
        self._size, self._open = self._size + 1, []


def is_clean(samples: Array, sensor: str) -> bool:
    """Whether the signal is of light's kind. A raw one shows it by its contrast."""
    if sensor != "raw":
        return sensor == "light"
    scatter = np.sqrt(np.median(samples["noise"]) or samples["noise"].mean())
    is_exact = scatter <= 10 * _ROUNDING * np.abs(samples["level"]).max()
    return bool(is_exact or np.ptp(samples["level"]) >= _CLEAN * scatter)


def merged(stretches: Array, keys: Array) -> Array:
    """One sample for each key, in the keys' order: the mean of those that have it."""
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
