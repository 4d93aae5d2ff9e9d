"""Each line of `check`, provoked on a made-up robot that runs the real routine with no ROS."""

import math
import random

import numpy as np
import pytest
from box_room import BOX, ranges_in

from newton_seeker import make_seeker
from newton_seeker.check import checklist
from newton_seeker.check.observations import Observations, Odometry, Sweep
from newton_seeker.check.routine import Routine
from newton_seeker.control.guard.scan import Scan
from newton_seeker.control.motion import along_arc

TICK = 0.05
ROOM = np.full(360, 1.5)
LAMP = {"sensor": "light", "value": lambda t, heading, rng: rng.gauss(300, 3)}


def radio(amplitude=0.0, second=0.0, noise=2.0):
    def value(t, heading, rng):
        pattern = amplitude * math.cos(heading - 1) + second * math.cos(2 * heading)
        return round(-60 + pattern + rng.gauss(0, noise))

    return value


def masked(start, end, by, ranges=ROOM):
    ranges = ranges.copy()
    ranges[np.arange(start, end + 1)] = by
    return ranges


def check(
    value=radio(),  # noqa: B008
    *,
    rate=20 / 3,
    repeat=1,
    delay=0.1,
    turns=0,
    wheels=1.0,
    odom_rate=20,
    odom=lambda heading, yaw_rate: (heading, yaw_rate),
    ranges=True,
    box=BOX,
    mount=None,
    scan_rate=5,
    age=lambda t: 0.02,
    graph=lambda seen, t: None,
    seed=0,
    **settings,
):
    """Return the findings by item, the figures, and what was seen.

    `ranges` is a function of time, or None for no lidar, or True for one at `mount` in `box`.
    """
    p = make_seeker(**{"robot": "burger", "sensor": "rf", **settings}).parameters
    seen, rng = Observations(guarded=True, odom_frame="odom"), random.Random(seed)
    seen.base.peers, seen.sensor.peers = {"/base": "a/msg/Twist"}, {"/driver": "a/msg/Float32"}
    seen.lidar.peers = {"/lidar": "a/msg/LaserScan"} if ranges else {}
    seen.odom.peers = {"/base": "a/msg/Odometry"} if odom else {}
    routine, headings, yaw_rate, tick = Routine(seen, p, 5.0, turns), [0.3], 0.0, 0

    pose, mount = (0.0, 0.0, 0.3), mount or (p.lidar_x, p.lidar_y, p.lidar_yaw, False)
    noise = np.random.default_rng(seed)

    def due(hertz):
        return math.floor(tick * TICK * hertz + 1e-6) > math.floor((tick - 1) * TICK * hertz + 1e-6)

    while not routine.finished:
        tick += 1
        t = tick * TICK
        graph(seen, t)
        if due(rate):
            if len(seen.values) % repeat == 0:
                sent = value(t, headings[max(len(headings) - 1 - round(delay / TICK), 0)], rng)
            seen.values.append((t, sent))
        if odom and due(odom_rate):
            seen.odometry.append(
                Odometry(t, 0, 0, *odom(math.remainder(headings[-1], math.tau), yaw_rate))
            )
        if ranges and due(scan_rate):
            if ranges is True:
                beams = ranges_in(box, pose, mount, 3.5) + noise.normal(0, 0.01, 360)
            else:
                beams = ranges(t)
            seen.sweeps.append(Sweep(t, age(t), Scan(beams, 0.0, math.tau / 360, 0.12, 3.5)))
        yaw_rate += 0.4 * (wheels * (routine.command(t) or 0.0) - yaw_rate)
        pose = along_arc(pose, abs(wheels) * routine.speed, yaw_rate, TICK)
        headings.append(pose[2])
    figures = checklist.measure(seen, p)
    return {finding.item: finding for finding in checklist.judge(seen, figures, p)}, figures, seen


def faults(findings):
    return {item: finding.result for item, finding in findings.items() if finding.result != "ok"}


