"""Follow a fast `/clock` at a slower pace. Gazebo's steps a thousand times a second."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

from newton_seeker.ros.polling import Gate, take


class ClockSampler:
    """After each message that it hands on, it rests for about `grain` seconds of the clock's time.

    The subscription keeps only the newest message, so those in between cost Python nothing.
    """

    def __init__(self, deliver: Callable[[Any], None]) -> None:
        self.gate = Gate()
        self.subscription: Any = None
        self._deliver = deliver
        self._seconds, self._received_at, self._pace = 0.0, -math.inf, 1.0

    def receive(self, message: Any) -> None:
        """The subscription's callback."""
        seconds, now = message.clock.sec + 1e-9 * message.clock.nanosec, time.monotonic()
        self._pace = max((seconds - self._seconds) / (now - self._received_at + 1e-9), 1.0)
        self._seconds, self._received_at = seconds, now
        self._deliver(message)

    def poll(self, grain: float) -> float:
        """Call it before each wait of the executor. It returns the longest wait, in seconds."""
        if grain and self._rest(grain) <= 0:
            for message in take(self.subscription):
                self.receive(message)
        rest = self._rest(grain)
        self.gate.is_open = rest <= 0
        return math.inf if rest <= 0 else rest

    def _rest(self, grain: float) -> float:
        return self._received_at + grain / self._pace - time.monotonic()
