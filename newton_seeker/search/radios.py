"""Tactics for radio: drive where the source may be, until more driving would not help."""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from newton_seeker.search import goals
from newton_seeker.search.belief import radio
from newton_seeker.search.belief.posterior import Belief
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.scene import Lead, Peak, Scene

PERIOD = 1.5  # s between plans

_NEAR = 2.5  # times found_radius; the estimate itself is then usually within that radius
_UNVISITED = 0.13  # the chance on new ground that is not worth a drive, if the source is sure
_ECHO = 0.55  # weight of the evidence against unseen floor: the hill here may be an echo from there
_WORTHWHILE = 9.0  # m on foot from the peak, over which new ground loses its worth by a factor of e
_DWELL = (80.0, 110.0)  # s about a peak for each metre of doubt, and at most: fades pass slowly
_ABOUT = 2.5  # m
_HOPELESS = 0.01  # the chance on new ground, below which nothing is left to try
_STRIDE = (0.9, 2.2)  # m from the path, least and most, at which a place is new ground
_LOOK = 9.0  # s over which the level is taken at one place: one circle
_FADE = 8.0  # dB
_RIVAL = (3.0, 4.0)  # dB below a known peak and m from it, at which a level is another radio's


def assess(scene: Scene) -> Generator[None, None, Lead]:
    """Yields between steps."""
    samples = _unexplained(scene)
    if not len(samples):
        return Lead()
    belief, weights, support = yield from _belief(scene, samples)
    yield
    points, stand = support > radio.SUPPORT, scene.nearest_free(belief.estimate)
    near = points and _odds_of_near(scene, belief, scene.robot) > 0
    lead = Lead(belief if points else None, _radius(scene, belief), near=near)
    new = goals.novelty(scene, _STRIDE[0]) * scene.allowed
    worth = new * np.exp(-goals.ways_from_place(scene, stand) / _WORTHWHILE)
    enough = _UNVISITED * points * _odds_of_near(scene, belief, stand)

    # Drive on while new ground may change the belief, and then measure about the peak for a while.
    chances = belief.chances
    dwell = samples["duration"][np.abs(samples["place"] - stand) < _ABOUT].sum()
    if (chances * worth).sum() < enough:
        if dwell < min(_DWELL[0] * belief.radius, _DWELL[1]):
            about = scene.floor.grid.in_sight(stand, scene.routes.places, _ABOUT)
            return lead._replace(goal=goals.most_promising(scene, chances, about * new, _STRIDE[0]))

        # If that has not made sure, give the unseen floor the benefit of the doubt.
        chances = scene.prior * np.where(np.isinf(scene.looks), weights**_ECHO, weights)
        chances /= chances.sum()
    if (chances * worth).sum() >= enough:
        wanted = goals.novelty(scene, float(np.clip(0.3 * lead.radius, *_STRIDE)))
        goal = goals.most_promising(scene, chances * scene.allowed, wanted)
        return lead._replace(goal=goal) if (chances * new).sum() > _HOPELESS else lead
    if abs(scene.robot - stand) > 2.0 * scene.at_goal:
        return lead._replace(goal=stand)
    return lead._replace(peak=Peak(stand, look_level(scene), belief.estimate, lead.radius))


def explore(scene: Scene) -> complex | None:
    """A goal on unseen floor."""
    return goals.nearest_frontier(scene, np.isinf(scene.looks))


def best_place(scene: Scene) -> complex:
    """The middle of the strongest metre of the path."""
    return complex(scene.samples["place"][radio.smoothed(scene.samples).argmax()])


def look_level(scene: Scene) -> float:
    """The present level."""
    samples = scene.samples
    return float(samples["level"][samples["t"] > samples["t"][-1] - _LOOK].mean())


def watch(scene: Scene, peak: Peak) -> Generator[None, None, Peak | None]:
    """The peak at which the robot stands, by all readings; None if its radio has gone."""
    if look_level(scene) < peak.level - _FADE * _decibel(scene):
        return None
    own = _nearest_peak(scene) == scene.peaks.index(peak)
    belief, *_ = yield from _belief(scene, scene.samples[own])
    if belief.within(_RIVAL[1] + peak.radius, peak.source) < 0.5:
        return None
    place, radius = scene.nearest_free(belief.estimate), _radius(scene, belief)
    return peak._replace(place=place, source=belief.estimate, radius=radius)


def _belief(scene: Scene, samples: Array) -> Generator[None, None, tuple[Belief, Array, float]]:
    """The belief, the likelihood of each waypoint, and the readings' support for the best."""
    samples, places = radio.in_decibels(samples, scene.p.sensor), scene.routes.places
    grid = scene.floor.grid if scene.floor.scanned else None
    weights, support = yield from radio.weigh(samples, places, grid)
    return Belief.of(places, scene.prior * weights), weights, support


def _unexplained(scene: Scene) -> Array:
    """The samples about a place that is too strong to be the flank of a known peak."""
    samples = scene.samples
    if not scene.peaks:
        return samples
    known = np.array([peak.place for peak in scene.peaks])
    away = np.abs(samples["place"][:, None] - known).min(axis=1)
    levels = np.array([peak.level for peak in scene.peaks])[_nearest_peak(scene)]
    fall = 5.0 * np.log10(np.maximum(away / _RIVAL[1], 1.0))
    excess = (radio.smoothed(samples) - levels) / _decibel(scene) + _RIVAL[0] + fall
    excess[away < _RIVAL[1]] = -np.inf
    rival = samples["place"][excess.argmax()]
    own: Array = samples[(np.abs(samples["place"] - rival) < away) & (excess.max() > 0)]
    return own


def _nearest_peak(scene: Scene) -> Array:
    known = np.array([peak.place for peak in scene.peaks])
    nearest: Array = np.abs(scene.samples["place"][:, None] - known).argmin(axis=1)
    return nearest


def _radius(scene: Scene, belief: Belief) -> float:
    return belief.radius + radio.margin(radio.in_decibels(scene.samples, scene.p.sensor))


def _decibel(scene: Scene) -> float:
    return radio.decibel(scene.samples, scene.p.sensor)


def _odds_of_near(scene: Scene, belief: Belief, eye: complex) -> float:
    """The chance that the source is near and in sight, less the chance that it is not."""
    least = 1.0 if scene.p.sensor == "raw" else 0.0  # its preset is for light, but this is a radio
    reach = _NEAR * float(np.clip(scene.p.found_radius, least, 4.0))
    in_sight = scene.floor.grid.in_sight(eye, belief.places, reach)
    return 2.0 * float(belief.chances[in_sight].sum()) - 1.0
