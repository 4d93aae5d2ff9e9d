"""Derive the gains that the user did not give, from the base's limits and the sensor's timing."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.laws import LAW_TABLE
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.parameters import ORDERED, SPECS, Parameters
from newton_seeker.settings.recipes import Recipe, recipe_for
from newton_seeker.settings.schema import UNLIMITED, check, specs

_TOP_SPEED = 0.35  # m/s; brisk enough for a room, however fast the base is
_USEFUL_REVERSE = 0.1  # m/s; a base that reverses more slowly gets the forward-only recipe
_USUAL_SPEED = 0.18  # m/s
_USUAL_RATE = 1.0 / 0.15  # Hz
_USUAL_DELAY = 0.1  # s
_KEPT = ("law", "control_rate", "sensor_rate", "sensor_delay", "seek_speed", "yaw_rate")


def resolve(given: Mapping[str, object]) -> Parameters:
    """Check `given`, and complete it. A value that is given is never replaced."""
    values = check(SPECS, given)
    limits = Limits(**{name: values[name] for name in specs(Limits) if name in values})
    law = values.setdefault("law", "newton" if limits.ideal else "fitted_newton")
    sensor = values.get("sensor", "raw")
    law = LAW_TABLE[law].recipe
    free = limits.ideal and limits.max_reverse_speed >= UNLIMITED
    as_in_paper = free and sensor == "raw" and law != "fitted_newton"

    if not as_in_paper:
        values.setdefault("control_rate", 20.0)
        values.setdefault("sensor_rate", _USUAL_RATE)
        values.setdefault("sensor_delay", 0.0 if limits.ideal and sensor == "raw" else _USUAL_DELAY)
    values.setdefault("sensor_rate", values.get("control_rate", SPECS["control_rate"].default))
    shortest = 4.0 if sensor == "rf" else SPECS["reading_timeout"].default
    values.setdefault("reading_timeout", max(shortest, 3.5 / values["sensor_rate"]))

    if not as_in_paper:
        reverses = limits.max_reverse_speed >= min(_USEFUL_REVERSE, limits.max_speed)
        recipe = recipe_for(law, sensor, reverses=reverses)
        _set_motion(values, limits, recipe)
        values = {**_scaled(values, limits, recipe), **values}
    omega, alpha, p = (values.get(n, SPECS[n].default) for n in ("dither_frequency", "alpha", "p"))
    if "dither_speed" not in given and (as_in_paper or "alpha" in given):
        values["dither_speed"] = alpha * omega**p
    if "feedback_gain" not in given and (as_in_paper or "p" in given):
        values["feedback_gain"] = omega ** (1.0 - p)

    for lesser, greater in ORDERED:
        low, high = (values.get(name, SPECS[name].default) for name in (lesser, greater))
        if lesser not in given:
            values[lesser] = min(low, high)
        elif greater not in given:
            values[greater] = max(low, high)
    return Parameters(**check(SPECS, values))


def forward_only(p: Parameters) -> Parameters:
    """`p` for the same base if it may not reverse, at the same yaw rate.

    A gain that is as `resolve` would derive it is derived again; any other was given, and stays.
    """
    if p.max_reverse_speed and p.seek_speed < UNLIMITED:  # the paper's gains are from no recipe
        values = asdict(p)
        given = {name: values[name] for name in SPECS if not SPECS[name].derived or name in _KEPT}
        del given["alpha"], given["p"]  # if given, they would set two of the gains
        with contextlib.suppress(SeekerError):  # the recipe's dither may not fit control_rate
            for names in (("dither_frequency",), SPECS):  # other gains follow from the first
                derived = asdict(resolve(given))
                given.update({n: values[n] for n in names if values[n] != derived[n]})
            return resolve({**given, "max_reverse_speed": 0.0})
    return replace(p, max_reverse_speed=0.0)


def _set_motion(values: dict[str, Any], limits: Limits, recipe: Recipe) -> None:
    """Choose the speed and the yaw rate: as fast as may be, on the recipe's turning circle."""
    radius = recipe.turn_radius
    dither_length = radius / max(recipe.dither_ratio, 1.0)  # metres driven per radian of dither
    speed = values.get("seek_speed") or min(
        _TOP_SPEED,
        # Seven readings to a dither period, and the answer to each within a quarter of one.
        dither_length * math.tau / 7.0 * values["sensor_rate"],
        dither_length * math.tau / 4.0 / max(values["sensor_delay"] + limits.base_lag, 1e-3),
        math.sqrt(limits.max_acceleration * dither_length),
    )
    values.setdefault("seek_speed", max(speed, 3.0 * limits.command_step))
    if "yaw_rate" in values:
        return
    wheels = limits.max_wheel_speed * radius / (radius + limits.half_track)
    yaw_rate = min(min(speed, limits.max_speed, wheels) / radius, limits.max_yaw_rate)
    step = limits.command_step
    if step:
        # A multiple of the step that the driver keeps: it makes 0.28 of 0.29.
        steps = max(int(yaw_rate / step + 1e-9), 1)
        while steps > 1 and limits.truncated(round(steps * step, 9)) < (steps - 0.5) * step:
            steps -= 1
        yaw_rate = round(steps * step, 9)
    values["yaw_rate"] = yaw_rate


def _scaled(values: Mapping[str, Any], limits: Limits, recipe: Recipe) -> dict[str, float]:
    """The recipe's ratios as gains. The yaw rate sets the time scale."""
    yaw_rate = abs(values["yaw_rate"]) or 1.0  # Parameters refuses 0, and says why
    speed = max(min(limits.speed_range(yaw_rate)[1], values["seek_speed"]), 1e-6)
    omega = values.get("dither_frequency", recipe.dither_ratio * yaw_rate)
    # Evidence grows with the readings per metre, and the recipes were tuned at the usual number.
    plenty = values["sensor_rate"] / _USUAL_RATE * _USUAL_SPEED / speed
    turn = min(speed / yaw_rate, 2.0 * recipe.turn_radius)
    gains = {
        "dither_frequency": omega,
        "dither_speed": recipe.dither_share * speed,
        "riccati_rate": recipe.riccati_ratio * yaw_rate,
        "washout_rate": recipe.washout_ratio * omega,
        "feedback_gain": recipe.feedback * speed,
        "feedback_limit": recipe.feedback_limit,
        "initial_inverse_hessian": min(1.0, recipe.max_inverse_hessian),
        "max_inverse_hessian": recipe.max_inverse_hessian,
        "approach_gain": recipe.approach_ratio * yaw_rate,
        "search_radius": recipe.search_radius * turn,
        "track_radius": recipe.track_radius * turn,
        "search_swing": recipe.search_swing * turn,
        "track_swing": recipe.track_swing * turn,
        "leash": recipe.leash,
        "foray_length": recipe.foray_length,
        "drift_share": recipe.drift_share,
        "peak_evidence": recipe.peak_evidence * max(plenty, math.sqrt(plenty)),
        "trust_radius": recipe.trust_radius,
        "min_memory": recipe.min_memory_turn / yaw_rate,
        "max_memory": recipe.max_memory_turn / yaw_rate,
        "min_evidence": recipe.min_evidence,
        "full_evidence": recipe.full_evidence * plenty,
        "found_time": recipe.found_turn / yaw_rate,
    }
    return {name: min(gain, SPECS[name].high) for name, gain in gains.items()}
