"""Where a recorded drive puts the source."""

from __future__ import annotations

import math
from collections.abc import Generator
from typing import NamedTuple, TypeVar

import numpy as np
from scipy import spatial

from newton_seeker.search.belief import light, radio
from newton_seeker.search.belief.posterior import Belief, on_lattice
from newton_seeker.search.belief.samples import Track, is_clean
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.view import Raster

Result = TypeVar("Result")

_MARGIN = 12.0  # m around the path
_CELLS = 160  # along the longer side
_NEAR_THE_PATH = 1.5  # m; people drive where they expect the source, so farther places count less


class Located(NamedTuple):
    """An estimate from readings alone, with no map."""

    belief: Raster
    estimate: tuple[float, float]
    covariance: Array
    radius: float = math.inf  # m about the estimate that hold the source nine times in ten
    points: bool = True  # false if the readings show no slope, so that the estimate means nothing


def estimate_source(poses: Array, signals: Array, sensor: str, period: float = 0.15) -> Located:
    """`poses` are rows of x, y and heading, one for each of the conditioned `signals`.

    Those came about `period` seconds apart.
    """
    track, values = Track(len(signals) + 1), np.exp(signals) if sensor == "light" else signals
    for index, ((x, y, heading), value) in enumerate(zip(poses.tolist(), values.tolist())):
        track.add(index * period, complex(x, y), heading, value)
    track.close(len(signals) * period)
    samples = track.samples

    low, high = poses[:, :2].min(axis=0) - _MARGIN, poses[:, :2].max(axis=0) + _MARGIN
    cell = float((high - low).max()) / _CELLS
    xs, ys = (np.arange(a, b, cell) + 0.5 * cell for a, b in zip(low, high))
    places = xs + 1j * ys[:, None]
    path = spatial.cKDTree(np.column_stack((samples["place"].real, samples["place"].imag)))
    away = path.query(np.stack((places.real, places.imag), axis=-1))[0]
    weights = (1.0 + (away / _NEAR_THE_PATH) ** 2) ** -1.5
    if is_clean(samples, sensor):
        levels = light.as_levels(samples, track.step, sensor == "light")
        top = levels["place"][levels["level"].argmax()]
        likelihood = light.likelihood(levels, top, light.RADII[1:])
        points, margin = likelihood is not None, light.MARGIN
        if likelihood is not None:
            weights *= _finish(on_lattice(likelihood, places, top))
    else:
        samples = radio.in_decibels(samples, sensor)
        chances, support = _finish(radio.weigh(samples, places))
        points, margin = support > radio.SUPPORT, radio.margin(samples)
        weights *= chances
    belief = Belief.of(places, weights)
    raster = Raster(belief.chances, (float(low[0]), float(low[1])), cell)
    estimate = (belief.estimate.real, belief.estimate.imag)
    return Located(raster, estimate, belief.covariance, belief.radius + margin, points)


def locate(
    poses: Array, signals: Array, sensor: str, period: float = 0.15
) -> tuple[Raster, tuple[float, float], Array]:
    """The belief, the estimate and its covariance, as `estimate_source` has them."""
    return estimate_source(poses, signals, sensor, period)[:3]


def _finish(steps: Generator[None, None, Result]) -> Result:
    try:
        while True:
            next(steps)
    except StopIteration as end:
        result: Result = end.value
        return result
