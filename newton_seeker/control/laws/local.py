"""What the local laws share: a constant yaw rate, and the judging of arrival."""

from __future__ import annotations

from newton_seeker.control.arrival.diagnosis import Diagnosis
from newton_seeker.control.arrival.judge import Arrival, Halt
from newton_seeker.control.arrival.trail import Trail
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.laws.law import Law, Sample
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters


class LocalLaw(Law):
    """A subclass defines `forget`, `learn` and `speed`.

    Whichever drives, a LocalFit and a Trail judge arrival.
    """

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self.fit, self.arrival = LocalFit(), Arrival()
        self._trail, self._diagnosis = Trail(), Diagnosis()
        self._flat_for = 0.0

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

    def restart(self) -> None:
        """Start afresh, because the next reading will not continue the earlier ones."""
        self.forget()
        self.fit, self.arrival = LocalFit(), Arrival()
        self._trail.mark_break()
        self._flat_for = 0.0

    def observe(self, sample: Sample, pose: Pose, p: Parameters) -> None:
        """Take in a sample, with the robot now at `pose`."""
        self.fit.add(sample.t, sample.pose[:2], sample.y, p)
        self.learn(sample.y, sample.dt, sample.phase, self.fit, p)
        self._trail.add(sample.t, sample.pose, sample.y, p)
        self.arrival.update(sample.dt, self.fit, pose, p, self._trail)
        if not self.arrival.found:
            self._diagnosis.update(sample.dt, self._trail, p)
        elif self._diagnosis.cause:  # it has done no harm, or has been mended
            self._diagnosis = Diagnosis()
        self._flat_for = 0.0 if self.arrival.source else self._flat_for + sample.dt

    @property
    def has_evidence(self) -> bool:
        return bool(self.fit.evidence)

    def halt(self, p: Parameters) -> Halt:
        return Halt(self.fit, p)

    def command(self, now: float, phase: float, pose: Pose, p: Parameters) -> tuple[float, float]:
        """The speed and yaw rate, before the base's limits and the guard."""
        return self.speed(phase, pose, p), p.yaw_rate

    def forget(self) -> None:
        """Drop what `learn` has learnt."""
        raise NotImplementedError

    def learn(self, y: float, dt: float, phase: float, fit: LocalFit, p: Parameters) -> None:
        """Take in the signal `y`, measured at `phase`, `dt` seconds after the last."""
        raise NotImplementedError

    def speed(self, phase: float, pose: Pose, p: Parameters) -> float:
        """The forward speed at the constant yaw rate."""
        raise NotImplementedError
