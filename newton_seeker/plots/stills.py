"""Still pictures of runs and sweeps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from newton_seeker.analysis.averaged import Averaged, in_plane, initial_state
from newton_seeker.analysis.predict import has_model
from newton_seeker.bench.sweep import mean_distances
from newton_seeker.plots.plane import COLOURS, draw_sources, draw_world
from newton_seeker.plots.search_layers import SearchPanel, Snapshot, replay
from newton_seeker.world.loop import World
from newton_seeker.world.trace import Trace

_DPI = 100
_ROUTE_GAP = 5.0  # s between looks at the route


def _draw_path(axes: Any, trace: Trace, extent: Sequence[Trace]) -> Any:
    image, _ = draw_world(axes, trace, World(trace.scenario).field, extent, trace["t"][-1])
    p = trace.scenario.parameters
    width = 0.5 if p.dither_frequency > 5 else 1.3
    axes.plot(trace["x"], trace["y"], color=COLOURS[p.law], linewidth=width, label="path")
    return image


def _draw_search(axes: Any, like: Any, trace: Trace) -> None:
    """What the robot knows at the end. If it has no route by then, its longest is shown."""
    world, rows = World(trace.scenario), range(0, len(trace), trace.ticks(_ROUTE_GAP))
    panel = SearchPanel(axes, like, world.room)
    last = longest = None
    for last in replay(trace, [*rows, len(trace) - 1]):
        longest = max(last, longest, key=_route_length)
    panel.show(last)
    if _route_length(last) <= 0:
        panel.show_route(longest, "longest plan")
    draw_sources(axes, world.field, trace["t"][-1])
    below = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.12), "frameon": False}
    axes.legend(handles=panel.legend_entries, fontsize=8, ncol=3, **below)


def _route_length(snapshot: Snapshot | None) -> float:
    return float(np.hypot(*np.diff(snapshot.view.route, axis=0).T).sum()) if snapshot else -1.0


def _true_inverse_hessian(trace: Trace) -> float | None:
    """1/H of the conditioned field at the source, without shadowing, if it has one H there."""
    field, sensor = trace.scenario.field, trace.scenario.parameters.sensor
    if field.is_from_file or field.aspect != 1 or field.others:
        return None
    bend = field.falloff / field.height**2
    hessian, top = {
        "quadratic": (field.hessian, field.peak),
        "lamp": (bend * field.peak, field.peak + field.ambient),
        "radio": (bend * 10 / math.log(10), 0.0),
    }[field.kind]
    return (top if sensor == "light" else 1.0) / hessian if hessian > 0 else None


def _draw_d(axes: Any, traces: Sequence[Trace]) -> None:
    estimating = [trace for trace in traces if trace.scenario.parameters.law != "gradient"]
    for trace in estimating:
        law = trace.scenario.parameters.law
        axes.plot(trace["t"], trace["inverse_hessian"], color=COLOURS[law], linewidth=1, label=law)
    truth = _true_inverse_hessian(traces[0])
    if truth:
        axes.axhline(truth, color="black", linestyle="--", linewidth=1, label="true 1/H")
    if not estimating:
        axes.text(0.5, 0.2, "the gradient law has no d", ha="center", transform=axes.transAxes)
    elif not truth or max(max(trace["inverse_hessian"]) for trace in estimating) > 3 * truth:
        axes.set_yscale("log")
    unit = {"light": "ln lx", "rf": "dB"}.get(traces[0].scenario.parameters.sensor, "reading")
    axes.set_ylabel(f"d (m²/{unit})")


def _save(figure: Figure, path: Path) -> None:
    for axes in figure.axes:
        if axes.get_legend_handles_labels()[0] and not axes.get_legend():
            axes.legend(fontsize=8, loc="best", ncol=1 + (axes.get_ylabel() == "commands"))
    figure.draw_without_rendering()  # one pass of the layout leaves the titles cut off
    figure.savefig(path, dpi=_DPI)


def plot_run(trace: Trace, path: Path, *, averaged: bool = False) -> None:
    """The path over the field, the distance, d and the commands; perhaps the averaged model too."""
    scenario, t = trace.scenario, trace["t"]
    colour = COLOURS[scenario.parameters.law]
    explores = scenario.parameters.explores
    figure = Figure(figsize=(12, 8.4 if explores else 5.6), constrained_layout=True)
    if explores:
        above, below = figure.subfigures(2, 1, height_ratios=(5, 2), squeeze=False)[:, 0]
        (plane, known), (distance, d, commands) = above.subplots(1, 2), below.subplots(1, 3)
    else:
        grid = figure.add_gridspec(3, 2)
        plane = figure.add_subplot(grid[:, 0])
        distance, d, commands = (figure.add_subplot(grid[row, 1]) for row in range(3))
    unit = scenario.field.unit or "the reading's unit"
    plane.figure.colorbar(
        _draw_path(plane, trace, [trace]), ax=plane, label=f"field ({unit})", shrink=0.8
    )
    plane.set_title(
        f"{scenario.name}: {scenario.parameters.law} on {scenario.parameters.robot}, simulated"
    )
    if explores:
        _draw_search(known, plane, trace)
        distance.set_xlabel("time (s)")
        d.set_xlabel("time (s)")
        distance.plot(t, trace.distances(), color=colour, label="robot")
    else:
        distance.plot(t, trace.distances(), color=colour, linewidth=0.8, alpha=0.45, label="robot")
        distance.plot(t, mean_distances(trace), color=colour, label="mean over a dither period")
    found = trace.summary()["found_at"]
    if found is not None:
        distance.axvline(found, color="green", linewidth=1, label="says found")
    distance.set(ylabel="distance (m)", ylim=(0, None))
    _draw_d(d, [trace])
    commands.plot(t, trace["linear"], color=colour, linewidth=0.7, label="speed (m/s)")
    commands.plot(t, trace["angular"], color="black", linewidth=1, label="yaw rate (rad/s)")
    low, high = commands.get_ylim()  # leave the legend some room
    commands.set(xlabel="time (s)", ylabel="commands", ylim=(low, high + 0.3 * (high - low)))

    if averaged and has_model(scenario):
        times = np.linspace(0.0, t[-1], 2000)
        states = Averaged.of(scenario).solve(initial_state(scenario), times)
        style: dict[str, Any] = {"color": "navy", "linewidth": 1.3, "label": "averaged model"}
        plane.plot(*in_plane(scenario, times, states).T, **style)
        distance.plot(times, np.hypot(states[:, 0], states[:, 1]), **style)
        if scenario.parameters.law == "newton":
            d.plot(times, states[:, 2], **style)
    for axes in (distance, d, commands):
        axes.set_xlim(0, t[-1])
    _save(figure, path)


def plot_comparison(traces: Sequence[Trace], path: Path) -> None:
    """The paths side by side, and below them the paper's figures: d, x₁ and x₂ against time."""
    size = len(traces) + sum(trace.scenario.parameters.explores for trace in traces)
    figure = Figure(figsize=(max(12, 4 * size), 8.4), constrained_layout=True)
    grid = figure.add_gridspec(2, 3 * size, height_ratios=(5, 3))
    panels = (figure.add_subplot(grid[0, 3 * i : 3 * i + 3]) for i in range(size))
    for trace in traces:
        plane = next(panels)
        _draw_path(plane, trace, traces)
        away = trace.summary()["final_distance"]
        plane.set_title(f"{trace.scenario.parameters.law}: ends {away:.2f} m away")
        if trace.scenario.parameters.explores:
            _draw_search(next(panels), plane, trace)
    d, x1, x2 = (figure.add_subplot(grid[1, size * i : size * (i + 1)]) for i in range(3))
    _draw_d(d, traces)
    for axes, name, label in ((x1, "x", "x₁ (m)"), (x2, "y", "x₂ (m)")):
        for trace in traces:
            law = trace.scenario.parameters.law
            axes.plot(trace["t"], trace[name], color=COLOURS[law], linewidth=0.6, label=law)
        axes.plot(traces[0]["t"], traces[0][f"source_{name}"], "k--", linewidth=1, label="source")
        axes.set_ylabel(label)
    for axes in (d, x1, x2):
        axes.set_xlabel("time (s)")
    _save(figure, path)


