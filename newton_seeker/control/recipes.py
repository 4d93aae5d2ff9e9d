"""Gains as ratios that carry over from one base to another. `tools/tune.py` searches for them."""

from __future__ import annotations

from typing import NamedTuple


class Recipe(NamedTuple):
    """V is the top speed and ω₀ the yaw rate."""

    turn_radius: float  # V/ω₀, m
    dither_ratio: float  # ω/ω₀
    riccati_ratio: float = 1.0  # ω_d/ω₀
    max_inverse_hessian: float = 1e12
    # newton and gradient
    dither_share: float = 1.0  # α̃/V
    washout_ratio: float = 1.0  # h/ω
    feedback: float = 1.0  # c/V
    feedback_limit: float = 5.0
    # fitted_newton
    approach_ratio: float = 2.0  # approach_gain/ω₀
    search_radius: float = 0.0  # this and the next three are in turn radii
    search_swing: float = 0.0
    track_radius: float = 0.0
    track_swing: float = 0.0
    leash: float = 0.0  # m
    foray_length: float = 0.0  # m
    # the fit, by which every law judges arrival; times are in radians turned
    trust_radius: float = 3.0
    min_memory_turn: float = 1.0
    max_memory_turn: float = 6.0
    min_evidence: float = 12.0
    full_evidence: float = 300.0
    peak_evidence: float = 10.0
    drift_share: float = 0.0
    found_turn: float = 2.0


_L = Recipe(
    0.514,
    3.72,
    1.8,
    approach_ratio=4.1,
    search_radius=0.56,
    search_swing=0.076,
    track_radius=0.09,
    track_swing=0.088,
    leash=1.0,
    min_memory_turn=0.5,
    max_memory_turn=5.0,
    min_evidence=13.0,
    full_evidence=177.0,
    peak_evidence=8.0,
    drift_share=0.43,
    found_turn=3.0,
)
_R = Recipe(
    1.1,
    1.2,
    1.3,
    approach_ratio=3.4,
    search_radius=0.7,
    search_swing=0.85,
    track_radius=0.17,
    track_swing=0.17,
    leash=2.8,
    foray_length=3.5,
    trust_radius=4.3,
    min_memory_turn=4.2,
    max_memory_turn=6.0,
    min_evidence=9.0,
    full_evidence=2000.0,
    peak_evidence=60.0,
    found_turn=2.0,
)
RECIPES = {
    ("fitted_newton", "light", True): _L,
    ("fitted_newton", "light", False): _L._replace(
        dither_ratio=2.4, track_radius=0.3, track_swing=0.08, min_memory_turn=1.0
    ),
    ("fitted_newton", "rf", True): _R,
    ("fitted_newton", "rf", False): _R._replace(
        turn_radius=1.3, search_radius=0.7, search_swing=0.5, track_radius=0.4, track_swing=0.2
    ),
    ("newton", "light", True): Recipe(1.45, 7, 1.2, 3.0, 1.1, 1.2, 35.0),
    ("newton", "rf", True): Recipe(1.05, 1.6, 1.6, 3.0, 1.1, 0.17, 1.0),
    ("gradient", "light", True): Recipe(
        1.45, 7, dither_share=1.1, washout_ratio=1.2, feedback=80.0
    ),
    ("gradient", "rf", True): Recipe(1.05, 1.6, dither_share=1.1, washout_ratio=0.17, feedback=1.0),
    ("newton", "light", False): Recipe(0.6, 4, 1.2, 3.0, 0.5, 1.2, 35.0),
    ("newton", "rf", False): Recipe(1.5, 2, 1.6, 3.0, 0.5, 0.17, 1.0),
    ("gradient", "light", False): Recipe(
        0.6, 4, dither_share=0.5, washout_ratio=1.2, feedback=80.0
    ),
    ("gradient", "rf", False): Recipe(1.5, 2, dither_share=0.5, washout_ratio=0.17, feedback=1.0),
}


def recipe_for(law: str, sensor: str, *, reverses: bool) -> Recipe:
    """The tuned recipe."""
    return RECIPES[law, "rf" if sensor == "rf" else "light", reverses]
