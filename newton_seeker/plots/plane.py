"""The floor from above: the field, the building, the start and the sources."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.patches import Polygon
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from newton_seeker.control.motion import Pose
from newton_seeker.settings.laws import LAW_TABLE
from newton_seeker.world.field_map import field_map
from newton_seeker.world.fields import Field
from newton_seeker.world.room import Room
from newton_seeker.world.trace import Trace

_PALETTE = ("#d95f02", "#1b6ca8", "#c2185b", "#5e35b1", "#00897b", "#6d4c41")
_MARGIN = 0.4  # m around a building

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
    shadowed = scenario.field.kind == "lamp" and scenario.field.line_of_sight
    norm = LogNorm() if shadowed and np.nanmin(values) > 0 else None
    image = axes.imshow(values, origin="lower", extent=box, cmap="bone", alpha=0.55, norm=norm)
    axes.set(xlabel="x₁ (m)", ylabel="x₂ (m)", xlim=box[:2], ylim=box[2:])
    if room.grid is not None:
        solid, cell, origin = room.grid.solid, room.grid.cell, room.grid.origin
        grey = ListedColormap(["none", "0.2"])
        draw_cells(axes, solid, cell, origin, cmap=grey, vmin=0, vmax=1, interpolation="nearest")
        # Not a Rectangle, which Matplotlib would take for an upright box.
        edge = cell * np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * solid.shape[::-1]
        image.set_clip_path(Polygon(edge, transform=in_frame(axes, origin)))
        places = np.vstack((np.reshape(room.segments, (-1, 2)), field.peaks(t), corners))
        low, high = places.min(axis=0) - _MARGIN, places.max(axis=0) + _MARGIN
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    draw_walls(axes, room, color="black", linewidth=2 if room.grid is None else 0.7)
    axes.plot(
        *scenario.start[:2], "o", color="white", markeredgecolor="black", label="start", zorder=4
    )
    return image, draw_sources(axes, field, t)


def draw_walls(axes: Any, room: Room, **style: Any) -> None:
    """Draw the walls, and the outline of all that is solid."""
    lines = np.reshape(room.segments, (-1, 2, 2))
    axes.add_collection(LineCollection(list(lines), capstyle="projecting", **style), autolim=False)


def draw_sources(axes: Any, field: Field, t: float) -> Any:
    """Mark the sources' places at time `t`."""
    style = {"color": "gold", "markeredgecolor": "black", "markersize": 15, "zorder": 5}
    return axes.plot(*zip(*field.peaks(t)), "*", label="source", **style)[0]
