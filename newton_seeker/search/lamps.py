"""Tactics for light: climb from the brightest place, and then go round the top to enclose it."""

from __future__ import annotations

import math
from collections.abc import Generator
from typing import Any

import numpy as np
from scipy import ndimage

from newton_seeker.search import goals
from newton_seeker.search.belief import light
from newton_seeker.search.belief.enclosure import WIDEST, Enclosure
from newton_seeker.search.belief.posterior import OFF_PEAK, Belief
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.scene import Lead, Peak, Scene

PERIOD = 0.5  # s between plans

_RANGES = np.geomspace(0.08, 8.0, 17)  # m from the brightest place, at which a lamp is sought
_AROUND = np.outer(_RANGES, np.exp(1j * np.arange(32) * math.tau / 32)).ravel()
_AREA = np.abs(_AROUND) ** 2 * np.exp(-np.abs(_AROUND) / 4.0)  # and a near lamp is the likelier
_HIDDEN = 0.05  # the weight of a place that is out of sight of the brightest one
_ON_FURNITURE = 0.45  # m past a surface that still count as in sight
_SURVIVING = 0.01  # share of a belief; if the readings contradict more, it is dropped
_BESIDE = 0.8  # m from the brightest place within which the lamp must be
_RING = 0.2  # m, the least radius of the way round
_CONTRAST = 4.0  # tolerances by which the level must vary about a peak
_STRIDE = 0.6  # m from the path, at which a place is new ground
_UNVISITED = 0.2  # the chance on new ground that is worth a drive
_FOCUS = 0.3
_SHADOW = 4.0  # s, longer than someone takes to pass
_GLOW = (4.0, 15.0)  # m over which unseen floor loses appeal: from a glow, and from the start


def assess(scene: Scene) -> Generator[None, None, Lead]:
    """Yields between steps."""
    levels = _levels(scene)
    fresh = ~_is_explained(scene, levels)
    if not fresh.any():
        return Lead()
    index = _brightest(levels, fresh)
    top = levels[index]
    about = levels[scene.floor.grid.in_sight(top["place"], levels["place"], light.RADII[-1])]
    belief = _belief(scene, about, top, float(scene.samples["level"][index]))
    yield

    # Climb: a place that is nearer to the lamp is still to be measured.
    centre, radius = complex(top["place"]), math.inf
    if belief is not None:
        centre, radius = belief.estimate, belief.radius
    stand = scene.nearest_free(centre)
    if belief is not None:
        chances, new = scene.by_waypoint(belief) * scene.allowed, goals.novelty(scene, _STRIDE)
        if radius > _BESIDE + OFF_PEAK and (chances * new).sum() > _UNVISITED:
            return Lead(belief, radius, goals.most_promising(scene, chances, new, _FOCUS))
        if np.abs(levels["place"] - stand).min() > max(scene.at_goal, _RING):
            return Lead(belief, radius, stand)
    if np.ptp(about["level"]) < _CONTRAST * top["tolerance"]:  # too faint to tell a peak by
        return Lead()

    # Confirm. A peak that cannot be the one to end at, and is plain enough, is only noted.
    is_beside = belief is not None and belief.within(_BESIDE, top["place"]) > 0.8
    level = float(scene.samples["level"][index])
    lesser = any(peak.is_source and peak.level > level for peak in scene.peaks)
    centre = centre if abs(centre - top["place"]) < _BESIDE else complex(top["place"])
    ring = Enclosure(levels, top, centre, max(_RING, 1.5 * scene.at_goal))
    ways = ring.open_ways(lambda places: _is_close_by(scene, places, centre))
    enclosed = bool(np.isnan(ways).all())
    if not (enclosed or lesser or (is_beside and scene.p.goals_only)):
        *via, goal = _arc(scene, ways, centre)
        return Lead(belief, radius, goal, tuple(via), near=is_beside and stand == centre)
    is_lamp = is_beside and not (enclosed and ring.is_ridge)
    place = stand if is_lamp and stand == centre else complex(top["place"])
    source = centre if belief is None else belief.estimate
    faded = ring.foot - float(top["level"])
    faded = level * math.exp(faded) if scene.p.sensor == "light" else level + faded
    return Lead(belief, radius, peak=Peak(place, level, source, radius, is_lamp, faded))