def plot_sweep(results: Sequence[dict[str, Any]], path: Path) -> None:
    """Settling time and final distance against the first setting, a line for each of the rest."""
    name, *others = results[0]["settings"]
    lines: dict[str, list[dict[str, Any]]] = {}
    for result in results:
        label = ", ".join(f"{other} = {result['settings'][other]}" for other in others)
        lines.setdefault(label or "simulated", []).append(result)
    figure = Figure(figsize=(11, 4.2), constrained_layout=True)
    settling, final = figure.subplots(1, 2)
    values = [result["settings"][name] for result in results]
    numeric = all(isinstance(value, (int, float)) for value in values)
    for index, (label, line) in enumerate(lines.items()):
        xs = [
            result["settings"][name] if numeric else str(result["settings"][name])
            for result in line
        ]
        for axes, key, style, text in (
            (settling, "settling_time", "o-", label),
            (settling, "predicted_settling_time", ":", f"{label}, averaged model"),
            (final, "final_distance", "o-", label),
        ):
            ys = np.array([result[key] for result in line], dtype=float)
            if np.isfinite(ys).any():
                axes.plot(xs, ys, style, color=f"C{index}", label=text)
    settling.axhline(
        max(r["duration"] for r in results), color="grey", linewidth=1, label="end of the runs"
    )
    for axes, label in ((settling, "settling time (s)"), (final, "final distance (m)")):
        wide = numeric and 0 < 30 * min(values) < max(values)
        axes.set(xlabel=name, ylabel=label, yscale="log")
        if wide:
            axes.set_xscale("log")
    _save(figure, path)
