"""What to expect of a scenario, before it runs."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from newton_seeker.analysis.averaged import Array, Averaged, initial_state
from newton_seeker.analysis.lyapunov import Certificate
from newton_seeker.control.motion import travel_time
from newton_seeker.settings.parameters import Parameters
from newton_seeker.settings.schema import UNLIMITED
from newton_seeker.world.fields import make_field
from newton_seeker.world.scenario import Scenario

SETTLED = 0.1
"""A run has settled once its mean distance stays under this share of the first."""

_APART = 5.0  # ratio at which two time scales count as separated


def _is_papers(p: Parameters) -> bool:
    return p.law in ("newton", "gradient")


def has_model(scenario: Scenario) -> bool:
    """Whether the averaged model describes this law in this field."""
    p, field = scenario.parameters, scenario.field
    plain = field.aspect == 1 and not field.moves and not field.others and field.hessian > 0
    return _is_papers(p) and p.sensor == "raw" and field.kind == "quadratic" and plain


def outside_theorem(scenario: Scenario) -> list[str]:
    """Each way in which the scenario is not what the paper analyses."""
    p, field, sensor = scenario.parameters, scenario.field, scenario.sensor
    omega = p.dither_frequency
    tests = {
        f"the law {p.law} is this package's own": not _is_papers(p),
        f"a {field.kind} field is not quadratic": field.kind != "quadratic",
        "the field is flat": field.kind == "quadratic" and not field.hessian,
        "the field is oval": field.aspect != 1,
        "the source moves": bool(field.moves),
        "there are several sources": bool(field.others),
        "the seeker climbs the logarithm of the field": p.sensor == "light",
        "the base has limits": not scenario.base.ideal or not p.ideal,
        "the sensor is late, noisy or coarse": any(
            (sensor.delay, sensor.noise, sensor.relative_noise, sensor.step, sensor.dropout)
        )
        or bool(sensor.repeat),
        "the reading depends on the heading": bool(sensor.pattern or sensor.pattern_2),
        "there are walls": scenario.room.has_walls,
        "c is not ω^(1−p)": _is_papers(p) and not math.isclose(p.feedback_gain, omega ** (1 - p.p)),
    }
    return [reason for reason, applies in tests.items() if applies]


def _trajectory(scenario: Scenario) -> tuple[Array, Array]:
    """The averaged run, until d has converged and the position has had thirty turns more."""
    system, state = Averaged.of(scenario), initial_state(scenario)
    horizon = 30 * math.tau / abs(system.omega_0)
    if system.newton:
        horizon += (abs(math.log(state[2] * system.hessian)) + 10.0) / system.omega_d
    horizon = min(horizon, 2000 * math.tau / abs(system.omega_0))
    times = np.linspace(0.0, horizon, 10_001)
    return times, system.solve(state, times)


def settling_time(scenario: Scenario) -> float | None:
    """When the averaged system has settled; None if there is no model."""
    if not has_model(scenario):
        return None
    times, states = _trajectory(scenario)
    distances = np.hypot(states[:, 0], states[:, 1])  # |z| never grows
    target = SETTLED * distances[0]
    if distances[-1] <= target:
        return float(times[np.argmax(distances <= target)])
    decay = -Averaged.of(scenario).eigenvalues()[0].real
    return float(times[-1] + math.log(distances[-1] / target) / decay)


def _peak_motion(scenario: Scenario) -> tuple[float, float]:
    """The most speed and acceleration that the law asks for, with the dither put back on."""
    p = scenario.parameters
    omega, dither = p.dither_frequency, p.dither_speed
    if not _is_papers(p):
        top = p.speed_range(0.0)[1] if p.law == "search" else p.speed_bounds[1]
        return top, min(p.max_acceleration, 2 * top * p.control_rate)
    if not has_model(scenario):
        return dither + 0.5 * sum(p.speed_bounds), dither * omega
    system, states = Averaged.of(scenario), _trajectory(scenario)[1]
    z1, z2, d, nu = (column[:, None] for column in states.T)
    phases = np.linspace(0.0, math.tau, 65)
    washed = (
        system.peak
        - 0.5 * system.hessian * (z1**2 + (z2 + dither / omega * np.sin(phases)) ** 2)
        - nu
    )
    feedback = p.feedback_gain * (d if system.newton else 1.0) * washed * np.sin(phases)
    cap = p.feedback_limit * dither
    speed = np.clip(feedback, -cap, cap) + dither * np.cos(phases)
    return float(np.abs(speed).max()), float(np.abs(np.diff(speed)).max() * omega / phases[1])


def warnings(scenario: Scenario) -> list[str]:
    """One line for each separation of time scales that the gains break."""
    p, found = scenario.parameters, []
    omega = p.dither_frequency
    slow = {}
    if _is_papers(p):
        slow["yaw_rate"] = (abs(p.yaw_rate), "the dither smears sideways")
        slow["washout_rate"] = (p.washout_rate, "the washout eats the dither and biases d")
    if p.law == "newton":
        slow["riccati_rate"] = (p.riccati_rate, "d ripples")
    if has_model(scenario):
        rate = -Averaged.of(scenario).eigenvalues()[1].real
        slow["the convergence rate"] = (rate, "the averaged model is poor")
    for name, (rate, symptom) in slow.items():
        if omega < _APART * rate:
            found.append(
                f"dither_frequency = {omega:.3g} is under {_APART:g} times {name} = {rate:.3g}: "
                + symptom
            )
    needed = _APART * omega / math.pi
    for name, rate in (
        ("control_rate", p.control_rate),
        ("the sensor's rate", scenario.sensor.rate),
    ):
        if rate < needed:
            found.append(
                f"{name} = {rate:.3g} Hz is under {_APART:g} samples to a period of the 2ω "
                f"harmonic ({needed:.3g} Hz): Ĥ is noisy"
            )
    unknown = abs(scenario.sensor.delay - p.sensor_delay)
    if 2 * omega * unknown > math.pi / 6:
        found.append(
            f"the sensor's delay is {unknown:.3g} s off sensor_delay, which is "
            f"{math.degrees(2 * omega * unknown):.0f}° of the 2ω harmonic: d is biased"
        )
    return found


def predict(scenario: Scenario) -> dict[str, Any]:
    """All that `analyze` prints. None means no prediction, or no limit."""
    p, base = scenario.parameters, scenario.base
    speed, acceleration = _peak_motion(scenario)
    steers = p.law == "search"
    top_speed, bounds = base.speed_range(0.0 if steers else p.yaw_rate)[1], p.speed_bounds
    peaks = make_field(scenario.field, scenario.seed).peaks(0.0)
    way = min(math.dist(scenario.start[:2], peak) for peak in peaks)
    way *= 1 - SETTLED
    least_time = way / speed if steers else travel_time(way, bounds)
    fitted = not _is_papers(p)
    result: dict[str, Any] = {
        "scenario": scenario.name,
        "law": p.law,
        "outside_theorem": outside_theorem(scenario),
        "settling_time": settling_time(scenario),
        "least_time": least_time if bounds[1] < UNLIMITED else None,
        "peak_speed": speed,
        "speed_limit": top_speed if not base.ideal else None,
        "peak_acceleration": acceleration,
        "acceleration_limit": base.max_acceleration if base.max_acceleration < UNLIMITED else None,
        "dither_size": p.track_radius + p.track_swing
        if fitted
        else p.dither_speed / p.dither_frequency,
        "search_size": p.search_radius + p.search_swing if fitted and not steers else None,
        "eigenvalues": None,
        "lyapunov": None,
        "warnings": warnings(scenario),
    }
    if has_model(scenario):
        system, state = Averaged.of(scenario), initial_state(scenario)
        result["eigenvalues"] = [[value.real, value.imag] for value in system.eigenvalues()]
        if system.newton:
            proof = Certificate(system)
            start = proof.value(state[:2], math.log(state[2] * system.hessian))
            result["lyapunov"] = {
                "P": proof.P.tolist(),
                "G": proof.G.tolist(),
                "b": proof.b,
                "V": start,
            }
    return result
