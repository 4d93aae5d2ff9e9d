"""Nodes that run beside a command, on the user's own ROS graph, and end with it."""

from __future__ import annotations

import contextlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from newton_seeker.bringup.plan import Plan
from newton_seeker.settings.node import PARENT_VARIABLE
from newton_seeker.settings.parameter_file import parameter_text


def ros_arguments(plan: Plan) -> list[str]:
    """The command-line words that give a node the plan's namespace and topics."""
    rules = {"__ns": f"/{plan.namespace.strip('/')}", **plan.remappings}
    return ["--ros-args", *(word for rule in rules.items() for word in ("-r", ":=".join(rule)))]


@contextlib.contextmanager
def companions(plan: Plan) -> Iterator[None]:
    """Run the plan's nodes. They write to standard error, and outlive a Ctrl-C until the exit."""
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="newton_seeker_")))
        for name, parameters in plan.nodes.items():
            file = folder / f"{name}.yaml"
            file.write_text(parameter_text(parameters), encoding="utf-8")
            command = [sys.executable, "-m", f"newton_seeker.nodes.{name}", *ros_arguments(plan)]
            process = subprocess.Popen(
                [*command, "--params-file", str(file)],
                env={**os.environ, PARENT_VARIABLE: str(os.getpid())},
                stdin=subprocess.DEVNULL,
                stdout=2,
                start_new_session=True,
            )
            stack.callback(_end, process)
        yield


def _end(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(timeout=5.0)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
