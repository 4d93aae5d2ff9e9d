"""The paper's run, against an independent solution of the paper's equations."""

import functools

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from newton_seeker.bench.sweep import mean_distances, running_mean
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import load_scenario

TIMES = (10, 20, 30, 40, 50)


@functools.cache
def reference(law):
    """Distance and d at TIMES, each a mean over the dither period before."""
    w, w0, alpha, wd, p, h = 15.0, 1.0, 2.0, 0.3, 0.61, 1.0
    c, a = w ** (1 - p), alpha * w**p

    def closed_loop(t, state):
        x1, x2, d, nu = state
        e = 5 - 0.005 * ((x1 - 1) ** 2 + (x2 + 1) ** 2) - nu
        v = c * d * e * np.sin(w * t) + a * np.cos(w * t)
        riccati = wd * d * (1 - d * 8 * w**2 / a**2 * e * np.cos(2 * w * t))
        return v * np.cos(w0 * t), v * np.sin(w0 * t), riccati * (law == "newton"), h * e

    run = solve_ivp(
        closed_loop, (0, 50), [4, -4, 1, 0], "DOP853", rtol=1e-9, atol=1e-9, dense_output=True
    )
    means = np.array(
        [run.sol(np.linspace(t - 2 * np.pi / w, t, 400)[1:]).mean(axis=1) for t in TIMES]
    )
    return np.hypot(means[:, 0] - 1, means[:, 1] + 1), means[:, 2]


def sampled(law, rate):
    """At the first two TIMES, which span the approach."""
    trace = simulate(
        load_scenario("paper", {"law": law, "control_rate": rate, "duration": 20 + 1 / rate})
    )
    ticks = [t * rate for t in TIMES[:2]]
    return mean_distances(trace)[ticks], running_mean(trace["inverse_hessian"], trace.dither_ticks)[
        ticks
    ]


def test_the_independent_solution_gives_the_reference_table():
    distance, d = reference("newton")
    assert distance == pytest.approx([3.845, 0.346, 0.036, 0.047, 0.031], abs=0.003)
    assert d == pytest.approx([15.9, 79.3, 98.9, 100.1, 100.2], abs=0.1)
    assert reference("gradient")[0] == pytest.approx([4.707, 4.514, 4.336, 4.076, 3.873], abs=0.003)


@pytest.mark.parametrize("law", ["newton", "gradient"])
def test_the_run_converges_to_the_reference_as_the_step_shrinks(law):
    distance, d = (values[:2] for values in reference(law))
    runs = [sampled(law, rate) for rate in (50, 200, 1600)]
    errors = [np.abs(run[0] - distance).max() for run in runs]
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 0.01
    assert runs[2][1] == pytest.approx(d, rel=0.004)


def test_newton_arrives_while_gradient_is_still_far():
    newton = simulate(load_scenario("paper")).summary()
    assert newton["final_distance"] < 0.1
    assert newton["inverse_hessian"] == pytest.approx(100, rel=0.05)
    assert newton["state"] == "found"
    assert simulate(load_scenario("paper", {"law": "gradient"})).summary()["final_distance"] > 3


@pytest.mark.parametrize("hessian", [1e-4, 1e-2, 1, 3, 10, 1000])
def test_newton_arrives_whatever_the_curvature(hessian):
    settings = {"field.hessian": hessian, "initial_washout": "first_reading", "duration": 80}
    summary = simulate(load_scenario("paper", settings)).summary()
    assert summary["final_distance"] < 0.1
    assert summary["inverse_hessian"] * hessian == pytest.approx(1, rel=0.05)


def test_the_guards_leave_the_papers_run_unchanged():
    off = {"feedback_limit": 1e6, "spike_threshold": 1e6, "max_inverse_hessian": 1e12}
    assert simulate(load_scenario("paper"))["x"] == simulate(load_scenario("paper", off))["x"]


def test_demodulating_at_the_phase_of_the_reading_undoes_a_delay():
    late = {"control_rate": 50, "sensor.delay": 0.04, "initial_washout": "first_reading"}
    told, untold = (
        simulate(load_scenario("paper", {**late, "sensor_delay": delay})).summary()
        for delay in (0.04, 0)
    )
    assert told["inverse_hessian"] == pytest.approx(100, rel=0.05)
    assert untold["inverse_hessian"] > 200
