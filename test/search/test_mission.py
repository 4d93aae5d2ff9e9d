"""The search's states, in small worlds."""

import itertools
import math
import re

import pytest
from small_search import LAMP, RADIO, ROOM, Search

CLOSED_DOOR = {"room.boxes": [(-1.5, -1.5, 7, 1.5)], "room.walls": [(1.3, -1.5, 1.3, 1.5)]}


def test_it_leaves_a_dead_end_that_points_at_the_lamp():
    trap = [(1, -0.9, 1, 0.9), (1, 0.9, 2.9, 0.9), (1, -0.9, 2.9, -0.9)]
    search = Search(LAMP, {"room.boxes": [(-1.5, -2, 4.2, 2)], "room.walls": trap})
    assert search.until("found") < 0.3


def test_a_lamp_behind_a_closed_door_is_not_found_but_out_of_reach():
    search = Search(LAMP, CLOSED_DOOR)
    assert search.until("found", "stopped") < 2.3  # at its best place, by the door
    reason = search.seeker.status.reason
    assert "cannot be reached" in reason
    ahead, along, left, side = re.search(
        r"([\d.]+) m (\w+) and ([\d.]+) m to the (\w+)", reason
    ).groups()
    signs = {"ahead": 1, "behind": -1, "left": 1, "right": -1}
    said = signs[along] * float(ahead), signs[side] * float(left)
    assert said == pytest.approx(search.seeker.source, abs=0.051)
    assert math.hypot(*search.in_world(*search.seeker.source)) < search.seeker.source_radius
    assert search.seeker.command(search.now + 0.05) == (0, 0)


def test_a_radio_close_behind_a_closed_door_is_within_the_radius():
    """Its readings are those of a router on that door, so `found` cannot be ruled out."""
    search = Search(RADIO, CLOSED_DOOR)
    assert search.until("found", "stopped") < 2.3
    assert math.hypot(*search.in_world(*search.seeker.source)) < search.seeker.source_radius


@pytest.mark.parametrize(
    ("world", "off"),
    [(LAMP, {"field.peak": 0}), (RADIO, {"field.falloff": 0})],
    ids=["lamp", "radio"],
)
def test_with_no_source_it_looks_everywhere_says_so_and_can_start_again(world, off):
    search = Search(world, ROOM, off)
    search.until("found", "stopped")
    assert "looked everywhere" in search.seeker.status.reason
    search.seeker.enable()
    search.until("seeking")


@pytest.mark.parametrize("on_found", ["track", "halt"])
@pytest.mark.parametrize(("world", "at", "near"), [(LAMP, 50, 0.3), (RADIO, 150, 1.0)])
def test_a_source_that_is_moved_is_found_again(world, at, near, on_found):
    search = Search(world, {"field.moves": [(at, 0, 0), (at, 0, 3.5)]}, on_found=on_found)
    assert search.until("found") < near
    search.until("seeking")
    assert at < search.now < at + 15
    assert search.until("found") < near


def test_a_beacon_that_is_switched_off_and_carried_away_is_found_again():
    carried = {"field.moves": [(150, 0, 0), (150, 0, 3.5)], "sensor.outages": [(145, 160)]}
    search = Search(RADIO, carried, on_found="halt")
    search.until("found")
    search.until("seeking")
    assert search.until("found") < 1.0


def test_it_leaves_a_pitch_dark_room():
    dark = {"field.ambient": 0, "field.line_of_sight": True, "start.x": 11}
    corridor = {
        "room.boxes": [(-1.5, -1.5, 12, 1.5)],
        "room.walls": [(2, -1.5, 2, 0.5), (3.5, -0.5, 3.5, 1.5)],
    }
    search = Search(LAMP, dark, corridor)
    assert search.until("found", "stopped") < 0.3
    assert not any(value > 0 for value in search.trace["reading"][: search.trace.ticks(31)])


def test_any_found_radius_is_safe():
    assert Search(RADIO, ROOM, found_radius=1e4).until("found") < 6


