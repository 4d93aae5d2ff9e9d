"""How well a source at each place would explain the readings: Bayesian linear regression.

    y = a + b·f(r) + c·cos β + s·sin β − w·√n + e

r is the distance to the source along the floor, β its bearing from the robot's nose, and n the
number of mapped walls in between; behind the first, much of a signal comes round through doors. The
offset a, the gain b, the antenna's c and s, the loss w and the choice of profile f are integrated
out. The error e is a Gaussian process: most of it is fixed in space, so a second visit to one spot
makes the belief little surer.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from newton_seeker.search.mapping.occupancy import Array


class Prior(NamedTuple):
    """What is known of the source, in the unit of the levels."""

    heights: tuple[float, ...]  # m; f = −ln √(r² + z²) for each, and all profiles are as likely
    gain: tuple[float, float, float] | None = None  # b's mean, deviation and floor, or just b > 0
    antenna: float = 0.0  # deviation of c and s
    dipoles: tuple[float, ...] = ()  # heights of upright dipoles, which are weak right below
    wall_loss: tuple[float, float] = (0.0, 0.0)  # w's mean and deviation


_NULL = 0.08  # share of a dipole's power that echoes bring to the floor right below it


class Likelihood:
    """`covariance` is that of e, between the samples. `walls` gives n, by sample and source."""

    def __init__(
        self,
        stretches: Array,
        levels: Array,
        covariance: Array,
        prior: Prior,
        walls: Callable[[Array], Array] | None = None,
    ) -> None:
        self._prior, self._walls = prior, walls
        self._origin = complex(stretches["place"].mean())
        self._places = (stretches["place"] - self._origin).astype(np.complex64)[:, None]
        self._headings = stretches["heading"].astype(np.complex64)[:, None]
        # W turns e into independent errors of variance 1, and takes out the offset.
        root = linalg.cholesky(covariance, lower=True, check_finite=False)
        whiten = linalg.solve_triangular(root, np.eye(len(root)), lower=True, check_finite=False)
        offset = whiten.sum(axis=1)
        whiten -= np.outer(offset, offset @ whiten) / (offset @ offset)
        self._whiten = whiten.astype(np.float32)
        self._y = (whiten @ (levels - levels.mean())).astype(np.float32)[:, None]

    def __call__(self, sources: Array) -> Array:
        """The log-likelihood of each place, less that of a field with no source."""
        prior, toward = self._prior, (sources - self._origin).astype(np.complex64) - self._places
        r2, y = toward.real**2 + toward.imag**2, np.repeat(self._y, len(sources), axis=1)

        terms: list[tuple[Array, float]] = []  # whitened, each with its coefficient's deviation
        if prior.antenna:
            bearing = toward * self._headings.conj() / np.sqrt(r2 + np.float32(0.05))
            parts = (np.ascontiguousarray(part) for part in (bearing.real, bearing.imag))
            terms += [(self._whiten @ part, prior.antenna) for part in parts]
        if self._walls is not None:
            terms.append((self._whiten @ np.sqrt(self._walls(sources)), prior.wall_loss[1]))
            y += np.float32(prior.wall_loss[0]) * terms[-1][0]
        logs = 0.5 * (np.square(self._y).sum() - _dot(y, y))

        # Gram-Schmidt: each term less what those before it explain.
        basis: list[tuple[Array, Array, Array]] = []
        for term, deviation in terms:
            norm = _dot(term, term) + deviation**-2
            for other, other_norm, _ in basis:
                share = _dot(term, other) / other_norm
                norm = norm - share * share * other_norm
                term = term - share.astype(np.float32) * other
            basis.append((term, norm, _dot(y, term)))
            logs += 0.5 * (basis[-1][2] ** 2 / norm - np.log(norm * deviation**2))

        by_profile = []
        for profile in _profiles(r2, prior):
            shape = self._whiten @ (profile - profile[0])
            ff, fy = _dot(shape, shape), _dot(y, shape)
            for term, norm, ty in basis:
                along = _dot(shape, term)
                ff, fy = ff - along * along / norm, fy - along * ty / norm
            by_profile.append(_over_gain(np.maximum(ff, 1e-12), fy, prior))
        result: Array = logs + np.logaddexp.reduce(by_profile) - np.log(len(by_profile))
        return result


def _profiles(r2: Array, prior: Prior) -> list[Array]:
    half = np.float32(0.5)
    plain = {z: -half * np.log(r2 + np.float32(z * z)) for z in prior.heights}
    cosines = {
        z: (r2 + np.float32(_NULL * z * z)) / (r2 + np.float32(z * z)) for z in prior.dipoles
    }
    return [*plain.values(), *(plain[z] + half * np.log(cosines[z]) for z in prior.dipoles)]


def _dot(a: Array, b: Array) -> Array:
    product: Array = np.einsum("ij,ij->j", a, b).astype(float)
    return product


def _over_gain(ff: Array, fy: Array, prior: Prior) -> Array:
    """ln ∫ exp(b·fy − ½b²·ff) p(b) db."""
    result: Array
    if prior.gain is None:  # a prior as wide as the data call for, whatever their unit
        score = fy / np.sqrt(ff)
        result = 0.5 * (score * score - np.log(ff / (1.0 + score * score)))
        result += special.log_ndtr(score)
        return result
    mean, deviation, floor = prior.gain
    precision = ff + deviation**-2
    gain = (fy + mean / deviation**2) / precision
    result = 0.5 * (gain * gain * precision - (mean / deviation) ** 2)
    result += special.log_ndtr((gain - floor) * np.sqrt(precision))
    result -= 0.5 * np.log(precision * deviation**2)
    return result
