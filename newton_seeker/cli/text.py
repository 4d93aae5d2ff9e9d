"""Results as text, for the command line."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

from newton_seeker.world.map_file import map_notes


def as_json(result: object) -> str:
    """Strict JSON, in which null stands for a number that is not finite."""
    return json.dumps(json.loads(json.dumps(result), parse_constant=lambda _: None), indent=2)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], *, aligned: bool = True) -> str:
    """A Markdown table."""
    lines = [list(header), *map(list, rows)]
    widths = [max(len(line[i]) for line in lines) if aligned else 0 for i in range(len(header))]
    lines.insert(1, ["-" * max(width, 3) for width in widths])
    return "\n".join(
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths)) + " |"
        for line in lines
    )


def add_json_flag(parser: ArgumentParser) -> None:
    """Add --json."""
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def show(args: Namespace, result: object, text: str) -> None:
    """Print `result` as JSON if that was asked for, and otherwise `text`."""
    print(as_json(result) if args.json else text, flush=True)


def show_map_notes(name: str | None) -> None:
    """Say what is odd about a map, if there is one."""
    for note in map_notes(Path(name).expanduser()) if name else ():
        print(f"note: {note}", file=sys.stderr)
