"""The search as a whole: map, infer, choose a goal, and say when it is over."""

from __future__ import annotations

import cmath
import math
from collections.abc import Generator, Iterator
from enum import Enum, auto

import numpy as np

from newton_seeker.search import goals
from newton_seeker.search.belief import light, radio
from newton_seeker.search.belief.inference import Inference, from_light, from_radio, is_clean
from newton_seeker.search.belief.samples import Track
from newton_seeker.search.mapping.coverage import Coverage
from newton_seeker.search.mapping.floor_map import FloorMap
from newton_seeker.search.mapping.follower import Follower
from newton_seeker.search.mapping.occupancy import Array, Box
from newton_seeker.search.mapping.roadmap import Routes
from newton_seeker.search.threads import one_thread
from newton_seeker.search.verdict import AT_GOAL, Verdict
from newton_seeker.settings.parameters import Parameters

_PERIODS = {True: 0.5, False: 1.5}  # s between plans, on a clean slope and otherwise
_BLIND_RANGE = 10.0  # m that it explores with no lidar
_SECOND_LOOK = 0.15  # novelty of ground near the peak that has been covered
_PATIENCE = 8.0  # s with nothing left to visit before it gives up; someone may be in a doorway
_MEMORY = 60.0  # s of readings kept from after the source was found
_STUCK = (0.1, 7.0)  # less than this many metres in this many seconds
_OPENING_TIME = 5.0  # s
_OPENING = (0.7, 0.2)  # m, length and radius of a first curve, which shows any slope
_WEAVE = (0.12, 1.5)  # rad, and the metres of one weave: it shows the slope to either side


class Phase(Enum):
    """What the search is doing."""

    EXPLORING = auto()
    APPROACHING = auto()
    ARRIVED = auto()  # at a clean signal's peak, where the Newton law does better
    FOUND = auto()
    UNREACHABLE = auto()
    LOOKED_EVERYWHERE = auto()


