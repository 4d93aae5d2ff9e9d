"""Which advertisements count as readings."""

import pytest

from newton_seeker.drivers.ble import BeaconPicker

A, B = "AA:00:00:00:00:01", "BB:00:00:00:00:02"


@pytest.mark.parametrize("wanted", [A, A.lower(), A.replace(":", "-"), "tag", " Tag "])
def test_a_beacon_is_picked_by_its_address_or_its_name(wanted):
    picker = BeaconPicker(wanted, 0.0)
    assert not picker.accept(B, "Tag 2", -40, 0.0)
    assert picker.accept(A, "Tag", -60, 0.1)
    assert picker.accept(A, None, -60, 0.2)
    assert picker.problem(1.0) == ""


@pytest.mark.parametrize("level", [-127, 127])
def test_a_level_that_stands_for_none_is_no_reading(level):
    assert not BeaconPicker(A, 0.0).accept(A, None, level, 0.0)


def test_a_name_is_followed_to_a_new_address():
    picker = BeaconPicker("Tag", 0.0)
    assert picker.accept(A, "Tag", -60, 0.0)
    assert not picker.accept(B, None, -60, 0.1)
    assert picker.accept(B, "Tag", -60, 0.2)
    assert picker.accept(B, "Tag", -60, 0.3)


def test_two_beacons_of_one_name_are_not_mixed():
    picker = BeaconPicker("Tag", 0.0)
    taken = [picker.accept((A, B)[n % 2], "Tag", -60 - n % 2, n / 10) for n in range(300)]
    assert not any(taken[2:])
    assert f"set device to one address: {A} 'Tag' -60 dBm, {B}" in picker.problem(30.0)
    assert [picker.accept(A, "Tag", -60, t) for t in (30.0, 35.0, 41.0)] == [False, False, True]


def test_the_list_is_short_and_holds_only_what_was_heard_lately():
    picker = BeaconPicker("", 0.0)
    for n in range(1000):
        assert not picker.accept(f"device{n}", None, -50, n / 2)
    assert picker.problem(499.5).endswith("device990 -50 dBm, and 9 weaker")
    assert picker.problem(600.0).endswith("nothing is heard")
