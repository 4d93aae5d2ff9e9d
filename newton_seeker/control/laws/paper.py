"""The paper's gradient and Newton laws, and the interface that all laws share."""

from __future__ import annotations

import math

from newton_seeker.control.filters import Washout
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.laws.base import Law
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters


class PaperLaw(Law):
    """Todorovski and Krstić's seekers.

        gradient:  v = c·(y − ν)·sin ωt + α̃·cos ωt
        newton:    v = c·d·(y − ν)·sin ωt + α̃·cos ωt,   Ĥ = (8ω²/α̃²)·(y − ν)·cos 2ωt

    Two things are added, and neither acts in the paper's run: the feedback term is capped, since
    with d at its ceiling it would throw the robot away; and a base that cannot reverse swings about
    half its top speed instead of zero.
    """

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self._washout: Washout | None = None
        self._from_zero = p.initial_washout == "zero"
        self._feedback = 0.0

    def forget(self) -> None:
        self._washout, self._feedback, self.hessian = None, 0.0, 0.0

    def learn(self, y: float, dt: float, phase: float, fit: LocalFit, p: Parameters) -> None:
        if self._washout is None:
            self._washout = Washout(y, 0.0 if self._from_zero else y)
            self._from_zero, dt = False, 0.0
        washed = self._washout.step(y, p.washout_rate, dt)  # y − ν
        self.level = self._washout.level

        omega, alpha_tilde, d = p.dither_frequency, p.dither_speed, 1.0
        phase -= math.atan(omega * p.base_lag)  # the base moves later than it is told
        if p.law == "newton":
            ratio = omega / alpha_tilde
            before, self.hessian = self.hessian, 8.0 * ratio * ratio * washed * math.cos(2 * phase)
            mean = 0.5 * (before + self.hessian)  # over the time since the last reading
            self.riccati.step(mean, p.riccati_rate, dt, p.max_inverse_hessian)
            d = self.riccati.d
        cap = p.feedback_limit * alpha_tilde
        self._feedback = min(max(p.feedback_gain * d * washed * math.sin(phase), -cap), cap)

    def speed(self, phase: float, pose: Pose, p: Parameters) -> float:
        low, high = p.speed_bounds
        return 0.5 * (low + high) + self._feedback + p.dither_speed * math.cos(phase)
