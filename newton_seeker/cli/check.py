"""`newton-seeker check`."""

from __future__ import annotations

import importlib.util
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from newton_seeker.bringup.companions import companions, ros_arguments
from newton_seeker.bringup.plan import ROBOT_ARGUMENTS, Plan, check_argument_names, robot_launch
from newton_seeker.check import checklist
from newton_seeker.check.finding import FAILURE, OK, WARNING, Finding
from newton_seeker.check.observations import Observations
from newton_seeker.check.routine import Routine
from newton_seeker.cli.outputs import check_writable
from newton_seeker.cli.text import add_json_flag, show
from newton_seeker.presets import layered
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.node import NODE_SPECS, NodeSettings
from newton_seeker.settings.parameter_file import ParameterFile, parameter_text, section_for
from newton_seeker.settings.parameters import SPECS, Parameters
from newton_seeker.settings.schema import Spec

_DURATION = Spec(5.0, "s", "", low=1.0, high=600.0)
_TURNS = Spec(5, "", "", low=1, high=100)
_NO_EFFECT = (
    "on_found",
    "time_limit",
    "start_enabled",
    "goal_topic",
    "rviz",
    "record",
    "target",
    "result_dir",
)
"""Launch arguments that are taken, so that a launch line can be pasted, but not advertised."""
_MOVING = "Listening, then turning on the spot and driving 15 cm ahead. Ctrl-C stops it."
_MARKS = {OK: "ok", WARNING: "WARN", FAILURE: "FAIL"}
_NO_ROBOT = Finding("robot", WARNING, "none was named", "add robot:=NAME; the launch file needs it")


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    parser.add_argument(
        "assignments", nargs="*", metavar="NAME:=VALUE", help="arguments as for robot.launch.py"
    )
    parser.add_argument(
        "--move", action="store_true", help="also turn on the spot, and drive 15 cm ahead"
    )
    parser.add_argument(
        "--duration", default=_DURATION.default, metavar="SECONDS", help="of listening; default 5"
    )
    parser.add_argument(
        "--turns", default=_TURNS.default, metavar="N", help="at most, each way; default 5"
    )
    parser.add_argument("--write", type=Path, metavar="FILE", help="write a file for params_file")
    parser.add_argument("--force", action="store_true", help="let --write replace a file")
    add_json_flag(parser)
    group = parser.add_argument_group("the arguments of robot.launch.py, as flags")
    for name, (_, meaning) in ROBOT_ARGUMENTS.items():
        switch = name in ("require_scan", "use_sim_time")
        options: dict[str, Any] = {"nargs": "?", "const": "true"} if switch else {}
        group.add_argument(
            f"--{name.replace('_', '-')}",
            action="append" if name == "set" else "store",
            metavar="VALUE",
            help=SUPPRESS if name in _NO_EFFECT else meaning.replace("%", "%%"),
            **options,
        )


