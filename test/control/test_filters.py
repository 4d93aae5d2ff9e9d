import math

import pytest
from scipy.integrate import solve_ivp

from newton_seeker.control.filters import Riccati, Washout


@pytest.mark.parametrize("steps", [[2.0], [0.5] * 4, [0.01, 1.2, 0.0, 0.79]])
def test_washout_is_exact_for_a_ramp_however_time_is_cut(steps):
    washout, t = Washout(3.0, 1.0), 0.0
    for dt in steps:
        t += dt
        washout.step(3.0 + 0.7 * t, 1.5, dt)
    truth = solve_ivp(
        lambda t, nu: 1.5 * (3.0 + 0.7 * t - nu), (0, 2), [1.0], rtol=1e-11, atol=1e-12
    )
    assert washout.level == pytest.approx(truth.y[0, -1], rel=1e-8)


@pytest.mark.parametrize("steps", [[5.0], [0.05] * 100])
def test_riccati_solves_the_papers_equation_however_time_is_cut(steps):
    riccati = Riccati(1.0)
    for dt in steps:
        riccati.step(0.01, 0.3, dt, 1e6)
    truth = solve_ivp(lambda t, d: 0.3 * d * (1 - 0.01 * d), (0, 5), [1.0], rtol=1e-11)
    assert riccati.d == pytest.approx(truth.y[0, -1], rel=1e-6)
    assert not riccati.at_bound


def test_riccati_rests_at_its_ceiling_in_negative_curvature_and_comes_back():
    riccati = Riccati(1.0)
    riccati.step(-50.0, 0.3, 1.0, 1e3)
    assert (riccati.d, riccati.at_bound) == (1e3, True)
    riccati.step(2.0, 0.3, 100.0, 1e3)
    assert (riccati.d, riccati.at_bound) == (pytest.approx(0.5), False)


@pytest.mark.parametrize("hessian", [math.nan, math.inf, -math.inf, 1e300, 0.0])
@pytest.mark.parametrize("dt", [0.0, 0.01, 1e9])
def test_d_stays_positive_and_finite(hessian, dt):
    riccati = Riccati(1.0)
    riccati.step(hessian, 0.3, dt, 1e6)
    assert 0 < riccati.d <= 1e6
