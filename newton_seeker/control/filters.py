"""The paper's two filters, each stepped exactly for the time that passed."""

from __future__ import annotations

import math

MIN_INVERSE_HESSIAN = 1e-12


def blend(rate: float, dt: float) -> float:
    """The share of the gap that a first-order low-pass closes in `dt`: 1 − exp(−rate·dt)."""
    return -math.expm1(-rate * dt)


class Washout:
    """ν̇ = h(y − ν), solved exactly for a reading y that is linear between samples."""

    def __init__(self, reading: float, level: float) -> None:
        self._reading = reading
        self.output = reading - level  # y − ν

    @property
    def level(self) -> float:
        """ν."""
        return self._reading - self.output

    def step(self, reading: float, h: float, dt: float) -> float:
        """Take in the reading that came `dt` seconds after the last, and return y − ν."""
        closed = blend(h, dt)
        passed = closed / (h * dt) if closed else 1.0
        self.output = (1.0 - closed) * self.output + passed * (reading - self._reading)
        self._reading = reading
        return self.output


class Riccati:
    """ḋ = ω_d·d·(1 − d·Ĥ).

    In q = 1/d this is the linear low-pass q̇ = ω_d(Ĥ − q), which is what is stepped. The paper's d
    escapes to infinity when q crosses zero, so q is kept above a floor.
    """

    def __init__(self, d: float) -> None:
        self.d = d
        self.at_bound = False

    def step(self, hessian: float, omega_d: float, dt: float, max_d: float) -> None:
        """Hold the estimate Ĥ for `dt` seconds."""
        q = 1.0 / self.d
        self.assign(q + blend(omega_d, dt) * (hessian - q), max_d)

    def assign(self, q: float, max_d: float) -> None:
        """Set d to 1/q, as far as its bounds allow. NaN leaves it as it was."""
        if math.isnan(q):
            return
        bounded = min(max(q, 1.0 / max_d), 1.0 / MIN_INVERSE_HESSIAN)
        self.at_bound = bounded != q
        self.d = 1.0 / bounded
