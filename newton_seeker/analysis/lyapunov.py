"""The Lyapunov function of the paper's Theorem 1, for the averaged Newton seeker.

V = ln(1 + zᵀPz) + (b/ω_d)(e^d̂ − d̂ − 1),    d̂ = ln(Hd)
"""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.analysis.averaged import Array, Averaged


class Certificate:
    """P solves P(J₀ + Λ̃) + (J₀ + Λ̃)ᵀP = −I, with Λ̃ = Λ/H. None of it depends on H."""

    def __init__(self, system: Averaged) -> None:
        alpha, omega_0 = system.alpha, system.omega_0
        self.omega_d = system.omega_d
        self.P = np.array(
            [
                [alpha / (4 * omega_0**2) + 2 / alpha, 1 / (2 * omega_0)],
                [1 / (2 * omega_0), 2 / alpha],
            ]
        )
        damping = np.diag([0.0, -alpha / 2])  # Λ̃
        self.G = self.P @ damping + damping.T @ self.P
        self.b = float(np.linalg.norm(self.G, 2) ** 2 / (2 * np.linalg.eigvalsh(self.P)[0]))

    def value(self, z: Array, d_hat: float) -> float:
        """V."""
        return math.log1p(z @ self.P @ z) + self.b / self.omega_d * (math.expm1(d_hat) - d_hat)

    def rate(self, z: Array, d_hat: float) -> float:
        """V̇ along the averaged system."""
        error = math.expm1(d_hat)
        return float((-z @ z + error * (z @ self.G @ z)) / (1 + z @ self.P @ z) - self.b * error**2)

    def bound(self, z: Array, d_hat: float) -> float:
        """The paper's negative definite bound on V̇."""
        return float((-0.5 * z @ z - self.b * math.expm1(d_hat) ** 2) / (1 + z @ self.P @ z))
