"""`keep_out` as a ROS parameter, and Nav2's mask."""

import math
from array import array

import numpy as np
import pytest
import yaml

pytest.importorskip("rclpy", reason="ROS is not installed")

from mock_robot import MockRobot, lamp_at, link, publish_tf
from nav_msgs.msg import OccupancyGrid
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter

from newton_seeker import make_seeker
from newton_seeker.ros.messages import pose_message
from newton_seeker.ros.process import LATCHED
from newton_seeker.settings.parameter_file import parameter_text

ZONE = [1.0, -0.5, 2.0, 3.0]
FILE = "/**:\n  ros__parameters:\n    keep_out:{}\n"


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        (["-p", "keep_out:=[1, -0.5, 2, 3]"], "", ZONE),
        (
            ["--params-file", "p.yaml"],
            FILE.format("\n    - 1\n    - -5e-1\n    - 2\n    - 3"),
            ZONE,
        ),
        (["--params-file", "p.yaml"], FILE.format(" []"), []),
        (["--params-file", "p.yaml"], parameter_text({"keep_out": ZONE}, ["/**", "/a"]), ZONE),
    ],
    ids=["argument", "file", "empty", "as launch writes it"],
)
def test_the_node_starts_with_mixed_numbers_or_none(graph, words, text, expected):
    (graph.folder / "p.yaml").write_text(text)
    graph.seeker(*words)
    assert graph.get("keep_out") == expected


def test_it_changes_while_the_node_runs_and_a_dump_loads_again(graph, cli):
    seeker = graph.seeker(max_speed=0.1)
    # As `ros2 param set` sends them: a mixed list is text, and an empty one is of booleans.
    for value, expected in (([1, 2, 3, 4], [1, 2, 3, 4]), ([], []), ("[1, -0.5, 2, 3]", ZONE)):
        kind = Parameter.Type.BOOL_ARRAY if value == [] else None
        change = Parameter("keep_out", kind, value).to_parameter_msg()
        assert (
            graph.call(SetParameters, "set_parameters", parameters=[change]).results[0].successful
        )
        graph.wait(lambda expected=expected: graph.get("keep_out") == expected)
    for wrong in ([1.0, 2.0, 3.0], [1.0, 2.0, 3.0, math.nan], "stairs", "[1, 2", 1.0):
        assert "4 numbers each" in graph.set(keep_out=wrong).reason
    dump = graph.dump()
    dump["qos_overrides"] = {"/parameter_events": {"publisher": {"depth": 1000}}}
    path = graph.folder / "dump.yaml"
    path.write_text(yaml.dump({"/**": {"ros__parameters": dump}}))
    expected = make_seeker("burger", "light", max_speed=0.1, keep_out=ZONE).parameters
    assert make_seeker(params_file=path).parameters == expected
    seeker.terminate()
    graph.wait_for_exit(seeker)

    printed = cli("parameters", "burger_light", "--set", "keep_out=[1,-0.5,2,3]")[1]
    for number, text in enumerate((path.read_text(), printed)):
        path.write_text(text)
        graph.start("seeker", "--params-file", path, "-r", f"__node:=again{number}")
        assert graph.get("keep_out", f"again{number}") == ZONE


def test_a_base_that_drops_out_and_returns_does_not_move_the_zones(graph):
    robot = MockRobot(graph, lamp_at(1.6, 0))
    graph.seeker(use_sim_time=True, keep_out=[0.7, -2, 1.1, 2])
    graph.wait(lambda: robot.pose[0] > 0.25)
    graph.node.destroy_subscription(robot.listener)
    robot.command = (0.0, 0.0)
    graph.wait_for_status("nobody listens")
    robot.listen()
    graph.wait_for_status("seeking")
    assert_stays_short_of_the_strip(graph, robot)


def mask(frame, origin, value=100):
    """A strip that is 0.4 m wide and 4 m long, amid cells that are free, unknown or only costly."""
    cells = np.tile(np.array([0, -1, 60, value, value, 0], np.int8), (20, 1))
    grid = OccupancyGrid(data=array("b", cells.tobytes()))
    grid.header.frame_id, grid.info.origin = frame, pose_message(origin)
    grid.info.height, grid.info.width, grid.info.resolution = 20, 6, 0.2
    return grid


def assert_stays_short_of_the_strip(graph, robot):
    graph.wait(lambda: robot.pose[0] > 0.15)
    robot.wait_for(15)
    assert max(x for x, _, _ in robot.path) < 0.7 - 0.124


def test_a_mask_holds_the_robot_until_it_can_be_placed_and_then_bars_the_way(graph):
    robot = MockRobot(graph, lamp_at(1.6, 0))
    publisher = graph.node.create_publisher(OccupancyGrid, "/keepout_filter_mask", LATCHED)
    graph.seeker(use_sim_time=True)
    graph.wait_for_status("mask on /keepout_filter_mask has not come")
    publisher.publish(OccupancyGrid(data=[100]))
    graph.wait_for_status("is faulty")
    publisher.publish(mask("map", (0.1, -2, 0)))
    graph.wait_for_status("cannot be placed: TF does not join map to odom")
    assert set(robot.path) == {(0, 0, 0)}
    publisher.publish(mask("odom", (-0.7, -2, 0)))
    assert "keep" in graph.wait_for_status("inside")
    assert set(robot.path) == {(0, 0, 0)}
    publisher.publish(mask("odom", (0.1, -2, 0)))
    assert_stays_short_of_the_strip(graph, robot)


def test_a_mask_in_the_map_is_placed_through_tf(graph):
    publish_tf(graph, link("map", "odom", 5, 7, math.pi / 2), topic="/tf")
    robot = MockRobot(graph, lamp_at(1.6, 0))
    publisher = graph.node.create_publisher(OccupancyGrid, "keepout_filter_mask", LATCHED)
    publisher.publish(mask("map", (7, 7.1, math.pi / 2)))
    graph.seeker(use_sim_time=True)
    assert_stays_short_of_the_strip(graph, robot)
