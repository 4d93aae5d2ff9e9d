"""`newton-seeker parameters`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping

from newton_seeker.cli.runs import (
    add_settings_flag,
)
from newton_seeker.cli.text import table
from newton_seeker.settings.node import NODE_SPECS
from newton_seeker.settings.schema import UNLIMITED, Spec
from newton_seeker.world.scenario import (
    SETTINGS,
    load_scenario,
    parse_assignments,
)


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    parser.add_argument("scenario", nargs="?", help="a shipped name, or a YAML file")
    add_settings_flag(parser)


def parameters(args: Namespace) -> None:
    """List every setting, or with a scenario, the seeker's values in it."""
    if args.scenario:
        values = vars(load_scenario(args.scenario, parse_assignments(args.set)).parameters)
        print("/**:\n  ros__parameters:")
        for name, value in values.items():
            print(f"    {name}: {str(list(value) if isinstance(value, tuple) else value).lower()}")
    else:
        print(settings_report({**SETTINGS, **NODE_SPECS}))


def settings_report(known: Mapping[str, Spec]) -> str:
    """The reference table of some settings."""

    def default(spec: Spec) -> str:
        value = spec.default
        if spec.derived:
            return "derived"
        if isinstance(value, float):
            return "no limit" if value >= UNLIMITED else f"{value:g}"
        return str(value).lower() if value not in ("", ()) else "none"

    rows = [
        [
            f"`{name}`" + (f" ({spec.symbol})" if spec.symbol else "") + " †" * spec.fixed,
            default(spec),
            spec.unit,
            spec.allowed.removeprefix("a number in ").removeprefix("one of "),
            spec.meaning,
        ]
        for name, spec in known.items()
    ]
    return table(["name", "default", "unit", "allowed", "meaning"], rows, aligned=False)
