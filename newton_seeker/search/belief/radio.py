"""A noisy signal that passes through walls: every reading counts, and each says little."""

from __future__ import annotations

import math
from collections.abc import Generator

import numpy as np

from newton_seeker.search.belief.likelihood import Likelihood, Prior
from newton_seeker.search.belief.posterior import on_lattice
from newton_seeker.search.belief.samples import merged, squares
from newton_seeker.search.mapping.occupancy import Array, Grid, WallCounts

SUPPORT = 2.0
"""The log-likelihood against no source, from which the readings point somewhere."""

# In dB. A path-loss exponent n gives a gain of 4.3·n.
_PRIOR = Prior(
    heights=(0.4, 1.1, 2.3),
    dipoles=(1.1, 2.3),
    gain=(8.5, 1.5, 0.0),
    antenna=3.0,
    wall_loss=(3.2, 1.2),
)
_SHADOWS = (1.3, 1.2)  # deviation and correlation length of what the model misses
_DOUBT = 7.0  # dB below the strongest place, at which that has doubled: weak signals are echoes
_CAUTION = 1.5  # times the variance of the noise, since fades are not Gaussian
_MARGIN = 0.8  # m at the usual scatter
_USUAL_DENSITY = 11.0  # dB²·s, of multipath and noise
_BLOCK = 3.5  # s, longer than those last
_USUAL_SCATTER = 2.4  # dB from one reading to the next
_WIDEST = 150.0  # dB from the median; beyond it a level is nonsense
_MOST = 90  # samples in the likelihood
_RECENT = 16  # samples that are held against earlier visits


def decibel(samples: Array, sensor: str) -> float:
    """One dB in the signal's unit. A raw signal is taken to scatter as a radio's does."""
    return 1.0 if sensor == "rf" else max(np.sqrt(samples["noise"].mean()), 1e-100) / _USUAL_SCATTER


def in_decibels(stretches: Array, sensor: str) -> Array:
    """The samples, with levels in dB from their median."""
    scaled, levels = stretches.copy(), stretches["level"] - np.median(stretches["level"])
    scaled["level"] = np.clip(levels / decibel(stretches, sensor), -_WIDEST, _WIDEST)
    scaled["noise"] /= decibel(stretches, sensor) ** 2
    return scaled


def smoothed(samples: Array) -> Array:
    """Each level, averaged over about a metre of the path."""
    window = np.ones(min(len(samples), 11))
    sums: Array = np.convolve(samples["level"], window, "same")
    return sums / np.convolve(np.ones(len(samples)), window, "same")


def noise_density(stretches: Array) -> float:
    """dB²·s: the variance of a mean over T seconds is this over T. It is measured as it goes."""
    blocks = merged(stretches, (stretches["t"] // _BLOCK).astype(np.int64))["level"]
    if len(blocks) < 3:
        return _USUAL_DENSITY
    bends = np.diff(blocks, 2) ** 2 / 6.0
    without_steps = np.minimum(bends, 12.0 * np.median(bends))
    measured, share = _BLOCK * float(without_steps.mean()), len(blocks) / (len(blocks) + 6.0)
    return max(share * measured + (1.0 - share) * _USUAL_DENSITY, 0.4 * _USUAL_DENSITY)


def _levels_about(samples: Array) -> Array:
    """The mean level within about a metre of each sample."""
    places = samples["place"]
    weights = np.exp(-np.minimum(np.abs(places[:, None] - places) ** 2, 50.0)) * samples["count"]
    levels: Array = weights @ samples["level"] / weights.sum(axis=1)
    return levels


def margin(samples: Array) -> float:
    """Metres to add to a radius. The echoes that scatter the readings also move their peak."""
    return _MARGIN * math.sqrt(_roughness(samples))


def _roughness(samples: Array) -> float:
    """The power of the scatter from one reading to the next, as a multiple of the usual."""
    return float(samples["noise"].mean()) / _USUAL_SCATTER**2


def weigh(
    samples: Array, places: Array, grid: Grid | None = None
) -> Generator[None, None, tuple[Array, float]]:
    """The likelihood of a lattice of places, and the best one's log-likelihood against no source.

    The samples are in decibels. Yields between steps.
    """
    strongest = complex(samples["place"][smoothed(samples).argmax()])
    data, density = _thinned(samples, strongest), noise_density(samples)
    gaps = np.abs(data["place"][:, None] - data["place"])
    levels = _levels_about(data)
    deviations = _SHADOWS[0] * (1.0 + (levels.max() - levels) / _DOUBT)
    errors = np.outer(deviations, deviations) * np.exp(-gaps / _SHADOWS[1])
    errors += np.diag(_CAUTION * density / np.maximum(data["duration"], 0.4))
    errors *= max(density / _USUAL_DENSITY, _roughness(samples), 1.0)
    yield
    walls = None if grid is None else WallCounts(grid, data["place"])
    model = Likelihood(data, data["level"], errors, _PRIOR, walls)
    yield
    weights = yield from on_lattice(model, places, strongest)
    return weights, float(model(places.ravel()[[weights.argmax()]])[0])


def _thinned(samples: Array, centre: complex) -> Array:
    """At most _MOST means: in detail about `centre`, and more coarsely away from it."""
    places = samples["place"]
    quarter = np.floor(np.angle(samples["heading"]) * 2.0 / np.pi).astype(np.int64) % 4
    away = np.abs(places - centre)
    for step in range(24):
        side, detail = 0.5 * 1.1**step, max(12.0 * 0.7**step, 3.0)
        coarseness = np.ceil(np.log2(np.maximum(away / detail, 1.0))).astype(np.int64)
        keys = squares(places, side * 2.0**coarseness) * 128 + 4 * coarseness
        keys += quarter * (coarseness == 0) * (step < 4)
        if len(np.unique(keys)) <= _MOST:
            break
    return merged(samples, keys)


def outdated(stretches: Array) -> Array | None:
    """Which samples to drop, if places that were visited before now read quite differently."""
    recent = stretches[-_RECENT:]
    is_old = stretches["t"] < recent["t"][0] - 3.0
    old = stretches[is_old]
    pairs = np.abs(recent["place"][:, None] - old["place"]) < 0.4
    again = pairs.any(axis=1)
    if np.count_nonzero(again) < 0.75 * _RECENT:
        return None
    weights = (pairs[again] / pairs[again].sum(axis=1, keepdims=True)).mean(axis=0)
    change, turn = (recent[n][again].mean() - weights @ old[n] for n in ("level", "heading"))
    noise = np.sqrt(2.0 * noise_density(stretches) / recent["duration"][again].sum())
    return is_old if abs(change) > 3.0 + 4.0 * noise + 4.5 * abs(turn) else None  # dB, antenna last
