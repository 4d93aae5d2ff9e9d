"""Sample a field on a grid, for a picture."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.motion import placed_at
from newton_seeker.world.fields import Field
from newton_seeker.world.room import Room
from newton_seeker.world.scenario import Scenario

Array = NDArray[np.float64]


def field_map(
    scenario: Scenario, field: Field, t: float, cells: int, also: Sequence[tuple[float, float]] = ()
) -> tuple[Array, Array, Array]:
    """x, y and values[y, x] on a square around the start, the sources, the walls and `also`."""
    places = [*_landmarks(scenario, field), *also]
    low, high = np.min(places, axis=0), np.max(places, axis=0)
    half = 0.55 * float((high - low).max()) + 0.7
    xs, ys = (np.linspace(middle - half, middle + half, cells) for middle in 0.5 * (low + high))
    return xs, ys, _values(field, xs, ys, t)


def scene_box(scenario: Scenario, field: Field) -> tuple[float, float, float, float]:
    """Left, bottom, right and top of the building, or of the open floor where the robot will be."""
    places, margin = _landmarks(scenario, field), 0.3 if scenario.room.has_walls else 1.5
    (left, bottom), (right, top) = np.min(places, 0).tolist(), np.max(places, 0).tolist()
    return left - margin, bottom - margin, right + margin, top + margin


def smooth_map(scenario: Scenario, field: Field, t: float, cells: int) -> tuple[Array, Array]:
    """places[row, column] over `scene_box`, and the values there; NaN where there are none near.

    A radio's multipath is finer than a cell, and would show as speckle, so it is averaged away.
    """
    from scipy import ndimage  # slow to import

    left, bottom, right, top = scene_box(scenario, field)
    cell = max(right - left, top - bottom) / cells
    xs, ys = (np.linspace(a, b, 2 + int((b - a) / cell)) for a, b in ((left, right), (bottom, top)))
    values, spread = _values(field, xs, ys, t), 1.5 if scenario.parameters.sensor == "rf" else 0.4
    total, weight = (
        ndimage.gaussian_filter(each, spread, mode="nearest")
        for each in (np.nan_to_num(values), 1.0 * np.isfinite(values))
    )
    return np.stack(np.meshgrid(xs, ys), -1), total / np.where(weight > 1e-3, weight, np.nan)


def _landmarks(scenario: Scenario, field: Field) -> list[tuple[float, float]]:
    places = [scenario.start[:2], *field.peaks(0.0), *((x, y) for _, x, y in scenario.field.moves)]
    for x1, y1, x2, y2 in Room(replace(scenario.room, map="", plan="none")).segments:
        places += [(x1, y1), (x2, y2)]
    if grid := Room(scenario.room).grid:  # its outline could have millions of segments
        height, width = (grid.cell * count for count in grid.solid.shape)
        places += [placed_at(grid.origin, x, y) for x in (0.0, width) for y in (0.0, height)]
    return places


def _values(field: Field, xs: Array, ys: Array, t: float) -> Array:
    return np.array([[field.value(x, y, t) for x in xs.tolist()] for y in ys.tolist()])
