"""A clean signal that walls cut off: the slope at the brightest place tells nearly all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from newton_seeker.search.belief.likelihood import Likelihood, Prior
from newton_seeker.search.belief.samples import merged, squares
from newton_seeker.search.mapping.occupancy import Array

_PRIOR = Prior(heights=(0.8, 2.0))
_RADII = (0.9, 1.8, 3.6)  # m about the brightest place; a faint slope needs more of the path
_MISFIT = 0.2  # share of the signal's variation that the formula is not expected to fit
_CLEAR, _FAINT = 30.0, 9.0  # log-likelihoods: enough to look no wider, and enough to be a slope
_COMPASS = np.outer((0.3, 1.0, 3.0), np.exp(1j * np.linspace(0.0, 2.0 * np.pi, 24, endpoint=False)))
_GRAIN = 0.12  # variance of rounding, in steps²; above 1/12, as neighbours share it
_CONTRAST = 6.0  # times the noise of one reading
_MOST = 60  # stretches in the likelihood


class Brightest(NamedTuple):
    """The latest stretch that is, within the noise, as bright as any."""

    place: complex
    level: float
    tolerance: float  # a smaller difference in level may be noise
    t: float


def brightest(stretches: Array) -> Brightest:
    """The place from which to go on."""
    levels = stretches["level"]
    top = int(levels.argmax())
    near = stretches[max(top - 8, 0) : top + 9]
    tolerance = 4.5 * float(np.sqrt(near["noise"].mean() / near["count"].mean()))
    best = stretches[np.flatnonzero(levels >= levels[top] - tolerance)[-1]]
    return Brightest(complex(best["place"]), float(best["level"]), tolerance, float(best["t"]))


def is_flat(stretches: Array) -> bool:
    """Whether the last metre or more shows only noise, unlike any in sight of a lamp."""
    recent = stretches[-18:]
    if np.abs(recent["place"] - recent["place"][-1]).max() < 1.0:
        return False
    variation = np.var(recent["level"] - recent["level"][0])
    return bool(variation <= 2.5 * np.mean(recent["noise"] / recent["count"]))


def stands_out(stretches: Array, centre: complex) -> bool:
    """Whether the signal varies about `centre` as it does under a lamp, and not by a few steps."""
    near = stretches[np.abs(stretches["place"] - centre) < _RADII[1]]
    near = near[near["segment"] == near["segment"][near["level"].argmax()]]
    top = near[np.isclose(near["level"], near["level"].max(), rtol=1e-9, atol=0.0)]
    noise = max(np.sqrt(np.median(near["noise"])), top["grain"].max())
    return bool(np.ptp(near["level"]) > _CONTRAST * noise)


def likelihood(
    stretches: Array, centre: complex, radii: tuple[float, ...] = _RADII
) -> Likelihood | None:
    """From the stretches about `centre`, if they show a slope."""
    best, best_score = None, _FAINT
    for radius in radii:
        near = stretches[np.abs(stretches["place"] - centre) < radius]
        near = near[-8 * _MOST :]
        data = merged(near, squares(near["place"], radius / 9.0) * 1024 + near["segment"] % 1024)
        data = data[np.argsort(np.abs(data["place"] - centre), kind="stable")[:_MOST]]
        # Each segment has an offset of its own, so a shadow's edge is no slope.
        same = data["segment"][:, None] == data["segment"]
        levels = data["level"] - data["level"][0]
        levels -= same @ levels / same.sum(axis=1)
        scale = float(levels.std())
        if len(data) < 3 or not scale > 1e-100:
            continue
        gaps = np.abs(data["place"][:, None] - data["place"])
        covariance = 1e3 * same + _MISFIT**2 * np.exp(-0.5 * (gaps / radius) ** 2)
        noise = near["noise"].mean() / data["count"] + _GRAIN * near["grain"].max() ** 2
        noise = np.minimum(noise / scale**2, 1e6)
        found = Likelihood(data, levels / scale, covariance + np.diag(noise + 1e-3), _PRIOR)
        score = found(centre + _COMPASS.ravel()).max()
        if score > best_score:
            best, best_score = found, score
        if score > _CLEAR:
            break
    return best


def outdated(stretches: Array) -> Array | None:
    """Which stretches to drop, if the brightest place is much dimmer on a second visit."""
    best, recent = brightest(stretches), stretches[-6:]
    if recent["t"][0] < best.t + 5.0 or np.abs(recent["place"][2:4] - best.place).min() > 0.3:
        return None
    is_old: Array = stretches["t"] < recent["t"][0]
    about = is_old & (np.abs(stretches["place"] - best.place) < 0.6)
    about &= np.abs(stretches["t"] - best.t) < 5.0
    dimmest = stretches["level"][about].min()
    return is_old if recent["level"].max() < dimmest - 2.0 * best.tolerance else None
