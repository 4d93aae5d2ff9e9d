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
from newton_seeker.search.belief.posterior import Belief
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.scene import Lead, Peak, Scene

PERIOD = 0.5  # s between plans

_RANGES = np.geomspace(0.08, 8.0, 17)  # m from the brightest place, at which a lamp is sought
_AROUND = np.outer(_RANGES, np.exp(1j * np.arange(32) * math.tau / 32)).ravel()
_AREA = np.abs(_AROUND) ** 2 * np.exp(-np.abs(_AROUND) / 4.0)  # and a near lamp is the likelier
_HIDDEN = 0.05  # the weight of a place that is out of sight of the brightest one
_ON_FURNITURE = 0.4  # m past a surface that still count as in sight
_SURVIVING = 0.01  # share of a belief; if the readings contradict more, it is dropped
_BESIDE = 0.8  # m from the brightest place within which the lamp must be
_RING = 0.2  # m, the least radius of the way round
_CONTRAST = 4.0  # tolerances by which the level must vary about a peak
_MOSTLY = 0.6  # share of the ways out that must be closed for a provisional peak
_ENOUGH = 150  # samples about a top, from which more would not change the verdict
_STRIDE = 0.6  # m from the path, at which a place is new ground
_UNVISITED = 0.2  # the chance on new ground that is worth a drive
_FOCUS = 0.3  # m about a goal that it serves
_SHADOW = 4.0  # s, longer than someone takes to pass
_AMONG_LAMPS = 2.6  # m from which a lamp shows in the light of others
_GLOW = (2.5, 8.0)  # m over which unseen floor loses appeal: from a glow, and from the start


def assess(scene: Scene) -> Generator[None, None, Lead]:
    """Yields between steps."""
    levels = _levels(scene)
    index = _brightest(scene, levels)
    if index is None:
        return Lead()
    top = levels[index]
    here, level = complex(top["place"]), float(top["reading"])
    about = levels[scene.floor.grid.in_sight(here, levels["place"], light.RADII[-1], 0.3)]
    belief = _belief(scene, about, top)
    radius = math.inf if belief is None else belief.radius + light.MARGIN
    yield

    # Climb, unless that would lead to a peak that is known.
    near = levels[np.abs(levels["place"] - here) < WIDEST]
    is_spent = len(near) > _ENOUGH
    if belief is not None and not is_spent:
        if _points_at_brighter_peak(scene, belief, top):
            return Lead(peak=Peak(here, level, here, math.inf, is_source=False))
        chances, new = scene.by_waypoint(belief) * scene.allowed, goals.novelty(scene, _STRIDE)
        if radius > _BESIDE + light.MARGIN and (chances * new).sum() > _UNVISITED:
            goal = goals.most_promising(scene, chances * scene.prior, new, _FOCUS)
            return Lead(belief, radius, goal)
        stand = scene.nearest_free(belief.estimate, np.isfinite(scene.looks))
        if np.abs(levels["place"] - stand).min() > max(scene.at_goal, _RING):
            return Lead(belief, radius, stand)
    if _contrast(top, about) < _CONTRAST:
        return Lead()  # too faint to tell a peak by

    # Confirm.
    is_beside = belief is not None and belief.within(_BESIDE, here) > 0.8
    ring = Enclosure(
        about, top, max(_RING, 1.5 * scene.at_goal), lambda ways: _is_open(scene, ways, here)
    )
    closed = np.isnan(ring.open_ways)
    is_enclosed = bool(closed.all())
    is_settled = is_enclosed or is_spent or (is_beside and scene.p.goals_only)
    if not (is_settled or (scene.is_covering and closed.mean() > _MOSTLY)):
        *via, goal = _arc(scene, ring)
        return Lead(belief, radius, goal, tuple(via), near=is_beside)
    source = ring.centre if belief is None else belief.estimate
    if is_enclosed and ring.is_clear:  # then the formula has no say
        if abs(source - ring.centre) > _RING:
            source = ring.centre
        place, radius, is_lamp = source, min(radius, _RING + light.MARGIN), True
    else:
        stands_out = min(_contrast(top, near), 0.5 * _contrast(top, about)) > _CONTRAST
        is_lamp = is_beside and stands_out and not ring.is_ridge(source)
        place = (
            complex(about["place"][np.abs(about["place"] - source).argmin()]) if is_lamp else here
        )
        radius = max(radius, _ON_FURNITURE + light.MARGIN)
    is_lamp &= bool(ring.has_flanks)
    fall = ring.foot - float(top["level"] + top["tolerance"])
    faded = level * math.exp(fall) if scene.p.sensor == "light" else level + fall
    return Lead(
        belief, radius, peak=Peak(place, level, source, radius, is_lamp, faded, not is_settled)
    )


