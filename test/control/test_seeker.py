"""What the seeker does with bad readings, bad clocks and commands to stop."""

import itertools
import math
import random
import re

import pytest

from newton_seeker import Seeker, make_seeker
from newton_seeker.bench.speed import memory_held
from newton_seeker.settings.parameters import LAWS, ROBOTS, SENSORS
from newton_seeker.world.loop import run, simulate
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace

STOP = (0.0, 0.0)
ENVELOPES = {  # half track, wheel speed and yaw rate, from the makers
    "burger": (0.08, 0.209, 2.6),
    "waffle_pi": (0.1435, 0.26, 1.82),
    "turtlebot4": (0.1165, 0.306, 1.9),
    "kobuki": (0.0, 0.7, 3.14),
}


def drive(seeker, start, end, reading=lambda t: 100 + math.sin(7 * t), every=3):
    commands = []
    for tick in range(round(start * 20), round(end * 20)):
        if reading and tick % every == 0:
            seeker.observe(tick / 20, reading(tick / 20))
        commands.append(seeker.command(tick / 20))
    return commands


def test_no_motion_before_the_first_valid_reading():
    seeker = make_seeker("burger", "light")
    assert set(drive(seeker, 0, 2, None)) == {STOP}
    assert seeker.state == "waiting"
    assert STOP not in drive(seeker, 3, 4)
    assert seeker.state == "seeking"


@pytest.mark.parametrize(
    ("sensor", "value"),
    [
        ("light", -1),
        ("light", math.nan),
        ("raw", math.inf),
        ("raw", -math.inf),
        ("rf", 0),
        ("rf", 3),
    ],
)
def test_these_are_not_readings(sensor, value):
    seeker = make_seeker("burger", sensor)
    assert set(drive(seeker, 0, 2, lambda t: value)) == {STOP}
    assert str(float(value)) in seeker.status.reason


@pytest.mark.parametrize("law", LAWS)
def test_it_stops_within_a_second_of_the_last_reading_and_restarts_cleanly(law):
    seeker = make_seeker("burger", "light", law)
    drive(seeker, 0, 6)
    assert set(drive(seeker, 6, 12, lambda t: -1)[16:]) == {STOP}
    assert seeker.state == "stopped"
    assert "reading_timeout" in seeker.status.reason
    assert STOP not in drive(seeker, 12, 12.5, lambda t: 9000 + math.sin(7 * t))
    assert seeker.washout == pytest.approx(math.log(9000), abs=0.01)


def test_radio_gets_longer():
    seeker = make_seeker("burger", "rf")
    seeker.observe(0, -50)
    commands = drive(seeker, 0, 5, None)
    assert commands[60] != STOP == commands[-1]


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("factor", [0.0, 30.0])
def test_a_lone_spike_counts_as_a_lost_reading(law, factor):
    trace = simulate(load_scenario("burger_light", {"law": law, "duration": 20}))
    rows = list(zip(trace["t"], trace["reading"]))
    odd = next(t for t, reading in rows if t > 10 and not math.isnan(reading))

    def replay(change):
        seeker, seen = make_seeker("burger", "light", law), []
        for t, reading in rows:
            seeker.observe(t, reading * (change if t == odd else 1))
            seen.append((seeker.command(t), seeker.inverse_hessian))
        return seen

    assert replay(factor) == replay(math.nan)


def test_a_spike_as_the_first_reading_is_soon_forgotten():
    seeker = make_seeker("burger", "raw")
    drive(seeker, 0, 2, lambda t: 100 + math.sin(7 * t) if t else 1e9)
    assert seeker.washout == pytest.approx(100, abs=1)


@pytest.mark.parametrize(("value", "word"), [(100.0, "is frozen"), (101.5, "is saturated")])
def test_a_stuck_reading_is_reported_and_then_stops_the_robot(value, word):
    seeker = make_seeker("burger", "light")
    drive(seeker, 0, 5)
    drive(seeker, 5, 11, lambda t: value)
    assert word in seeker.status.reason
    assert drive(seeker, 11, 40, lambda t: value)[-1] == STOP
    assert seeker.state == "stopped"
    assert word in seeker.status.reason
    assert drive(seeker, 40, 42)[-1] != STOP


