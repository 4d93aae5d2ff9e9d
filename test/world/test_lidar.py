import math

import numpy as np
import pytest

from newton_seeker import SeekerError
from newton_seeker.settings.limits import Limits
from newton_seeker.world.lidar import Lidar, LidarSpec
from newton_seeker.world.people import People
from newton_seeker.world.room import Room, RoomSpec

ROOM = RoomSpec(boxes=((-9.0, -0.3, 1.0, 2.0),), lidar_noise=0.0, lidar_dropout=0.0)


def scans(count=1, lidar_yaw=0.0, **faults):
    """Five a second, from a robot that backs away from the wall ahead at 0.1 m/s."""
    lidar = Lidar(ROOM, Room(ROOM), Limits(lidar_yaw=lidar_yaw), 0, LidarSpec(**faults))
    return [lidar.scan(i / 5, (-i / 50, 0.0, 0.0)) for i in range(count)]


def test_what_it_cannot_measure_comes_as_the_chosen_codes():
    faults = {"range_min": 0.45, "too_near": "minus_inf", "no_return": "inf", "masked": "above_max"}
    (scan,) = scans(masks=((math.pi / 2, 0.2),), own_parts=((1.0, 0.1, 0.5),), **faults)
    assert [scan.ranges[i] for i in (0, 57, 90, 180, 270)] == [1, 0.5, 4.5, math.inf, -math.inf]


def test_a_field_of_view_is_centred_on_the_nose():
    (scan,) = scans(lidar_yaw=1.0, field_of_view=0.5, beams=11)
    assert scan.angle_min + 5 * scan.angle_increment == pytest.approx(-1.0)
    assert scan.ranges == pytest.approx(1 / np.cos(np.linspace(-0.25, 0.25, 11)))


def test_a_share_of_scans_is_dropped():
    assert 15 < sum(not any(scan.ranges) for scan in scans(100, dropped_scans=0.3)) < 45


@pytest.mark.parametrize(
    ("failure", "ahead"), [("blank", 0), ("covered", 0.12), ("frozen", 1.08), ("late", 1.7)]
)
def test_a_failure_begins_on_time(failure, ahead):
    sent = scans(51, failure=failure, fails_at=1.0, clock_offset=100.0)
    assert [sent[4].ranges[0], sent[-1].ranges[0]] == pytest.approx([1.08, ahead])
    assert sent[-1].stamp == pytest.approx(107 if failure == "late" else 110)


def test_an_lds02_cuts_its_fan_and_sends_no_scan_without_a_return():
    spec = RoomSpec(walls=((-1.0, 3.0, 1.0, 3.0),), lidar_noise=0.0, lidar_dropout=0.0)
    lidar = Lidar(spec, Room(spec), Limits(), 0, LidarSpec(model="lds02"))
    scan = lidar.scan(0.0, (0.0, 0.0, 0.0))
    assert (scan.range_min, scan.range_max) == (0, 100)
    assert scan.angle_min == pytest.approx(math.atan2(3, 1), abs=0.03)
    assert 3 <= min(scan.ranges) < max(scan.ranges) < 3.17
    assert lidar.scan(1.0, (0.0, -5.5, 0.0)) is None


@pytest.mark.parametrize("model", ["lds01", "lds02", "lds03", "ld19"])
def test_a_mask_is_written_above_the_range_that_the_scan_claims(model):
    spec = LidarSpec(model=model, masks=((math.pi, 1.0),), masked="above_max")
    scan = Lidar(ROOM, Room(ROOM), Limits(), 0, spec).scan(0.0, (0.0, 0.0, 0.0))
    assert np.nanmax(scan.ranges) == scan.range_max + 1


def test_a_lidar_that_hangs_sends_a_mirrored_scan():
    mount = Limits(lidar_upside_down=True, lidar_y=0.1)
    scan = Lidar(ROOM, Room(ROOM), mount, 0).scan(0.0, (0.0, 0.0, 0.0))
    assert [scan.ranges[90], scan.ranges[270]] == pytest.approx([0.4, 1.9])


def test_people_are_seen_while_they_are_there_and_wait_for_the_robot():
    people, pose, ahead = People(((-3.0, 0.0, 3.0, 0.0, 1.0, 1.0, 6.0),)), (0.0, 0.0, 0.0), []
    lidar = Lidar(ROOM, Room(ROOM), Limits(), 0, people=people)
    for tick in range(35):
        people.step(tick / 5, 0.2, pose, 0.1)
        ahead.append(lidar.scan(tick / 5, pose).ranges[180])
    assert [ahead[tick] for tick in (4, 5, 10, 29, 30)] == pytest.approx([0, 2.8, 1.8, 0.4, 0])


def test_range_min_must_be_below_range_max():
    with pytest.raises(SeekerError, match="range_min = 5"):
        LidarSpec(range_min=5.0)
