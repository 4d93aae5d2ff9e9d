"""The seeker finds its base and its sensor, and says what is wrong when it cannot."""

import math

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import Twist, TwistStamped, Vector3, Vector3Stamped
from harness import BEST_EFFORT, MockBase
from rcl_interfaces.srv import DescribeParameters
from rclpy.parameter import Parameter
from sensor_msgs.msg import Illuminance
from std_msgs.msg import Float32, Float32MultiArray, Float64, Header, Int32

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


def stamped(seconds):
    return lambda v: Illuminance(illuminance=v, header=Header(stamp=stamp_at(seconds * 10**9)))


@pytest.mark.parametrize(
    ("make", "qos", "parameters"),
    [
        (stamped(0), BEST_EFFORT, {}),
        (stamped(12345), 10, {}),
        (stamped(2**31 - 1), 10, {}),
        (lambda v: Float32(data=v), 10, {}),
        (lambda v: Float32(data=v), 10, {"reading_type": "std_msgs/msg/Float32"}),
        (lambda v: Float64(data=v), BEST_EFFORT, {}),
        (lambda v: Int32(data=round(v)), 10, {}),
        (lambda v: Vector3Stamped(vector=Vector3(y=v)), 10, {"reading_field": "vector.y"}),
        (lambda v: Float32MultiArray(data=[0.0, v]), 10, {"reading_field": "data.1"}),
    ],
    ids=[
        "zero stamp",
        "past",
        "future",
        "Float32",
        "named",
        "Float64",
        "Int32",
        "field",
        "element",
    ],
)
def test_any_type_of_reading_works_from_a_sensor_that_starts_later(graph, make, qos, parameters):
    base, washout = MockBase(graph), graph.listen(Float64, "seeker/washout")
    graph.seeker(**parameters)
    graph.wait_for_diagnosis("nobody publishes")
    graph.publish(lambda n: make(500 + 2 * math.sin(n)), qos=qos)
    graph.wait(lambda: base.moving() and washout and abs(washout[-1].data - math.log(500)) < 0.01)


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
    graph.seeker(frozen_time=1, reading_timeout=0.5)
    slow = graph.lamp(period=1.5)
    graph.wait_for_diagnosis("too slow for the dither")
    slow.cancel()
    graph.publish(lambda n: Illuminance(illuminance=7.0))
    graph.wait_for_diagnosis("frozen at 7")


def test_the_seeker_subscribes_to_no_pose_and_publishes_its_estimates(graph):
    MockBase(graph)
    graph.lamp()
    graph.seeker()
    for name in ("inverse_hessian", "washout", "hessian"):
        messages = graph.listen(Float64, f"seeker/{name}")
        graph.wait(lambda messages=messages: messages and math.isfinite(messages[-1].data))
    topics = graph.node.get_subscriber_names_and_types_by_node("seeker", graph.namespace)
    assert {name.rpartition("/")[2] for name, _ in topics} == {"field", "scan"}


def test_parameters_are_described_and_change_while_it_runs_or_not_at_all(graph):
    base = MockBase(graph)
    graph.lamp()
    graph.seeker(leash=1)
    graph.wait(base.moving)
    described = graph.call(DescribeParameters, "describe_parameters", names=list(SPECS)).descriptors
    for descriptor, spec in zip(described, SPECS.values(), strict=True):
        assert descriptor.description.startswith(spec.meaning)
        assert descriptor.type == Parameter.Type.from_parameter_value(spec.default).value
        assert bool(descriptor.floating_point_range) == isinstance(spec.default, float)

    assert graph.set(yaw_rate=1).successful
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
