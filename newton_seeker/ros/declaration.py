"""Declare ROS parameters from their Specs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from rcl_interfaces.msg import FloatingPointRange, ParameterDescriptor
from rclpy.node import Node
from rclpy.parameter import Parameter

from newton_seeker.settings.node import ALL_SPECS, is_misspelt, is_ros_parameter
from newton_seeker.settings.schema import Spec, check, specs, suggestion

Options = TypeVar("Options")


def given_parameters(node: Node, known: Mapping[str, Spec]) -> dict[str, Any]:
    """What the command line and parameter files gave this node, checked.

    A parent launch file gives its parameters to every node, so an unknown name is an error only if
    it is nearly a known one. rclpy has no public way to list names that were never declared.
    """
    given = {}
    for name, parameter in node._parameter_overrides.items():
        if name == "use_sim_time" or is_ros_parameter(name):
            continue
        if name in known or (name not in ALL_SPECS and is_misspelt(name, known)):
            given[name] = parameter.value
        elif name not in ALL_SPECS:
            node.get_logger().warning(
                f"ignoring {name}, which is no parameter of this node{suggestion(name, known)}"
            )
    for name, value in given.items():
        if value is None and name in known and known[name].flat:  # ROS reads [] as no value
            given[name] = ()
    if given.get("reading_field") is True:  # ROS reads a bare y as true
        given["reading_field"] = "y"
    return check(known, given)


def uses_sim_time(node: Node) -> bool:
    """Whether the node follows /clock."""
    return node.get_parameter("use_sim_time").value is True


def declare(
    node: Node, known: Mapping[str, Spec], values: Mapping[str, Any], *, live: bool
) -> None:
    """Declare each parameter with its value, description and range."""
    for name, spec in known.items():
        if name == "use_sim_time":
            continue
        descriptor = ParameterDescriptor(
            description=spec.meaning + (f" ({spec.unit})" if spec.unit else ""),
            additional_constraints=spec.allowed,
            read_only=spec.fixed or not live,
            dynamic_typing=True,  # or ROS would refuse 2 where it takes 2.0
        )
        if isinstance(spec.default, float):
            descriptor.floating_point_range = [
                FloatingPointRange(from_value=float(spec.low), to_value=float(spec.high))
            ]
        node.declare_parameter(name, values[name], descriptor, ignore_override=True)
        if spec.flat and not descriptor.read_only:  # ROS takes an empty list for one of bytes
            node.set_parameters([as_parameter(name, values[name])])


def as_parameter(name: str, value: object) -> Any:
    """A setting as ROS holds it."""
    if isinstance(value, tuple):
        return Parameter(name, Parameter.Type.DOUBLE_ARRAY, list(value))
    return Parameter(name, value=value)


def read_options(node: Node, kind: type[Options]) -> Options:
    """Declare a dataclass's settings as read-only parameters, and return their values."""
    options = kind(**given_parameters(node, specs(kind)))
    declare(node, specs(kind), vars(options), live=False)
    return options
