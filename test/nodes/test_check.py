"""`newton-seeker check` as a real process, against the simulated robot and against mock bases."""

import json
import math
import re
import signal
import sys
import time

import pytest
import yaml

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Twist, TwistStamped, Vector3
from harness import MockBase
from mock_robot import MockRobot, lamp_at, link, publish_tf
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Float32, String

from newton_seeker import make_seeker
from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, robot_launch
from newton_seeker.ros.messages import stamp_at


def start(graph, *words):
    command = [sys.executable, "-m", "newton_seeker", "check", f"namespace:={graph.namespace}"]
    return graph.spawn([*command, *map(str, words)])


def result_of(graph, process):
    graph.wait_for_exit(process)
    log = graph.log(process)
    assert "Traceback" not in log
    result = json.JSONDecoder().raw_decode(log[log.index("{\n") :])[0]
    return result, {line["item"]: line for line in result["checks"]}


def test_it_recovers_a_robots_rate_pattern_delay_and_mount(graph, tmp_path):
    def antenna(pose):
        return -60 + 5 * math.cos(robot.path[-5:][0][2])  # as it stood four steps ago

    robot = MockRobot(graph, antenna, (0.05, 0, -math.pi / 2, True), step=0.1, clock="/clock")
    file = tmp_path / "measured.yaml"
    process = start(
        graph, "--move", "robot:=burger", "--sensor", "rf", "--duration", 2, "--use-sim-time",
        "--json", "--write", file,
    )  # fmt: skip
    result, lines = result_of(graph, process)
    assert (process.returncode, result["ready"]) == (0, True), lines
    assert result["sensor_rate"] == pytest.approx(5, rel=0.1)
    assert result["heading_amplitude"] == pytest.approx(5, abs=1)
    assert result["sensor_delay"] == pytest.approx(0.4, abs=0.1)
    figures = [result[name] for name in ("scan_coverage", "own_sectors", "odom_frame")]
    assert figures == [360, [], "odom"]
    assert [lines[item]["result"] for item in ("heading", "motion")] == ["warning", "ok"]
    p = make_seeker(params_file=file).parameters
    assert (p.robot, p.sensor, p.lidar_upside_down) == ("burger", "rf", True)
    assert (p.lidar_x, p.lidar_y, p.lidar_yaw) == pytest.approx((0.05, 0, -1.5708), abs=0.015)
    assert (p.sensor_rate, p.sensor_delay) == pytest.approx(
        (result["sensor_rate"], result["sensor_delay"]), abs=0.01
    )
    assert (math.hypot(*robot.pose[:2]), *robot.command) == pytest.approx((0.15, 0, 0), abs=0.03)


def test_beside_a_simulator_it_names_use_sim_time(graph):
    MockRobot(graph, lamp_at(1, 1), clock="/clock")
    result, lines = result_of(graph, start(graph, "robot:=burger", "--json", "--duration=1"))
    assert (result["ready"], lines["clock"]["result"]) == (False, "failure")
    assert "use_sim_time:=true" in lines["clock"]["cure"]


def test_it_prints_the_mounts_that_tf_tells(graph):
    publish_tf(
        graph, link("base_link", "laser", 0.1, 0, math.pi, True), link("base_link", "sensor", 0.2)
    )
    MockRobot(graph, lamp_at(1, 1), clock="/clock")
    lines = result_of(graph, start(graph, "--use-sim-time", "--json", "--duration=3"))[1]
    assert "turned by 180°, upside down, from TF" in lines["lidar mount"]["text"]
    assert lines["sensor mount"]["text"].startswith("0.2 m ahead")
    assert "clock" not in lines


def test_listening_sends_nothing_and_names_the_base(graph):
    base = MockBase(graph, TwistStamped, topic="wheels")
    graph.publish(lambda n: Float32(data=-60.0 + n % 5), "rssi")
    process = start(
        graph, "--cmd-vel-topic", "wheels", "field_topic:=rssi", "sensor:=rf", "--duration=1"
    )
    assert graph.wait_for_exit(process) == 0
    log = graph.log(process)
    assert f"{graph.namespace}/wheels is heard by {graph.namespace}/probe (TwistStamped)" in log
    assert f"Float32 on {graph.namespace}/rssi" in log
    assert "cure: add robot:=NAME" in log
    assert not base.messages


