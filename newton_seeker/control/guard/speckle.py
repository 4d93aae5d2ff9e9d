"""A speckle filter: it drops the lone false returns that sunlight causes, and keeps a thin leg."""

from __future__ import annotations

from collections import deque

import numpy as np

from newton_seeker.control.guard.scan import Flags, Indices, Points, Sweep

_WITHIN = 2.5  # m; farther returns are not judged
_SAME = (0.03, 0.03)  # m, and m for each metre of range, within which returns are one thing
_IN_LINE = 0.1  # along a wall, 1/range changes evenly from beam to beam, to within this share
_SCANS = 3  # that are remembered
_REPEATS = 2  # of those, in which a lone return must have been seen


class Speckle:
    """A return is lone if its neighbours do not bear it out. It counts once it has repeated."""

    def __init__(self) -> None:
        self._earlier: deque[Points] = deque(maxlen=_SCANS)

    @property
    def is_ready(self) -> bool:
        """Whether the last sweep had enough before it for a thin thing to have repeated."""
        return len(self._earlier) > _REPEATS

    def find(self, sweep: Sweep) -> Indices:
        """The beams whose returns are taken to be false."""
        near = sweep.ranges[sweep.hits] < _WITHIN
        beams, points = sweep.hits[near], sweep.points[near]
        false = beams[:0]
        if len(beams):
            lone = ~_borne_out(sweep, beams)
            if sweep.too_near is not None:
                lone &= ~sweep.too_near[beams]
            false = beams[lone]
            if len(false) and self._earlier:
                places, same = points[lone, None], _SAME[0] + _SAME[1] * sweep.ranges[false, None]
                seen = sum((np.abs(places - each) < same).any(axis=1) for each in self._earlier)
                false = false[seen < _REPEATS]
        if len(sweep.hits):
            self._earlier.append(points)
        return false


def _borne_out(sweep: Sweep, beams: Indices) -> Flags:
    ranges = sweep.ranges[beams]
    beside = sweep.ranges.take(beams + np.array(((-2,), (-1,), (1,), (2,))), mode="wrap")
    alike = (np.abs(beside - ranges) < _SAME[0] + _SAME[1] * ranges).sum(axis=0)
    bend = ranges / beside[1] + ranges / beside[2] - 2.0
    borne_out: Flags = (alike >= 2) | (np.abs(bend) < _IN_LINE)
    return borne_out
