"""The launch files, from a colcon build, under the real `ros2 launch`."""

import os
import re
import shutil
import signal

import pytest

pytest.importorskip("launch_ros", reason="launch_ros is not installed")

from geometry_msgs.msg import TwistStamped
from harness import MockBase


@pytest.fixture
def launch(graph, colcon_install):
    ros2 = shutil.which("ros2") or pytest.skip("the ros2 command is not installed")

    def launch(name, *words):
        command = [ros2, "launch", "newton_seeker", f"{name}.launch.py", *words]
        return graph.spawn([*command, f"namespace:={graph.namespace}"], colcon_install[1])

    return launch


def test_sim_runs_the_paper_logs_progress_and_ends(graph, launch):
    process = launch("sim", "real_time_factor:=0")
    for t in (10, 30):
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
    graph.wait(lambda: base.moving() and graph.node.count_subscribers("cmd_vel") == 2)
    graph.wait_for_more(base.messages, 30)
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
        pid = re.search(r"seeker-\d\]: process started with pid \[(\d+)", graph.log(process))[1]
        os.kill(int(pid), signal.SIGKILL)
    graph.wait_for_exit(process)
    graph.wait(lambda: not graph.node.count_publishers("cmd_vel") and base.stopped())
    assert "Traceback" not in graph.log(process)


def test_robot_starts_a_sensor_node(graph, launch):
    (graph.folder / "in_illuminance_input").write_text("321\n")
    base = MockBase(graph, topic="commands/velocity")
    launch("robot", "robot:=kobuki", "driver:=iio", f"device:={graph.folder}")
    graph.wait(base.moving)
    graph.wait_for_status("frozen at 321")


@pytest.mark.parametrize(
    ("word", "said"),
    [("law:=newtn", "did you mean newton?"), ("senario:=x", "did you mean scenario?")],
)
def test_a_bad_argument_gets_one_line(graph, launch, word, said):
    process = launch("sim", word)
    assert graph.wait_for_exit(process) != 0
    assert said in graph.log(process)
    assert "Traceback" not in graph.log(process)
