"""The last few turns of readings, averaged over short stretches of the path."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

_KEPT = 192  # bins
_DENSE, _STRIDE = 64, 4  # an overview has the newest 64 bins, and every fourth of the others
_PER_DITHER = 10.0  # bins to a period of the dither
_PER_TURN = 64.0  # but no more than this to a turn, so that the trail spans over one


class Bins(NamedTuple):
    """Each bin's means, oldest first, and the number of readings in it."""

    t: NDArray[np.float64]
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    heading: NDArray[np.float64]
    signal: NDArray[np.float64]
    readings: NDArray[np.float64]


class Trail:
    """Keeps a bounded number of bins. A value that is repeated counts once, where it first came."""

    def __init__(self) -> None:
        self._rows = np.empty((0, len(Bins._fields)))
        self._unbroken = 0  # bins since the last break
        self._open: list[tuple[float, ...]] = []
        self._last = math.nan

    def add(self, t: float, pose: Pose, signal: float, p: Parameters) -> None:
        """Take in the signal that was measured at `pose` at time `t`."""
        if signal == self._last:
            return
        self._last = signal
        span = math.tau / min(_PER_DITHER * p.dither_frequency, _PER_TURN * abs(p.yaw_rate))
        if self._open and t - self._open[0][0] >= span:
            self._close()
        self._open.append((t, *pose, signal))

    def mark_break(self) -> None:
        """The readings to come may be of another field than those so far."""
        if self._open:
            self._close()
        self._unbroken = 0

    def latest(self, count: int, *, across_breaks: bool = False) -> Bins:
        """The newest bins, up to `count` of them."""
        return Bins(*self._newest(count if across_breaks else min(count, self._unbroken)).T)

    def overview(self) -> Bins:
        """All since the last break, with the older part thinned out."""
        rows = self._newest(self._unbroken)
        return Bins(*np.vstack((rows[:-_DENSE:_STRIDE], rows[-_DENSE:])).T)

    def _newest(self, count: int) -> NDArray[np.float64]:
        return self._rows[max(len(self._rows) - count, 0) :]

    def _close(self) -> None:
        count = len(self._open)
        row = [sum(column) / count for column in zip(*self._open)]
        self._rows = np.vstack((self._rows[1 - _KEPT :], (*row, count)))
        self._open = []
        self._unbroken += 1
