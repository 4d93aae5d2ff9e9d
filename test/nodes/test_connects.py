"""The seeker finds its base and its sensor, and says what is wrong when it cannot."""

import math
import subprocess
import sys
import time

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Twist, TwistStamped, Vector3, Vector3Stamped
from harness import BEST_EFFORT, MockBase
from nav_msgs.msg import Odometry
from rcl_interfaces.srv import DescribeParameters
from rclpy.parameter import Parameter
from sensor_msgs.msg import Illuminance
from std_msgs.msg import Float32, Float32MultiArray, Float64, Header, Int32
from std_srvs.srv import Trigger

from newton_seeker import make_seeker
from newton_seeker.ros.messages import nanoseconds, stamp_at
from newton_seeker.settings.parameters import SPECS


@pytest.mark.parametrize(("kind", "qos"), [(Twist, 10), (TwistStamped, BEST_EFFORT)])
def test_the_command_type_follows_a_base_that_starts_later(graph, kind, qos):
    graph.lamp()
    graph.seeker()
    graph.wait_for_diagnosis("nobody listens on")
    assert not graph.node.count_publishers("cmd_vel")
    base = MockBase(graph, kind, qos)
    graph.wait(base.moving)
    topic = f"{graph.namespace}/cmd_vel"
    (publisher,) = graph.wait(lambda: graph.node.get_publishers_info_by_topic(topic))
    assert publisher.topic_type == f"geometry_msgs/msg/{kind.__name__}"
    if kind is TwistStamped:
        age = graph.node.get_clock().now().nanoseconds - nanoseconds(base.messages[-1].header.stamp)
        assert 0 <= age < 60e9


def test_a_disabled_seeker_still_reports_what_is_missing(graph):
    MockBase(graph)
    graph.seeker(start_enabled=False)
    assert "nobody publishes" in graph.wait_for_status("stopped: disabled; and")


def test_a_fixed_type_that_the_base_does_not_read_is_reported(graph):
    base = MockBase(graph, TwistStamped)
    graph.lamp()
    seeker = graph.seeker(cmd_vel_type="twist")
    assert graph.wait_for_diagnosis("the types differ").level != DiagnosticStatus.OK
    graph.wait(lambda: "set cmd_vel_type" in graph.log(seeker))
    assert not base.messages


def number(kind):
    return lambda v: kind(data=v)


def stamped(seconds):
    return lambda v: Illuminance(illuminance=v, header=Header(stamp=stamp_at(seconds * 10**9)))


@pytest.mark.parametrize(
    ("makers", "parameters"),
    [
        ([stamped(0), stamped(12345), stamped(2**31 - 1), *map(number, (Float32, Float64))], {}),
        ([lambda v: Int32(data=round(v))], {"reading_type": "std_msgs/msg/Int32"}),
        ([lambda v: Vector3Stamped(vector=Vector3(y=v))], {"reading_field": "vector.y"}),
        ([lambda v: Float32MultiArray(data=[0.0, v])], {"reading_field": "data.1"}),
    ],
    ids=["any stamp or number", "named", "field", "element"],
)
def test_any_type_of_reading_works_from_a_sensor_that_starts_later(graph, makers, parameters):
    base, washout = MockBase(graph), graph.listen(Float64, "seeker/washout")
    graph.seeker(**parameters)
    graph.wait_for_diagnosis("nobody publishes")
    for index, make in enumerate(makers):
        level, qos = 500 + 100 * index, (BEST_EFFORT, 10)[index % 2]
        timer = graph.publish(lambda n, make=make, at=level: make(at + 2 * math.sin(n)), qos=qos)
        graph.wait(
            lambda at=level: (
                base.moving() and washout and abs(washout[-1].data - math.log(at)) < 0.01
            )
        )
        graph.unpublish(timer)
        graph.call(Trigger, "reset")


def test_a_named_reading_type_that_nobody_sends_is_reported(graph):
    MockBase(graph)
    graph.publish(lambda n: Int32(data=n))
    graph.seeker(reading_type="std_msgs/msg/Float32")
    graph.wait_for_diagnosis("std_msgs/msg/Float32 and std_msgs/msg/Int32")


def test_a_message_with_no_obvious_number_lists_its_fields(graph):
    MockBase(graph)
    graph.publish(lambda n: Vector3Stamped())
    graph.seeker()
    graph.wait_for_diagnosis("set reading_field to one of: vector.x, vector.y, vector.z")


def test_a_slow_sensor_and_a_frozen_one_are_diagnosed(graph):
    MockBase(graph)
    graph.seeker(frozen_time=0.5, reading_timeout=0.3)
    slow = graph.lamp(period=0.8)
    graph.wait_for_diagnosis("too slow for the dither")
    slow.cancel()
    graph.publish(lambda n: Illuminance(illuminance=70.0))
    graph.wait_for_diagnosis("frozen at 70")


def test_the_seeker_publishes_its_estimates(graph):
    MockBase(graph)
    graph.lamp()
    graph.seeker()
    for name in ("inverse_hessian", "washout", "hessian"):
        messages = graph.listen(Float64, f"seeker/{name}")
        graph.wait(lambda messages=messages: messages and math.isfinite(messages[-1].data))


