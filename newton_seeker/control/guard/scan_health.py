"""Judge whether a scan can be the present one."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from newton_seeker.control.guard.scan import Floats, Sweep
from newton_seeker.control.motion import Pose

_NEW_CLOCK = 60.0  # s; stamps that step by more than this come from a clock that has been set
_CLOCK_DRIFT = 1e-3  # s a second by which two clocks may part
_FROZEN = (0.2, 0.1)  # rad turned or m driven, after which a scan must have changed
_VARIED = 5  # different ranges; with fewer, a scan may look the same from elsewhere
_SURE = 0.8  # share of the reach, within which a thing that was seen will be seen again
_MISSED = 4  # returns; fewer, as from a thin leg, may come and go
_BASELINE = (1.4, 3.1)  # s between the scans that are compared, at least and at most
_KEPT_GAP, _COMPARED_GAP = 0.15, 0.9  # s between the scans that are kept, and between comparisons
_STEADY = 0.15  # rad/s; with yaw rates that differ by more, a sound lidar's latency would show
_STRAIGHT = 0.2  # rad turned between two scans, up to which the way counts as straight
_MISFIT = (0.04, 0.06)  # m, and m for each metre that a return should have moved
_OUT_OF_STEP = (0.45, 0.1)  # shares of failed comparisons, at which that begins and ends
_SHIFTED = (0.03, 0.02)  # m, and m for each metre of range, which are more than noise
_FEWEST = 8  # returns that a comparison needs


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
            self._offsets, self._least, self._at = [], offset, now
        self._offsets = [*self._offsets[-2:], offset]
        self._least = min(self._least + _CLOCK_DRIFT * (now - self._at), max(self._offsets))
        self._at = now
        return max(offset - self._least, 0.0)


class Standstill:
    """Tells a base that is held still from odometry that has frozen."""

    def __init__(self) -> None:
        self._ranges: Floats | None = None  # from when odometry came to a stand

    def is_belied(self, ranges: Floats, standing: bool) -> bool:
        """Whether most of the view has changed while odometry was `standing`."""
        before = self._ranges
        if not standing or before is None or len(before) != len(ranges):
            self._ranges = ranges if standing else None
            return False
        both = np.isfinite(before) & np.isfinite(ranges)
        changed = np.abs(before[both] - ranges[both]) > _SHIFTED[0] + _SHIFTED[1] * ranges[both]
        return len(changed) >= _FEWEST and bool(changed.mean() > 0.5)


class _Kept(NamedTuple):
    t: float
    sweep: Sweep
    yaw_rate: float


class Scenery:
    """Compares each scan with earlier ones, and with the motion since."""

    def __init__(self) -> None:
        self._last: Sweep | None = None  # with any return
        self._last_at = 0.0
        self.reset()

    def reset(self) -> None:
        """Forget what rests on the motion so far."""
        self._repeated = (b"", (0.0, 0.0, 0.0))  # ranges, and the pose at which they first came
        self._recent: list[_Kept] = []
        self._compared_at = -math.inf
        self._misfit = 0.0  # share of the recent comparisons that failed
        self.out_of_step = False  # the scans change, but not as the motion would change them

    def forget(self) -> None:
        """Some of what was last in view has turned out to be the robot."""
        self._last = None

    def is_frozen(self, raw: Floats, sweep: Sweep, body: float) -> bool:
        """Whether the very same ranges have come since the robot was somewhere else."""
        data, (before, then) = raw.tobytes(), self._repeated
        if data != before:
            self._repeated = (data, sweep.pose)
            return False
        ranges = sweep.ranges[sweep.hits]
        if len(np.unique(ranges[ranges > body])) < _VARIED:
            return False
        # A corridor looks the same all along, unless its end is in sight.
        ahead = (sweep.fan.directions[sweep.hits].real > 0.999).any()
        driven, turned = _between(then, sweep.pose)
        return turned > _FROZEN[0] or bool(ahead and driven > _FROZEN[1])

    def note(self, now: float, sweep: Sweep) -> None:
        """Take in a sweep that has returns."""
        turn = sweep.pose[2] - self._last.pose[2] if self._last else 0.0
        yaw_rate = turn / max(now - self._last_at, 0.01)
        self._last, self._last_at = sweep, now
        self._recent = [each for each in self._recent if now - each.t < _BASELINE[1]]
        alike = [
            each.sweep
            for each in self._recent
            if now - each.t >= _BASELINE[0] and abs(yaw_rate - each.yaw_rate) <= _STEADY
        ]
        if not self._recent or now - self._recent[-1].t >= _KEPT_GAP:
            self._recent.append(_Kept(now, sweep, yaw_rate))
        if alike and now - self._compared_at >= _COMPARED_GAP:
            self._compared_at = now
            self._compare(max(alike, key=lambda each: abs(each.pose[2] - sweep.pose[2])), sweep)

    def _compare(self, earlier: Sweep, sweep: Sweep) -> None:
        """On a straight way old scans fit as well as new ones, so a fit there counts for little."""
        driven, turned = _between(earlier.pose, sweep.pose)
        distances, ranges, _ = sweep.toward(earlier.points)
        both = np.isfinite(ranges)
        if np.count_nonzero(both) >= _FEWEST:
            allowed = _MISFIT[0] + _MISFIT[1] * (driven + turned * distances[both])
            failed = (np.abs(ranges[both] - distances[both]) > allowed).mean() > 0.5
            weight = 0.2 if failed or turned > _STRAIGHT else 0.05
            self._misfit += weight * (float(failed) - self._misfit)
            self.out_of_step = self._misfit > _OUT_OF_STEP[self.out_of_step]

    def misses(self, blank: Sweep) -> bool:
        """Whether a sweep with no return should have had some, going by the last that had."""
        if self._last is None:
            return False
        distances, ranges, _ = blank.toward(self._last.points)
        measurable = (distances > 1.2 * blank.range_min) & (distances < _SURE * blank.reach)
        return bool(np.count_nonzero(measurable & (ranges == math.inf)) >= _MISSED)


def _between(start: Pose, end: Pose) -> tuple[float, float]:
    return math.dist(start[:2], end[:2]), abs(end[2] - start[2])
