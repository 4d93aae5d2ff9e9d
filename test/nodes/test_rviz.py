"""Each display of the shipped RViz configuration, against what the running nodes publish."""

import math
import os
import signal
import sys

import pytest
import yaml

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Point, PointStamped, PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from visualization_msgs.msg import Marker, MarkerArray

from newton_seeker.control.motion import placed_at
from newton_seeker.ros.messages import PATH_POSES, Trail, planar_pose, pose_message
from newton_seeker.ros.process import LATCHED
from newton_seeker.settings.files import config_dir
from newton_seeker.world.room import Room, RoomSpec

MANAGER = yaml.safe_load((config_dir() / "seeker.rviz").read_text())["Visualization Manager"]
TYPES = {
    "rviz_default_plugins/Map": OccupancyGrid,
    "rviz_default_plugins/MarkerArray": MarkerArray,
    "rviz_default_plugins/Path": Path,
    "rviz_default_plugins/Pose": PoseStamped,
    "rviz_default_plugins/PoseWithCovariance": PoseWithCovarianceStamped,
}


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


def assert_in_frame(seen, frame=MANAGER["Global Options"]["Fixed Frame"]):
    for *_, last in filter(None, seen.values()):
        parts = getattr(last, "markers", None) or [last, *getattr(last, "poses", [])]
        assert {part.header.frame_id for part in parts} == {frame}


def test_a_late_rviz_gets_every_display_of_a_simulation(graph):
    world = {"scenario": "furnished_room", "settings": "'{duration: 9999}'"}
    graph.start("visualizer", **world)
    graph.start("field", **world)
    graph.start("unicycle", real_time_factor=0, **world)
    graph.seeker(use_sim_time=True)
    graph.wait_for_status("found")
    seen = subscribe_as_rviz(graph)
    graph.wait(lambda: seen["world"] and seen["path"] and "estimate" in drawn(seen["markers"]))
    assert_in_frame(seen)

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
    assert_in_frame(seen, "tb1/odom")
    place = drawn(seen["markers"])["estimate"].pose.position
    assert (place.x, place.y) == pytest.approx((4, 3))
    letters = drawn(seen["markers"])["status"].scale
    assert 0.2 * letters.z < letters.x < letters.z  # a space; RViz takes 0 for over a metre


def test_the_world_the_robot_and_the_search_line_up_in_a_turned_odometry_frame(graph):
    settings = "law: search, duration: 9999, odometry.x: 7, odometry.heading: 2"
    world = {"scenario": "furnished_room", "settings": f"'{{{settings}}}'"}
    graph.start("visualizer", **world)
    graph.start("field", **world)
    graph.start("unicycle", real_time_factor=10, **world)
    graph.seeker(use_sim_time=True, law="search")
    seen = subscribe_as_rviz(graph)
    graph.wait_for_status("found")
    graph.wait_for_more(seen["seeker/estimate"], 1)
    graph.wait(lambda: all(seen.values()))
    assert_in_frame(seen)

    world = drawn(seen["world"])
    source = planar_pose(world["source"].pose)[:2]  # the lamp is at the world's origin
    assert math.hypot(*source) > 3
    assert math.dist(source, planar_pose(drawn(seen["markers"])["robot"].pose)[:2]) < 0.75
    assert math.dist(source, planar_pose(seen["seeker/estimate"][-1].pose.pose)[:2]) < 0.75

    walls, grid = world["walls"], seen["seeker/map"][-1]
    ends = [placed_at(planar_pose(walls.pose), point.x, point.y) for point in walls.points]
    room = Room(RoomSpec(walls=[(*a, *b) for a, b in zip(ends[::2], ends[1::2])]))
    origin, cell = planar_pose(grid.info.origin), grid.info.resolution
    cells = [divmod(n, grid.info.width) for n, value in enumerate(grid.data) if value == 100]
    places = [placed_at(origin, cell * (i + 0.5), cell * (j + 0.5)) for j, i in cells]
    assert len(places) > 100
    assert max(room.clearance(*place) for place in places) < 0.15


def test_rviz_is_started_in_the_odometrys_frame_and_can_be_ended(graph, monkeypatch):
    stand_in = graph.folder / "rviz2"
    code = "import signal, sys; print(*sys.argv[1:], signal.alarm(0), flush=True); signal.pause()"
    stand_in.write_text(f"#!{sys.executable}\n{code}\n")
    stand_in.chmod(0o755)
    monkeypatch.setenv("PATH", str(graph.folder), prepend=os.pathsep)
    odom = Odometry()
    odom.header.frame_id = "/tb1/odom"
    graph.publish(lambda n: odom, "odom")
    rviz = graph.start("rviz")
    graph.wait(lambda: "seeker.rviz" in graph.log(rviz) and graph.log(rviz).endswith("\n"))
    assert f"seeker.rviz -f tb1/odom --ros-args -r __ns:={graph.namespace}" in graph.log(rviz)
    assert graph.log(rviz).endswith(" 0\n")  # no alarm is left to end it
    rviz.terminate()
    assert graph.wait_for_exit(rviz) == -signal.SIGTERM


def test_the_path_keeps_only_its_latest_poses(graph):
    trail, paths = Trail(graph.node), graph.listen(Path, "path", LATCHED)
    for x in range(PATH_POSES + 500):
        trail.add((float(x), 0.0, 0.0))
    trail.publish()
    poses = graph.wait(lambda: paths)[-1].poses
    assert (len(poses), poses[0].pose.position.x) == (PATH_POSES, 500)
