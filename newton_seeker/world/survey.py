"""A measured field: scattered samples, smoothed onto a grid."""

from __future__ import annotations

import functools
import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, spatial

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.field_spec import FieldSpec
from newton_seeker.world.file_version import file_version
from newton_seeker.world.survey_file import read_samples

_MAX_CELLS = 1000  # along a side
_LEAST_SMOOTHING = 0.25  # m, unless the survey is small or the user asks for less
_REACH = 2.0  # times the smoothing; farther from every sample is outside the survey


class Survey:
    """A Gaussian-weighted mean of the samples. A look-up interpolates between four cells."""

    def __init__(
        self,
        samples: NDArray[np.float64],
        smoothing: float,
        outside: str,
        peak_smoothing: float = 0.0,
    ) -> None:
        self._recorded = samples
        samples = samples[np.lexsort(samples.T)]  # so that the order of rows cannot matter
        places, values = samples[:, :2], samples[:, 2]
        size = float(np.ptp(places, axis=0).max())
        if not smoothing:
            distinct = np.unique(places, axis=0)
            spacing = float(np.median(spatial.cKDTree(distinct).query(distinct, k=2)[0][:, 1]))
            smoothing = max(min(_LEAST_SMOOTHING, size / 20.0), 0.6 * spacing)
        smoothing = min(smoothing, size)
        margin = (_REACH + 1.0) * smoothing
        self._cell = cell = max(smoothing / 4.0, (size + 2.0 * margin) / _MAX_CELLS)
        origin = places.min(axis=0) - margin
        self._origin = (float(origin[0]), float(origin[1]))
        index = tuple(np.rint((places - origin) / cell).astype(int).T)
        shape = tuple(np.ceil((np.ptp(places, axis=0) + 2.0 * margin) / cell).astype(int) + 2)
        counts, sums = np.zeros(shape), np.zeros(shape)
        np.add.at(counts, index, 1.0)
        np.add.at(sums, index, values)

        def mean(deviation: float) -> NDArray[np.float64]:
            top, bottom = (
                ndimage.gaussian_filter(grid, deviation / cell, mode="constant")
                for grid in (sums, counts)
            )
            return np.asarray(top / np.maximum(bottom, 1e-300))

        inside = ndimage.distance_transform_edt(counts == 0) <= _REACH * smoothing / cell
        beyond, nearest = ndimage.distance_transform_edt(~inside, return_indices=True)
        self._grid = mean(smoothing)[tuple(nearest)]
        self._lowest = float(self._grid.min())
        self._fade = 2.0 * cell / size  # per cell
        self._grid = self._lowest + (self._grid - self._lowest) * np.exp(-self._fade * beyond)
        if outside == "silent":
            self._grid[~inside] = np.nan
        # The source is the visited place where the broad shape peaks, not the luckiest fade.
        broad = np.where(
            counts > 0, mean(min(peak_smoothing, 2.0 * size) or 2.0 * smoothing), -np.inf
        )
        i, j = np.unravel_index(np.argmax(broad), broad.shape)
        self._peak = (self._origin[0] + int(i) * cell, self._origin[1] + int(j) * cell)

    def value(self, x: float, y: float, t: float) -> float:
        """The smoothed value.

        Outside the survey it is NaN if `silent`. Otherwise the nearest value fades toward the
        lowest, by 1/e in half the survey's size. Held level, it would make endless ridges.
        """
        grid = self._grid
        place = ((x - self._origin[0]) / self._cell, (y - self._origin[1]) / self._cell)
        u, v = (min(max(along, 0.0), cells - 1.000001) for along, cells in zip(place, grid.shape))
        i, j = math.floor(u), math.floor(v)
        (a, b), (c, d) = grid[i : i + 2, j : j + 2].tolist()
        near, far = a + (v - j) * (b - a), c + (v - j) * (d - c)
        above = float(near + (u - i) * (far - near)) - self._lowest
        return self._lowest + above * math.exp(-self._fade * math.dist(place, (u, v)))

    def peaks(self, t: float) -> list[tuple[float, float]]:
        """The field's own peak, which need not be where the transmitter hangs."""
        return [self._peak]

    @functools.cached_property
    def residuals(self) -> list[float]:
        """What the smoothing leaves of each sample, in recorded order."""
        return [value - self.value(x, y, 0.0) for x, y, value in self._recorded.tolist()]


def load_survey(spec: FieldSpec) -> Survey:
    """The survey that a scenario's `field` section names."""
    path, how = Path(spec.file), (spec.smoothing, spec.outside, spec.peak_smoothing)
    return _load(path, file_version(path), spec.column, how)


@functools.lru_cache(maxsize=8)
def _load(path: Path, version: object, column: str, how: tuple[float, str, float]) -> Survey:
    samples = read_samples(path, column)
    if len({sample[:2] for sample in samples}) < 3:
        raise SeekerError(f"{path} needs values at three places or more")
    return Survey(np.array(samples), *how)