@pytest.mark.parametrize("robot", ["burger", "waffle_pi", "turtlebot4", "kobuki"])
@pytest.mark.parametrize("sensor", [{}, LAMP], ids=["rf", "light"])
def test_a_sound_robot_has_no_fault_and_is_turned_both_ways_within_its_limits(robot, sensor):
    findings, figures, seen = check(robot=robot, turns=2, **sensor)
    assert faults(findings) == {}
    assert figures["sensor_rate"] == pytest.approx(20 / 3, rel=0.01)
    assert checklist.measured_settings(figures) == {"sensor_rate": 6.67}
    assert "the motion shows" in findings["mount test"].text
    yaw_rates = [yaw_rate for t, yaw_rate in seen.commands if t < seen.test_start]
    assert 1 < max(yaw_rates) == -min(yaw_rates) < make_seeker(robot).parameters.max_yaw_rate
    assert (sum(yaw_rates), yaw_rates[-1]) == pytest.approx((0, 0), abs=3)


def test_listening_sends_nothing_and_measures_the_noise_and_the_step():
    findings, figures, seen = check(rate=8, sensor_rate=8)
    assert (faults(findings), seen.commands) == ({}, [])
    assert seen.values[-1][0] < 5.5
    assert figures["sensor_rate"] == figures["change_rate"] == pytest.approx(8, rel=0.03)
    assert (figures["noise"], figures["step"]) == pytest.approx((2, 1), rel=0.25)


def test_a_steady_coarse_sensor_is_not_taken_for_one_that_repeats():
    def bh1750(t, heading, rng):
        return float(np.float32(round(rng.gauss(300.3, 0.3)) / 1.2))

    findings, figures, _ = check(bh1750, sensor="light")
    assert faults(findings) == {}
    assert figures["step"] == pytest.approx(0.833, abs=0.001)


def test_a_steady_sensor_that_rests_at_its_best_heading_is_not_saturated():
    def value(t, heading, rng):
        return round(300 + 4.2 * math.cos(heading - 0.3) + rng.gauss(0, 0.2))

    assert faults(check(value, sensor="light", turns=1)[0]) == {}


def setting(path, value):
    def change(seen, t):
        *parents, name = path.split(".")
        setattr(getattr(seen, parents[0]) if parents else seen, name, value)

    return change


def light(value):
    return {"sensor": "light", "value": lambda t, heading, rng: value(rng)}


def facing(depth):
    return lambda t, heading, rng: rng.gauss(300, 3) * (1 + depth * math.cos(heading))


