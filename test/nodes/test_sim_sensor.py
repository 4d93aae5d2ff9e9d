"""`driver:=sim`: readings that are computed from a robot's own pose."""

import json
import math

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import PoseWithCovarianceStamped
from mock_robot import MockRobot
from nav_msgs.msg import Odometry
from sensor_msgs.msg import Illuminance
from visualization_msgs.msg import MarkerArray

from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, robot_launch
from newton_seeker.control.motion import placed_at
from newton_seeker.ros.messages import planar_pose, pose_message
from newton_seeker.ros.process import LATCHED
from newton_seeker.settings.parameter_file import parameter_text

EXACT = "'{sensor.relative_noise: 0, sensor.step: 0, field.bounce: 0, field.ambient: 0}'"


def lux(distance):
    return pytest.approx(3000 * (1.44 / (1.44 + distance**2)) ** 1.5)


def test_a_base_with_no_sensor_ends_at_the_source_and_its_result_replays(graph, cli):
    arguments = {name: default for name, (default, _) in ROBOT_ARGUMENTS.items()}
    arguments.update(robot="burger", driver="sim", source="1,-0.6", law="search")
    plan = robot_launch({**arguments, "use_sim_time": "true", "result_dir": "results"})
    robot, worlds = MockRobot(graph, lambda pose: 0.0), graph.listen(MarkerArray, "world", LATCHED)
    robot.path = [(0.0, 0.0, math.pi / 2)]
    for name in ("sim_sensor", "visualizer", "seeker"):
        (graph.folder / f"{name}.yaml").write_text(parameter_text(plan.nodes[name]))
        graph.start(name, "--params-file", f"{name}.yaml", "-r", "field:=imagined")
    graph.wait_for_status("found")
    robot.timer.cancel()
    assert math.dist(robot.pose[:2], (0.6, 1)) < 0.4

    (shown,) = [
        marker for marker in graph.wait(lambda: worlds)[-1].markers if marker.ns == "source"
    ]
    place = placed_at(planar_pose(shown.pose), shown.points[0].x, shown.points[0].y)
    assert place == pytest.approx((0.6, 1))

    (scenario,) = graph.wait(lambda: list(graph.folder.glob("results/*_found/scenario.yaml")))
    status, output, _ = cli("simulate", scenario, "--duration", 30, "--json")
    assert status == 0
    assert json.loads(output)["final_distance"] < 0.4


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
