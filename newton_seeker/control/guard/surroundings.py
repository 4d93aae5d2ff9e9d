"""What the guard remembers: where things stand, and which floor it has seen to be free."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.guard.scan import SECTORS, Flags, Floats, Points, Sweep, sectors_of
from newton_seeker.control.guard.scan_filter import NARROW
from newton_seeker.control.motion import Pose

HIDDEN = 0.5
"""Metres within which a blinded camera may have something before it."""

_FLOOR_LASTS = (2.4 * math.pi, 4.0)  # rad turned and m driven; a narrow view needs a full turn
_OBSTACLE_LASTS = (2.6 * math.pi, 4.5)  # longer than the free floor beside it
_DRIFT = 0.08  # share of the reckoned motion by which a remembered place may be wrong
_MOST_DRIFT = 0.3  # m
_SAME = 0.05  # m; a return this near to a remembered point replaces it
_WEAR = (0.34, 0.13)  # of a point, when its beam returns from elsewhere, and when it comes empty
_BLIND = 0.2  # m within which a lidar may miss a thing, whatever range_min it claims
_MOST_POINTS = 4000

_CELL = 0.05  # m
_CELLS = 128  # a side; the grid wraps round, and what it holds expires before it could be met again
_WINDOW = 30  # cells on each side of the lidar, in which a scan is entered
_STRIDE = 0.04  # m between the places at which the way is tested
_BEARINGS: Floats = np.linspace(0.0, math.tau, SECTORS, endpoint=False)
_FRONT = np.exp(1j * np.radians(np.linspace(-75.0, 75.0, 11)))

# The rows of the table. The middle two add up how driving and turning have moved a point.
_PLACE, _BY_DRIVING, _BY_TURNING, _LIFE, _SECTOR = range(5)


class Obstacles:
    """Returns, in the Reckoner's frame. Each is kept until the lidar looks there again."""

    def __init__(self) -> None:
        self._table = np.empty((5, 0), dtype=complex)

    @property
    def points(self) -> Points:
        """Where they are."""
        points: Points = self._table[_PLACE]
        return points

    @property
    def errors(self) -> Floats:
        """How far each may be from there, by the drift of the reckoning since it was seen."""
        moved = np.hypot(np.abs(self._table[_BY_DRIVING]), np.abs(self._table[_BY_TURNING]))
        errors: Floats = np.minimum(_DRIFT * moved, _MOST_DRIFT)
        return errors

    @property
    def fresh(self) -> Flags:
        """Which of them the last sweep showed."""
        fresh: Flags = self._table[_LIFE].real >= 1.0
        return fresh

    def drift(self, start: Pose, end: Pose) -> None:
        """The robot has moved. Its errors are taken to be steady, so a move back undoes them."""
        centre = complex(*end[:2])
        self._table[_BY_DRIVING] += centre - complex(*start[:2])
        self._table[_BY_TURNING] += (end[2] - start[2]) * (self.points - centre)

    def update(
        self, sweep: Sweep, working: Flags, motion: tuple[float, float], keep: float
    ) -> None:
        """Take in a sweep, out to `keep` metres. An empty beam counts only in `working` sectors."""
        table = self._table
        distances, ranges, sectors = sweep.toward(self.points)
        measurable = distances > sweep.range_min
        returned = np.isfinite(ranges) & measurable
        blind = max(1.2 * sweep.range_min, _BLIND)
        empty = (ranges == math.inf) & (distances > blind) & working[sectors]
        age = max(motion[0] / _OBSTACLE_LASTS[1], motion[1] / _OBSTACLE_LASTS[0], 1e-9)
        table[_LIFE] -= _WEAR[0] * returned + _WEAR[1] * empty + age
        replaced = np.abs(ranges - distances) < _SAME
        kept = (table[_LIFE].real > 0) & ~replaced & (distances < keep)

        near = sweep.ranges[sweep.hits] < keep
        points = sweep.points[near]
        new = np.zeros((5, len(points)), dtype=complex)
        new[_PLACE], new[_LIFE] = points, 1.0
        new[_SECTOR] = sweep.fan.sectors[sweep.hits[near]]
        self._table = np.concatenate((table[:, kept][:, -_MOST_POINTS:], new), axis=1)

    def forget(self, sectors: Flags) -> None:
        """Drop what was seen in these sectors."""
        self._table = self._table[:, ~sectors[self._table[_SECTOR].real.astype(np.intp)]]


