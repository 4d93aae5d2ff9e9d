"""Mounts come from TF, between the presets and the user's own settings."""

import math

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Quaternion
from mock_robot import MockRobot, lamp_at, link, publish_tf

from newton_seeker.ros.frames import Frames
from newton_seeker.ros.mounts import lidar_mount, sensor_mount


def test_a_turned_hanging_lidar_and_a_sensor_ahead_work_through_tf_alone(graph):
    mount = (0.05, -0.03, 2.5, True)
    publish_tf(
        graph,
        link("base_link", "plate", x=0.05),
        link("plate", "laser", 0, *mount[1:]),
        link("plate", "sensor", x=0.15, y=0.02),
        topic="/tf_static",
    )
    robot = MockRobot(graph, lamp_at(1.2, 0.7), mount)
    seeker = graph.seeker(use_sim_time=True, law="search")
    graph.wait_for_status("found")
    assert math.dist(robot.pose[:2], (1.2, 0.7)) < 0.5
    names = ("lidar_x", "lidar_y", "lidar_yaw", "lidar_upside_down", "sensor_x", "sensor_y")
    assert [graph.get(name) for name in names] == pytest.approx([*mount, 0.2, 0.02])
    assert "from TF: " in graph.log(seeker)
    assert "scan" not in graph.log(seeker) + graph.status


def test_tf_wins_over_the_preset_even_if_it_is_late_and_the_user_wins_over_tf(graph):
    pytest.importorskip("tf2_msgs", reason="tf2_msgs is not installed")
    MockRobot(graph, lamp_at(1, 1), (0.004, 0, math.pi / 2, False))
    seeker = graph.seeker(robot="turtlebot4", use_sim_time=True, lidar_y=0.01)
    graph.wait_for_status("seeking")
    assert graph.get("lidar_x") == -0.04
    publish_tf(graph, link("base_link", "laser", 0.004, 0, math.pi / 2))  # a TurtleBot 4 Lite
    graph.wait(lambda: graph.get("lidar_x") == 0.004)
    assert "lidar_y = 0.0 (but it is set to 0.01)" in graph.log(seeker)
    assert graph.set(max_speed=0.1).successful
    assert graph.set(lidar_yaw=1.5).successful
    assert [graph.get(f"lidar_{name}") for name in ("x", "y", "yaw")] == [0.004, 0.01, 1.5]


def test_odd_trees(graph):
    no_rotation, on_its_side = link("base_link", "zero"), link("base_link", "tilted")
    no_rotation.transform.rotation = Quaternion(w=0.0)
    on_its_side.transform.rotation = Quaternion(x=1.0, w=1.0)
    publish_tf(graph, link("base_link", "laser", x=0.5), link("a", "b"), topic="/tf_static")
    publish_tf(
        graph,
        link("/base_link", "/laser", x=0.1),
        link("tb1/base_footprint", "tb1/laser", x=0.2),
        link("odom", "base_link", x=1, yaw=math.pi / 2),
        link("base_link", "far", x=99),
        link("base_link", "nan", x=math.nan),
        link("ring", "loop"),
        link("loop", "ring"),
        no_rotation,
        on_its_side,
    )
    publish_tf(graph, link("map", "odom", y=2), topic="tf")
    frames = Frames(graph.node)
    graph.wait(lambda: frames.pose("map", "laser") and frames.pose("a", "b"))
    assert frames.pose("map", "laser") == pytest.approx((1, 2.1, math.pi / 2))
    assert frames.pose("laser", "map") == pytest.approx((-2.1, 1, -math.pi / 2))
    assert lidar_mount(frames, "base_link", "/laser")["lidar_x"] == 0.1  # not the other robot's
    assert lidar_mount(frames, "base_link", "tb1/laser")["lidar_x"] == 0.2
    assert sensor_mount(frames, "base_link", "tilted") == {"sensor_x": 0, "sensor_y": 0}
    for frame in ("", "unknown", "odom", "map", "far", "nan", "zero", "loop", "tilted"):
        assert lidar_mount(frames, "base_link", frame) == {}, frame
