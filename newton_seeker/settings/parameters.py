"""Every parameter of the seeker. ROS, the command line and the manual all read this table."""

from __future__ import annotations

import math
from dataclasses import dataclass

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.laws import LAW_TABLE
from newton_seeker.settings.limits import Limits
from newton_seeker.settings.schema import UNLIMITED, setting, specs

ROBOTS = ("ideal", "burger", "waffle_pi", "turtlebot4", "kobuki")
SENSORS = ("raw", "light", "rf")
LAWS = tuple(LAW_TABLE)
ORDERED = (("min_memory", "max_memory"), ("initial_inverse_hessian", "max_inverse_hessian"))
"""Pairs in which the first may not exceed the second."""

_OTHER_ROBOT_NAMES = (
    ("burger", "burger"),
    ("waffle", "waffle_pi"),
    ("turtlebot3", "burger or waffle_pi"),
    ("tb3", "burger or waffle_pi"),
    ("turtlebot2", "kobuki"),
    ("tb2", "kobuki"),
    ("create3", "turtlebot4"),
    ("tb4", "turtlebot4"),
)
_RATE = {"above": True, "high": 1e4}
_GAIN = {**_RATE, "derived": True}
_LEAST_YAW_RATE = 1e-6  # rad/s
_LENGTH = {"high": 100.0, "derived": True}


