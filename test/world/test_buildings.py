"""Floor plans, fields among walls, and the sensor's and the odometry's faults."""

import math

import numpy as np
import pytest
from scipy import ndimage

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.loop import World, simulate
from newton_seeker.world.plans import make_plan
from newton_seeker.world.room import PLANS, Room, RoomSpec
from newton_seeker.world.scenario import Scenario, load_scenario
from newton_seeker.world.ways import Ways


def world(**settings):
    return World(Scenario("test", {k.replace("__", "."): v for k, v in settings.items()}))


@pytest.mark.parametrize("kind", PLANS)
def test_a_wide_robot_can_get_to_every_part_of_a_plan(kind):
    grids = [make_plan(kind, seed) for seed in range(8)]
    assert len({grid.solid.tobytes() for grid in grids}) == len(grids)
    for grid in grids:
        clearance = grid.cell * (ndimage.distance_transform_edt(~grid.solid) - 0.5)
        parts = ndimage.label(clearance >= 0.3, np.ones((3, 3)))[0]
        assert len(np.unique(parts[clearance >= 0.5])) == 1


def test_a_plan_has_the_size_asked_for():
    outline = make_plan("office", 0, 60.0).outline.reshape(-1, 2)
    assert np.ptp(outline, axis=0) == pytest.approx([60, 60], abs=0.2)


def test_no_step_is_long_enough_to_pass_through_a_plans_wall():
    room = Room(load_scenario("house_rf").room)
    assert room.stops((2.0, 2.0, 0.0), (2.0, 3.4, 0.0), 0.1)
    assert not room.stops((4.2, 2.0, 0.0), (4.2, 3.4, 0.0), 0.1)  # the door


def test_the_way_on_foot_goes_round_a_wall_and_not_through_a_gap_too_narrow():
    ways = Ways(Room(RoomSpec(walls=((0, -3, 0, -0.2), (0, 0.2, 0, 3)), boxes=((-5, -5, 5, 5),))))
    there = np.argmin(np.hypot(ways.x - 4, ways.y))
    assert ways.lengths(-4, 0, 0.15).flat[there] == pytest.approx(8)
    assert 10.3 < ways.lengths(-4, 0, 0.3).flat[there] < 10.8


def test_each_wall_weakens_a_radio_up_to_the_fourth():
    radio = {"field__kind": "radio", "room__walls": [(x, -1, x, 1) for x in range(1, 7)]}
    plain, walled = (world(**radio, field__wall_loss=loss).field for loss in (0, 4))
    losses = [plain.value(x + 0.5, 0, 0) - walled.value(x + 0.5, 0, 0) for x in range(7)]
    assert losses == pytest.approx([0, 4, 8, 12, 16, 16, 16])


def test_behind_a_wall_only_bounced_light_and_room_light_arrive():
    lamp = {"field__kind": "lamp", "field__peak": 1000, "field__ambient": 5}
    lamp |= {"field__line_of_sight": True, "room__walls": [(1, -2, 1, 2)]}
    assert world(**lamp).field.value(2, 0, 0) == 5
    field = world(**lamp, field__bounce=0.05, field__dark=[(10, 20)]).field
    way = -2.5 * math.log((field.value(2, 0, 0) - 5) / 50)
    assert 2 * math.hypot(1, 2) < way < 1.04 * 2 * math.hypot(1, 2.2)  # it keeps clear of the end
    for r in (0.5, 2.0):
        expected = 5 + 1000 * (1 + r * r) ** -1.5 + 50 * math.exp(-r / 2.5)
        assert field.value(-r, 0, 0) == pytest.approx(expected, rel=0.01)
    assert field.value(0, 0, 15) == 5


@pytest.mark.parametrize("settings", [{"field__peak": -3000}, {"field__others": [(1, 1, -5)]}])
def test_a_negative_lamp_is_refused(settings):
    with pytest.raises(SeekerError, match="must be 0 lx or more"):
        world(field__kind="lamp", **settings)


