"""Correct odometry's drift by laying each scan over the walls that were seen before."""

from __future__ import annotations

import numpy as np

from newton_seeker.search.mapping.occupancy import CELL, SIZE, Array, cell_of, place_of

_COARSER = 2  # one landmark is kept for each square of this many cells a side
_AROUND = np.mgrid[-1:2, -1:2].reshape(2, 1, 9)
_STEP = _COARSER * CELL / 250.0  # m, of a landmark's stored offset
_TRUST = np.diag((60.0, 60.0, 150.0))  # in odometry: x, y and heading weigh as this many returns
_OUTLIER = 0.05  # m off a wall, at which a return counts half
_FEWEST = 15  # returns on known walls


class Matcher:
    """Point-to-line ICP. Along a corridor, where walls say nothing, odometry stands."""

    def __init__(self) -> None:
        # The first return in each square, as offsets from 1 to 251; 0 is none.
        self._landmarks = np.zeros((SIZE // _COARSER, SIZE // _COARSER, 2), np.uint8)

    def correction(self, lidar: complex, points: Array) -> tuple[complex, float]:
        """The shift, and the turn about the lidar, that fit `points`, given in order of angle."""
        points, normals = _on_walls(points)
        if len(points) < _FEWEST:
            return 0j, 0.0
        rows, columns = np.array(cell_of(points))[..., None] // _COARSER + _AROUND
        stored = self._landmarks[rows, columns].astype(float)
        landmarks = _corner(rows, columns) + _STEP * (
            (stored[..., 0] - 1) + 1j * (stored[..., 1] - 1)
        )
        known = stored[..., 0] > 0
        matched = known.any(axis=1)
        if np.count_nonzero(matched) < _FEWEST:
            return 0j, 0.0
        gaps = np.where(known, landmarks - points[:, None], 0.0)
        weights = known * np.exp(-((np.abs(gaps) / 0.1) ** 2))
        gaps = (gaps * weights).sum(axis=1)[matched] / weights.sum(axis=1)[matched]
        normals, arms = normals[matched], points[matched] - lidar
        errors = (gaps * normals.conj()).real
        jacobian = np.column_stack((normals.real, normals.imag, (1j * arms * normals.conj()).real))
        step = np.zeros(3)
        for _ in range(2):
            weighted = jacobian.T / (1.0 + ((errors - jacobian @ step) / _OUTLIER) ** 2)
            step = np.linalg.solve(weighted @ jacobian + _TRUST, weighted @ errors)
        return complex(step[0], step[1]), float(step[2])

    def add(self, points: Array) -> None:
        """Keep the points that fall where there is no landmark yet."""
        rows, columns = np.array(cell_of(points)) // _COARSER
        new = self._landmarks[rows, columns, 0] == 0
        offsets = (points[new] - _corner(rows[new], columns[new])) / _STEP
        self._landmarks[rows[new], columns[new]] = (
            np.column_stack((offsets.real, offsets.imag)) + 1.5
        )


def _corner(rows: Array, columns: Array) -> Array:
    corners: Array = place_of(_COARSER * rows - 0.5, _COARSER * columns - 0.5)
    return corners


def _on_walls(points: Array) -> tuple[Array, Array]:
    """The points that lie in line with their neighbours, and the normals of those lines."""
    reach = max(len(points) // 60, 2)
    before, after = points - np.roll(points, reach), np.roll(points, -reach) - points
    along = before + after
    length = np.abs(along)
    straight = np.abs((before * after.conj()).imag) < 0.03 * length
    straight &= (length > 0.08) & (length < 1.0)
    return points[straight], 1j * along[straight] / length[straight]