@dataclass(frozen=True)
class Parameters(Limits):
    """The defaults are the paper's seeker. `gains.resolve` fills in the derived ones."""

    robot: str = setting(
        "ideal",
        "",
        "Preset for the base.",
        choices=ROBOTS,
        fixed=True,
        other_names=_OTHER_ROBOT_NAMES,
    )
    sensor: str = setting(
        "raw",
        "",
        "Kind of reading: raw is used as it comes, light is lux or counts, rf is dBm.",
        choices=SENSORS,
        fixed=True,
    )
    law: str = setting(
        "newton",
        "",
        "Control law. The default is fitted_newton, or newton on a base with no speed limit.",
        choices=LAWS,
        derived=True,
        fixed=True,
    )
    control_rate: float = setting(
        100.0, "Hz", "Commands a second.", low=1.0, high=1e5, derived=True, fixed=True
    )

    sensor_rate: float = setting(
        100.0,
        "Hz",
        "Readings a second. A slow sensor gets slower gains and a longer reading_timeout.",
        low=0.5,
        high=1e5,
        derived=True,
    )
    sensor_delay: float = setting(
        0.0,
        "s",
        "Age of a reading on arrival.",
        high=5.0,
        derived=True,
    )
    reading_timeout: float = setting(
        0.8, "s", "The robot stops when the last valid reading is this old.", **_GAIN
    )
    frozen_time: float = setting(
        5.0,
        "s",
        "A frozen reading gives a warning after this time, and a stop after six times as long.",
        above=True,
    )
    spike_threshold: float = setting(
        8.0,
        "",
        "A change this many times the usual one waits for the next reading to confirm it.",
        low=2.0,
    )

    yaw_rate: float = setting(
        1.0,
        "rad/s",
        "The constant yaw rate; negative turns clockwise.",
        symbol="ω₀",
        low=-1e4,
        high=1e4,
        derived=True,
    )
    seek_speed: float = setting(
        UNLIMITED,
        "m/s",
        "Top speed that the law may ask for, within the base's limits.",
        above=True,
        derived=True,
    )
    dither_frequency: float = setting(
        15.0, "rad/s", "Frequency of the dither in forward speed.", symbol="ω", **_GAIN
    )
    alpha: float = setting(
        2.0, "", "Sets dither_speed to α·ω^p, unless that is given.", symbol="α", **_RATE
    )
    p: float = setting(
        0.61,
        "",
        "Sets feedback_gain to ω^(1−p), unless that is given.",
        symbol="p",
        low=0.5,
        high=1.0,
        above=True,
        below=True,
    )
    dither_speed: float = setting(
        2.0 * 15.0**0.61,
        "m/s",
        "newton, gradient: amplitude of the dither, which must outweigh the noise.",
        symbol="α̃",
        **_GAIN,
    )
    riccati_rate: float = setting(
        0.3, "1/s", "How fast d follows 1/Ĥ. A high rate makes d ripple.", symbol="ω_d", **_GAIN
    )
    initial_inverse_hessian: float = setting(
        1.0, "m²/reading", "d at the start.", symbol="d₀", low=1e-12, high=1e12, derived=True
    )
    max_inverse_hessian: float = setting(
        1e6,
        "m²/reading",
        "Ceiling on d, where it rests while the field curves the wrong way.",
        low=1e-12,
        high=1e12,
        derived=True,
    )

    feedback_gain: float = setting(
        15.0**0.39,
        "",
        "newton, gradient: gain of the feedback term. A high gain overshoots.",
        symbol="c",
        above=True,
        high=1e12,
        derived=True,
    )
    feedback_limit: float = setting(
        5.0,
        "",
        "newton, gradient: cap on the feedback term, in multiples of dither_speed.",
        above=True,
        derived=True,
    )
    washout_rate: float = setting(
        1.0,
        "1/s",
        "newton, gradient: how fast ν follows the reading. A high rate inflates d.",
        symbol="h",
        **_GAIN,
    )
    initial_washout: str = setting(
        "first_reading",
        "",
        "newton, gradient: where ν starts.",
        symbol="ν₀",
        choices=("first_reading", "zero"),
    )

    approach_gain: float = setting(
        1.0, "1/s", "fitted_newton: speed per metre of the way to the goal.", **_GAIN
    )
    search_radius: float = setting(
        0.0, "m", "fitted_newton: radius of its circle about the goal while unsure.", **_LENGTH
    )
    search_swing: float = setting(
        0.0, "m", "fitted_newton: how far the dither varies search_radius.", **_LENGTH
    )
    track_radius: float = setting(
        0.0, "m", "fitted_newton: that radius once it is sure.", **_LENGTH
    )
    track_swing: float = setting(
        0.0,
        "m",
        "fitted_newton: how far the dither varies track_radius, to show the curvature.",
        **_LENGTH,
    )
    leash: float = setting(
        0.0, "m", "fitted_newton: how far it follows a slope that may be noise.", **_LENGTH
    )
    foray_length: float = setting(
        0.0,
        "m",
        "fitted_newton: length of an excursion from a weak peak.",
        **_LENGTH,
    )
    trust_radius: float = setting(
        3.0, "m", "Longest Newton step that is taken from the fit.", **_GAIN
    )
    min_memory: float = setting(
        3.0, "s", "Memory of the fit in a clear field. A short one spoils d.", **_GAIN
    )
    max_memory: float = setting(20.0, "s", "Memory of the fit in a faint field.", **_GAIN)
    min_evidence: float = setting(
        12.0,
        "",
        "A fit that explains fewer noise variances than this sees no slope.",
        above=True,
        derived=True,
    )
    full_evidence: float = setting(
        300.0,
        "",
        "At this evidence the fit's memory and the dither are half way to their least.",
        above=True,
        derived=True,
    )
    peak_evidence: float = setting(
        10.0,
        "",
        "The evidence that the fit needs to believe in a peak.",
        above=True,
        derived=True,
    )
    drift_share: float = setting(
        0.0,
        "",
        "How readily a steady rise is put down to drift, such as daylight, rather than to motion.",
        high=1.0,
        derived=True,
    )
    use_wheel_speeds: bool = setting(
        False,
        "",
        "Take the path from odom instead of the commands, as search always does.",
        fixed=True,
    )

    search_range: float = setting(
        75.0,
        "m",
        "search: it explores no farther than this from its start, nor than 10 m with no lidar.",
        low=1.0,
        high=75.0,
    )
    goals_only: bool = setting(
        False,
        "",
        "search: publish goals and no commands, for another node to drive to. Needs odom.",
        fixed=True,
    )

    found_radius: float = setting(
        0.25,
        "m",
        "The source is found when its estimate stays within this, with the robot as near.",
        **_RATE,
    )
    found_time: float = setting(6.0, "s", "How long the estimate must stay there.", **_GAIN)
    on_found: str = setting(
        "track",
        "",
        "What to do at the source. Only search can return to its start.",
        choices=("track", "halt", "return"),
    )
    time_limit: float = setting(
        0.0, "s", "Stop after searching this long without finding the source; 0 is no limit."
    )
    start_enabled: bool = setting(
        True, "", "If false, wait to be enabled before moving.", fixed=True
    )

    obstacle_margin: float = setting(
        0.08, "m", "Gap to keep between robot_radius and whatever the lidar sees.", high=10.0
    )
    scan_timeout: float = setting(
        0.7, "s", "The robot stops when the last scan is this old.", **_RATE
    )
    require_scan: bool = setting(False, "", "Do not move before the first scan.")

    reading_gain: float = setting(
        1.0,
        "",
        "The reading is reading_gain * value + reading_offset.",
        low=-1e12,
        high=1e12,
    )
    reading_offset: float = setting(
        0.0, "", "Added to the value, after reading_gain.", low=-1e12, high=1e12
    )

    target: str = setting(
        "first",
        "",
        "search: end at the first true peak, or cover the floor and end at the strongest.",
        choices=("first", "strongest"),
    )
    keep_out: tuple[float, ...] = setting(
        (),
        "m",
        "Rectangles never to enter, ahead and to the left of where the search began.",
        columns=("x1", "y1", "x2", "y2"),
        flat=True,
    )

    def __post_init__(self) -> None:
        """Refuse values that are each valid but cannot work together."""
        top = self.max_yaw_rate
        if self.half_track:
            top = min(top, (self.max_wheel_speed - 2 * self.command_step) / self.half_track)
        least = max(self.command_step, _LEAST_YAW_RATE)
        if not least <= abs(self.yaw_rate) <= top:
            raise SeekerError(
                f"yaw_rate = {self.yaw_rate:g} rad/s does not fit this base: it must be in "
                f"[{least:g}, {top:.3g}] rad/s, of either sign, to turn and leave some "
                "forward speed"
            )
        if not self.reading_gain:
            raise SeekerError("reading_gain = 0 is not allowed: every reading would be the same")
        if self.speed_bounds[1] <= self.command_step:
            name = "max_speed" if self.max_speed <= self.command_step else "seek_speed"
            raise SeekerError(
                f"{name} = {getattr(self, name):g} m/s would not move this base: "
                f"it must be above command_step = {self.command_step:g}"
            )
        needed = 8 * self.dither_frequency / (2 * math.pi)
        if self.control_rate < needed:
            raise SeekerError(
                f"control_rate = {self.control_rate:g} Hz is too slow for the 2ω harmonic of "
                f"dither_frequency = {self.dither_frequency:g} rad/s: "
                f"it must be at least {needed:.3g} Hz"
            )
        if self.goals_only and not self.explores:
            raise SeekerError(f"goals_only needs law = search: {self.law} has no goals")
        for name, value in (("on_found", "return"), ("target", "strongest")):
            if getattr(self, name) == value and not self.explores:
                raise SeekerError(f"{name} = {value} needs law = search: {self.law} keeps no map")
        for lesser, greater in ORDERED:
            if getattr(self, lesser) > getattr(self, greater):
                raise SeekerError(
                    f"{lesser} = {getattr(self, lesser):g} is not allowed: "
                    f"it must be at most {greater} = {getattr(self, greater):g}"
                )

    @property
    def explores(self) -> bool:
        """Whether the law keeps a map and plans routes."""
        return LAW_TABLE[self.law].explores

    @property
    def uses_odometry(self) -> bool:
        """Whether odometry counts."""
        return self.use_wheel_speeds or self.explores

    @property
    def speed_bounds(self) -> tuple[float, float]:
        """The least and greatest speed that the seeker commands at the constant yaw rate."""
        return self.speed_bounds_at(self.yaw_rate)

    def speed_bounds_at(self, yaw_rate: float) -> tuple[float, float]:
        """The same at any yaw rate."""
        low, high = self.speed_range(yaw_rate)
        return max(low, -self.seek_speed), min(high, self.seek_speed)


SPECS = specs(Parameters)


def period_ns(rate: float) -> int:
    """The control period in whole nanoseconds, as a ROS timer has it."""
    return round(1e9 / rate)
