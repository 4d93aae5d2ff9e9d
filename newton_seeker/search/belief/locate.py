"""Where a recorded drive puts the source."""

from __future__ import annotations

import numpy as np

from newton_seeker.search.belief import light, radio
from newton_seeker.search.belief.inference import is_clean
from newton_seeker.search.belief.posterior import Belief
from newton_seeker.search.belief.samples import Track
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.view import Raster

_MARGIN = 3.0  # m around the path
_CELLS = 120  # along the longer side


def locate(
    poses: Array, signals: Array, sensor: str, period: float = 0.15
) -> tuple[Raster, tuple[float, float], Array]:
    """The belief, the estimate and its covariance, with no map.

    `poses` are rows of x, y and heading, one for each of the conditioned `signals`, which came
    about `period` seconds apart.
    """
    track = Track(len(signals) + 1)
    for index, ((x, y, heading), signal) in enumerate(zip(poses.tolist(), signals.tolist())):
        track.add(index * period, complex(x, y), heading, signal)
    track.close(len(signals) * period)
    stretches = track.stretches

    low, high = poses[:, :2].min(axis=0) - _MARGIN, poses[:, :2].max(axis=0) + _MARGIN
    cell = float((high - low).max()) / _CELLS
    xs, ys = (np.arange(a, b, cell) + 0.5 * cell for a, b in zip(low, high))
    places = xs + 1j * ys[:, None]
    if is_clean(stretches, sensor):
        likelihood = light.likelihood(stretches, light.brightest(stretches).place, (_MARGIN,))
    else:
        likelihood = radio.RadioModel(radio.in_decibels(stretches, sensor)).likelihood
    logs = np.array([likelihood(row) for row in places]) if likelihood else np.zeros(places.shape)
    belief = Belief.of(places, np.exp(logs - logs.max()))
    raster = Raster(belief.chances, (float(low[0]), float(low[1])), cell)
    return raster, (belief.estimate.real, belief.estimate.imag), belief.covariance
