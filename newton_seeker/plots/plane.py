"""The floor from above: the field, the building, the start and the sources."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, LogNorm, to_rgba_array
from matplotlib.patches import Polygon
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray
from PIL import Image

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.plots import marks
from newton_seeker.settings.laws import LAW_TABLE
from newton_seeker.world.field_map import field_map
from newton_seeker.world.fields import Field
from newton_seeker.world.grid import Grid
from newton_seeker.world.room import Room
from newton_seeker.world.trace import Trace

_PALETTE = ("#d95f02", "#1b6ca8", "#c2185b", "#5e35b1", "#00897b", "#6d4c41")
_MARGIN = 0.4  # m around a building
_MOST_CELLS = 1200  # along a side of a map; a picture has fewer pixels
_DARK = 1e-3  # share of the brightest light, below which all is drawn alike

COLOURS = dict(zip(LAW_TABLE, cycle(_PALETTE)))


def in_frame(axes: Any, origin: Pose) -> Any:
    """The transform for what is given in a frame that lies at `origin` in the world."""
    return Affine2D().rotate(origin[2]).translate(*origin[:2]) + axes.transData


def draw_cells(axes: Any, values: NDArray[Any], cell: float, origin: Pose, **style: Any) -> Any:
    """Draw `values[row, column]`, with its lower left corner at `origin`, and keep the view."""
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
    box = (0.0, cell * values.shape[1], 0.0, cell * values.shape[0])
    image = axes.imshow(
        values, origin="lower", extent=box, transform=in_frame(axes, origin), **style
    )
    axes.set(**limits)
    return image


def draw_world(axes: Any, trace: Trace, field: Field, extent: Sequence[Trace], t: float) -> Any:
    """Draw the field at time `t`, the walls and the start, with room for the paths in `extent`.

    Returns the field's image, and the marks of the sources.
    """
    scenario, room = trace.scenario, Room(trace.scenario.room)
    corners = [(pick(each["x"]), pick(each["y"])) for each in extent for pick in (min, max)]
    xs, ys, values = field_map(scenario, field, t, 120, corners)
    box = (xs[0], xs[-1], ys[0], ys[-1])
    # Behind a wall, light is a hundredth of what it is under the lamp.
    norm, top = None, np.nanmax(values, initial=0.0)
    if scenario.field.unit == "lx" and top > 0 and (scenario.field.line_of_sight or room.grid):
        values = np.maximum(values, _DARK * top)
        norm = LogNorm()
    image = axes.imshow(values, origin="lower", extent=box, cmap="bone", alpha=0.55, norm=norm)
    axes.set(xlabel="x₁ (m)", ylabel="x₂ (m)", xlim=box[:2], ylim=box[2:])
    if (grid := room.grid) is not None:
        _draw_solid(axes, grid, "0.2")
        # Not a Rectangle, which Matplotlib would take for an upright box.
        edge = grid.cell * np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * grid.solid.shape[::-1]
        edge = np.array([placed_at(grid.origin, *corner) for corner in edge])
        image.set_clip_path(Polygon(edge, transform=axes.transData))
        places = np.vstack((edge, _lines(room).reshape(-1, 2), field.peaks(t), corners))
        low, high = places.min(axis=0) - _MARGIN, places.max(axis=0) + _MARGIN
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    draw_walls(axes, room, color="black", linewidth=2 if room.grid is None else 0.7)
    _draw_hazards(axes, room)
    marks.draw_keep_out(axes, scenario.parameters.keep_out, scenario.start)
    marks.draw_start(axes, scenario.start)
    return image, draw_sources(axes, field, t)


def draw_walls(axes: Any, room: Room, **style: Any) -> None:
    """Draw the walls, and the outline of all that is solid. A huge map's is too fine to show."""
    lines = _lines(room)
    if room.grid is not None and max(room.grid.solid.shape) <= _MOST_CELLS:
        lines = np.vstack((lines, room.grid.outline.reshape(-1, 2, 2)))
    axes.add_collection(LineCollection(list(lines), capstyle="projecting", **style), autolim=False)


def _lines(room: Room) -> NDArray[np.float64]:
    """The ends of the walls that are not a grid's."""
    return np.reshape(Room(replace(room.spec, map="", plan="none")).segments, (-1, 2, 2))


def _draw_solid(axes: Any, grid: Grid, colour: str) -> None:
    """A huge grid is drawn in blocks, each as dark as the share of it that is solid."""
    block = math.ceil(max(grid.solid.shape) / _MOST_CELLS)
    share = np.asarray(Image.fromarray(grid.solid).convert("L").reduce(block)) / 255.0
    shades = LinearSegmentedColormap.from_list("solid", to_rgba_array([colour] * 2, (0, 1)))
    style = {"cmap": shades, "vmin": 0, "vmax": 1, "interpolation": "antialiased"}
    draw_cells(axes, np.sqrt(share), block * grid.cell, grid.origin, **style)


def _draw_hazards(axes: Any, room: Room) -> None:
    """What lies below the lidar, and where people walk."""
    for index, (x1, y1, x2, y2) in enumerate(room.spec.low_boxes):
        label = None if index else "below the lidar"
        axes.fill((x1, x2, x2, x1), (y1, y1, y2, y2), fc="#ffb300", ec="black", ls=":", label=label)
    for index, (x1, y1, x2, y2, *_) in enumerate(room.spec.people):
        axes.plot((x1, x2), (y1, y2), "o:", color="#6a1b9a", label=None if index else "person")


def draw_sources(axes: Any, field: Field, t: float) -> Any:
    """Mark the sources' places at time `t`."""
    style = {"color": "gold", "markeredgecolor": "black", "markersize": 15, "zorder": 5}
    return axes.plot(*zip(*field.peaks(t)), "*", label="source", **style)[0]
