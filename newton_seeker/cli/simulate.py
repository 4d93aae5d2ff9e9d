"""`newton-seeker simulate`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from newton_seeker.cli.runs import (
    add_run_arguments,
    follow,
    prepare,
)
from newton_seeker.world import loop
from newton_seeker.world.trace import Trace


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    add_run_arguments(parser, csv=True)


def simulate(args: Namespace) -> None:
    """Run a scenario offline, without ROS."""
    trace = Trace(prepare(args))
    follow(args, trace, loop.run(trace))
