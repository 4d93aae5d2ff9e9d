"""Which nodes to start, with which parameters. The launch files and `run` share this; no ROS."""

from __future__ import annotations

import json
import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from newton_seeker.presets import layered, read_parameter_file
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import ALL_SPECS, NODE_SPECS
from newton_seeker.settings.parameters import SPECS
from newton_seeker.settings.schema import Spec, check, suggestion
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import Scenario, load_scenario, parse_assignments

REAL_TIME_FACTOR = Spec(1.0, "", "Simulated seconds per second; 0 is as fast as possible.")
_SWITCH = Spec(False, "", "")
_DRIVER = Spec("none", "", "", choices=("none", "iio", "wifi"))
_DRIVERS = {"iio": ("light_sensor", "light"), "wifi": ("wifi_sensor", "rf")}
_SET = "More settings, as NAME=VALUE with spaces between."

SIM_ARGUMENTS = {
    "scenario": ("paper", "A shipped scenario, or a YAML file."),
    "law": ("", "newton, gradient or fitted_newton. Empty: the scenario's."),
    "duration": ("", "Simulated seconds. Empty: the scenario's."),
    "seed": ("", "Seed of the noise. Empty: the scenario's."),
    "set": ("", _SET),
    "real_time_factor": ("1.0", REAL_TIME_FACTOR.meaning),
    "namespace": ("sim", "Keeps the simulation's cmd_vel away from any real robot."),
    "rviz": ("false", "Open RViz, and keep it open after the run."),
}
_PASSED_ON = (
    "robot",
    "sensor",
    "law",
    "on_found",
    "time_limit",
    "start_enabled",
    "require_scan",
    "reading_field",
    "cmd_vel_type",
    "use_sim_time",
)
ROBOT_ARGUMENTS = {
    **{
        name: ("", f"{ALL_SPECS[name].meaning} Takes {ALL_SPECS[name].allowed}.")
        for name in _PASSED_ON
    },
    "params_file": ("", "A ROS parameter file. It wins over presets, and arguments win over it."),
    "set": ("", _SET),
    "driver": ("none", "Also start a sensor node: none, iio (light) or wifi."),
    "device": ("", "The driver's IIO device or network interface, if there are several."),
    "field_topic": ("field", "Topic of the reading."),
    "cmd_vel_topic": ("", "Topic of commands. Empty: cmd_vel, or commands/velocity on a Kobuki."),
    "scan_topic": ("scan", "Topic of the lidar."),
    "odom_topic": ("odom", "Topic of the odometry, for RViz and use_wheel_speeds."),
    "namespace": ("", "The robot's namespace."),
    "rviz": ("false", "Open RViz."),
}


class Plan(NamedTuple):
    """Nodes in one namespace."""

    nodes: dict[str, dict[str, Any]]  # the parameters of each executable
    namespace: str
    remappings: dict[str, str]
    rviz: bool = False


def simulation(scenario: Scenario, real_time_factor: object, namespace: str) -> Plan:
    """The nodes that run a scenario."""
    World(scenario)  # a bad survey is reported once, here, and not by every node
    if not namespace.strip("/"):
        raise SeekerError("namespace must not be empty: a simulation could drive a real robot")
    world = {"scenario": "", "settings": json.dumps(scenario.settings, ensure_ascii=False)}
    factor = REAL_TIME_FACTOR.convert("real_time_factor", real_time_factor)
    nodes = {
        "seeker": {**scenario.seeker_settings, "use_sim_time": True},
        "field": world,
        "unicycle": {**world, "real_time_factor": factor},
        "visualizer": {**world, "robot_radius": scenario.base.robot_radius},
    }
    return Plan(nodes, namespace, {"/tf": "tf", "/tf_static": "tf_static"})


def sim_launch(arguments: Mapping[str, str]) -> Plan:
    """The plan for `sim.launch.py`, from SIM_ARGUMENTS."""
    scenario = load_scenario(arguments["scenario"], _settings(arguments, "law", "duration", "seed"))
    plan = simulation(scenario, arguments["real_time_factor"], arguments["namespace"])
    return plan._replace(rviz=_SWITCH.convert("rviz", arguments["rviz"]))


def robot_launch(arguments: Mapping[str, str]) -> Plan:
    """The plan for `robot.launch.py`, from ROBOT_ARGUMENTS."""
    namespace, file = arguments["namespace"], arguments["params_file"]
    given = read_parameter_file(Path(file).expanduser(), namespace) if file else {}
    given.update(check(ALL_SPECS, _settings(arguments, *_PASSED_ON)))
    driver = _DRIVERS.get(_DRIVER.convert("driver", arguments["driver"]))
    if driver and given.setdefault("sensor", driver[1]) not in (driver[1], "raw"):
        raise SeekerError(
            f"driver = {arguments['driver']} needs sensor = {driver[1]}, not {given['sensor']}"
        )
    p = layered({name: value for name, value in given.items() if name in SPECS})
    if p.ideal:
        raise SeekerError(
            "the base has no speed limit: add robot:=NAME, which is one of "
            f"{', '.join(SPECS['robot'].choices[1:])}, or give max_speed for a base of your own"
        )

    nodes = {"seeker": given, "visualizer": {"simulated": False, "robot_radius": p.robot_radius}}
    if not p.base_timeout:
        settings = {name: value for name, value in given.items() if name in NODE_SPECS}
        nodes["watchdog"] = {**settings, "timeout": max(0.5, 3.0 / p.control_rate)}
    if driver:
        nodes[driver[0]] = {"rate": p.sensor_rate, "device": arguments["device"]}
    remappings = {name: arguments[f"{name}_topic"] or name for name in ("field", "scan", "odom")}
    usual = "commands/velocity" if p.robot == "kobuki" else "cmd_vel"
    remappings["cmd_vel"] = arguments["cmd_vel_topic"] or usual
    return Plan(nodes, namespace, remappings, _SWITCH.convert("rviz", arguments["rviz"]))


def check_argument_names(names: Iterable[str], known: Mapping[str, object]) -> None:
    """Refuse an unknown launch argument, which launch itself would ignore."""
    for name in names:
        if name not in known:
            hint = f"; write set:={name}=..." if name in ALL_SPECS else suggestion(name, known)
            raise SeekerError(f"unknown launch argument {name}{hint}")


def _settings(arguments: Mapping[str, str], *names: str) -> dict[str, object]:
    try:
        words = shlex.split(arguments["set"])
    except ValueError as error:
        raise SeekerError(f"set = {arguments['set']} cannot be split: {error}") from None
    return {**parse_assignments(words), **{n: arguments[n] for n in names if arguments[n]}}
