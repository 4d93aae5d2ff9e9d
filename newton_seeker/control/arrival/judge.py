"""Decide that the source is found, and that it has gone again."""

from __future__ import annotations

import math

from newton_seeker.control.arrival.diagnosis import Diagnosis
from newton_seeker.control.arrival.open_peak import Arrival
from newton_seeker.control.arrival.trail import Trail
from newton_seeker.control.filters import blend
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_SETTLE = 1.0  # s for the base to come to rest
_BASELINE = 3.0  # s over which the reading at rest is learnt
_LASTING = 4.0  # s for which a change must last; longer than someone walking past


class Judge:
    """Says whether a local law has arrived, and how its search is going. It does not drive."""

    def __init__(self) -> None:
        self._trail, self._diagnosis = Trail(), Diagnosis()
        self.restart()

    def restart(self) -> None:
        """The next reading will not continue the earlier ones."""
        self.fit, self.arrival = LocalFit(), Arrival()
        self._trail.mark_break()
        self._flat_for = 0.0

    def observe(
        self, t: float, dt: float, sensor: Pose, y: float, pose: Pose, p: Parameters
    ) -> None:
        """Take in the signal `y`, measured at `sensor` at time `t`. The robot is now at `pose`."""
        self.fit.add(t, sensor[:2], y, p)
        self._trail.add(t, sensor, y, p)
        self.arrival.update(dt, self.fit, pose, p, self._trail)
        if not self.arrival.found:
            self._diagnosis.update(dt, self._trail, p)
        elif self._diagnosis.cause:  # it has done no harm, or has been mended
            self._diagnosis = Diagnosis()
        self._flat_for = 0.0 if self.arrival.source else self._flat_for + dt

    @property
    def found(self) -> bool:
        """Whether the robot is at the source."""
        return self.arrival.found

    @property
    def source(self) -> tuple[float, float] | None:
        """Where the source seems to be."""
        return self.arrival.source

    def progress(self, p: Parameters) -> Cause:
        """How the search is going, for the status."""
        if self._diagnosis.cause:
            return self._diagnosis.cause
        if self.source:
            return Cause.CLIMBING
        return Cause.NO_SLOPE if self._flat_for > p.found_time else Cause.MEASURING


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
