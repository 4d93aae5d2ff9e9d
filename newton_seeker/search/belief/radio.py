"""A noisy signal that passes through walls: every reading counts, and each says little."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from newton_seeker.search.belief.likelihood import Likelihood, Prior
from newton_seeker.search.belief.samples import merged, squares
from newton_seeker.search.mapping.occupancy import Array

# In dB. A path-loss exponent n gives a gain of 4.3·n. The floor keeps a gentle hump of shadowing
# from passing for the source.
_PRIOR = Prior(heights=(0.5, 1.7), gain=(11.5, 3.0, 7.0), antenna=2.5)
_SHADOWS = (2.2, 0.9)  # deviation and correlation length
_WALLS = (3.0, 3.0)  # the same for what walls take, which comes in steps
_TREND = (5.0, 2.2)  # the same for the path loss, where no formula is used
_LOBES = (0.9, 3.0)  # the same for the antenna's second harmonic
_USUAL_DENSITY = 8.0  # dB²·s, of multipath and noise
_BLOCK = 3.5  # s, longer than those last
_USUAL_SCATTER = 2.4  # dB from one reading to the next
_WIDEST = 150.0  # dB from the median; beyond it a level is nonsense
_MOST = 130  # stretches in the likelihood
SUMMIT_PLACES = 130  # the most for `summit`
_DRAWS = np.random.RandomState(0).standard_normal((SUMMIT_PLACES, 300))
_RECENT = 16  # stretches that are held against earlier visits


def in_decibels(stretches: Array, sensor: str) -> Array:
    """A signal of unknown unit is scaled so that it scatters as a radio's does."""
    scaled = stretches.copy()
    level = stretches["level"] - np.median(stretches["level"])
    if sensor != "rf":
        level *= _USUAL_SCATTER / max(np.sqrt(stretches["noise"].mean()), 1e-100)
    scaled["level"] = np.clip(level, -_WIDEST, _WIDEST)
    return scaled


def strongest(stretches: Array) -> tuple[complex, float]:
    """The place and the level of the best metre of the path."""
    width = min(len(stretches), 10)
    means = np.convolve(stretches["level"], np.full(width, 1.0 / width), "valid")
    best = int(means.argmax())
    return complex(stretches["place"][best + width // 2]), float(means[best])


def noise_density(stretches: Array) -> float:
    """dB²·s: the variance of a mean over T seconds is this over T. It is measured as it goes."""
    blocks = merged(stretches, (stretches["t"] // _BLOCK).astype(np.int64))["level"]
    if len(blocks) < 3:
        return _USUAL_DENSITY
    bends = np.diff(blocks, 2) ** 2 / 6.0
    measured = _BLOCK * float(
        np.minimum(bends, 12.0 * np.median(bends)).mean()
    )  # less walls' steps
    share = len(blocks) / (len(blocks) + 6.0)
    return max(share * measured + (1.0 - share) * _USUAL_DENSITY, 0.5 * _USUAL_DENSITY)


class RadioModel:
    """All stretches: in detail about the strongest place, and more coarsely away from it."""

    def __init__(self, stretches: Array, walls: bool = True) -> None:
        self.strongest, top = strongest(stretches)
        self.contrast = top - float(np.percentile(stretches["level"], 20))
        self._walls = _WALLS[0] if walls else 1.0
        places = stretches["place"]
        quarter = np.floor(np.angle(stretches["heading"]) * 2.0 / np.pi).astype(np.int64) % 4
        away = np.abs(places - self.strongest)
        for step in range(24):
            side, detail = 0.5 * 1.1**step, max(12.0 * 0.7**step, 3.0)
            coarseness = np.ceil(np.log2(np.maximum(away / detail, 1.0))).astype(np.int64)
            keys = squares(places, side * 2.0**coarseness) * 128 + 4 * coarseness
            keys += quarter * (coarseness == 0) * (step < 4)
            if len(np.unique(keys)) <= _MOST:
                break
        self._data = data = merged(stretches, keys)

        lobes = np.outer(data["heading"] ** 2, data["heading"].conj() ** 2).real
        lobes *= _LOBES[0] ** 2 * np.exp(-_gaps(data["place"], data["place"]) / _LOBES[1])
        noise = 0.3 + noise_density(stretches) / np.maximum(data["duration"], 0.4)
        self._covariance = self._fixed(data["place"], data["place"]) + lobes + np.diag(noise)
        self.likelihood = Likelihood(data, data["level"], self._covariance, _PRIOR)

    def summit(self, places: Array, source: complex) -> Array:
        """The chance that the level is highest at each place, with no formula for how it falls.

        A source that hangs high has a broad peak, whose top the shadowing can move by metres. This
        draws smooth fields that fit the readings, and counts where they peak. `source` only
        serves to take out the antenna.
        """
        data, n = self._data, len(self._data)
        both, toward = np.append(data["place"], places), source - data["place"]
        bearing = toward * data["heading"].conj() / np.sqrt(np.abs(toward) ** 2 + 0.05)
        joint = _TREND[0] ** 2 * np.exp(-0.5 * (_gaps(both, both) / _TREND[1]) ** 2)
        joint[:n, :n] += (
            self._covariance + _PRIOR.antenna**2 * np.outer(bearing, bearing.conj()).real
        )
        joint[n:] += self._fixed(places, both)
        joint[n:, n:] += 0.01 * np.eye(len(places))
        root = linalg.cholesky(joint, lower=True, check_finite=False)
        levels = data["level"] - np.percentile(data["level"], 25)
        mean = root[n:, :n] @ linalg.solve_triangular(root[:n, :n], levels, lower=True)
        fields = mean[:, None] + root[n:, n:] @ _DRAWS[: len(places)]
        wins: Array = np.bincount(fields.argmax(axis=0), minlength=len(places))
        return wins / float(wins.sum())

    def _fixed(self, a: Array, b: Array) -> Array:
        """The covariance of the errors that are fixed in space."""
        gaps = _gaps(a, b)
        shadows = _SHADOWS[0] ** 2 * np.exp(-0.5 * (gaps / _SHADOWS[1]) ** 2)
        covariance: Array = shadows + self._walls**2 * np.exp(-gaps / _WALLS[1])
        return covariance


def _gaps(a: Array, b: Array) -> Array:
    gaps: Array = np.abs(a[:, None] - b)
    return gaps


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
    noise = np.sqrt(2.0 * noise_density(stretches) / recent["duration"][again].sum())
    return is_old if abs(change) > 3.0 + 4.0 * noise + 4.5 * abs(turn) else None  # dB, antenna last
