"""The search's states, and what leads from one to the next. `Mission._decide` is all of that.

explore ─► approach ─► confirm ─► arrive ─► found ─► return ─► home
   ▲           │          │                   │
   ├───────────┴──────────┴───────────────────┘  a false peak, or a source that has gone
   └─► wait for a way to open ─► go to the best place ─► stop, and say why
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Generator, Iterator
from enum import Enum, auto
from typing import Any

import numpy as np

from newton_seeker.search import goals, lamps, radios
from newton_seeker.search.belief import radio
from newton_seeker.search.belief.samples import Track, is_clean
from newton_seeker.search.mapping.coverage import Coverage
from newton_seeker.search.mapping.floor_map import FloorMap
from newton_seeker.search.mapping.follower import Follower
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.scene import Lead, Peak, Scene, ranked
from newton_seeker.search.threads import one_thread
from newton_seeker.settings.parameters import Parameters

_BLIND_RANGE = 10.0  # m that it explores with no lidar, from the start or from the best place
_PATIENCE = 150.0  # s for which it looks again before it gives up; someone may be in a doorway
_THERE = 0.25  # m from a place at which the robot has arrived
_CUT_OFF = 1.0  # m from a place, beyond which a route does not lead to it
_MEMORY = 60.0  # s of readings kept from after the source was found
_STUCK = (0.1, 7.0)  # less than this many metres in this many seconds
_OPENING = (0.7, 0.2)  # m, length and radius of a first curve, which shows any slope


class Phase(Enum):
    """What the search is doing."""

    EXPLORING = auto()
    APPROACHING = auto()
    CONFIRMING = auto()
    ARRIVING = auto()  # at the peak that it has chosen
    FOUND = auto()
    RETURNING = auto()
    HOME = auto()
    WAITING = auto()
    RETREATING = auto()
    UNREACHABLE = auto()
    LOOKED_EVERYWHERE = auto()


FOUND = (Phase.FOUND, Phase.RETURNING, Phase.HOME)


class Mission:
    """Planning is spread over the calls of `command`, and never looks at a wall clock."""

    def __init__(self) -> None:
        self.map, self.follower = FloorMap(), Follower()
        self.tactics: Any = lamps
        self.scene: Scene | None = None
        self.robot, self.heading = 0j, 0.0
        self._home: complex | None = None
        self._now = self._driven = 0.0  # seconds and metres of searching
        self.forget_signal()

    def forget_signal(self) -> None:
        """The source has moved or gone out. The map stays."""
        self.track, self._coverage = Track(), Coverage()
        self.phase, self.lead = Phase.EXPLORING, Lead()
        self.peaks: list[Peak] = []  # strongest first
        self._is_covered = False  # no floor in reach is left unseen
        self._steps: Iterator[None] | None = None
        self._planned_at = -math.inf
        self._give_up_at = self._found_at = math.inf
        self._progress = (self.robot, self._now)

    @property
    def goal(self) -> complex | None:
        """The end of the route."""
        route = self.follower.route
        return complex(route[-1]) if len(route) else None

    @property
    def estimate(self) -> tuple[complex, float] | None:
        """Where the source seems to be, and the radius about that."""
        peak = self._best_source()
        if peak is None and self.lead.belief is not None:
            return self.lead.belief.estimate, self.lead.radius
        peak = peak or next(iter(self.peaks), None)
        return (peak.source, peak.radius) if peak and peak.radius < math.inf else None

    @property
    def is_below_source(self) -> bool:
        """Whether the source that it has chosen is over free floor."""
        peak = self._best_source()
        return peak is not None and peak.place == peak.source

    def command(
        self, dt: float, robot: complex, heading: float, p: Parameters
    ) -> tuple[float, float]:
        """Speed and yaw rate, `dt` seconds after the last."""
        if self._home is None:
            self._home = self.robot = robot
        self._now, self._driven = self._now + dt, self._driven + abs(robot - self.robot)
        self.robot, self.heading = robot, heading
        on_light = self.tactics is lamps and p.sensor != "rf"
        opening = on_light and self.phase is Phase.EXPLORING and self._now < self._opening_time(p)
        period = radios.PERIOD if self.phase is Phase.EXPLORING else self.tactics.PERIOD
        if self._steps is None and (opening or self._now - self._planned_at >= period):
            self._steps, self._planned_at = self._plan(p), self._now
        for _ in range(1 + opening):  # the map is still small, and the first bearing is urgent
            self._take_step()

        self._check_progress(p)
        if self.phase is Phase.FOUND and not on_light:
            return self._circle(self.peaks[0].place, p)
        if opening:
            top = p.speed_bounds_at(0.0)[1]
            return top, p.feasible_yaw_rate(0.7 * top / _OPENING[1])
        return self.follower.command(self._now, robot, heading, 0.0, self.map, p)

    def _decide(self, scene: Scene) -> Generator[None, None, tuple[Phase, complex]]:
        """The next state, and where to drive in it."""
        tactics, peak = self.tactics, self._source_in_reach(scene)

        def is_at(place: complex) -> bool:
            nearest = goals.route_to(scene, place)[-1]
            return bool(abs(nearest - self.robot) <= max(scene.at_goal, _THERE))

        # The end has been chosen.
        if self.phase in (Phase.RETURNING, Phase.HOME):
            home = self._home or 0j
            return Phase.HOME if self.phase is Phase.HOME or is_at(home) else Phase.RETURNING, home
        if peak and self.phase in (Phase.ARRIVING, Phase.FOUND):
            if self.phase is Phase.ARRIVING and not is_at(peak.place):
                return Phase.ARRIVING, peak.place
            watched = yield from tactics.watch(scene, peak)
            if watched is None:
                self.forget_signal()
                return Phase.EXPLORING, self.robot
            self.peaks[self.peaks.index(peak)] = watched
            leaves = self.phase is Phase.FOUND and scene.p.on_found == "return"
            return Phase.RETURNING if leaves else Phase.FOUND, watched.place

        # Follow what the readings suggest.
        self.lead = lead = yield from tactics.assess(scene)
        if lead.peak is not None:
            self.peaks = ranked([*self.peaks, lead.peak])
            peak = self._source_in_reach(scene)
        if peak and scene.p.target == "first":
            return Phase.FOUND if is_at(peak.place) else Phase.ARRIVING, peak.place
        if lead.peak is not None:  # there may be another
            return self.phase, self.goal or self.robot
        if lead.goal is not None:
            following = Phase.CONFIRMING if lead.near else Phase.APPROACHING
            return Phase.EXPLORING if lead.belief is None else following, lead.goal

        # Look where it has not looked, and then once more where it has.
        yield
        frontier = tactics.explore(scene)
        if frontier is not None:
            return Phase.EXPLORING, frontier
        self._is_covered = True
        best = next((peak for peak in self.peaks if peak.is_source or peak.is_provisional), None)
        if best and best.is_provisional:  # so that it is assessed again, in full
            self.peaks.remove(best)
            return Phase.APPROACHING, best.place
        if peak:
            return Phase.ARRIVING, peak.place
        if self._give_up_at == math.inf:
            self._give_up_at = self._now + _PATIENCE * self.map.scanned
            self.map.reopen()
        if self._now < self._give_up_at:
            return Phase.WAITING, goals.patrol(scene, self._now)

        # Nothing is left to try.
        place, estimate = tactics.best_place(scene), self.estimate
        if not is_at(place):
            return Phase.RETREATING, place
        beyond = estimate is not None and not scene.is_free(np.array(estimate[:1]))[0]
        return Phase.UNREACHABLE if beyond else Phase.LOOKED_EVERYWHERE, place

    def _best_source(self) -> Peak | None:
        return next((peak for peak in self.peaks if peak.is_source), None)

    def _source_in_reach(self, scene: Scene) -> Peak | None:
        """The best one, unless the way to it has closed. No lesser one takes its place then."""
        peak = self._best_source()
        gap = abs(goals.route_to(scene, peak.place)[-1] - peak.place) if peak else math.inf
        return peak if gap < _CUT_OFF else None

    def _opening_time(self, p: Parameters) -> float:
        return _OPENING[0] / p.speed_bounds_at(0.0)[1]

    def _take_step(self) -> None:
        steps = self._steps
        if steps is not None:
            with one_thread():
                if next(steps, True):
                    self._steps = None

    def _plan(self, p: Parameters) -> Generator[None, None, None]:
        floor = self.map
        box, routes = yield from floor.routes(self.robot, p)
        yield
        if not len(self.track.samples):
            ahead = self.robot + 1.5 * cmath.exp(1j * self.heading)
            self.follower.follow(routes.to(goals.nearest(routes, ahead)))
            return
        if not self.peaks:
            self.tactics = lamps if is_clean(self.track.samples, p.sensor) else radios
        self._drop_old_samples(p)
        in_range = self._in_range(routes.places, p)
        prior = floor.prior(box, routes, self.robot) * np.where(in_range, 1.0, 1e-6)
        yield
        scene = Scene(
            samples=self.track.samples.copy(),
            step=self.track.step,
            peaks=self.peaks,
            floor=floor,
            coverage=self._coverage,
            box=box,
            routes=routes,
            prior=prior,
            allowed=in_range & np.isfinite(routes.cost),
            robot=self.robot,
            heading=self.heading,
            goal=self.goal,
            is_covering=p.target == "strongest" and not self._is_covered,
            p=p,
        )
        eye, level = scene.samples["place"][-1], self.tactics.look_level(scene)
        self._coverage.look(eye, level, self._now, floor.grid, floor.roadmap)
        self.phase, goal = yield from self._decide(scene)
        self.scene = scene._replace(robot=self.robot)
        if goal == self.lead.goal and self.lead.via:
            first, *rest = self.lead.via
            self.follower.follow(np.append(goals.route_to(self.scene, first), [*rest, goal]), True)
        else:
            self.follower.follow(goals.route_to(self.scene, goal))

    def _in_range(self, places: Array, p: Parameters) -> Array:
        """Where it may go. Blind, it goes far only up a slope."""
        in_range: Array = np.abs(places) < p.search_range
        if not self.map.scanned:
            near = np.abs(places) < _BLIND_RANGE
            if self.scene is not None and self.lead.belief is not None:
                near |= np.abs(places - self.tactics.best_place(self.scene)) < 0.5 * _BLIND_RANGE
            in_range &= near
        return in_range

    def _drop_old_samples(self, p: Parameters) -> None:
        """Those that a second visit has shown to be out of date, or that waiting adds."""
        samples = self.track.samples
        if self.phase in FOUND:
            self._found_at = min(self._found_at, samples["t"][-1])
            recent = samples["t"] > samples["t"][-1] - _MEMORY
            self.track.keep((samples["t"] <= self._found_at) | recent)
        elif self.tactics is radios:
            old = radio.outdated(radio.in_decibels(samples, p.sensor))
            if old is not None:
                self.track.keep(~old)
                self._coverage = Coverage()

    def _check_progress(self, p: Parameters) -> None:
        """Close the way ahead if the robot is not getting along it."""
        (place, since), goal = self._progress, self.goal
        patience = _STUCK[1] * (4.0 if p.goals_only else 1.0) + _STUCK[0] / p.speed_bounds[1]
        resting = goal is None or self.phase in (Phase.FOUND, Phase.HOME)
        if resting or abs(self.robot - place) > _STUCK[0] or (p.goals_only and not self._driven):
            self._progress = (self.robot, self._now)
        elif self._now - since > patience:
            way = self.follower.target - self.robot
            self.map.close(self.robot + way * min(0.4 / (abs(way) or 1.0), 1.0))
            self._progress = (self.robot, self._now)

    def _circle(self, centre: complex, p: Parameters) -> tuple[float, float]:
        """Keep measuring on a small circle, which averages out multipath and the antenna."""
        yaw_rate = p.feasible_yaw_rate(0.7)
        ahead = ((centre - self.robot) * cmath.exp(-1j * self.heading)).real
        return min(max(0.25 * yaw_rate + 0.5 * ahead, 0.0), 0.2), yaw_rate
