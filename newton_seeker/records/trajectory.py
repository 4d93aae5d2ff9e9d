"""The robot's way, from odometry that may pause, jump and start again."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_LEAST_PAUSE = 2.0  # s
_JUMP = 0.5  # m beyond what the base could have driven
_AT_ORIGIN = 0.05  # m and rad


class Track:
    """`poses` has x, y and an unwrapped heading at each of `times`, in the first pose's frame.

    Where the odometry jumps, the robot is taken to have stayed, and the rest is moved to fit.
    After a pause it is believed, unless it starts from zero.
    """

    def __init__(self, times: Array, poses: Array) -> None:
        self.times, self.poses = times, np.array(poses, dtype=float)
        self.poses[:, 2] = np.unwrap(self.poses[:, 2])
        gaps = np.diff(times)
        usual = float(np.median(gaps)) if len(gaps) else 0.0
        self._pause = max(_LEAST_PAUSE, 5.0 * usual)
        self.paused = gaps > self._pause  # for each step from one pose to the next
        jumps = self._find_jumps(np.maximum(gaps, usual), poses) if usual else []
        self.jumps = len(jumps)
        self._join(jumps)

    @property
    def length(self) -> float:
        """The way driven, in metres, outside the pauses."""
        return float(_steps(self.poses)[~self.paused].sum())

    def poses_at(self, times: Array) -> Array:
        """The pose at each time, or NaN where the odometry does not tell."""
        poses = np.column_stack([np.interp(times, self.times, part) for part in self.poses.T])
        after = np.searchsorted(self.times, times)
        edges = np.concatenate([[-math.inf], self.times, [math.inf]])
        nearest = np.minimum(times - edges[after], edges[after + 1] - times)
        moved_unseen = self.paused & (_steps(self.poses) > _AT_ORIGIN)
        unknown = np.concatenate([[True], moved_unseen, [True]])[after]
        poses[unknown & (nearest > 0.25 * _LEAST_PAUSE)] = math.nan
        return poses

    def _find_jumps(self, gaps: Array, given: Array) -> list[int]:
        steps = _steps(self.poses)
        possible = 3.0 * max(np.percentile(steps / gaps, 90), 0.5) * gaps
        too_far = ~self.paused & (steps > _JUMP + possible)
        from_zero = np.abs(given[1:]).max(axis=1) < _AT_ORIGIN
        restarted = from_zero & (steps > np.where(self.paused, _JUMP, _AT_ORIGIN + possible))
        return [int(i) + 1 for i in np.flatnonzero(too_far | restarted)]

    def _join(self, jumps: list[int]) -> None:
        poses = self.poses
        for start, end in zip(jumps, [*jumps[1:], len(poses)]):
            last, part = poses[start - 1], poses[start:end] - poses[start]
            turn = last[2] - poses[start, 2]
            cos, sin = math.cos(turn), math.sin(turn)
            part[:, :2] = part[:, :2] @ np.array([[cos, sin], [-sin, cos]])
            poses[start:end] = last + part


def _steps(poses: Array) -> Array:
    return np.asarray(np.hypot(*np.diff(poses[:, :2], axis=0).T))
