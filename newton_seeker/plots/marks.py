"""The marks that pictures of runs, bags and results share. Each returns what it has drawn."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm, Normalize
from matplotlib.patches import Circle, Polygon
from numpy.typing import NDArray

from newton_seeker.control.motion import Pose, placed_at

ESTIMATE_STYLE: dict[str, Any] = {"color": "#c51162", "markersize": 11, "mew": 2, "zorder": 7}
PEAK_STYLE: dict[str, Any] = {"color": "#00b8d4", "mec": "black", "markersize": 8, "zorder": 6}
READING_LABELS = {"rf": "reading (dBm)", "light": "reading (lx or counts)", "raw": "reading"}

_MOST_DOTS = 20_000
_WIDE_RANGE = 30.0  # light that spans more than this factor gets a logarithmic scale


def draw_start(axes: Any, start: Sequence[float]) -> list[Any]:
    """Where the robot began."""
    return list(axes.plot(*start[:2], "o", color="white", mec="black", label="start", zorder=4))


def draw_estimate(
    axes: Any, place: tuple[float, float], radius: float | None, name: str = "estimate"
) -> list[Any]:
    """A cross, and the circle that holds the source nine times in ten."""
    label = "{} ({:.2f}, {:.2f})".format(name, *place)
    if radius is None:
        return list(axes.plot(*place, "+", label=label, **ESTIMATE_STYLE))
    circle = Circle(place, radius, fill=False, color=ESTIMATE_STYLE["color"], zorder=7)
    label += f", 90 % within {radius:.2f} m"
    return [*axes.plot(*place, "+", label=label, **ESTIMATE_STYLE), axes.add_patch(circle)]


def draw_peaks(axes: Any, places: Sequence[tuple[float, float]]) -> list[Any]:
    """Peaks of the signal that the robot has found."""
    return list(axes.plot(*zip(*places), "^", label="peak", **PEAK_STYLE)) if places else []


def draw_keep_out(axes: Any, keep_out: Sequence[float], start: Pose) -> list[Any]:
    """The rectangles of the `keep_out` parameter, for a search that began at `start`."""
    style: dict[str, Any] = {"fill": False, "hatch": "///", "color": "#d50000", "zorder": 2.5}
    drawn: list[Any] = []
    for x1, y1, x2, y2 in np.reshape(keep_out, (-1, 4)):
        corners = [placed_at(start, x, y) for x, y in ((x1, y1), (x2, y1), (x2, y2), (x1, y2))]
        drawn.append(
            axes.add_artist(Polygon(corners, label=None if drawn else "keep out", **style))
        )
    return drawn


def draw_readings(
    axes: Any, places: NDArray[np.float64], values: NDArray[np.float64], sensor: str
) -> Any:
    """Dots in the colour of the reading, and their scale."""
    every = math.ceil(len(values) / _MOST_DOTS)
    low, high = np.percentile(values, [1, 99])
    norm = Normalize(low, high)
    if sensor == "light" and high > _WIDE_RANGE * low:
        norm = LogNorm(max(low, 1e-3 * high), high, clip=True)
    dots = axes.scatter(*places[::every].T, c=values[::every], s=9, norm=norm, zorder=2)
    axes.figure.colorbar(dots, ax=axes, label=READING_LABELS[sensor], shrink=0.8)
    return dots
