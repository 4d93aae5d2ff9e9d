"""The test for a lamp's peak, on paths that are laid out by hand."""

import numpy as np
import pytest

from newton_seeker.search.belief.enclosure import Enclosure
from newton_seeker.search.belief.light import LEVEL

PASS = np.arange(-1.2, 1.2, 0.05) + 0j
TURN = np.exp(1j * np.linspace(0.0, 2.0 * np.pi, 40))


def bulb(places):
    return -1.5 * np.log(1.0 + np.abs(places) ** 2)


def beam(places):
    """It runs from east to west, and fades very slowly."""
    return -0.002 * np.abs(places.real) - 10.0 * places.imag**2


def enclosure(field, path, is_free=lambda places: np.ones(len(places), bool)):
    levels = np.zeros(len(path), LEVEL)
    levels["place"], levels["level"], levels["tolerance"] = path, field(path), 0.02
    levels["segment"][1:] = np.cumsum(np.abs(np.diff(levels["level"])) > 0.5)
    return Enclosure(levels, levels[levels["level"].argmax()], 0.2, is_free)


def open_ways(ring):
    return ring.open_ways[~np.isnan(ring.open_ways)]


def test_one_pass_leaves_the_ways_to_either_side_open():
    ways = open_ways(enclosure(bulb, PASS))
    assert (ways.imag > 0.15).any() and (ways.imag < -0.15).any()


def test_a_ring_of_dimmer_places_encloses_a_bulb():
    ring = enclosure(bulb, np.append(PASS, 0.3 * TURN))
    assert not len(open_ways(ring)) and ring.is_clear
    assert abs(ring.centre) < 0.03


def test_a_passing_shadow_opens_no_way():
    path = np.append(PASS, 0.3 * TURN)
    ring = enclosure(lambda places: bulb(places) - 0.7 * (places.imag > 0.2), path)
    assert not len(open_ways(ring)) and ring.is_clear


@pytest.mark.parametrize("body", [0.25, 0.5])
def test_what_is_solid_closes_a_way(body):
    """The lamp stands by a wall to the north, so the robot has only been to its south."""
    path = np.concatenate([(body + out) * TURN[20:] for out in (0.0, 0.2, 0.4)])
    ring = enclosure(bulb, path, lambda places: (np.abs(places) > body) & (places.imag < 0))
    assert not len(open_ways(ring)) and not ring.is_clear
    assert not ring.is_ridge(0j)


def test_a_beam_through_a_gap_is_a_ridge():
    """However far it follows the beam, a way along it stays as bright as the top."""
    along = np.arange(-1.5, 1.5, 0.05) + 0j
    ring = enclosure(beam, np.concatenate([0.3 * TURN, 0.6 * TURN, along]))
    assert not ring.is_clear and ring.is_ridge(ring.centre)


def test_a_thin_beam_that_is_only_crossed_has_no_flanks():
    path = np.append(1j * PASS, 0.3 * TURN)
    assert enclosure(bulb, path).has_flanks
    assert not enclosure(lambda places: 1.0 * (abs(places.imag) < 0.04), path).has_flanks
