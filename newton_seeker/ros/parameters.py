"""Declare ROS parameters from their Specs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

from rcl_interfaces.msg import FloatingPointRange, ParameterDescriptor
from rclpy.node import Node

from newton_seeker.settings.schema import Spec, check, specs

Options = TypeVar("Options")

_ROS_OWN = ("use_sim_time", "start_type_description_service", "qos_overrides.")


def given_parameters(node: Node, known: Mapping[str, Spec]) -> dict[str, Any]:
    """What the command line and parameter files gave this node, checked.

    rclpy ignores a name that is never declared, and has no public way to list such names.
    """
    given = node._parameter_overrides.items()
    return check(known, {name: p.value for name, p in given if not name.startswith(_ROS_OWN)})


def declare(
    node: Node, known: Mapping[str, Spec], values: Mapping[str, Any], *, live: bool
) -> None:
    """Declare each parameter with its value, description and range."""
    for name, spec in known.items():
        if name in _ROS_OWN:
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


def read_options(node: Node, kind: type[Options]) -> Options:
    """Declare a dataclass's settings as read-only parameters, and return their values."""
    options = kind(**given_parameters(node, specs(kind)))
    declare(node, specs(kind), vars(options), live=False)
    return options
