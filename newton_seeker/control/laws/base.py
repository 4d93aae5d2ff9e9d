"""What all laws share."""

from __future__ import annotations

import math

from newton_seeker.control.filters import Riccati
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters


class Law:
    """Turns a conditioned signal into a forward speed. `phase` is always the dither's ωt."""

    def __init__(self, p: Parameters) -> None:
        self.riccati = Riccati(p.initial_inverse_hessian)
        self.level = math.nan  # ν
        self.hessian = 0.0  # Ĥ

    def forget(self) -> None:
        """Drop what earlier readings said, because the next will not continue them."""
        raise NotImplementedError

    def learn(self, y: float, dt: float, phase: float, fit: LocalFit, p: Parameters) -> None:
        """Take in the signal `y`, measured at `phase`, `dt` seconds after the last."""
        raise NotImplementedError

    def speed(self, phase: float, pose: Pose, p: Parameters) -> float:
        """The forward speed, before the base's limits. `pose` is the Reckoner's."""
        raise NotImplementedError
