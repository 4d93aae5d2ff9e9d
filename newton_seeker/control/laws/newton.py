"""`newton`: Todorovski and Krstić's seeker."""

from __future__ import annotations

import math

from newton_seeker.control.laws.gradient import Gradient
from newton_seeker.settings.parameters import Parameters


class Newton(Gradient):
    """The gradient law, with its feedback scaled by an estimate d of 1/H.

    v = c·d·(y − ν)·sin ωt + α̃·cos ωt
    ḋ = ω_d·d·(1 − d·Ĥ),   Ĥ = (8ω²/α̃²)·(y − ν)·cos 2ωt
    """

    def step_size(self, washed: float, dt: float, phase: float, p: Parameters) -> float:
        ratio = p.dither_frequency / p.dither_speed
        before, self.hessian = self.hessian, 8.0 * ratio * ratio * washed * math.cos(2 * phase)
        mean = 0.5 * (before + self.hessian)  # over the time since the last reading
        self.riccati.step(mean, p.riccati_rate, dt, p.max_inverse_hessian)
        return self.riccati.d
