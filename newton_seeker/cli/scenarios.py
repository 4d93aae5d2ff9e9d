"""`newton-seeker scenarios`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from newton_seeker.cli.text import table
from newton_seeker.world.scenario import (
    load_scenario,
    shipped,
)


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def scenarios(args: Namespace) -> None:
    """List the shipped scenarios."""
    print(scenarios_report())


def scenarios_report() -> str:
    """The table of shipped scenarios."""
    rows = [[f"`{name}`", load_scenario(name).description] for name in shipped()]
    return table(["scenario", "what it shows"], rows)
