"""The seeker node's own parameters: how it connects, not how it drives. Free of ROS."""

from __future__ import annotations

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


NODE_SPECS = specs(NodeSettings)
ALL_SPECS = {**SPECS, **NODE_SPECS}
"""All that the seeker node takes."""
