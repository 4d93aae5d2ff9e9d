"""A Create 3's hazards and a Kobuki's events, in their makers' own messages."""

import math

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from harness import BEST_EFFORT
from mock_robot import MockRobot, lamp_at
from std_msgs.msg import Header

from newton_seeker.ros.bumpers import Bumpers


@pytest.fixture
def create_3():
    return pytest.importorskip("irobot_create_msgs.msg", reason="it is not installed")


@pytest.fixture
def kobuki():
    return pytest.importorskip("kobuki_ros_interfaces.msg", reason="it is not installed")


def hazards(create_3, *pairs):
    kind = create_3.HazardDetection
    found = [kind(header=Header(frame_id=f), type=getattr(kind, name)) for name, f in pairs]
    return create_3.HazardDetectionVector(detections=found)


def test_a_create_3s_frames_give_the_bearings(graph, create_3):
    pairs = [
        ("BUMP", "tb/bump_left"),
        ("CLIFF", "cliff_front_right"),
        ("BACKUP_LIMIT", "base_link"),
        ("OBJECT_PROXIMITY", "ir_intensity_left"),
    ]
    bumpers = Bumpers(graph.node)
    graph.publish(lambda n: hazards(create_3, *pairs), "hazard_detection", BEST_EFFORT)
    assert graph.wait(bumpers.read) == pytest.approx(
        [-math.atan2(4.5, 16), 0.4 * math.pi], abs=0.01
    )
    pairs[:] = [("STALL", "left_wheel")]
    graph.wait(lambda: bumpers.read() == [0])
    assert not bumpers.problem


def test_a_kobukis_short_press_counts_and_a_dropped_wheel_lasts(graph, kobuki):
    bumpers, kinds = Bumpers(graph.node), {"bumper": "Bumper", "cliff": "Cliff"}
    out = {
        name: graph.node.create_publisher(getattr(kobuki, f"{kind}Event"), f"events/{name}", 100)
        for name, kind in {**kinds, "wheel_drop": "WheelDrop"}.items()
    }
    graph.wait(lambda: all(publisher.get_subscription_count() for publisher in out.values()))
    for state in (kobuki.BumperEvent.PRESSED, kobuki.BumperEvent.RELEASED):
        out["bumper"].publish(kobuki.BumperEvent(bumper=kobuki.BumperEvent.LEFT, state=state))
    assert graph.wait(bumpers.read) == [1]
    out["cliff"].publish(kobuki.CliffEvent(sensor=kobuki.CliffEvent.RIGHT, state=1))
    assert graph.wait(bumpers.read) == [-1]
    for wheel, state in ((0, 1), (1, 1), (0, 0)):
        out["wheel_drop"].publish(kobuki.WheelDropEvent(wheel=wheel, state=state))
    graph.wait(lambda: not bumpers.read() and bumpers.problem)
    graph.node.destroy_publisher(out["wheel_drop"])
    graph.wait(lambda: not (bumpers.read() or bumpers.problem))


def test_the_robot_stays_off_a_cliff_and_stands_while_a_wheel_hangs(graph, create_3):
    robot, lifted = MockRobot(graph, lamp_at(1.5, 0), (-0.04, 0, math.pi / 2, False)), []
    publisher = graph.node.create_publisher(create_3.HazardDetectionVector, "hazard_detection", 10)
    field, cliffs = robot.field, []

    def sense(pose):
        x, _, heading = pose
        sensors = {"front_left": 0.27, "front_right": -0.27, "side_left": 1.18, "side_right": -1.18}
        over = [name for name, at in sensors.items() if x + 0.165 * math.cos(heading + at) > 0.6]
        cliffs.extend(over)
        publisher.publish(hazards(create_3, *lifted, *(("CLIFF", f"cliff_{n}") for n in over)))
        return field(pose)

    robot.field = sense
    graph.seeker(robot="turtlebot4", law="search", use_sim_time=True)
    graph.wait(lambda: cliffs)
    robot.wait_for(15)
    assert max(x for x, _, _ in robot.path) < 0.55
    lifted.append(("WHEEL_DROP", "wheel_drop_left"))
    assert graph.wait_for_status("a wheel has dropped").startswith("stopped")
    graph.wait(lambda: robot.command == (0, 0))
