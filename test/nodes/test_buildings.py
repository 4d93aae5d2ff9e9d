"""A building over ROS, with odometry that is not the truth."""

import math

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from nav_msgs.msg import Odometry
from sensor_msgs.msg import Illuminance

from newton_seeker.ros.messages import nanoseconds, planar_pose
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import load_scenario

SCENARIO = """
duration: 1000
seeker: {robot: burger, sensor: rf, law: search}
room: {plan: flat, plan_seed: 4}
start: {x: 1.8, y: 1.5, heading: 2}
field: {kind: radio, x: 8.6, y: 4.3, peak: -45, wall_loss: 4}
sensor: {pattern: 3}
odometry:
  x: 50
  heading: 1
  speed_error: 0.02
  yaw_bias: 0.001
  jumps: [[6, 3, 0, 1]]
  outages: [[8, 9]]
  freezes: [[10, 11]]
"""


@pytest.fixture
def scenario(tmp_path):
    path = tmp_path / "drifting.yaml"
    path.write_text(SCENARIO)
    return path


def test_faulty_odometry_over_ros_is_the_offline_run(cli, tmp_path, scenario):
    for command in ("run", "simulate"):
        assert cli(command, scenario, "--duration", 14, "--csv", tmp_path / command)[0] == 0
    assert (tmp_path / "run").read_bytes() == (tmp_path / "simulate").read_bytes()


def test_a_computed_field_over_ros_is_the_offline_run(cli, tmp_path):
    for command in ("run", "simulate"):
        assert cli(command, "wall_router", "--duration", 2, "--csv", tmp_path / command)[0] == 0
    assert (tmp_path / "run").read_bytes() == (tmp_path / "simulate").read_bytes()


def test_on_the_wall_clock_the_field_is_read_at_the_true_pose(graph, scenario):
    odoms, truths = (graph.listen(Odometry, topic) for topic in ("odom", "ground_truth"))
    readings = graph.listen(Illuminance, "field")
    graph.start("field", scenario=scenario)
    graph.start("unicycle", scenario=scenario, lockstep=False)
    graph.wait(lambda: odoms and len(truths) > 5 and len(readings) > 2)
    assert planar_pose(truths[-1].pose.pose) == pytest.approx((1.8, 1.5, 2))
    assert math.hypot(*planar_pose(odoms[0].pose.pose)[:2]) == pytest.approx(48.22, abs=0.01)
    assert graph.wait(lambda: _stamps(odoms) & _stamps(truths))
    (expected,) = {round(reading.illuminance, 6) for reading in readings}
    world = World(load_scenario(str(scenario), {"sensor.delay": 0}))
    assert world.sensor.read(0.0, 1.8, 1.5, 2.0) == pytest.approx(expected)


def _stamps(messages):
    return {nanoseconds(message.header.stamp) for message in messages}
