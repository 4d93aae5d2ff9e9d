"""The three nodes close the loop."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from harness import wait_until
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock

from newton_seeker.ros.messages import nanoseconds

RUN = [sys.executable, "-m", "newton_seeker", "run"]


@pytest.fixture
def busy_cores():
    # Each ends by itself if this process is killed.
    spin = f"import os\nwhile os.getppid() == {os.getpid()}: sum(range(10**5))"
    hogs = [subprocess.Popen([sys.executable, "-c", spin]) for _ in range(2)]
    yield
    for hog in hogs:
        hog.kill()
        hog.wait()


def both_ways(cli, folder, *words):
    """The summary of a run over ROS, once its every tick has proved equal to the offline run's."""
    outputs = [
        cli(command, *words, "--json", "--csv", folder / command) for command in ("run", "simulate")
    ]
    assert outputs[0] == outputs[1]
    assert (folder / "run").read_bytes() == (folder / "simulate").read_bytes()
    return json.loads(outputs[0][1])


@pytest.mark.parametrize("law", ["newton", "gradient"])
def test_the_papers_run_over_ros_is_the_offline_run(cli, tmp_path, law):
    assert both_ways(cli, tmp_path, "paper", "--law", law, "--duration", 3)["peak_speed"] > 10


def test_burger_light_over_ros_is_the_offline_run_on_a_busy_machine(cli, tmp_path, busy_cores):
    near = ["--set", "start.x=0.5", "--set", "start.y=0", "--duration", 14, "--set", "found_time=2"]
    assert both_ways(cli, tmp_path, "burger_light", *near)["state"] == "found"


def test_the_search_of_a_house_over_ros_is_the_offline_run(cli, tmp_path):
    drift = ["--set", "odometry.yaw_bias=0.001", "--set", "odometry.heading=2"]
    summary = both_ways(cli, tmp_path, "house_rf", "--duration", 12, *drift)
    assert (summary["state"], summary["collisions"]) == ("seeking", 0)
    assert summary["peak_speed"] > 0.15


def test_scans_wheel_speeds_and_a_slow_pace_keep_in_step_too(cli, tmp_path):
    words = ["furnished_room", "--duration", 8, "--set", "use_wheel_speeds=true"]
    assert both_ways(cli, tmp_path, *words)["collisions"] == 0
    # So slow that the seeker takes the clock for paused, and sends zeros between its ticks.
    words = ["paper", "--duration", 0.03, "--json"]
    assert cli("run", *words, "--real-time-factor", 0.015) == cli("simulate", *words)


def children(pid):
    found = {}
    for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
        words = Path(f"/proc/{child}/cmdline").read_text().split("\0")
        found.update(
            {
                w.rpartition(".")[2]: int(child)
                for w in words
                if w.startswith("newton_seeker.nodes.")
            }
        )
    return found


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.parametrize(
    ("victim", "number", "status", "words"),
    [
        ("runner", signal.SIGINT, 130, "interrupted"),
        ("runner", signal.SIGKILL, -9, ""),
        ("field", signal.SIGKILL, 2, "the field node was killed by signal 9"),
    ],
)
def test_run_leaves_no_process_behind(graph, victim, number, status, words):
    runner = graph.spawn([*RUN, "paper", "--real-time-factor", "0.1"])
    ticks = graph.listen(Clock, f"/sim_{runner.pid}/clock")
    graph.wait(lambda: ticks)
    nodes = children(runner.pid)
    assert set(nodes) == {"seeker", "field", "unicycle"}
    os.kill(nodes.get(victim, runner.pid), number)
    assert graph.wait_for_exit(runner) == status
    wait_until(lambda: not any(map(is_running, nodes.values())))
    assert words in graph.log(runner)
    assert "Traceback" not in graph.log(runner)


def test_the_clock_starts_only_when_both_other_nodes_are_there(graph):
    ticks = graph.listen(Clock, "clock")
    unicycle = graph.start("unicycle", real_time_factor=0, settings="'{duration: 0.5}'")
    graph.start("seeker", use_sim_time=True)
    graph.wait(lambda: "waiting for the field node" in graph.log(unicycle))
    assert not ticks
    graph.start("field")
    assert graph.wait_for_exit(unicycle) == 0
    graph.wait(lambda: ticks and nanoseconds(ticks[-1].clock) == 500_000_000)


def test_the_seeker_closes_in_on_the_wall_clock_too(graph):
    world = {
        "scenario": "burger_light",
        "settings": "'{start.x: 0.7, start.y: -0.3, duration: 99}'",
    }
    poses = graph.listen(Odometry, "odom")
    graph.start("unicycle", lockstep=False, **world)
    graph.start("field", **world)
    graph.seeker()
    graph.wait(
        lambda: (
            poses
            and abs(complex(poses[-1].pose.pose.position.x, poses[-1].pose.pose.position.y)) < 0.3
        )
    )
