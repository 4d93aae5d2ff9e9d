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
    """Keeps a fixed number of bins. A value that is repeated counts once, where it first came."""

    def __init__(self) -> None:
        self._rows = np.zeros((_KEPT, len(Bins._fields)))
        self._filled = self._unbroken = 0  # bins in all, and since the last break
        self._sums = [0.0] * len(Bins._fields)  # of the bin that is open
        self._opened_at = 0.0
        self._last = math.nan

    def add(self, t: float, pose: Pose, signal: float, p: Parameters) -> None:
        """Take in the signal that was measured at `pose` at time `t`."""
        if signal == self._last:
            return
        self._last = signal
        span = math.tau / min(_PER_DITHER * p.dither_frequency, _PER_TURN * abs(p.yaw_rate))
        if t - self._opened_at >= span:
            self._close()
        if not self._sums[-1]:
            self._opened_at = t
        self._sums = [a + b for a, b in zip(self._sums, (t, *pose, signal, 1.0))]

    def mark_break(self) -> None:
        """The readings to come may be of another field than those so far."""
        self._close()
        self._unbroken = 0

    def latest(self, count: int, *, across_breaks: bool = False) -> Bins:
        """The newest bins, up to `count` of them."""
        count = min(count, self._filled if across_breaks else self._unbroken)
        return Bins(*self._rows[_KEPT - count :].T.copy())

    def overview(self) -> Bins:
        """All since the last break, with the older part thinned out."""
        rows = self._rows[_KEPT - self._unbroken :]
        return Bins(*np.vstack((rows[:-_DENSE:_STRIDE], rows[-_DENSE:])).T)

    def _close(self) -> None:
        *sums, readings = self._sums
        if readings:
            self._rows[:-1] = self._rows[1:]
            self._rows[-1] = [total / readings for total in sums] + [readings]
            self._sums = [0.0] * len(self._sums)
            self._filled = min(self._filled + 1, _KEPT)
            self._unbroken = min(self._unbroken + 1, _KEPT)
