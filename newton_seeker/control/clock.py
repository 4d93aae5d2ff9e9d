"""A time line that only goes forward, whatever the caller's clock does."""

from __future__ import annotations

import math

_JITTER = 0.5  # s; a smaller step back is a call out of order, and a greater one a new clock
_LEAP = 3600.0  # s; a longer step counts as this long, which keeps `now` precise


class Clock:
    """`now` counts the seconds that have passed since the first call."""

    def __init__(self) -> None:
        self.now = 0.0
        self.went_back = False  # at the last step, as when a simulator's world is reset
        self._last: float | None = None

    def advance(self, t: float) -> float:
        """Move to the caller's time `t`, and return the seconds that passed.

        A clock that went back is treated like one that leapt ahead: all that is known is stale.
        """
        if not math.isfinite(t):
            return 0.0
        dt = 0.0 if self._last is None else t - self._last
        if -_JITTER <= dt < 0:
            return 0.0
        self._last, self.went_back = t, dt < 0
        if not 0 <= dt <= _LEAP:
            dt = _LEAP
        self.now += dt
        return dt