class SeenFloor:
    """Each cell holds how far the robot had turned and driven when the cell was last seen free."""

    def __init__(self) -> None:
        self._odometer = 0j  # rad + i·m
        self._seen_at: Points | None = None  # made when first needed

    def drift(self, driven: float, turned: float) -> None:
        """The robot has moved."""
        self._odometer += complex(turned, driven)

    def enter(self, sweep: Sweep, radius: float, hidden: Flags | None) -> None:
        """Mark what the beams crossed, and the floor under the robot; unmark `hidden` beams."""
        if self._seen_at is None:
            self._seen_at = np.full((_CELLS, _CELLS), complex(-1e9, -1e9))
        span = np.arange(-_WINDOW, _WINDOW + 1)
        columns = round(sweep.origin.real / _CELL) + span
        rows = round(sweep.origin.imag / _CELL) + span
        x, y = columns[:, None] * _CELL, rows * _CELL
        dx, dy = x - sweep.origin.real, y - sweep.origin.imag
        squares = dx * dx + dy * dy
        sectors = sectors_of(np.arctan2(dy, dx) - sweep.pose[2] % math.tau)

        window = np.ix_(columns % _CELLS, rows % _CELLS)
        cells = self._seen_at[window]
        free = _free_range(sweep)
        if hidden is not None:
            beams = sweep.fan.beam_at(_BEARINGS)
            blinded = np.append(hidden, False)[beams] & (free == 0)
            cells[blinded[sectors] & (squares < max(sweep.range_min, HIDDEN) ** 2)] = -1e9
        under = (x - sweep.pose[0]) ** 2 + (y - sweep.pose[1]) ** 2 < radius * radius
        cells[under | (squares < (free * free)[sectors])] = self._odometer
        self._seen_at[window] = cells

    def room(self, pose: Pose, sign: float, radius: float, length: float) -> float:
        """How far the robot can drive over seen floor; infinite if that is `length` or more."""
        if self._seen_at is None:
            return 0.0
        strides = _STRIDE * np.arange(1, 2 + int(min(length, _WINDOW * _CELL) / _STRIDE))
        way = sign * complex(math.cos(pose[2]), math.sin(pose[2])) / _CELL
        probes = complex(*pose[:2]) / _CELL + way * (strides[:, None] + radius * _FRONT)
        cells = np.rint(probes.view(np.float64)).astype(np.intp) % _CELLS
        since = self._odometer - self._seen_at[cells[:, 0::2], cells[:, 1::2]]
        unseen = ((since.real > _FLOOR_LASTS[0]) | (since.imag > _FLOOR_LASTS[1])).any(axis=1)
        if unseen.any():
            return _STRIDE * int(unseen.argmax())
        return math.inf if strides[-1] >= length else float(strides[-1])


def _free_range(sweep: Sweep) -> Floats:
    """For each sector, the shorter of the beams on its two sides; zero in a blind sector."""
    speaking = ~np.isnan(sweep.ranges)
    if not speaking.any():
        return np.zeros(SECTORS)
    bearings = sweep.fan.bearings[speaking] % math.tau
    order = np.argsort(bearings)
    free = sweep.ranges if sweep.too_near is None else np.where(sweep.too_near, 0.0, sweep.ranges)
    bearings, ranges = bearings[order], np.minimum(free[speaking][order], sweep.reach)
    after = np.searchsorted(bearings, _BEARINGS) % len(order)
    gap = (bearings[after] - bearings[after - 1]) % math.tau
    narrow = (gap > 0) & (gap <= NARROW + sweep.fan.step)
    return np.where(narrow, np.minimum(ranges[after], ranges[after - 1]), 0.0)
