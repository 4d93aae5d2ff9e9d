"""Each display of the shipped RViz configuration, against what the running nodes publish."""

import math

import pytest
import yaml

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Point, PointStamped
from nav_msgs.msg import Odometry, Path
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from visualization_msgs.msg import Marker, MarkerArray

from newton_seeker.ros.messages import PATH_POSES, Trail, pose_message
from newton_seeker.ros.process import LATCHED
from newton_seeker.settings.files import config_dir

MANAGER = yaml.safe_load((config_dir() / "seeker.rviz").read_text())["Visualization Manager"]
TYPES = {"rviz_default_plugins/MarkerArray": MarkerArray, "rviz_default_plugins/Path": Path}


def subscribe_as_rviz(graph):
    seen = {}
    for display in MANAGER["Displays"]:
        if topic := display.get("Topic"):
            qos = QoSProfile(
                depth=topic["Depth"],
                reliability=ReliabilityPolicy[
                    topic["Reliability Policy"].upper().replace(" ", "_")
                ],
                durability=DurabilityPolicy[topic["Durability Policy"].upper().replace(" ", "_")],
            )
            assert display["Enabled"]
            seen[topic["Value"]] = graph.listen(TYPES[display["Class"]], topic["Value"], qos)
    return seen


def drawn(messages):
    return {m.ns: m for m in messages[-1].markers if m.action == Marker.ADD} if messages else {}


def assert_in_fixed_frame(seen):
    for messages in filter(None, seen.values()):
        parts = getattr(messages[-1], "markers", None) or [messages[-1], *messages[-1].poses]
        assert {part.header.frame_id for part in parts} == {
            MANAGER["Global Options"]["Fixed Frame"]
        }


def test_a_late_rviz_gets_every_display_of_a_simulation(graph):
    world = {"scenario": "furnished_room", "settings": "'{duration: 9999}'"}
    graph.start("visualizer", **world)
    graph.start("field", **world)
    graph.start("unicycle", real_time_factor=0, **world)
    graph.seeker(use_sim_time=True)
    graph.wait_for_status("found")
    seen = subscribe_as_rviz(graph)
    graph.wait(lambda: all(seen.values()) and "estimate" in drawn(seen["markers"]))
    assert_in_fixed_frame(seen)

    world, markers = drawn(seen["world"]), drawn(seen["markers"])
    assert len(world["field"].points) == len(world["field"].colors) > 1000
    assert len(world["walls"].points) == 2 * 4 * 8
    assert [(point.x, point.y) for point in world["source"].points] == [(0, 0)]
    assert set(markers) == {"robot", "heading", "status", "estimate"}
    graph.wait(lambda: drawn(seen["markers"])["status"].text.startswith("found"))
    place = markers["estimate"].pose.position
    assert math.hypot(place.x, place.y) < 0.6
    first = seen["path"][-1].poses[0].pose.position
    assert (first.x, first.y) == (2.5, -1.7)


def test_on_a_robot_the_estimate_is_drawn_relative_to_its_odometry(graph):
    odom = Odometry()
    odom.header.frame_id, odom.pose.pose = "tb1/odom", pose_message((5.0, 1.0, math.pi / 2))
    graph.publish(lambda n: odom, "odom")
    graph.publish(lambda n: PointStamped(point=Point(x=2.0, y=1.0)), "seeker/source")
    graph.start("visualizer", simulated=False)
    seen = subscribe_as_rviz(graph)
    graph.wait(lambda: seen["path"] and "estimate" in drawn(seen["markers"]))
    assert_in_fixed_frame(seen)
    place = drawn(seen["markers"])["estimate"].pose.position
    assert (place.x, place.y) == pytest.approx((4, 3))


def test_the_path_keeps_only_its_latest_poses(graph):
    trail, paths = Trail(graph.node), graph.listen(Path, "path", LATCHED)
    for x in range(PATH_POSES + 500):
        trail.add((float(x), 0.0, 0.0))
    trail.publish()
    poses = graph.wait(lambda: paths)[-1].poses
    assert (len(poses), poses[0].pose.position.x) == (PATH_POSES, 500)