def check(args: Namespace) -> int:
    """Listen to a robot, and say what keeps it from seeking. Exits with 1 if it is not ready."""
    duration = _DURATION.convert("--duration", args.duration)
    turns = _TURNS.convert("--turns", args.turns) if args.move else 0
    arguments = _launch_arguments(args)
    plan, given, named = _plan(arguments, args.move)
    p = _parameters(plan.nodes["seeker"])
    if args.write:
        _refuse_to_replace(args)
        check_writable(args.write)
    if importlib.util.find_spec("rclpy") is None:
        raise SeekerError("`check` needs ROS 2: source it, or install this package's [ros] extra")
    from newton_seeker.ros.probe import probe

    settings = {name: value for name, value in given.items() if name in NODE_SPECS}
    nodes = {name: values for name, values in plan.nodes.items() if name.endswith("_sensor")}
    if args.move:  # on any base, in case it is not the one that was named
        nodes["watchdog"] = settings
    doing = _MOVING if args.move else "Listening."
    print(*(f"warning: {each}" for each in plan.warnings), doing, sep="\n", file=sys.stderr)
    seen = Observations()
    routine = Routine(seen, p, duration, turns)
    with companions(plan._replace(nodes=nodes)):
        if status := probe(routine, seen, NodeSettings(**settings), ros_arguments(plan)):
            return status

    p = _parameters({**seen.mounts, **plan.nodes["seeker"]})
    figures = checklist.measure(seen, p)
    measured = checklist.measured_settings(figures)
    if args.write:  # the verdict is then on the robot as that file will run it
        p = _parameters({**seen.mounts, **plan.nodes["seeker"], **measured})
        figures = checklist.measure(seen, p)
    findings = checklist.judge(seen, figures, p) + ([] if named else [_NO_ROBOT])
    ready = all(finding.result != FAILURE for finding in findings)
    result = {"ready": ready, "checks": [finding._asdict() for finding in findings], **figures}
    show(args, result, _text(findings, ready, args.move))
    if args.write and measured:
        _refuse_to_replace(args)
        values = {"seeker": {**given, **measured}, **plan.given}
        text = _parameter_file(values, list(measured), arguments["params_file"], plan.namespace)
        args.write.write_text(text, encoding="utf-8")
        print(f"Wrote {args.write}.", file=sys.stderr)
    elif args.write:
        print(f"Nothing was measured, so {args.write} was not written.", file=sys.stderr)
    return 0 if ready else 1


def _launch_arguments(args: Namespace) -> dict[str, str]:
    given = {name: getattr(args, name) for name in ROBOT_ARGUMENTS}
    settings = given.pop("set") or []
    for word in args.assignments:
        name, sign, value = word.partition(":=")
        if not sign:
            raise SeekerError(f"{word} is not NAME:=VALUE")
        check_argument_names([name], ROBOT_ARGUMENTS)
        if name == "set":
            settings.append(value)
        else:
            given[name] = value
    given["set"] = " ".join(settings)
    return {name: given[name] or default for name, (default, _) in ROBOT_ARGUMENTS.items()}


def _plan(arguments: Mapping[str, str], moves: bool) -> tuple[Plan, dict[str, Any], bool]:
    """The launch's plan, the settings that the user gave, and whether they name a base."""
    try:
        plan = robot_launch(arguments)
    except SeekerError as error:
        if moves:
            raise
        try:  # listening needs no limits
            plan = robot_launch({**arguments, "set": f"max_speed=0.2 {arguments['set']}"})
        except SeekerError:
            raise error from None
        return plan, {n: v for n, v in plan.nodes["seeker"].items() if n != "max_speed"}, False
    return plan, plan.nodes["seeker"], True


def _parameters(given: Mapping[str, Any]) -> Parameters:
    return layered({name: value for name, value in given.items() if name in SPECS})


def _refuse_to_replace(args: Namespace) -> None:
    if args.write.exists() and not args.force:
        raise SeekerError(f"{args.write} exists; add --force to replace it")


def _parameter_file(
    nodes: Mapping[str, Mapping[str, Any]], measured: Sequence[str], stored: str, namespace: str
) -> str:
    """The `stored` file, if there is one, with these nodes' values in it."""
    comment = f"# newton-seeker check measured {' and '.join(measured)}.\n"
    if stored:
        return comment + ParameterFile(Path(stored).expanduser(), namespace).updated(nodes)
    return comment + "".join(parameter_text(nodes[name], [section_for(name)]) for name in nodes)


def _text(findings: Sequence[Finding], ready: bool, moved: bool) -> str:
    width, lines = max(len(finding.item) for finding in findings), []
    for item, result, text, cure in findings:
        lines.append(f"{_MARKS[result]:<5} {item:<{width}}  {text}")
        if cure:
            lines.append(f"{'':<5} {'':<{width}}  cure: {cure}")
    more = "" if moved else " Add --move to check the mounts, the sensor's delay and the motors."
    return "\n".join([*lines, "", f"Ready.{more}" if ready else "Not ready."])
