"""Tell a simulated clock that is paused from one that is just slow."""

from __future__ import annotations

import math
import statistics
import time
from collections import deque

from rclpy.node import Node

_SHORTEST, _LONGEST = 0.4, 5.0  # s of wall time without a step, for the clock to count as paused
_MISSED_STEPS = 3.0
_AT_FIRST = 2.0  # s, until the clock's pace is known


class ClockWatch:
    """Call `refresh` a few times a second."""

    def __init__(self, node: Node) -> None:
        self.paused = True
        self._clock = node.get_clock()
        self._ns, self._stepped_at = 0, -math.inf
        self._gaps: deque[float] = deque(maxlen=3)

    def refresh(self) -> None:
        """Look at the clock."""
        ns, now = self._clock.now().nanoseconds, time.monotonic()
        if ns != self._ns:
            if self._stepped_at > -math.inf:
                self._gaps.append(now - self._stepped_at)
            self._ns, self._stepped_at = ns, now
        known = len(self._gaps) == self._gaps.maxlen
        patience = _MISSED_STEPS * statistics.median(self._gaps) if known else _AT_FIRST
        self.paused = now - self._stepped_at > min(max(patience, _SHORTEST), _LONGEST)
