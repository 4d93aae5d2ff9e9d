"""A clean signal that walls cut off: the slope about the brightest place tells nearly all."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from newton_seeker.search.belief.likelihood import Likelihood, Prior
from newton_seeker.search.belief.samples import SAMPLE, merged, squares
from newton_seeker.search.mapping.occupancy import Array

LEVEL = np.dtype(
    [
        *SAMPLE.descr,
        ("reading", float),  # the level as the sensor has it
        ("tolerance", float),  # a smaller difference from this level may be noise
        ("segment", int),  # changes at the edge of a shadow
    ]
)
RADII = (0.9, 1.8, 3.6)
"""Metres about the brightest place in which a slope is sought; a faint one needs more path."""

MARGIN = 0.3
"""Metres to add to a radius: a shade or a bright wall moves a lamp's peak by that much."""

_PRIOR = Prior(heights=(0.2, 0.8, 2.0))
_SIGMAS = 4.0  # deviations in a tolerance
_WINDOW = 11  # samples over which the usual noise and the usual slope are taken
_MISFIT = 0.2  # share of the signal's variation that the formula is not expected to fit
_CLEAR, _FAINT = 30.0, 11.0  # log-likelihoods: enough to look no wider, and enough to be a slope
_COMPASS = np.outer((0.3, 1.0, 3.0), np.exp(1j * np.linspace(0.0, 2.0 * np.pi, 24, endpoint=False)))
_MOST = 60  # samples in the likelihood


def as_levels(samples: Array, step: float, logarithmic: bool) -> Array:
    """Records of LEVEL. Lux become ln(lux + step), so that darkness is one step below the rest."""
    levels = np.zeros(len(samples), LEVEL)
    for name in SAMPLE.names or ():
        levels[name] = samples[name]
    levels["reading"], scale = samples["level"], np.ones(len(samples))
    if logarithmic:
        scale = samples["level"] + max(step, 1e-4 * samples["level"].max())
        levels["level"] = np.log(scale)
    levels["noise"] = ndimage.median_filter(samples["noise"] / scale**2, _WINDOW)
    variance = levels["noise"] / samples["count"] + (step / scale) ** 2 / 12.0
    levels["tolerance"] = _SIGMAS * np.sqrt(variance)

    rises = np.abs(np.diff(levels["level"], prepend=levels["level"][0]))
    runs = np.abs(np.diff(samples["place"], prepend=samples["place"][0])) + 0.03
    usual = runs * ndimage.median_filter(rises / runs, _WINDOW)
    levels["segment"] = np.cumsum(rises > _SIGMAS * usual + 1.5 * levels["tolerance"])
    return levels


def likelihood(
    stretches: Array, centre: complex, radii: tuple[float, ...] = RADII
) -> Likelihood | None:
    """From the levels about `centre`, if they show a slope."""
    best, best_score = None, _FAINT
    for radius in radii:
        near = stretches[np.abs(stretches["place"] - centre) < radius][-8 * _MOST :]
        if len(near) < 3:
            continue
        data = merged(near, squares(near["place"], radius / 9.0) * 1024 + near["segment"] % 1024)
        data = data[np.argsort(np.abs(data["place"] - centre), kind="stable")[:_MOST]]
        # Each segment has an offset of its own, so a shadow's edge is no slope.
        same = data["segment"][:, None] == data["segment"]
        levels = data["level"] - data["level"][0]
        levels -= same @ levels / same.sum(axis=1)
        scale = float(levels.std())
        if not scale > 1e-100:
            continue
        gaps = np.abs(data["place"][:, None] - data["place"])
        covariance = 1e3 * same + _MISFIT**2 * np.exp(-0.5 * (gaps / radius) ** 2)
        noise = np.minimum((data["tolerance"] / _SIGMAS / scale) ** 2, 1e6)
        found = Likelihood(data, levels / scale, covariance + np.diag(noise + 1e-3), _PRIOR)
        score = found(centre + _COMPASS.ravel()).max()
        if score > best_score:
            best, best_score = found, score
        if score > _CLEAR:
            break
    return best
