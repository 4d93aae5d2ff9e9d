"""What a differential-drive base can do."""

from __future__ import annotations

import math
from dataclasses import dataclass

from newton_seeker.settings.schema import UNLIMITED, setting

_NUDGE = 1e-10  # m/s; a TurtleBot3 driver casts 0.29 * 100 to 28, but 0.2900000001 * 100 to 29


@dataclass(frozen=True)
class Limits:
    """The defaults describe an ideal base."""

    max_speed: float = setting(UNLIMITED, "m/s", "Top speed, in either direction.", above=True)
    max_reverse_speed: float = setting(UNLIMITED, "m/s", "Top speed backward; 0 never reverses.")
    max_wheel_speed: float = setting(
        UNLIMITED,
        "m/s",
        "Top speed of one wheel, which bounds speed + half_track * yaw rate.",
        above=True,
    )
    half_track: float = setting(0.0, "m", "Half the distance between the wheels.", high=10.0)
    max_yaw_rate: float = setting(UNLIMITED, "rad/s", "Top yaw rate.", above=True)
    max_acceleration: float = setting(
        UNLIMITED, "m/s²", "Top rate of change of speed. Stops are commanded at once.", above=True
    )
    command_step: float = setting(
        0.0, "m/s, rad/s", "The step to which the driver truncates commands; 0 if none.", high=1.0
    )
    base_lag: float = setting(0.0, "s", "Time constant with which speed follows.", high=10.0)
    base_timeout: float = setting(
        0.0,
        "s",
        "How long the base obeys its last command; 0 is for ever, and calls for the watchdog.",
        fixed=True,
    )
    robot_radius: float = setting(
        0.15, "m", "Radius of the circle that the base sweeps as it turns on the spot.", high=10.0
    )
    lidar_x: float = setting(
        0.0, "m", "How far the lidar sits ahead of the axle.", low=-10.0, high=10.0
    )
    lidar_yaw: float = setting(
        0.0, "rad", "How far the lidar is turned left of forward.", low=-6.3, high=6.3
    )
    lidar_y: float = setting(
        0.0, "m", "How far the lidar sits to the left of the middle.", low=-10.0, high=10.0
    )
    lidar_upside_down: bool = setting(False, "", "The lidar is upside down.")
    sensor_x: float = setting(
        0.0, "m", "How far the sensor sits ahead of the axle.", low=-10.0, high=10.0
    )
    sensor_y: float = setting(
        0.0, "m", "How far the sensor sits to the left of the middle.", low=-10.0, high=10.0
    )

    def sensor_pose(self, pose: tuple[float, float, float]) -> tuple[float, float, float]:
        """Where the sensor is, with the axle at `pose`."""
        x, y, heading = pose
        cos, sin, ahead, left = math.cos(heading), math.sin(heading), self.sensor_x, self.sensor_y
        return x + cos * ahead - sin * left, y + sin * ahead + cos * left, heading

    @property
    def ideal(self) -> bool:
        """Whether speed is unlimited."""
        return min(self.max_speed, self.max_wheel_speed) >= UNLIMITED

    def speed_range(self, yaw_rate: float) -> tuple[float, float]:
        """The least and greatest speed that the base can hold while turning at `yaw_rate`."""
        turning = self.half_track * abs(yaw_rate)
        wheels = self.max_wheel_speed - turning
        if wheels + turning > self.max_wheel_speed:  # by rounding
            wheels = math.nextafter(wheels, 0.0)
        forward = max(min(self.max_speed, wheels), 0.0)
        return -min(forward, self.max_reverse_speed), forward

    def feasible_yaw_rate(self, yaw_rate: float) -> float:
        """The nearest yaw rate that the base can hold on the spot."""
        top = self.max_yaw_rate
        if self.half_track:
            top = min(top, (self.max_wheel_speed - self.command_step) / self.half_track)
        return min(max(yaw_rate, -top), top)

    def on_step(self, speed: float, low: float, high: float) -> float:
        """The speed nearest to `speed` in [low, high] that the driver's truncation keeps."""
        step = self.command_step
        if not step:
            return min(max(speed, low), high) + 0.0  # adding zero turns -0.0 into 0.0
        room = high if speed > 0 else -low
        steps = min(round(abs(speed) / step), int((room - 2 * _NUDGE) / step))
        return math.copysign(steps * step + _NUDGE, speed) if steps > 0 else 0.0

    def truncated(self, command: float) -> float:
        """What the driver makes of a commanded speed or yaw rate."""
        step = self.command_step
        return int(command * (1.0 / step)) * step if step else command

    def follow(self, speed: float, target: float, dt: float) -> tuple[float, float]:
        """The speed after following `target` for `dt` seconds, and its mean over that time."""
        gap = target - speed
        if self.base_lag:
            gap *= -math.expm1(-dt / self.base_lag)
        elif self.max_acceleration >= UNLIMITED:
            return target, target
        reach = self.max_acceleration * dt
        change = min(max(gap, -reach), reach)
        return speed + change, speed + 0.5 * change
