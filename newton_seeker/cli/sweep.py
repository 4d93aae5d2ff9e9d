"""`newton-seeker sweep`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from typing import Any

from newton_seeker.cli.runs import (
    add_run_arguments,
    prepare,
)
from newton_seeker.cli.text import show, table
from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.scenario import (
    parse_assignments,
)


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    add_run_arguments(parser, animated=False)
    parser.add_argument("axes", nargs="+", metavar="NAME=V1,V2,...", help="the values to try")


def sweep(args: Namespace) -> None:
    """Run a scenario for each value of one or more settings, on all cores."""
    from newton_seeker.bench import sweep as sweeps

    scenario = prepare(args, animated=False)
    axes = {}
    for name, values in parse_assignments(args.axes).items():
        if not isinstance(values, str):
            raise SeekerError(f"{name} is a table, which cannot be swept")
        axes[name] = values.split(",")
    results = sweeps.sweep(scenario, axes)
    show(args, {"runs": results}, sweep_report(results))
    if args.plot:
        from newton_seeker.plots.stills import plot_sweep

        plot_sweep(results, args.plot)


def sweep_report(results: Sequence[Mapping[str, Any]]) -> str:
    """What `sweep` prints."""
    figures = ["settling (s)", "predicted (s)", "final distance (m)", "d", "state"]
    rows = [
        [
            *(f"{v:g}" if isinstance(v, float) else str(v) for v in r["settings"].values()),
            f"> {r['duration']:g}" if r["settling_time"] is None else f"{r['settling_time']:.1f}",
            "" if r["predicted_settling_time"] is None else f"{r['predicted_settling_time']:.1f}",
            f"{r['final_distance']:.3f}",
            "" if r["law"] == "gradient" else f"{r['inverse_hessian']:.4g}",
            r["state"],
        ]
        for r in results
    ]
    return table([*results[0]["settings"], *figures], rows)
