"""The paper's averaged systems (its Propositions 1 and 2), in the frame that turns with the robot.

    ż = (J₀ + Λd)z,    ḋ = ω_d·d(1 − Hd),    ν̇ = h(F(z) − ν)

    J₀ = [[0, ω₀], [−ω₀, 0]],    Λ = diag(0, −αH/2),    z = Yᵀ(x − x*)

The gradient seeker has d = 1. The state is (z₁, z₂, d, ν).
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import solve_ivp

from newton_seeker.world.scenario import Scenario

Array = NDArray[np.float64]


def rotation(heading: float) -> Array:
    """Y, for which x − x* = Yz. So z₂ lies along the heading."""
    cos, sin = math.cos(heading), math.sin(heading)
    return np.array([[sin, cos], [-cos, sin]])


@dataclass(frozen=True)
class Averaged:
    """One averaged system. The defaults are the paper's run."""

    newton: bool = True
    alpha: float = 2.0
    omega_0: float = 1.0
    omega_d: float = 0.3
    h: float = 1.0
    hessian: float = 0.01
    peak: float = 5.0

    @classmethod
    def of(cls, scenario: Scenario) -> Averaged:
        """The system for a scenario's gains. α is c·α̃/ω, which holds for any c and α̃."""
        p, field = scenario.parameters, scenario.field
        alpha = p.feedback_gain * p.dither_speed / p.dither_frequency
        rates = (p.yaw_rate, p.riccati_rate, p.washout_rate)
        return cls(p.law == "newton", alpha, *rates, field.hessian, field.peak)

    def field(self, z1: float, z2: float) -> float:
        """F(z)."""
        return self.peak - 0.5 * self.hessian * (z1 * z1 + z2 * z2)

    def derivative(self, state: Array) -> Array:
        """The right-hand side."""
        z1, z2, d, nu = state
        gain = d if self.newton else 1.0
        return np.array(
            [
                self.omega_0 * z2,
                -self.omega_0 * z1 - 0.5 * self.alpha * self.hessian * gain * z2,
                self.omega_d * d * (1.0 - self.hessian * d) if self.newton else 0.0,
                self.h * (self.field(z1, z2) - nu),
            ]
        )

    def eigenvalues(self) -> list[complex]:
        """At the source: the position's pair (the slower first), −ω_d for Newton, and −h.

        The paper prints the pair's real part as −α/2 (gradient: −αH/2). Its own Jacobian gives
        −α/4 ± ½√(α²/4 − 4ω₀²), with αH for α in the gradient seeker, and so does simulation.
        """
        damping = self.alpha if self.newton else self.alpha * self.hessian
        root = 0.5 * cmath.sqrt(0.25 * damping**2 - 4.0 * self.omega_0**2)
        fast = -0.25 * damping - root
        filters = [-self.omega_d, -self.h] if self.newton else [-self.h]
        return [self.omega_0**2 / fast, fast, *filters]

    def solve(self, state: ArrayLike, times: Array) -> Array:
        """The state at each of `times`, in rows, from `state` at time 0."""
        solution = solve_ivp(
            lambda _, now: self.derivative(now),
            (0.0, times[-1]),
            state,
            method="LSODA",
            t_eval=times,
            rtol=1e-8,
            atol=1e-12,
        )
        return np.asarray(solution.y.T)


def initial_state(scenario: Scenario) -> Array:
    """The averaged state at a scenario's start."""
    p, (x, y, heading) = scenario.parameters, scenario.start
    z = rotation(heading).T @ (x - scenario.field.x, y - scenario.field.y)
    nu = 0.0 if p.initial_washout == "zero" else Averaged.of(scenario).field(*z)
    return np.array([*z, p.initial_inverse_hessian, nu])


def in_plane(scenario: Scenario, times: Array, states: Array) -> Array:
    """The map back: x = x* + Y(θ₀ + ω₀t)·z, in rows."""
    headings = scenario.start[2] + scenario.parameters.yaw_rate * times
    offsets = [rotation(heading) @ state[:2] for heading, state in zip(headings, states)]
    return np.asarray(np.add(offsets, (scenario.field.x, scenario.field.y)))
