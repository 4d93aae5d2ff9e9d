import math
import random
from types import SimpleNamespace

import numpy as np
import pytest

from newton_seeker import make_seeker
from newton_seeker.control.guard.scan import Scan
from newton_seeker.control.guard.speed_limit import Guard
from newton_seeker.settings.parameters import ROBOTS
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import load_scenario

ORIGIN = (0.0, 0.0, 0.0)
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
        if tick > 2:
            seeker.observe(tick / 20, 100 + 0.01 * math.sin(tick))
        if scan and tick % 4 == 3:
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


def wall(distance, heading=0.0):
    """A wall that lies across the x axis, in a round room."""
    cosines = (max(math.cos(heading + i * STEP), 1e-9) for i in range(360))
    return ring(0)._replace(ranges=[min(distance / cos, 3.0) for cos in cosines])


def watch(guard, scans, start=0.0, **given):
    """Show scans to a guard at rest, and return its top speed forward and the last beams."""
    p = make_seeker(**{"robot": "burger", **given}).parameters
    beams = [guard.see(start + 0.2 * i, scan, ORIGIN, p) for i, scan in enumerate(scans)]
    return guard.top_speed(1.0, ORIGIN, p), beams[-1]


def test_an_empty_scan_clears_nothing_and_says_nothing():
    speed, beams = watch(Guard(), [wall(0.22)] + [ring(0.0)] * 12)
    assert speed == 0
    assert np.isnan(beams.ranges).all()


@pytest.mark.parametrize("behind", [3.0, 0.0, math.inf])
def test_someone_who_has_walked_by_is_forgotten(behind):
    guard, room = Guard(), [behind] * 90 + [2.0] * 180 + [behind] * 90
    person = ring(0)._replace(ranges=[0.22] * 20 + room[20:])
    assert watch(guard, [person])[0] == 0
    assert watch(guard, [ring(0)._replace(ranges=room)] * 10, 0.2)[0] > 0.2


def test_what_is_remembered_moves_with_the_robot():
    guard, p = Guard(), make_seeker("burger").parameters
    guard.see(0.0, wall(0.6), ORIGIN, p)
    nearer = (0.37, 0.0, math.pi)
    guard.see(0.2, ring(0.0), nearer, p)
    assert guard.top_speed(-1.0, nearer, p) == 0 < guard.top_speed(1.0, nearer, p)


def test_a_narrow_view_does_not_clear_the_floor_beside_it():
    guard, p = Guard(), make_seeker("kobuki").parameters
    view, speeds = Scan([3.0] * 57, -0.49, STEP, 0.45, 4.0), []
    for i in range(40):
        guard.see(0.2 * i, view, (0.0, 0.0, 0.16 * i), p)
        speeds.append(guard.top_speed(1.0, (0.0, 0.0, 0.16 * i), p))
    assert not any(speeds[:25])
    assert speeds[-1] > 0.3


def test_beams_tell_a_return_from_open_floor_and_from_no_word():
    ranges = [1.0] * 100 + [0.0] * 100 + [1.0] * 60 + [4.5] * 50 + [math.nan] * 10 + [1.0] * 40
    ranges[50] = 0.0
    scan = Scan(ranges, 0.0, STEP, 0.12, 3.5)
    beams = watch(Guard(), [scan])[1]
    assert (beams.ranges[10], beams.ranges[150], beams.reach) == (1.0, math.inf, 3.5)
    assert np.isnan(beams.ranges[[50, 280, 315]]).all()
    assert math.isfinite(watch(Guard(), [scan._replace(range_max=math.inf)])[1].reach)


def test_lost_beams_open_no_way_through_a_blind_sector():
    blind = [0.0 if i % 8 == 4 else math.nan for i in range(60)]
    speed, beams = watch(Guard(), [ring(0)._replace(ranges=blind + [2.0] * 240 + blind)] * 3)
    assert speed == 0
    assert not np.isinf(beams.ranges).any()


def test_the_first_scans_may_be_dropped_ones():
    assert watch(Guard(), [ring(0.0)] * 8)[0] == 0 < watch(Guard(), [ring(0.0)] * 13)[0]


def test_a_lidar_that_spins_the_other_way_is_the_same_lidar():
    scan = wall(0.3, 0.4)
    mirrored = Scan(scan.ranges[::-1], 359 * STEP, -STEP, 0.12, 3.5)
    speed = watch(Guard(), [scan] * 3)[0]
    assert 0 < speed == pytest.approx(watch(Guard(), [mirrored] * 3)[0])


