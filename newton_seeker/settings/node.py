"""The seeker node's own parameters: how it connects, not how it drives. Free of ROS."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

from newton_seeker.settings.parameters import SPECS
from newton_seeker.settings.schema import setting, specs

PARENT_VARIABLE = "NEWTON_SEEKER_PARENT"
"""Holds the launcher's process ID. A node ends when that process does."""


@dataclass(frozen=True)
class NodeSettings:
    """They may stand in the same file as the controller's parameters."""

    cmd_vel_type: str = setting(
        "auto",
        "",
        "Message type on cmd_vel; auto follows the base's subscription.",
        choices=("auto", "twist", "twist_stamped"),
        fixed=True,
    )
    reading_type: str = setting(
        "",
        "",
        "Message type of the reading, such as std_msgs/msg/Float32, if the graph does not show it.",
        fixed=True,
    )
    reading_field: str = setting(
        "",
        "",
        "Field of the message that holds the reading, such as illumination or link.levels.0. "
        "Not needed for Illuminance or a std_msgs number.",
        fixed=True,
    )
    base_frame: str = setting(
        "base_link", "", "Frame of stamped commands and of ~/source.", fixed=True
    )
    use_sim_time: bool = setting(False, "", "Follow /clock, as in any ROS node.", fixed=True)
    in_simulation: bool = setting(
        False, "", "Set by sim.launch.py and run: keep in step with the simulator.", fixed=True
    )
    result_dir: str = setting(
        "", "", "A folder in which each search that ends leaves its result.", fixed=True
    )


NODE_SPECS = specs(NodeSettings)
ALL_SPECS = {**SPECS, **NODE_SPECS}
"""All that the seeker node takes."""


def is_ros_parameter(name: str) -> bool:
    """Whether ROS itself gives every node this parameter."""
    return name.partition(".")[0] in ("start_type_description_service", "qos_overrides")


def is_misspelt(name: str, known: Iterable[str]) -> bool:
    """Whether an unknown name is a slip for a known one, rather than meant for someone else."""
    alike = [word for word in known if abs(len(word) - len(name)) <= 2]
    return bool(difflib.get_close_matches(name.lower(), alike, 1, 0.8))
