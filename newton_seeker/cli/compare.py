"""`newton-seeker compare`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from newton_seeker.cli.runs import (
    add_run_arguments,
    draw,
    prepare,
    run_report,
)
from newton_seeker.cli.text import show
from newton_seeker.world import loop


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    add_run_arguments(parser, law=False)
    parser.add_argument("--laws", help="default newton, gradient and the scenario's own")


def compare(args: Namespace) -> None:
    """Run a scenario under several laws, and draw them side by side."""
    scenario = prepare(args)
    usual = dict.fromkeys(["newton", "gradient", scenario.parameters.law])
    laws = usual if args.laws is None else args.laws.split(",")
    scenarios = [scenario.changed({"law": law}) for law in laws]
    traces = [loop.simulate(each) for each in scenarios]
    show(args, {"runs": [t.summary() for t in traces]}, "\n\n".join(map(run_report, traces)))
    if args.plot:
        draw(traces, args.plot)
