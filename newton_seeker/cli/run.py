"""`newton-seeker run`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from newton_seeker.cli.runs import (
    add_run_arguments,
    follow,
    prepare,
)
from newton_seeker.world.trace import Trace


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    add_run_arguments(parser, csv=True)
    parser.add_argument(
        "--real-time-factor", default=0, metavar="X", help="default 0: as fast as possible"
    )


def run(args: Namespace) -> None:
    """Run a scenario as real ROS 2 nodes, on loopback."""
    from newton_seeker.bringup import runner

    trace = Trace(prepare(args))
    follow(args, trace, runner.run(trace, args.real_time_factor))
