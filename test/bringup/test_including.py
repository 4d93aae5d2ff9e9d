"""The launch files among other people's, under the real `ros2 launch`."""

import os
import re
import signal
from pathlib import Path

import pytest

pytest.importorskip("launch_ros", reason="launch_ros is not installed")

from harness import MockBase
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Illuminance
from std_msgs.msg import Float64

SIM = 'include("sim", duration="3")'
ROBOT = 'burger(namespace=NS, start_enabled="false")'


@pytest.mark.parametrize(
    "actions",
    [
        f"{ROBOT}, {SIM}",
        f'DeclareLaunchArgument("namespace", default_value=NS), '
        f'burger(start_enabled="false"), {SIM}',
        f'{ROBOT}, SetRemap("cmd_vel", f"/{{NS}}/cmd_vel"), SetRemap("odom", f"/{{NS}}/odom"), '
        f'SetRemap("__ns", f"/{{NS}}"), SetParameter("lockstep", False), {SIM}',
    ],
    ids=["after a robot", "the parent's namespace", "the parent's remappings"],
)
def test_a_simulation_leaves_a_robot_alone_and_running(graph, parent, actions):
    base = MockBase(graph)
    sensed = graph.listen(Odometry, "odom"), graph.listen(Illuminance, "field")
    process = parent(actions)
    graph.wait(lambda: graph.log(process).count("finished cleanly") == 4)
    assert "done." in graph.log(process)
    assert set(base.commands) <= {(0, 0)}
    assert sensed == ([], [])
    assert graph.get("robot") == "burger"


@pytest.mark.parametrize(
    "actions",
    [
        'PushRosNamespace(NS), include("robot", robot="burger", params_file="mine.yaml")',
        'DeclareLaunchArgument("namespace", default_value=NS), PushRosNamespace(NS), '
        'include("robot", robot="burger", params_file="mine.yaml")',
        'PushRosNamespace(NS), SetParametersFromFile("mine.yaml"), '
        'include("robot", robot="burger")',
    ],
    ids=["pushed", "pushed and inherited", "the parent's file"],
)
def test_a_section_applies_in_a_pushed_namespace(graph, parent, actions):
    (graph.folder / "mine.yaml").write_text(
        f"{graph.namespace}/seeker:\n  ros__parameters: {{max_speed: 0.1}}\n"
        "/**:\n  ros__parameters: {sensor: light, robot: kobuki, max_speed: 0.2}\n"
    )
    parent(actions)
    values = [graph.get(name) for name in ("max_speed", "sensor", "robot")]
    assert values == [0.1, "light", "burger"]


def test_names_that_are_ignored_get_a_warning(graph, parent):
    process = parent(
        'DeclareLaunchArgument("use_namespace", default_value="true"), '
        'include("robot", namespace=NS, robot="burger", max_speed="0.05", senser="light")'
    )
    graph.wait(lambda: "no sensor is named" in graph.log(process))
    assert "write set:=max_speed=" in graph.log(process)
    assert "senser; did you mean sensor?" in graph.log(process)
    assert "use_namespace" not in graph.log(process)


def test_nothing_leaks_to_a_second_include_or_to_the_parent(graph, parent):
    process = parent(
        'DeclareLaunchArgument("sensor", default_value="rf"), '
        'burger(namespace=NS + "/first", law="gradient", set="time_limit=7", '
        'sensor=LaunchConfiguration("sensor")), '
        'include("robot", namespace=NS, robot="burger"), '
        'DeclareLaunchArgument("use_sim_time", default_value="mine"), '
        'LogInfo(msg=["use_sim_time is ", LaunchConfiguration("use_sim_time")])'
    )
    values = [graph.get(name) for name in ("law", "time_limit", "sensor")]
    assert values == ["fitted_newton", 0, "rf"]
    assert "use_sim_time is mine" in graph.log(process)


def test_a_parents_file_is_skipped_and_its_parameters_reach_only_their_nodes(graph, parent):
    (graph.folder / "nav2.yaml").write_text("amcl:\n  ros__parameters: {alpha1: 0.2}\n")
    base = MockBase(graph)
    graph.lamp()
    actions = 'SetParameter("max_speed", 0.05), burger(namespace=NS)'
    process = parent(actions, "params_file:=nav2.yaml")
    graph.wait(lambda: base.moving() and graph.node.count_publishers("markers"))
    graph.wait(lambda: graph.node.count_subscribers("cmd_vel") == 2)
    assert graph.get("max_speed") == 0.05
    assert "params_file is skipped" in graph.log(process)
    assert "died" not in graph.log(process)


@pytest.mark.parametrize("word", ["robot:=my.urdf", "rviz:=nav2.rviz"])
def test_a_parents_value_is_named_as_the_parents(graph, parent, word):
    process = parent('include("robot", set="max_speed=0.1")', word)
    assert graph.wait_for_exit(process) == 1
    assert f"taken from the including launch file: {word}; to keep" in graph.log(process)


def test_the_manuals_two_robots_drive_and_end_apart(graph, ros2):
    page = (Path(__file__).parents[2] / "docs/launch.md").read_text()
    (graph.folder / "two.launch.py").write_text(re.search(r"```python\n(.*?)```", page, re.S)[1])
    (graph.folder / "all.launch.xml").write_text(
        f'<launch><executable cmd="sleep 600"/><push-ros-namespace namespace="{graph.namespace}"/>'
        '<include file="two.launch.py"/></launch>'
    )
    first, second = (MockBase(graph, topic=f"{name}/cmd_vel") for name in ("tb1", "tb2"))
    graph.lamp(topic="tb1/field")
    graph.publish(lambda n: Float64(data=-60.0 + n % 3), "tb2/field")
    process = ros2("launch", "all.launch.xml")
    graph.wait(lambda: first.moving() and second.moving())
    graph.wait(lambda: f"watching {graph.namespace}/tb1/cmd_vel" in graph.log(process))
    os.kill(graph.pid(process, "seeker"), signal.SIGKILL)
    graph.wait(lambda: first.stopped() and not graph.node.count_publishers("tb1/markers"))
    graph.wait_for_more(second.messages, 30)
    assert second.moving()
    os.kill(graph.pid(process, "sleep"), 0)
    assert max(abs(linear) for linear, _ in first.commands) <= 0.1001


def test_two_simulations_both_finish(graph, parent):
    process = parent(
        'PushRosNamespace(NS), include("sim", namespace="a", duration="2"), '
        'include("sim", namespace="b", scenario="burger_light", duration="4")'
    )
    assert graph.wait_for_exit(process) == 0
    assert graph.log(process).count("done.") == 2