def test_a_lamp_that_goes_out_is_no_longer_found():
    search = Search(LAMP, ROOM, {"field.dark": [(45, 999)]})
    search.until("found")
    search.until("stopped")
    states = [state for state, _ in itertools.groupby(search.trace.states)]
    assert states == ["waiting", "seeking", "found", "seeking", "stopped"]


@pytest.mark.parametrize(
    ("world", "near"), [(LAMP, 0.3), (RADIO, 1.0), ({"field.hessian": 1e-4}, 0.3)]
)
def test_a_raw_signal_of_either_kind_is_found(world, near):
    assert Search(world, ROOM, sensor="raw").until("found") < near


def test_the_estimate_is_relative_to_the_robot_in_any_odometry_frame():
    search = Search(RADIO, ROOM, {"odometry.x": 1e5, "odometry.heading": 2})
    search.until("found")
    assert math.hypot(*search.in_world(*search.seeker.source)) < 0.8
    view = search.seeker.view
    assert view.belief.values.sum() == pytest.approx(1)
    assert math.dist(view.estimate, view.pose[:2]) == pytest.approx(
        math.hypot(*search.seeker.source)
    )


def test_it_keeps_within_its_range():
    search = Search(LAMP, {"field.peak": 0, "start.x": 0}, search_range=4)
    search.until("stopped")
    assert 0.5 < max(search.trace.distances()) < 4.2


def test_it_waits_for_someone_to_leave_the_only_door():
    rooms = {"room.walls": [(1.3, -1.5, 1.3, -0.35), (1.3, 0.35, 1.3, 1.5)]}
    search = Search(LAMP, ROOM, rooms, {"room.people": [(1.3, 0, 1.3, 0, 0, 0, 80)]})
    search.until_it_says("waiting")
    assert search.until("found", "stopped") < 0.3


@pytest.mark.parametrize("world", [LAMP, RADIO], ids=["lamp", "radio"])
def test_it_returns_to_where_it_began_and_still_knows_the_source(world):
    search = Search(world, ROOM, {"start.x": 3.2}, on_found="return")
    assert search.until("found") < 1.0
    search.until_it_says("back where it began")
    assert math.dist(search.place, (3.2, 0)) < 0.3
    assert search.seeker.state == "found"
    assert math.hypot(*search.in_world(*search.seeker.source)) < search.seeker.source_radius


def test_a_zone_that_shuts_off_the_lamp_is_no_lamp():
    search = Search(LAMP, ROOM, {"start.heading": math.pi}, keep_out=[0.7, -2, 1.0, 2])
    search.until("found", "stopped")
    assert "cannot be reached" in search.seeker.status.reason


def test_it_goes_round_a_zone_that_lies_close_ahead():
    search = Search(LAMP, ROOM, {"start.heading": math.pi}, keep_out=[0.7, -2, 1.0, 0.5])
    assert search.until("found", "stopped") < 0.3


def test_a_sensor_ahead_of_the_axle_finds_the_lamp():
    search = Search(LAMP, ROOM, sensor_x=0.2)
    assert search.until("found", "stopped") < 0.5
    assert math.hypot(*search.in_world(*search.seeker.source)) < 0.2


@pytest.mark.parametrize("gap", [0.38, 0.39])
def test_it_gets_out_from_among_chair_legs_by_a_gap_that_is_tighter_than_its_margin(gap):
    legs = [
        (x, side * (gap / 2 + out)) for x, out in ((2.0, 0.025), (1.7, 0.055)) for side in (-1, 1)
    ]
    legs += [(2.0, -0.5), (2.0, 0.5), *((2.9, y) for y in (-0.45, -0.15, 0.15, 0.45))]
    boxes = [(x - 0.025, y - 0.025, x + 0.025, y + 0.025) for x, y in legs]
    boxes += [(2.1, -0.75, 2.8, -0.65), (2.1, 0.65, 2.8, 0.75), (-1.5, -2, 4, 2)]
    search = Search(LAMP, {"room.boxes": boxes, "lidar.model": "lds02"}, duration=90)
    assert search.until("found") < 0.3
