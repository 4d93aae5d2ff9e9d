"""A noisy signal that passes through walls: every reading counts, and each says little."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from newton_seeker.search.grid import Array
from newton_seeker.search.likelihood import Likelihood, Prior
from newton_seeker.search.track import merged, squares

# In dB. A path-loss exponent n gives a gain of 4.3·n. The floor keeps a gentle hump of shadowing
# from passing for the source.
_PRIOR = Prior(heights=(0.5, 1.7), gain=(11.5, 3.0, 7.0), antenna=2.5)
_SHADOWS = (2.2, 0.9)  # deviation and correlation length
_WALLS = (3.0, 3.0)  # the same for what walls take, which comes in steps
_LOBES = (0.9, 3.0)  # the same for the antenna's second harmonic
_FADING = 14.0  # dB², of one reading: multipath and noise
_FADING_TIME = 0.5  # s for which that lasts
_USUAL_SCATTER = 2.4  # dB from one reading to the next
_BLUR = 0.5  # m over which the measured level is averaged
_MOST = 130  # stretches in the likelihood
_RECENT = 16  # stretches that are held against earlier visits


def in_decibels(stretches: Array) -> Array:
    """A signal of unknown unit, scaled so that it scatters as a radio's does."""
    scaled = stretches.copy()
    scaled["level"] -= scaled["level"][0]
    scaled["level"] *= _USUAL_SCATTER / (np.sqrt(scaled["noise"].mean()) or 1.0)
    return scaled


def strongest(stretches: Array) -> tuple[complex, float]:
    """The place and the level of the best metre of the path."""
    width = min(len(stretches), 10)
    means = np.convolve(stretches["level"], np.full(width, 1.0 / width), "valid")
    best = int(means.argmax())
    return complex(stretches["place"][best + width // 2]), float(means[best])


def likelihood(stretches: Array, walls: bool = True) -> Likelihood:
    """From all stretches: in detail about the strongest place, and more coarsely away from it."""
    places = stretches["place"]
    quarter = np.floor(np.angle(stretches["heading"]) * 2.0 / np.pi).astype(np.int64) % 4
    away = np.abs(places - strongest(stretches)[0])
    for detail in 16.0 * 0.6 ** np.arange(12):
        coarseness = np.ceil(np.log2(np.maximum(away / detail, 1.0))).astype(np.int64)
        keys = squares(places, 0.5 * 2.0**coarseness) * 128 + 4 * coarseness
        keys += quarter * (coarseness == 0)
        if len(np.unique(keys)) <= _MOST:
            break
    data = merged(stretches, keys)

    gaps = np.abs(data["place"][:, None] - data["place"])
    lobes = data["heading"] ** 2
    covariance = _SHADOWS[0] ** 2 * np.exp(-0.5 * (gaps / _SHADOWS[1]) ** 2)
    covariance += (_WALLS[0] if walls else 1.0) ** 2 * np.exp(-gaps / _WALLS[1])
    covariance += _LOBES[0] ** 2 * np.exp(-gaps / _LOBES[1]) * np.outer(lobes, lobes.conj()).real
    independent = np.minimum(data["count"], np.maximum(data["duration"] / _FADING_TIME, 1.0))
    covariance += np.diag(0.5 + _FADING / independent)
    return Likelihood(data, data["level"], covariance, _PRIOR)


def near_the_top(stretches: Array, places: Array, spacing: float) -> Array:
    """A weight for each place of a lattice: low where the level was measured, and is not the best.

    A source that hangs high has a broad peak, whose top the formula alone can miss by metres.
    """
    index = (stretches["place"] - places[0, 0]) / spacing
    rows, columns = np.rint(index.imag).astype(int), np.rint(index.real).astype(int)
    inside = (rows >= 0) & (rows < places.shape[0]) & (columns >= 0) & (columns < places.shape[1])
    flat, kept = (rows * places.shape[1] + columns)[inside], stretches[inside]

    def blurred(values: Array | float) -> Array:
        sums = np.bincount(flat, kept["duration"] * values, places.size).reshape(places.shape)
        result: Array = ndimage.gaussian_filter(
            sums, _BLUR / spacing, mode="constant", truncate=2.5
        )
        return result

    time = blurred(1.0) + 1e-9
    level, one_way = (
        blurred(kept["level"]) / time,
        np.hypot(blurred(kept["heading"].real), blurred(kept["heading"].imag)) / time,
    )
    seconds = time * 2.0 * np.pi * (_BLUR / spacing) ** 2
    doubt = np.sqrt(1.0 + _FADING / seconds + (_PRIOR.antenna * one_way) ** 2)
    measured = seconds > 1.0
    if not measured.any():
        return np.ones(places.shape)
    shortfall = np.maximum((level - 0.5 * doubt)[measured].max() - level, 0.0) * measured
    weights: Array = np.exp(-0.5 * (shortfall / doubt) ** 2) + 0.01
    return weights


def outdated(stretches: Array) -> Array | None:
    """Which stretches to drop, if places that were visited before now read quite differently."""
    recent = stretches[-_RECENT:]
    is_old = stretches["t"] < recent["t"][0] - 3.0
    old = stretches[is_old]
    pairs = np.abs(recent["place"][:, None] - old["place"]) < 0.4
    again = pairs.any(axis=1)
    if np.count_nonzero(again) < 0.75 * _RECENT:
        return None
    weights = (pairs[again] / pairs[again].sum(axis=1, keepdims=True)).mean(axis=0)
    change, turn = (recent[n][again].mean() - weights @ old[n] for n in ("level", "heading"))
    return is_old if abs(change) > 8.0 + 4.5 * abs(turn) else None  # the antenna may do the rest