@pytest.mark.parametrize("lux", [0.0, 0.83, 8.3])
def test_a_steady_dim_reading_is_called_too_dark(lux):
    seeker = make_seeker("burger", "light")
    drive(seeker, 0, 1, lambda t: 0.0)
    assert drive(seeker, 1, 33, lambda t: lux)[-1] == STOP
    assert "too dark for the sensor's step" in seeker.status.reason


@pytest.mark.parametrize("lux", [0.0, 3.3])
def test_the_dark_is_no_fault_while_search_explores(lux):
    seeker = make_seeker("burger", "light", "search", frozen_time=0.2)
    assert drive(seeker, 0, 9, lambda t: lux)[-1] != STOP
    assert seeker.status.ok
    assert ("too dark" in seeker.status.reason) == bool(lux)


def test_a_search_that_never_read_anything_suspects_the_sensor():
    dark = {"law": "search", "field.line_of_sight": True, "field.ambient": 0, "field.bounce": 0}
    shut = {"room.boxes": [(2.4, -0.6, 3.6, 0.6)], "start.x": 3, "start.y": 0, "duration": 400}
    quick = {"room.lidar_rate": 2, "lidar.beams": 60, "sensor.noise": 0}
    trace = Trace(load_scenario("burger_light", {**dark, **shut, **quick}))
    seeker = Seeker(trace.scenario.parameters)
    assert any(seeker.ended for _ in run(trace, seeker))
    assert "the sensor may be dead" in seeker.status.reason


def test_a_clock_that_goes_back_begins_a_new_map():
    scenario = load_scenario("furnished_room", {"law": "search", "duration": 3})
    seeker = Seeker(scenario.parameters)
    simulate(scenario, seeker)
    assert seeker.view is not None
    seeker.command(0.05)
    assert seeker.view is None


def test_it_is_held_for_the_callers_reason():
    seeker = make_seeker("burger", "light")
    seeker.hold("a wheel has {dropped}")
    assert set(drive(seeker, 0, 1)) == {STOP}
    assert seeker.status == ("stopped", "a wheel has {dropped}", False)
    seeker.hold("")
    assert drive(seeker, 1, 2)[-1] != STOP


def test_a_sensor_at_a_tenth_of_a_hertz_is_called_too_slow():
    seeker = make_seeker("burger", "rf")
    commands = drive(seeker, 0, 45, lambda t: -50 - t / 10, every=200)
    assert "too slow for the dither: 0.1 Hz" in seeker.status.reason
    assert set(commands[400:]) == {STOP}


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("jump", [-30, 30, 1e9])
def test_a_clock_that_jumps_stops_the_robot_until_the_next_reading(law, jump):
    seeker = make_seeker("burger", "light", law)
    drive(seeker, 40, 45)
    assert seeker.command(45 + jump) == STOP
    commands = drive(seeker, 45.05 + jump, 48 + jump)
    assert STOP not in commands[3:]
    assert max(abs(b[0]) - abs(a[0]) for a, b in itertools.pairwise(commands)) <= 0.11
    assert math.isfinite(seeker.hessian)


def test_a_clock_that_repeats_holds_no_command():
    seeker = make_seeker("burger", "light")
    drive(seeker, 0, 3)
    commands = [seeker.command(3.0) for _ in range(15)]
    assert commands[1] != STOP == commands[-1]
    assert "clock" in seeker.status.reason
    assert drive(seeker, 3.05, 4)[0] != STOP


def test_the_clocks_origin_does_not_matter():
    def speeds(origin):
        seeker = make_seeker()
        return [v for v, _ in drive(seeker, origin, origin + 3, lambda t: 1e-4 * (t - origin), 1)]

    assert speeds(1.8e9) == pytest.approx(speeds(0), abs=1e-3)


@pytest.mark.parametrize(
    ("age", "used"), [(0.03, True), (-5, False), (4000, False), (math.nan, False)]
)
def test_only_a_believable_age_is_used(age, used):
    def hessian(age):
        seeker = make_seeker()
        for tick in range(50):
            seeker.observe(tick / 100, math.sin(tick / 7), age=age)
            seeker.command(tick / 100)
        return seeker.hessian

    assert (hessian(age) != hessian(0)) == used


