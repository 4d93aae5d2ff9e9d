"""Which advertisements count as readings."""

import pytest

from newton_seeker import SeekerError
from newton_seeker.drivers.beacons import advertised_id
from newton_seeker.drivers.ble import BeaconPicker

A, B = "AA:00:00:00:00:01", "BB:00:00:00:00:02"
UUID, NAMESPACE = "e2c56db5-dffb-48d2-b060-d0f5a71096e0", "edd1ebeac04e5defa017"
EDDYSTONE = "0000feaa-0000-1000-8000-00805f9b34fb"


def ibeacon(minor=258):
    frame = f"0215 {UUID.replace('-', '')} 0001 {minor:04x} c5"
    return advertised_id({0x004C: bytes.fromhex(frame)}, {})


def eddystone(frame=f"00 e7 {NAMESPACE} 0badc0ffee00 0000"):
    return advertised_id({}, {EDDYSTONE: bytes.fromhex(frame)})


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


@pytest.mark.parametrize(
    ("wanted", "beacon", "count"),
    [
        (UUID, ibeacon(), 20),
        (UUID.upper().replace("-", ""), ibeacon(), 20),
        (f"{UUID}:1", ibeacon(), 20),
        (f"{UUID}/1/258", ibeacon(), 20),
        (f"{UUID}:1:2", ibeacon(), 0),
        (f"{UUID}:0", ibeacon(), 0),
        (UUID.replace("e2", "e3"), ibeacon(), 0),
        (NAMESPACE, eddystone(), 20),
        (f"{NAMESPACE}:0BADC0FFEE00", eddystone(), 20),
        (f"{NAMESPACE}0badc0ffee00", eddystone(), 20),
        (f"{NAMESPACE}:0badc0ffee01", eddystone(), 0),
        (NAMESPACE, eddystone(f"10 e7 {NAMESPACE} 0badc0ffee00"), 0),  # a URL frame
        (NAMESPACE, eddystone(f"00 e7 {NAMESPACE}"), 0),  # cut short
        (UUID, advertised_id({0x004C: b"\x02\x15\xe2"}, {}), 0),
    ],
)
def test_an_identifier_is_followed_from_address_to_address(wanted, beacon, count):
    picker = BeaconPicker(wanted, 0.0)
    frames = [beacon, beacon, None, beacon]  # other frames come in between
    taken = [picker.accept(f"at{n // 4}", None, -60, n / 10, frames[n % 4]) for n in range(20)]
    assert sum(taken) == count


def test_beacons_that_share_a_uuid_are_not_mixed_and_are_listed_with_their_numbers():
    picker = BeaconPicker(UUID, 0.0)
    taken = [picker.accept((A, B)[n % 2], None, -60, n / 10, ibeacon(n % 2)) for n in range(20)]
    assert not any(taken[2:])
    assert f"{A} {UUID}:1:0 -60 dBm, {B} {UUID}:1:1 -60 dBm" in picker.problem(2.0)
    with pytest.raises(SeekerError, match="0 to 65535"):
        BeaconPicker(f"{UUID}:70000", 0.0)


def test_the_list_is_short_and_holds_only_what_was_heard_lately():
    picker = BeaconPicker("", 0.0)
    for n in range(1000):
        assert not picker.accept(f"device{n}", None, -50, n / 2)
    assert picker.problem(499.5).endswith("device990 -50 dBm, and 9 weaker")
    assert picker.problem(600.0).endswith("nothing is heard")
