"""A sensor that is slow, late, noisy, coarse and unreliable."""

from __future__ import annotations

import math
import random
from collections import deque
from dataclasses import dataclass

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import UNLIMITED, Rows, setting
from newton_seeker.world.fields import Field

TICK_SLACK = 1e-7
"""Seconds by which a time may miss a tick through rounding, and still fall on it."""

_ANY = {"low": -UNLIMITED}


@dataclass(frozen=True)
class SensorSpec:
    """A scenario's `sensor` section."""

    rate: float = setting(
        100.0,
        "Hz",
        "Readings a second, at most one a tick.",
        low=0.001,
        derived=True,
    )
    delay: float = setting(0.0, "s", "Age on arrival.", derived=True)
    noise: float = setting(0.0, "", "Deviation of added noise, in the reading's unit.")
    relative_noise: float = setting(0.0, "", "Deviation of noise as a share of the reading.")
    step: float = setting(0.0, "", "Resolution; 0 is exact.")
    saturation: float = setting(1e30, "", "The highest reading.", low=-1e30, high=1e30)
    dropout: float = setting(0.0, "", "Share of readings that are lost.", high=1.0)
    outages: Rows = setting((), "s", "Times with no readings.", columns=("from", "until"))
    correlation: float = setting(
        0.0, "", "Correlation of the noise from one reading to the next.", high=1.0, below=True
    )
    repeat: float = setting(
        0.0, "s", "The driver measures only this often, and repeats the value in between."
    )
    pattern: float = setting(
        0.0,
        "dB",
        "A in the gain A·cos(b − φ₁) + B·cos(2b − φ₂), with b the source's bearing from the nose. "
        "It scales a lamp's light, and is added to any other field.",
        high=100.0,
    )
    pattern_angle: float = setting(0.0, "rad", "φ₁; at 0 the sensor faces forward.", **_ANY)
    pattern_2: float = setting(0.0, "dB", "B, the pattern's second harmonic.", high=100.0)
    pattern_2_angle: float = setting(0.0, "rad", "φ₂.", **_ANY)
    replay: bool = setting(False, "", "Add a survey's own noise, in recorded order.")
    shadows: Rows = setting(
        (),
        "",
        "Times in which someone takes a share of the signal.",
        columns=("from", "until", "share"),
    )

    def __post_init__(self) -> None:
        if not all(start <= end and 0 <= share < 1 for start, end, share in self.shadows):
            raise SeekerError(
                "each of sensor.shadows must end after it starts, and have a share in [0, 1)"
            )


class Sensor:
    """Samples a field on the simulator's ticks."""

    def __init__(self, spec: SensorSpec, field: Field, seed: int) -> None:
        self._spec, self._field = spec, field
        self._rng = random.Random(f"sensor {seed}")
        self._due = -math.inf
        self._pending: deque[tuple[float, float]] = deque()
        self._residuals: deque[float] = deque(
            getattr(field, "residuals", ()) if spec.replay else ()
        )
        if self._residuals:
            self._residuals.rotate(self._rng.randrange(len(self._residuals)))
        self._noises: dict[str, float] = {}
        self._held, self._held_until = math.nan, -math.inf

    def read(self, t: float, x: float, y: float, heading: float = 0.0) -> float | None:
        """With the robot at (x, y) at time `t`, return the reading that arrives then, if any."""
        spec, late = self._spec, t + TICK_SLACK
        if late >= self._due:
            period = 1.0 / spec.rate
            self._due = (self._due if t - self._due < period else t) + period
            value = self._report(t, x, y, heading)
            if value is not None:
                self._pending.append((t + spec.delay, value))
        reading = None
        while self._pending and self._pending[0][0] <= late:
            reading = self._pending.popleft()[1]
        return reading

    def _report(self, t: float, x: float, y: float, heading: float) -> float | None:
        spec = self._spec
        if t + TICK_SLACK >= self._held_until:
            self._held, self._held_until = self._measure(t, x, y, heading), t + spec.repeat
        value = self._held
        lost = spec.dropout and self._rng.random() < spec.dropout
        if lost or not math.isfinite(value) or any(a <= t < b for a, b in spec.outages):
            return None
        if spec.step:
            value -= math.remainder(value, spec.step)
        return min(value, spec.saturation)

    def _measure(self, t: float, x: float, y: float, heading: float) -> float:
        spec = self._spec
        value = self._field.value(x, y, t)
        gain = sum(10.0 * math.log10(1.0 - share) for a, b, share in spec.shadows if a <= t < b)
        if spec.pattern or spec.pattern_2:
            gain += self._gain(t, x, y, heading)
        if gain:
            is_light = getattr(self._field, "is_light", False)
            value = value * math.pow(10.0, 0.1 * gain) if is_light else value + gain
        if self._residuals:
            value += self._residuals[0]
            self._residuals.rotate(-1)
        if spec.relative_noise:
            value *= 1.0 + self._noise("relative", spec.relative_noise)
        if spec.noise:
            value += self._noise("added", spec.noise)
        return value

    def _gain(self, t: float, x: float, y: float, heading: float) -> float:
        """The pattern's dB toward the nearest source."""
        spec = self._spec
        sx, sy = min(self._field.peaks(t), key=lambda peak: math.dist(peak, (x, y)))
        bearing = math.atan2(sy - y, sx - x) - heading
        first = spec.pattern * math.cos(bearing - spec.pattern_angle)
        return first + spec.pattern_2 * math.cos(2.0 * bearing - spec.pattern_2_angle)

    def _noise(self, kind: str, deviation: float) -> float:
        """The next value of a first-order autoregression."""
        noise, rho = self._rng.gauss(0.0, deviation), self._spec.correlation
        if kind in self._noises:
            noise = rho * self._noises[kind] + math.sqrt(1.0 - rho * rho) * noise
        self._noises[kind] = noise
        return noise
