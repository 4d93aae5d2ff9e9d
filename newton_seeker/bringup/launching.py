"""What the launch files share: from arguments to a Plan, and from a Plan to a node's options."""

from __future__ import annotations

import atexit
import os
import shutil
import signal
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    EmitEvent,
    ExecuteProcess,
    OpaqueFunction,
    RegisterEventHandler,
)
from launch.event_handlers import OnProcessExit
from launch.events.process import ShutdownProcess
from launch.logging import get_logger
from launch_ros.actions import Node

from newton_seeker.bringup import including
from newton_seeker.bringup.plan import Plan, check_argument_names, robot_launch
from newton_seeker.bringup.recorder import check_recorder, record_command
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import ALL_SPECS, PARENT_VARIABLE, is_misspelt
from newton_seeker.settings.parameter_file import full_name, parameter_text

Arguments = Mapping[str, tuple[str, str]]  # the default and the description of each
MakePlan = Callable[[Mapping[str, str]], Plan]

_TAKEN = "newton_seeker_namespaces"  # a global of the launch: where it has seekers already


class Bringup:
    """One launch file's run. Make it in an OpaqueFunction, inside `including.scoped`."""

    def __init__(
        self, context: Any, arguments: Arguments, make_plan: MakePlan, launch_file: str
    ) -> None:
        self._context, self._configurations = context, context.launch_configurations
        self._direct = including.is_direct(launch_file)
        self._log = get_logger(Path(launch_file).name)
        given = including.given_arguments(context)
        values = {n: self._configurations.get(n, default) for n, (default, _) in arguments.items()}
        if not values.get("namespace", "none") and "namespace" not in given:
            values["namespace"] = arguments["namespace"][0]  # the parent's is the root
        changed = [name for name, (default, _) in arguments.items() if values[name] != default]
        inherited = [] if self._direct else [name for name in changed if name not in given]
        origin = (
            "taken from the including launch file: "
            + ", ".join(f"{name}:={values[name]}" for name in inherited)
            + "; to keep such a value out, give the include its own, or put the include in a "
            "GroupAction with forwarding=False"
        )
        self._check_names(arguments, given)
        try:
            self.plan = self._make_plan(make_plan, values)
        except SeekerError as error:
            raise SeekerError(f"{error} ({origin})" if inherited else str(error)) from None
        if inherited:
            self._log.info(origin)
        for warning in self.plan.warnings:
            self._log.warning(warning)
        self._folder = Path(tempfile.mkdtemp(prefix="newton_seeker_"))
        atexit.register(shutil.rmtree, self._folder, ignore_errors=True)

    def options(self, executable: str) -> dict[str, Any]:
        """A Node's namespace, parameters and remappings. It ends if the launch is killed."""
        options: dict[str, Any] = {
            "namespace": self.plan.namespace or None,
            "remappings": list(self.plan.remappings.items()),
            "output": "screen",
            "additional_env": {PARENT_VARIABLE: str(os.getpid())},
        }
        if executable in self.plan.nodes:
            # Under both names, so that it wins over a parent's files whichever of them they use.
            sections = ("/**", full_name(self.plan.namespace, executable))
            path = self._folder / f"{executable}.yaml"
            path.write_text(parameter_text(self.plan.nodes[executable], sections), encoding="utf-8")
            options["parameters"] = [path]
        return options

    def record_command(self) -> list[str]:
        """`ros2 bag record`, with the topics' final names."""
        return record_command(self.plan, self._configurations.get("ros_remaps", ()))

    def together(
        self, needed: Sequence[Any], helpers: Sequence[Any] = (), rviz: Any = None
    ) -> list[Any]:
        """Start processes so that the end of any `needed` one ends them all, and nothing else.

        The last picture of a simulation stays until RViz is closed. A direct launch fails if any
        of the processes has died.
        """
        everyone = [*needed, *helpers, *([rviz] if rviz else [])]
        watched = rviz is not None and self.plan.simulated
        running, dead = list(everyone), list[str]()

        def on_exit(event: Any, context: Any) -> Any:
            running.remove(event.action)
            # A process that is still loading takes no SIGINT, and SIGALRM ends a slow teardown.
            orderly = event.returncode in (0, -signal.SIGINT, -signal.SIGALRM)
            if not (orderly or context.is_shutdown):
                dead.append(event.process_name)
            if dead and self._direct and not running:
                raise SeekerError(f"{dead[0]} has died")  # launch has no other way to fail
            if event.action in needed:
                ending = needed if watched else everyone
            else:
                ending = everyone if watched and event.action is rviz else []
            return EmitEvent(event=ShutdownProcess(process_matcher=lambda one: one in ending))

        handler = OnProcessExit(target_action=lambda one: one in everyone, on_exit=on_exit)
        return [RegisterEventHandler(handler), *everyone]

    def _check_names(self, arguments: Arguments, given: Mapping[str, object]) -> None:
        """An including file's own arguments are visible too, so those are only warned of."""
        if self._direct:
            names = [word.partition(":=")[0] for word in self._context.argv]
            check_argument_names(names, arguments)
            return
        for name in self._configurations:
            meant_for_us = name in given or is_misspelt(name, [*arguments, *ALL_SPECS])
            if meant_for_us and name != "use_sim_time":  # a simulation has no use for it
                try:
                    check_argument_names([name], arguments)
                except SeekerError as error:
                    self._log.warning(f"ignoring {error}")

    def _make_plan(self, make_plan: MakePlan, values: dict[str, str]) -> Plan:
        namespace = including.final_namespace(values.get("namespace", ""), self._configurations)
        values = {**values, "namespace": namespace}
        if make_plan is robot_launch and not self._direct:
            inherited = self._configurations.get("global_params", ())
            plan = robot_launch(values, including.seeker_parameters(inherited, namespace))
        else:
            plan = make_plan(values)

        taken = self._context.get_locals_as_dict().get(_TAKEN, ())
        if full_name(plan.namespace, "") in taken:
            self._log.warning(
                f"{full_name(plan.namespace, 'seeker')} is in this launch already; "
                "give each include a namespace of its own"
            )
        while plan.simulated and full_name(plan.namespace, "") in taken:
            plan = make_plan({**values, "namespace": full_name(plan.namespace, "sim")})
        self._context.extend_globals({_TAKEN: (*taken, full_name(plan.namespace, ""))})
        if plan.simulated:
            self._shut_out_parent()

        if plan.rviz and not shutil.which("rviz2"):
            raise SeekerError(
                "rviz = true, but rviz2 is not installed: apt install ros-$ROS_DISTRO-rviz2"
            )
        if plan.recorded:
            check_recorder()
        return plan

    def _shut_out_parent(self) -> None:
        """A parent's remapping could lead to a real base, and its parameters are for its robot."""
        for name, what in (("ros_remaps", "remappings"), ("global_params", "parameters")):
            if self._configurations.pop(name, None):
                self._log.info(f"a simulation takes no {what} from the including launch file")


def describe(arguments: Arguments, make_plan: MakePlan, launch_file: str) -> Any:
    """A launch description with `arguments`, that starts whatever a plan has."""

    def start(context: Any) -> list[Any]:
        bringup = Bringup(context, arguments, make_plan, launch_file)
        plan = bringup.plan
        nodes = {
            name: Node(package="newton_seeker", executable=name, **bringup.options(name))
            for name in [*plan.nodes, *(["rviz"] if plan.rviz else [])]
        }
        rviz = nodes.pop("rviz", None)
        helpers = [nodes.pop("visualizer")] if "visualizer" in nodes else []
        if plan.recorded:
            helpers.append(ExecuteProcess(cmd=bringup.record_command(), output="screen"))
        return bringup.together(list(nodes.values()), helpers, rviz)

    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name, (default, description) in arguments.items()
    ]
    return LaunchDescription(including.scoped(*declarations, OpaqueFunction(function=start)))
