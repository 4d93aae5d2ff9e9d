"""A result's floor plan in map_server's format."""

from __future__ import annotations

import numpy as np
import yaml
from numpy.typing import NDArray
from scipy import ndimage

from newton_seeker.result.outcome import FloorPlan, Result

_FREE, _OCCUPIED, _UNKNOWN = 0, 100, -1
_WALL_SHARE = 0.3  # of a new cell; any less, and walls thicken; any more, and thin ones leak


def upright(result: Result) -> FloorPlan | None:
    """What is known of the floor, on cells along the frame's axes: Nav2 ignores a map's yaw.

    The floor on which the robot began is free, even if its lidar never saw it.
    """
    if result.floor_plan is None:
        return None
    values, cell, origin = result.floor_plan
    rows, columns = np.nonzero(values != _UNKNOWN)
    # The centre of the first cell, and the way from one column to the next, as x + iy.
    step = cell * np.exp(1j * origin[2])
    first = complex(*origin[:2]) + step * (0.5 + 0.5j)
    centres = np.append(first + step * (columns + 1j * rows), complex(*result.start[:2]))
    known = np.column_stack((centres.real, centres.imag))
    body = result.parameters.robot_radius + cell
    low, high = known.min(axis=0) - body - 1.5 * cell, known.max(axis=0) + body + 2.0 * cell
    low = known[0] - cell * (np.ceil((known[0] - low) / cell) + 0.5)  # keep the cells, if upright
    x, y = np.meshgrid(*(np.arange(a + 0.5 * cell, b, cell) for a, b in zip(low, high)))
    index = (x + 1j * y - first) / step

    def share(kind: int) -> NDArray[np.float64]:
        places = (index.imag, index.real)
        flags = (values == kind).astype(float)
        return np.asarray(ndimage.map_coordinates(flags, places, order=1, mode="grid-constant"))

    under_robot = np.hypot(x - result.start[0], y - result.start[1])
    occupied = (share(_OCCUPIED) > _WALL_SHARE) & (under_robot > body - cell)
    free = (share(_FREE) > 0.5) | (under_robot <= body)
    cells = np.select((occupied, free), (_OCCUPIED, _FREE), _UNKNOWN).astype(np.int8)
    return FloorPlan(cells, cell, (float(low[0]), float(low[1]), 0.0))


def image(plan: FloorPlan) -> bytes:
    """A PGM file in map_saver's three greys."""
    greys = np.select((plan.values == _FREE, plan.values == _OCCUPIED), (254, 0), 205)
    height, width = greys.shape
    return f"P5\n{width} {height}\n255\n".encode() + greys[::-1].astype(np.uint8).tobytes()


def header(plan: FloorPlan, image_name: str) -> str:
    """The YAML file. With this free_thresh, unmapped grey is read as unknown."""
    entries = {
        "image": image_name,
        "mode": "trinary",
        "resolution": float(plan.cell),
        "origin": [round(part, 4) for part in plan.origin],
        "negate": 0,
        "occupied_thresh": 0.65,
        "free_thresh": 0.196,
    }
    return yaml.safe_dump(entries, sort_keys=False, default_flow_style=None)
