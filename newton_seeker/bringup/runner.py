"""Start a scenario's nodes as processes on a loopback ROS graph, with no need of `launch`."""

from __future__ import annotations

import contextlib
import importlib.util
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from newton_seeker.bringup.plan import Plan, simulation
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import PARENT_VARIABLE
from newton_seeker.settings.parameter_file import parameter_text
from newton_seeker.world.loop import Ticks
from newton_seeker.world.trace import Trace

_PATIENCE = 60.0  # s with no tick, beyond the tick's own share of wall time
_NETWORK_VARIABLES = (  # settings that could carry traffic off this machine
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",
    "FASTRTPS_DEFAULT_PROFILES_FILE",
    "FASTDDS_DEFAULT_PROFILES_FILE",
    "CYCLONEDDS_URI",
)


def ros_is_installed() -> bool:
    """Whether rclpy can be imported."""
    return importlib.util.find_spec("rclpy") is not None


def loopback_environment() -> dict[str, str]:
    """This process's environment, with ROS discovery held to this machine."""
    environment = {
        name: value for name, value in os.environ.items() if name not in _NETWORK_VARIABLES
    }
    environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    if environment.get("ROS_DISTRO") == "humble":
        environment["ROS_LOCALHOST_ONLY"] = "1"
    return environment


def run(trace: Trace, real_time_factor: object) -> Ticks:
    """Run the trace's scenario into it, and yield after each row. Closing this ends the nodes."""
    if not ros_is_installed():
        raise SeekerError(
            "`run` needs ROS 2: source it, or install this package with its [ros] extra; "
            "`simulate` needs neither"
        )
    scenario = trace.scenario
    plan = simulation(scenario, real_time_factor, f"sim_{os.getpid()}")
    del plan.remappings["copy/clock"]  # nothing else waits for this clock
    factor = plan.nodes["unicycle"]["real_time_factor"]
    patience = _PATIENCE + (scenario.period_ns / 1e9 / factor if factor else 0.0)

    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="newton_seeker_")))
        plan.nodes["unicycle"]["record"] = str(folder / "record")
        record = stack.enter_context((folder / "record").open("a+"))
        processes: dict[str, subprocess.Popen[bytes]] = {}
        stack.callback(_end, processes)
        for name in ("seeker", "field", "unicycle"):
            processes[name] = _start(name, plan, folder)

        line, heard_at = "", time.monotonic()
        while len(trace) < scenario.steps:
            ended = [name for name, process in processes.items() if process.poll() is not None]
            line += record.readline()
            if line.endswith("\n"):
                row, trace.reason = json.loads(line)
                trace.append(row)
                line, heard_at = "", time.monotonic()
                yield
            elif ended:
                code, said = processes[ended[0]].returncode, _last_line(folder, ended[0])
                how = f"was killed by signal {-code}" if code < 0 else f"exited with {code}: {said}"
                raise SeekerError(f"the {ended[0]} node {how}")
            elif time.monotonic() - heard_at > patience:
                raise SeekerError(f"the nodes are stuck: {_last_line(folder, 'unicycle')}")
            else:
                time.sleep(0.05)


def _start(name: str, plan: Plan, folder: Path) -> subprocess.Popen[bytes]:
    parameters = folder / f"{name}.yaml"
    parameters.write_text(parameter_text(plan.nodes[name]), encoding="utf-8")
    command = [sys.executable, "-m", f"newton_seeker.nodes.{name}", "--ros-args"]
    command += ["--params-file", str(parameters), "-r", f"__ns:=/{plan.namespace}"]
    for old, new in plan.remappings.items():
        command += ["-r", f"{old}:={new}"]
    environment = {
        **loopback_environment(),
        PARENT_VARIABLE: str(os.getpid()),
        "ROS_LOG_DIR": str(folder),
    }
    with (folder / f"{name}.out").open("w") as log:
        # In a session of their own, the nodes miss a Ctrl-C and are ended in order, by `_end`.
        return subprocess.Popen(
            command,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )


def _end(processes: dict[str, subprocess.Popen[bytes]]) -> None:
    for process in processes.values():
        process.send_signal(signal.SIGTERM)
    for process in processes.values():
        try:
            process.wait(timeout=5.0)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _last_line(folder: Path, name: str) -> str:
    lines = (folder / f"{name}.out").read_text(errors="replace").strip().splitlines()
    return lines[-1] if lines else "no message"
