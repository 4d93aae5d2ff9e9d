"""Where a lamp stands, from the way in which the lines of equal light bend round it.

    signal = a + b·r + c·r² + d·r³ + ε·∂r/∂k + e,    r = |place − s|,    e ~ N(0, σ²K)

The coefficients and σ are fitted by generalised least squares for each place s on a polar grid. So
nothing is assumed of the lamp but that it shines alike in all directions. K lets the light depart
smoothly from that, as what walls reflect does. k is the gain of the base's yaw rate: an error of
3 % in it bends the reckoned path as much as a lamp 3 m away bends the light.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.arrival.trail import Bins

Array = NDArray[np.float64]
Points = NDArray[np.complex128]

_TURNS = 2.0  # of the path, which is all that the reckoning holds together
_WINDOW = 1.2  # m about the brightest place, within which readings count
_SPACING = 0.05  # m that the robot must move for another to count
_FEWEST, _MOST = 12, 64
_RANGES = np.geomspace(0.12, 4.0, 26)
_COMPASS = np.exp(1j * np.linspace(0.0, math.tau, 24, endpoint=False))
_FAN = np.exp(1j * np.linspace(-0.45, 0.45, 15))
_SMOOTH, _LENGTH = 3.0, 0.5  # the departure's variance over the noise's, and its length in m
_LASTING, _SPAN = 2.0, 10.0  # the same for errors that last, and their span in s


class LampFit(NamedTuple):
    """Places are x + iy."""

    sources: Points
    chances: Array  # of each of those
    usual: float  # the median signal of the readings that were used


def fit_lamp(bins: Bins) -> LampFit | None:
    """In the frame of the newest bin. None if the path is too short, or the light never changes."""
    turned = bins.heading - bins.heading[-1:]
    bins = Bins(*(column[abs(turned) < _TURNS * math.tau] for column in bins))
    if len(bins.t) < _FEWEST:
        return None
    places, turned, brightest = bins.x + 1j * bins.y, turned[-len(bins.t) :], bins.signal.argmax()
    kept = _spread_out(places, places[brightest])
    if len(kept) < _FEWEST or not np.ptp(bins.signal[kept]) > 0:
        return None
    bend = np.cumsum(1j * turned * np.diff(places, prepend=places[0]))  # ∂place/∂k
    centre, bend, places = places[brightest], (bend - bend[-1])[kept, None], places[kept, None]
    times, signal = bins.t[kept, None], bins.signal[kept] - bins.signal[kept].mean()
    k = np.eye(len(kept)) + 1e6  # the constant leaves a as good as free
    k += _SMOOTH * np.exp(-0.5 * (abs(places - places.T) / _LENGTH) ** 2)
    k += _LASTING * np.exp(-np.minimum(abs(times - times.T) / _SPAN, 50.0))
    whiten = np.linalg.inv(np.linalg.cholesky(k))
    y = whiten @ (signal / signal.std())

    def likelihood(sources: Points) -> Array:
        outward = places - sources
        r = np.maximum(abs(outward), 1e-9)
        by_gain, r = (bend * outward.conj()).real / r, r - r.mean(axis=0)
        left = np.full(len(sources), y @ y)
        basis: list[Array] = []
        for column in (r, r * r, r * r * r, by_gain):  # Gram-Schmidt, for all sources at once
            f = whiten @ column
            for earlier in basis:
                f -= earlier * (earlier * f).sum(axis=0)
            basis.append(f / np.maximum(np.linalg.norm(f, axis=0), 1e-12))
            left -= (y @ basis[-1]) ** 2
        left[signal @ r > 0] = y @ y  # light that grows with r is no lamp's
        logs = -0.5 * (len(kept) - 5) * np.log(np.maximum(left, 1e-30))
        return np.asarray(np.exp(logs - logs.max()))

    around = np.outer(_RANGES[2::4], _COMPASS).ravel()
    towards = around[likelihood(centre + around).argmax()]
    offsets = np.outer(_RANGES, _FAN * towards / abs(towards)).ravel()
    chances = likelihood(centre + offsets) * abs(offsets)  # any range is as likely as another
    return LampFit(centre + offsets, chances / chances.sum(), float(np.median(bins.signal[kept])))


def _spread_out(places: Points, centre: complex) -> list[int]:
    """The newest places near the centre, without those at which the robot stood still."""
    kept: list[int] = []
    last = complex(math.inf)
    for index, place in reversed(list(enumerate(places.tolist()))):
        if abs(place - centre) < _WINDOW and abs(place - last) > _SPACING:
            kept.append(index)
            last = place
    return kept[:_MOST]
