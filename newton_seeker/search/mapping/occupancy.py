"""An occupancy grid from the lidar, and each cell's distance from the nearest obstacle."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

Array = NDArray[Any]
Box = tuple[slice, slice]  # rows and columns

CELL = 0.05  # m
SIZE = 3360  # cells along a side. The system commits memory only for the part that is used
HALF_WIDTH = 0.5 * SIZE * CELL
SIGHT = 4.0  # m; farther returns are too sparse to map
OPEN = 0.7  # m; more clearance than this makes no difference

_HIT, _MOST = 2, 8  # what a return adds to a cell's count, and its cap. A beam through it takes 1
_SECTORS = 360
_RADIUS = round(SIGHT / CELL)
_OFFSETS = CELL * np.add.outer(*(np.arange(-_RADIUS, _RADIUS + 1) * unit for unit in (1j, 1)))
_DISTANCE = np.abs(_OFFSETS).astype(np.float32)
_SECTOR = np.rint(np.angle(_OFFSETS) * _SECTORS / math.tau).astype(np.intp) % _SECTORS
_SECTOR_BEARINGS = np.arange(_SECTORS) * math.tau / _SECTORS
_RAYS = np.exp(1j * _SECTOR_BEARINGS[::2])[:, None]


def cell_of(places: Any) -> tuple[Any, Any]:
    """The rows and columns of places."""
    scaled = np.asarray(places) / CELL + (1 + 1j) * (SIZE // 2)
    return scaled.imag.astype(np.intp), scaled.real.astype(np.intp)


def place_of(rows: Any, columns: Any) -> Any:
    """The centres of cells."""
    return CELL * ((columns + 0.5 - SIZE // 2) + 1j * (rows + 0.5 - SIZE // 2))


def union(a: Box | None, b: Box) -> Box:
    """The least box that holds both."""
    rows, columns = (slice(min(s.start, t.start), max(s.stop, t.stop)) for s, t in zip(a or b, b))
    return rows, columns


def overlap(a: Box, b: Box) -> Box:
    """The part of `b` that is in `a`, or the edge of `b` that is nearest to it."""
    rows, columns = (slice(*np.clip((s.start, s.stop), t.start, t.stop)) for s, t in zip(a, b))
    return rows, columns


def grown(box: Box, by: int, size: int = SIZE) -> Box:
    """A box that is wider on every side."""
    rows, columns = (slice(max(s.start - by, 0), min(s.stop + by, size)) for s in box)
    return rows, columns


def around(place: complex) -> Box:
    """The cells within SIGHT of a place, along either axis."""
    row, column = map(int, cell_of(place))
    return grown((slice(row, row + 1), slice(column, column + 1)), _RADIUS)


class Grid:
    """A cell's count is 0 while unseen, −1 if free, and positive if occupied.

    New scans overwrite old ones, so the map follows people, doors and the drift of odometry.
    """

    def __init__(self) -> None:
        self.counts = np.zeros((SIZE, SIZE), np.int8)
        self.crowding = np.zeros((SIZE, SIZE), np.uint8)  # cm of clearance short of OPEN
        self.walls = self.crowding  # the same without what is barred, which hides nothing
        self._mapped: Box | None = None
        self._barred: dict[str, Array] = {}
        self._changed: Box | None = None

    @property
    def barred(self) -> Array:
        """The places that are obstacles whatever the scans show."""
        return np.concatenate([np.zeros(0, complex), *self._barred.values()])

    def bar(self, name: str, places: Array) -> None:
        """Replace the barred places that have this name."""
        if self.walls is self.crowding:
            self.walls = self.crowding.copy()
        places = places[np.abs(places) < HALF_WIDTH - OPEN]
        rows, columns = cell_of(np.append(places, self._barred.get(name, [])))
        self._barred[name] = places
        if len(rows) and self._mapped:
            box = slice(rows.min(), rows.max() + 1), slice(columns.min(), columns.max() + 1)
            self._changed = union(self._changed, overlap(box, self._mapped))

    def add_scan(self, lidar: complex, bearings: Array, ranges: Array, reach: float) -> None:
        """A range of +inf is nothing within `reach`, and NaN says nothing."""
        box = around(lidar)
        counts = self.counts[box]
        free = _free_ranges(bearings, np.minimum(ranges, min(reach, SIGHT)))
        passed = free[_SECTOR] > _DISTANCE
        counts -= passed & (counts >= 0)
        counts -= passed & (counts == 0)
        near = ranges < SIGHT
        hits = cell_of(lidar + ranges[near] * np.exp(1j * bearings[near]))
        self.counts[hits] = np.minimum(np.maximum(self.counts[hits], 0) + _HIT, _MOST)
        self._changed, self._mapped = union(self._changed, box), union(self._mapped, box)

    def refresh(self) -> Box | None:
        """Bring the clearances up to date, and return the box in which they changed."""
        if self._changed is None:
            return None
        margin = round(OPEN / CELL)
        inner, self._changed = grown(self._changed, margin), None
        outer = grown(inner, margin)
        empty = self.counts[outer] <= 0
        part = tuple(slice(i.start - o.start, i.stop - o.start) for i, o in zip(inner, outer))
        self.crowding[inner] = self.walls[inner] = _crowding(empty)[part]
        rows, columns = (index - s.start for index, s in zip(cell_of(self.barred), outer))
        inside = (rows >= 0) & (rows < empty.shape[0]) & (columns >= 0) & (columns < empty.shape[1])
        if inside.any():
            empty[rows[inside], columns[inside]] = False
            self.crowding[inner] = _crowding(empty)[part]
        return inner

    def clearance(self, places: Any) -> Any:
        """The distance to the nearest obstacle, up to OPEN. Off the grid it means nothing."""
        return _clearance(self.crowding, places)

    def is_wall(self, places: Array) -> Array:
        """Which places are in or against something that the lidar has seen."""
        against: Array = _clearance(self.walls, places) < 1.5 * CELL
        return against

    def in_sight(self, eye: complex, places: Array, reach: float, depth: float = 0.1) -> Array:
        """Which places are within `reach`, and at most `depth` past the first mapped obstacle."""
        steps = np.arange(0.1, reach + 0.1, 0.1)
        blocked = self.is_wall(eye + _RAYS * steps)
        free = np.where(blocked.any(axis=1), steps[blocked.argmax(axis=1)] + depth, reach)
        seen: Array = np.abs(places - eye) <= reach
        near = places[seen] - eye
        ray = np.rint(np.angle(near) * len(_RAYS) / math.tau).astype(np.intp) % len(_RAYS)
        seen[seen] = np.abs(near) <= free[ray]
        return seen


class WallCounts:
    """How many mapped walls lie on the straight line from each of some eyes to any place."""

    _RAYS, _STEPS, _STEP = 48, 80, 2 * CELL
    _DEPTH = 2  # steps; a source this near behind a surface stands on it
    _MOST = 3  # beyond this many, a signal has found another way

    def __init__(self, grid: Grid, eyes: Array) -> None:
        rays = np.exp(1j * math.tau * np.arange(self._RAYS) / self._RAYS)
        rows, columns = cell_of(self._STEP * np.arange(self._STEPS)[:, None] * rays)
        offsets = SIZE * (rows - SIZE // 2) + columns - SIZE // 2
        rows, columns = cell_of(eyes)
        cells = offsets[..., None] + (SIZE * rows + columns)
        solid = grid.walls.take(cells, mode="clip") > round(100.0 * (OPEN - 1.5 * CELL))
        self._eyes, self._counts = (
            eyes.astype(np.complex64)[:, None],
            np.zeros(solid.shape, np.int8),
        )
        for step in range(1, self._STEPS):
            self._counts[step] = self._counts[step - 1] + (solid[step] > solid[step - 1])

    def __call__(self, places: Array) -> Array:
        """By eye and place."""
        toward = places.astype(np.complex64) - self._eyes
        steps = np.clip((np.abs(toward) / self._STEP).astype(int) - self._DEPTH, 0, self._STEPS - 1)
        rays = np.rint(np.angle(toward) * self._RAYS / math.tau).astype(int) % self._RAYS
        counts = self._counts[steps, rays, np.arange(len(self._eyes))[:, None]]
        return np.asarray(np.minimum(counts, self._MOST), np.float32)


def _crowding(empty: Array) -> Array:
    if empty.all():
        return np.zeros(empty.shape)
    short: Array = np.maximum(OPEN - CELL * ndimage.distance_transform_edt(empty), 0.0)
    return np.rint(100.0 * short)


def _clearance(crowding: Array, places: Any) -> Any:
    rows, columns = cell_of(places)
    return OPEN - 0.01 * crowding.take(SIZE * rows + columns, mode="clip")


def _free_ranges(bearings: Array, ranges: Array) -> Array:
    """How far each sector is free: to the shorter of the beams on either side of it."""
    bearings = bearings % math.tau
    order = np.argsort(bearings)
    bearings, ranges = bearings[order], np.nan_to_num(ranges[order])
    after = np.searchsorted(bearings, _SECTOR_BEARINGS) % len(bearings)
    covered = (bearings[after] - bearings[after - 1]) % math.tau < 0.2
    free = np.minimum(ranges[after], ranges[after - 1]) - 1.5 * CELL
    return np.where(covered, free, 0.0).astype(np.float32)
