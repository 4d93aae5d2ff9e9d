"""How the robot moved between two scans: point-to-line ICP, with points paired by their beams."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from newton_seeker.control.guard.scan import Floats, Points, Sweep

_FARTHEST = 8.0  # m; returns from beyond are too noisy
_CHORD = 0.1  # m on each side of a return, over which its wall's direction is taken
_STRAIGHT = 0.02  # m by which the return may lie off that chord
_FEWEST = 10  # returns on walls
_CLOSE = 0.03  # m off its wall, within which a return fits
_FITS = 0.6  # share of the returns that must
_SETTLED = 0.01  # m and rad; a smaller step ends the iteration
_ITERATIONS = 6
_TELLING = (4.0, 0.02)  # returns' worth of wall, and a share of all, that fix a direction
_SECTORS = 120  # of the coarse search for the turn
_BEARINGS: Floats = np.linspace(0.0, math.tau, _SECTORS, endpoint=False)


class Match(NamedTuple):
    """A move, as seen from where it began. Plain walls show only the part that is across them."""

    shift: complex  # ahead + i·left
    turn: float | None  # None in a round room
    axes: tuple[complex, ...]  # none, one or two directions in which the shift shows
    fits: bool = True  # if not, no move lays the one scan on the other

    def visible(self, shift: complex) -> complex:
        """The part of a shift that these scans can show."""
        return sum((axis * (shift / axis).real for axis in self.axes), 0j)


def match(earlier: Sweep, later: Sweep, shift: complex, turn: float, body: float) -> Match | None:
    """The move, from a guess at it; None if too little is in view.

    Returns within `body` of the axle are left out, since they may be the robot's own.
    """
    walls = _Walls(earlier, body)
    points = _from_robot(later, later.points)
    points = points[(np.abs(points) > body) & (np.abs(points) < _FARTHEST)]
    if min(len(points), walls.count) < _FEWEST:
        return None
    found = walls.fit(points, shift, turn)
    if found is None or not found.fits:
        found = walls.fit(points, shift, _coarse_turn(earlier, later, abs(turn) + 0.4))
    return found


class _Walls:
    """For each beam of a sweep, the line on which its return lies, in the robot's frame."""

    def __init__(self, sweep: Sweep, body: float) -> None:
        self._fan, hits, count = sweep.fan, sweep.hits, len(sweep.ranges)
        self._lidar = complex(*_from_robot(sweep, np.array([sweep.origin])))
        self._points = points = np.full(count + 1, complex(math.nan))
        points[hits] = here = _from_robot(sweep, sweep.points)
        span = 1 + np.minimum(_CHORD / (sweep.ranges[hits] * sweep.fan.step), count // 8).astype(
            int
        )
        before = points[(hits - span) % count]
        chords = points[(hits + span) % count] - before
        lengths = np.abs(chords) + 1e-9
        normals = 1j * chords * (1.0 / lengths)
        straight = np.abs(((here - before) * normals.conj()).real) < _STRAIGHT
        straight &= (np.abs(here) > body) & (lengths > _CHORD) & (lengths < 1.0)
        self._normals = np.zeros(count + 1, dtype=complex)
        self._normals[hits[straight]] = normals[straight]
        self.count = int(np.count_nonzero(straight))

    def fit(self, points: Points, shift: complex, turn: float) -> Match | None:
        """Gauss-Newton steps with Cauchy weights, whose scale shrinks."""
        scale = _CLOSE + abs(shift)
        for _ in range(_ITERATIONS):
            arms = points * cmath.rect(1.0, turn)
            beams = self._fan.beam_at(np.angle(arms + (shift - self._lidar)))
            paired = self._normals[beams].nonzero()[0]
            if len(paired) < _FEWEST:
                return None
            arms, beams = arms[paired], beams[paired]
            normals = self._normals[beams]
            errors = ((self._points[beams] - arms - shift) * normals.conj()).real
            jacobian = np.array((normals.real, normals.imag, (normals * arms.conj()).imag))
            weighted = jacobian / (1.0 + (errors / scale) ** 2)
            step = np.linalg.solve(weighted @ jacobian.T + 0.3 * np.eye(3), weighted @ errors)
            shift, turn = shift + complex(step[0], step[1]), turn + float(step[2])
            scale = max(0.5 * scale, _CLOSE)
            if np.abs(step).max() < _SETTLED:
                break
        close = np.abs(errors - step @ jacobian) < _CLOSE
        if close.mean() < _FITS:
            return Match(shift, None, (), fits=False)
        return _observable(shift, turn, jacobian[:, close], arms[close])


def _observable(shift: complex, turn: float, jacobian: Floats, arms: Points) -> Match:
    """Keep what the walls fix, going by the eigenvalues of the information matrix."""
    (xx, xy, xt), (_, yy, yt), (_, _, tt) = (jacobian @ jacobian.T).tolist()
    least = _TELLING[0] + _TELLING[1] * len(arms)
    turning = tt - (xt * xt + yt * yt) / (xx + yy) > least * np.vdot(arms, arms).real / len(arms)
    tt += 1.0
    xx, xy, yy = xx - xt * xt / tt, xy - xt * yt / tt, yy - yt * yt / tt
    mean, spread = 0.5 * (xx + yy), complex(0.5 * (xx - yy), xy)
    best = cmath.rect(1.0, 0.5 * cmath.phase(spread))
    axes = (best, 1j * best)[: (mean + abs(spread) > least) + (mean - abs(spread) > least)]
    return Match(shift, turn if turning else None, axes)


def _coarse_turn(earlier: Sweep, later: Sweep, most: float) -> float:
    """The turn, up to `most`, at which the ranges all round are most alike."""
    before, after = (
        np.append(np.minimum(each.ranges, _FARTHEST), math.nan)[each.fan.beam_at(_BEARINGS)]
        for each in (earlier, later)
    )
    steps = math.ceil(min(most, math.pi) / _BEARINGS[1])
    turns = np.arange(-steps, steps + 1)
    unlike = np.abs(before.take(turns[:, None] + np.arange(_SECTORS), mode="wrap") - after)
    return float(turns[np.fmin(unlike, 0.3).sum(axis=1).argmin()] * _BEARINGS[1])


def _from_robot(sweep: Sweep, points: Points) -> Points:
    return (points - complex(*sweep.pose[:2])) * sweep.facing.conjugate()
