"""Compare explanations of a trail, allowing for errors that are not independent.

    signal = a − b·ln(|place − s|² + z²) + e,    b ≥ 0,    e ~ N(0, σ²K)

The source's place s and the peak's width z come from a grid, and a, b and σ are fitted for each by
generalised least squares, so the sensor's gain and offset drop out. K holds what can mimic a peak:
shadowing, errors that last, and errors that follow the heading. Lengths are in found radii.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.arrival.trail import Bins
from newton_seeker.settings.parameters import Parameters

Array = NDArray[np.float64]

_FEWEST = 8  # bins
_LASTING = 5.0  # s for which an error lasts
_COHERENT = 2.0  # turns for which a pattern keeps its phase, as the source's bearing changes
_SECOND_HARMONIC = 0.7  # its variance, over that of the first
_BROAD = 4.0  # length over which a real field departs from the formula
_OFFSET = 100.0  # variance that leaves a as good as free
_WIDTHS = np.array((0.5, 1.5, 6.0, 30.0))  # z; the widest is a paraboloid


def _rings(*rings: tuple[float, int]) -> NDArray[np.complex128]:
    """Places x + iy, spread evenly over each ring, which is a radius and a count."""
    return np.concatenate([r * np.exp(1j * math.tau * np.arange(n) / n) for r, n in rings])


_NEAR = _rings((0.0, 1), (0.5, 6), (1.0, 12), (1.4, 12))
_FAR = _rings((2.3, 16), (3.2, 12), (5.0, 12), (12.0, 12))


class Errors(NamedTuple):
    """The variances that make up K. Only their ratios count."""

    reading: float  # independent from one reading to the next
    shadow: float  # fixed to the place
    lasting: float  # fading over seconds
    heading: float  # first and second harmonics of the heading
    broad: float = 0.0  # fixed to the place, and smooth
    passing: float = 0.0  # smooth in time, but not the same a turn later


_WARY = Errors(reading=4.0, shadow=1.0, lasting=1.0, heading=0.7)
_WITHOUT_PATTERN = (
    Errors(reading=4.0, shadow=1.0, lasting=0.5, heading=0.0),
    Errors(reading=0.3, shadow=1.0, lasting=3.0, heading=0.0, broad=10.0),
    Errors(reading=0.3, shadow=1.0, lasting=0.03, heading=0.0, broad=300.0, passing=3.0),
)
_PATTERN = 3.0  # the heading's variance, where it is taken to matter


class Support(NamedTuple):
    """Log-likelihood ratios in favour of a source near the robot."""

    over_far: float  # against the best place for one that is over two found radii away
    over_none: float  # against there being only errors


class Pattern(NamedTuple):
    """What the heading does to the signal."""

    support: float  # log-likelihood ratio, against its doing nothing
    deviation: float  # of that part of the signal, over the last turn
    rest: float  # of all else in the signal, over the same turn


def source_support(bins: Bins, place: tuple[float, float], p: Parameters) -> Support:
    """How well the trail bears out a source at about `place`."""
    if len(bins.t) < _FEWEST or not bins.signal.std() > 0:
        return Support(0.0, 0.0)
    fit = _Model(bins, place, p).fit(_WARY)
    near, far = fit.by_place[: len(_NEAR)].max(), fit.by_place[len(_NEAR) :].max()
    return Support(float(near - far), float(near - fit.without_source))


def heading_pattern(bins: Bins, p: Parameters) -> Pattern:
    """Tell the heading's part from the place's. That takes a turn, and a path that is no circle."""
    if len(bins.t) < _FEWEST or np.ptp(bins.heading) < math.tau or not bins.signal.std() > 0:
        return Pattern(0.0, 0.0, 0.0)
    model = _Model(bins, (bins.x[-1], bins.y[-1]), p)
    without = max(model.fit(errors).by_place.max() for errors in _WITHOUT_PATTERN)
    fits = (model.fit(errors._replace(heading=_PATTERN)) for errors in _WITHOUT_PATTERN)
    best = max(fits, key=lambda fit: fit.by_place.max())
    last_turn = abs(bins.heading - bins.heading[-1]) < math.tau
    pattern, rest = best.heading_part[last_turn], (bins.signal - best.heading_part)[last_turn]
    return Pattern(float(best.by_place.max() - without), float(pattern.std()), float(rest.std()))


class _Fit(NamedTuple):
    by_place: Array  # the log-likelihood of a source at each place, less a constant
    without_source: float
    heading_part: Array  # of each bin's signal, given the likeliest source


class _Model:
    """The parts of K and the candidate peaks, for one trail seen from one place."""

    def __init__(self, bins: Bins, place: tuple[float, float], p: Parameters) -> None:
        u = (bins.x - place[0] + 1j * (bins.y - place[1])) / max(p.found_radius, 1e-3)
        apart, age = abs(u[:, None] - u), abs(bins.t[:, None] - bins.t)
        turned, angle = age * abs(p.yaw_rate), bins.heading[:, None] - bins.heading
        harmonics = np.cos(angle) + _SECOND_HARMONIC * np.cos(2.0 * angle)
        self._heading = harmonics * _bell(turned / (_COHERENT * math.tau))
        self._parts = (  # in the order of Errors
            np.diag(1.0 / bins.readings),
            _bell(apart),
            np.exp(-np.minimum(age / _LASTING, 50.0)),
            self._heading,
            _bell(apart / _BROAD),
            _bell(turned),
        )
        squares = abs(u[:, None] - np.concatenate((_NEAR, _FAR))) ** 2
        peaks = -np.log(squares[:, :, None] + _WIDTHS**2).reshape(len(u), -1)
        self._peaks = peaks - peaks.mean(axis=0)
        self._scale = bins.signal.std()
        self._signal = (bins.signal - bins.signal.mean()) / self._scale

    def fit(self, errors: Errors) -> _Fit:
        """For each peak f: b = fᵀK⁻¹y / fᵀK⁻¹f, and 2·ln L = −(n − 2)·ln(eᵀK⁻¹e) − ln|K|."""
        f, y = self._peaks, self._signal
        k = _OFFSET + sum(share * part for share, part in zip(errors, self._parts) if share)
        inverse, log_det = np.linalg.inv(k), np.linalg.slogdet(k)[1]
        weighted = inverse @ f
        yy, fy, ff = y @ inverse @ y, y @ weighted, (f * weighted).sum(axis=0)
        b = np.maximum(fy, 0.0) / np.maximum(ff, 1e-30)
        left = np.append(np.maximum(yy - b * fy, 1e-9 * yy), yy)  # the last has no source
        likelihood = -0.5 * ((len(y) - 2) * np.log(left) + log_det)
        best = likelihood[:-1].argmax()
        heading_part = errors.heading * self._heading @ (inverse @ (y - b[best] * f[:, best]))
        by_place = likelihood[:-1].reshape(-1, len(_WIDTHS)).max(axis=1)
        return _Fit(by_place, float(likelihood[-1]), self._scale * heading_part)


def _bell(x: Array) -> Array:
    """exp(−x²/2), cut off before it gets so small that arithmetic on it is slow."""
    bell: Array = np.exp(-0.5 * np.minimum(x, 10.0) ** 2)
    return bell
