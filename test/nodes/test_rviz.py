"""Each display of the shipped RViz configuration, against what the running nodes publish."""

import math
import os
import pathlib
import re
import signal
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

pytest.importorskip("rclpy", reason="ROS is not installed")

from geometry_msgs.msg import Point, PointStamped, Vector3
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from std_msgs.msg import Float64
from visualization_msgs.msg import Marker, MarkerArray

from newton_seeker.bringup.scene import HEAD, VIEW, Scene, rviz_config
from newton_seeker.control.motion import placed_at, seen_from
from newton_seeker.ros.landmarks import Landmarks
from newton_seeker.ros.markers import robot_markers, world_markers
from newton_seeker.ros.messages import PATH_POSES, Trail, planar_pose, pose_message
from newton_seeker.ros.process import LATCHED
from newton_seeker.ros.search_picture import SearchPicture
from newton_seeker.settings.files import config_dir
from newton_seeker.world.loop import World
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.scenario import load_scenario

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


def assert_in_frame(seen, frame=MANAGER["Global Options"]["Fixed Frame"]):
    for *_, last in filter(None, seen.values()):
        parts = getattr(last, "markers", None) or [last, *getattr(last, "poses", [])]
        assert {part.header.frame_id for part in parts} == {frame}


def places(marker):
    return np.array([placed_at(planar_pose(marker.pose), p.x, p.y) for p in marker.points])


def on_screen(config, place):
    """Pixels from the middle of the view, as RViz's TopDownOrtho puts a place."""
    view = yaml.safe_load(config)["Visualization Manager"]["Views"]["Current"]
    return view["Scale"] * np.array(seen_from((view["X"], view["Y"], view["Angle"]), *place))


@pytest.fixture
def rviz2(graph, monkeypatch):
    """Start the rviz node on a stand-in for RViz, and return it and the configuration's text."""
    stand_in = graph.folder / "rviz2"
    code = "import signal, sys; print(*sys.argv[1:], signal.alarm(0), flush=True); signal.pause()"
    stand_in.write_text(f"#!{sys.executable}\n{code}\n")
    stand_in.chmod(0o755)
    monkeypatch.setenv("PATH", str(graph.folder), prepend=os.pathsep)

    def start():
        rviz = graph.start("rviz")
        opened = graph.wait(lambda: re.search(r"-d (\S+) .*\n", graph.log(rviz)))
        return rviz, pathlib.Path(opened[1]).read_text()

    return start


def test_on_a_robot_the_path_has_the_readings_colours_and_the_estimate_its_radius(graph):
    odom = Odometry()
    odom.header.frame_id, odom.pose.pose = "tb1/odom", pose_message((5.0, 1.0, math.pi / 2))
    graph.publish(lambda n: odom, "odom")
    graph.publish(lambda n: PointStamped(point=Point(x=2.0, y=1.0)), "seeker/source")
    graph.publish(lambda n: Float64(data=0.7), "seeker/source_radius")
    graph.publish(lambda n: Vector3(y=-100 * odom.pose.pose.position.x))
    wiring = {"sensor": "light", "reading_field": "y", "reading_gain": -1}
    graph.start("visualizer", simulated=False, **wiring)
    graph.wait(lambda: graph.node.count_subscribers("field"))
    seen = subscribe_as_rviz(graph)
    graph.wait(lambda: seen["path"] and seen["visualizer/readings"])
    markers = graph.wait(lambda: "radius" in (last := drawn(seen["markers"])) and last)
    assert planar_pose(markers["estimate"].pose)[:2] == pytest.approx((4, 3))
    assert np.hypot(*(places(markers["radius"]) - (4, 3)).T) == pytest.approx(0.7)

    odom.pose.pose.position.x = 8.0
    path = graph.wait(lambda: drawn(seen["visualizer/readings"]).get("readings"))
    assert places(path).tolist() == [[5, 1], [8, 1]]
    assert path.colors[1].g > path.colors[0].g + 0.5  # brighter
    graph.wait(lambda: drawn(seen["markers"])["legend of the path"].text.startswith("path: 500 to"))
    assert_in_frame(seen, "tb1/odom")
    assert not seen["world"] + seen["visualizer/search"]


