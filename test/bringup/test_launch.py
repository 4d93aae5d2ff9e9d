"""The launch files, from a colcon build, under the real `ros2 launch`."""

import math
import os
import re
import shutil
import signal
from pathlib import Path

import pytest

pytest.importorskip("launch_ros", reason="launch_ros is not installed")

from geometry_msgs.msg import Twist, TwistStamped, Vector3
from harness import MockBase
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Illuminance

ROOT = Path(__file__).parents[2]


@pytest.fixture
def launch(graph, ros2):
    def launch(name, *words, **variables):
        words = [f"{name}.launch.py", *words, f"namespace:={graph.namespace}"]
        return ros2("launch", "newton_seeker", *words, **variables)

    return launch


def test_sim_runs_the_paper_logs_progress_and_ends(graph, launch):
    process = launch("sim", "real_time_factor:=0")
    for t in range(5, 50, 5):
        graph.wait(
            lambda t=t: any(
                float(n) > t for n in re.findall(r"(?:t =|After) ([\d.]+)", graph.log(process))
            )
        )
    assert graph.wait_for_exit(process) == 0
    distance, d = re.search(r"([\d.]+) m from the source, d = (\d+)", graph.log(process)).groups()
    assert float(distance) < 0.1
    assert int(d) == pytest.approx(100, rel=0.05)
    assert "Traceback" not in graph.log(process)


@pytest.mark.parametrize("end", ["ctrl-c", "kill the seeker", "kill the launch"])
def test_robot_drives_a_mock_base_and_leaves_it_stopped(graph, launch, end):
    (graph.folder / "mine.yaml").write_text(
        "seeker:\n  ros__parameters: {yaw_rate: 0.5, time_limit: 1}\n"
    )
    base = MockBase(graph, TwistStamped)
    graph.lamp(topic="lux")
    words = ["robot:=burger", "sensor:=light", "field_topic:=lux", "params_file:=mine.yaml"]
    process = launch("robot", *words, "time_limit:=999")
    graph.wait(lambda: base.moving() and "watching" in graph.log(process))
    assert [graph.get(name) for name in ("yaw_rate", "time_limit", "half_track")] == [
        0.5,
        999,
        0.08,
    ]
    graph.wait(base.moving)
    if end == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
    elif end == "kill the launch":
        process.kill()
    else:
        os.kill(graph.pid(process, "seeker"), signal.SIGKILL)
    assert (graph.wait_for_exit(process) == 0) == (end == "ctrl-c")
    graph.wait(lambda: not graph.node.count_publishers("cmd_vel") and base.stopped())
    assert "Traceback" not in graph.log(process)


def test_robot_starts_a_sensor_node(graph, launch):
    (graph.folder / "in_illuminance_input").write_text("321\n")
    base = MockBase(graph, topic="commands/velocity")
    launch("robot", "robot:=kobuki", "driver:=iio", f"device:={graph.folder}")
    graph.wait(base.moving)
    graph.wait_for_status("frozen at 321")


def test_robot_simulates_a_source_and_passes_on_the_zones(graph, launch):
    odom = Odometry()
    odom.pose.pose.orientation.w = 1.0
    graph.publish(lambda n: odom, "odom")
    base = MockBase(graph)
    launch("robot", "robot:=burger", "driver:=sim", "source:=-2,1", "keep_out:=-1,-1,1,1")
    graph.wait_for_status("inside a keep-out zone")
    readings = graph.listen(Illuminance, "field")
    assert graph.wait(lambda: readings)[0].illuminance == pytest.approx(395, rel=0.05)
    assert not any(map(any, base.commands))


@pytest.mark.parametrize(
    ("word", "said"),
    [("law:=newtn", "did you mean newton?"), ("senario:=x", "did you mean scenario?")],
)
def test_a_bad_argument_gets_one_line(graph, launch, word, said):
    process = launch("sim", word)
    assert graph.wait_for_exit(process) != 0
    assert said in graph.log(process)
    assert "Traceback" not in graph.log(process)


def test_sim_keeps_its_topics_and_the_clock_and_warns_of_nothing(graph, launch):
    base = MockBase(graph)
    poses, ticks = graph.listen(Odometry, "odom"), graph.listen(Clock, "/clock")
    process = launch("sim", "scenario:=burger_light", "duration:=6")
    assert graph.wait_for_exit(process) == 0
    assert min(len(poses), len(ticks)) > 20
    assert not base.messages
    assert "WARN" not in graph.log(process)


