"""How much the reading depends on which way the robot faces.

    signal = A·cos(angle − φ₁) + B·cos(2·angle − φ₂) + whatever else explains it

Turning on the spot, the angle is the heading. A late reading shifts φ₁ one way in a left turn and
the other way in a right turn, which gives the delay.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from newton_seeker.records.trajectory import Array

SIGNIFICANT = 4.0
"""Standard errors by which a pattern is more than noise would make."""

_DELAYS = np.arange(-0.3, 2.2, 0.01)  # s; odometry may be later than the reading
_CELL = 0.75  # m; within it the field counts as a plane
_NEAR = 1.0  # m; nearer to the source, its bearing is not known
_LEAST_READINGS = 12
_LEAST_SPREAD = 0.02  # of cos(angle) that nothing else explains; 0.5 in whole turns
_ONE_TURN = 8.0  # that spread, summed over the readings of one quick turn on the spot


class Pattern(NamedTuple):
    """In the signal's unit. `error` is the standard error of each amplitude."""

    amplitude: float  # A
    second: float  # B
    angle: float  # φ₁, rad
    error: float
    misfit: float  # the sum of the squared residuals


class Turn(NamedTuple):
    """What turning on the spot shows. The delay is NaN if the pattern is too faint to time."""

    pattern: Pattern
    delay: float
    delay_error: float


def on_the_spot(times: Array, signals: Array, heading_times: Array, headings: Array) -> Turn | None:
    """Fit readings from turns both ways, with unwrapped `headings`. None if they are too few."""
    if len(times) < _LEAST_READINGS:
        return None
    if not np.ptp(signals):
        return Turn(Pattern(0.0, 0.0, 0.0, 0.0, 0.0), math.nan, math.nan)
    drift = _basis(np.column_stack([np.ones_like(times), times - times.mean()]))

    def angles(delay: float) -> Array:
        return np.asarray(np.interp(times - delay, heading_times, headings))

    def fit(delay: float) -> Pattern | None:
        return _fit(_without(drift, _columns(angles(delay), signals)), 2)

    fits = [(pattern, float(delay)) for delay in _DELAYS if (pattern := fit(delay))]
    if not fits:
        return None
    pattern, delay = min(fits, key=lambda each: each[0].misfit)
    if math.hypot(pattern.amplitude, pattern.second) <= SIGNIFICANT * pattern.error:
        # The best of many delays would make a pattern of noise.
        return Turn(fit(0.0) or pattern, math.nan, math.nan)
    yaw_rate = math.sqrt(np.mean((angles(delay - 0.1) - angles(delay + 0.1)) ** 2)) / 0.2
    steepness = math.hypot(pattern.amplitude, 2.0 * pattern.second) * yaw_rate
    return Turn(pattern, max(delay, 0.0), pattern.error / steepness)


def on_a_drive(poses: Array, signals: Array, source: tuple[float, float]) -> Pattern | None:
    """Compare readings from the same place. None if the robot did not face several ways there.

    An antenna's pattern follows the source's bearing, and glare from a window follows the heading,
    so both are tried.
    """
    to_source = np.array(source) - poses[:, :2]
    bearings = np.arctan2(to_source[:, 1], to_source[:, 0]) - poses[:, 2]
    cells = np.unique(np.floor(poses[:, :2] / _CELL), axis=0, return_inverse=True)[1].ravel()
    far = np.hypot(*to_source.T) > _NEAR
    keep = far if far.mean() > 0.25 else np.ones_like(far)
    poses, signals, bearings, cells = poses[keep], signals[keep], bearings[keep], cells[keep]

    columns = np.hstack([_columns(bearings, signals), _columns(poses[:, 2], signals)])
    order, taken = np.argsort(cells, kind="stable"), 0
    for rows in np.split(order, np.flatnonzero(np.diff(cells[order])) + 1):
        offsets = poses[rows, :2] - poses[rows, :2].mean(axis=0)
        plane = _basis(np.column_stack([np.ones(len(rows)), offsets]))
        columns[rows] = _without(plane, columns[rows])
        taken += plane.shape[1]
    fits = [_fit(half, taken, cells) for half in np.hsplit(columns, 2)]
    return min(filter(None, fits), key=lambda pattern: pattern.misfit, default=None)


def _columns(angles: Array, signals: Array) -> Array:
    waves = [wave(n * angles) for n in (1, 2) for wave in (np.cos, np.sin)]
    return np.column_stack([*waves, signals - signals[0]])


def _basis(columns: Array) -> Array:
    """Orthonormal columns that span the same, less what is only a millimetre of jitter."""
    left, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    return np.asarray(left[:, sizes > 2e-3 * math.sqrt(len(columns))])


def _without(basis: Array, columns: Array) -> Array:
    return np.asarray(columns - basis @ (basis.T @ columns))


def _fit(columns: Array, taken: int, cells: Array | None = None) -> Pattern | None:
    """Least squares of the last column on the others. `taken` unknowns have been removed."""
    waves, signals = columns[:, :-1], columns[:, -1]
    spare, moments = len(signals) - taken - waves.shape[1], waves.T @ waves
    needed = min(_LEAST_SPREAD * spare, _ONE_TURN)
    if spare < _LEAST_READINGS // 2 or np.linalg.eigvalsh(moments)[0] < needed:
        return None
    inverse = np.linalg.inv(moments)
    c1, s1, c2, s2 = weights = inverse @ waves.T @ signals
    residuals = signals - waves @ weights
    misfit = float(residuals @ residuals)
    # Noise that lasts from one reading to the next makes fewer of them count.
    lasting = min(max(float(residuals[1:] @ residuals[:-1]) / (misfit or 1.0), 0.0), 0.95)
    covariance = inverse * misfit / spare * (1.0 + lasting) / (1.0 - lasting)
    variance = float(np.trace(covariance[:2, :2])) / 2.0
    if cells is not None:  # so does fading, which is fixed to the place
        scores = np.column_stack([np.bincount(cells, wave * residuals) for wave in waves.T])
        variance = max(variance, float(np.sum((scores @ inverse)[:, :2] ** 2)) / 2.0)
    return Pattern(
        math.hypot(c1, s1), math.hypot(c2, s2), math.atan2(s1, c1), math.sqrt(variance), misfit
    )
