"""What a launch file gets from the file that includes it, and what it must keep to itself."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from launch.actions import GroupAction, IncludeLaunchDescription, OpaqueFunction
from launch.substitutions import LaunchConfiguration
from launch.utilities import normalize_to_list_of_substitutions, perform_substitutions

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import ALL_SPECS
from newton_seeker.settings.parameter_file import ParameterFile


class _Spent(str):
    """An argument that was given to one include. Setting it again makes it a plain string."""


def scoped(*actions: Any) -> list[Any]:
    """`actions` in a group, so that their defaults do not reach the including file.

    Launch sets an include's arguments in the parent's scope, where they stay. They cannot be taken
    back, but they can be marked, so that the next of our files does not take them for its own.
    """

    def hide_spent(context: Any) -> None:
        for name, value in list(context.launch_configurations.items()):
            if isinstance(value, _Spent):
                del context.launch_configurations[name]

    def mark_spent(context: Any) -> None:
        for name, value in given_arguments(context).items():
            if not _passes_on(name, value, context):
                context.launch_configurations[name] = _Spent(context.launch_configurations[name])

    group = GroupAction([OpaqueFunction(function=hide_spent), *actions])
    return [group, OpaqueFunction(function=mark_spent)]


def given_arguments(context: Any) -> dict[str, Any]:
    """The arguments of the include that is being visited, with their substitutions.

    Launch does not tell a file who includes it. It visits actions by recursion, so the include is
    on the stack. If it is not found, every argument counts as inherited.
    """
    frame = inspect.currentframe()
    while frame is not None:
        include = frame.f_locals.get("entity")
        if isinstance(include, IncludeLaunchDescription):
            given = {_text(name, context): value for name, value in include.launch_arguments}
            return {n: value for n, value in given.items() if n in context.launch_configurations}
        frame = frame.f_back
    return {}


def is_direct(launch_file: str) -> bool:
    """Whether `ros2 launch` was given this very file, by its path or by its package."""
    path = Path(launch_file)
    return any(
        (word == path.name and before in (path.parts[-3:-1] or ()))
        or Path(word).resolve() == path.resolve()
        for before, word in zip(sys.argv, sys.argv[1:])
    )


def final_namespace(namespace: str, configurations: Mapping[str, Any]) -> str:
    """`namespace` under the pushed one, unless that is the very one that the parent pushed."""
    pushed = str(configurations.get("ros_namespace") or "").rstrip("/")
    if not pushed or namespace.startswith("/"):
        return namespace
    own = namespace.strip("/")
    return pushed if not own or pushed.endswith(f"/{own}") else f"{pushed}/{own}"


def seeker_parameters(inherited: Iterable[Any], namespace: str) -> dict[str, Any]:
    """Those of SetParameter's pairs and SetParametersFromFile's files that the seeker takes.

    ROS applies them itself. They are read here since they also decide which nodes to start.
    """
    values: dict[str, Any] = {}
    for entry in inherited:
        if isinstance(entry, tuple):
            values.update([entry] if entry[0] in ALL_SPECS else [])
            continue
        try:
            values.update(ParameterFile(Path(entry), namespace).for_seeker(lambda warning: None))
        except SeekerError:
            continue  # it has nothing for the seeker, or the node will say what is wrong with it
    return values


def _passes_on(name: str, value: Any, context: Any) -> bool:
    """Whether an include just hands on the parent's argument of the same name."""
    return any(
        isinstance(part, LaunchConfiguration) and _text(part.variable_name, context) == name
        for part in normalize_to_list_of_substitutions(value)
    )


def _text(substitutions: Any, context: Any) -> str:
    return str(perform_substitutions(context, normalize_to_list_of_substitutions(substitutions)))
