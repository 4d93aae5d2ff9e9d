"""`fitted_newton`: this package's own law, for bases that cannot move along a sinusoid."""

from __future__ import annotations

import math

from newton_seeker.control.filters import blend
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.laws.foray import Forays
from newton_seeker.control.laws.local import LocalLaw
from newton_seeker.control.motion import Pose, seen_from
from newton_seeker.settings.parameters import Parameters

_FAINT = 2.0  # strength of fit at which a faint slope is followed to the end of the leash
_PATIENCE = 10.0  # turns with no evidence, after which faint slopes are no longer followed
_LEAD = 0.75  # share of the time-optimal switching curve; the goal is not exact enough for all


class FittedNewton(LocalLaw):
    """Drives to the Newton step d·g of a LocalFit, at a constant yaw rate. No theorem covers it.

    The goal is tied to an anchor, which moves only while the evidence is good. So the robot may
    follow a slope that may be noise, which is how it picks up a faint source, but cannot wander
    off in a flat field.
    """

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self._goal = (0.0, 0.0)
        self.forget()

    def forget(self) -> None:
        self._anchor: tuple[float, float] | None = None
        self._forays = Forays()
        self._initialised = False
        self._turns_in_doubt = 0.0  # turns since there was evidence
        self._tightness = 0.0  # from the searching dither at 0 to the tracking dither at 1

    def learn(self, y: float, dt: float, phase: float, fit: LocalFit, p: Parameters) -> None:
        (cx, cy), (gx, gy) = fit.centre, fit.slope
        # Curvature counts as far as it stands out from the noise.
        shown = abs(fit.peak_evidence)
        self.level, self.hessian = fit.level, fit.hessian * shown / (shown + p.peak_evidence)
        steep = math.hypot(gx, gy)
        if fit.strength and steep:
            # This ceiling bounds the step, and stands in for d where the curvature is negative.
            max_d = min(p.max_inverse_hessian, p.trust_radius / steep)
            if self._initialised:
                self.riccati.step(self.hessian, p.riccati_rate, dt, max_d)
            else:  # any other start would favour one scale of reading
                self.riccati.assign(self.hessian, max_d)
                self._initialised = True

        yaw = abs(p.yaw_rate)
        trust = min(max(fit.evidence / p.min_evidence - 1.0, 0.0), 1.0)
        ax, ay = self._anchor or fit.centre
        follow = blend(trust * yaw, dt)
        self._anchor = ax, ay = ax + follow * (cx - ax), ay + follow * (cy - ay)
        dx, dy = cx + self.riccati.d * gx - ax, cy + self.riccati.d * gy - ay
        # Faint slopes that lead nowhere count less and less: each one adds dead-reckoning error.
        self._turns_in_doubt = 0.0 if trust else self._turns_in_doubt + dt * yaw / math.tau
        doubt = p.min_evidence * min(self._turns_in_doubt / _PATIENCE, 1.0) ** 2
        confidence = min(max(fit.strength - doubt, 0.0) / _FAINT, 1.0)
        leash = confidence * p.leash + 2.0 * trust * p.trust_radius
        share = min(leash / (math.hypot(dx, dy) or 1.0), 1.0)
        foray = self._forays.goal(dt, fit, self._tightness, p)
        self._goal = foray or (ax + share * dx, ay + share * dy)

        sure = max(fit.peak_evidence, 0.0) / p.peak_evidence + fit.strength / p.full_evidence
        self._tightness += blend(yaw, dt) * (sure / (sure + 1.0) - self._tightness)

    def speed(self, phase: float, pose: Pose, p: Parameters) -> float:
        """Seen from the robot, the goal is a harmonic oscillator that the speed v drives:

            d(ahead)/dt = ω₀·left − v,    d(left)/dt = −ω₀·ahead

        The dither is the motion that keeps left = radius − swing·cos ωt. The rest of the speed
        removes the error by Bushaw's rule for the least time: switch on a chain of semicircles.
        Clockwise, all of this is seen in a mirror.
        """
        yaw, omega, tight = abs(p.yaw_rate), p.dither_frequency, self._tightness
        radius = p.search_radius + tight * (p.track_radius - p.search_radius)
        swing = p.search_swing + tight * (p.track_swing - p.search_swing)
        dither = yaw * radius + swing * (omega * omega / yaw - yaw) * math.cos(phase)

        ahead, left = seen_from(pose, *self._goal)
        ahead += swing * omega / yaw * math.sin(phase)
        left = math.copysign(1.0, p.yaw_rate) * left - (radius - swing * math.cos(phase))
        turn, aside = p.speed_bounds[1] / yaw, abs(left)
        curve = math.sqrt(max(turn * turn - (aside % (2.0 * turn) - turn) ** 2, 0.0))
        lead = _LEAD * min(curve, 0.8 * aside)  # a finite slope at the goal, or it would chatter
        return dither + p.approach_gain * (ahead - math.copysign(lead, left))
