"""Arrival at a peak that the robot can drive over."""

from __future__ import annotations

import math

from newton_seeker.control.arrival.support import source_support
from newton_seeker.control.arrival.trail import Trail
from newton_seeker.control.fit import LocalFit
from newton_seeker.control.motion import Pose
from newton_seeker.settings.parameters import Parameters

_CANDIDATE = 0.3  # share of peak_evidence from which a peak is put to the trail
_OVER_FAR = 3.5  # the log-likelihood ratio that it needs there against a source farther off
_OVER_NONE = 13.0  # and against no source; a hump of errors seldom gets past 10
_LATELY, _OVER_FAR_LATELY = 40, 5.0  # bins of a second look, and what it needs
_RETRY = 1.0 / 6.0  # share of found_time after which a peak that failed is tried again


class Arrival:
    """Watches the fit, whichever law is driving.

    The fit takes its errors to be independent, so any that last or follow the heading can show it
    a peak. It only proposes one, which the trail must then bear out.
    """

    def __init__(self) -> None:
        self.found = False
        self.source: tuple[float, float] | None = None  # in the Reckoner's frame
        self._mark = (math.inf, math.inf)
        self._steady_for = 0.0
        self._doubt_for = 0.0
        self._retry_in = 0.0
        self._found_at = (math.inf, math.inf)

    def update(
        self, dt: float, fit: LocalFit, pose: Pose, p: Parameters, trail: Trail | None = None
    ) -> None:
        """Judge the fit, `dt` seconds after the last time. With no trail, it decides alone."""
        self._retry_in -= dt
        (cx, cy), (gx, gy) = fit.centre, fit.slope
        curvature = max(fit.hessian, math.hypot(gx, gy) / p.trust_radius)
        self.source, peak, away = None, False, math.inf
        if fit.evidence > p.min_evidence and curvature > 0:
            self.source = (cx + gx / curvature, cy + gy / curvature)
            needed = p.peak_evidence * (_CANDIDATE if trail else 1.0)
            peak = fit.peak_evidence > needed and fit.peak_error < 0.5 * p.found_radius
            away = math.hypot(gx, gy) / curvature

        # A sensor that sits off the axle sweeps a circle, on which the paper's laws then orbit.
        arm = math.hypot(p.sensor_x, p.sensor_y)
        away -= arm
        if self.found:
            doubt = away > 2.0 * p.found_radius or fit.peak_evidence <= 0
            self._doubt_for = self._doubt_for + dt if doubt else 0.0
            if self.source and not doubt:
                self._found_at = self.source
            if self._doubt_for > 0.5 * p.found_time:
                self.found, self._steady_for = False, 0.0
        elif self.source is None or not peak or away > p.found_radius:
            self._steady_for = max(self._steady_for - dt, 0.0)
        elif math.dist(self.source, self._mark) > 0.5 * p.found_radius:
            # On a ridge the fit sees a near peak too, but one that creeps along with the robot.
            self._mark, self._steady_for = self.source, 0.0
        else:
            self._steady_for += dt
            near = math.dist(self.source, pose[:2]) <= p.found_radius + arm
            if near and self._steady_for >= p.found_time:
                place = self.source if arm else pose[:2]
                self.found = trail is None or self._is_borne_out(trail, place, p)
                self._doubt_for = 0.0

    def _is_borne_out(self, trail: Trail, place: tuple[float, float], p: Parameters) -> bool:
        if self._retry_in > 0:
            return False
        self._retry_in = _RETRY * p.found_time
        whole = source_support(trail.overview(), place, p)
        # After long at the source the trail has lost the climb, which showed that there is one.
        known = math.dist(place, self._found_at) <= 2.0 * p.found_radius
        exists = known or whole.over_none > _OVER_NONE
        if exists and whole.over_far > _OVER_FAR:
            return True
        # The way here may be far from the formula, or the source may have moved since.
        lately = source_support(trail.latest(_LATELY), place, p)
        return (exists or lately.over_none > _OVER_NONE) and lately.over_far > _OVER_FAR_LATELY