def test_disable_enable_and_the_time_limit():
    seeker = make_seeker("burger", "light", start_enabled=False, time_limit=5)
    assert set(drive(seeker, 0, 9)) == {STOP}
    seeker.enable()
    commands = drive(seeker, 9, 16)
    assert commands[95] != STOP == commands[105]
    assert "time_limit" in seeker.status.reason
    seeker.reset()
    assert drive(seeker, 16, 17)[-1] != STOP
    seeker.disable()
    assert seeker.command(17) == STOP


@pytest.mark.parametrize(
    ("robot", "sensor", "law"),
    [
        *itertools.product(ROBOTS, SENSORS, [law for law in LAWS if law != "search"]),
        *zip(("turtlebot4", "waffle_pi", "burger"), SENSORS, ["search"] * 3),
    ],
)
def test_any_times_and_readings_give_finite_commands_within_the_envelope(robot, sensor, law):
    rng, seeker = random.Random(robot + sensor + law), make_seeker(robot, sensor, law)
    odd = [math.nan, math.inf, -math.inf, 0.0, 1e-310, 1e29, -1e29, 1e308, -1e308, -1.0]
    t, moved, sign = 0.0, 0, -1 if sensor == "rf" else 1
    for tick in range(1000 if law == "search" else 1500):
        wild = 0.3 if tick // 250 % 2 else 0.003
        t += rng.choice([0, -0.01, -30, 1e-12, 0.7, 3, 1e6]) if rng.random() < wild else 0.05
        scale = 10.0 ** ((tick // 120 * 7) % 50 - 25)
        when = rng.choice(odd) if rng.random() < wild / 5 else t
        seeker.observe(
            when, rng.choice(odd) if rng.random() < wild else sign * scale * rng.random()
        )
        linear, angular = seeker.command(when)
        assert math.isfinite(linear)
        assert math.isfinite(angular)
        assert law == "search" or angular in (0, seeker.parameters.yaw_rate)
        assert 0 < seeker.inverse_hessian < math.inf
        assert math.isfinite(seeker.hessian)
        assert seeker.status.state in ("waiting", "seeking", "found", "stopped")
        if robot in ENVELOPES:
            half_track, wheel, yaw = ENVELOPES[robot]
            assert abs(linear) + half_track * abs(angular) <= wheel
            assert abs(angular) <= yaw
            assert linear >= 0 or robot != "turtlebot4"
        moved += linear != 0
    assert moved > 100


def test_a_turtlebot3_driver_truncates_nothing_off_the_commands():
    trace = simulate(load_scenario("burger_light", {"robot": "waffle_pi"}))
    for command in {*trace["linear"], *trace["angular"]}:
        assert int(command * 100) == round(command * 100) == pytest.approx(command * 100)


def test_the_controllers_memory_does_not_grow():
    short, long = (
        memory_held(simulate(load_scenario("burger_light", {"duration": seconds})))
        for seconds in (60, 240)
    )
    assert 0 < long < short + 2000


def test_a_value_that_falls_toward_the_source_is_turned_round():
    def light(t):
        return 300 + round(40 * math.sin(t))

    counts = make_seeker("burger", "light", reading_gain=-1, reading_offset=1023)
    expected = drive(make_seeker("burger", "light"), 0, 20, light)
    assert drive(counts, 0, 20, lambda t: 1023 - light(t)) == expected


def test_wifi_strength_in_percent_gets_a_hint_that_works():
    seeker = make_seeker("burger", "rf")
    assert set(drive(seeker, 0, 1, lambda t: 70)) == {STOP}
    hint = dict(re.findall(r"(reading_\w+)=([-.\d]+)", seeker.status.reason))
    seeker = make_seeker("burger", "rf", **hint)
    assert STOP not in drive(seeker, 0, 1, lambda t: 70)
    assert seeker.washout == -65


def test_enabling_while_readings_flow_says_so():
    seeker = make_seeker("burger", "light", start_enabled=False)
    drive(seeker, 0, 1)
    seeker.enable()
    assert seeker.status.ok
    assert seeker.status.reason.startswith("enabled")
    assert set(drive(seeker, 1, 3, None)) == {STOP}
    assert "no valid reading" in seeker.status.reason
