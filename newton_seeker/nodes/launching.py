"""Turn a Plan into launch_ros actions."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch_ros.actions import Node

from newton_seeker.control.errors import SeekerError
from newton_seeker.files import config_dir
from newton_seeker.nodes.plan import PARENT_VARIABLE, Plan, refuse_strangers

_OPTIONAL = ("visualizer",)  # the rest end the launch when they end


def describe(
    arguments: Mapping[str, tuple[str, str]],
    make_plan: Callable[[Mapping[str, str]], Plan],
    launch_file: str,
) -> Any:
    """A launch description with `arguments` (default and description), that starts a plan."""

    def start(context: Any) -> list[Any]:
        # An including file's arguments are visible here too, so check only a direct call's.
        if _called_directly(launch_file):
            refuse_strangers([word.partition(":=")[0] for word in context.argv], arguments)
        return _actions(
            make_plan({name: context.launch_configurations[name] for name in arguments})
        )

    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name, (default, description) in arguments.items()
    ]
    return LaunchDescription([*declarations, OpaqueFunction(function=start)])


def _called_directly(launch_file: str) -> bool:
    name = Path(launch_file).name
    return any(
        (word == name and before == "newton_seeker")
        or Path(word).resolve() == Path(launch_file).resolve()
        for before, word in zip(sys.argv, sys.argv[1:])
    )


def _actions(plan: Plan) -> list[Any]:
    if plan.rviz and not shutil.which("rviz2"):
        raise SeekerError("rviz = true, but rviz2 is not installed")
    common = {"namespace": plan.namespace or None, "remappings": list(plan.remappings.items())}
    actions = []
    for executable, parameters in plan.nodes.items():
        lingers = executable in _OPTIONAL or (plan.rviz and executable == "unicycle")
        actions.append(
            Node(
                package="newton_seeker",
                executable=executable,
                parameters=[parameters],
                output="screen",
                additional_env={PARENT_VARIABLE: str(os.getpid())},
                on_exit=None if lingers else Shutdown(reason=f"{executable} has ended"),
                **common,
            )
        )
    if plan.rviz:
        # The configuration's topics are relative, so they follow the namespace.
        config = str(config_dir() / "seeker.rviz")
        actions.append(
            Node(package="rviz2", executable="rviz2", arguments=["-d", config], **common)
        )
    return actions