def explore(scene: Scene) -> complex | None:
    """A goal on unseen floor, or in a glow that is too faint to climb."""
    if scene.p.target == "strongest":
        return goals.nearest_frontier(scene, scene.looks > _AMONG_LAMPS)
    levels, unseen = _levels(scene), np.isinf(scene.looks)
    top = levels[levels["level"].argmax()]
    if np.ptp(ndimage.median_filter(levels["level"], 9)) < 0.7 * top["tolerance"]:
        centre, scale = scene.samples["place"][0], _GLOW[1]
    else:
        readings = scene.samples["level"]
        glowing = scene.coverage.level[scene.box] > 0.5 * (readings.min() + readings.max())
        unseen |= glowing & (scene.looks > WIDEST)
        centre, scale = top["place"], _GLOW[0]
    return goals.frontier(scene, unseen, goals.ways_from_place(scene, centre) / scale)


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


def _contrast(top: Any, levels: Array) -> float:
    return float(((top["level"] - levels["level"]) / levels["tolerance"]).max())


def _brightest(scene: Scene, levels: Array) -> int | None:
    """The brightest sample that is not on the flank of a known peak; of several, the latest."""
    heights = levels["level"].copy()
    if scene.peaks:
        blocks, tops = scene.waypoint_of(levels["place"]), np.full(scene.prior.shape, -np.inf)
        np.maximum.at(tops, blocks, heights)
        heights[heights < ndimage.maximum_filter(tops, 5)[blocks]] = -np.inf
    for peak in scene.peaks:
        margin = 0.1 * abs(peak.level) * (scene.p.sensor == "light")
        near = np.abs(levels["place"] - peak.place) < WIDEST
        heights[near & (levels["reading"] <= peak.level + margin)] = -np.inf
    top = heights.argmax()
    if heights[top] == -np.inf:
        return None
    return int(np.flatnonzero(heights >= heights[top] - 0.25 * levels["tolerance"][top])[-1])


def _points_at_brighter_peak(scene: Scene, belief: Belief, top: Any) -> bool:
    """From afar only the bearing is good."""
    here = top["place"]
    known = np.array([p.source for p in scene.peaks if p.is_source and p.level > top["reading"]])
    known = known[scene.floor.grid.in_sight(here, known, _RANGES[-1], _ON_FURNITURE)]
    ways = belief.places[:, None] - here
    towards = (np.abs(np.angle(ways * (known - here).conj())) < 0.5) & (np.abs(ways) > _BESIDE)
    return bool((belief.chances @ towards > 0.5).any())


def _belief(scene: Scene, levels: Array, top: Any) -> Belief | None:
    """Where the slope points, less the places that were seen from nearer in dimmer light."""
    likelihood = light.likelihood(levels, top["place"])
    if likelihood is None:
        return None
    places = top["place"] + _AROUND
    logs, blocks = likelihood(places), scene.waypoint_of(places)
    seen = scene.floor.grid.in_sight(top["place"], places, _RANGES[-1] + 1.0, _ON_FURNITURE)
    weights = np.exp(logs - logs.max()) * _AREA * np.where(seen, 1.0, _HIDDEN)
    scale = top["reading"] + scene.step if scene.p.sensor == "light" else 1.0
    dimmer = scene.coverage.level[scene.box][blocks] < top["reading"] - scale * top["tolerance"]
    surviving = weights * ~(dimmer & (scene.looks[blocks] < np.abs(_AROUND) - light.MARGIN))
    return Belief.of(places, surviving) if surviving.sum() > _SURVIVING * weights.sum() else None


def _is_open(scene: Scene, ways: Array, here: complex) -> Array:
    """Free places that are not behind a wall."""
    is_open: Array = scene.is_free(ways) & scene.floor.grid.in_sight(here, ways, 2.0 * WIDEST)
    return is_open


def _arc(scene: Scene, ring: Enclosure) -> list[complex]:
    """The next open ways round the centre, in the direction in which the robot is going."""
    ways, centre = ring.open_ways, ring.centre
    away = np.abs(ways - scene.robot)
    first = int(np.nanargmin(away + _RING * goals.turn_to(scene, ways)))
    turning = ((ways[first] - centre) * np.exp(-1j * scene.heading)).imag
    onward = ways[(first + np.arange(3) * (1 if turning < 0 else -1)) % len(ways)]
    arc = [complex(way) for way in onward[np.cumsum(np.isnan(onward)) == 0]]
    last = arc[-1] - scene.robot  # the follower stops short of its goal
    return [*arc, arc[-1] + scene.at_goal * last / (abs(last) or 1.0)]
