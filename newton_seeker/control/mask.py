"""A keep-out mask: a grid of forbidden cells, and its outline."""

from __future__ import annotations

import cmath
import math

import numpy as np

from newton_seeker.control.guard.scan import Flags, Points
from newton_seeker.control.motion import Pose

_SPACING = 0.05  # m, at most, between the points of the outline
_REACH = 10.0  # m from the robot, beyond which the outline does not matter yet


class Mask:
    """`forbidden[row, column]` is the cell whose lower left corner is at cell·(column, row)."""

    def __init__(self, forbidden: Flags, cell: float) -> None:
        self._forbidden, self._cell = forbidden, cell
        padded = np.pad(forbidden, 1)
        count = math.ceil(cell / _SPACING - 1e-3)
        along = (np.arange(count) + 0.5) / count
        sides = []
        for axis, direction in ((0, 1.0), (1, 1j)):  # the cells' lower sides, then their left ones
            rows, columns = np.diff(padded, axis=axis).nonzero()
            corners = columns + 1j * rows - direction
            sides.append(np.add.outer(corners, direction * along).ravel())
        self._outline: Points = cell * np.concatenate(sides)
        self.is_empty = not len(self._outline)

    def seen_from(self, pose: Pose) -> tuple[Points, bool]:
        """The outline nearby, as ahead + i·left of `pose`, and whether `pose` is forbidden."""
        places = (self._outline - complex(pose[0], pose[1])) * cmath.exp(-1j * pose[2])
        row, column = pose[1] / self._cell, pose[0] / self._cell
        rows, columns = self._forbidden.shape
        within = 0 <= row < rows and 0 <= column < columns
        inside = within and bool(self._forbidden[int(row), int(column)])
        return places[np.abs(places) <= _REACH], inside