def test_a_field_may_be_called_y_and_an_echo_is_no_base(graph, launch, ros2):
    graph.publish(lambda n: Vector3(y=100 + math.sin(n)))
    ros2("topic", "echo", "--no-daemon", f"{graph.namespace}/cmd_vel", "geometry_msgs/msg/Twist")
    graph.wait(lambda: graph.node.count_subscribers("cmd_vel"))
    launch("robot", "robot:=turtlebot4", "sensor:=light", "reading_field:=y")
    graph.wait_for_status("waiting: nobody listens")
    graph.wait(MockBase(graph, Twist).moving)


def test_the_output_of_param_dump_is_a_params_file(graph, launch, ros2):
    seeker = graph.seeker(max_speed=0.123)
    graph.wait_for_status("waiting")
    words = ["--no-daemon", "--spin-time", "4", f"{graph.namespace}/seeker"]
    dump = ros2("param", "dump", *words, PYTHONWARNINGS="ignore")
    assert graph.wait_for_exit(dump) == 0
    seeker.terminate()
    graph.wait(lambda: not graph.node.count_publishers("seeker/status"))
    launch("robot", f"params_file:={graph.logs[dump]}")
    assert (graph.get("max_speed"), graph.get("robot")) == (0.123, "burger")


def test_a_copy_shows_its_arguments_and_runs(graph, ros2):
    copy = shutil.copy(ROOT / "launch/sim.launch.py", graph.folder / "mine.launch.py")
    shown = ros2("launch", str(copy), "--show-args")
    assert graph.wait_for_exit(shown) == 0
    assert "'real_time_factor':\n        Simulated seconds" in graph.log(shown)
    process = ros2("launch", str(copy), "duration:=0.5", f"namespace:={graph.namespace}")
    assert graph.wait_for_exit(process) == 0
    assert "done." in graph.log(process)


def test_describe_starts_a_plan(graph, ros2):
    (graph.folder / "old.launch.py").write_text(
        "from newton_seeker.nodes.launching import describe\n"
        "from newton_seeker.nodes.plan import SIM_ARGUMENTS, sim_launch\n"
        "def generate_launch_description():\n"
        "    return describe(SIM_ARGUMENTS, sim_launch, __file__)\n"
    )
    process = ros2("launch", "old.launch.py", "duration:=0.5", f"namespace:={graph.namespace}")
    assert graph.wait_for_exit(process) == 0
    assert "done." in graph.log(process)


@pytest.fixture
def stand_ins(graph, colcon_install):
    """Variables under which `ros2 bag` and `rviz2` are programs that print their arguments."""
    folder, environment = graph.folder / "stand_ins", colcon_install[1]
    (folder / "ros2bag").mkdir(parents=True)
    for name in ("ros2", "rviz2"):
        (folder / name).write_text(f'#!/bin/sh\necho "{name} got $*"\nexec sleep 600\n')
        (folder / name).chmod(0o755)
    return {name: f"{folder}:{environment[name]}" for name in ("PATH", "PYTHONPATH")}


def test_the_recorder_gets_the_topics_and_ends_with_the_seeker(graph, launch, stand_ins):
    process = launch("robot", "robot:=burger", "field_topic:=lux", "record:=true", **stand_ins)
    graph.wait(lambda: "ros2 got bag record" in graph.log(process) and graph.status)
    assert f"{graph.namespace}/lux {graph.namespace}/odom" in graph.log(process)
    os.kill(graph.pid(process, "seeker"), signal.SIGTERM)
    assert graph.wait_for_exit(process) == 0


def test_a_watched_simulation_stays_until_rviz_is_closed(graph, launch, stand_ins):
    process = launch("sim", "duration:=2", "rviz:=true", **stand_ins)
    graph.wait(lambda: graph.log(process).count("finished cleanly") == 3)
    graph.wait(lambda: "rviz2 got -d" in graph.log(process))
    assert graph.node.count_publishers("markers")
    os.kill(graph.pid(process, "rviz"), signal.SIGINT)
    assert graph.wait_for_exit(process) == 0
