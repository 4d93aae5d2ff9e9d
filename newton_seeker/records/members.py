"""Take numbers out of messages, whether rclpy or rosbags decoded them."""

from __future__ import annotations

import dataclasses
import math
import numbers
from typing import Any


def default_member(message: Any) -> str:
    """Where the reading is if `reading_field` does not say."""
    return "illuminance" if hasattr(message, "illuminance") else "data"


def number_at(message: Any, member: str) -> float | None:
    """The number at a path such as `link.levels.0` or `link.levels[0]`, if there is one."""
    value = message
    try:
        for part in member.replace("[", ".").replace("]", "").split("."):
            value = value[int(part)] if part.isdigit() else getattr(value, part)
    except (AttributeError, IndexError, TypeError):
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return None
    return float(value)


def numeric_members(message: Any, prefix: str = "") -> list[str]:
    """The paths that hold a number, outside the header. Of an array, only the first."""
    names = []
    for name in _field_names(message):
        value = getattr(message, name)
        if _field_names(value):
            names += [] if name == "header" else numeric_members(value, f"{prefix}{name}.")
        else:
            names += [prefix + m for m in (name, f"{name}.0") if number_at(message, m) is not None]
    return names


def _field_names(message: Any) -> list[str]:
    if hasattr(message, "get_fields_and_field_types"):
        return list(message.get_fields_and_field_types())
    if dataclasses.is_dataclass(message):  # rosbags lists the constants too
        return [field.name for field in dataclasses.fields(message) if field.name[0].islower()]
    return []


def planar_pose(message: Any) -> tuple[float, float, float]:
    """x, y and the heading of a geometry_msgs/Pose."""
    q = message.orientation
    heading = math.atan2(2 * (q.w * q.z + q.x * q.y), 1 - 2 * (q.y * q.y + q.z * q.z))
    return message.position.x, message.position.y, heading
