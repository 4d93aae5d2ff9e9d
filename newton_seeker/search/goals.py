"""Frontier exploration: weigh what a goal promises against the way that it takes."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from newton_seeker.search.mapping.floor_map import UNSEEN
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.mapping.roadmap import SPACING, Routes, ways_from
from newton_seeker.search.scene import Scene

_OVERHEAD = 3.0  # m added to every way, so that a good goal beats one that is only near
_TURNING = 1.0  # m of driving that a radian of turning costs
_LOYALTY = 1.3  # the present goal's advantage, against wavering
_BLUR = 0.6  # m; a goal also serves the waypoints about it
_LEAST_PATCH = 0.5  # of a square of nine waypoints; less unseen floor is not worth a drive


def most_promising(scene: Scene, worth: Array, wanted: Array, blur: float = _BLUR) -> complex:
    """The waypoint with the most `worth` about it, times `wanted`, for the way to it."""
    places = scene.routes.places
    gain = ndimage.gaussian_filter(worth, blur / SPACING, mode="constant") * wanted
    utility = gain / (scene.routes.cost + _OVERHEAD + _TURNING * turn_to(scene, places))
    if scene.goal is not None:
        utility[np.abs(places - scene.goal) < 0.5] *= _LOYALTY
    elsewhere = scene.allowed & (np.abs(places - scene.robot) > scene.at_goal)
    return complex(places.flat[np.where(elsewhere, utility, -1.0).argmax()])


def novelty(scene: Scene, stride: float) -> Array:
    """For each waypoint, from 0 on the path to 1 beyond a stride from it."""
    new: Array = -np.expm1(-((scene.looks / stride) ** 4))
    return new


def frontier(scene: Scene, unseen: Array, remoteness: Array) -> complex | None:
    """A goal on floor that has not been seen. Each unit of `remoteness` divides its appeal by e."""
    unseen = _patches(scene, unseen)
    worth = unseen * np.minimum(scene.prior, UNSEEN[0]) * np.exp(-np.minimum(remoteness, 50.0))
    return most_promising(scene, worth, unseen) if unseen.any() else None


def nearest_frontier(scene: Scene, unseen: Array) -> complex | None:
    """If all the floor must be seen, a patch that is passed over costs a way back."""
    unseen = _patches(scene, unseen)
    return most_promising(scene, np.ones(unseen.shape), unseen) if unseen.any() else None


def _patches(scene: Scene, unseen: Array) -> Array:
    unseen = unseen & scene.allowed
    patches: Array = unseen & (ndimage.uniform_filter(unseen.astype(float), 3) > _LEAST_PATCH)
    return patches


def patrol(scene: Scene, now: float) -> complex:
    """A goal on the floor that was passed longest ago."""
    age = scene.allowed * (now - scene.coverage.passed_at[scene.box].astype(float))
    return most_promising(scene, age, age > 0)


def turn_to(scene: Scene, places: Array) -> Array:
    """The angle by which the robot must turn to face each place."""
    turn: Array = np.abs(np.angle((places - scene.robot) * np.exp(-1j * scene.heading)))
    return turn


def nearest(routes: Routes, place: complex) -> int:
    """The waypoint in reach that is nearest to a place."""
    return int(np.where(np.isfinite(routes.cost), np.abs(routes.places - place), np.inf).argmin())


def ways_from_place(scene: Scene, place: complex) -> Array:
    """The way on foot to each waypoint, by which the far side of an outer wall is remote."""
    start = np.zeros(scene.prior.shape, bool)
    start.flat[nearest(scene.routes, place)] = True
    return ways_from(start, scene.floor.graph)


def route_to(scene: Scene, goal: complex) -> Array:
    """Straight to a near goal if the way is free, and otherwise along the roadmap."""
    straight = np.linspace(scene.robot, goal, 8)
    if abs(goal - scene.robot) < 3.0 * SPACING and scene.is_free(straight[2:]).all():
        return straight
    route = scene.routes.to(nearest(scene.routes, goal))
    return np.append(route, goal) if scene.is_free(straight[-1:])[0] else route
