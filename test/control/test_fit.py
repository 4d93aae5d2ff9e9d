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


# Centre, level, slope, hessian, strength, evidence, peak_evidence, scatter and peak_error, as
# release 27ff492 gave them after so many of the readings below.
RELEASED = {
    ("light", 20): """-0.120741966 0.0798083662 3.4929443 2.15137805 -0.527127831 1.88445677
        1639.21013 839.136707 172.927054 0.0264961554 0.0360897914""",
    ("light", 400): """0.834307318 0.230107788 5.06968943 0.355782337 -0.764574503 1.96150926
        571.676605 539.794381 339.930203 0.0254332845 0.0359885926""",
    ("rf", 20): """0.0485682399 0.208249268 3.74860974 1.18668267 -0.416016341 0.0976457244
        10.5859605 9.73060092 0.0472734631 0.544002406 inf""",
    ("rf", 400): """0.739031279 0.0142077788 4.81449036 0.599613608 -0.385347669 1.98434458
        176.767974 175.517972 87.5808718 0.580479957 0.0584025734""",
}


@pytest.mark.parametrize(("sensor", "readings"), RELEASED)
def test_it_agrees_with_the_first_release(sensor, readings):
    rng, fit, p = random.Random(3), LocalFit(), make_seeker("burger", sensor).parameters
    noise = {"light": 0.05, "rf": 1.0}[sensor]
    for step in range(1, readings + 1):
        t = 0.15 * step
        fit.add(t, wander(t), bowl(*wander(t), t) + 0.01 * t + noise * (2 * rng.random() - 1), p)
    shape = [*fit.centre, fit.level, *fit.slope, fit.hessian]
    quality = [fit.strength, fit.evidence, fit.peak_evidence, fit.scatter, fit.peak_error]
    released = [float(word) for word in RELEASED[sensor, readings].split()]
    assert shape + quality == pytest.approx(released, rel=1e-6)
