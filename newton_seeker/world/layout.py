"""Tell walls from loose furniture, and rooms from doors, in an array of solid cells."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from newton_seeker.world.grid import Array, Mask

_LOOSE = 1.0  # m; anything that stands alone and is no longer than this is not a wall
_HALF_DOOR = 0.55  # m


def clearance_of(solid: Mask, cell: float) -> Array:
    """Metres from the middle of each cell to the nearest solid one, or to the array's edge."""
    cells = ndimage.distance_transform_edt(np.pad(~solid, 1))[1:-1, 1:-1]
    return np.asarray(cell * np.maximum(cells - 0.5, 0.0))


def walls_of(solid: Mask, cell: float) -> Mask:
    """The solid cells without legs, crates and lamps. Large furniture counts as wall."""
    pieces, _ = ndimage.label(solid, np.ones((3, 3)))
    lengths = [max(s.stop - s.start for s in box) for box in ndimage.find_objects(pieces)]
    return np.asarray((cell * np.array([0, *lengths]) > _LOOSE)[pieces])


def rooms_of(walls: Mask, cell: float) -> NDArray[np.int32]:
    """A number for the open middle of each room, which no door joins to another; 0 elsewhere."""
    return np.asarray(ndimage.label(clearance_of(walls, cell) > _HALF_DOOR)[0])
