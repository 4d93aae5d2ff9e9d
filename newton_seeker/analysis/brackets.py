"""Second-order Lie-bracket averaging of ẋ = f₀ + Σ fᵢ·ω^pᵢ·uᵢ(ωt), as in the paper's appendix.

averaged ẋ = f₀ + Σ γᵢⱼ[fᵢ, fⱼ] + Σ γᵢⱼₘ[[fᵢ, fⱼ], fₘ]    over i < j and all m, as ω → ∞
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid

from newton_seeker.analysis.averaged import Array, Averaged

VectorField = Callable[[Array], Array]

_PHASES = np.linspace(0.0, math.tau, 20_001)
_ZERO = 1e-6  # well above the quadrature's error, and far below any coefficient


class Dither(NamedTuple):
    """The input ω^power·signal(ωt)."""

    signal: Callable[[Array], Array]
    power: float


class Coefficient(NamedTuple):
    """γ(ω) = factor·ω^exponent."""

    factor: float
    exponent: float

    def limit(self) -> float:
        """γ as ω → ∞."""
        if abs(self.factor) < _ZERO or self.exponent < -1e-12:
            return 0.0
        return self.factor if self.exponent < 1e-12 else math.inf


def dithers(p: float) -> list[Dither]:
    """u₁, u₂ and u₃: demodulation of the slope, the dither, and demodulation of the curvature."""
    return [Dither(np.sin, 1 - p), Dither(np.cos, p), Dither(lambda s: np.cos(2 * s), 2 - 2 * p)]


def _integral(values: Array) -> Array:
    return np.asarray(cumulative_trapezoid(values, _PHASES, initial=0.0))


def coefficient(i: Dither, j: Dither, m: Dither | None = None) -> Coefficient:
    """γᵢⱼ or γᵢⱼₘ, by quadrature over one period of the phase.

    The second-order ones are divided by three periods, as in the paper's appendix; the formula in
    its section II leaves out the three.
    """
    ui, uj = i.signal(_PHASES), j.signal(_PHASES)
    if m is None:
        return Coefficient(_integral(uj * _integral(ui))[-1] / math.tau, i.power + j.power - 1)
    area = _integral(uj * _integral(ui) - ui * _integral(uj))
    factor = _integral(m.signal(_PHASES) * area)[-1] / (3 * math.tau)
    return Coefficient(factor, i.power + j.power + m.power - 2)


def bracket(f: VectorField, g: VectorField) -> VectorField:
    """[f, g] = (∂g/∂x)f − (∂f/∂x)g, by central differences."""

    def along(field: VectorField, x: Array, direction: Array) -> Array:
        step = 1e-4 / (float(np.linalg.norm(direction)) or 1.0)
        return (field(x + step * direction) - field(x - step * direction)) / (2 * step)

    return lambda x: along(g, x, f(x)) - along(f, x, g(x))


def vector_fields(system: Averaged) -> list[VectorField]:
    """f₀, f₁, f₂ and, for the Newton seeker, f₃, on the state (z₁, z₂, d, ν)."""
    s = system

    def washed(x: Array) -> float:
        return float(s.field(x[0], x[1]) - x[3])

    growth = s.omega_d if s.newton else 0.0
    fields: list[VectorField] = [
        lambda x: np.array([s.omega_0 * x[1], -s.omega_0 * x[0], growth * x[2], s.h * washed(x)]),
        lambda x: np.array([0.0, (x[2] if s.newton else 1.0) * washed(x), 0.0, 0.0]),
        lambda x: np.array([0.0, s.alpha, 0.0, 0.0]),
        lambda x: np.array([0.0, 0.0, -8 * s.omega_d * (x[2] / s.alpha) ** 2 * washed(x), 0.0]),
    ]
    return fields if s.newton else fields[:3]


def average(fields: Sequence[VectorField], inputs: Sequence[Dither]) -> VectorField:
    """The averaged system. `fields[0]` is the drift, and `fields[i]` goes with `inputs[i − 1]`."""
    pairs = list(zip(fields[1:], inputs))
    terms = [(1.0, fields[0])]
    for (fi, ui), (fj, uj) in itertools.combinations(pairs, 2):
        first = bracket(fi, fj)
        terms.append((coefficient(ui, uj).limit(), first))
        terms += [(coefficient(ui, uj, um).limit(), bracket(first, fm)) for fm, um in pairs]
    return lambda x: np.sum([gamma * field(x) for gamma, field in terms if gamma], axis=0)
