"""What a series of readings says about the sensor: rate, repeats, noise, steps and ceiling."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from newton_seeker.control.conditioning import condition
from newton_seeker.records.trajectory import Array

_PAUSE = 4.0  # median gaps
DECIBELS = {"light": 10.0 / math.log(10.0), "rf": 1.0}
"""dB in one unit of the conditioned signal."""


class Readings(NamedTuple):
    """Values, and their times in seconds."""

    times: Array
    values: Array

    def where(self, keep: object) -> Readings:
        """Those for which `keep` is true."""
        mask = np.asarray(keep, dtype=bool)
        return Readings(self.times[mask], self.values[mask])

    def signals(self, sensor: str) -> Array:
        """What the laws climb, or NaN for what is not a reading of this sensor."""
        return np.array([condition(sensor, value) for value in self.values.tolist()], dtype=float)

    def fresh(self) -> Readings:
        """Without the repeats, if the driver sends each measurement several times.

        A coarse sensor repeats itself by chance, but only so often for the size of its changes.
        """
        changes = np.diff(self.values)
        changed = changes != 0
        if changed.sum() < 2:
            return self
        by_chance = 0.4 * step(self.values) / float(np.sqrt(np.mean(changes[changed] ** 2)))
        if 1.0 - changed.mean() < 0.2 + 2.0 * by_chance:
            return self
        return self.where(np.concatenate([[False], changed]))


def median_rate(times: Array) -> float:
    """One over the median gap, in Hz, which no pause can spoil. NaN if there is no gap."""
    gaps = np.diff(times)
    gaps = gaps[gaps > 0]
    return 1.0 / float(np.median(gaps)) if len(gaps) else math.nan


def mean_rate(times: Array) -> float:
    """Messages a second between the pauses. Unlike the median, it is true if they are uneven."""
    gaps = np.diff(times)
    gaps = gaps[gaps <= _PAUSE * max(np.median(gaps), gaps.mean())] if len(gaps) else gaps
    return len(gaps) / float(gaps.sum()) if gaps.sum() > 0 else math.nan


def step(values: Array) -> float:
    """The resolution, or 0 if the values lie on no grid."""
    gaps = np.diff(np.unique(values))
    if not len(gaps) or gaps.min() < 1e-6 * np.abs(values).max():  # that is only a float32's
        return 0.0
    least = float(gaps.min())
    for size in (least, least / 2.0, least / 3.0):  # few values may have no neighbour
        off_grid = np.abs(gaps / size - np.rint(gaps / size)) > 0.02
        if off_grid.mean() <= 0.05:
            return size
    return 0.0


def noise_at_rest(readings: Readings) -> float:
    """The deviation about a straight line in time, which takes in noise that lasts."""
    times, values = readings
    if len(values) < 4 or not np.ptp(times):
        return math.nan
    line = np.polynomial.Polynomial.fit(times, values - values[0], 1)
    return math.sqrt(float(np.sum((values - values[0] - line(times)) ** 2)) / (len(values) - 2))


def noise_in_motion(readings: Readings) -> float:
    """The deviation from one reading to the next. Second differences take out the slope."""
    gaps = np.diff(readings.times)
    if len(gaps) < 3:
        return math.nan
    unbroken = np.maximum(gaps[1:], gaps[:-1]) <= _PAUSE * np.median(gaps)
    bends = np.abs(np.diff(readings.values, 2))[unbroken]
    if not len(bends):
        return math.nan
    usual = bends[bends <= 4.0 * max(np.percentile(bends, 90), step(readings.values))]  # no spikes
    return math.sqrt(float(np.mean(usual**2)) / 6.0)


def saturated_share(values: Array) -> float:
    """The share of readings that pile up at the highest value, as noise alone would not have it."""
    levels, counts = np.unique(values, return_counts=True)
    if len(levels) < 4 or counts[-1] < max(5, 4 * counts[-4:-1].max()):
        return 0.0
    return float(counts[-1] / len(values))


def likely_sensor(values: Array, says_light: bool) -> str:
    """rf, light or raw. `says_light` is whether the topic's type or name does."""
    values = values[np.isfinite(values)]
    if len(values) and np.mean((values >= -130) & (values <= -10)) >= 0.9:
        return "rf"
    return "light" if says_light and len(values) and np.mean(values >= 0) >= 0.9 else "raw"
