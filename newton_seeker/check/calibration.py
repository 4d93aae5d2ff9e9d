"""Measure the lidar's mount from three scans at rest, with a small turn and a short drive between.

This is hand-eye calibration in the plane. The turn shows whether the scan is mirrored, and where
the axle is. The drive shows which way is ahead. Point-to-line ICP gives each move as the lidar saw
it, so neither odometry nor a given mount is relied on.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from newton_seeker.control.guard.scan import Points, Scan
from newton_seeker.settings.parameters import Parameters

TURN, YAW_RATE = 0.5, 0.5  # rad to the left, and rad/s
WAY, SPEED = 0.15, 0.08  # m ahead, and m/s

_FEWEST = 30  # returns
_NOISE = 0.03  # m off a wall, at which a return counts half
_STRAY = 0.3  # m from any return of the other scan, beyond which a return is of something else
_WALLS_ACROSS = 0.03  # the least share of the returns that must face any one direction


class Mount(NamedTuple):
    """As the parameters of the same names."""

    lidar_x: float
    lidar_y: float
    lidar_yaw: float
    lidar_upside_down: bool


class _Move(NamedTuple):
    """Where the lidar went, in its own frame before the move."""

    misfit: float  # from 0, if each return lies on a wall, to 1
    shift: complex
    turn: float
    spread: float  # of the walls' directions, from 0 if all are parallel, to 0.5


def hindrance(scan: Scan, p: Parameters) -> str:
    """Why the robot should not drive, if it should not. Any direction may be the way ahead."""
    needed = p.robot_radius + math.hypot(p.lidar_x, p.lidar_y) + WAY + p.obstacle_margin
    returns = np.abs(_points(scan, p))
    if len(returns) < _FEWEST:
        return "too little is in the lidar's view; try nearer to some walls"
    if np.count_nonzero(returns < needed) > 1:
        return f"there is too little room to drive; clear {needed:.1f} m all round the lidar"
    for x1, y1, x2, y2 in np.reshape(p.keep_out, (-1, 4)):
        if math.hypot(np.median([x1, x2, 0.0]), np.median([y1, y2, 0.0])) < needed:
            return "a keep-out zone is near; try elsewhere, without keep_out"
    return ""


def measured_mount(stills: Sequence[Scan], p: Parameters) -> Mount | None:
    """None if the scans do not show the moves clearly, as in a corridor or a round room."""
    first, turned, driven = (_points(scan, p) for scan in stills)
    if min(map(len, (first, turned, driven))) < _FEWEST:
        return None
    spin, mirrored = sorted(
        (
            _best(first, turned, [(0j, side * share * TURN) for share in (0.8, 1.0, 1.2)])
            for side in (1, -1)
        ),
        key=lambda move: move.misfit,
    )
    step = _best(turned, driven, [(WAY * 1j**quarter, 0.0) for quarter in range(4)])
    ambiguous = spin.turn * mirrored.turn < 0 and mirrored.misfit < 1.5 * spin.misfit
    as_commanded = 0.5 < abs(spin.turn) / TURN < 1.5 and 0.5 < abs(step.shift) / WAY < 1.5
    fits = max(spin.misfit, step.misfit) < 0.6 and step.spread > _WALLS_ACROSS
    if ambiguous or not (as_commanded and fits):
        return None
    axle, ahead = spin.shift / (1.0 - cmath.exp(1j * spin.turn)), step.shift / abs(step.shift)
    if spin.turn < 0:
        axle, ahead = axle.conjugate(), ahead.conjugate()
    place = -axle / ahead
    return Mount(place.real, place.imag, -cmath.phase(ahead), spin.turn < 0)


def _points(scan: Scan, p: Parameters) -> Points:
    """The returns from beyond the robot's own parts, in order, in the lidar's frame."""
    ranges = np.array(scan.ranges, dtype=float)
    angles = scan.angle_min + scan.angle_increment * np.arange(len(ranges))
    valid = (ranges > max(scan.range_min, p.robot_radius)) & (ranges < scan.range_max)
    valid &= np.isfinite(angles)
    points: Points = ranges[valid] * np.exp(1j * angles[valid])
    return points


def _best(before: Points, after: Points, guesses: Iterable[tuple[complex, float]]) -> _Move:
    return min((_match(before, after, *guess) for guess in guesses), key=lambda move: move.misfit)


def _match(before: Points, after: Points, shift: complex, turn: float) -> _Move:
    reach = max(len(before) // 90, 2)
    along = np.roll(before, -reach) - np.roll(before, reach)
    normals = 1j * along / np.maximum(np.abs(along), 1e-9)
    after = after[:: 1 + len(after) // 240]
    for scale in np.geomspace(_STRAY, _NOISE, 15):
        arms = after * cmath.exp(1j * turn)
        nearest = np.abs(np.subtract.outer(arms + shift, before)).argmin(axis=1)
        gaps, facing = before[nearest] - arms - shift, normals[nearest]
        errors = (gaps * facing.conj()).real
        weights = (np.abs(gaps) < _STRAY + scale) / (1.0 + (errors / scale) ** 2)
        jacobian = np.column_stack((facing.real, facing.imag, (1j * arms * facing.conj()).real))
        information = (jacobian.T * weights) @ jacobian
        dx, dy, dturn = np.linalg.solve(information + np.eye(3), (jacobian.T * weights) @ errors)
        shift, turn = shift + complex(dx, dy), turn + float(dturn)
    spread = np.linalg.eigvalsh(information[:2, :2])[0] / len(after)
    return _Move(1.0 - float(weights.mean()), shift, turn, float(spread))
