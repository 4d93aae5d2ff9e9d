"""A running least-squares fit of the field around the robot's recent path."""

from __future__ import annotations

import math

from newton_seeker.settings.parameters import Parameters

_UNKNOWNS = 4.0  # readings that the fit uses up
_FEWEST = 7.0  # readings in the memory, however slowly they come
_LEAST_RIDGE = 0.003
_RIDGE = 0.8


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
        # Covariances of x, y, q = |u|², the time t and the signal s.
        self._xx = self._xy = self._xq = self._xt = self._xs = 0.0
        self._yy = self._yq = self._yt = self._ys = 0.0
        self._qq = self._qt = self._qs = 0.0
        self._tt = self._ts = self._ss = 0.0

    def add(self, t: float, place: tuple[float, float], signal: float, p: Parameters) -> None:
        """Take in the signal that was measured at `place` at time `t`, and fit again."""
        sure = self.strength / (self.strength + p.full_evidence)
        dt = max(t - self._time, 0.0)
        shortest, longest = max(p.min_memory, _FEWEST * dt), max(p.max_memory, 3.0 * _FEWEST * dt)
        kept = self._weight * math.exp(-dt * ((1.0 - sure) / longest + sure / shortest))
        self._weight, self._time = kept + 1.0, t
        self._accumulate(t, place, signal, 1.0 / self._weight)
        if self._weight > _UNKNOWNS + 1.0 and self._xx + self._yy > 1e-8 and self._ss > 1e-100:
            self._solve(p)
        else:
            self.strength = self.evidence = self.peak_evidence = 0.0

    def _accumulate(self, t: float, place: tuple[float, float], signal: float, new: float) -> None:
        old = 1.0 - new
        x, y = place[0] - self.centre[0], place[1] - self.centre[1]
        q = x * x + y * y - self._xx - self._yy
        t, s = t - self._mean_t, signal - self.level
        dx, dy, dq, dt = new * x, new * y, new * q, new * t
        self.centre = (self.centre[0] + dx, self.centre[1] + dy)
        self._mean_t += dt
        self.level += new * s
        self._xx = xx = old * (self._xx + dx * x)
        self._xy = xy = old * (self._xy + dx * y)
        self._xt = xt = old * (self._xt + dx * t)
        self._xs = xs = old * (self._xs + dx * s)
        self._yy = yy = old * (self._yy + dy * y)
        self._yt = yt = old * (self._yt + dy * t)
        self._ys = ys = old * (self._ys + dy * s)
        self._tt = old * (self._tt + dt * t)
        self._ts = old * (self._ts + dt * s)
        self._ss = old * (self._ss + new * s * s)
        # The centre has moved by (dx, dy), which takes 2(dx·x + dy·y) off q.
        xq, yq = old * (self._xq + dx * q), old * (self._yq + dy * q)
        self._xq = xq - 2.0 * (dx * xx + dy * xy)
        self._yq = yq - 2.0 * (dx * xy + dy * yy)
        self._qq = old * (self._qq + dq * q) - 2.0 * (dx * (xq + self._xq) + dy * (yq + self._yq))
        self._qt = old * (self._qt + dq * t) - 2.0 * (dx * xt + dy * yt)
        self._qs = old * (self._qs + dq * s) - 2.0 * (dx * xs + dy * ys)

    def _solve(self, p: Parameters) -> None:
        # The ridges keep the fit tame along directions that the path has not yet explored. They
        # scale with the path, and shrink as the evidence grows.
        spread = self._xx + self._yy
        ridge = spread * (_LEAST_RIDGE + _RIDGE / (self.strength + p.min_evidence))
        xx, xy, yy = self._xx + ridge, self._xy, self._yy + ridge
        det = xx * yy - xy * xy
        ixx, ixy, iyy = yy / det, -xy / det, xx / det

        # Regress q, t and s on the position, and go on with what is left of each.
        qx, qy = ixx * self._xq + ixy * self._yq, ixy * self._xq + iyy * self._yq
        tx, ty = ixx * self._xt + ixy * self._yt, ixy * self._xt + iyy * self._yt
        sx, sy = ixx * self._xs + ixy * self._ys, ixy * self._xs + iyy * self._ys
        qq = self._qq - qx * self._xq - qy * self._yq + ridge * self._reach**2 + 1e-6 * spread**2
        qt = self._qt - qx * self._xt - qy * self._yt
        qs = self._qs - qx * self._xs - qy * self._ys
        ss = self._ss - sx * self._xs - sy * self._ys - qs * qs / qq
        drift = by_drift = by_time_alone = 0.0
        if p.drift_share and self._tt > 0:
            tt = 1.000001 * self._tt - tx * self._xt - ty * self._yt - qt * qt / qq
            ts = self._ts - tx * self._xs - ty * self._ys - qt * qs / qq
            drift = ts / (tt + (1.0 / p.drift_share - 1.0) * self._tt)
            by_drift, by_time_alone = ts * ts / tt, self._ts**2 / self._tt
        qs -= drift * qt
        bend = qs / qq
        gx, gy = sx - bend * qx - drift * tx, sy - bend * qy - drift * ty
        self.slope, self.hessian = (gx, gy), -2.0 * bend

        penalty = ridge * (gx * gx + gy * gy + (bend * self._reach) ** 2)
        residual = max(ss - by_drift - penalty, 1e-4 * self._ss)
        self.scatter = math.sqrt(residual)
        noise = residual / (self._weight - _UNKNOWNS)
        self.strength = max(self._ss - residual - p.drift_share * by_time_alone, 0.0) / noise
        self.evidence = max(self._ss - ss + by_drift - by_time_alone, 0.0) / noise
        self.peak_evidence = -bend * abs(qs) / noise

        steep = math.hypot(gx, gy)
        self._reach, self.peak_error = p.trust_radius, math.inf
        if steep < self.hessian * p.trust_radius:
            narrowest = 0.5 * spread - math.hypot(0.5 * (self._xx - self._yy), xy)
            self._reach = steep / self.hessian
            self.peak_error = math.sqrt(noise / max(narrowest, 1e-12)) / self.hessian
