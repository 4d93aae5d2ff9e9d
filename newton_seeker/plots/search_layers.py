"""What the search law knows: its map, belief, route and estimate, laid over the true world."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from newton_seeker.control.motion import Pose, moved, placed_at
from newton_seeker.control.seeker import Seeker
from newton_seeker.plots import marks
from newton_seeker.plots.plane import draw_cells, draw_walls
from newton_seeker.search.view import Raster, SearchView
from newton_seeker.world import loop
from newton_seeker.world.room import Room
from newton_seeker.world.trace import Trace

_UNSEEN, _OCCUPIED, _BELIEF, _ROUTE = "0.82", "#10243e", "#ff6d00", "#00a152"
_MAP_COLOURS = ListedColormap(["none", "white", _OCCUPIED])
_BELIEF_COLOURS = LinearSegmentedColormap.from_list("belief", [f"{_BELIEF}00", f"{_BELIEF}d0"], 12)
_VAGUE = 20.0  # m²; a belief that is spread wider than this is drawn fainter


class Snapshot(NamedTuple):
    """A view, and where its frame lies in the world if the robot is where it truly is."""

    view: SearchView
    origin: Pose
    peaks: Sequence[tuple[float, float]] = ()  # in the world


def replay(trace: Trace, rows: Sequence[int]) -> Iterator[Snapshot | None]:
    """What the seeker knew at each of the trace's `rows`, which must not fall.

    A trace does not hold that, so the scenario is run again; a run over ROS takes the same course.
    None stands for a row with no view, or at which the trace has taken another course.
    """
    again, seeker = Trace(trace.scenario), Seeker(trace.scenario.parameters)
    ticks = loop.run(again, seeker)
    xs, ys, headings = trace["x"], trace["y"], trace["heading"]
    for row in rows:
        for _ in range(row + 1 - len(again)):
            next(ticks)
        view, pose = seeker.view, (xs[row], ys[row], headings[row])
        agrees = math.dist(pose[:2], (again["x"][row], again["y"][row])) < 0.01
        if view and agrees:
            peaks = [placed_at(pose, ahead, left) for ahead, left, _ in seeker.peaks]
            yield Snapshot(view, moved(pose, view.pose, (0.0, 0.0, 0.0)), peaks)
        else:
            yield None


class SearchPanel:
    """Axes that show one Snapshot at a time, with the limits of `like`."""

    def __init__(self, axes: Any, like: Any, room: Room) -> None:
        self._axes = axes
        self._artists: list[Any] = []
        axes.set(xlim=like.get_xlim(), ylim=like.get_ylim(), xlabel=like.get_xlabel())
        axes.set(aspect="equal", facecolor=_UNSEEN, title="what the robot knows")
        draw_walls(axes, room, color="0.62", linewidth=0.6, zorder=0.5)
        (self._route,) = axes.plot([], [], color=_ROUTE, linewidth=2, zorder=4, label="route")
        self.legend_entries = [
            Patch(color=_UNSEEN, label="unseen"),
            Patch(color=_OCCUPIED, label="obstacle"),
            Patch(color=_BELIEF, alpha=0.7, label="belief"),
            self._route,
            Line2D([], [], ls="", marker="+", label="estimate, 90 %", **marks.ESTIMATE_STYLE),
            Line2D([], [], ls="", marker="^", label="peak", **marks.PEAK_STYLE),
        ]

    def show(self, snapshot: Snapshot | None) -> None:
        """Replace what is shown."""
        while self._artists:
            self._artists.pop().remove()
        self.show_route(snapshot)
        if snapshot is None:
            return
        view, origin, peaks = snapshot
        kinds = view.occupancy._replace(values=np.sign(view.occupancy.values))
        self._draw(kinds, origin, cmap=_MAP_COLOURS, vmin=-1, vmax=1, zorder=1)
        top = view.belief.values.max(initial=view.belief.cell**2 / _VAGUE)
        self._draw(view.belief, origin, cmap=_BELIEF_COLOURS, vmin=0, vmax=top, zorder=2)
        self._artists += marks.draw_peaks(self._axes, peaks)
        if view.estimate is not None:
            place = placed_at(origin, *view.estimate)
            self._artists += marks.draw_estimate(self._axes, place, view.radius)

    def show_route(self, snapshot: Snapshot | None, label: str = "route") -> None:
        """Replace only the route."""
        self._route.set_label(label)
        route = [placed_at(snapshot.origin, *p) for p in snapshot.view.route] if snapshot else []
        self._route.set_data(*np.reshape(route, (-1, 2)).T)

    def _draw(self, raster: Raster, origin: Pose, **style: Any) -> None:
        corner = (*placed_at(origin, *raster.origin), origin[2])
        image = draw_cells(
            self._axes, raster.values, raster.cell, corner, interpolation="nearest", **style
        )
        self._artists.append(image)
