"""The `ros2 bag record` command for a plan. Free of ROS."""

from __future__ import annotations

import importlib.util
import os
import shutil
import time
from collections.abc import Iterable

from newton_seeker.bringup.plan import Plan
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.parameter_file import full_name


def check_recorder() -> None:
    """Refuse a run that is to be recorded, and cannot be."""
    if not (shutil.which("ros2") and importlib.util.find_spec("ros2bag")):
        raise SeekerError(
            "record = true, but `ros2 bag` is not installed: apt install ros-$ROS_DISTRO-rosbag2"
        )


def record_command(plan: Plan, inherited: Iterable[tuple[str, str]] = ()) -> list[str]:
    """`inherited` are a parent's remappings, which come before the plan's."""
    rules = [*inherited, *plan.remappings.items()]
    topics = [_resolved(topic, plan.namespace, rules) for topic in plan.recorded]
    name = full_name(plan.namespace, "seeker")[1:].replace("/", "_")
    command = ["ros2", "bag", "record", "--output", f"{name}_{time.strftime('%Y_%m_%d-%H_%M_%S')}"]
    if plan.nodes["seeker"].get("use_sim_time"):
        command.append("--use-sim-time")
    if os.environ.get("ROS_DISTRO") not in ("humble", "iron"):
        command.append("--topics")
    return [*command, *topics]


def _resolved(topic: str, namespace: str, rules: list[tuple[str, str]]) -> str:
    """As the seeker resolves it: the first rule that matches is the one that counts."""

    def expanded(name: str) -> str:
        return full_name(namespace, name.removeprefix("seeker:").replace("~", "seeker"))

    matches = (new for old, new in rules if expanded(old) == expanded(topic))
    return expanded(next(matches, topic))
