"""Turn what a sensor sends into a signal that a law can trust."""

from __future__ import annotations

import math
import statistics

from newton_seeker.settings.parameters import Parameters

_MAX_RAW = 1e30  # far above any sensor, and its square does not overflow
_MIN_LIGHT = 1e-9  # keeps the logarithm of zero lux finite
_WARM_UP = 5  # changes from which the usual change is first judged
_USUAL_COUNT = 20  # changes over which it is averaged afterwards

_PERCENT = "; if it is in percent, set reading_gain=0.5 reading_offset=-100"

NOT_A_READING = {
    "raw": "it must be finite",
    "light": "light must be finite and not negative",
    "rf": "dBm must be finite and below 0",
}


def calibrated(value: float, p: Parameters) -> float:
    """The reading for a value that the driver sent."""
    return p.reading_gain * value + p.reading_offset


def why_rejected(value: float, p: Parameters) -> str:
    """Why a value is not a reading, and what may help."""
    rule = NOT_A_READING[p.sensor]
    if (p.reading_gain, p.reading_offset) != (1.0, 0.0):
        reading = calibrated(value, p)
        return f"got {value}, which reading_gain and reading_offset make {reading:g}: {rule}"
    return f"got {value}: {rule}{_PERCENT if p.sensor == 'rf' and 0 < value <= 100 else ''}"


def condition(sensor: str, reading: float) -> float | None:
    """The signal y for a reading, or None if it is not a reading.

    The logarithm of light turns a lamp's brightness and a sensor's gain into an offset, which the
    washout removes. dBm is a logarithm already.
    """
    if not abs(reading) <= _MAX_RAW:
        return None
    if sensor == "light":
        return math.log(max(reading, _MIN_LIGHT)) if reading >= 0 else None
    if sensor == "rf":
        return reading if reading < 0 else None
    return reading


class SpikeGate:
    """Drops a lone spike, and tells it from a lasting step such as a light being switched on."""

    def __init__(self) -> None:
        self._last: float | None = None
        self._suspect: float | None = None
        self._first_changes: list[float] = []
        self._usual = 0.0

    def judge(self, y: float, threshold: float) -> tuple[bool, bool]:
        """Return whether to use `y`, and whether what came before it is void."""
        last, suspect = self._last, self._suspect
        self._last, self._suspect = y, None
        # Repeats say nothing about the usual change, and a coarse sensor is full of them.
        if last is None or y == last:
            return True, False
        change = abs(y - last)
        if len(self._first_changes) < _WARM_UP:
            self._first_changes.append(change)
            self._usual = statistics.median(self._first_changes)
            warm = len(self._first_changes) == _WARM_UP
            return True, warm and max(self._first_changes) > threshold * self._usual
        if change <= threshold * self._usual:
            self._usual += (change - self._usual) / _USUAL_COUNT
            return True, False
        if suspect is None:
            self._last, self._suspect = last, y
            return False, False
        onward = abs(y - suspect)
        if onward > threshold * self._usual:  # no step: the signal has become livelier
            self._first_changes.clear()
            return True, False
        return True, True


class SensorHealth:
    """Watches when valid readings come, and whether they change."""

    def __init__(self) -> None:
        self.heard_at = -math.inf
        self.gap = 0.0  # between the last two readings
        self.steady_gap = 0.0  # the shorter of the last two gaps, so one outage does not count
        self.value = math.nan
        self.unchanged_for = 0.0  # seconds of driving
        self.rejected: float | None = None  # the last message, if it was not a reading
        self._highest = -math.inf
        self._lowest = math.inf

    @property
    def at_ceiling(self) -> bool:
        """Whether the reading has risen to where it is and was never higher."""
        return self.value == self._highest > self._lowest

    @property
    def has_changed(self) -> bool:
        """Whether there have ever been two different readings."""
        return self._highest > self._lowest

    def hear(self, now: float, reading: float) -> None:
        """Note a valid reading."""
        if self.heard_at > -math.inf:
            gap = now - self.heard_at
            self.gap, self.steady_gap = gap, min(gap, self.gap)
        self.heard_at, self.rejected = now, None
        if reading != self.value:
            self.value, self.unchanged_for = reading, 0.0
            self._highest = max(self._highest, reading)
            self._lowest = min(self._lowest, reading)
