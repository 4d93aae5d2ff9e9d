"""Tactics for radio: drive where the source may be, until more driving would not help."""

from __future__ import annotations

import math
from collections.abc import Generator

import numpy as np

from newton_seeker.search import goals
from newton_seeker.search.belief import radio
from newton_seeker.search.belief.posterior import Belief
from newton_seeker.search.mapping.coverage import LOOK
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.mapping.roadmap import SPACING
from newton_seeker.search.scene import Lead, Peak, Scene

PERIOD = 1.5  # s between plans

_NEAR = 2.5  # times found_radius; the estimate itself is then usually within that radius
_LIKELY = (
    0.65  # the chance that the source is in sight and that near, without which it is not found
)
_UNVISITED = 0.15  # the chance on new ground, below which more driving would not help
_HOPELESS = 0.01  # the same, below which nothing is left to try
_STRIDE = (0.9, 2.2)  # m from the path, least and most, at which a place is new ground
_TOP = 2.0  # dB below the strongest place, within which the level is as good
_OPEN = 1.5  # m from the path, at which floor beside the top needs measuring
_INDOORS = 0.15  # the prior of unseen floor, from which a door to it is near
_CLEAR = 8.0  # support; a hill with less may be an echo, so it looks at the unseen floor first
_LOOK = 9.0  # s over which the level is taken at one place: one circle
_FADE = 8.0  # dB
_RIVAL = (3.0, 4.0)  # dB below a known peak and m from it, at which a level is another radio's


def assess(scene: Scene) -> Generator[None, None, Lead]:
    """Yields between steps."""
    samples = _unexplained(scene)
    if not len(samples):
        return Lead()
    belief, support = yield from _belief(scene, samples)
    yield
    points, radius = support > radio.SUPPORT, _radius(scene, belief)
    stand, chances = scene.nearest_free(belief.estimate), belief.chances * scene.allowed
    near = points and _is_near(scene, belief, scene.robot)
    unvisited = (chances * goals.novelty(scene, _STRIDE[0])).sum()
    if points and unvisited < _UNVISITED and _is_near(scene, belief, stand):
        goal = _open_way(scene, stand, support)
        if goal is not None or abs(scene.robot - stand) > 2.0 * scene.at_goal:
            return Lead(belief, radius, stand if goal is None else goal, near=near)
        return Lead(belief, radius, peak=Peak(stand, look_level(scene), belief.estimate, radius))
    goal = None
    if unvisited > _HOPELESS:
        stride = float(np.clip(0.3 * radius, *_STRIDE))
        goal = goals.most_promising(scene, chances, goals.novelty(scene, stride))
    return Lead(belief if points else None, radius, goal, near=near)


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
    belief, _ = yield from _belief(scene, scene.samples[own])
    if belief.within(_RIVAL[1] + peak.radius, peak.source) < 0.5:
        return None
    place, radius = scene.nearest_free(belief.estimate), _radius(scene, belief)
    return peak._replace(place=place, source=belief.estimate, radius=radius)


def _belief(scene: Scene, samples: Array) -> Generator[None, None, tuple[Belief, float]]:
    """The belief, and the readings' support for it."""
    samples, places = radio.in_decibels(samples, scene.p.sensor), scene.routes.places
    grid = scene.floor.grid if scene.floor.scanned else None
    weights, support = yield from radio.weigh(samples, places, grid)
    return Belief.of(places, scene.prior * weights), support


def _open_way(scene: Scene, stand: complex, support: float) -> complex | None:
    """A goal on new ground beside the top, which may be only the end of an echo's beam."""
    about = scene.floor.grid.in_sight(stand, scene.routes.places, LOOK) & np.isfinite(scene.looks)
    levels = np.where(about, scene.coverage.level[scene.box], -np.inf)
    beside_top = about & (levels >= levels.max() - _TOP * _decibel(scene))
    wanted = beside_top & (scene.looks > _OPEN)
    reach = _OPEN if support > _CLEAR else math.inf  # the radio may be just behind a wall
    indoors = np.isinf(scene.looks) & (scene.prior > _INDOORS)
    away = np.abs(scene.routes.places - stand)
    return goals.frontier(scene, wanted | (indoors & (away < reach + SPACING)), away / LOOK)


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


def _is_near(scene: Scene, belief: Belief, eye: complex) -> bool:
    """Whether the source is likely to be near, and not behind a wall."""
    least = 1.0 if scene.p.sensor == "raw" else 0.0  # its preset is for light, but this is a radio
    reach = _NEAR * float(np.clip(scene.p.found_radius, least, 4.0))
    return bool(
        belief.chances[scene.floor.grid.in_sight(eye, belief.places, reach)].sum() >= _LIKELY
    )
