import math

import pytest

from newton_seeker import make_seeker
from newton_seeker.control.scan import Scan
from newton_seeker.settings.parameters import ROBOTS

STEP = math.tau / 360


def ring(distance):
    return Scan([distance] * 360, 0.0, STEP, 0.12, 3.5)


def post(degrees, distance=0.16):
    """Something close, at a bearing in the lidar's own frame."""
    ranges = [distance if abs(math.remainder(i - degrees, 360)) < 10 else 0.0 for i in range(360)]
    return ring(0)._replace(ranges=ranges)


def speeds(scan, robot="burger", **parameters):
    seeker, commands = make_seeker(robot, "light", "newton", **parameters), []
    for tick in range(400):
        seeker.observe(tick / 20, 100 + 0.01 * math.sin(tick))
        if scan:
            seeker.observe_scan(tick / 20, scan)
        commands.append(seeker.command(tick / 20))
    return [linear for linear, _ in commands], commands[-1][1], seeker


@pytest.mark.parametrize("robot", ROBOTS)
@pytest.mark.parametrize("distance", [0.14, -math.inf])
def test_hemmed_in_the_speed_is_exactly_zero_and_it_keeps_turning(robot, distance):
    linear, angular, seeker = speeds(ring(distance), robot)
    assert set(linear) == {0.0}
    assert angular == seeker.parameters.yaw_rate
    assert "blocked" in seeker.status.reason


def test_only_the_blocked_direction_is_cut():
    ahead, behind = speeds(post(0))[0], speeds(post(180, 0.14))[0]
    assert min(ahead) < -0.1 < max(ahead) == 0
    assert max(behind) > 0.1 > min(behind) == 0


def test_the_lidars_mounting_is_allowed_for():
    assert max(speeds(post(-90), "turtlebot4")[0]) == 0
    assert max(speeds(post(90), "turtlebot4")[0]) > 0.1
    assert max(speeds(post(0, 0.35), lidar_x=-0.2)[0]) == 0 < max(speeds(post(0, 0.35))[0])


def test_the_speed_leaves_room_to_stop():
    room = 0.26 - 0.032 - 0.124 - 0.08
    top = max(speeds(post(0, 0.26))[0])
    assert 0 < 0.3 * top + top**2 / (2 * 0.5) <= room


@pytest.mark.parametrize("invalid", [0.0, math.inf, 0.05, -1.0, 9.0])
def test_invalid_ranges_are_no_obstacle(invalid):
    scan = ring(0)._replace(ranges=[invalid, math.nan] * 180)
    assert speeds(scan)[0] == speeds(None)[0]


def test_it_does_not_reverse_where_the_lidar_cannot_see():
    linear = speeds(Scan([3.0] * 180, -math.pi / 2, STEP, 0.12, 3.5))[0]
    assert min(linear) == 0 < max(linear)


@pytest.mark.parametrize("scan", [ring(math.nan), ring(0)._replace(ranges=[])])
def test_a_blind_scan_stops_it(scan):
    linear, angular, seeker = speeds(scan)
    assert (set(linear), angular, seeker.state) == ({0.0}, 0.0, "stopped")


def test_a_stale_scan_stops_it_until_the_next():
    seeker = speeds(ring(3.0))[2]
    seeker.observe(20.4, 101)
    seeker.observe(20.9, 100)
    assert seeker.command(20.9) == (0, 0)
    assert "scan is stale" in seeker.status.reason
    seeker.observe_scan(21, ring(3.0))
    assert seeker.command(21) != (0, 0)


def test_a_required_scan_is_waited_for():
    linear, angular, seeker = speeds(None, require_scan=True)
    assert (set(linear), angular, seeker.state) == ({0.0}, 0.0, "waiting")


def test_the_fit_knows_that_a_blocked_robot_did_not_move():
    seeker = make_seeker("burger", "light")
    for tick in range(400):
        seeker.observe_scan(tick / 20, ring(0.14))
        seeker.observe(tick / 20, 100 + 5 * math.sin(tick / 10))
        seeker.command(tick / 20)
    assert seeker.source is None