PERCENT = {"value": lambda t, heading, rng: round(rng.gauss(70, 4))}
FAULTS = [
    ("cmd_vel", "failure", "start it", {"graph": setting("base.problem", "nobody; start it")}),
    ("other senders", "warning", "/joy", {"graph": setting("other_senders", ["/joy"])}),
    ("reading", "failure", "field_topic", {"graph": setting("sensor.problem", "no; field_topic")}),
    ("reading", "failure", "silent", {"rate": 0}),
    ("reading", "warning", "/a and /b", {"graph": setting("sensor.peers", {"/a": "", "/b": ""})}),
    ("reading rate", "warning", "sensor_rate=2,", {"rate": 2}),
    ("reading rate", "warning", "sensor_rate=20,", {"rate": 20}),
    ("reading rate", "failure", "sensor_rate=1,", {"rate": 1, **LAMP}),
    ("reading rate", "failure", "duplicate filter", {"rate": 0.3}),
    ("reading rate", "warning", "changes at only 1 Hz", {"rate": 10, "repeat": 10, **LAMP}),
    (
        "reading rate",
        "failure",
        "only with traffic",
        {"rate": 10, "repeat": 35, "value": radio(noise=5)},
    ),
    ("reading range", "failure", "reading_gain=0.5 reading_offset=-100", PERCENT),
    ("reading range", "failure", "sensor:=light", {**LAMP, "sensor": "rf"}),
    ("reading range", "failure", "sensor:=rf", {"sensor": "light"}),
    ("reading range", "failure", "nothing finite", light(lambda rng: math.nan)),
    (
        "reading range",
        "warning",
        "overflows",
        light(lambda rng: rng.choice([-1, 7, 7.1, 7.2, 7.1]) + 0.0),
    ),
    ("reading range", "warning", "sensor:=rf", {"sensor": "raw"}),
    ("reading range", "warning", "unlike dBm", {"value": lambda t, h, rng: rng.gauss(-600, 2)}),
    ("reading changes", "failure", "stayed at -60", {"value": radio(noise=0)}),
    ("reading changes", "failure", "sensors.illumination", light(lambda rng: 0.0)),
    ("saturation", "failure", "shade", light(lambda rng: 54612.5)),
    ("saturation", "failure", "ceiling", light(lambda rng: min(rng.gauss(900, 9), 900))),
    ("noise", "warning", "much", {"value": radio(noise=9)}),
    ("steps", "warning", "finer", light(lambda rng: rng.choice([10] * 9 + [11]))),
    ("heading", "warning", "antenna", {"turns": 2, "value": radio(4)}),
    ("heading", "warning", "antenna", {"turns": 2, "value": radio(second=4)}),
    ("heading", "failure", "straight up", {"turns": 1, **LAMP, "value": facing(0.8)}),
    ("heading", "warning", "straight up", {"turns": 1, **LAMP, "value": facing(0.2)}),
    (
        "delay",
        "warning",
        "sensor_delay=0.6",
        {"turns": 1, **LAMP, "value": facing(0.1), "delay": 0.65},
    ),
    ("scan", "warning", "scan_topic", {"ranges": None}),
    ("scan", "failure", "scan_topic", {"ranges": None, "require_scan": True}),
    ("scan", "failure", "docked", {"scan_rate": 0}),
    ("scan rate", "failure", "scan_timeout", {"scan_rate": 1}),
    ("scan coverage", "warning", "57°", {"ranges": lambda t: masked(29, 331, math.nan)}),
    ("scan coverage", "failure", "lidar_yaw", {"ranges": lambda t: masked(-60, 60, 4.5)}),
    ("scan coverage", "failure", "0°", {"ranges": lambda t: []}),
    ("scan beams", "warning", "spins", {"ranges": lambda t: ROOM * math.inf}),
    ("scan beams", "warning", "wholly empty", {"ranges": lambda t: ROOM * (t % 1 < 0.5)}),
    ("scan beams", "failure", "uncover", {"ranges": lambda t: masked(0, 359, 0.12)}),
    ("scan stamps", "failure", "behind", {"age": lambda t: 0.5 * t}),
    ("scan stamps", "warning", "40 s ahead", {"age": lambda t: -40.0}),
    (
        "own parts",
        "warning",
        "-3° to 3°, 55° to 61°",
        {"turns": 1, "ranges": lambda t: masked(-3, 3, 0.15, masked(55, 61, -math.inf))},
    ),
    ("odometry", "warning", "odom_topic", {"odom": None}),
    ("odometry", "failure", "silent", {"odom_rate": 0, "use_wheel_speeds": True}),
    ("odometry", "warning", "4 Hz or more", {"odom_rate": 1}),
    ("odometry", "warning", "no frame", {"graph": setting("odom_frame", "")}),
    ("odometry", "warning", "not finite", {"odom": lambda h, w: (math.nan, w), "turns": 1}),
    ("motion", "failure", "emergency stop", {"turns": 3, "wheels": 0}),
    ("motion", "failure", "swapped", {"turns": 1, "wheels": -1}),
    ("motion", "failure", "wheel separation", {"turns": 1, "wheels": 0.6}),
    ("motion", "ok", "twist shows 0%", {"turns": 1, "odom": lambda h, w: (h, 1e-10)}),
    ("clock", "failure", "use_sim_time:=true", {"graph": setting("stray_clock", True)}),
    (
        "clock",
        "warning",
        "if this robot is simulated",
        {"graph": lambda seen, t: vars(seen).update(stray_clock=True, stamp_age=0.1)},
    ),
    ("mount test", "warning", "too little room", {"turns": 1, "box": (-2, -2, 0.3, 2)}),
    ("mount test", "warning", "too little is in", {"turns": 1, "box": (-9, -9, 9, 9)}),
    ("mount test", "warning", "near a corner", {"turns": 1, "box": (-30, -1, 30, 1)}),
    ("mount test", "warning", "near a corner", {"turns": 1, "ranges": lambda t: ROOM}),
    ("mount test", "warning", "keep-out", {"turns": 1, "keep_out": [0.3, -1, 1, 1]}),
    ("mount test", "warning", "lidar_x=0.1", {"turns": 1, "mount": (0.14, 0, 0, False)}),
    ("check", "failure", "watchdog", {"turns": 1, "graph": setting("guarded", False)}),
]


