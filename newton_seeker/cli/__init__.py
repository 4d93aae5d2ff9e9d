"""The `newton-seeker` command: its arguments, and how it ends."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn
from xml.etree import ElementTree

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import config_dir

_COMMANDS = (
    "simulate",
    "run",
    "check",
    "report",
    "compare",
    "analyze",
    "sweep",
    "bench",
    "field",
    "scenarios",
    "parameters",
)
"""Each is a module here, with `add_arguments` and a function of the same name."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise SeekerError(f"{message}; see {self.prog} --help")


def _version() -> str:
    """From package.xml, which lies beside `config` in a checkout and in every install."""
    return ElementTree.parse(config_dir().parent / "package.xml").findtext("version", "")


def _parser() -> argparse.ArgumentParser:
    root = _Parser(prog="newton-seeker", description="Drive a wheeled robot to a signal's peak.")
    root.add_argument("--version", action="version", version=f"%(prog)s {_version()}")
    subcommands = root.add_subparsers(required=True, metavar="COMMAND")
    for name in _COMMANDS:
        module = importlib.import_module(f"{__name__}.{name}")
        command = getattr(module, name)
        parser = subcommands.add_parser(name, help=command.__doc__, description=command.__doc__)
        parser.set_defaults(command=command)
        module.add_arguments(parser)
    return root


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """argparse takes only one run of positional words, but NAME:=VALUE may stand anywhere."""
    parser = _parser()
    args, rest = parser.parse_known_args(argv)
    if hasattr(args, "assignments") and not any(word.startswith("-") for word in rest):
        args.assignments = [*args.assignments, *rest]
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return args


def main(argv: Sequence[str] | None = None) -> int:
    """Return 0; 1 if `check` finds a fault, 2 after an error, or 130 after an interrupt."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal has Greek letters
    if argv is None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        args = _parse(argv)
        status: int = args.command(args) or 0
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
    return status
