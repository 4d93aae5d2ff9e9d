"""What a plan is made from, and what the tactics for lamps and for radios make of it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from newton_seeker.search.belief.posterior import Belief
from newton_seeker.search.mapping.coverage import Coverage
from newton_seeker.search.mapping.floor_map import FloorMap
from newton_seeker.search.mapping.occupancy import Array, Box
from newton_seeker.search.mapping.roadmap import Routes, block_of
from newton_seeker.settings.parameters import Parameters

_AT_GOAL = {False: 0.15, True: 0.6}  # m at which the follower comes to rest, or another navigator
_APART = 2.0  # m from a stronger peak, within which a provisional one is its flank


class Peak(NamedTuple):
    """A top of the signal that needs no more looking at."""

    place: complex  # where to stand
    level: float  # the signal there, as the track has it
    source: complex
    radius: float  # m about `source` that hold it nine times in ten
    is_source: bool = True  # or it is a beam, a reflection, or the nearest place to a far source
    faded: float = -math.inf  # a level that would show there that the source has gone
    is_provisional: bool = False  # it was not gone round, and must be if it is the strongest


def ranked(peaks: list[Peak]) -> list[Peak]:
    """Strongest first. A provisional peak that is close to a stronger one was only its flank."""
    peaks = sorted(peaks, key=lambda peak: -peak.level)
    for index, peak in enumerate(peaks):
        if peak.is_provisional and any(abs(p.place - peak.place) < _APART for p in peaks[:index]):
            peaks[index] = peak._replace(is_source=False)
    return peaks


class Lead(NamedTuple):
    """What the readings suggest, beyond the peaks that are known."""

    belief: Belief | None = None  # None if they point nowhere
    radius: float = math.inf
    goal: complex | None = None  # where to go to learn more
    via: tuple[complex, ...] = ()  # places to pass closely on the way there
    near: bool = False  # the robot is at a peak, and is making sure
    peak: Peak | None = None  # it has made sure


class Scene(NamedTuple):
    """All that is known at one moment. Arrays of waypoints are those of `box`."""

    samples: Array
    step: float  # the sensor's resolution
    peaks: list[Peak]
    floor: FloorMap
    coverage: Coverage
    box: Box
    routes: Routes
    prior: Array  # how likely a source is at each waypoint, before any reading
    allowed: Array  # the waypoints in reach, and within the search's range
    robot: complex
    heading: float
    goal: complex | None  # the present one
    is_covering: bool  # it goes on to other peaks, so need not make sure of this one yet
    p: Parameters

    @property
    def at_goal(self) -> float:
        """Metres from a goal within which the robot is there."""
        return _AT_GOAL[self.p.goals_only]

    @property
    def looks(self) -> Array:
        """The distance from which each waypoint has been seen; infinite if it has not."""
        return self.coverage.distance[self.box]

    def waypoint_of(self, places: Array) -> tuple[Array, Array]:
        """Indices into the arrays of waypoints."""
        return block_of(places, self.box)

    def by_waypoint(self, belief: Belief) -> Array:
        """The chances of any places, gathered at their waypoints."""
        chances = np.zeros(self.prior.shape)
        np.add.at(chances, self.waypoint_of(belief.places), belief.chances)
        return chances

    def is_free(self, places: Array) -> Array:
        """Whether the robot can get to each place, and stand there."""
        p, blocks = self.p, self.waypoint_of(places)
        roomy = self.floor.grid.clearance(places) > p.robot_radius + p.obstacle_margin + 0.05
        free: Array = roomy & self.allowed[blocks]
        return free

    def nearest_free(self, place: complex, among: Array | bool = True) -> complex:
        """The place itself, or else the nearest waypoint in reach, of those that are `among`."""
        among, places = self.allowed & among, np.array([place])
        if (self.is_free(places) & among[self.waypoint_of(places)])[0]:
            return place
        gaps = np.where(among, np.abs(self.routes.places - place), np.inf)
        return complex(self.routes.places.flat[gaps.argmin()])