def test_the_pattern_follows_the_sources_bearing():
    pattern = {"sensor__pattern": 4, "sensor__pattern_angle": 0.5, "sensor__pattern_2": 1}
    radio, lamp = (world(field__kind=kind, **pattern) for kind in ("radio", "lamp"))
    for t, heading in enumerate((0.0, 1.0, 2.5)):
        bearing = math.pi - heading
        gain = 4 * math.cos(bearing - 0.5) + math.cos(2 * bearing)
        assert radio.sensor.read(t, 3, 0, heading) - radio.field.value(3, 0, t) == pytest.approx(
            gain
        )
        ratio = lamp.sensor.read(t, 3, 0, heading) / lamp.field.value(3, 0, t)
        assert ratio == pytest.approx(10 ** (gain / 10))


def test_correlated_noise_keeps_its_deviation():
    sensor = world(sensor__noise=2.5, sensor__correlation=0.7).sensor
    readings = np.array([sensor.read(t, 0, 0) for t in range(10_000)])
    assert readings.std() == pytest.approx(2.5, rel=0.05)
    assert np.corrcoef(readings[1:], readings[:-1])[0, 1] == pytest.approx(0.7, abs=0.03)


def test_a_driver_repeats_each_value():
    sensor = world(sensor__noise=1, sensor__repeat=8).sensor
    readings = [sensor.read(t, 0, 0) for t in range(24)]
    assert np.flatnonzero(np.diff(readings)).tolist() == [7, 15]


def test_a_surveys_residuals_are_replayed_in_recorded_order(tmp_path):
    rows = [(x, y, -50 + extra) for x in (0, 1) for y in (0, 1) for extra in (-3, 1, 2)]
    path = tmp_path / "survey.csv"
    path.write_text("x,y,value\n" + "\n".join(",".join(map(str, row)) for row in rows))
    sensor = world(field__kind="survey", field__file=str(path), sensor__replay=True).sensor
    noise = [round(sensor.read(t, 0.5, 0.5) + 50, 6) for t in range(30)]
    assert noise[noise.index(-3) :][:24] == [-3, 1, 2] * 8


def drive(simulated, seconds, command=(1.0, 0.0)):
    simulated.base.drive(*command)
    reports = []
    for tick in range(1, 10 * seconds + 1):
        simulated.step(tick / 10, 0.1)
        reports.append(None if simulated.odometry.silent else simulated.odometry.pose)
    return reports


def test_odometry_starts_in_its_own_frame_and_drifts_as_set():
    frame = {"odometry__x": 3, "odometry__y": -2, "odometry__heading": math.pi / 2}
    shifted = world(**frame)
    assert drive(shifted, 1)[-1] == pytest.approx((2, -1, -math.pi / 2))
    assert shifted.odometry.frame == pytest.approx((3, -2, math.pi / 2))
    errors = {"odometry__speed_error": 0.02, "odometry__yaw_bias": 3e-4}
    ends = np.array([drive(world(seed=seed, **errors), 2)[-1] for seed in range(150)])
    assert ends.std(axis=0)[[0, 2]] == pytest.approx([0.04, 6e-4], rel=0.2)


def test_odometry_jumps_freezes_and_falls_silent():
    faults = {"odometry__freezes": [(1, 2)], "odometry__outages": [(3, 4)]}
    reports = drive(world(**faults, odometry__jumps=[(2.5, 0, 7, 0)]), 5)
    assert reports[9] == reports[18]
    assert reports.count(None) == 10
    assert reports[-1] == pytest.approx((3 + 5 - 1, 7, 0))
    assert set(drive(world(odometry__fitted=False), 1)) == {None}


def test_only_a_seeker_that_uses_odometry_feels_its_errors():
    def moves(name, **settings):
        return simulate(load_scenario(name, {"duration": 10, **settings}))["x"]

    drift = {"odometry.yaw_bias": 0.05}
    assert moves("burger_light") == moves("burger_light", **drift)
    assert moves("house_light") != moves("house_light", **drift)