def test_force_replaces_a_file_and_keeps_the_settings_in_it(graph, tmp_path):
    file = tmp_path / "mine.yaml"
    others = {
        "ble_sensor": {"ros__parameters": {"adapter": "hci1", "device": "12"}},
        "/other/amcl": {"ros__parameters": {"alpha1": 0.2, "flags": [True], "deep": {"n": 1}}},
    }
    file.write_text(
        "/**: {ros__parameters: {robot: burger, max_speed: 0.1, reading_field: y}}\n"
        "seeker: {ros__parameters: {Sensor_Rate: 1}}\n" + yaml.dump(others)
    )
    MockBase(graph, Twist)
    graph.publish(lambda n: Vector3(y=float(n % 5)))
    process = start(graph, "--params-file", file, "--write", file, "--force", "--duration=1")
    assert graph.wait_for_exit(process) == 0
    p = make_seeker(params_file=file).parameters
    assert (p.max_speed, p.sensor_rate) == pytest.approx((0.1, 10), rel=0.3)
    assert re.search("reading_field.?: ['\"]y", file.read_text())  # a bare y is true to ROS
    assert yaml.safe_load(file.read_text()).items() >= others.items()


def test_what_is_set_for_the_driver_is_written_too(graph, tmp_path):
    device, file = tmp_path / "iio:device0", tmp_path / "new.yaml"
    device.mkdir()
    (device / "name").write_text("bh1750")

    def shine():
        (tmp_path / "next").write_text(str(100 + time.monotonic() % 1))
        (tmp_path / "next").replace(device / "in_illuminance_input")

    graph.node.create_timer(0.05, shine)
    MockBase(graph, Twist)
    words = ["robot:=burger", "driver:=iio", f"set:=path={tmp_path} rate=20", "--duration=1"]
    assert graph.wait_for_exit(start(graph, *words, "--write", file)) == 0
    defaults = {name: default for name, (default, _) in ROBOT_ARGUMENTS.items()}
    plan = robot_launch({**defaults, "driver": "iio", "params_file": str(file)})
    driver = plan.nodes["light_sensor"]
    assert (driver["path"], float(driver["rate"])) == (str(tmp_path), 20)


def test_a_robot_that_is_not_there_fails_and_is_not_written(graph, tmp_path):
    graph.publish(lambda n: String(), "scan")
    process = start(graph, "robot:=kobuki", "--json", "--duration=1", "--move", "--write", "p.yaml")
    result, lines = result_of(graph, process)
    assert (process.returncode, result["ready"]) == (1, False)
    assert f"nobody listens on {graph.namespace}/commands/velocity" in lines["cmd_vel"]["text"]
    assert "field_topic" in lines["reading"]["cure"]
    assert "not sensor_msgs/msg/LaserScan" in lines["scan"]["text"]
    assert not (tmp_path / "p.yaml").exists()


def test_on_simulated_time_rates_are_simulated_and_a_pause_stops_the_base(graph):
    base, began = MockBase(graph, Twist), time.monotonic()
    clock = graph.publish(
        lambda n: Clock(clock=stamp_at(int(2e9 * (time.monotonic() - began)))),
        "/clock",
        period=0.02,
    )
    graph.lamp()
    process = start(
        graph,
        "robot:=kobuki",
        "cmd_vel_topic:=cmd_vel",
        "--use-sim-time",
        "--move",
        "--json",
        "--duration=2",
    )
    graph.wait(base.moving)
    clock.cancel()
    graph.wait(base.stopped)
    result, lines = result_of(graph, process)
    assert result["sensor_rate"] == pytest.approx(5, rel=0.3)
    assert "/clock is not advancing" in lines["check"]["text"]
    assert base.stopped()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTSTP", "SIGKILL"])
def test_however_it_ends_the_base_is_stopped(graph, name):
    base = MockBase(graph, Twist)
    graph.lamp()
    process = start(graph, "robot:=burger", "sensor:=light", "--move", "--duration=1")
    graph.wait(base.moving)
    graph.wait_for_more(base.messages, 10)
    process.send_signal(getattr(signal, name))
    assert graph.wait_for_exit(process) == (-signal.SIGKILL if name == "SIGKILL" else 130)
    graph.wait(base.stopped)
    assert all(speed == 0 <= yaw_rate for speed, yaw_rate in base.commands)  # it never turned back
    assert "Traceback" not in graph.log(process)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("robot:=burger senser:=light", "did you mean sensor?"),
        ("--robot burgr", "did you mean burger?"),
        ("burger", "not NAME:=VALUE"),
        ("--move", "add robot:=NAME"),
        ("robot:=burger --duration nan", "--duration"),
        ("robot:=burger --set max_sped=1", "did you mean max_speed?"),
        ("robot:=burger --write kept.yaml", "--force"),
        ("robot:=burger --write none/p.yaml", "cannot write"),
    ],
)
def test_bad_input_gets_one_line_before_anything_starts(cli, tmp_path, monkeypatch, words, said):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kept.yaml").write_text("mine")
    status, out, err = cli("check", *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert said in err
    assert (tmp_path / "kept.yaml").read_text() == "mine"