@pytest.mark.parametrize(
    ("item", "result", "said", "robot"), FAULTS, ids=[f"{f[0]}: {f[2]}" for f in FAULTS]
)
def test_each_fault_is_named_with_its_cure(item, result, said, robot):
    findings, _, _ = check(**robot)
    finding = findings[item]
    assert (finding.result, bool(finding.cure)) == (result, result != "ok")
    assert said in f"{finding.text} {finding.cure}"
    failed = [each.item for each in findings.values() if each.result == "failure"]
    assert failed == [item] * (result == "failure")


def test_the_suggested_gain_and_offset_cure_percent():
    assert faults(check(**PERCENT, reading_gain=0.5, reading_offset=-100)[0]) == {}


@pytest.mark.parametrize("change", [setting("base.problem", "gone; x"), setting("guarded", False)])
def test_the_turn_ends_when_the_base_or_the_watchdog_goes(change):
    findings, _, seen = check(turns=5, graph=lambda seen, t: t > 8 and change(seen, t))
    assert seen.commands[-1][0] <= 8
    assert findings["check"].result == "failure"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("odom", [{}, {"odom": None}], ids=["odometry", "reckoned"])
def test_the_pattern_and_the_delay_are_recovered(seed, odom):
    delay = 0.1 + 0.45 * seed
    _, figures, _ = check(radio(4, 1.5), delay=delay, turns=5, seed=seed, **odom)
    assert figures["heading_amplitude"] == pytest.approx(4, abs=0.6)
    assert figures["heading_amplitude_2"] == pytest.approx(1.5, abs=0.6)
    assert checklist.measured_settings(figures)["sensor_delay"] == pytest.approx(delay, abs=0.1)


@pytest.mark.parametrize(
    ("mount", "wrong"),
    [
        ((-0.032, 0, math.pi, False), {"lidar_yaw"}),
        ((-0.032, 0, 0, True), {"lidar_upside_down"}),
        ((0.1, -0.12, -2.2, True), {"lidar_x", "lidar_y", "lidar_yaw", "lidar_upside_down"}),
        ((0.1, 0.08, 0.4, False), {"lidar_x", "lidar_y", "lidar_yaw"}),
    ],
)
def test_the_motion_measures_a_wrong_mount_and_storing_that_cures_it(mount, wrong):
    findings, figures, _ = check(turns=1, mount=mount)
    assert findings["mount test"].result == "failure"
    x, y, yaw, hangs = figures["measured_mount"].values()
    assert (x, y, hangs) == pytest.approx((*mount[:2], mount[3]), abs=0.021)
    assert abs(math.remainder(yaw - mount[2], math.tau)) < 0.04
    stored = checklist.measured_settings(figures)
    assert stored.keys() - {"sensor_rate"} == wrong
    assert faults(check(turns=1, mount=mount, **stored)[0]) == {}


def test_it_says_where_each_mount_comes_from():
    told = {"lidar_x": 0.004, "lidar_y": 0.0, "lidar_yaw": 1.5708, "lidar_upside_down": True}
    findings = check(graph=setting("mounts", told), **told)[0]
    assert "0.004 m ahead" in findings["lidar mount"].text
    assert "turned by 90°, upside down, from TF" in findings["lidar mount"].text
    assert "TF does not tell" in findings["sensor mount"].text
    findings = check(graph=setting("mounts", told), **{**told, "lidar_yaw": 0})[0]
    assert "overrule TF's lidar_yaw = 1.5708" in findings["lidar mount"].text


def test_a_rough_delay_is_shown_but_not_stored():
    findings, figures, _ = check(radio(3), delay=0.8, turns=1)
    assert (findings["delay"].result, findings["delay"].cure) == ("warning", "raise --turns")
    assert list(checklist.measured_settings(figures)) == ["sensor_rate"]
