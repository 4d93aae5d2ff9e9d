"""A running least-squares fit of the field around the robot's recent path."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.settings.parameters import Parameters

_UNKNOWNS = 4.0  # readings that the fit uses up
_FEWEST = 7.0  # readings in the memory, however slowly they come
_LEAST_RIDGE = 0.003
_RIDGE = 0.8

# The rows of the covariance matrix: the place u, its square |u|², the time and the signal.
_X, _Y, _SQUARE, _TIME, _SIGNAL = range(5)
_SPACE, _REST = slice(_X, _TIME), slice(_TIME, None)
_IDENTITY = np.eye(5)


class LocalFit:
    """y ≈ ν + g·u − ½Ĥ|u|² + ρ·t, where u is measured from the centre of the recent path.

    It keeps exponentially weighted means and covariances, so time and memory are constant. Taking
    out the means is the washout; regressing on u and |u|² is demodulation at ω and 2ω, against
    the motion that took place. ρ absorbs a drift such as daylight. Nothing here depends on the
    sensor's gain or offset.
    """

    def __init__(self) -> None:
        self.centre = (0.0, 0.0)
        self.level = 0.0  # the mean reading
        self.slope = (0.0, 0.0)  # g
        self.hessian = 0.0  # Ĥ
        self.strength = 0.0  # what the fit explains, in noise variances
        self.evidence = 0.0  # the part of that which no steady drift could explain
        self.peak_evidence = 0.0  # the same for Ĥ alone; negative in a hollow
        self.scatter = 0.0  # deviation of the readings about the fit
        self.peak_error = math.inf  # standard error of g/Ĥ, in the worst direction
        self._weight = 0.0
        self._time = 0.0
        self._mean_t = 0.0
        self._reach = 0.0  # length of the last Newton step
        self._covariance = np.zeros((5, 5))

    def add(self, t: float, place: tuple[float, float], signal: float, p: Parameters) -> None:
        """Take in the signal that was measured at `place` at time `t`, and fit again."""
        sure = self.strength / (self.strength + p.full_evidence)
        dt = max(t - self._time, 0.0)
        shortest, longest = max(p.min_memory, _FEWEST * dt), max(p.max_memory, 3.0 * _FEWEST * dt)
        kept = self._weight * math.exp(-dt * ((1.0 - sure) / longest + sure / shortest))
        self._weight, self._time = kept + 1.0, t
        self._accumulate(t, place, signal, 1.0 / self._weight)
        xx, yy, _, _, ss = self._covariance.diagonal().tolist()
        if self._weight > _UNKNOWNS + 1.0 and xx + yy > 1e-8 and ss > 1e-100:
            self._solve(p)
        else:
            self.strength = self.evidence = self.peak_evidence = 0.0

    def value_at(self, place: tuple[float, float]) -> float:
        """The fitted signal at a place, without the drift."""
        x, y, c = place[0] - self.centre[0], place[1] - self.centre[1], self._covariance
        square = x * x + y * y - c.item(_X, _X) - c.item(_Y, _Y)
        return self.level + self.slope[0] * x + self.slope[1] * y - 0.5 * self.hessian * square

    def _accumulate(self, t: float, place: tuple[float, float], signal: float, new: float) -> None:
        """C ← (1 − λ)(C + λ·z·zᵀ), where z is the sample less the means, and λ is `new`."""
        c = self._covariance
        x, y = place[0] - self.centre[0], place[1] - self.centre[1]
        square = x * x + y * y - c.item(_X, _X) - c.item(_Y, _Y)
        z = np.array((x, y, square, t - self._mean_t, signal - self.level))
        c = (1.0 - new) * (c + (new * z)[:, None].dot(z[None]))
        self.centre = (self.centre[0] + new * x, self.centre[1] + new * y)
        self._mean_t += new * z.item(_TIME)
        self.level += new * z.item(_SIGNAL)
        # The centre has moved by δ, which takes 2δ·u off |u|².
        shift = _IDENTITY.copy()
        shift[_SQUARE, _X], shift[_SQUARE, _Y] = -2.0 * new * x, -2.0 * new * y
        self._covariance = shift.dot(c).dot(shift.T)

    def _solve(self, p: Parameters) -> None:
        """β = (g, −½Ĥ) = (C_uu + R)⁻¹(C_us − ρ·C_ut), where u stands for the place and |u|²."""
        c = self._covariance
        xx, yy, _, time_variance, variance = c.diagonal().tolist()
        # The ridge R keeps the fit tame along directions that the path has not yet explored. It
        # scales with the path, and shrinks as the evidence grows.
        spread = xx + yy
        ridge = spread * (_LEAST_RIDGE + _RIDGE / (self.strength + p.min_evidence))
        ridges = (ridge, ridge, ridge * self._reach**2 + 1e-6 * spread**2)
        inverse = np.linalg.inv(c[_SPACE, _SPACE] + _IDENTITY[_SPACE, _SPACE] * ridges)

        # Regress the time and the signal on u. The drift ρ comes from what is left of the two.
        regression = inverse.dot(c[_SPACE, _REST])
        left = c[_REST, _REST] - c[_REST, _SPACE].dot(regression)
        (tt, ts), (_, unexplained) = left.tolist()
        drift = by_time_alone = 0.0
        if p.drift_share and time_variance > 0:
            tt += 1e-6 * time_variance
            drift = ts / (tt + (1.0 / p.drift_share - 1.0) * time_variance)
            unexplained -= ts * ts / tt
            by_time_alone = c.item(_TIME, _SIGNAL) ** 2 / time_variance
        gx, gy, bend = regression.dot((-drift, 1.0)).tolist()
        self.slope, self.hessian = (gx, gy), -2.0 * bend

        # How much of the signal that explains, in noise variances.
        penalty = ridge * (gx * gx + gy * gy + (bend * self._reach) ** 2)
        residual = max(unexplained - penalty, 1e-4 * variance)
        self.scatter = math.sqrt(residual)
        noise = residual / (self._weight - _UNKNOWNS)
        self.strength = max(variance - residual - p.drift_share * by_time_alone, 0.0) / noise
        self.evidence = max(variance - unexplained - by_time_alone, 0.0) / noise
        self.peak_evidence = -bend * abs(bend) / inverse.item(_SQUARE, _SQUARE) / noise

        steep = math.hypot(gx, gy)
        self._reach, self.peak_error = p.trust_radius, math.inf
        if steep < self.hessian * p.trust_radius:
            narrowest = 0.5 * spread - math.hypot(0.5 * (xx - yy), c.item(_X, _Y))
            self._reach = steep / self.hessian
            self.peak_error = math.sqrt(noise / max(narrowest, 1e-12)) / self.hessian