def test_a_door_lets_the_widest_robot_by_at_full_speed():
    jambs = [abs(0.5 * math.tan(i * STEP)) > 0.375 for i in range(360)]
    ranges = [r if jamb else 3.0 for r, jamb in zip(wall(0.5).ranges, jambs)]
    assert watch(Guard(), [ring(0)._replace(ranges=ranges)], robot="waffle_pi")[0] > 0.26


@pytest.mark.parametrize("distance", [0.12, float(np.float32(0.12))])
def test_every_range_at_range_min_names_the_lidar(distance):
    linear, angular, seeker = speeds(ring(distance))
    assert (set(linear), angular) == ({0.0}, 0.0)
    assert "lidar" in seeker.status.reason


def test_a_cover_over_the_front_is_named_and_not_ignored():
    linear, _, seeker = speeds(post(0))
    assert max(linear) == 0
    assert "turns with the robot" in seeker.status.reason


def test_a_scan_that_is_expected_is_waited_for():
    seeker = make_seeker("turtlebot4", "light")
    seeker.expect_scan()
    seeker.observe(0, 100)
    assert seeker.command(0) == (0, 0)
    assert seeker.status[:1] == ("waiting",)
    assert "undock" in seeker.status.reason
    assert "LDS-02" in seeker.status.reason
    seeker.expect_scan(False)
    assert seeker.command(0.05) != (0, 0)


@pytest.mark.parametrize(
    ("stamp", "stops"),
    [
        (lambda t: 1.7e9 + t, False),
        (lambda t: 0.0, False),
        (lambda t: 1.7e9 + t + 30 * (t == 5), False),
        (lambda t: 1.7e9 + t - 3600 * (t > 5), False),
        (lambda t: 1.7e9 + t - 3 * (t > 5), True),
        (lambda t: 1.7e9 + 0.9 * t, True),
        (lambda t: 1.7e9, True),
    ],
    ids=["offset", "unset", "one wild", "clock set", "step", "slow", "stuck"],
)
def test_a_laser_scans_stamps_are_judged(stamp, stops):
    seeker = make_seeker("burger", "light")
    for t in (tick / 4 for tick in range(80)):
        time = SimpleNamespace(sec=int(stamp(t)), nanosec=int(stamp(t) % 1 * 1e9))
        fields = {**ring(3.0)._asdict(), "header": SimpleNamespace(stamp=time)}
        seeker.observe_scan(t, SimpleNamespace(**fields))
        seeker.observe(t, 100 + math.sin(t))
        command = seeker.command(t)
    assert (command == (0, 0)) == ("stamps" in seeker.status.reason) == stops


@pytest.mark.parametrize("behind", [1, 15])
@pytest.mark.parametrize(("law", "heading"), [("fitted_newton", 0), ("search", 2.5)])
def test_scans_that_were_always_seconds_old_get_a_warning(law, behind, heading):
    settings = {"law": law, "duration": 20, "start.heading": heading}
    scenario = load_scenario("furnished_room", settings)
    seeker, scans, reasons = make_seeker("burger", "light", law), [], set()
    observe = seeker.observe_scan

    def late(t, scan):
        scans.append(scan)
        observe(t, scans[max(len(scans) - 1 - behind, 0)])
        reasons.add(seeker.status.reason)

    seeker.observe_scan = late
    simulate(scenario, seeker)
    assert any("may be old" in reason for reason in reasons) == (behind > 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("robot", "law"), [("ideal", None), ("burger", None), ("burger", "search")]
)
def test_any_scan_gives_a_finite_command(robot, law):
    rng, seeker = random.Random(robot), make_seeker(robot, "light", law)
    odd = [math.nan, math.inf, -math.inf, 0.0, -1.0, 1e-310, 1e308, 0.1, 0.13, 0.5, 4.5]
    for tick in range(300):
        values = rng.sample(odd, rng.randint(1, 4))
        ranges = [rng.choice(values) for _ in range(rng.choice([0, 1, 2, 5, 360, 900]))]
        sound = (rng.uniform(-4, 4), STEP, 0.12, 3.5, tick / 5)
        scan = Scan(ranges, *(rng.choice(odd) if rng.random() < 0.15 else v for v in sound))
        seeker.observe_scan(tick / 5, scan)
        seeker.observe(tick / 5, 100 + rng.random())
        assert all(map(math.isfinite, seeker.command(tick / 5)))
        assert seeker.status.reason
