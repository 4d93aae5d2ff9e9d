"""Whole runs with lidars that fail as real ones do. The seeker gets no odometry."""

import itertools
import math
from typing import NamedTuple

import pytest

from newton_seeker import make_seeker
from newton_seeker.control.guard.scan_health import Stamps
from newton_seeker.world.loop import run
from newton_seeker.world.scenario import Scenario
from newton_seeker.world.trace import Trace

RIM = [(1.5 + 0.4 * math.cos(k * math.pi / 8), 0.4 * math.sin(k * math.pi / 8)) for k in range(17)]
BIN = [(*a, *b) for a, b in itertools.pairwise(RIM)]
HALL = [(50, 50, 51, 50)]
ROOM = {"room.walls": [], "room.boxes": [(-1.0, -1.5, 4.0, 2.0)]}
REAR = {"lidar.masks": [(math.pi, math.radians(120))]}
CAMERA = {
    "robot": "kobuki",
    "lidar.field_of_view": math.radians(57),
    "lidar.beams": 60,
    "lidar.range_min": 0.45,
    "lidar.too_near": "nan",
}
POSTS = {
    "robot": "turtlebot4",
    "lidar.own_parts": [(math.radians(side), math.radians(6), 0.05) for side in (-58, 58)],
    "lidar.too_near": "minus_inf",
}


class Run(NamedTuple):
    trace: Trace
    statuses: list
    arrived: bool

    def complaints(self):
        return {status.reason for status in self.statuses if not status.ok}


def seek(settings, duration=200, law="fitted_newton"):
    """From 3 m toward a lamp, with a bin half way, until it is there. It must touch nothing."""
    common = {
        "robot": "burger",
        "sensor": "light",
        "law": law,
        "require_scan": True,
        "duration": duration,
        "start.x": 3.0,
        "start.heading": 2.0,
        "field.kind": "lamp",
        "field.peak": 3000,
        "sensor.relative_noise": 0.01,
        "odometry.fitted": False,
        "room.walls": BIN,
        "lidar.beams": 180,
    }
    trace = Trace(Scenario("bin", {**common, **settings}))
    seeker, statuses, arrived = make_seeker(**trace.scenario.seeker_settings), [], False
    for tick, _ in enumerate(run(trace, seeker), 1):
        if tick % 20 == 0:
            statuses.append(seeker.status)
            if arrived := math.hypot(trace["x"][-1], trace["y"][-1]) < 0.4:
                break
    assert trace["collisions"][-1] == 0
    return Run(trace, statuses, arrived)


PASSABLE = {
    "dropped scans": {"lidar.dropped_scans": 0.5},
    "rear masked by NaN": REAR,
    "rear masked by range_max + 1": {**REAR, "lidar.masked": "above_max"},
    "rear masked by 0": {**REAR, "lidar.masked": "zero"},
    "depth camera": CAMERA,
    "posts too near to measure": POSTS,
    "posts at a range": {**POSTS, "lidar.own_parts": [(0.0, 0.1, 0.14), (2.0, 0.6, 0.16)]},
}


@pytest.mark.parametrize("fault", PASSABLE)
def test_it_goes_round_the_bin(fault):
    assert seek(PASSABLE[fault]).arrived


@pytest.mark.parametrize("settings", [{**REAR, "lidar.dropped_scans": 0.5}, CAMERA, POSTS])
def test_search_goes_round_it_too(settings):
    assert seek(settings, 100, "search").arrived


def test_a_camera_that_faces_a_wall_too_near_to_measure_turns_away():
    wall = {"room.walls": [(3.3, -2, 3.3, 2)], "start.heading": 0.0, "lidar.no_return": "inf"}
    assert seek({**CAMERA, **wall}).arrived


def test_a_lidar_that_sees_only_ahead_drives_forward_with_no_complaint():
    result = seek({"lidar.field_of_view": math.pi, "room.walls": HALL}, 80)
    assert result.arrived
    assert min(result.trace["linear"]) == 0
    assert not result.complaints()


@pytest.mark.parametrize("law", ["fitted_newton", "search"])
@pytest.mark.parametrize("fault", ["posts too near to measure", "posts at a range"])
def test_its_own_parts_do_not_keep_it_from_crossing_a_hall(fault, law):
    assert seek({**PASSABLE[fault], "room.walls": HALL}, 80, law).arrived


def test_a_mask_of_zeros_is_learnt_in_a_room():
    far_lamp = {"start.x": -2, "field.x": -20, "room.boxes": [(-20.0, -1.5, 4.0, 2.0)]}
    speeds = seek({**ROOM, **REAR, **far_lamp, "lidar.masked": "zero"}, 60).trace["linear"]
    assert min(speeds[:400]) < 0 == min(speeds[-400:]) < max(speeds[-400:])


