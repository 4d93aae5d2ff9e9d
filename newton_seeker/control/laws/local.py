"""What the local laws share: a constant yaw rate, and a judge of their arrival."""

from __future__ import annotations

from newton_seeker.control.arrival.judge import Halt, Judge
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.laws.law import Law, Sample
from newton_seeker.control.motion import Pose
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters


class LocalLaw(Law):
    """A subclass defines `forget`, `learn` and `speed`, and leaves the rest to its Judge."""

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self.judge = Judge()

    @property
    def fit(self) -> LocalFit:
        """The field around the recent path."""
        return self.judge.fit

    @property
    def found(self) -> bool:
        return self.judge.found

    @property
    def source(self) -> tuple[float, float] | None:
        return self.judge.source

    def progress(self, p: Parameters) -> Cause:
        return self.judge.progress(p)

    def restart(self) -> None:
        self.forget()
        self.judge.restart()

    def observe(self, sample: Sample, pose: Pose, p: Parameters) -> None:
        self.judge.observe(sample.t, sample.dt, sample.pose, sample.y, pose, p)
        self.learn(sample.y, sample.dt, sample.phase, self.fit, p)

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
