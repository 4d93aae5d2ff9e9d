"""What the local laws share: a constant yaw rate, and a judge of their arrival.

The robot leaves that yaw rate only when its judge asks for a look along an obstacle's edge.
"""

from __future__ import annotations

import math

import numpy as np

from newton_seeker.control.arrival.judge import Halt, Judge
from newton_seeker.control.arrival.shadow import ShadowGate
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.guard.scan import Beams, Points
from newton_seeker.control.laws.law import Law, Sample
from newton_seeker.control.motion import Pose, seen_from
from newton_seeker.control.status import Cause
from newton_seeker.settings.parameters import Parameters

_NEAR = 2.0  # m
_LOOK_SPEED, _LOOK_YAW_RATE = 0.25, 1.0  # m/s and rad/s at most, along an edge


class LocalLaw(Law):
    """A subclass defines `forget`, `learn` and `speed`, and leaves the rest to its Judge."""

    def __init__(self, p: Parameters) -> None:
        super().__init__(p)
        self.judge = Judge(self._solid)
        self._shadows = ShadowGate()
        self._shaded: list[Sample] = []  # held back until it is known whether the shadow passes
        self.unshaded: list[Sample] = []  # those that the last `observe` let through
        self._stepped = False
        self._scan: tuple[Beams, Pose, Parameters] | None = None
        self._avoided: dict[str, Points] = {}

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

    @property
    def source_radius(self) -> float | None:
        return self.judge.radius

    @property
    def peaks(self) -> list[tuple[float, float, float]]:
        """A local law leaves a peak only when it has gone, so it knows one at most."""
        source = self.source
        return [(*source, self.fit.level)] if source and self.found else []

    def progress(self, p: Parameters) -> Cause:
        return self.judge.progress(p)

    def restart(self) -> None:
        self.judge.restart()
        self._forget_level()

    def _forget_level(self) -> None:
        self.forget()
        self._shadows, self._shaded, self._stepped = ShadowGate(), [], False

    def observe_step(self) -> None:
        self._stepped = True

    def observe(self, sample: Sample, pose: Pose, p: Parameters) -> None:
        """In a shadow that may pass, the law drives on by what the fit expects of the light."""
        self.unshaded = []
        if p.sensor == "light":
            expected = self._shadows.expected(sample.y, sample.dt, sample.pose[:2], self.fit)
            if expected is not None:
                self._shaded.append(sample)
                self.learn(expected, sample.dt, sample.phase, self.fit, p)
                return
        shaded, self._shaded = self._shaded, []
        if shaded and not self._shadows.lasted:
            shaded, self._stepped = [], False
        if self._stepped:
            self.judge.note_step()
            self._forget_level()
        self.unshaded = [*shaded, sample]
        for each in self.unshaded:
            self.judge.observe(each.t, each.dt, each.pose, each.y, pose, p)
        self.learn(sample.y, sample.dt, sample.phase, self.fit, p)
        self.at_source = Cause.BESIDE if self.judge.beside.found else Cause.TRACKING

    def observe_scan(self, now: float, beams: Beams, pose: Pose, p: Parameters) -> None:
        self._scan = (beams, pose, p)

    def avoid(self, name: str, places: Points) -> None:
        self._avoided[name] = places

    @property
    def has_evidence(self) -> bool:
        return bool(self.fit.evidence)

    def halt(self, p: Parameters) -> Halt:
        return Halt(self.fit, p)

    def command(self, now: float, phase: float, pose: Pose, p: Parameters) -> tuple[float, float]:
        """The speed and yaw rate, before the base's limits and the guard."""
        for goal in self.judge.beside.goals[:1]:
            return _drive_to(goal, pose, p)
        return self.speed(phase, pose, p), p.yaw_rate

    def _solid(self) -> Points:
        """What the last scan shows near the robot, and what the guard knows of besides."""
        if self._scan is None:
            return np.empty(0, complex)
        (bearings, ranges, _), (x, y, heading), p = self._scan
        near = ranges < _NEAR
        seen = complex(p.lidar_x, p.lidar_y) + ranges[near] * np.exp(1j * bearings[near])
        robot = complex(x, y)
        known = (places[abs(places - robot) < _NEAR] for places in self._avoided.values())
        return np.concatenate((robot + np.exp(1j * heading) * seen, *known))

    def forget(self) -> None:
        """Drop what `learn` has learnt."""
        raise NotImplementedError

    def learn(self, y: float, dt: float, phase: float, fit: LocalFit, p: Parameters) -> None:
        """Take in the signal `y`, measured at `phase`, `dt` seconds after the last."""
        raise NotImplementedError

    def speed(self, phase: float, pose: Pose, p: Parameters) -> float:
        """The forward speed at the constant yaw rate."""
        raise NotImplementedError


def _drive_to(goal: complex, pose: Pose, p: Parameters) -> tuple[float, float]:
    """Turn to the goal and drive there, backward if that is the lesser turn and the base can."""
    ahead, left = seen_from(pose, goal.real, goal.imag)
    way = -1.0 if ahead < 0 and p.speed_bounds[0] <= -p.speed_bounds[1] else 1.0
    bearing = math.atan2(way * left, way * ahead)
    yaw_rate = _LOOK_YAW_RATE * min(max(3.0 * bearing, -1.0), 1.0)
    return way * _LOOK_SPEED * max(math.cos(2.0 * bearing), 0.0) * (way * ahead > 0), yaw_rate
