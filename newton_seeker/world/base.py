"""A base that does not quite do as it is told."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

from newton_seeker.control.motion import Pose, along_arc, placed_at
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.schema import UNLIMITED, setting
from newton_seeker.world.people import People
from newton_seeker.world.room import Room, RoomSpec

QUIRKS: dict[str, dict[str, object]] = {
    "ideal": {},
    "burger": {"gain_error": 0.03, "overspeed": "ignore"},
    "waffle_pi": {"gain_error": 0.03, "overspeed": "ignore"},
    "turtlebot4": {"gain_error": 0.03, "reverse_allowance": 0.15, "max_reverse_speed": UNLIMITED},
    "kobuki": {"gain_error": 0.03},
}
"""What the simulator knows of each robot and the seeker does not."""

_REFLEX = (0.8, 0.12)  # s and m/s, for and at which a base backs off by itself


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
    on_contact: str = setting(
        "hold",
        "",
        "When it meets something, it is held there, backs off by itself, or tips over for good.",
        choices=("hold", "back_off", "tip"),
    )
    bumper: bool = setting(False, "", "It tells the seeker where it is touched. Offline only.")


class Base:
    """A unicycle, integrated exactly along arcs. A wall stops it, and counts as a collision."""

    def __init__(
        self,
        spec: BaseSpec,
        pose: Pose,
        room: Room,
        seed: int,
        people: People | None = None,
        slip: float = 0.0,
    ) -> None:
        rng = random.Random(f"base {seed}")
        self.pose = pose
        self.velocity = (0.0, 0.0)  # true speed and yaw rate, over the last step
        self.wheels = (0.0, 0.0)  # the same, as its wheels would have it
        self.collisions = 0
        self.touching = False
        self.bump: float | None = None  # the bearing at which its bumper is pressed
        self._spec, self._people, self._grip = spec, people or People(()), 1.0 - slip
        low = room.spec.low_boxes
        self._rooms = [room, Room(RoomSpec(boxes=low))] if low else [room]
        self._gains = (rng.gauss(1.0, spec.gain_error), rng.gauss(1.0, spec.gain_error))
        self._target = (0.0, 0.0)
        self._speed = self._unheard_for = self._reflex = 0.0
        self._allowance = 0.0 if spec.reverse_allowance < UNLIMITED else math.inf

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
        if self._reflex > 0:
            target, yaw_rate = -_REFLEX[1], 0.0
        self._unheard_for, self._reflex = self._unheard_for + dt, self._reflex - dt
        self._speed, speed = spec.follow(self._speed, target, dt)
        self.wheels = (speed * self._gains[0], yaw_rate * self._gains[1])
        speed, yaw_rate = self.wheels[0] * self._grip, self.wheels[1]
        if self.collisions and spec.on_contact == "tip":
            self.velocity = (0.0, 0.0)
            return
        if self._allowance < math.inf:
            self._allowance = min(max(self._allowance + speed * dt, 0.0), spec.reverse_allowance)
        pose, self.bump = along_arc(self.pose, speed, yaw_rate, dt), None
        touching = self._is_stopped(pose)
        if touching:
            self.collisions += not self.touching
            if spec.bumper and speed > 0:
                self.bump = self._bearing_of_touch()
            if spec.on_contact == "back_off" and speed > 0:
                self._reflex, self._speed = _REFLEX[0], 0.0
            pose, speed = (self.pose[0], self.pose[1], pose[2]), 0.0
        self.pose, self.velocity, self.touching = pose, (speed, yaw_rate), touching

    def _is_stopped(self, end: Pose) -> bool:
        radius = self._spec.robot_radius
        for room in self._rooms:
            if room.stops(self.pose, end, radius):
                return True
        return bool(self._people.places) and self._people.stop(self.pose, end, radius)

    def _bearing_of_touch(self) -> float:
        """Left, ahead or right, which is all that a bumper of three switches can tell."""
        reach = 0.5 * self._spec.robot_radius

        def clearance(bearing: float) -> float:
            place = placed_at(self.pose, reach * math.cos(bearing), reach * math.sin(bearing))
            return min(room.clearance(*place) for room in self._rooms)

        return min((0.0, -1.0, 1.0), key=clearance)
