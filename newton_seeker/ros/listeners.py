"""Tell the nodes that only watch a topic from those that act on it."""

from __future__ import annotations

UNKNOWN_NODE = "_NODE_NAME_UNKNOWN_"
"""What the graph calls a node whose subscription it has learnt of before its name."""

_OBSERVERS = ("_ros2cli_", "rosbag2_recorder", "rqt_gui_", "plotjuggler", "foxglove_bridge")


def is_observer(node_name: str) -> bool:
    """Whether a node that listens on `cmd_vel` is known to move nothing."""
    return node_name == "watchdog" or node_name.startswith(_OBSERVERS)
