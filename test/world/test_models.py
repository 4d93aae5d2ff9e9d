import math
import statistics

import numpy as np
import pytest

from newton_seeker.control.motion import along_arc
from newton_seeker.world.loop import World, simulate
from newton_seeker.world.scenario import Scenario, load_scenario, shipped


def world(**settings):
    return World(Scenario("test", {name.replace("__", "."): v for name, v in settings.items()}))


def base(robot, **settings):
    return world(robot=robot, start__x=0, **{"base__gain_error": 0, **settings}).base


def hold(base, command, seconds, *, repeat=True):
    base.drive(*command)
    for _ in range(round(seconds / 0.05)):
        base.step(0.05)
        if repeat:
            base.drive(*command)
    return base.velocity


def test_an_arc_is_exact_in_one_step():
    assert along_arc((0, 0, 0), 2.0, 1.0, math.pi / 2) == pytest.approx((2, 2, math.pi / 2))
    assert along_arc((1, 1, math.pi), 2.0, 0.0, 1.0) == pytest.approx((-1, 1, math.pi))


def test_a_turtlebot3_truncates_lags_and_never_times_out():
    waffle = base("waffle_pi")
    assert hold(waffle, (0.199, 0.29), 0.1)[0] < 0.1
    assert hold(waffle, (0.199, 0.29), 9, repeat=False) == pytest.approx((0.19, 0.28))


def test_a_burger_ignores_a_wheel_goal_above_its_limit():
    burger = base("burger")
    assert hold(burger, (0.22, 0), 2) == (0, 0)
    hold(burger, (0.1, 0), 2)
    assert hold(burger, (0.22, 0), 2) == pytest.approx((0.1, 0))


def test_a_kobuki_ramps_and_times_out():
    kobuki = base("kobuki")
    assert hold(kobuki, (0.6, 0), 0.5)[0] == pytest.approx(0.25, abs=0.02)
    assert hold(kobuki, (0.6, 0.5), 4, repeat=False) == pytest.approx((0, 0), abs=1e-6)


def test_a_create_3_reverses_only_as_far_as_it_has_earned():
    create = base("turtlebot4")
    assert hold(create, (-0.1, 0.5), 1) == (0, 0)
    hold(create, (0.2, 0), 5)
    hold(create, (0, 0), 1)
    before = create.pose[0]
    hold(create, (-0.1, 0), 5)
    assert before - create.pose[0] == pytest.approx(0.15, abs=0.02)


def test_gain_errors_are_drawn_once_a_run():
    gains = [
        hold(base("burger", seed=s, base__gain_error=0.03), (0.1, 0), 2)[0] for s in range(200)
    ]
    assert statistics.stdev(gains) == pytest.approx(0.003, rel=0.15)


def test_a_wall_stops_the_base_and_counts_once():
    burger = base("burger", room__walls=[(1, -1, 1, 1)])
    hold(burger, (0.2, 0), 9)
    assert (burger.collisions, burger.pose[0]) == (1, pytest.approx(1 - 0.124, abs=0.011))


def test_the_lidar_measures_from_its_mounting():
    w = world(
        robot="turtlebot4",
        room__boxes=[(-1, -2, 3, 0.5)],
        room__lidar_noise=0,
        room__lidar_dropout=0,
    )
    ranges = w.lidar.scan(0, (0, 0, 0)).ranges
    assert ranges[::90] == pytest.approx([0.5, 0.96, 2, 3.04], abs=1e-3)
    assert w.lidar.scan(0.1, (0, 0, 0)) is None


def readings(**settings):
    sensor = world(field__hessian=2, field__peak=0, **settings).sensor
    arrivals = ((tick / 20, sensor.read(tick / 20, tick / 20, 0)) for tick in range(4000))
    return {t: value for t, value in arrivals if value is not None}


def test_a_sensor_is_slow_and_late():
    got = readings(sensor__rate=1 / 0.15, sensor__delay=0.1)
    assert list(got)[:3] == [0.1, 0.25, 0.4]
    assert len(got) == 1333
    assert got[1.0] == pytest.approx(-(0.9**2))


def test_a_sensor_is_noisy_coarse_saturated_and_lossy():
    errors = [value + t * t for t, value in readings(sensor__noise=2).items()]
    assert statistics.stdev(errors) == pytest.approx(2, rel=0.05)
    assert all(value % 4 == 0 for value in readings(sensor__step=4).values())
    assert max(readings(sensor__saturation=-9).values()) == -9
    assert len(readings(sensor__dropout=0.25)) == pytest.approx(3000, rel=0.04)
    assert len(readings(sensor__outages=[(10, 20)])) == 3800


def test_lamps_add_up_move_and_may_be_oval():
    lamp = {"field__kind": "lamp", "field__peak": 1000, "field__height": 1, "field__ambient": 50}
    assert world(**lamp).field.value(1, 0, 0) == pytest.approx(1000 / 2**1.5 + 50)
    assert world(**lamp, field__others=[(0, 0, 500)]).field.value(0, 0, 0) == 1550
    assert world(**lamp, field__drift=0.5, field__drift_period=4).field.value(0, 0, 1) == 1075
    oval = world(**lamp, field__aspect=2, field__angle=math.pi / 2).field
    assert oval.value(0, 2, 0) == pytest.approx(oval.value(1, 0, 0))
    moving = world(**lamp, field__moves=[(10, 2, 0)]).field
    assert (moving.peaks(5), moving.value(2, 0, 99)) == ([(1, 0)], 1050)


def radios(**settings):
    return [
        world(field__kind="radio", field__peak=-40, seed=s, **settings).field for s in range(500)
    ]


def test_shadowing_has_its_deviation_and_correlation_and_is_fixed_in_space():
    fields = radios(field__rician_k=1e6, field__falloff=0)
    here, there = (np.array([field.value(x, 2, x) + 40 for field in fields]) for x in (3, 4))
    assert here.std() == pytest.approx(2, rel=0.1)
    assert np.corrcoef(here, there)[0, 1] == pytest.approx(math.exp(-0.5), abs=0.08)
    assert fields[0].value(1, 1, 0) == fields[0].value(1, 1, 50)


def test_multipath_is_rician_about_the_path_loss():
    loss = -40 - 5 * 2 * math.log10(25 + 0.25)
    fields = radios(field__shadowing=0, field__falloff=2, field__height=0.5)
    power = 10 ** ((np.array([[f.value(5, 0, 0), f.value(0, 5, 0)] for f in fields]) - loss) / 10)
    assert power.mean() == pytest.approx(1, rel=0.06)
    assert power.var() == pytest.approx((1 + 2 * 4) / (1 + 4) ** 2, rel=0.15)


def test_a_run_depends_on_its_seed_alone():
    first, again, other = (
        simulate(load_scenario("burger_rf", {"seed": seed, "duration": 20}))["x"]
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize("name", shipped())
def test_every_shipped_scenario_ends_at_its_source(name):
    trace = simulate(load_scenario(name))
    summary = trace.summary()
    near = {"floor_lamp": 0.5}.get(name, 0.2)  # it can only stand beside that one
    assert summary["final_distance"] < (1.0 if summary["sensor"] == "rf" else near)
    assert (summary["state"], summary["collisions"]) == ("found", 0)