def explore(scene: Scene) -> complex | None:
    """A goal on unseen floor, near any glow that is too faint to climb."""
    levels = _levels(scene)
    top = levels[levels["level"].argmax()]
    lasting = ndimage.median_filter(levels["level"], 9)
    glows = np.ptp(lasting) > 0.7 * top["tolerance"] and not scene.peaks
    return goals.frontier(scene, top["place"] if glows else 0j, _GLOW[not glows])


def best_place(scene: Scene) -> complex:
    """The brightest place so far."""
    return complex(scene.samples["place"][scene.samples["level"].argmax()])


def look_level(scene: Scene) -> float:
    """The present level, as it would be with nobody passing."""
    samples = scene.samples
    return float(samples["level"][samples["t"] > samples["t"][-1] - _SHADOW].max())


def watch(scene: Scene, peak: Peak) -> Generator[None, None, Peak | None]:
    """The peak at which the robot stands, or None if its lamp has gone."""
    yield
    return peak if look_level(scene) >= peak.faded else None


def _levels(scene: Scene) -> Array:
    return light.as_levels(scene.samples, scene.step, scene.p.sensor == "light")


def _is_explained(scene: Scene, levels: Array) -> Array:
    """Which samples lie on the flank of a known peak."""
    explained = np.zeros(len(levels), bool)
    for peak in scene.peaks:
        reach = 2.0 * WIDEST if peak.is_source else WIDEST
        below = scene.samples["level"] <= peak.level + 0.1 * abs(peak.level) * (peak.faded > 0)
        explained |= below & scene.floor.grid.in_sight(peak.place, levels["place"], reach, 1.0)
    return explained


def _brightest(levels: Array, among: Array) -> int:
    """The index of the brightest sample; of several that are alike, the latest."""
    heights = np.where(among, levels["level"], -np.inf)
    top = heights.argmax()
    return int(np.flatnonzero(heights >= heights[top] - 0.25 * levels["tolerance"][top])[-1])


def _belief(scene: Scene, levels: Array, top: Any, level: float) -> Belief | None:
    """Where the slope points, less the places that were seen from nearer in dimmer light."""
    likelihood = light.likelihood(levels, top["place"])
    if likelihood is None:
        return None
    places = top["place"] + _AROUND
    logs, blocks = likelihood(places), scene.waypoint_of(places)
    seen = scene.floor.grid.in_sight(top["place"], places, _RANGES[-1] + 1.0, _ON_FURNITURE)
    weights = np.exp(logs - logs.max()) * _AREA * scene.prior[blocks] * np.where(seen, 1.0, _HIDDEN)
    tolerance = top["tolerance"] * (level + scene.step if scene.p.sensor == "light" else 1.0)
    dimmer = scene.coverage.level[scene.box][blocks] < level - tolerance
    surviving = weights * ~(dimmer & (scene.looks[blocks] < np.abs(_AROUND) - OFF_PEAK))
    return Belief.of(places, surviving) if surviving.sum() > _SURVIVING * weights.sum() else None


def _is_close_by(scene: Scene, places: Array, centre: complex) -> Array:
    """Free places that are not behind a wall from the peak."""
    cost = scene.routes.cost
    home = cost.flat[goals.nearest(scene.routes, centre)]
    close: Array = scene.is_free(places) & (cost[scene.waypoint_of(places)] < home + 4.0 * WIDEST)
    return close


def _arc(scene: Scene, ways: Array, centre: complex) -> list[complex]:
    """The next open ways round the centre, in the direction in which the robot is going."""
    away = np.abs(ways - scene.robot)
    first = int(np.nanargmin(away + _RING * goals.turn_to(scene, ways)))
    turning = ((ways[first] - centre) * np.exp(-1j * scene.heading)).imag
    onward = ways[(first + np.arange(3) * (1 if turning < 0 else -1)) % len(ways)]
    arc = [complex(way) for way in onward[np.cumsum(np.isnan(onward)) == 0]]
    last = arc[-1] - scene.robot  # the follower stops short of its goal
    return [*arc, arc[-1] + scene.at_goal * last / (abs(last) or 1.0)]
