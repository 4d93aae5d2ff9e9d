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


RECIPES = {
    ("fitted_newton", "light", True): Recipe(
        turn_radius=0.516,
        dither_ratio=3.73,
        riccati_ratio=2.6,
        approach_ratio=6.94,
        search_radius=0.72,
        search_swing=0.0559,
        track_radius=0.0943,
        track_swing=0.0898,
        leash=0.961,
        trust_radius=3.62,
        min_memory_turn=0.397,
        max_memory_turn=4.68,
        min_evidence=6.81,
        full_evidence=156.0,
        peak_evidence=7.78,
        drift_share=0.43,
        found_turn=3.0,
    ),
    ("fitted_newton", "light", False): Recipe(
        turn_radius=0.548,
        dither_ratio=2.01,
        riccati_ratio=1.7,
        approach_ratio=6.45,
        search_radius=0.76,
        search_swing=0.0611,
        track_radius=0.196,
        track_swing=0.0962,
        leash=0.769,
        trust_radius=3.86,
        min_memory_turn=1.03,
        max_memory_turn=6.64,
        min_evidence=6.87,
        full_evidence=146.0,
        peak_evidence=7.27,
        drift_share=0.43,
        found_turn=3.0,
    ),
    ("fitted_newton", "rf", True): Recipe(
        turn_radius=1.28,
        dither_ratio=1.51,
        riccati_ratio=1.62,
        approach_ratio=4.64,
        search_radius=0.726,
        search_swing=0.884,
        track_radius=0.103,
        track_swing=0.17,
        leash=3.56,
        foray_length=4.0,
        trust_radius=6.0,
        min_memory_turn=3.89,
        max_memory_turn=6.09,
        min_evidence=9.82,
        full_evidence=2190.0,
        peak_evidence=59.3,
    ),
    ("fitted_newton", "rf", False): Recipe(
        turn_radius=1.32,
        dither_ratio=1.41,
        riccati_ratio=1.69,
        approach_ratio=2.68,
        search_radius=0.745,
        search_swing=0.496,
        track_radius=0.204,
        track_swing=0.151,
        leash=2.25,
        foray_length=3.5,
        trust_radius=5.35,
        min_memory_turn=3.7,
        max_memory_turn=6.57,
        min_evidence=9.98,
        full_evidence=2000.0,
        peak_evidence=78.6,
    ),
    ("newton", "light", True): Recipe(
        turn_radius=0.894,
        dither_ratio=6.53,
        riccati_ratio=1.45,
        max_inverse_hessian=5.5,
        dither_share=1.95,
        washout_ratio=0.847,
        feedback=49.9,
        feedback_limit=4.37,
        min_memory_turn=0.65,
        max_memory_turn=4.0,
        found_turn=1.2,
    ),
    ("newton", "light", False): Recipe(
        turn_radius=0.878,
        dither_ratio=5.39,
        riccati_ratio=0.88,
        max_inverse_hessian=5.56,
        dither_share=1.05,
        washout_ratio=1.28,
        feedback=27.4,
        feedback_limit=4.3,
        found_turn=1.5,
    ),
    ("newton", "rf", True): Recipe(
        turn_radius=1.42,
        dither_ratio=1.76,
        riccati_ratio=1.52,
        max_inverse_hessian=2.38,
        dither_share=1.79,
        washout_ratio=0.146,
        feedback=0.412,
        feedback_limit=5.1,
        min_memory_turn=3.0,
        max_memory_turn=5.0,
        peak_evidence=60.0,
    ),
    ("newton", "rf", False): Recipe(
        turn_radius=2.5,
        dither_ratio=2.74,
        riccati_ratio=1.14,
        max_inverse_hessian=1.09,
        dither_share=1.44,
        washout_ratio=0.355,
        feedback=0.516,
        feedback_limit=6.45,
        min_memory_turn=3.0,
        max_memory_turn=5.0,
        peak_evidence=60.0,
    ),
    ("gradient", "light", True): Recipe(
        turn_radius=1.68,
        dither_ratio=4.34,
        dither_share=2.71,
        washout_ratio=1.03,
        feedback=75.9,
        feedback_limit=5.24,
        min_memory_turn=0.5,
        max_memory_turn=3.0,
        found_turn=0.8,
    ),
    ("gradient", "light", False): Recipe(
        turn_radius=1.01,
        dither_ratio=3.89,
        dither_share=1.89,
        washout_ratio=1.25,
        feedback=68.9,
        feedback_limit=4.74,
        found_turn=1.5,
    ),
    ("gradient", "rf", True): Recipe(
        turn_radius=2.4,
        dither_ratio=1.98,
        dither_share=1.39,
        washout_ratio=0.13,
        feedback=0.407,
        feedback_limit=4.01,
        min_memory_turn=3.0,
        max_memory_turn=5.0,
        peak_evidence=60.0,
    ),
    ("gradient", "rf", False): Recipe(
        turn_radius=1.75,
        dither_ratio=1.51,
        dither_share=1.25,
        washout_ratio=0.283,
        feedback=0.357,
        feedback_limit=5.92,
        min_memory_turn=3.0,
        max_memory_turn=5.0,
        peak_evidence=60.0,
    ),
}
"""By law, kind of sensor, and whether the base reverses."""

# Chosen by trial, not for speed: the dither fits the base unclipped, so that d does tend to 1/H.
_NEWTON_AS_PUBLISHED = Recipe(
    turn_radius=0.9, dither_ratio=5.0, washout_ratio=0.3, feedback=5.0, max_inverse_hessian=1e9
)


def recipe_for(law: str, sensor: str, *, reverses: bool) -> Recipe:
    """A raw sensor is driven like light, but with no assumption about the size of d."""
    if sensor != "raw":
        return RECIPES[law, sensor, reverses]
    if law == "newton" and reverses:
        return _NEWTON_AS_PUBLISHED
    return RECIPES[law, "light", reverses]._replace(max_inverse_hessian=1e12)
