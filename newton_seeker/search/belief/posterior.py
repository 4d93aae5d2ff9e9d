"""The chance that the source is at each of many places, and what follows from it."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from newton_seeker.search.mapping.occupancy import Array

CONFIDENCE = 0.9
"""The chance with which a radius holds the source."""

_COARSE, _FINE = 400, 300  # places at which the likelihood is worked out: all over, and at its best
_DRAWS = (np.arange(100) + 0.5) / 100  # for systematic resampling


class Belief(NamedTuple):
    """`chances` sum to 1."""

    places: Array
    chances: Array
    estimate: complex

    @classmethod
    def of(cls, places: Array, weights: Array) -> Belief:
        """From weights in proportion to the chances.

        The estimate is the mean of the densest half, so it does not fall between two rivals.
        """
        chances = weights / weights.sum()
        draws = places.ravel()[np.searchsorted(np.cumsum(chances), _DRAWS)]
        gaps = np.abs(draws[:, None] - draws)
        spans = np.median(gaps, axis=1)
        centre = spans.argmin()
        near = np.abs(places - draws[centre]) <= 1.5 * spans[centre]
        return cls(places, chances, complex(np.average(places[near], weights=chances[near])))

    def within(self, radius: float, place: complex) -> float:
        """The chance that the source is this near to a place."""
        return float(self.chances[np.abs(self.places - place) <= radius].sum())

    @property
    def radius(self) -> float:
        """The circle about the estimate that holds CONFIDENCE of the chance."""
        errors = np.abs(self.places - self.estimate).ravel()
        order = np.argsort(errors)
        last = order[np.cumsum(self.chances.ravel()[order]).searchsorted(CONFIDENCE)]
        return float(errors[last])

    @property
    def covariance(self) -> Array:
        """The mean square error of the estimate, as a 2 by 2 matrix."""
        errors = (self.places - self.estimate).ravel()
        xy = np.array((errors.real, errors.imag))
        matrix: Array = (xy * self.chances.ravel()) @ xy.T + 0.01 * np.eye(2)  # the lattice's share
        return matrix


def on_lattice(
    likelihood: Callable[[Array], Array], places: Array, focus: complex
) -> Generator[None, None, Array]:
    """The likelihood of a 2-D array of places, as a share of the greatest. Yields between steps.

    It is interpolated from a coarser lattice, except where it is high, and about `focus`.
    """
    stride = max(np.sqrt(places.size / _COARSE), 1.0)
    knots = [np.unique(np.linspace(0, n - 1, int(n / stride) + 2).round()) for n in places.shape]
    coarse = places[np.ix_(*(k.astype(int) for k in knots))]
    logs = likelihood(coarse.ravel()).reshape(coarse.shape)
    yield
    down, across = (
        np.array([np.interp(np.arange(k[-1] + 1), k, unit) for unit in np.eye(len(k))])
        for k in knots
    )
    logs = (down.T @ logs @ across).ravel()
    rank = np.where(np.abs(places - focus).ravel() < 1.7, np.inf, logs)
    best = np.argpartition(-rank, min(_FINE, rank.size - 1))[:_FINE]
    logs[best] = likelihood(places.ravel()[best])
    result: Array = np.exp(np.maximum(logs - logs.max(), -60.0)).reshape(places.shape)
    return result
