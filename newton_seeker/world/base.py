"""A base that does not quite do as it is told."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

from newton_seeker.control.motion import Pose, along_arc
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.schema import UNLIMITED, setting
from newton_seeker.world.room import Room

QUIRKS: dict[str, dict[str, object]] = {
    "ideal": {},
    "burger": {"gain_error": 0.03, "overspeed": "ignore"},
    "waffle_pi": {"gain_error": 0.03, "overspeed": "ignore"},
    "turtlebot4": {"gain_error": 0.03, "reverse_allowance": 0.15, "max_reverse_speed": UNLIMITED},
    "kobuki": {"gain_error": 0.03},
}
"""What the simulator knows of each robot and the seeker does not."""


@dataclass(frozen=True)
class BaseSpec(Limits):
    """A scenario's `base` section. The limits are the robot's own unless given."""

    gain_error: float = setting(
        0.0,
        "",
        "Deviation of the errors in speed and yaw rate, drawn once a run; 0.03 for the robots.",
        high=0.3,
        derived=True,
    )
    overspeed: str = setting(
        "clip",
        "",
        "What a wheel does with a goal above its limit. A TurtleBot3 ignores it.",
        choices=("clip", "ignore"),
        derived=True,
    )
    reverse_allowance: float = setting(
        UNLIMITED,
        "m",
        "Most reversing that driving forward can earn. A Create 3 starts with none, up to 0.15.",
        derived=True,
    )


class Base:
    """A unicycle, integrated exactly along arcs. A wall stops it, and counts as a collision."""

    def __init__(self, spec: BaseSpec, pose: Pose, room: Room, seed: int) -> None:
        rng = random.Random(f"base {seed}")
        self.pose = pose
        self.velocity = (0.0, 0.0)  # true speed and yaw rate, over the last step
        self.collisions = 0
        self._spec, self._room = spec, room
        self._gains = (rng.gauss(1.0, spec.gain_error), rng.gauss(1.0, spec.gain_error))
        self._target = (0.0, 0.0)
        self._speed = self._unheard_for = 0.0
        self._allowance = 0.0 if spec.reverse_allowance < UNLIMITED else math.inf
        self._touching = False

    def drive(self, speed: float, yaw_rate: float) -> None:
        """Receive a command. One that is not finite is dropped."""
        if not math.isfinite(speed + yaw_rate):
            return
        spec = self._spec
        speed = spec.truncated(
            min(max(speed, -spec.max_reverse_speed, -spec.max_speed), spec.max_speed)
        )
        yaw_rate = spec.truncated(min(max(yaw_rate, -spec.max_yaw_rate), spec.max_yaw_rate))
        if abs(speed) + spec.half_track * abs(yaw_rate) > spec.max_wheel_speed + 1e-12:
            left, right = (self._wheel(side, speed, yaw_rate) for side in (-1.0, 1.0))
            speed = 0.5 * (left + right)
            if spec.half_track:
                yaw_rate = 0.5 * (right - left) / spec.half_track
        self._target, self._unheard_for = (speed, yaw_rate), 0.0

    def _wheel(self, side: float, speed: float, yaw_rate: float) -> float:
        spec = self._spec
        goal = speed + side * spec.half_track * yaw_rate
        if abs(goal) <= spec.max_wheel_speed:
            return goal
        if spec.overspeed == "ignore":
            return self._target[0] + side * spec.half_track * self._target[1]
        return math.copysign(spec.max_wheel_speed, goal)

    def step(self, dt: float) -> None:
        """Move on by `dt` seconds."""
        spec = self._spec
        target, yaw_rate = self._target
        if 0 < spec.base_timeout <= self._unheard_for or (target < 0 and self._allowance <= 0):
            target = yaw_rate = 0.0
        self._unheard_for += dt
        self._speed, speed = spec.follow(self._speed, target, dt)
        speed, yaw_rate = speed * self._gains[0], yaw_rate * self._gains[1]
        if self._allowance < math.inf:
            self._allowance = min(max(self._allowance + speed * dt, 0.0), spec.reverse_allowance)
        pose = along_arc(self.pose, speed, yaw_rate, dt)
        touching = self._room.stops(self.pose, pose, spec.robot_radius)
        if touching:
            self.collisions += not self._touching
            self._speed = speed = 0.0
            pose = (self.pose[0], self.pose[1], pose[2])
        self.pose, self.velocity, self._touching = pose, (speed, yaw_rate), touching
