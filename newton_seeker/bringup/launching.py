"""Turn a Plan into launch_ros actions."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, EmitEvent, OpaqueFunction, Shutdown
from launch.events.process import ShutdownProcess
from launch_ros.actions import Node

from newton_seeker.bringup.plan import Plan, check_argument_names
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import config_dir
from newton_seeker.settings.node import PARENT_VARIABLE


def describe(
    arguments: Mapping[str, tuple[str, str]],
    make_plan: Callable[[Mapping[str, str]], Plan],
    launch_file: str,
) -> Any:
    """A launch description with `arguments` (default and description), that starts a plan."""

    def start(context: Any) -> list[Any]:
        # An including file's arguments are visible here too, so check only a direct call's.
        if _called_directly(launch_file):
            check_argument_names([word.partition(":=")[0] for word in context.argv], arguments)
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
    """The end of any node that drives or senses ends the launch."""
    if plan.rviz and not shutil.which("rviz2"):
        raise SeekerError("rviz = true, but rviz2 is not installed")
    common = {"namespace": plan.namespace or None, "remappings": list(plan.remappings.items())}
    # After a simulation that is being watched, the picture stays until RViz is closed.
    watched = plan.rviz and "unicycle" in plan.nodes
    needed: list[Any] = []
    end = EmitEvent(event=ShutdownProcess(process_matcher=lambda action: action in needed))
    actions = []
    for executable, parameters in plan.nodes.items():
        optional = executable == "visualizer"
        node = Node(
            package="newton_seeker",
            executable=executable,
            parameters=[parameters],
            output="screen",
            additional_env={PARENT_VARIABLE: str(os.getpid())},
            on_exit=None if optional else end if watched else Shutdown(),
            **common,
        )
        actions.append(node)
        needed += [] if optional else [node]
    if plan.rviz:
        # The configuration's topics are relative, so they follow the namespace.
        arguments = ["-d", str(config_dir() / "seeker.rviz")]
        on_exit = Shutdown() if watched else None
        actions.append(
            Node(
                package="rviz2", executable="rviz2", arguments=arguments, on_exit=on_exit, **common
            )
        )
    return actions
