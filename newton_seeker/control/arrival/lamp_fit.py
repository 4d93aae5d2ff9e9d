"""Where a lamp stands, from the way in which the lines of equal light bend round it.

    ln lux = a + b·r + c·r² + b·ε·∂r/∂k + e,    r = |place − s|,    e ~ N(0, σ²K)

The coefficients and σ are fitted by generalised least squares for each place s on a polar grid. So
nothing is assumed of the lamp but that it shines alike in all directions. K lets the light depart
smoothly from that, as what walls reflect does. ε is the error in the gain k of the base's yaw rate,
which bends the reckoned path just as a nearer lamp would bend the light.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.arrival.trail import Bins

Array = NDArray[np.float64]
Points = NDArray[np.complex128]

_TURNS = 1.6  # of the path, which is all that the reckoning holds together
_SPACING = 0.03  # m that the robot must move for another reading to count
_FEWEST, _ENOUGH, _MOST = 12, 32, 80  # readings
_POOL = 0.7  # ln lux below the brightest; dimmer readings may lie beyond a lampshade's edge
_SHADED, _ROUNDS = 2.0, 3  # median errors below the fit at which a reading is dropped; how often
_GAIN_ERROR = 0.04  # the deviation of ε
_SMOOTH, _LENGTH = 3.0, 0.5  # the departure's variance over the noise's, and its length in m
_LASTING, _SPAN = 2.0, 10.0  # the same for errors that last, and their span in s
_RANGES = np.geomspace(0.12, 4.0, 26)
_COMPASS = np.exp(1j * np.linspace(0.0, math.tau, 24, endpoint=False))
_FAN = np.exp(1j * np.linspace(-0.45, 0.45, 15))


class LampFit(NamedTuple):
    """Places are x + iy, in the frame of the newest reading."""

    sources: Points
    chances: Array  # of each of those
    dimmest: float  # the lowest signal among the readings that were used


def fit_lamp(bins: Bins) -> LampFit | None:
    """None if the path is too short, or the light along it never changes."""
    places = bins.x + 1j * bins.y
    steps = np.diff(places, prepend=places[:1])
    kept = _in_the_pool(bins, places)
    bend = np.cumsum(1j * (bins.heading - bins.heading[-1:]) * steps)  # ∂place/∂k
    fit = None
    for _ in range(_ROUNDS):
        signal = bins.signal[kept]
        if len(kept) < _FEWEST or not np.ptp(signal) > 0:
            break
        fit = _posterior(places[kept], bend[kept] - bend[-1], bins.t[kept], signal)
        # What the lamp stands on casts a shadow, so readings are trimmed on the dim side only.
        powers = np.vander(abs(places[kept] - fit.sources[fit.chances.argmax()]), 3)
        errors = signal - powers @ np.linalg.lstsq(powers, signal, rcond=None)[0]
        kept = kept[errors > -_SHADED * np.median(abs(errors))]
    return fit


def _in_the_pool(bins: Bins, places: Points) -> NDArray[np.intp]:
    """The brighter of the recent bins, brightest first, without those at which the robot stood."""
    turning = np.cumsum(abs(np.diff(bins.heading, prepend=bins.heading[:1])))
    moving, last = [], complex(math.inf)
    for index in np.flatnonzero(turning > turning[-1:] - _TURNS * math.tau)[::-1]:
        if abs(places[index] - last) > _SPACING:
            moving.append(index)
            last = places[index]
    ranked = np.array(sorted(moving[:_MOST], key=lambda index: -bins.signal[index]), np.intp)
    bright = np.count_nonzero(bins.signal[ranked] > bins.signal[ranked[:1]] - _POOL)
    return ranked[: max(bright, min(_ENOUGH, len(ranked) // 2))]


def _posterior(places: Points, bend: Points, times: Array, signal: Array) -> LampFit:
    count, centred = len(signal), signal - signal.mean()
    k = np.eye(count) + 1e6  # the constant leaves a as good as free
    k += _SMOOTH * np.exp(-0.5 * (abs(places[:, None] - places) / _LENGTH) ** 2)
    k += _LASTING * np.exp(-np.minimum(abs(times[:, None] - times) / _SPAN, 50.0))
    whiten = np.linalg.inv(np.linalg.cholesky(k))
    y = whiten @ (centred / centred.std())

    def likelihood(sources: Points) -> Array:
        """By Gram-Schmidt, for all the sources at once."""
        outward = places[:, None] - sources
        r = np.maximum(abs(outward), 1e-9)
        by_gain, r = (bend[:, None] * outward.conj()).real / r, r - r.mean(axis=0)
        f, g, h = whiten @ r, whiten @ (r * r), whiten @ by_gain
        g, h = _without(g, f), _without(h, f)
        h = _without(h, g)
        slope = (y @ f) / _squares(f)
        left = y @ y - (y @ f) * slope - (y @ g) ** 2 / _squares(g)
        ridge = abs(left) / (count - 4) / np.maximum(_GAIN_ERROR * abs(slope), 1e-9) ** 2
        left -= (y @ h) ** 2 / (_squares(h) + ridge)
        left[centred @ r > 0] = y @ y  # light that grows with r is no lamp's
        logs = -0.5 * (count - 4) * np.log(np.maximum(left, 1e-30))
        return np.asarray(np.exp(logs - logs.max()))

    centre, around = places[signal.argmax()], np.outer(_RANGES[2::4], _COMPASS).ravel()
    towards = around[likelihood(centre + around).argmax()]
    offsets = np.outer(_RANGES, _FAN * towards / abs(towards)).ravel()
    chances = likelihood(centre + offsets) * abs(offsets)  # any range is as likely as another
    return LampFit(centre + offsets, chances / chances.sum(), float(signal.min()))


def _squares(columns: Array) -> Array:
    return np.asarray(np.maximum((columns * columns).sum(axis=0), 1e-24))


def _without(columns: Array, others: Array) -> Array:
    """Each column, less its projection on the same column of `others`."""
    return np.asarray(columns - others * (columns * others).sum(axis=0) / _squares(others))
