"""What the search publishes, and `goals_only` against a small follower. Nav2 takes no part."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from follower import follow
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, Twist
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from std_srvs.srv import Trigger

from newton_seeker.ros.messages import planar_pose, pose_message
from newton_seeker.ros.process import LATCHED
from newton_seeker.ros.search_outputs import SearchOutputs
from newton_seeker.search.view import Raster, SearchView

TOPICS = {
    "estimate": PoseWithCovarianceStamped,
    "belief": OccupancyGrid,
    "map": OccupancyGrid,
    "route": Path,
}
VIEW = SearchView(
    pose=(1.0, 0.0, 0.0),
    occupancy=Raster(np.array([[-1, 0, 100], [0, 0, 100]], np.int8), (0.0, -1.0), 0.5),
    belief=Raster(np.array([[0.0, 0.2], [0.8, 0.0]]), (2.0, 0.0), 1.0),
    route=np.array([(1.0, 0.0), (2.0, 0.0), (2.0, 1.0)]),
    estimate=(3.0, 1.0),
    covariance=np.diag([4.0, 1.0]),
)
LEFT = math.pi / 2


def outputs_and_odometry(graph, view=VIEW):
    seeker = SimpleNamespace(view=view, goal=(1, 1), parameters=SimpleNamespace(goals_only=True))
    odom = Odometry()
    odom.header.frame_id, odom.pose.pose = "tb1/odom", pose_message((10.0, 20.0, LEFT))
    return SearchOutputs(graph.node, seeker, "base_link"), odom


def test_the_view_is_turned_into_the_odometrys_frame(graph):
    outputs, odom = outputs_and_odometry(graph)
    kinds = {**TOPICS, "goal": PoseStamped}
    seen = {name: graph.listen(kind, f"~/{name}", LATCHED) for name, kind in kinds.items()}
    graph.wait(lambda: outputs.on_odometry(odom) or all(seen.values()))
    estimate, belief, grid, route, goal = last = [messages[-1] for messages in seen.values()]
    assert {message.header.frame_id for message in [*last, *route.poses]} == {"tb1/odom"}

    assert planar_pose(estimate.pose.pose) == pytest.approx((9, 22, 0))
    assert estimate.pose.covariance[[0, 1, 6, 7]] == pytest.approx([1, 0, 0, 4])
    assert (grid.info.width, grid.info.height, grid.info.resolution) == (3, 2, 0.5)
    assert list(grid.data) == [-1, 0, 100, 0, 0, 100]
    assert planar_pose(grid.info.origin) == pytest.approx((11, 19, LEFT))
    assert list(belief.data) == [0, 25, 100, 0]
    assert planar_pose(belief.info.origin) == pytest.approx((10, 21, LEFT))
    poses = np.abs([planar_pose(stamped.pose) for stamped in [*route.poses, goal]])
    assert np.allclose(poses, [(10, 20, LEFT), (10, 21, math.pi), *[(9, 21, math.pi)] * 2])
    assert len(seen["goal"]) == 1


def test_with_no_odometry_the_view_is_relative_to_the_robot(graph):
    outputs, _ = outputs_and_odometry(graph)
    goals = graph.listen(PoseStamped, "~/goal", LATCHED)
    estimates = graph.listen(PoseWithCovarianceStamped, "~/estimate", LATCHED)
    graph.wait(lambda: outputs.refresh() or estimates)
    assert estimates[0].header.frame_id == "base_link"
    assert planar_pose(estimates[0].pose.pose) == pytest.approx((2, 1, 0))
    assert not goals


def test_a_follower_that_starts_late_and_asks_for_no_history_gets_the_goal(graph):
    outputs, odom = outputs_and_odometry(graph)
    outputs.on_odometry(odom)
    outputs.refresh()
    goals = graph.listen(PoseStamped, "~/goal")
    graph.wait(lambda: outputs.refresh() or goals)
    assert planar_pose(goals[0].pose)[:2] == pytest.approx((9, 21))


def test_a_navigator_that_drops_the_goal_gets_it_again_and_the_user_is_told(graph):
    outputs, odom = outputs_and_odometry(graph)
    goals = graph.listen(PoseStamped, "~/goal", LATCHED)
    outputs.on_odometry(odom)
    assert not outputs.warning
    graph.wait(lambda: outputs.on_odometry(odom) or len(goals) > 1)
    assert goals[1] == goals[0]
    assert f"nothing follows the goal on {graph.namespace}/probe/goal" in outputs.warning
    odom.pose.pose.position.y += 0.1
    outputs.on_odometry(odom)
    assert not outputs.warning


def test_the_estimate_has_nine_tenths_of_its_weight_within_the_radius(graph):
    outputs, odom = outputs_and_odometry(graph, VIEW._replace(radius=1.5))
    estimates = graph.listen(PoseWithCovarianceStamped, "~/estimate", LATCHED)
    graph.wait(lambda: outputs.on_odometry(odom) or estimates)
    covariance = estimates[0].pose.covariance.reshape(6, 6)[:2, :2]
    draws = np.random.default_rng(0).multivariate_normal((0, 0), covariance, 10000)
    assert np.mean(np.hypot(*draws.T) < 1.5) == pytest.approx(0.9, abs=0.01)


def test_a_follower_is_led_to_the_source_and_is_stopped_when_it_must_be(graph):
    def pose(messages):
        return planar_pose(messages[-1].pose.pose)

    def goal():
        return planar_pose(goals[-1].pose) if goals else None

    def command(n):
        twist = Twist()
        if odom:
            twist.linear.x, twist.angular.z = follow(pose(odom), goal())
        return twist

    def is_led():
        return goals and odom and math.dist(goal()[:2], pose(odom)[:2]) > 0.4

    settings = "start.x: 1.6, start.y: -0.8, start.heading: 2.5, odometry.x: 7, odometry.heading: 2"
    settings += ", room.boxes: [[-2, -2, 3, 2]], duration: 999"
    world = {"scenario": "burger_light", "settings": f"'{{{settings}}}'"}
    odom, truth = graph.listen(Odometry, "odom"), graph.listen(Odometry, "ground_truth")
    goals = graph.listen(PoseStamped, "seeker/goal")
    graph.publish(command, "cmd_vel", period=0.05)
    graph.start("unicycle", lockstep=False, **world)
    graph.start("field", **world)
    seeker = graph.seeker(law="search", goals_only=True)

    graph.wait(is_led)
    graph.call(Trigger, "disable")
    graph.wait(lambda: math.dist(goal()[:2], pose(odom)[:2]) < 0.1)
    count = len(goals)
    graph.wait_for_more(odom, 20)
    graph.wait(lambda: abs(odom[-1].twist.twist.linear.x) < 1e-3)
    assert len(goals) == count

    graph.call(Trigger, "enable")
    graph.wait(lambda: math.hypot(*pose(truth)[:2]) < 0.75)
    graph.wait_for_status("found")
    assert math.hypot(*pose(truth)[:2]) < 0.75
    assert {message.header.frame_id for message in goals} == {"odom"}
    drivers = graph.node.get_publishers_info_by_topic(f"{graph.namespace}/cmd_vel")
    assert [driver.node_name for driver in drivers] == ["probe"]

    count = len(goals)
    graph.call(Trigger, "reset")
    graph.wait(lambda: len(goals) > count and is_led())
    count = len(goals)
    seeker.terminate()
    assert graph.wait_for_exit(seeker) == 0
    graph.wait(lambda: len(goals) > count and math.dist(goal()[:2], pose(odom)[:2]) < 0.15)
