"""A picture of a recorded run."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from newton_seeker.plots import marks
from newton_seeker.records.trajectory import Array
from newton_seeker.report.recorded_run import Analysis

_MARGIN = 1.0  # m of the belief that are shown around the path and the radius
_PAUSE = 5.0  # s with no message, across which no line is drawn


def plot_recording(analysis: Analysis, path: Path) -> None:
    """The path coloured by the reading, the belief, and the reading and commands over time."""
    figure = Figure(figsize=(12, 9), layout="constrained")
    layout: Any = [["path", "belief"], ["reading"] * 2, ["commands"] * 2]
    axes = figure.subplot_mosaic(layout, gridspec_kw={"height_ratios": [3, 1, 1]})
    track = analysis.run.track
    way = np.insert(track.poses[:, :2], np.flatnonzero(track.paused) + 1, math.nan, axis=0)
    for name in ("path", "belief"):
        axes[name].plot(*way.T, color="0.6", linewidth=0.5, zorder=1)
        marks.draw_start(axes[name], way[0])
        axes[name].set(xlabel="x (m)", ylabel="y (m)")

    marks.draw_readings(axes["path"], analysis.poses[:, :2], analysis.values, analysis.sensor)
    star: dict[str, Any] = {"color": "red", "mec": "black", "markersize": 14, "zorder": 5}
    axes["path"].plot(*analysis.strongest[:2], "*", label="strongest place", **star)
    axes["path"].set_title(f"the path in {analysis.run.topics['odometry']}")
    axes["path"].set_aspect("equal", adjustable="datalim")
    _draw_belief(axes["belief"], analysis)

    _draw_series(axes["reading"], *analysis.readings, linewidth=0.6)
    axes["reading"].set(ylabel=marks.READING_LABELS[analysis.sensor])
    _draw_commands(axes["commands"], analysis)
    axes["commands"].sharex(axes["reading"])
    for each in axes.values():
        if each.get_legend_handles_labels()[0]:
            each.legend(fontsize=8, loc="upper right")
    figure.savefig(path, dpi=100)


def _draw_belief(axes: Any, analysis: Analysis) -> None:
    source = analysis.source
    if source is None:
        axes.set_title("the robot did not move, so the source cannot be placed")
        return
    values, (left, bottom), cell = source.belief
    box = (left, left + cell * values.shape[1], bottom, bottom + cell * values.shape[0])
    axes.imshow(values, origin="lower", extent=box, cmap="Oranges", vmin=0, zorder=0)
    marks.draw_estimate(axes, source.estimate, source.radius)
    reach = np.add(source.estimate, [[-source.radius], [source.radius]])
    shown = np.vstack((analysis.poses[:, :2], reach))
    xlim, ylim = zip(shown.min(axis=0) - _MARGIN, shown.max(axis=0) + _MARGIN)
    title = "where the source is" if analysis.conclusive else "the drive cannot tell where it is"
    axes.set(xlim=xlim, ylim=ylim, title=title)


def _draw_commands(axes: Any, analysis: Analysis) -> None:
    times, speeds, yaw_rates = analysis.run.commands.T
    axes.set(xlabel="time (s)", ylabel="commands")
    if len(times):
        _draw_series(axes, times, speeds, label="speed (m/s)", linewidth=0.8)
        _draw_series(axes, times, yaw_rates, label="yaw rate (rad/s)", linewidth=0.8)
    else:
        axes.text(0.5, 0.5, "none were recorded", ha="center", transform=axes.transAxes)
    for state in analysis.states():
        if state["state"] in ("found", "stopped"):
            colour = "green" if state["state"] == "found" else "red"
            shown = state["state"] in axes.get_legend_handles_labels()[1]
            span = state["time"], state["time"] + state["duration"]
            axes.axvspan(*span, color=colour, alpha=0.12, label=None if shown else state["state"])


def _draw_series(axes: Any, times: Array, values: Array, **style: Any) -> None:
    gaps = np.diff(times)
    breaks = np.flatnonzero(gaps > max(_PAUSE, 3 * np.median(gaps) if len(gaps) else 0)) + 1
    axes.plot(*(np.insert(each, breaks, math.nan) for each in (times, values)), **style)
