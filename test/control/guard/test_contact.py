"""Things that the lidar cannot see, in a room with a lamp at the origin."""

import math

import numpy as np
import pytest

from newton_seeker import Seeker, make_seeker
from newton_seeker.bench.contacts import score
from newton_seeker.control.motion import along_arc
from newton_seeker.world.base import Base
from newton_seeker.world.lidar import Lidar
from newton_seeker.world.loop import run
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace

BOX = {"room.low_boxes": [(1.2, -0.3, 1.5, 0.3)]}
DOOR = {"room.boxes": [(-1.0, -0.4, 2.6, 0.4)], **BOX}
SPINS = {"odometry.spins": True}
CREATE = {"robot": "turtlebot4", "base.on_contact": "back_off", "start.x": 1.75}
CORRIDOR = {"room.boxes": [(-30.0, -0.6, 30.0, 0.6)], "start.x": 4.0}


def scenario(settings, duration):
    common = {
        "law": "search",
        "room.boxes": [(-1.0, -1.5, 3.0, 1.5)],
        "lidar.model": "lds02",
        "start.x": 2.0,
        "start.y": 0.0,
        "start.heading": math.pi,
        "duration": duration,
    }
    return load_scenario("burger_light", {**common, **settings})


def seek(settings, duration, until=lambda trace, seeker: seeker.ended):
    trace = Trace(scenario(settings, duration))
    seeker = Seeker(trace.scenario.parameters)
    assert any(until(trace, seeker) for _ in run(trace, seeker)), seeker.status
    return trace, seeker


def arrived(trace, seeker):
    return math.hypot(trace["x"][-1], trace["y"][-1]) < 0.5


def first_touch(trace):
    return trace["t"][list(trace["collisions"]).index(1)]


@pytest.mark.parametrize(
    "settings",
    [{}, SPINS, CREATE, {**CREATE, "base.bumper": True}, {"room.lidar_rate": 0}],
    ids=["stalls", "spins", "backs off by itself", "bumper", "no lidar"],
)
def test_it_goes_round_a_low_box_and_keeps_its_bearings(settings):
    trace, seeker = seek({**BOX, **settings}, 70, arrived)
    assert 1 <= seeker.contacts <= 4
    true = (trace.scenario.start[0] - trace["x"][-1], -trace["y"][-1])
    assert math.dist(seeker.reckoned_pose[:2], true) < 0.15


@pytest.mark.parametrize("law", ["search", "fitted_newton"])
@pytest.mark.parametrize("wheels", [{}, SPINS, {"odometry.fitted": False}])
def test_it_notices_within_two_seconds_and_backs_off(law, wheels):
    settings = {**DOOR, **wheels, "law": law, "start.x": 1.7}
    trace, seeker = seek(settings, 20, lambda trace, seeker: seeker.contacts)
    rests = np.diff(trace["x"]) == 0
    assert 0 < len(rests) - np.flatnonzero(~rests)[-1] <= 2 * seeker.parameters.control_rate
    assert "has hit something" in seeker.status.reason


@pytest.mark.parametrize("settings", [{}, SPINS, {"robot": "turtlebot4"}, {"law": "fitted_newton"}])
def test_a_robot_that_has_tipped_over_is_no_longer_commanded(settings):
    trace, seeker = seek({**BOX, **settings, "base.on_contact": "tip", "start.x": 1.8}, 25)
    assert trace["t"][-1] - first_touch(trace) < 6
    assert seeker.status.reason.startswith("stuck")
    assert seeker.command(trace["t"][-1] + 0.05) == (0, 0)


def disturb(monkeypatch, move):
    """From x = 1.4 on, `move` says where a step ends, until it says None. The wheels turn on."""
    step, over = Base.step, False

    def disturbed(base, dt):
        nonlocal over
        before = base.pose
        step(base, dt)
        if not over and (base.collisions or before[0] < 1.4):
            pose = move(before, base.wheels, dt)
            base.pose, base.collisions, over = pose or base.pose, 1, pose is None

    monkeypatch.setattr(Base, "step", disturbed)


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("room", [{}, {**CORRIDOR, "start.x": 2.0}], ids=["room", "corridor"])
@pytest.mark.parametrize("wheels", [SPINS, {"odometry.fitted": False}], ids=["spin", "unknown"])
def test_a_pivot_on_a_caught_wheel_is_a_contact(monkeypatch, side, room, wheels):
    def pivot(pose, wheels, dt):
        speed = 0.6 * wheels[0]
        return along_arc(pose, speed, side * speed / 0.08, dt) if speed >= 0 else None

    def has_backed_off(trace, seeker):
        return seeker.contacts and "has hit something" not in seeker.status.reason

    disturb(monkeypatch, pivot)
    trace, seeker = seek({**room, **wheels}, 20, has_backed_off)
    assert (seeker.contacts, seeker.ended) == (1, False)
    assert trace["t"][np.argmax(np.less(trace["linear"], 0))] - first_touch(trace) < 2
    turned = trace["heading"][-1] - math.pi
    assert abs(math.remainder(seeker.reckoned_pose[2] - turned, math.tau)) < 0.15


