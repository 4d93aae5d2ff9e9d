import itertools
import math
import subprocess
import sys

import pytest

from newton_seeker import SeekerError, make_seeker
from newton_seeker.bench.trial import run_trial
from newton_seeker.bench.worlds import WORLDS, draw
from newton_seeker.settings.gains import forward_only
from newton_seeker.settings.parameters import LAWS, ROBOTS, SENSORS
from newton_seeker.world.loop import run
from newton_seeker.world.trace import Trace


def test_no_arguments_give_the_papers_seeker():
    p = make_seeker().parameters
    assert (p.law, p.dither_frequency, p.yaw_rate, p.riccati_rate) == ("newton", 15, 1, 0.3)
    assert (p.feedback_gain, p.dither_speed) == pytest.approx((15**0.39, 2 * 15**0.61))


def test_c_and_the_dither_follow_alpha_p_and_omega():
    p = make_seeker(alpha=3, p=0.75, dither_frequency=16).parameters
    assert (p.feedback_gain, p.dither_speed) == pytest.approx((2, 24))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"p": 0.5}, ["p = 0.5", "(0.5, 1)"]),
        ({"p": 1}, ["p = 1", "(0.5, 1)"]),
        ({"washout_rate": -1}, ["washout_rate = -1", "(0, "]),
        ({"yaw_rate": math.nan}, ["yaw_rate = nan"]),
        ({"yaw_rate": True}, ["yaw_rate = True"]),
        ({"yaw_rate": 10**400}, ["yaw_rate"]),
        ({"control_rate": 8}, ["control_rate = 8", "2ω", "at least 19.1"]),
        ({"yaw_rat": 1}, ["yaw_rat", "did you mean yaw_rate?"]),
        ({"omega": 1}, ["did you mean dither_frequency?"]),
        ({"robot": "burgr"}, ["'burgr'", "waffle_pi", "did you mean burger?"]),
        ({"robot": "turtlebot3"}, ["did you mean burger or waffle_pi?"]),
        ({"robot": "TurtleBot3 Waffle"}, ["did you mean waffle_pi?"]),
        ({"robot": "turtlebot2"}, ["did you mean kobuki?"]),
        ({"reading_gain": 0}, ["reading_gain = 0"]),
        ({"yaw_rate": 0}, ["yaw_rate = 0", "either sign"]),
        ({"robot": "burger", "yaw_rate": 0}, ["yaw_rate = 0", "either sign"]),
        ({"robot": "burger", "yaw_rate": -2.6}, ["yaw_rate = -2.6", "forward speed"]),
        ({"robot": "burger", "yaw_rate": 2.6}, ["yaw_rate = 2.6", "forward speed"]),
        ({"robot": "burger", "max_speed": 0.005}, ["max_speed = 0.005", "command_step"]),
        ({"robot": "burger", "min_memory": 9, "max_memory": 3}, ["min_memory = 9", "max_memory"]),
    ],
)
def test_a_wrong_parameter_gets_one_line(given, words):
    with pytest.raises(SeekerError) as caught:
        make_seeker(**given)
    assert "\n" not in str(caught.value)
    assert all(word in str(caught.value) for word in words), caught.value


def test_an_unlimited_base_that_may_not_reverse_gets_modest_speeds():
    seeker = make_seeker(max_reverse_speed=0)
    seeker.observe(0, 1)
    assert 0 < seeker.command(0)[0] <= 0.35


def test_a_clockwise_yaw_rate_gives_the_same_gains():
    left, right = (make_seeker("burger", "light", yaw_rate=w).parameters for w in (0.35, -0.35))
    assert vars(right) == {**vars(left), "yaw_rate": -0.35}


def test_the_burgers_radius_reaches_its_rear_corners():
    assert make_seeker("burger").parameters.robot_radius == 0.124


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("given", [{}, {"leash": 0.123, "dither_frequency": 1.1, "alpha": 0.1}])
def test_forward_only_derives_the_gains_again_but_keeps_those_given(law, given):
    p = make_seeker("burger", "light", law, **given).parameters
    kept = {"yaw_rate": p.yaw_rate, "seek_speed": p.seek_speed, "max_reverse_speed": 0}
    expected = make_seeker("burger", "light", law, **given, **kept).parameters
    assert {**vars(forward_only(p)), "alpha": p.alpha} == vars(expected)
    assert expected.riccati_rate != p.riccati_rate or law == "gradient"


def test_integers_and_spellings_are_accepted():
    p = make_seeker("Waffle Pi", "LIGHT", "Fitted-Newton", yaw_rate=1, leash="1e-1").parameters
    assert (p.robot, p.sensor, p.law, p.leash) == ("waffle_pi", "light", "fitted_newton", 0.1)
    assert type(p.yaw_rate) is float


@pytest.mark.parametrize(("robot", "sensor", "law"), list(itertools.product(ROBOTS, SENSORS, LAWS)))
def test_every_robot_sensor_and_law_find_their_source(robot, sensor, law):
    world = {"raw": "bowl", "light": "lamp", "rf": "radio"}[sensor]
    settings = {"robot": robot, "law": law}
    if (robot, sensor) == ("ideal", "raw") and law != "fitted_newton":
        settings.update({"sensor.rate": 100, "sensor.delay": 0, "duration": 100})
    if law == "search":  # it is quick to arrive, and slow to simulate
        trace = Trace(draw(world, 0, {**settings, "duration": 300}))
        places = ((trace["x"][-1], trace["y"][-1]) for _ in run(trace))
        assert any(math.hypot(*place) < WORLDS[world].radius for place in places)
        return
    # The paper's laws miss some radios; the benchmark says how many.
    assert any(run_trial(world, seed, settings).found for seed in range(4 if sensor == "rf" else 1))


@pytest.mark.parametrize(
    "limits",
    [
        {"max_speed": 0.1},
        {"max_speed": 0.3, "max_reverse_speed": 0.02},
        {"max_speed": 1.5, "max_acceleration": 0.3, "max_yaw_rate": 0.5},
        {"max_wheel_speed": 0.4, "half_track": 0.25, "max_reverse_speed": 0},
    ],
)
def test_another_base_gets_working_gains_from_its_limits(limits):
    assert run_trial("lamp", 1, {"robot": "ideal", **limits}).found


@pytest.mark.parametrize("hessian", [1e-4, 100])
def test_the_papers_law_on_a_burger_still_learns_the_curvature(hessian):
    outcome = run_trial("bowl", 0, {"law": "newton", "field.hessian": hessian})
    assert outcome.found
    assert 0.75 < outcome.d_times_h < 1.25


def test_the_controller_loads_without_ros_or_scipy():
    code = "import sys, newton_seeker; newton_seeker.make_seeker('burger'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "newton_seeker.control.seeker" in loaded
    assert not {"rclpy", "scipy"} & set(loaded)
