"""A picture of a result: the source on the floor plan, and the readings along the way."""

from __future__ import annotations

import textwrap
from pathlib import Path

from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from newton_seeker.plots import marks
from newton_seeker.result.outcome import Result

_GREYS = ListedColormap(["0.82", "white", "#10243e"])  # unknown, free, occupied


def plot_result(result: Result, path: Path) -> None:
    """The floor plan must be upright."""
    figure = Figure(figsize=(9, 7.5), constrained_layout=True)
    axes, p = figure.subplots(), result.parameters
    if result.floor_plan is not None:
        values, cell, (left, bottom, _) = result.floor_plan
        box = (left, left + cell * values.shape[1], bottom, bottom + cell * values.shape[0])
        kinds = values.clip(max=1)
        axes.imshow(
            kinds, _GREYS, vmin=-1, vmax=1, origin="lower", extent=box, interpolation="none"
        )
        axes.set_facecolor(_GREYS(0))
    if len(result.readings):
        marks.draw_readings(axes, result.readings[:, :2], result.readings[:, 2], p.sensor)
    marks.draw_keep_out(axes, p.keep_out, result.start)
    marks.draw_start(axes, result.start)
    axes.plot(*result.pose[:2], "s", color="white", mec="black", label="end", zorder=4)
    marks.draw_peaks(axes, [peak[:2] for peak in result.peaks])
    if result.source is not None:
        marks.draw_estimate(axes, result.source, result.radius, "source")
    title = f"{result.outcome} after {result.time:.0f} s and {result.distance:.1f} m"
    axes.set_title("\n".join([title, *textwrap.wrap(result.reason, 90)]), fontsize=10)
    axes.set(xlabel=f"x in {result.frame} (m)", ylabel=f"y in {result.frame} (m)")
    axes.set_aspect("equal", adjustable="datalim")
    axes.legend(fontsize=8, loc="upper center", bbox_to_anchor=(0.5, -0.08), ncol=5, frameon=False)
    figure.savefig(path, dpi=100)
