"""What each subcommand does. Slow libraries are imported only by the commands that need them."""

from __future__ import annotations

import contextlib
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

from tqdm import tqdm

from newton_seeker import reports
from newton_seeker.control.errors import SeekerError
from newton_seeker.control.schema import suggestion
from newton_seeker.wiring import NODE_SPECS
from newton_seeker.world import loop
from newton_seeker.world.scenario import (
    SETTINGS,
    Scenario,
    load_scenario,
    parse_assignments,
)
from newton_seeker.world.trace import Trace

_STILLS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def simulate(args: Namespace) -> None:
    """Run a scenario offline, without ROS."""
    trace = Trace(_prepare(args))
    _follow(args, trace, loop.run(trace))


def run(args: Namespace) -> None:
    """Run a scenario as real ROS 2 nodes, on loopback."""
    from newton_seeker.nodes import runner

    trace = Trace(_prepare(args))
    _follow(args, trace, runner.run(trace, args.real_time_factor))


def compare(args: Namespace) -> None:
    """Run a scenario under several laws, and draw them side by side."""
    scenario = _prepare(args)
    scenarios = [scenario.changed({"law": law}) for law in args.laws.split(",")]
    traces = [loop.simulate(each) for each in scenarios]
    _show(
        args, {"runs": [t.summary() for t in traces]}, "\n\n".join(map(reports.run_report, traces))
    )
    if args.plot:
        _draw(traces, args.plot)


def analyze(args: Namespace) -> None:
    """Predict a run from the paper's averaged model."""
    from newton_seeker.analysis.predict import predict

    scenario = _prepare(args, animated=False)
    prediction = predict(scenario)
    _show(args, prediction, reports.prediction_report(prediction))
    if args.plot:
        from newton_seeker.analysis.plots import plot_run

        plot_run(loop.simulate(scenario), args.plot, averaged=True)


def sweep(args: Namespace) -> None:
    """Run a scenario for each value of one or more settings, on all cores."""
    from newton_seeker.analysis.sweep import sweep

    scenario = _prepare(args, animated=False)
    axes = {}
    for name, values in parse_assignments(args.axes).items():
        if not isinstance(values, str):
            raise SeekerError(f"{name} is a table, which cannot be swept")
        axes[name] = values.split(",")
    results = sweep(scenario, axes)
    _show(args, {"runs": results}, reports.sweep_report(results))
    if args.plot:
        from newton_seeker.analysis.plots import plot_sweep

        plot_sweep(results, args.plot)


def bench(args: Namespace) -> None:
    """Measure how fast and how surely the seekers arrive, on all cores."""
    from newton_seeker.analysis.bench import TABLES, measure
    from newton_seeker.analysis.speed import measure_speed

    known = [*TABLES, "speed"]
    for name in args.tables:
        if name not in known:
            raise SeekerError(
                f"no table {name}: there are {', '.join(known)}{suggestion(name, known)}"
            )
    if not 1 <= args.runs <= 100_000:
        raise SeekerError(f"--runs = {args.runs} is not allowed: it must be in [1, 100000]")
    seeds = range(args.first_seed, args.first_seed + args.runs)
    results: dict[str, object] = {}
    for name in args.tables:
        if name == "speed":
            results[name] = figures = measure_speed()
            text = reports.table(["figure", "value"], ([k, f"{v:.4g}"] for k, v in figures.items()))
        else:
            rows = [row for row in TABLES[name] if args.only.lower() in row.label.lower()]
            if not rows:
                raise SeekerError(f"--only {args.only} matches no row of {name}")
            results[name] = measured = measure(rows, seeds)
            text = f"Seeds {seeds[0]} to {seeds[-1]}.\n\n{reports.bench_report(measured)}"
        if not args.json:
            print(f"{name}, in simulation. {text}\n" if name != "speed" else text, flush=True)
    if args.json:
        print(reports.as_json(results))


def scenarios(args: Namespace) -> None:
    """List the shipped scenarios."""
    print(reports.scenarios_report())


def parameters(args: Namespace) -> None:
    """List every setting, or with a scenario, the seeker's values in it."""
    if args.scenario:
        values = vars(load_scenario(args.scenario, parse_assignments(args.set)).parameters)
        print("/**:\n  ros__parameters:")
        for name, value in values.items():
            print(f"    {name}: {str(value).lower()}")
    else:
        print(reports.settings_report({**SETTINGS, **NODE_SPECS}))


def _prepare(args: Namespace, *, animated: bool = True) -> Scenario:
    """Load the scenario, and make sure now that the outputs can be written later."""
    flags = {name: getattr(args, name, None) for name in ("law", "duration", "seed")}
    overrides = {name: value for name, value in flags.items() if value is not None}
    scenario = load_scenario(args.scenario, {**parse_assignments(args.set), **overrides})
    endings = (*_STILLS, ".gif") if animated else _STILLS
    if args.plot and args.plot.suffix.lower() not in endings:
        raise SeekerError(f"--plot {args.plot} must end in one of {', '.join(endings)}")
    taken = {
        Path(name).resolve()
        for name in (args.scenario, scenario.field.file)
        if Path(name).is_file()
    }
    for path in filter(None, (args.plot, getattr(args, "csv", None))):
        if path.resolve() in taken:
            raise SeekerError(f"cannot write {path}: this run reads or writes it already")
        taken.add(path.resolve())
        is_new = not path.exists()
        try:
            path.open("a").close()
        except OSError as error:
            raise SeekerError(f"cannot write {path}: {error.strerror}") from None
        if is_new:
            path.unlink()
    return scenario


def _follow(args: Namespace, trace: Trace, ticks: loop.Ticks) -> None:
    """Fill a trace. If the run is cut short, what there is of it still goes to the files."""
    try:
        with contextlib.closing(ticks):
            _exhaust(ticks, trace.scenario.steps)
    finally:
        if trace and args.csv:
            trace.write_csv(args.csv)
        if trace and args.plot:
            _draw([trace], args.plot)
    _show(args, trace.summary(), reports.run_report(trace))


def _exhaust(ticks: Iterable[None], total: int) -> None:
    for _ in tqdm(ticks, total=total, unit="tick", disable=None, leave=False, delay=0.3):
        pass


def _draw(traces: Sequence[Trace], path: Path) -> None:
    from newton_seeker.analysis import animate, plots

    if path.suffix.lower() == ".gif":
        animate.animate(traces, path)
    elif len(traces) > 1:
        plots.plot_comparison(traces, path)
    else:
        plots.plot_run(traces[0], path)
    print(f"Wrote {path}.", file=sys.stderr)


def _show(args: Namespace, result: object, text: str) -> None:
    print(reports.as_json(result) if args.json else text, flush=True)
