"""Judge whether a scan can be the present one."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.guard.scan import Floats, Points, Sweep
from newton_seeker.control.motion import Pose

_NEW_CLOCK = 60.0  # s; stamps that step by more than this come from a clock that has been set
_CLOCK_DRIFT = 1e-3  # s a second by which two clocks may part
_FROZEN = (0.2, 0.1)  # rad turned or m driven, after which a scan must have changed
_VARIED = 5  # different ranges; with fewer, a scan may look the same from elsewhere
_SURE = 0.8  # share of the reach, within which a thing that was seen will be seen again
_MISSED = 4  # returns; fewer, as from a thin leg, may come and go


class Stamps:
    """The stamps may be on any clock, so only a growth of their age shows."""

    def __init__(self) -> None:
        self._offsets: list[float] = []  # of the last three; one wild stamp is not the least
        self._least = self._at = 0.0

    def lag(self, now: float, stamp: float | None) -> float:
        """By how many seconds the scan is older than the freshest were."""
        if stamp is None:
            return 0.0
        offset = now - stamp
        if not self._offsets or abs(offset - self._offsets[-1]) > _NEW_CLOCK:
            self._offsets = []
        is_known = len(self._offsets) > 1  # the first stamp may be the wild one
        least = self._least + _CLOCK_DRIFT * (now - self._at) if is_known else math.inf
        self._offsets = [*self._offsets[-2:], offset]
        self._least, self._at = min(least, max(self._offsets)), now
        return max(offset - self._least, 0.0)


class Scenery:
    """Compares each scan with the last, to tell a lidar that has frozen or gone blank."""

    def __init__(self) -> None:
        self._last: Sweep | None = None  # with any return
        self.reset()

    def reset(self) -> None:
        """Forget what rests on the motion so far."""
        self.repeats = False  # the last scan was the very same as the one before
        self._repeated = (b"", (0.0, 0.0, 0.0))  # ranges, and the pose at which they first came

    def forget(self) -> None:
        """Some of what was last in view has turned out to be the robot."""
        self._last = None

    def is_frozen(self, raw: Floats, sweep: Sweep, body: float) -> bool:
        """Whether the very same ranges have come since the robot was somewhere else."""
        data, (before, then) = raw.tobytes(), self._repeated
        self.repeats = data == before
        if not self.repeats:
            self._repeated = (data, sweep.pose)
            return False
        ranges = sweep.ranges[sweep.hits]
        if len(np.unique(ranges[ranges > body])) < _VARIED:
            return False
        # A bare corridor looks the same all along: its returns lie on lines beside the way.
        aside = (ranges * sweep.fan.directions[sweep.hits]).imag
        driven, turned = _between(then, sweep.pose)
        return turned > _FROZEN[0] or (driven > _FROZEN[1] and len(np.unique(aside.round(2))) > 4)

    def note(self, now: float, sweep: Sweep) -> None:
        """Take in a sweep that has returns."""
        self._last = sweep

    def misses(self, blank: Sweep) -> bool:
        """Whether a sweep with no return should have had some, going by the last that had."""
        return self._last is not None and overlooks(blank, self._last.points)


def overlooks(blank: Sweep, points: Points) -> bool:
    """Whether a sweep with no return looks right through things that were at these points."""
    distances, ranges, _ = blank.toward(points)
    measurable = (distances > 1.2 * blank.range_min) & (distances < _SURE * blank.reach)
    return bool(np.count_nonzero(measurable & (ranges == math.inf)) >= _MISSED)


def _between(start: Pose, end: Pose) -> tuple[float, float]:
    return math.dist(start[:2], end[:2]), abs(end[2] - start[2])