@pytest.mark.parametrize(("robot", "nothing"), [("turtlebot4", "inf"), ("burger", "zero")])
def test_a_large_hall_is_crossed_with_a_warning(robot, nothing):
    result = seek({"robot": robot, "room.walls": HALL, "lidar.no_return": nothing}, 80)
    assert result.arrived
    assert "scan is empty" in result.statuses[-1].reason
    assert not result.statuses[-1].ok


@pytest.mark.parametrize(
    "walls",
    [
        [(2.4, side, 3.6, side) for side in (-0.18, 0.18)],
        [(side, -0.6, side, 0.6) for side in (2.82, 3.18)],
    ],
    ids=["along its way", "across its way"],
)
def test_it_gets_out_of_a_narrow_passage(walls):
    assert seek({"room.walls": walls}).arrived


@pytest.mark.parametrize(
    ("failure", "words"),
    [
        ("silent", "scan is stale"),
        ("late", "stamps have fallen"),
        ("frozen", "scan is frozen"),
        ("blank", "scan has gone blank"),
        ("covered", "lidar is covered"),
    ],
)
@pytest.mark.parametrize("law", ["fitted_newton", "search"])
def test_a_lidar_that_fails_stops_the_robot_and_is_named(law, failure, words):
    result = seek({"lidar.failure": failure, "lidar.fails_at": 3}, 10, law)
    assert result.statuses[1].state == "seeking"
    assert result.statuses[-1].state == "stopped"
    assert words in result.statuses[-1].reason
    assert not any(result.trace["linear"][-40:])


@pytest.mark.parametrize("law", ["fitted_newton", "search"])
def test_a_sound_lidar_on_another_clock_draws_no_complaint(law):
    result = seek({**ROOM, "lidar.clock_offset": -500.0}, 60, law)
    assert result.arrived
    assert not result.complaints()


def hall(length, width=None):
    half = (width or length) / 2
    return {"room.walls": [], "room.boxes": [(-length / 2, -half, length / 2, half)]}


@pytest.mark.parametrize(
    ("law", "settings"),
    [
        ("search", {**hall(12), "lidar.no_return": "nan", "lidar.range_max": 8}),
        ("search", {**hall(32, 5.5), "lidar.model": "ld19"}),
        ("fitted_newton", {**hall(30), "lidar.model": "lds03", "start.x": 3.2}),
        ("fitted_newton", {**hall(20), "lidar.model": "lds02"}),
        ("fitted_newton", {**ROOM, "lidar.model": "lds02", "lidar.false_returns": 0.033}),
    ],
    ids=["NaN", "LD19", "LDS-03", "LDS-02, which falls silent", "sunlight"],
)
def test_todays_lidars_need_no_tuning(law, settings):
    result = seek(settings, 55, law)
    assert result.arrived
    assert not [reason for reason in result.complaints() if "scan is empty" not in reason]


def test_a_mask_of_nan_is_respected_in_a_hall():
    result = seek({**hall(14), **REAR, "lidar.model": "lds02"}, 20)
    assert min(result.trace["linear"]) == 0 < max(result.trace["linear"])


def test_an_lds02_that_falls_silent_among_walls_stops_the_robot():
    failing = {"lidar.model": "lds02", "lidar.failure": "blank", "lidar.fails_at": 2}
    assert "scan is stale" in seek({**ROOM, **failing}, 4).statuses[-1].reason


@pytest.mark.parametrize(
    ("mount", "words"),
    [
        ({"base.lidar_yaw": math.pi}, "contradict the robot's motion"),
        ({"base.lidar_yaw": -math.pi / 2}, "lidar_yaw were about -1."),
        ({"base.lidar_upside_down": True}, "mirrored; check lidar_upside_down"),
    ],
)
@pytest.mark.parametrize("law", ["fitted_newton", "search"])
def test_a_lidar_that_is_mounted_otherwise_than_told_stops_the_robot(law, mount, words):
    status = seek({**ROOM, **mount, "start.x": 3.7}, 6, law).statuses[-1]
    assert status.state == "stopped"
    assert words in status.reason


def test_a_lidar_that_hangs_turned_to_one_side_works_as_told():
    mount = {"lidar_upside_down": True, "lidar_y": 0.08, "base.lidar_yaw": 1.0, "lidar_yaw": 1.0}
    assert seek({**ROOM, "room.walls": BIN, **mount}, 60, "search").arrived


@pytest.mark.parametrize("wild", range(4))
def test_one_stamp_from_the_future_makes_no_later_scan_late(wild):
    stamps = Stamps()
    assert [stamps.lag(t, t + 5.0 * (t == wild)) for t in range(8)] == [0] * 8
    assert stamps.lag(9, 8) == pytest.approx(1, abs=0.01)