def test_a_late_rviz_frames_a_search_that_lines_up_in_a_turned_odometry_frame(graph, rviz2):
    settings = "law: search, duration: 9999, odometry.x: 7, odometry.heading: 2"
    world = {"scenario": "furnished_room", "settings": f"'{{{settings}}}'"}
    graph.start("visualizer", **world)
    graph.start("field", **world)
    base = graph.start("unicycle", real_time_factor=10, **world)
    graph.seeker(use_sim_time=True, law="search")
    graph.wait_for_status("found")
    seen = subscribe_as_rviz(graph)
    graph.wait(lambda: {"mapped walls", "belief"} <= set(drawn(seen["visualizer/search"])))
    graph.wait(lambda: seen["world"] and seen["path"] and "estimate" in drawn(seen["markers"]))
    base.terminate()
    assert_in_frame(seen)

    world, markers = drawn(seen["world"]), drawn(seen["markers"])
    (source,), ends = places(world["source"]), places(world["walls"])
    assert math.hypot(*source) > 3
    assert markers["status"].text.startswith("found")
    for name in ("robot", "estimate"):
        assert math.dist(source, planar_pose(markers[name].pose)[:2]) < 0.75
    room = Room(RoomSpec(walls=ends.reshape(-1, 4).tolist()))
    mapped = places(drawn(seen["visualizer/search"])["mapped walls"])
    assert len(mapped) > 600
    assert max(room.clearance(*place) for place in mapped[::5]) < 0.2

    _, config = rviz2()
    pixels = np.array([on_screen(config, end) for end in ends])
    assert (np.abs(pixels) < np.divide(VIEW, 2)).all()
    assert np.ptp(pixels[:, 0]) > 0.8 * VIEW[0]
    assert pixels[0, 1] == pytest.approx(pixels[1, 1], abs=1)  # the room stands upright
    status = on_screen(config, planar_pose(markers["status"].pose)[:2])
    assert pixels[:, 1].max() + HEAD / 2 < status[1] < VIEW[1] / 2


def test_with_no_visualizer_rviz_is_started_in_the_odometrys_frame_and_can_be_ended(graph, rviz2):
    odom = Odometry()
    odom.header.frame_id = "/tb1/odom"
    graph.publish(lambda n: odom, "odom")
    rviz, _ = rviz2()
    assert f"seeker.rviz -f tb1/odom --ros-args -r __ns:={graph.namespace}" in graph.log(rviz)
    assert graph.log(rviz).endswith(" 0\n")  # no alarm is left to end it
    rviz.terminate()
    assert graph.wait_for_exit(rviz) == -signal.SIGTERM


def test_a_scene_grows_only_when_the_robot_leaves_the_view():
    scene = Scene((1.0, 2.0, 0.7), (-4.0, -1.0, 4.0, 1.0))
    assert scene.holding(placed_at(scene.origin, 3.9, 2.5)) == scene
    far = placed_at(scene.origin, 0.0, 30.0)
    config = rviz_config(scene.holding(far).corners())
    for place in (far, placed_at(scene.origin, -4.0, -1.0)):
        assert (np.abs(on_screen(config, place)) < np.divide(VIEW, 2)).all()


def test_any_status_fits_its_panel_in_letters_that_rviz_has():
    status = "stopped: the source is at −2 m ± 1 m, by Ĥ and ω; " + "and so on, " * 40
    (text,) = [m for m in robot_markers((0, 0, 0), 0.1, None, status) if m.ns == "status"]
    assert text.text.isascii()
    assert "-2 m +/- 1 m" in text.text
    assert len(text.text.splitlines()) == 3
    assert 0.2 * text.scale.z < text.scale.x < text.scale.z  # a space; RViz takes 0 for a metre


