import itertools
import math

import pytest

from newton_seeker import Seeker
from newton_seeker.bench.worlds import draw
from newton_seeker.control.motion import placed_at
from newton_seeker.world.loop import run, simulate
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace


def states(trace):
    return [state for state, _ in itertools.groupby(trace.states)]


def test_it_waits_seeks_finds_and_keeps_tracking():
    trace = simulate(load_scenario("burger_light"))
    assert states(trace) == ["waiting", "seeking", "found"]
    assert any(trace["linear"][-100:])


def test_the_estimate_of_the_source_is_relative_to_the_robot():
    scenario = load_scenario("burger_light")
    seeker = Seeker(scenario.parameters)
    trace = simulate(scenario, seeker)
    pose = [trace[name][-1] for name in ("x", "y", "heading")]
    assert placed_at(pose, *seeker.source) == pytest.approx((0, 0), abs=0.1)


@pytest.mark.parametrize("robot", ["burger", "turtlebot4"])
def test_halted_it_rests_until_the_lamp_moves_and_finds_it_again(robot):
    trace = simulate(draw("moved lamp", 3, {"on_found": "halt", "robot": robot}))
    assert states(trace) == ["waiting", "seeking", "found", "seeking", "found"]
    assert not any(trace["angular"][trace.ticks(80) : trace.ticks(90)])
    assert trace["angular"][-1] == 0
    assert trace.distances()[-1] < 0.3


def test_halted_it_ignores_someone_walking_past():
    passing = [(70, 0, 0), (70, 9, 9), (72, 9, 9), (72, 0, 0)]
    settings = {"on_found": "halt", "field.moves": passing, "duration": 200}
    assert states(simulate(load_scenario("burger_light", settings))) == [
        "waiting",
        "seeking",
        "found",
    ]


@pytest.mark.parametrize("law", ["fitted_newton", "newton"])
@pytest.mark.parametrize("noise", [0.0, 0.01])
def test_in_a_flat_field_it_says_so_and_stays(law, noise):
    scenario = draw("flat", 0, {"law": law, "sensor.relative_noise": noise})
    seeker, trace = Seeker(scenario.parameters), Trace(scenario)
    reasons = [seeker.status.reason for _ in run(trace, seeker)]
    assert sum("no slope" in reason for reason in reasons) > 0.8 * len(reasons)
    assert "found" not in trace.states
    assert max(trace.distances()) < 1.8


def test_room_light_that_is_switched_on_does_not_lose_the_lamp():
    scenario = load_scenario("burger_light")

    class Switched(Seeker):
        def observe(self, t, reading):
            super().observe(t, reading + 2000 * (t > 8))

    assert simulate(scenario, Switched(scenario.parameters)).summary()["final_distance"] < 0.15


def test_a_saturated_sensor_still_ends_under_the_lamp():
    trace = simulate(load_scenario("burger_light", {"sensor.saturation": 2500, "duration": 120}))
    assert trace.distances()[-1] < 0.7


def test_wheel_speeds_make_up_for_a_base_that_misses_its_commands():
    def error(use):
        settings = {"base.gain_error": 0.25, "use_wheel_speeds": use, "duration": 90}
        ends = [simulate(draw("bowl", seed, settings))["inverse_hessian"][-1] for seed in range(3)]
        return max(abs(d - 1) for d in ends)

    assert error(True) < 0.15 < error(False)


def first_found(seed, settings):
    """How far from a radio it first says `found`, with 3 dB of noise; None if it does not."""
    scenario = draw("radio", seed, {"sensor.noise": 3, "duration": 250, **settings})
    seeker, trace = Seeker(scenario.parameters), Trace(scenario)
    said = any(seeker.state == "found" for _ in run(trace, seeker))
    return trace.distances()[-1] if said else None


@pytest.mark.parametrize(
    "fault",
    [
        {"sensor.pattern": 4},
        {"sensor.pattern": 6, "sensor.pattern_angle": 2, "sensor.pattern_2": 3},
        {"sensor.repeat": 8},
        {"sensor.noise": 5, "sensor.correlation": 0.975},
    ],
)
def test_errors_that_last_or_follow_the_heading_do_not_pass_for_the_source(fault):
    distances = [first_found(seed, fault) for seed in range(4)]
    assert not [distance for distance in distances if distance and distance > 2.5]


def test_with_plain_noise_it_still_says_found():
    distances = [first_found(seed, {"duration": 400}) for seed in range(7)]
    assert sum(distance is not None and distance < 2.5 for distance in distances) >= 6


def test_a_lamp_is_found_promptly_from_close_by():
    trace = simulate(draw("lamp", 0, {"start.x": 0.4, "start.y": 0, "duration": 25}))
    assert trace.states[-1] == "found"


@pytest.mark.parametrize("law", ["fitted_newton", "newton"])
def test_a_sensor_ahead_of_the_axle_finds_the_lamp_and_the_radius_holds_it_all_the_way(law):
    scenario = draw("lamp", 0, {"law": law, "robot": "waffle_pi", "sensor_x": 0.2})
    seeker, trace, held = Seeker(scenario.parameters), Trace(scenario), []
    for tick, _ in enumerate(run(trace, seeker)):
        assert (seeker.source is None) == (seeker.source_radius is None)
        if seeker.source and not tick % 20:
            pose = [trace[name][-1] for name in ("x", "y", "heading")]
            held.append(math.hypot(*placed_at(pose, *seeker.source)) <= seeker.source_radius)
        if seeker.state == "found":
            break
    assert (seeker.state, trace.distances()[-1] < 0.5) == ("found", True)
    assert seeker.source_radius < 0.5
    assert sum(held) >= 0.9 * len(held) > 0
