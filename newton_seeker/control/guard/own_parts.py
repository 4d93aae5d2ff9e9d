"""Learn which returns are the robot itself: those that turn with it."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.guard.scan import SECTORS, Fan, Flags, Floats, widened

_SAME = 0.035  # m; ranges that differ by less are the same thing
_PROOF = (1.3, 0.5)  # the turn that proves it: this many times the thing's width, and these rad
_DOUBTS = 3  # scans in a row that may show something else; a part's edge flickers
_DOUBTS_ONCE_KNOWN = 10
_JOINED = 3  # sectors on each side, across which returns belong to one thing
_POST = math.radians(12.0)  # a part that is wider than this cannot be ignored straight ahead
_SECTOR = math.tau / SECTORS


class OwnParts:
    """A thing that stands on the floor leaves a beam once the robot has turned by its width."""

    def __init__(self) -> None:
        self.known: Flags = np.zeros(SECTORS, dtype=bool)
        self.learnt: Flags | None = None  # the sectors that the last scan added to those
        self.obstructed = False  # something that turns with the robot hides the way ahead
        self._watching = False
        self._range = np.full(SECTORS, math.nan)
        self._heading = np.zeros(SECTORS)  # when the sector first showed that range
        self._width = np.zeros(SECTORS)  # the widest that its thing has looked since
        self._doubts = np.zeros(SECTORS, dtype=int)

    def find(self, fan: Fan, ranges: Floats, near: Flags, heading: float) -> Flags | None:
        """Learn from a scan, and return which of its `near` returns are the robot's, if any."""
        if not (self._watching or near.any()):
            return None
        self._learn(fan, ranges, near, heading)
        if not self.known.any():
            return None
        known = np.where(self.known, self._range, math.nan)
        beside = known[(fan.sectors[:, None] + np.arange(-2, 3)) % SECTORS]
        return np.asarray((np.abs(beside - ranges[:, None]) < _SAME).any(axis=1))

    def _learn(self, fan: Fan, ranges: Floats, near: Flags, heading: float) -> None:
        shown = np.full(SECTORS, math.nan)
        shown[fan.sectors[~np.isnan(ranges)]] = math.inf
        shown[fan.sectors[near]] = ranges[near]
        same = np.abs(shown - self._range) < _SAME
        self._range[same] += 0.1 * self.known[same] * (shown[same] - self._range[same])
        self._doubts[same] = 0
        self._doubts += ~same & ~np.isnan(shown)
        allowed = np.where(self.known, _DOUBTS_ONCE_KNOWN, _DOUBTS)
        anew = np.isnan(self._range) | (self._doubts >= allowed)
        self._range[anew] = np.where(np.isfinite(shown[anew]), shown[anew], math.nan)
        self._heading[anew], self._width[anew], self._doubts[anew] = heading, 0.0, 0
        self.known &= ~anew

        watched = ~np.isnan(self._range)
        self._watching = bool(watched.any())
        joined = max(_JOINED, min(math.ceil(fan.step / _SECTOR), SECTORS // 8))
        things = widened(watched, joined)
        # Number the runs of sectors; the last one continues into the first.
        label = np.cumsum(~things)
        label[label == label[-1]] = 0
        width = (np.bincount(label, things)[label] - 2 * joined) * _SECTOR
        self._width = np.maximum(self._width, width)
        turned = np.abs(heading - self._heading)
        proved = same & (turned > _PROOF[0] * self._width + _PROOF[1])
        ahead = things[0] & (label == 0) & (width > _POST)
        self.obstructed = bool((proved & ahead).any())
        learnt = proved & ~ahead & ~self.known
        self.known |= learnt
        self.learnt = learnt if learnt.any() else None
