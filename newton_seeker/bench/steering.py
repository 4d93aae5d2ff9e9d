"""The other classical seeker: full speed, steered by the reading's rate of change.

It is the benchmark's rival, and has none of the safeguards that a robot needs.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from newton_seeker.control.conditioning import condition
from newton_seeker.control.filters import Washout
from newton_seeker.control.seeker import Seeker
from newton_seeker.settings.parameters import Parameters


class SteeringGains(NamedTuple):
    """yaw rate = bias − gain·ẏ, with ẏ low-passed at `cutoff`, and clipped to ±`clip`."""

    bias: float  # rad/s
    gain: float
    cutoff: float  # rad/s
    clip: float  # rad/s


GAINS = {
    "lamp": SteeringGains(bias=0.79, gain=7.82, cutoff=4.59, clip=3.47),
    "dim lamp": SteeringGains(bias=0.535, gain=74.1, cutoff=0.875, clip=4.27),
    "radio": SteeringGains(bias=0.119, gain=0.119, cutoff=0.198, clip=0.806),
}
"""For a Burger, tuned for each world on its own by `tools/tune.py`."""


class Steering(Seeker):
    """Drives as fast as the wheels allow at each yaw rate."""

    def __init__(self, parameters: Parameters, gains: SteeringGains) -> None:
        super().__init__(parameters)
        self._gains = gains
        self._rate_filter: Washout | None = None
        self._heard_at = math.nan

    def observe(self, t: float, reading: float, *, age: float = 0.0) -> None:
        y = condition(self.parameters.sensor, reading)
        if y is None:
            return
        if self._rate_filter is None:
            self._rate_filter = Washout(y, y)
        else:
            self._rate_filter.step(y, self._gains.cutoff, t - self._heard_at)
        self._heard_at = t

    def command(self, t: float) -> tuple[float, float]:
        if self._rate_filter is None:
            return 0.0, 0.0
        p, (bias, gain, cutoff, clip) = self.parameters, self._gains
        clip = min(clip, p.max_yaw_rate)
        yaw_rate = min(max(bias - gain * cutoff * self._rate_filter.output, -clip), clip)
        top = p.speed_range(yaw_rate)[1]
        return p.on_step(top, 0.0, top), yaw_rate
