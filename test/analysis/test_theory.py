"""The paper's analysis."""

import numpy as np
import pytest

from newton_seeker.analysis.averaged import Averaged, in_plane, initial_state
from newton_seeker.analysis.brackets import average, coefficient, dithers, vector_fields
from newton_seeker.analysis.lyapunov import Certificate
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import load_scenario

P = 0.61
PAPER = {  # γ = factor·ω^exponent; those not listed are zero
    "12": (-1 / 2, 0),
    "121": (1 / 2, -P),
    "131": (-1 / 8, 2 - 4 * P),
    "232": (1 / 8, 0),
}


def systems(count):
    rng = np.random.default_rng(0)
    return [(Averaged(True, *np.exp(rng.uniform(-1.5, 1.5, 5))), rng) for _ in range(count)]


@pytest.mark.parametrize(
    "indices", [ij + m for ij in ("12", "13", "23") for m in ("", "1", "2", "3")]
)
def test_the_coefficients_are_the_papers(indices):
    gamma = coefficient(*(dithers(P)[int(digit) - 1] for digit in indices))
    factor, exponent = PAPER.get(indices, (0, gamma.exponent))
    assert gamma == pytest.approx((factor, exponent), abs=1e-6)


@pytest.mark.parametrize("newton", [True, False])
@pytest.mark.parametrize("p", [0.55, 0.9])
def test_the_brackets_give_the_closed_form_averaged_system(newton, p):
    for system, rng in systems(5):
        system = Averaged(**{**vars(system), "newton": newton})
        state = rng.uniform([-3, -3, 0.1, -3], 3)
        bracketed = average(vector_fields(system), dithers(p))(state)
        assert bracketed == pytest.approx(system.derivative(state), rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("newton", [True, False])
def test_the_eigenvalues_are_the_jacobians(newton):
    for system, _ in systems(20):
        system = Averaged(**{**vars(system), "newton": newton})
        rest = np.array([0, 0, 1 / system.hessian, system.peak])
        columns = [
            system.derivative(rest + h) - system.derivative(rest - h) for h in 1e-6 * np.eye(4)
        ]
        keep = [0, 1, 2, 3] if newton else [0, 1, 3]
        jacobian = (np.array(columns).T / 2e-6)[np.ix_(keep, keep)]
        assert np.poly(system.eigenvalues()) == pytest.approx(np.poly(jacobian), rel=1e-5)


def test_the_real_part_is_a_quarter_of_alpha_not_the_printed_half():
    assert Averaged().eigenvalues()[0] == pytest.approx(-0.5 + 0.75**0.5 * 1j)


@pytest.mark.parametrize("law", ["newton", "gradient"])
def test_the_true_trajectory_approaches_the_averaged_one_as_omega_grows(law):
    gaps = []
    for omega in (15, 60, 240):
        settings = {
            "law": law,
            "dither_frequency": omega,
            "control_rate": 10 * omega,
            "duration": 12,
        }
        settings.update(
            {"field.hessian": 0.2, "initial_washout": "first_reading", "start.heading": 1}
        )
        scenario = load_scenario("paper", settings)
        trace = simulate(scenario)
        times = np.array(trace["t"][::10])
        model = in_plane(
            scenario, times, Averaged.of(scenario).solve(initial_state(scenario), times)
        )
        gaps.append(np.hypot(*(model.T - [trace["x"][::10], trace["y"][::10]])).max())
    assert gaps[1] < 0.7 * gaps[0]
    assert gaps[2] < 0.7 * gaps[1]
    assert gaps[2] < 0.35


def test_p_g_and_b_are_the_papers():
    for system, _ in systems(20):
        proof, a, w = Certificate(system), system.alpha, system.omega_0
        loop = np.array([[0, w], [-w, -a / 2]])
        assert np.allclose(proof.P @ loop + loop.T @ proof.P, -np.eye(2))
        assert np.allclose(proof.G, [[0, -a / (4 * w)], [-a / (4 * w), -2]])
        norm_squared = 2 + a**2 / (16 * w**2) + np.sqrt(a**2 + 16 * w**2) / (2 * w)
        least = 2 / a + a / (8 * w**2) - np.sqrt(a**2 / 16 + w**2) / (2 * w**2)
        assert proof.b == pytest.approx(norm_squared / (2 * least))


def test_v_falls_along_the_averaged_system_and_stays_under_the_papers_bound():
    for system, rng in systems(40):
        proof = Certificate(system)
        for _ in range(100):
            z, d_hat = rng.normal(size=2) * 10 ** rng.uniform(-1, 2), rng.uniform(-4, 3)
            d = np.exp(d_hat) / system.hessian
            flow = 1e-7 * system.derivative(np.array([*z, d, 0]))
            after, before = (
                proof.value(z + s * flow[:2], d_hat + s * flow[2] / d) for s in (1, -1)
            )
            assert proof.rate(z, d_hat) == pytest.approx(
                (after - before) / 2e-7, rel=1e-3, abs=1e-4
            )
            assert proof.rate(z, d_hat) <= proof.bound(z, d_hat) < 0 < proof.value(z, d_hat)