@pytest.mark.parametrize("rests", [True, False], ids=["comes down", "rocks on"])
def test_scans_that_leap_about_show_that_it_has_ridden_up_on_something(monkeypatch, rests):
    scan = Lidar.scan

    def rocking(lidar, t, pose):
        leap = 0.3 * (5 < t < (6 if rests else math.inf))
        x, y = pose[0] + leap * math.sin(2.5 * t), pose[1] + leap * math.cos(2.5 * t)
        return scan(lidar, t, (x, y, pose[2]))

    monkeypatch.setattr(Lidar, "scan", rocking)
    until = arrived if rests else lambda trace, seeker: seeker.ended
    _, seeker = seek({"start.x": 2.5}, 40 if rests else 14, until)
    assert seeker.contacts
    assert seeker.status.reason.startswith("stuck") != rests


def test_a_slide_along_an_edge_is_not_blamed_on_a_mount_that_has_proved_right(monkeypatch):
    def slide(pose, wheels, dt):
        x, y, _ = along_arc((*pose[:2], pose[2] + 0.6), 0.8 * wheels[0], 0.0, dt)
        return (x, y, pose[2] + wheels[1] * dt) if x > 1.1 else None

    disturb(monkeypatch, slide)
    seek(SPINS, 30, arrived)


def test_a_local_law_that_finds_no_way_round_says_stuck():
    _, seeker = seek({**DOOR, "law": "fitted_newton", "room.lidar_rate": 0}, 150)
    assert seeker.status.reason.startswith("stuck")


def test_slip_is_named_and_kept_out_of_the_pose():
    slips = {"odometry.slip": 0.4, "start.x": 2.5}
    _, seeker = seek(slips, 30, lambda trace, seeker: trace["x"][-1] < 1.0)
    assert "wheels slip" in seeker.status.reason
    assert seeker.contacts == 0
    assert seeker.reckoned_pose[0] == pytest.approx(1.5, abs=0.2)


@pytest.mark.parametrize(
    "odometry",
    [
        {"odometry.freezes": [(4.0, 100.0)]},
        {"odometry.outages": [(3.0, 6.0)], "odometry.jumps": [(8.0, 0.2, 0.0, 0.0)]},
        {"room.people": [(3.0, 0.2, -9.0, 0.2, 0.25, 0.0, 100.0)]},
    ],
    ids=["freezes", "stops and jumps", "someone walks ahead"],
)
def test_a_bare_corridor_is_not_taken_for_a_contact(odometry):
    _, seeker = seek({**CORRIDOR, **odometry}, 45, arrived)
    assert seeker.contacts == 0


def test_the_benchmark_counts_a_low_box_apart_from_what_the_lidar_sees():
    outcome = score(scenario({**DOOR, "start.x": 1.7}, 6))
    assert (outcome.contacts, outcome.wrong_beliefs) == (0, 0)
    assert outcome.bumps > 0
    assert 0.3 < outcome.push < 2


@pytest.mark.parametrize("robot", ["burger", "turtlebot4"])
def test_a_cliff_that_is_reported_again_and_again_is_one_lasting_obstacle(robot):
    seeker, ahead, speeds = make_seeker(robot, "light", "newton"), [], []
    for tick in range(1, 800):
        seeker.observe(
            tick / 20,
            100 * math.exp(seeker.reckoned_pose[0] - seeker.reckoned_pose[1] ** 2) + tick % 2,
        )
        if tick < 10:
            seeker.observe_bump(tick / 20, 0.0)
        speeds.append(seeker.command(tick / 20)[0])
        x, y, _ = seeker.reckoned_pose
        ahead.append(x if abs(y) < 0.15 and x < 0.3 else 0.0)
    assert seeker.contacts == 1
    assert (min(speeds[:20]) < 0) == (robot == "burger")
    assert max(ahead) < 0.02


@pytest.mark.parametrize("law", ["search", "newton"])
def test_readings_do_not_count_until_it_has_settled_after_a_contact(law):
    seeker, levels = make_seeker(robot="burger", sensor="light", law=law), {}
    for tick in range(200):
        t = tick / 20
        if tick == 40:
            seeker.observe_bump(t, 0.0)
        seeker.observe(t, 100.0 + t + 0.1 * math.sin(tick))
        seeker.command(t)
        levels[t] = seeker.washout
    assert levels[1.0] != levels[2.0] == levels[5.5] != levels[9.0]