def test_parameters_are_described_and_change_while_it_runs_or_not_at_all(graph):
    base = MockBase(graph)
    graph.lamp()
    graph.seeker(leash=1)
    graph.wait(base.moving)
    described = graph.call(DescribeParameters, "describe_parameters", names=list(SPECS)).descriptors
    for descriptor, spec in zip(described, SPECS.values(), strict=True):
        assert descriptor.description.startswith(spec.meaning)
        example = [0.0] if spec.flat else spec.default
        assert descriptor.type == Parameter.Type.from_parameter_value(example).value
        assert bool(descriptor.floating_point_range) == isinstance(spec.default, float)

    assert graph.set(yaw_rate=1, use_sim_time=False).successful
    graph.wait(lambda: base.commands[-1][1] == 1)
    derived = make_seeker("burger", "light", yaw_rate=1).parameters.dither_frequency
    graph.wait(lambda: graph.get("dither_frequency") == derived and graph.get("yaw_rate") == 1)
    for change, reason in [
        ({"leash": 0.5, "yaw_rate": 2.6}, "forward speed"),
        ({"yaw_rate": 0.0}, "yaw_rate"),
        ({"yaw_rate": math.nan}, "yaw_rate"),
        ({"yaw_rate": "fast"}, "must be a number"),
        ({"robot": "kobuki"}, "read-only"),
        ({"use_sim_time": True}, "cannot change"),
    ]:
        result = graph.set(**change)
        assert not result.successful
        assert reason in result.reason
    assert (graph.get("leash"), graph.get("yaw_rate"), graph.get("robot")) == (1, 1, "burger")
    graph.wait(lambda: base.commands[-1][1] == 1)


@pytest.mark.parametrize(
    ("line", "words"),
    [("yaw_rat: 1", "did you mean yaw_rate?"), ("p: 2", "(0.5, 1)"), ("p: [", "bad ROS arguments")],
)
def test_a_bad_parameter_file_ends_the_node_with_a_message(graph, line, words):
    (graph.folder / "p.yaml").write_text(f"/**:\n  ros__parameters:\n    {line}\n")
    seeker = graph.start("seeker", "--params-file", "p.yaml")
    assert graph.wait_for_exit(seeker) == 2
    assert words in graph.log(seeker).splitlines()[-1]
    assert "Traceback" not in graph.log(seeker)


def test_the_node_loads_neither_the_simulator_nor_matplotlib():
    code = "import sys, newton_seeker.nodes.seeker; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "newton_seeker.control.seeker" in loaded
    assert [name for name in loaded if name.startswith(("newton_seeker.world", "matplotlib"))] == []


def test_a_message_field_of_the_wrong_type_is_refused_as_on_humble():
    with pytest.raises(AssertionError):
        Float64(data=1)


def test_an_echo_or_a_recorder_is_no_base(graph):
    heard = []
    for name in ("_ros2cli_4242", "rosbag2_recorder"):
        graph.other_node(name).create_subscription(Twist, "cmd_vel", heard.append, 10)
    graph.lamp()
    graph.seeker(cmd_vel_type="twist")
    graph.wait_for_more(heard, 45)
    assert "nobody listens" in graph.wait_for_status("waiting")
    assert not any(twist.angular.z for twist in heard)
    graph.wait(MockBase(graph).moving)


def test_it_waits_for_a_lidar_that_has_a_publisher_and_names_one_that_falls_behind(graph):
    base, lag = MockBase(graph), [0.0]
    lidar = graph.lidar(lambda: 3.0, lambda: time.time() - lag[0])
    lidar.cancel()
    graph.seeker()
    graph.wait(lambda: graph.node.count_subscribers("scan") and base.stopped())
    graph.lamp()
    graph.wait_for_status("scan has a publisher")
    graph.wait_for_more(base.messages, 10)
    assert set(base.commands) == {(0, 0)}
    lidar.reset()
    graph.wait(base.moving)
    graph.wait_for_more(base.messages, 20)
    lag[0] = 3.0
    graph.wait(lambda: "scan" in graph.status and "publisher" not in graph.status)


def test_what_it_says_of_its_sensor_and_when_it_is_enabled(graph):
    base, level = MockBase(graph), [math.inf]
    graph.publish(lambda n: Float64(data=level[0] + math.sin(n)))
    seeker = graph.start("seeker", robot="burger")
    graph.wait_for_status("got inf")
    assert "no sensor is named" in graph.log(seeker)
    assert "robot = burger, sensor = raw" in graph.log(seeker)
    level[0] = 100.0
    graph.wait(base.moving)
    for action in ("enable", "disable", "enable"):
        reply = graph.call(Trigger, action).message
        assert f"{action}d" in reply
        assert "no valid reading" not in reply


def test_parameters_for_other_nodes_are_ignored_and_a_field_may_be_called_y(graph):
    base = MockBase(graph)
    graph.publish(lambda n: Vector3(y=100 + math.sin(n)))
    shared = {"max_speed": 0.05, "transform_tolerance": 0.3}
    watchdog = graph.start("watchdog", **shared)
    seeker = graph.seeker(reading_field="y", **shared)
    graph.wait(lambda: base.moving() and graph.node.count_subscribers("cmd_vel") == 2)
    assert graph.get("max_speed") == 0.05
    assert "ignoring transform_tolerance" in graph.log(seeker)
    assert "no sensor is named" not in graph.log(seeker)
    assert "max_speed" not in graph.log(watchdog)


def test_goals_only_needs_odometry_and_no_base(graph):
    graph.publish(lambda n: Float64(data=-60 + math.sin(n)))
    graph.seeker(sensor="rf", law="search", goals_only=True)
    assert "nobody publishes" in graph.wait_for_status("goals_only needs odometry")
    graph.publish(lambda n: Odometry(), "odom")
    graph.wait_for_status("seeking")
    assert not graph.node.count_publishers("cmd_vel")