class Mission:
    """Planning is spread over the calls of `command`, and never looks at a wall clock."""

    def __init__(self) -> None:
        self.map, self.follower = FloorMap(), Follower()
        self.box: Box | None = None
        self.robot, self.heading = 0j, 0.0
        self._now = self._driven = 0.0  # seconds and metres of searching
        self.forget_signal()

    def forget_signal(self) -> None:
        """The source has moved or gone out. The map stays."""
        self.track, self._coverage = Track(), Coverage()
        self.phase = Phase.EXPLORING
        self.inference: Inference | None = None
        self._steps: Iterator[None] | None = None
        self._planned_at = -math.inf
        self._idle_since = self._found_at = math.inf  # idle: with nothing left to visit
        self._progress = (self.robot, self._now)
        self._verdict = Verdict()
        self._remapped = False

    @property
    def goal(self) -> complex | None:
        """The end of the route."""
        route = self.follower.route
        return complex(route[-1]) if len(route) else None

    def reject_peak(self) -> None:
        """The Newton law has found no peak where the search arrived."""
        self._verdict.reject(self._now, self.robot)
        self.phase, self._planned_at = Phase.APPROACHING, -math.inf
        self._progress = (self.robot, self._now)

    def command(
        self, dt: float, robot: complex, heading: float, p: Parameters
    ) -> tuple[float, float]:
        """Speed and yaw rate, `dt` seconds after the last."""
        self._now, self._driven = self._now + dt, self._driven + abs(robot - self.robot)
        self.robot, self.heading = robot, heading
        inference = self.inference
        climbing = inference is not None and inference.clean and inference.sloped
        opening = self._now < _OPENING_TIME and p.sensor != "rf"
        if self._steps is None and (opening or self._now - self._planned_at >= _PERIODS[climbing]):
            self._steps, self._planned_at = self._plan(p), self._now
        for _ in range(1 + opening):  # the map is still small, and the first bearing is urgent
            self._take_step()

        if self.phase is Phase.FOUND and inference is not None:
            return self._circle(inference.belief.estimate, p)
        if self._idle_since <= self._now:
            self._progress = (robot, self._now)
            return 0.0, p.feasible_yaw_rate(0.8)  # look round once more
        self._check_progress(p)
        if opening and not climbing and self._driven < _OPENING[0]:
            top = p.speed_bounds_at(0.0)[1]
            return top, p.feasible_yaw_rate(0.7 * top / _OPENING[1])
        weave = _WEAVE[0] * math.cos(math.tau * self._driven / _WEAVE[1]) * climbing
        return self.follower.command(self._now, robot, heading, weave, self.map, p)

    def _take_step(self) -> None:
        if self._steps is not None:
            with one_thread():
                try:
                    next(self._steps)
                except StopIteration:
                    self._steps = None

    def _plan(self, p: Parameters) -> Generator[None, None, None]:
        floor = self.map
        box, routes = yield from floor.routes(self.robot, p)
        yield
        prior, stretches = floor.prior(box, routes, self.robot), self.track.stretches.copy()
        allowed = self._allowed(routes.places, p)
        if not len(stretches):
            ahead = self.robot + 1.5 * cmath.exp(1j * self.heading)
            self.follower.follow(routes.to(goals.nearest(routes, ahead)))
            return
        clean = is_clean(stretches, p.sensor)
        stretches = self._up_to_date(stretches, clean, p)
        last, flat = stretches[-1], clean and light.is_flat(stretches)
        self._coverage.look(last["place"], last["level"], flat, floor.grid, floor.roadmap)
        prior *= np.where(allowed, 1.0, 1e-6)
        if clean:
            steps = from_light(stretches, routes.places, prior, self._coverage, box, floor.grid)
        else:
            settled = self._verdict.settled
            steps = from_radio(stretches, p.sensor, routes.places, prior, floor.scanned, settled)
        inference = yield from steps
        yield
        self.box, self.inference = box, inference
        self._verdict.update(self._now, inference, routes, self.robot)
        idle_since, self._idle_since = min(self._idle_since, self._now), math.inf
        if self._stay(inference, stretches, p) or self._close_in(inference, routes, p):
            return
        self.phase = Phase.APPROACHING if inference.sloped else Phase.EXPLORING
        if not self._look_further(inference, routes, self._coverage.distance[box], allowed, p):
            self._idle_since = idle_since
            if self._now - idle_since > _PATIENCE:
                self._give_up(inference, routes, stretches)

    def _allowed(self, places: Array, p: Parameters) -> Array:
        """Where it may go. Blind, it goes far only up a slope."""
        allowed: Array = np.abs(places) < p.search_range
        if not self.map.scanned:
            near = np.abs(places) < _BLIND_RANGE
            if self.inference is not None and self.inference.sloped:
                near |= np.abs(places - self.inference.strongest) < 0.5 * _BLIND_RANGE
            allowed &= near
        return allowed

    def _up_to_date(self, stretches: Array, clean: bool, p: Parameters) -> Array:
        """Drop the readings that a second visit has shown to be out of date."""
        if clean:
            old = light.outdated(stretches)
        else:
            old = radio.outdated(radio.in_decibels(stretches, p.sensor))
        if old is None:
            return stretches
        self.track.keep(~old)
        self._coverage = Coverage()
        return self.track.stretches.copy()

    def _stay(self, inference: Inference, stretches: Array, p: Parameters) -> bool:
        """Watch a source that has been found. Return False once it is in doubt again."""
        if self.phase is not Phase.FOUND:
            return False
        if self._verdict.has_faded(stretches, inference.clean, p):
            self.forget_signal()
            return True
        times = self.track.stretches["t"]  # or the circling would push out the way here
        self._found_at = min(self._found_at, times[-1])
        self.track.keep((times <= self._found_at) | (times > times[-1] - _MEMORY))
        return self._verdict.still_holds(inference, self.robot, self.map.grid, p)

    def _close_in(self, inference: Inference, routes: Routes, p: Parameters) -> bool:
        """If the belief is tight, head for its peak or declare arrival, and return True."""
        estimate, grid = inference.belief.estimate, self.map.grid
        route = routes.to(goals.nearest(routes, estimate))
        free = grid.clearance(estimate) > p.robot_radius + p.obstacle_margin + 0.05
        if free and abs(route[-1] - estimate) < 0.3:
            route[-1] = estimate
        tight, arrived = self._verdict.judge(inference, route[-1], self.robot, grid, p)
        if tight:
            self.follower.follow(route)
            end = Phase.ARRIVED if inference.clean and not p.goals_only else Phase.FOUND
            self.phase, self._found_at = end if arrived else Phase.APPROACHING, math.inf
        return tight

    def _look_further(
        self, inference: Inference, routes: Routes, looks: Array, allowed: Array, p: Parameters
    ) -> bool:
        """Head for the most promising place, and return False if there is none."""
        on_peak = self._verdict.on_peak
        if not on_peak and goals.is_exhausted(inference, routes, goals.novelty(looks), allowed):
            return False
        new = goals.novelty(looks, inference.stride)
        if on_peak or p.goals_only:
            away = np.abs(routes.places - self.robot) > AT_GOAL + 0.1
            new = np.maximum(new, _SECOND_LOOK * on_peak) * away
        robot = (self.robot, self.heading)
        goal = goals.most_promising(inference, routes, new * allowed, *robot, self.goal, on_peak)
        self.follower.follow(routes.to(goal))
        return True

    def _give_up(self, inference: Inference, routes: Routes, stretches: Array) -> None:
        in_reach = routes.places[np.isfinite(routes.cost)]
        places = stretches["place"][:: len(stretches) // 30 + 1]
        path = [
            place for place in places if np.abs(routes.places - place).min() < 0.6
        ]  # in the box
        cut_off = any(np.abs(in_reach - place).min() > 0.6 for place in path)
        map_in_doubt = cut_off or self.map.roadmap.closed.any()
        if map_in_doubt and not self._remapped:
            self.map.clear()
            self._remapped, self._idle_since = True, math.inf
            return
        belief = inference.belief
        located = inference.sloped and belief.within(3.0, belief.estimate) > 0.5
        self.phase = Phase.UNREACHABLE if located else Phase.LOOKED_EVERYWHERE

    def _check_progress(self, p: Parameters) -> None:
        """Close the way ahead if the robot is not getting along it."""
        (place, since), goal = self._progress, self.goal
        patience = _STUCK[1] * (4.0 if p.goals_only else 1.0) + _STUCK[0] / p.speed_bounds[1]
        if goal is None or abs(self.robot - place) > _STUCK[0]:
            self._progress = (self.robot, self._now)
        elif self._now - since > patience:
            way = self.follower.target - self.robot
            self.map.close(self.robot + way * min(0.4 / (abs(way) or 1.0), 1.0))
            self._progress = (self.robot, self._now)

    def _circle(self, centre: complex, p: Parameters) -> tuple[float, float]:
        """Keep measuring on a small circle, which averages out multipath and the antenna."""
        self._progress = (self.robot, self._now)
        yaw_rate = p.feasible_yaw_rate(0.7)
        ahead = ((centre - self.robot) * cmath.exp(-1j * self.heading)).real
        return min(max(0.25 * yaw_rate + 0.5 * ahead, 0.0), 0.2), yaw_rate
