"""`newton-seeker check` as a real process, against the simulated robot and against mock bases."""

import json
import re
import signal
import sys
import time

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Twist, TwistStamped, Vector3
from harness import MockBase
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Float32, String

from newton_seeker import make_seeker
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


def test_it_recovers_the_simulated_robots_rate_pattern_and_delay(graph, tmp_path):
    world = {
        "duration": 1000,
        "seeker": {"robot": "burger", "sensor": "rf"},
        "start": {"x": 3, "y": 0},
        "field": {"kind": "radio", "peak": -45},
        "sensor": {"rate": 5, "delay": 0.39, "noise": 0.3, "step": 1, "pattern": 5},
        "room": {"walls": [[4, -2, 4, 2]]},
    }
    scenario, file = tmp_path / "robot.yaml", tmp_path / "measured.yaml"
    scenario.write_text(json.dumps(world))
    graph.start("unicycle", scenario=scenario, lockstep="false")
    graph.start("field", scenario=scenario)
    graph.wait(lambda: graph.node.count_publishers("field") and graph.node.count_publishers("scan"))
    process = start(
        graph, "--move", "--turns", 3, "robot:=burger", "--sensor", "rf", "--duration", 3,
        "--json", "--write", file,
    )  # fmt: skip
    result, lines = result_of(graph, process)
    assert (process.returncode, result["ready"]) == (0, True), lines
    assert result["sensor_rate"] == pytest.approx(5, rel=0.1)
    assert result["heading_amplitude"] == pytest.approx(5, abs=1)
    assert result["sensor_delay"] == pytest.approx(0.39, abs=0.1)
    assert (result["scan_coverage"], result["own_sectors"], result["odom_frame"]) == (
        360,
        [],
        "odom",
    )
    assert [lines[item]["result"] for item in ("heading", "motion")] == ["warning", "ok"]
    p = make_seeker(params_file=file).parameters
    assert (p.robot, p.sensor) == ("burger", "rf")
    assert (p.sensor_rate, p.sensor_delay) == pytest.approx(
        (result["sensor_rate"], result["sensor_delay"]), abs=0.01
    )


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
    file.write_text("/**: {ros__parameters: {robot: burger, max_speed: 0.1, reading_field: y}}")
    MockBase(graph, Twist)
    graph.publish(lambda n: Vector3(y=float(n % 5)))
    process = start(graph, "--params-file", file, "--write", file, "--force", "--duration=1")
    assert graph.wait_for_exit(process) == 0
    p = make_seeker(params_file=file).parameters
    assert (p.max_speed, p.sensor_rate) == pytest.approx((0.1, 10), rel=0.3)
    assert re.search("reading_field.?: ['\"]y", file.read_text())  # a bare y is true to ROS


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
        graph, "robot:=kobuki", "cmd_vel_topic:=cmd_vel", "--use-sim-time", "--move", "--json"
    )
    graph.wait(base.moving)
    clock.cancel()
    graph.wait(base.stopped)
    result, lines = result_of(graph, process)
    assert result["sensor_rate"] == pytest.approx(5, rel=0.3)
    assert "/clock is not advancing" in lines["check"]["text"]
    assert base.stopped()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGTSTP", "SIGKILL"])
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
