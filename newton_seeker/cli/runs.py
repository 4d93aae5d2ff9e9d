"""What the commands that run a scenario share. Slow libraries are imported on demand."""

from __future__ import annotations

import contextlib
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

from tqdm import tqdm

from newton_seeker.cli.outputs import STILLS, check_writable
from newton_seeker.cli.text import add_json_flag, show, show_map_notes
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.parameters import LAWS
from newton_seeker.world import loop
from newton_seeker.world.map_file import map_files
from newton_seeker.world.scenario import (
    Scenario,
    load_scenario,
    parse_assignments,
)
from newton_seeker.world.trace import Trace, summary_line


def add_settings_flag(parser: ArgumentParser) -> None:
    """Add --set."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="any setting that `newton-seeker parameters` lists; may be repeated",
    )


def add_run_arguments(
    parser: ArgumentParser, *, law: bool = True, animated: bool = True, csv: bool = False
) -> None:
    """Add the scenario, and the flags that `prepare` and `follow` read."""
    parser.add_argument("scenario", help="a shipped name, a YAML file, or a result's folder")
    add_json_flag(parser)
    add_settings_flag(parser)
    if law:
        parser.add_argument("--law", help=", ".join(LAWS))
    parser.add_argument("--duration", metavar="SECONDS", help="simulated time")
    parser.add_argument("--seed", metavar="N", help="seed of the noise")
    moving = "; .gif is an animation" if animated else ""
    parser.add_argument("--plot", type=Path, metavar="FILE", help=f"write a picture{moving}")
    if csv:
        parser.add_argument("--csv", type=Path, metavar="FILE", help="write every tick")


def prepare(args: Namespace, *, animated: bool = True) -> Scenario:
    """Load the scenario, and make sure now that the outputs can be written later."""
    flags = {name: getattr(args, name, None) for name in ("law", "duration", "seed")}
    overrides = {name: value for name, value in flags.items() if value is not None}
    scenario = load_scenario(args.scenario, {**parse_assignments(args.set), **overrides})
    endings = (*STILLS, ".gif") if animated else STILLS
    if args.plot and args.plot.suffix.lower() not in endings:
        raise SeekerError(f"--plot {args.plot} must end in one of {', '.join(endings)}")
    field = scenario.field
    names = (args.scenario, f"{args.scenario}/scenario.yaml", field.file, field.other_file)
    inputs = [Path(name).expanduser() for name in names]
    if scenario.room.map:
        inputs += map_files(Path(scenario.room.map).expanduser())
    taken = {path.resolve() for path in inputs if path.is_file()}
    for path in filter(None, (args.plot, getattr(args, "csv", None))):
        if path.resolve() in taken:
            raise SeekerError(f"cannot write {path}: this run reads or writes it already")
        taken.add(path.resolve())
        check_writable(path)
    show_map_notes(scenario.room.map)
    return scenario


def follow(args: Namespace, trace: Trace, ticks: loop.Ticks) -> None:
    """Fill a trace. If the run is cut short, what there is of it still goes to the files."""
    try:
        with contextlib.closing(ticks):
            _exhaust(ticks, trace.scenario.steps)
    finally:
        if trace and args.csv:
            trace.write_csv(args.csv)
        if trace and args.plot:
            draw([trace], args.plot)
    show(args, trace.summary(), run_report(trace))


def _exhaust(ticks: Iterable[None], total: int) -> None:
    for _ in tqdm(ticks, total=total, unit="tick", disable=None, leave=False, delay=0.3):
        pass


def draw(traces: Sequence[Trace], path: Path) -> None:
    """Write a picture of one run or several."""
    from newton_seeker.plots import animate, stills

    if path.suffix.lower() == ".gif":
        animate.animate(traces, path)
    elif len(traces) > 1:
        stills.plot_comparison(traces, path)
    else:
        stills.plot_run(traces[0], path)
    print(f"Wrote {path}.", file=sys.stderr)


def run_report(trace: Trace) -> str:
    """A run's summary."""
    s = trace.summary()
    since = "" if s["found_at"] is None else f" (first found at {s['found_at']:.1f} s)"
    article = "an" if s["sensor"] == "rf" else "a"
    lines = [
        "{scenario}: {law} on {robot} with {a} {sensor} sensor, seed {seed}".format(a=article, **s),
        summary_line(s),
        f"{s['state']}: {s['reason']}{since}",
        f"Peak speed {s['peak_speed']:.3g} m/s.",
    ]
    if not s["valid_readings"]:
        lines.insert(0, "No valid reading came in this run, so the robot could not seek.")
    if trace.scenario.room.has_walls:
        lines[-1] += f" Collisions: {s['collisions']}."
    return "\n".join(lines)
