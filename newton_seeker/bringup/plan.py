"""Which nodes to start, with which parameters. The launch files and `run` share this; no ROS."""

from __future__ import annotations

import json
import re
import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from newton_seeker.bringup.driver import DRIVERS, drivers_with, take_settings
from newton_seeker.bringup.sim_driver import SimOptions
from newton_seeker.presets import layered
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import ALL_SPECS, NODE_SPECS
from newton_seeker.settings.parameter_file import NoSection, ParameterFile
from newton_seeker.settings.parameters import SPECS
from newton_seeker.settings.schema import Spec, check, specs, suggestion
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import Scenario, load_scenario, parse_assignments

REAL_TIME_FACTOR = Spec(1.0, "", "Simulated seconds per second; 0 is as fast as possible.")
_SWITCH = Spec(False, "", "")
_DRIVER = Spec("none", "", "", choices=("none", *DRIVERS))
_RECORDED = ("field", "odom", "cmd_vel", "scan", "seeker/state", "seeker/status")
_SET = "More settings, as NAME=VALUE with spaces between."
_DRAWN = ("sensor", "reading_type", "reading_field", "reading_gain", "reading_offset")
_REACH = {False: 4.0, True: 8.0}  # m about the start that RViz shows, by whether the law explores
_SIM_DRIVER = ("source", "map", "truth_topic")
_OUTCOME = ("target", "keep_out", "result_dir")


def _parameters(*names: str) -> dict[str, tuple[str, str]]:
    """Arguments that are the seeker's parameters of the same names."""
    return {n: ("", f"{ALL_SPECS[n].meaning} Takes {ALL_SPECS[n].allowed}.") for n in names}


SIM_ARGUMENTS = {
    "scenario": ("paper", "A shipped scenario, or a YAML file."),
    "law": ("", f"Takes {SPECS['law'].allowed}. Empty: the scenario's."),
    "duration": ("", "Simulated seconds. Empty: the scenario's."),
    "seed": ("", "Seed of the noise. Empty: the scenario's."),
    "set": ("", _SET),
    "real_time_factor": ("1.0", REAL_TIME_FACTOR.meaning),
    "namespace": ("sim", "The nodes' namespace. In any but sim, commands go to sim/cmd_vel."),
    "rviz": ("false", "Open RViz, and keep it open after the run."),
    **_parameters(*_OUTCOME),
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
    **_parameters(*_PASSED_ON),
    "params_file": ("", "A ROS parameter file. It wins over presets, and arguments win over it."),
    "set": ("", _SET),
    "driver": ("none", "Also start a sensor node: none, iio (light), wifi, ble or sim."),
    "device": ("", "The driver's IIO device, network interface or beacon."),
    "field_topic": ("field", "Topic of the reading."),
    "cmd_vel_topic": ("", "Topic of commands. Empty: cmd_vel, or commands/velocity on a Kobuki."),
    "scan_topic": ("scan", "Topic of the lidar."),
    "odom_topic": (
        "odom",
        "Topic of the odometry, for search, contacts, keep_out, results and RViz.",
    ),
    "namespace": ("", "The robot's namespace."),
    "rviz": ("false", "Open RViz."),
    "goal_topic": ("", "Topic of search's goals, such as goal_pose. Empty: seeker/goal."),
    "record": ("false", "Record a bag for `newton-seeker report`, with `ros2 bag record`."),
    **_parameters(*_OUTCOME),
    **{name: ("", f"For driver:=sim. {specs(SimOptions)[name].meaning}") for name in _SIM_DRIVER},
}


class Plan(NamedTuple):
    """Nodes in one namespace."""

    nodes: dict[str, dict[str, Any]]  # the parameters of each executable
    namespace: str
    remappings: dict[str, str]
    rviz: bool = False
    recorded: tuple[str, ...] = ()  # topics, as the nodes name them
    warnings: tuple[str, ...] = ()
    given: Mapping[str, Mapping[str, Any]] = {}  # what the user set for the nodes beside the seeker

    @property
    def simulated(self) -> bool:
        """Whether the base is the simulator."""
        return "unicycle" in self.nodes


def simulation(scenario: Scenario, real_time_factor: object, namespace: str) -> Plan:
    """The nodes that run a scenario."""
    World(scenario)  # a bad survey is reported once, here, and not by every node
    if not namespace.strip("/"):
        raise SeekerError("namespace must not be empty: a simulation could drive a real robot")
    world = {"scenario": "", "settings": json.dumps(scenario.settings, ensure_ascii=False)}
    factor = REAL_TIME_FACTOR.convert("real_time_factor", real_time_factor)
    in_step = {"use_sim_time": True, "in_simulation": True, "cmd_vel_type": "twist"}
    nodes = {
        "seeker": {**scenario.seeker_settings, **in_step},
        "field": world,
        "unicycle": {**world, "real_time_factor": factor},
        "visualizer": {**world, "robot_radius": scenario.base.robot_radius},
    }
    return Plan(nodes, namespace, _simulation_topics(namespace))


def _simulation_topics(namespace: str) -> dict[str, str]:
    """Whatever a robot could act on stays directly in a namespace that is called `sim`.

    Outside one, it goes into one. What the sensors send is then copied back (see `ros.copies`), but
    commands and goals never are.
    """
    is_sim = re.fullmatch(r"sim(_\d+)?", namespace.strip("/").rpartition("/")[2])
    home = "" if is_sim else "sim/"
    topics = {f"/{name}": home + name for name in ("tf", "tf_static", "clock")}
    topics["copy/clock"] = "/clock"
    if home:
        sensed = ("field", "odom", "scan")
        topics |= {n: home + n for n in (*sensed, "ground_truth", "cmd_vel", "seeker/goal")}
        topics |= {name: home + name for name in ("tf", "tf_static")}  # the seeker reads these too
        topics |= {f"copy/{name}": name for name in (*sensed, "tf")}
    return topics


