"""Odometry that drifts, and may jump, freeze or fall silent."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

from newton_seeker.control.motion import Pose, along_arc, moved, seen_from
from newton_seeker.settings.schema import UNLIMITED, Rows, setting
from newton_seeker.world.base import Base

_ANY = {"low": -UNLIMITED}


@dataclass(frozen=True)
class OdometrySpec:
    """A scenario's `odometry` section. With nothing set, it tells the true pose."""

    fitted: bool = setting(True, "", "If false, the base reports no odometry.")
    speed_error: float = setting(
        0.0, "", "Deviation of its relative error in speed, drawn once a run.", high=0.3
    )
    yaw_rate_error: float = setting(0.0, "", "The same for the yaw rate.", high=0.3)
    yaw_bias: float = setting(
        0.0, "rad/s", "Deviation of a bias in the yaw rate, drawn once a run.", high=1.0
    )
    x: float = setting(0.0, "m", "Where its frame's origin lies in the scenario.", **_ANY)
    y: float = setting(0.0, "m", "Where its frame's origin lies in the scenario.", **_ANY)
    heading: float = setting(0.0, "rad", "The direction of its frame's x axis.", **_ANY)
    jumps: Rows = setting(
        (), "", "At time t, this much is added to its pose.", columns=("t", "x", "y", "heading")
    )
    outages: Rows = setting((), "s", "Times with no odometry.", columns=("from", "until"))
    freezes: Rows = setting(
        (), "s", "Times in which it reports no motion.", columns=("from", "until")
    )
    spins: bool = setting(False, "", "When the robot is held, its wheels spin and do not stall.")
    slip: float = setting(
        0.0, "", "Share of the wheels' speed that a smooth floor loses.", high=1.0
    )

    @property
    def is_exact(self) -> bool:
        """Whether it always tells the true pose and speeds."""
        return self == OdometrySpec()


class Odometry:
    """Adds up the speeds of the base's wheels, with errors."""

    def __init__(self, spec: OdometrySpec, base: Base, seed: int) -> None:
        rng = random.Random(f"odometry {seed}")
        self.spec, self._base, self._exact = spec, base, spec.is_exact
        self._gains = (rng.gauss(1.0, spec.speed_error), rng.gauss(1.0, spec.yaw_rate_error))
        self._bias = rng.gauss(0.0, spec.yaw_bias)
        self._jumps = sorted(spec.jumps, reverse=True)
        x, y, heading = base.pose
        self.pose: Pose = (*seen_from((spec.x, spec.y, spec.heading), x, y), heading - spec.heading)
        self.velocity = (0.0, 0.0)
        self.silent = not spec.fitted  # nothing is reported for the last step

    def step(self, t: float, dt: float) -> None:
        """Follow the base's step of `dt` seconds, which ended at time `t`."""
        spec, base = self.spec, self._base
        if self._exact:
            self.pose, self.velocity = base.pose, base.velocity
            return
        speed, yaw_rate = base.wheels if spec.spins or not base.touching else base.velocity
        self.velocity = (speed * self._gains[0], yaw_rate * self._gains[1] + self._bias)
        if spec.freezes and any(a <= t < b for a, b in spec.freezes):
            self.velocity = (0.0, 0.0)
        self.pose = along_arc(self.pose, *self.velocity, dt)
        while self._jumps and self._jumps[-1][0] <= t:
            x, y, heading = (a + b for a, b in zip(self.pose, self._jumps.pop()[1:]))
            self.pose = (x, y, heading)
        self.silent = not spec.fitted or any(a <= t < b for a, b in spec.outages)

    @property
    def frame(self) -> Pose:
        """Where its frame's origin now lies in the scenario, as localization would tell."""
        return moved(self._base.pose, self.pose, (0.0, 0.0, 0.0))


def as_received(pose: Pose) -> Pose:
    """The pose after its way through a quaternion, so that offline and ROS runs are the same."""
    z, w = math.sin(pose[2] / 2), math.cos(pose[2] / 2)
    return pose[0], pose[1], math.atan2(2 * (w * z), 1 - 2 * (z * z))
