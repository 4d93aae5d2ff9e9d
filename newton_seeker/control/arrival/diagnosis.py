"""Notice readings that mislead the local laws, so that the status can say what to mend."""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.arrival.support import heading_pattern
from newton_seeker.control.arrival.trail import Bins, Trail
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_RAISE, _CLEAR = 5.0, 1.0  # log-likelihood ratios at which the warning comes and goes
_CERTAIN = 8.0  # and at which it stays
_SHARE = 0.3  # a pattern that is smaller than this, beside the rest of the signal, does no harm
_SLIGHT = {"light": 0.03, "rf": 1.0}  # nor does a deviation of 3 %, or 1 dB
_BINS = 96  # in which a pattern is looked for
_RECENT = 6  # bins in which repeats are looked for


class Diagnosis:
    """Looks at the trail twice a turn.

    Close to the source its bearing changes so fast that a pattern no longer shows, though it still
    misleads. So a pattern that has once been plain is reported from then on.
    """

    def __init__(self) -> None:
        self.cause: Cause | None = None  # what is wrong with the readings
        self._turned = 0.0
        self._certain = False

    def update(self, dt: float, trail: Trail, p: Parameters) -> None:
        """`dt` seconds have passed since the last call."""
        self._turned += dt * abs(p.yaw_rate)
        if self._certain or self._turned < math.pi:
            return
        self._turned = 0.0
        bins = trail.latest(_BINS, across_breaks=True)  # a deep pattern itself causes breaks
        pattern = heading_pattern(bins, p)
        matters = pattern.deviation > max(_SHARE * pattern.rest, _SLIGHT.get(p.sensor, 0.0))
        needed = _CLEAR if self.cause is Cause.FOLLOWS_HEADING else _RAISE
        if matters and pattern.support > needed:
            self.cause, self._certain = Cause.FOLLOWS_HEADING, pattern.support > _CERTAIN
        else:
            self.cause = Cause.LASTING_ERRORS if _is_held(bins, p) else None


def _is_held(bins: Bins, p: Parameters) -> bool:
    """Whether new values come too seldom for the dither, and not because the sensor is coarse.

    A coarse sensor repeats itself too, but then it moves on by its smallest step.
    """
    if len(bins.t) < _RECENT or bins.readings[-_RECENT:].max() > 1:
        return False
    gaps, jumps = np.diff(bins.t[-_RECENT:]), abs(np.diff(bins.signal[-_RECENT:]))
    seldom = np.median(gaps) > 0.5 * math.pi / p.dither_frequency
    return bool(seldom and jumps.max() > 1.7 * jumps.min())
