"""`newton-seeker analyze`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import Any

from newton_seeker.cli.runs import (
    add_run_arguments,
    prepare,
)
from newton_seeker.cli.text import show
from newton_seeker.world import loop


def add_arguments(parser: ArgumentParser) -> None:
    """The command's arguments."""
    add_run_arguments(parser, animated=False)


def analyze(args: Namespace) -> None:
    """Predict a run from the paper's averaged model."""
    from newton_seeker.analysis.predict import predict

    scenario = prepare(args, animated=False)
    prediction = predict(scenario)
    show(args, prediction, prediction_report(prediction))
    if args.plot:
        from newton_seeker.plots.stills import plot_run

        plot_run(loop.simulate(scenario), args.plot, averaged=True)


def prediction_report(p: Mapping[str, Any]) -> str:
    """What `analyze` prints."""

    def against(name: str, unit: str) -> str:
        peak, limit = p[f"peak_{name}"], p[f"{name}_limit"]
        if limit is None:
            return f"{peak:.3g} {unit} (the base has no limit)"
        clipped = ": it will be clipped" if peak > limit * 1.001 else ""
        return f"{peak:.3g} {unit} against the base's {limit:.3g}{clipped}"

    lines = [f"{p['scenario']}: {p['law']}"]
    if p["outside_theorem"]:
        lines.append(f"Outside the theorem: {'; '.join(p['outside_theorem'])}.")
    else:
        lines.append("The paper's analysis covers this law and this field.")
    if p["settling_time"] is None:
        lines.append("Settling time: the averaged model does not apply; use `simulate`.")
    else:
        values = ", ".join(f"{a:.3g}{b:+.3g}i" if b else f"{a:.3g}" for a, b in p["eigenvalues"])
        lines.append(f"Settling time: {p['settling_time']:.4g} s to a tenth of the first distance.")
        lines.append(f"Eigenvalues at the source (1/s): {values}.")
    if p["least_time"] is not None:
        lines.append(f"At its top speed, the base needs about {p['least_time']:.3g} s for that.")
    searching = "" if p["search_size"] is None else f", and ±{p['search_size']:.2g} m while unsure"
    lines += [
        f"Peak speed: {against('speed', 'm/s')}.",
        f"Peak acceleration: {against('acceleration', 'm/s²')}.",
        f"Dither: ±{p['dither_size']:.2g} m{searching}.",
        *(f"Warning: {warning}." for warning in p["warnings"]),
    ]
    return "\n".join(lines)
