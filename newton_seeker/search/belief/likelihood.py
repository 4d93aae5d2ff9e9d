"""How well a source at each place would explain the readings.

    y = a − b·ln √(r² + z²) + c·cos β + s·sin β + e

r is the distance to the source, z its height, and β its bearing from the robot's nose. The offset
a, the gain b, the antenna's c and s, and z are integrated out. The error e is a Gaussian process:
most of it is fixed in space, so a second visit to one spot makes the belief little surer.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from newton_seeker.search.mapping.occupancy import Array


class Prior(NamedTuple):
    """What is known of the source, in the unit of the levels."""

    heights: tuple[float, ...]  # m, equally likely
    gain: tuple[float, float, float] | None = None  # b's mean, deviation and floor, or just b > 0
    antenna: float = 0.0  # deviation of c and s


class Likelihood:
    """`covariance` is that of e, between the stretches."""

    def __init__(self, stretches: Array, levels: Array, covariance: Array, prior: Prior) -> None:
        self._prior = prior
        self._origin = complex(stretches["place"].mean())
        self._places = (stretches["place"] - self._origin).astype(np.complex64)[:, None]
        self._headings = stretches["heading"].astype(np.complex64)[:, None]
        # W turns e into independent errors of variance 1, and takes out the offset.
        root = linalg.cholesky(covariance, lower=True, check_finite=False)
        whiten = linalg.solve_triangular(root, np.eye(len(root)), lower=True, check_finite=False)
        offset = whiten.sum(axis=1)
        whiten -= np.outer(offset, offset @ whiten) / (offset @ offset)
        self._whiten = whiten.astype(np.float32)
        self._y = (whiten @ (levels - levels.mean())).astype(np.float32)

    def __call__(self, sources: Array) -> Array:
        """The log-likelihood of each place, less that of a field with no source."""
        prior, y, toward = self._prior, self._y, (sources - self._origin).astype(np.complex64)
        toward = toward - self._places
        r2 = toward.real**2 + toward.imag**2

        # An orthogonal basis for the antenna's two terms, under their prior.
        basis: list[tuple[Array, Array]] = []
        common = np.zeros(len(sources))
        if prior.antenna:
            bearing = toward * self._headings.conj() / np.sqrt(r2 + np.float32(0.05))
            cos, sin = (
                self._whiten @ np.ascontiguousarray(p) for p in (bearing.real, bearing.imag)
            )
            ridge = prior.antenna**-2
            cc = _dot(cos, cos) + ridge
            share = _dot(cos, sin) / cc
            ss = _dot(sin, sin) + ridge - share * share * cc
            basis = [(cos, cc), (sin - share.astype(np.float32) * cos, ss)]
            for term, norm in basis:
                common += 0.5 * ((y @ term) ** 2 / norm - np.log(norm / ridge))

        by_height = []
        for z in prior.heights:
            loss = np.log(r2 + np.float32(z * z))
            shape = self._whiten @ (np.float32(0.5) * (loss[0] - loss))
            ff, fy = _dot(shape, shape), (y @ shape).astype(float)
            for term, norm in basis:
                along = _dot(shape, term)
                ff, fy = ff - along * along / norm, fy - along * (y @ term) / norm
            by_height.append(_over_gain(np.maximum(ff, 1e-12), fy, prior))
        result: Array = common + np.logaddexp.reduce(by_height) - np.log(len(by_height))
        return result


def _dot(a: Array, b: Array) -> Array:
    product: Array = np.einsum("ij,ij->j", a, b).astype(float)
    return product


def _over_gain(ff: Array, fy: Array, prior: Prior) -> Array:
    """ln ∫ exp(b·fy − ½b²·ff) p(b) db."""
    result: Array
    if prior.gain is None:  # a prior as wide as the data call for, whatever their unit
        score = fy / np.sqrt(ff)
        result = 0.5 * score * score + special.log_ndtr(score)
        return result
    mean, deviation, floor = prior.gain
    precision = ff + deviation**-2
    gain = (fy + mean / deviation**2) / precision
    result = 0.5 * (gain * gain * precision - (mean / deviation) ** 2)
    result += special.log_ndtr((gain - floor) * np.sqrt(precision))
    result -= 0.5 * np.log(precision * deviation**2)
    return result