def test_the_field_is_whole_triangles_that_are_brightest_at_the_source():
    scenario = load_scenario("burger_light", {"field.x": 1})
    field = world_markers(scenario, World(scenario).field, 0.0)[0]
    assert (field.type, len(field.points) % 3) == (Marker.TRIANGLE_LIST, 0)
    assert len(field.colors) == len(field.points)
    brightest = np.argmax([colour.g for colour in field.colors])
    assert places(field)[brightest] == pytest.approx((1, 0), abs=0.1)


def test_a_chequered_belief_is_one_glow_and_is_asked_for_only_while_it_is_watched(graph):
    values = np.zeros((30, 30), int)
    values[10:20, 10:20] = 100 * (np.indices((10, 10)).sum(axis=0) % 2)
    grid = OccupancyGrid(data=values.ravel().tolist())
    grid.info.width, grid.info.height, grid.info.resolution = 30, 30, 0.2
    grid.info.origin = pose_message((10.0, 0.0, math.pi / 2))
    graph.node.create_publisher(OccupancyGrid, "seeker/belief", LATCHED).publish(grid)
    picture = SearchPicture(graph.node)
    picture.draw(0.01)
    assert not graph.node.count_subscribers("seeker/belief")
    seen = graph.listen(MarkerArray, "~/search", LATCHED)
    glow = drawn(graph.wait(lambda: picture.draw(0.01) or seen))["belief"]
    alphas = np.array([colour.a for colour in glow.colors])
    assert np.average(places(glow), 0, alphas) == pytest.approx((7, 3), abs=0.02)
    inner = alphas[np.abs(places(glow) - (7, 3)).max(axis=1) < 0.55]
    assert inner.min() > 0.9 * inner.max()


def test_a_seekers_peaks_and_zones_are_drawn_where_its_odometry_puts_them(graph):
    zone = [(1, 0), (2, 0), (2, 1), (1, 1)]
    seeker = SimpleNamespace(peaks=[(3, 0, 900), (0, 2, 400)], keep_out_zones=[zone])
    odom = Odometry()
    odom.pose.pose = pose_message((10.0, 0.0, math.pi / 2))
    Landmarks(graph.other_node("seeker"), seeker).on_odometry(odom)
    picture, seen = SearchPicture(graph.node), graph.listen(MarkerArray, "~/search", LATCHED)
    graph.wait(lambda: picture.draw(0.01) or {"peaks", "keep out"} <= set(drawn(seen)))
    corners = places(drawn(seen)["keep out"])[::2]
    assert np.allclose(corners, [(10, 1), (10, 2), (9, 2), (9, 1)])
    ranks = {m.text: planar_pose(m.pose)[:2] for m in seen[-1].markers if m.text}
    assert np.allclose([ranks["1"], ranks["2"]], [(10, 3), (8, 0)], atol=0.3)
    assert len({(m.ns, m.id) for m in seen[-1].markers}) == len(seen[-1].markers)


def test_the_path_holds_a_long_way_of_straight_strokes_and_keeps_their_ends(graph):
    trail, paths = Trail(graph.node), graph.listen(Path, "path", LATCHED)
    for step in range(3 * PATH_POSES):
        trail.add((0.05 * abs(step % 20 - 10), step / 1e4, 0.0))
    trail.publish()
    xs = [stamped.pose.position.x for stamped in graph.wait(lambda: paths)[-1].poses]
    assert xs[:-1] == [0.5, 0.0] * (3 * PATH_POSES // 20)


def test_the_path_keeps_only_its_latest_poses(graph):
    trail, paths = Trail(graph.node), graph.listen(Path, "path", LATCHED)
    for x in range(PATH_POSES + 500):
        trail.add((float(x), 0.0, 0.0))
    trail.publish()
    poses = graph.wait(lambda: paths)[-1].poses
    assert (len(poses), poses[0].pose.position.x) == (PATH_POSES, 500)
