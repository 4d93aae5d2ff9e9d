"""A sensor that is slow, late, noisy, coarse and unreliable."""

from __future__ import annotations

import math
import random
from collections import deque
from dataclasses import dataclass

from newton_seeker.settings.schema import Rows, setting
from newton_seeker.world.fields import Field

TICK_SLACK = 1e-7
"""Seconds by which a time may miss a tick through rounding, and still fall on it."""


@dataclass(frozen=True)
class SensorSpec:
    """A scenario's `sensor` section."""

    rate: float = setting(
        100.0,
        "Hz",
        "Readings a second, at most one a tick. Unless given, the seeker's sensor_rate.",
        low=0.001,
        derived=True,
    )
    delay: float = setting(
        0.0, "s", "Age on arrival. Unless given, the seeker's sensor_delay.", derived=True
    )
    noise: float = setting(0.0, "", "Deviation of added noise, in the reading's unit.")
    relative_noise: float = setting(0.0, "", "Deviation of noise as a share of the reading.")
    step: float = setting(0.0, "", "Resolution; 0 is exact.")
    saturation: float = setting(1e30, "", "The highest reading.", low=-1e30, high=1e30)
    dropout: float = setting(0.0, "", "Share of readings that are lost.", high=1.0)
    outages: Rows = setting((), "s", "Times with no readings.", columns=("from", "until"))


class Sensor:
    """Samples a field on the simulator's ticks."""

    def __init__(self, spec: SensorSpec, field: Field, seed: int) -> None:
        self._spec, self._field = spec, field
        self._rng = random.Random(f"sensor {seed}")
        self._due = -math.inf
        self._pending: deque[tuple[float, float]] = deque()

    def read(self, t: float, x: float, y: float) -> float | None:
        """With the robot at (x, y) at time `t`, return the reading that arrives then, if any."""
        spec, late = self._spec, t + TICK_SLACK
        if late >= self._due:
            period = 1.0 / spec.rate
            self._due = (self._due if t - self._due < period else t) + period
            value = self._measure(t, x, y)
            if value is not None:
                self._pending.append((t + spec.delay, value))
        reading = None
        while self._pending and self._pending[0][0] <= late:
            reading = self._pending.popleft()[1]
        return reading

    def _measure(self, t: float, x: float, y: float) -> float | None:
        spec, rng = self._spec, self._rng
        value = self._field.value(x, y, t)
        if spec.relative_noise:
            value *= 1.0 + rng.gauss(0.0, spec.relative_noise)
        if spec.noise:
            value += rng.gauss(0.0, spec.noise)
        lost = spec.dropout and rng.random() < spec.dropout
        if lost or not math.isfinite(value) or any(a <= t < b for a, b in spec.outages):
            return None
        if spec.step:
            value -= math.remainder(value, spec.step)
        return min(value, spec.saturation)
