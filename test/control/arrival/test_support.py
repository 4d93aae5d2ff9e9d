import numpy as np
import pytest

from newton_seeker import make_seeker
from newton_seeker.control.arrival.support import heading_pattern, source_support
from newton_seeker.control.arrival.trail import Bins

P = make_seeker("burger", "rf").parameters
T = 2.7 * np.arange(80)
HEADING = P.yaw_rate * T
RADIUS = 0.9 - 0.6 * np.cos(P.dither_frequency * T)
X, Y = RADIUS * np.sin(HEADING), -RADIUS * np.cos(HEADING)


def circling(signal):
    noise = np.random.default_rng(0).normal(0, 0.5, len(T))
    return Bins(T, X, Y, HEADING, signal + noise, np.full(len(T), 18.0))


def radio_at(x):
    return -10 * np.log10((X - x) ** 2 + Y**2 + 0.25)


def test_a_source_is_borne_out_only_where_it_is():
    here, there = (source_support(circling(radio_at(x)), (0, 0), P) for x in (0.3, 4))
    assert min(here) > 15
    assert there.over_far < 0


@pytest.mark.parametrize(("gain", "offset"), [(1e-9, 0), (1e20, -3e20)])
def test_the_sensors_gain_and_offset_drop_out(gain, offset):
    bins = circling(radio_at(0.3))
    scaled = bins._replace(signal=gain * bins.signal + offset)
    assert source_support(scaled, (0, 0), P) == pytest.approx(source_support(bins, (0, 0), P))


@pytest.mark.parametrize("harmonic", [1, 2])
@pytest.mark.parametrize("phase", [0, 2, 4])
def test_a_pattern_in_the_room_is_measured_and_is_no_source(harmonic, phase):
    bins = circling(radio_at(5) + 4 * np.cos(harmonic * HEADING - phase))
    pattern = heading_pattern(bins, P)
    assert pattern.support > 10
    assert pattern.deviation == pytest.approx(4 / np.sqrt(2), rel=0.2)
    assert source_support(bins, (0, 0), P).over_far < 2


def test_a_slope_is_no_pattern_though_on_a_circle_it_follows_the_heading():
    assert heading_pattern(circling(4 * X), P).support < 1


def test_a_trail_that_is_short_or_constant_supports_nothing():
    bins = circling(radio_at(0))
    for poor in (Bins(*(column[:5] for column in bins)), bins._replace(signal=np.ones(len(T)))):
        assert not any(source_support(poor, (0, 0), P) + heading_pattern(poor, P))
