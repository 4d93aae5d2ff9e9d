"""A simulation beside a real robot. The nodes are started as the plan says, with no launch."""

import sys

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Twist
from harness import MockBase
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import Illuminance

from newton_seeker.bringup.plan import simulation
from newton_seeker.settings.parameter_file import parameter_text
from newton_seeker.world.scenario import load_scenario


def simulate(graph, namespace, factor, **settings):
    plan = simulation(load_scenario("burger_light", settings), factor, namespace)
    plan.remappings["copy/clock"] = f"{graph.namespace}/copied_clock"  # tests share a graph
    rules = [word for old, new in plan.remappings.items() for word in ("-r", f"{old}:={new}")]
    processes = {}
    for name in ("seeker", "field", "unicycle"):
        (graph.folder / name).write_text(parameter_text(plan.nodes[name]))
        words = ["--ros-args", "-r", f"__ns:={namespace}", *rules, "--params-file", name]
        processes[name] = graph.spawn([sys.executable, "-m", f"newton_seeker.nodes.{name}", *words])
    return processes


def test_in_a_robots_namespace_it_commands_no_base_and_gives_way_to_real_sensors(graph):
    early, own = MockBase(graph), MockBase(graph, topic="sim/cmd_vel")
    poses, ticks = graph.listen(Odometry, "odom"), graph.listen(Clock, "copied_clock")
    readings = graph.listen(Illuminance, "field")
    nodes = simulate(graph, graph.namespace, 1)
    graph.wait(lambda: poses and ticks and readings and own.moving())

    late = MockBase(graph)
    graph.node.create_publisher(Odometry, "odom", 10)
    graph.other_node("seeker").create_subscription(Illuminance, "field", lambda message: None, 10)
    graph.wait(
        lambda: (
            (graph.node.count_publishers("odom"), graph.node.count_publishers("field")) == (1, 0)
        )
    )
    graph.wait_for_more(graph.listen(Odometry, "sim/odom"), 10)
    assert not graph.node.count_publishers("cmd_vel")
    assert early.messages == late.messages == []
    assert "a robot uses" in graph.log(nodes["unicycle"])


def test_in_its_own_namespace_it_shows_its_commands_and_warns_of_nothing(graph):
    watcher = MockBase(graph, topic="sim/cmd_vel")
    nodes = simulate(graph, f"{graph.namespace}/sim", 2, duration=3)
    assert graph.wait_for_exit(nodes["unicycle"]) == 0
    assert any(angular for _, angular in watcher.commands)
    graph.lamp(topic="beat")
    graph.wait_for_more(graph.listen(Illuminance, "beat"), 25)  # longer than the log's gap
    assert "WARN" not in graph.log(nodes["seeker"])


def test_a_base_that_was_put_in_the_simulations_namespace_gets_nothing(graph):
    namespace, heard = f"{graph.namespace}/sim", []
    graph.other_node("base", namespace).create_subscription(Twist, "cmd_vel", heard.append, 10)
    nodes = simulate(graph, namespace, 1)
    graph.wait(lambda: "base may be a real base" in graph.log(nodes["seeker"]))
    graph.wait_for_more(graph.listen(Odometry, "sim/odom"), 20)
    assert heard == []
