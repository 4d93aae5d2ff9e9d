"""A floor as square cells, each free or solid, with exact rays and distances."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.motion import Pose, placed_at, seen_from

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

_ONE_WALL = 0.15  # m; solid stretches closer than this, as along a ragged wall, count once
_NUDGE = (1.3e-7, 2.9e-7)  # cells; keeps a ray from slipping exactly between two cells' corners


class Grid:
    """`free[row, column]` has its lower left corner at cell·(column, row) in the frame `origin`.

    All beyond the array is solid. `doubtful` marks free cells that were probably never mapped.
    """

    def __init__(
        self, free: Mask, cell: float, origin: Pose = (0.0, 0.0, 0.0), doubtful: Mask | None = None
    ) -> None:
        rows, columns = (np.flatnonzero(free.any(axis=axis)) for axis in (1, 0))
        used = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        self.solid: Mask = np.ascontiguousarray(np.pad(~free[used], 1, constant_values=True))
        self.doubtful = np.pad((np.zeros_like(free) if doubtful is None else doubtful)[used], 1)
        self.cell = cell
        corner = placed_at(origin, cell * (int(columns[0]) - 1), cell * (int(rows[0]) - 1))
        self.origin: Pose = (*corner, origin[2])

    def _in_cells(self, x: Any, y: Any) -> tuple[Any, Any]:
        u, v = seen_from(self.origin, x, y)
        return u / self.cell + _NUDGE[0], v / self.cell + _NUDGE[1]

    def _at(self, mask: Mask, u: Any, v: Any) -> Any:
        rows, columns = mask.shape
        row = np.minimum(np.maximum(v, 0), rows - 1).astype(int)
        return mask[row, np.minimum(np.maximum(u, 0), columns - 1).astype(int)]

    def look_up(self, mask: Mask, x: Any, y: Any) -> Any:
        """The entries of `solid` or `doubtful` at places, which may be arrays."""
        return self._at(mask, *self._in_cells(x, y))

    def clearance(self, x: float, y: float) -> float:
        """The distance to the nearest solid cell's edge; 0 inside one."""
        u, v = self._in_cells(x, y)
        rows, columns = self.solid.shape
        if not (0 <= u < columns and 0 <= v < rows):
            return 0.0
        half = 16
        while True:
            left, bottom = max(int(u) - half, 0), max(int(v) - half, 0)
            j, i = self.solid[bottom : int(v) + half + 1, left : int(u) + half + 1].nonzero()
            if len(i):
                du = np.maximum(np.abs(i + (left + 0.5 - u)) - 0.5, 0.0)
                dv = np.maximum(np.abs(j + (bottom + 0.5 - v)) - 0.5, 0.0)
                nearest = math.sqrt((du * du + dv * dv).min())
                if nearest <= half:
                    return nearest * self.cell
            half *= 2

    def open_place_near(self, x: float, y: float) -> tuple[float, float]:
        """The nearest place with half a metre of clearance, or as much as there is."""
        from scipy import ndimage  # slow to import

        clearance = ndimage.distance_transform_cdt(~self.solid)
        rows, columns = (clearance >= min(0.5 / self.cell + 1.0, clearance.max())).nonzero()
        u, v = self._in_cells(x, y)
        best = np.argmin(np.hypot(columns + 0.5 - u, rows + 0.5 - v))
        return placed_at(self.origin, *(self.cell * (a[best] + 0.5) for a in (columns, rows)))

    def cast(self, x: float, y: float, angles: Array, reach: float) -> Array:
        """The distance along each ray to the first solid cell; inf if beyond `reach`.

        A ray enters a cell across a column's edge or a row's. The first half of each array
        follows the rays across columns, and the second across rows.
        """
        u, v = self._in_cells(x, y)
        rows, columns = self.solid.shape
        if not (0 <= u < columns and 0 <= v < rows) or self.solid[int(v), int(u)]:
            return np.zeros(len(angles))
        turned = angles - self.origin[2]
        along = np.array((np.cos(turned), np.sin(turned)))
        start, stride = np.array([[u % 1.0], [v % 1.0]]), np.array([[rows], [columns]], float)
        here = np.array(((int(u) * rows + v,), (self.solid.size + int(v) * columns + u,)))
        sign, pace = np.copysign(1.0, along), 1.0 / np.maximum(np.abs(along), 1e-9)
        first = np.where(sign > 0, 1.0 - start, start)
        slope, leap = along[::-1] * pace, sign * stride
        # At each edge the index grows by the same amount. One that runs off its row lies beyond
        # the solid border, which the ray has hit before.
        line = np.stack((here + leap + first * slope, leap + slope), axis=-1).reshape(-1, 2)
        edges = math.ceil(min(reach / self.cell, max(rows, columns))) + 2
        index = line @ np.array((np.ones(edges), np.arange(edges)))
        hits = self._both_ways.take(index.astype(np.intp), mode="clip")
        hits[:, -1] = True  # out of reach
        nearest = ((first + hits.argmax(axis=1).reshape(2, -1)) * pace).min(axis=0) * self.cell
        return np.where(nearest <= reach, nearest, np.inf)

    @functools.cached_property
    def _both_ways(self) -> Mask:
        """`solid` column by column, and then row by row."""
        return np.concatenate((self.solid.T.ravel(), self.solid.ravel()))

    def walls_between(self, a: tuple[float, float], b: tuple[float, float]) -> int:
        """How many solid stretches the straight line crosses."""
        (u0, v0), (u1, v1) = self._in_cells(*a), self._in_cells(*b)
        shares = [np.array((0.0, 1.0))]
        for p, q, size in ((u0, u1, self.solid.shape[1]), (v0, v1, self.solid.shape[0])):
            if p != q:
                edges = np.arange(max(math.ceil(min(p, q)), 0), min(max(p, q), size))
                shares.append((edges - p) / (q - p))
        ends = np.sort(np.concatenate(shares))
        middles = 0.5 * (ends[1:] + ends[:-1])
        solid = self._at(self.solid, u0 + (u1 - u0) * middles, v0 + (v1 - v0) * middles)
        gaps = ends[:-1][solid][1:] - ends[1:][solid][:-1]
        return int(solid.any()) + int(np.count_nonzero(gaps * math.dist(a, b) > _ONE_WALL))

    @functools.cached_property
    def outline(self) -> Array:
        """Rows of x1, y1, x2, y2: the straight runs of edges between free and solid."""
        pieces = []
        for solid, order in ((self.solid, [0, 1, 2, 3]), (self.solid.T, [1, 0, 3, 2])):
            edges = solid[1:] != solid[:-1]
            line, place = (edges[:, 1:] != edges[:, :-1]).nonzero()
            runs = np.column_stack((place[::2], line[::2], place[1::2], line[::2]))
            pieces.append(runs[:, order] + 1)
        ahead, left = self.cell * np.concatenate(pieces).reshape(-1, 2).T
        return np.column_stack(placed_at(self.origin, ahead, left)).reshape(-1, 4)
