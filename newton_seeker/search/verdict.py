"""Decide that the belief is tight and the robot is there, and that this no longer holds."""

from __future__ import annotations

import math

import numpy as np
from scipy import ndimage

from newton_seeker.search.belief.inference import Inference
from newton_seeker.search.belief.posterior import Belief
from newton_seeker.search.mapping.occupancy import Array, Grid
from newton_seeker.search.mapping.roadmap import Routes
from newton_seeker.settings.parameters import Parameters

AT_GOAL = 0.6  # m; another navigator may come to rest this far from a goal
_THERE = 0.25  # m; the same for the search's own follower
_NEAR = 1.4  # times found_radius; the estimate itself is then well within that radius
_NEAR_A_LAMP = 0.7  # m
_SURE = 0.93  # the chance that the source is in sight and near, at which it is found
_FAIRLY_SURE = 0.8  # the same on a broad peak, to which it falls in _LONG_ENOUGH seconds there
_LONG_ENOUGH = 240.0
_HANDOVER = 0.6  # the same for handing over to the Newton law, which makes sure for itself
_RETRY = 6.0  # s after which a peak that the Newton law did not confirm may be tried again
_PEAK = 3.0  # m about the estimate that count as being on a radio's peak
_FADE_TIME = 9.0  # s over which the level is watched afterwards: one circle


class Verdict:
    """All chances count only the places in sight, so a source behind a wall is not found."""

    def __init__(self) -> None:
        self.on_peak = False  # a radio's peak is in reach, and only its top is in doubt
        self._on_peak_for = self._judged_at = 0.0
        self._false_peak = (0j, -math.inf)  # where, and until when it is passed over
        self._best_level = math.nan

    @property
    def settled(self) -> float:
        """From 0 to 1, as the time on a radio's peak grows."""
        return min(self._on_peak_for / _LONG_ENOUGH, 1.0)

    def update(self, now: float, inference: Inference, routes: Routes, robot: complex) -> None:
        """Take in a new belief."""
        belief, dt, self._judged_at = inference.belief, min(now - self._judged_at, 2.0), now
        about = ndimage.binary_dilation(np.isfinite(routes.cost))  # and what stands by the walls
        about &= np.abs(routes.places - belief.estimate) < _PEAK
        likely = bool(belief.chances[about].sum() > 0.6)
        self.on_peak = not inference.clean and inference.sloped and likely
        if self.on_peak and abs(robot - belief.estimate) < _PEAK:
            self._on_peak_for += dt

    def reject(self, now: float, place: complex) -> None:
        """The Newton law has found no peak here."""
        self._false_peak = (place, now + _RETRY)

    def judge(
        self, inference: Inference, goal: complex, robot: complex, grid: Grid, p: Parameters
    ) -> tuple[bool, bool]:
        """Whether the belief is tight about `goal`, and whether the robot has arrived there."""
        belief, radius = inference.belief, _radius(inference, p)
        there = abs(robot - goal) < (AT_GOAL if p.goals_only else _THERE)
        sure = _SURE + (_FAIRLY_SURE - _SURE) * self.settled
        if inference.clean:
            place, until = self._false_peak
            rejected = self._judged_at < until and abs(belief.estimate - place) < radius
            astray = there and abs(robot - inference.strongest) > AT_GOAL
            if not inference.sloped or inference.faint or rejected or astray:
                return False, False
            sure = _SURE if p.goals_only else _HANDOVER
        self._best_level = math.nan
        if there and _chance(belief, robot, radius, grid) >= sure:
            return True, True
        if there and p.goals_only:  # the robot will come no nearer
            return False, False
        return _chance(belief, goal, radius, grid) >= sure, False

    def still_holds(self, inference: Inference, robot: complex, grid: Grid, p: Parameters) -> bool:
        """A far looser test than `judge`, so that `found` does not flicker."""
        return _chance(inference.belief, robot, 1.0 + _radius(inference, p), grid) > 0.5

    def has_faded(self, stretches: Array, clean: bool, p: Parameters) -> bool:
        """Whether the signal has fallen well below its best since the source was found."""
        level = stretches["level"][stretches["t"] > stretches["t"][-1] - _FADE_TIME].mean()
        scatter = math.sqrt(np.median(stretches["noise"][-200:]))
        self._best_level = np.fmax(self._best_level, level)
        margin = max(8.0 * (p.sensor == "rf"), (10.0 if clean else 3.3) * scatter)
        return bool(level < self._best_level - margin)


def _radius(inference: Inference, p: Parameters) -> float:
    if inference.clean:
        return _NEAR_A_LAMP
    least = 1.0 if p.sensor == "raw" else 0.0  # its preset is for light, but this is a radio
    return min(_NEAR * max(p.found_radius, least), 2.0 * _PEAK)


def _chance(belief: Belief, eye: complex, radius: float, grid: Grid) -> float:
    """A source just behind a surface may be standing on that piece of furniture."""
    return float(belief.chances[grid.in_sight(eye, belief.places, radius, 0.3)].sum())
