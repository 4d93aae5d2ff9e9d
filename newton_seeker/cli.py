"""The `newton-seeker` command: its arguments, and how it ends."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from newton_seeker import commands
from newton_seeker.control.errors import SeekerError
from newton_seeker.control.parameters import LAWS


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SeekerError(f"{message}; see {self.prog} --help")


def _parser() -> argparse.ArgumentParser:
    root = _Parser(prog="newton-seeker", description="Drive a wheeled robot to a signal's peak.")
    subcommands = root.add_subparsers(required=True, metavar="COMMAND")

    def add(command: Callable[[argparse.Namespace], None]) -> argparse.ArgumentParser:
        parser = subcommands.add_parser(
            command.__name__, help=command.__doc__, description=command.__doc__
        )
        parser.set_defaults(command=command)
        if command not in (commands.scenarios, commands.parameters):
            parser.add_argument("--json", action="store_true", help="print one JSON object")
        if command not in (commands.scenarios, commands.bench):
            optional = "?" if command is commands.parameters else None
            parser.add_argument("scenario", nargs=optional, help="a shipped name, or a YAML file")
            parser.add_argument(
                "--set",
                action="append",
                default=[],
                metavar="NAME=VALUE",
                help="any setting that `newton-seeker parameters` lists; may be repeated",
            )
        return parser

    simulate, run, compare, analyze, sweep = map(
        add, (commands.simulate, commands.run, commands.compare, commands.analyze, commands.sweep)
    )
    for parser in (simulate, run, compare, analyze, sweep):
        if parser is not compare:
            parser.add_argument("--law", help=", ".join(LAWS))
        parser.add_argument("--duration", metavar="SECONDS", help="simulated time")
        parser.add_argument("--seed", metavar="N", help="seed of the noise")
        moving = "" if parser in (analyze, sweep) else "; .gif is an animation"
        parser.add_argument("--plot", type=Path, metavar="FILE", help=f"write a picture{moving}")
    for parser in (simulate, run):
        parser.add_argument("--csv", type=Path, metavar="FILE", help="write every tick")
    run.add_argument(
        "--real-time-factor", default=0, metavar="X", help="default 0: as fast as possible"
    )
    compare.add_argument("--laws", default="newton,gradient", help="default newton,gradient")
    sweep.add_argument("axes", nargs="+", metavar="NAME=V1,V2,...", help="the values to try")

    bench = add(commands.bench)
    bench.add_argument(
        "tables",
        nargs="*",
        default=["main"],
        help="main (default), robots, awkward, degraded, speed",
    )
    bench.add_argument("--runs", type=int, default=100, help="for each row; default 100")
    bench.add_argument("--first-seed", type=int, default=0, metavar="N", help="default 0")
    bench.add_argument(
        "--only", default="", metavar="TEXT", help="only rows with this in their name"
    )
    add(commands.scenarios)
    add(commands.parameters)
    return root


def main(argv: Sequence[str] | None = None) -> int:
    """Return 0, or 2 after an error, or 130 after an interrupt."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal has Greek letters
    if argv is None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        args = _parser().parse_args(argv)
        args.command(args)
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (SeekerError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0
