"""`driver:=sim`: readings that are computed from a robot's own pose."""

import math

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import PoseWithCovarianceStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Illuminance

from newton_seeker.ros.messages import pose_message
from newton_seeker.ros.process import LATCHED

EXACT = "'{sensor.relative_noise: 0, sensor.step: 0, field.bounce: 0, field.ambient: 0}'"


def lux(distance):
    return pytest.approx(3000 * (1.44 / (1.44 + distance**2)) ** 1.5)


def test_it_waits_for_a_pose_and_carries_a_rare_true_one_on_by_odometry(graph):
    readings = graph.listen(Illuminance, "field")
    node = graph.start("sim_sensor", source="4,3", truth_topic="amcl_pose", settings=EXACT)
    odom = Odometry()  # with no stamp
    odom.pose.pose = pose_message((10.0, 20.0, 0.0))
    odometry = graph.publish(lambda n: odom, "odom", period=0.05)
    graph.wait(lambda: f"no pose on {graph.namespace}/amcl_pose" in graph.log(node))
    assert not readings

    true = PoseWithCovarianceStamped()
    true.pose.pose = pose_message((4.0, 0.0, math.pi / 2))
    amcl = graph.node.create_publisher(PoseWithCovarianceStamped, "amcl_pose", LATCHED)
    amcl.publish(true)
    assert graph.wait(lambda: readings)[-1].illuminance == lux(3)
    odom.pose.pose.position.x += 2
    graph.wait(lambda: readings[-1].illuminance == lux(1))
    true.pose.pose.position.y = 2.5  # the odometry has drifted
    amcl.publish(true)
    graph.wait(lambda: readings[-1].illuminance == lux(0.5))

    odometry.cancel()
    graph.wait(lambda: f"no pose on {graph.namespace}/odom" in graph.log(node))
    published = graph.node.get_publisher_names_and_types_by_node("sim_sensor", graph.namespace)
    ours = {name.removeprefix(graph.namespace) for name, _ in published}
    assert ours - {"/rosout", "/parameter_events"} == {"/field", "/sim_sensor/world"}
