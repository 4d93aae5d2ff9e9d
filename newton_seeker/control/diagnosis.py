"""Notice readings that mislead the local laws, so that the status can say what to mend."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.likelihood import heading_pattern
from newton_seeker.control.status import Cause
from newton_seeker.control.trail import Bins, Trail
from newton_seeker.settings.parameters import Parameters

_RAISE, _CLEAR = 5.0, 1.0  # log-likelihood ratios at which the warning comes and goes
_SHARE = 0.3  # a pattern that is smaller than this, beside the rest of the signal, does no harm
_SLIGHT = {"light": 0.03, "rf": 1.0}  # nor does a deviation of 3 %, or 1 dB
_BINS = 96  # in which a pattern is looked for
_RECENT = 6  # bins in which repeats are looked for


class Diagnosis:
    """Works only when it is asked, and at most twice a turn."""

    def __init__(self) -> None:
        self._judged_at = -math.inf
        self._follows_heading = self._repeats = False

    def cause(self, trail: Trail, p: Parameters) -> Cause | None:
        """What is wrong with the readings, if anything."""
        bins = trail.latest(_BINS, across_breaks=True)  # a deep pattern itself causes breaks
        if len(bins.t) and abs(bins.t[-1] - self._judged_at) * abs(p.yaw_rate) >= math.pi:
            self._judged_at = bins.t[-1]
            pattern = heading_pattern(bins, p)
            matters = pattern.deviation > max(_SHARE * pattern.rest, _SLIGHT.get(p.sensor, 0.0))
            needed = _CLEAR if self._follows_heading else _RAISE
            self._follows_heading = matters and pattern.support > needed
            self._repeats = _is_held(bins, p)
        if self._follows_heading:
            return Cause.FOLLOWS_HEADING
        return Cause.LASTING_ERRORS if self._repeats else None


def _is_held(bins: Bins, p: Parameters) -> bool:
    """Whether new values come too seldom for the dither, and not because the sensor is coarse.

    A coarse sensor repeats itself too, but then it moves on by its smallest step.
    """
    if len(bins.t) <= _RECENT:
        return False
    gaps, jumps = np.diff(bins.t), abs(np.diff(bins.signal))
    seldom = np.median(gaps[-_RECENT:]) > 0.5 * math.pi / p.dither_frequency
    return bool(seldom and np.median(jumps[-_RECENT:]) > 1.5 * jumps[-3 * _RECENT :].min())
