"""What the readings say of the source's place."""

import numpy as np
import pytest

from newton_seeker.search.belief import radio
from newton_seeker.search.belief.locate import locate
from newton_seeker.search.belief.samples import Track

SOURCE = 1.0 + 0.5j


def drive(steps=1500):
    """A loop that passes the source at several distances and in all directions."""
    s = np.linspace(0, 2 * np.pi, steps)
    places = 3.5 * np.cos(2 * s) + 3j * np.sin(3 * s)
    return places, np.angle(np.gradient(places))


def radio_levels(places, headings, antenna=0.0, seed=0):
    toward = SOURCE - places
    levels = -40 - 12 * np.log10(np.abs(toward) ** 2 + 0.25)
    levels += antenna * np.cos(np.angle(toward) - headings - 1.0)
    return levels + np.random.RandomState(seed).normal(0, 3, len(places))


def located(places, headings, levels, sensor):
    _, estimate, covariance = locate(
        np.column_stack((places.real, places.imag, headings)), levels, sensor
    )
    return complex(*estimate), np.sqrt(np.trace(covariance))


@pytest.mark.parametrize("antenna", [0.0, 6.0])
def test_a_radio_is_located_whatever_the_antenna(antenna):
    places, headings = drive()
    estimate, spread = located(places, headings, radio_levels(places, headings, antenna), "rf")
    assert abs(estimate - SOURCE) < min(0.8, 2 * spread)


@pytest.mark.parametrize(
    ("sensor", "gain", "offset"), [("rf", 1, -33), ("raw", 1e-6, 5), ("raw", 1e4, -1e7)]
)
def test_gain_and_offset_drop_out(sensor, gain, offset):
    places, headings = drive()
    levels = radio_levels(places, headings)
    plain = located(places, headings, levels, sensor)
    assert located(places, headings, gain * levels + offset, sensor) == pytest.approx(
        plain, abs=1e-3
    )


def test_covering_the_same_ground_again_makes_it_little_surer():
    places, headings = drive()
    near = np.abs(places + 3) < 1.5
    spreads = []
    for laps in (1, 16):
        again, facing = np.tile(places[near], laps), np.tile(headings[near], laps)
        spreads.append(located(again, facing, radio_levels(again, facing), "rf")[1])
    assert spreads[1] > 0.5 * spreads[0]  # independent errors would leave a quarter


def test_a_lamp_is_located_from_a_drive_that_passes_two_metres_off():
    places, headings = drive()
    lux = 50 + 1000 / (np.abs(places - SOURCE) ** 2 + 1) ** 1.5
    noise = np.random.RandomState(0).normal(0, 0.01, len(places))
    assert abs(located(places, headings, np.log(lux) + noise, "light")[0] - SOURCE) < 0.6


def track_of(levels, capacity=4096):
    track = Track(capacity)
    for n, level in enumerate(levels):
        track.add(0.15 * n, 0.03 * n + 0j, 0.0, level)
    return track.stretches


@pytest.mark.parametrize("held", [1, 8])
def test_noise_that_lasts_is_measured_as_such(held):
    levels = np.repeat(np.random.RandomState(1).normal(0, 6, 8000 // held), held)
    assert radio.noise_density(track_of(levels)) == pytest.approx(36 * 0.15 * held, rel=0.3)


def test_a_full_track_thins_out_its_past_and_keeps_the_present():
    stretches = track_of(np.zeros(9000), capacity=100)
    assert len(stretches) <= 100
    assert (stretches["t"][0], stretches["t"][-1]) == pytest.approx((0, 1350), abs=1)
