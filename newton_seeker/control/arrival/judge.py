"""Decide that the source is found, and that it has gone again."""

from __future__ import annotations

import math
from collections.abc import Callable

from newton_seeker.control.arrival.beside import DEPTH, Beside
from newton_seeker.control.arrival.diagnosis import Diagnosis
from newton_seeker.control.arrival.lamp_fit import Points
from newton_seeker.control.arrival.open_peak import Arrival
from newton_seeker.control.arrival.trail import Trail
from newton_seeker.control.filters import blend
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_RADIUS_BESIDE = 0.35  # m
_RING = 0.6  # m
_RADII = ((0.3, 0.5), (1.5, 6.0))  # m at a peak, and beyond the step to one; then those on radio

_SETTLE = 1.0  # s for the base to come to rest
_BASELINE = 3.0  # s over which the reading at rest is learnt
_LASTING = 4.0  # s for which a change must last; longer than someone walking past


class Judge:
    """Says whether a local law has arrived, and how its search is going.

    The source is a peak that the robot can drive over, or a lamp that it can only stand beside.
    `solid` gives the places near the robot that it cannot drive over.
    """

    def __init__(self, solid: Callable[[], Points]) -> None:
        self._solid = solid
        self._solid_at, self._to_obstacle = -math.inf, math.inf  # from the source, once a second
        self._trail, self._diagnosis = Trail(), Diagnosis()
        self.restart()

    def restart(self) -> None:
        """The next reading will not continue the earlier ones."""
        self.beside = Beside()
        self.note_step()

    def note_step(self) -> None:
        """The signal has jumped. It does so at the edge of a lamp's own shadows too."""
        self.fit, self.arrival = LocalFit(), Arrival()
        self._trail.mark_break()
        self._flat_for = 0.0
        self.radius: float | None = None  # m about `source` that hold it nine times in ten

    def observe(
        self, t: float, dt: float, sensor: Pose, y: float, pose: Pose, p: Parameters
    ) -> None:
        """Take in the signal `y`, measured at `sensor` at time `t`. The robot is now at `pose`."""
        self.fit.add(t, sensor[:2], y, p)
        self._trail.add(t, sensor, y, p)
        self.arrival.update(dt, self.fit, pose, p, self._trail)
        if self.arrival.found and not self.beside.found:
            self.beside = Beside()
        elif p.sensor == "light":
            self.beside.update(dt, self._trail, self._solid, pose, p)
        if not self.found:
            self._diagnosis.update(dt, self._trail, p)
        elif self._diagnosis.cause:  # it has done no harm, or has been mended
            self._diagnosis = Diagnosis()
        self._flat_for = 0.0 if self.source else self._flat_for + dt
        if self.source and not self._solid_at < t < self._solid_at + 1.0:
            self._solid_at = t
            self._to_obstacle = abs(self._solid() - complex(*self.source)).min(initial=math.inf)
        self.radius = self._radius(p)

    @property
    def found(self) -> bool:
        """Whether the robot is at the source."""
        return self.arrival.found or self.beside.found

    @property
    def source(self) -> tuple[float, float] | None:
        """Where the source seems to be."""
        lamp = self.beside.lamp
        return self.arrival.source if lamp is None else (lamp.real, lamp.imag)

    def progress(self, p: Parameters) -> Cause:
        """How the search is going, for the status."""
        if self._diagnosis.cause:
            return self._diagnosis.cause
        if self.beside.goals:
            return Cause.MEASURING
        if self.source:
            return Cause.CLIMBING
        return Cause.NO_SLOPE if self._flat_for > p.found_time else Cause.MEASURING

    def _radius(self, p: Parameters) -> float | None:
        """The fit's own error leaves out how far a field is from a bowl, so these are measured."""
        if self.source is None:
            return None
        if self.beside.lamp is not None:
            return _RADIUS_BESIDE
        at_peak, on_the_way = _RADII[p.sensor == "rf"]
        # A peak near an obstacle may be the ring of light round a lamp that stands on it.
        at_peak = max(at_peak, self._to_obstacle + DEPTH if self._to_obstacle < _RING else 0.0)
        step = math.dist(self.source, self.fit.centre)
        return at_peak if self.found else max(at_peak, on_the_way) + step


class Halt:
    """Listens to the signal while the robot rests at the source."""

    def __init__(self, fit: LocalFit, p: Parameters) -> None:
        # What the signal would lose if the source moved by the found radius.
        self._matters = 0.5 * abs(fit.hessian) * p.found_radius**2
        self._age = 0.0
        self._count = 0
        self._mean = self._squares = self._recent = 0.0
        self._changed_for = 0.0

    def is_over(self, y: float, dt: float) -> bool:
        """Take in the signal, and return whether it has changed for good."""
        self._age += dt
        if self._age < _SETTLE:
            return False
        if self._age < _SETTLE + _BASELINE or self._count < 8:
            self._count += 1
            error = y - self._mean
            self._mean += error / self._count
            self._squares += error * (y - self._mean)
            self._recent = self._mean
            return False
        band = max(2.0 * math.sqrt(max(self._squares, 0.0) / (self._count - 1)), self._matters)
        # Clipping lets the average come back as fast from a deep shadow as from a slight one.
        clipped = min(max(y, self._mean - 3.0 * band), self._mean + 3.0 * band)
        self._recent += blend(2.0, dt) * (clipped - self._recent)
        changed = abs(self._recent - self._mean) > band
        self._changed_for = self._changed_for + dt if changed else 0.0
        return self._changed_for >= _LASTING
