import math
import random

import numpy as np
import pytest

from newton_seeker import make_seeker
from newton_seeker.control.fit import LocalFit

P = make_seeker("burger", min_memory=10, max_memory=10, drift_share=0).parameters


def wander(t):
    return 0.6 * math.cos(t) + 0.3 * math.cos(2.7 * t) + 0.02 * t, 0.5 * math.sin(1.3 * t)


def fitted(signal, p=P, offset=0.0):
    fit = LocalFit()
    for t in np.arange(0, 40, 0.1).tolist():
        x, y = wander(t)
        fit.add(t, (x + offset, y + offset), signal(x, y, t), p)
    return fit


def bowl(x, y, t):
    return 5 - ((x - 1) ** 2 + (y + 0.2) ** 2)


def test_running_sums_give_the_weighted_least_squares_of_all_samples():
    rng = random.Random(1)
    times = np.arange(0, 40, 0.1)
    values = {t: bowl(*wander(t), t) + rng.gauss(0, 0.05) for t in times.tolist()}
    fit = fitted(lambda x, y, t: values[t])
    weights, places = np.exp((times - times[-1]) / 10), np.array([wander(t) for t in times])
    u = places - np.average(places, axis=0, weights=weights)
    design = np.column_stack([np.ones(len(u)), u, -0.5 * (u**2).sum(axis=1)])
    root = np.sqrt(weights)
    batch = np.linalg.lstsq(design * root[:, None], root * list(values.values()), rcond=None)[0]
    assert fit.centre == pytest.approx(tuple(places[0] - u[0]))
    assert (*fit.slope, fit.hessian) == pytest.approx(tuple(batch[1:]), rel=0.02)


@pytest.mark.parametrize(("gain", "bias", "offset"), [(1e-6, 5, 0), (1e9, -1e9, 0), (1, 0, 1e4)])
def test_the_newton_step_ignores_gain_bias_and_distance_driven(gain, bias, offset):
    fit = fitted(lambda x, y, t: gain * bowl(x, y, t) + bias, offset=offset)
    peak = [centre - offset + slope / fit.hessian for centre, slope in zip(fit.centre, fit.slope)]
    assert peak == pytest.approx([1, -0.2], abs=0.02)
    assert fit.hessian == pytest.approx(2 * gain, rel=0.02)


def test_a_drift_is_no_evidence_of_a_slope():
    rng, p = random.Random(2), make_seeker("burger", "light").parameters
    assert fitted(lambda x, y, t: 0.01 * t + rng.gauss(0, 0.01), p).evidence < p.min_evidence
    assert fitted(lambda x, y, t: 0.1 * y + rng.gauss(0, 0.01), p).evidence > p.min_evidence
