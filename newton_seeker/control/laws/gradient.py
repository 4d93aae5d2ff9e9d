"""`gradient`: the seeker that Todorovski and Krstić compare theirs with."""

from __future__ import annotations

import math

from newton_seeker.control.filters import Washout
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.laws.local import LocalLaw
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters


class Gradient(LocalLaw):
    """v = c·(y − ν)·sin ωt + α̃·cos ωt

    Two things are added, and neither acts in the paper's run: the feedback term is capped, since
    a high gain would throw the robot away; and a base that cannot reverse swings about half its
    top speed instead of zero.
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
        phase -= math.atan(p.dither_frequency * p.base_lag)  # the base moves later than it is told
        feedback = p.feedback_gain * self.step_size(washed, dt, phase, p) * washed * math.sin(phase)
        cap = p.feedback_limit * p.dither_speed
        self._feedback = min(max(feedback, -cap), cap)

    def step_size(self, washed: float, dt: float, phase: float, p: Parameters) -> float:
        """The factor on the gradient, where the Newton law has d."""
        return 1.0

    def speed(self, phase: float, pose: Pose, p: Parameters) -> float:
        low, high = p.speed_bounds
        return 0.5 * (low + high) + self._feedback + p.dither_speed * math.cos(phase)