def sim_launch(arguments: Mapping[str, str]) -> Plan:
    """The plan for `sim.launch.py`, from SIM_ARGUMENTS."""
    settings = _settings(arguments, "law", "duration", "seed", *_OUTCOME)
    result_dir = settings.pop("result_dir", "")
    scenario = load_scenario(arguments["scenario"], settings)
    plan = simulation(scenario, arguments["real_time_factor"], arguments["namespace"])
    if result_dir:
        plan.nodes["seeker"]["result_dir"] = result_dir
    return plan._replace(rviz=_SWITCH.convert("rviz", arguments["rviz"]))


def robot_launch(
    arguments: Mapping[str, str], inherited: Mapping[str, object] | None = None
) -> Plan:
    """The plan for `robot.launch.py`, from ROBOT_ARGUMENTS.

    `inherited` holds the parameters that a parent launch file gives the seeker, and is None if
    there is no parent. A parent's `params_file` may be meant for someone else.
    """
    namespace, path = arguments["namespace"], arguments["params_file"]
    file = ParameterFile(Path(path).expanduser(), namespace) if path else None
    kind = _DRIVER.convert("driver", arguments["driver"])
    driver = DRIVERS.get(kind)
    names = driver.names if driver else ()
    for_others = {
        node: {n: v for n, v in file.for_node(node).items() if n not in names} if file else {}
        for node in ("visualizer", "watchdog")
    }
    if driver:
        for_others[driver.node] = file.for_node(driver.node) if file else {}
    warnings: list[str] = []
    given = check(ALL_SPECS, inherited or {})
    try:
        given.update(file.for_seeker(warnings.append, names) if file else {})
    except NoSection as error:
        if not any(for_others.values()):
            if inherited is None:
                raise
            warnings.append(f"params_file is skipped: {error}")

    settings = _settings(arguments, *_PASSED_ON, *_OUTCOME)
    for name in ("device", *_SIM_DRIVER):
        # A parent may have such an argument for its own ends, as Nav2's files have `map`.
        is_ours = name in names or (inherited is None and name != "device")
        if arguments.get(name) and is_ours:
            settings[name] = arguments[name]
    for_driver = take_settings(settings, kind)
    given.update(check(ALL_SPECS, settings))
    given.pop("in_simulation", None)  # a dump of a simulation's parameters has it
    if driver and given.setdefault("sensor", driver.sensors[0]) not in driver.sensors:
        raise SeekerError(
            f"driver = {kind} needs sensor = {driver.sensors[0]}, not {given['sensor']}"
        )
    p = layered({name: value for name, value in given.items() if name in SPECS})
    if p.ideal:
        raise SeekerError(
            "the base has no speed limit: add robot:=NAME, which is one of "
            f"{', '.join(SPECS['robot'].choices[1:])}, or give max_speed for a base of your own"
        )

    view = {name: given[name] for name in _DRAWN if name in given}
    view["reach"] = 0.0 if kind == "sim" else _REACH[p.explores]
    others = {"visualizer": {"simulated": False, "robot_radius": p.robot_radius, **view}}
    if not (p.base_timeout or p.goals_only):
        settings = {name: value for name, value in given.items() if name in NODE_SPECS}
        others["watchdog"] = {**settings, "timeout": max(0.5, 3.0 / p.control_rate)}
    for node, parameters in others.items():
        parameters.update(for_others[node])
    if driver:
        own = for_others[driver.node] = driver.section(for_others[driver.node] | for_driver)
        others[driver.node] = driver.parameters(own, given, p.sensor_rate)

    remappings = {name: arguments[f"{name}_topic"] or name for name in ("field", "scan", "odom")}
    usual = "commands/velocity" if p.robot == "kobuki" else "cmd_vel"
    remappings["cmd_vel"] = arguments["cmd_vel_topic"] or usual
    if arguments.get("goal_topic"):
        remappings["seeker/goal"] = arguments["goal_topic"]
    return Plan(
        {"seeker": given, **others},
        namespace,
        remappings,
        _SWITCH.convert("rviz", arguments["rviz"]),
        _RECORDED if _SWITCH.convert("record", arguments.get("record", "false")) else (),
        tuple(warnings),
        {name: values for name, values in for_others.items() if values},
    )


def check_argument_names(names: Iterable[str], known: Mapping[str, object]) -> None:
    """Refuse an unknown launch argument, which launch itself would ignore."""
    for name in names:
        if name not in known:
            hint = suggestion(name, [*known, *ALL_SPECS])
            settable = name in ALL_SPECS or drivers_with(name)
            raise SeekerError(
                f"unknown launch argument {name}"
                + (f"; write set:={name}=..." if settable else hint)
            )


def _settings(arguments: Mapping[str, str], *names: str) -> dict[str, object]:
    try:
        words = shlex.split(arguments["set"])
    except ValueError as error:
        raise SeekerError(f"set = {arguments['set']} cannot be split: {error}") from None
    for name in filter(arguments.get, names):
        bare = name == "keep_out" and "[" not in arguments[name]
        words.append(f"{name}=[{arguments[name]}]" if bare else f"{name}={arguments[name]}")
    return parse_assignments(words)
