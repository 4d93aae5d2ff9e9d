"""Odometry as it really comes."""

import math

import pytest

from newton_seeker import make_seeker
from newton_seeker.control.motion import Reckoner, along_arc


def seek(pose=None, twist=None, seconds=45):
    """A Burger that turns 10 % too slowly, 3 m from a lamp. Odometry is a function of the truth."""
    seeker = make_seeker("burger", "light", use_wheel_speeds=True)
    true, moving, complaints = (3.0, 0.0, 2.0), (0.0, 0.0), set()
    for tick in range(seconds * 20):
        t, true = tick / 20, along_arc(true, *moving, 0.05)
        if pose and (told := pose(t, *true)):
            seeker.observe_odometry(t, *told)
        if twist:
            seeker.observe_speeds(t, *twist(t, *moving))
        if tick % 3 == 0:
            seeker.observe(t, 3000 / (1 + true[0] ** 2 + true[1] ** 2))
        linear, angular = seeker.command(t)
        moving = (linear, 0.9 * angular)
        if tick % 20 == 19 and not seeker.status.ok:
            complaints.add(seeker.status.reason)
    return math.hypot(*true[:2]), " ".join(complaints)


def sound(t, x, y, heading):
    return x, y, math.remainder(heading, math.tau)


@pytest.mark.parametrize(
    ("pose", "twist"),
    [
        (sound, lambda t, v, w: (1e-10, 1e-10)),
        (sound, lambda t, v, w: (v, -125.0 if t == 8 else w)),
        (None, lambda t, v, w: (v, -125.0 if t == 8 else w)),
        (None, lambda t, v, w: (math.nan if t == 8 else v, w)),
        (lambda t, x, y, h: (x - 7 * (t > 8), y, h), None),
        (lambda t, x, y, h: (x, y, h + 2 * (t == 8)), None),
        (lambda t, x, y, h: (math.nan if t == 8 else x, y, h), None),
        (lambda t, *true: true if round(t * 20) % 4 == 0 else None, None),
    ],
    ids=["dead twist", "spike", "spike alone", "NaN twist", "reset", "wild", "NaN pose", "5 Hz"],
)
def test_it_arrives_without_complaint(pose, twist):
    distance, complaints = seek(pose, twist)
    assert distance < 0.3
    assert not complaints


@pytest.mark.parametrize(
    ("pose", "twist", "words"),
    [
        (None, lambda t, v, w: (1e-10, 1e-10), "0 % of the"),
        (None, lambda t, v, w: (-v, w), "% of the speed"),
        (None, lambda t, v, w: (v, 2 * w), "180 % of the yaw rate"),
        (lambda t, x, y, h: (x, y, -h), None, "-90 % of the yaw rate"),
        (lambda t, x, y, h: (100 * x, 100 * y, h), None, "% of the speed"),
        (lambda t, x, y, h: (1.0, 2.0, 3.0), None, "no motion"),
    ],
    ids=["dead twist", "backward", "double", "mirrored", "centimetres", "stuck"],
)
def test_odometry_that_does_not_follow_the_commands_is_named(pose, twist, words):
    complaints = seek(pose, twist, 15)[1]
    assert "odometry does not follow the commands" in complaints
    assert words in complaints


@pytest.mark.parametrize(
    ("after", "words"), [(None, "odometry has stopped"), ((1.0, 2.0, 3.0), "does not follow")]
)
def test_when_the_pose_ends_or_freezes_it_goes_on_by_its_commands(after, words):
    distance, complaints = seek(lambda t, *true: true if t < 8 else after, seconds=60)
    assert distance < 0.3
    assert words in complaints


@pytest.mark.parametrize(("bunch", "lag", "reverses_every"), [(4, 0.0, 1e9), (1, 0.4, 1.0)])
def test_bunched_messages_and_reversals_draw_no_complaint(bunch, lag, reverses_every):
    reckoner, p = Reckoner(), make_seeker("burger").parameters
    true, yaw_rate, held = (0.0, 0.0, 0.0), 0.0, []
    for tick in range(1, 300):
        reckoner.target = (0.1, (-1.0) ** (tick / 20 // reverses_every))
        yaw_rate += (reckoner.target[1] - yaw_rate) * 0.05 / (lag + 0.05)
        true = along_arc(true, 0.1, yaw_rate, 0.05)
        reckoner.advance(tick / 20, 0.05, p, 1.0)
        held.append(true)
        while tick % bunch == 0 and held:
            reckoner.measure_pose(tick / 20, held.pop(0), p)
        assert not reckoner.following.complaint


def test_a_pose_that_is_repeated_loses_no_motion():
    reckoner, p = Reckoner(), make_seeker("burger").parameters
    reckoner.target = (0.2, 0.0)
    for tick in range(81):
        reckoner.advance(tick / 20, 0.05 * (tick > 0), p, 1.0)
        reckoner.measure_pose(tick / 20, (0.075 * (tick // 8), 0.0, 0.0), p)
    assert reckoner.pose == pytest.approx((0.75, 0.0, 0.0))


def test_when_another_node_drives_only_the_poses_count():
    reckoner, p = Reckoner(), make_seeker("turtlebot4", max_speed=0.05).parameters
    reckoner.commanding = False
    for t in (0.0, 0.1, 0.2, 3.0, 3.1):
        reckoner.measure_pose(t, (5.0, 0.3 * t, math.pi / 2), p)
    assert reckoner.pose == pytest.approx((0.93, 0.0, 0.0))
    assert not reckoner.following.complaint


def test_goals_only_waits_for_odometry():
    seeker = make_seeker("burger", "rf", "search", goals_only=True)
    seeker.observe(0, -50)
    assert "odom" in seeker.status.reason
    seeker.observe_odometry(0.1, 0, 0, 0)
    assert seeker.state == "seeking"
    seeker.command(1.5)
    assert (seeker.state, seeker.goal) == ("waiting", None)
