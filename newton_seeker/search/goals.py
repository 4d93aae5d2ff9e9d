"""Where to go next."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from newton_seeker.search.belief.inference import Inference
from newton_seeker.search.mapping.occupancy import Array
from newton_seeker.search.mapping.roadmap import SPACING, Routes

_OVERHEAD = 3.0  # m added to every way, so that a good goal beats one that is only near
_TURNING = 1.0  # m of driving that a radian of turning costs
_LOYALTY = 1.3  # the present goal's advantage, against wavering
_NEW_GROUND = 0.9  # m from the path, at which a place has most of its novelty
_LONGEST_STRIDE = 2.2  # m
_LEAST_CHANCE = 0.01  # of all the new ground in reach; with less, the search is over
_LEAST_PATCH = 5  # waypoints of nine; a smaller patch of doubt is not worth a drive


def novelty(distance: Array, stride: float = 0.0) -> Array:
    """From 0 on the path to 1 beyond a stride from it, given the distance of the nearest look."""
    stride = min(max(stride, _NEW_GROUND), _LONGEST_STRIDE)
    result: Array = -np.expm1(-((distance / stride) ** 4))
    return result


def is_exhausted(inference: Inference, routes: Routes, new: Array, allowed: Array) -> bool:
    """Whether no place in reach is worth a visit."""
    worth = np.isfinite(routes.cost) & allowed
    if inference.open_to_doubt is None:
        return bool((inference.belief.chances * new)[worth].sum() < _LEAST_CHANCE)
    worth &= inference.open_to_doubt & (new > 0.5)
    return bool(9.0 * ndimage.uniform_filter(worth.astype(float), 3).max() < _LEAST_PATCH - 0.5)


def most_promising(
    inference: Inference,
    routes: Routes,
    new: Array,
    robot: complex,
    heading: float,
    present: complex | None,
    rivals: bool,
) -> int:
    """The waypoint with the best chance of the source on new ground, for the way that it takes.

    With `rivals`, the lesser chances count for more: it is they that keep the belief wide.
    """
    places, reachable = routes.places, np.isfinite(routes.cost)
    blur = (0.3 if inference.clean and inference.sloped else 0.6) / SPACING
    gain = ndimage.gaussian_filter(inference.belief.chances * reachable, blur, mode="constant")
    if inference.clean:  # light does not reach round a wall as the blur does
        gain = np.minimum(gain, inference.belief.chances)
    gain = gain**0.6 if rivals else gain
    turn = np.abs(np.angle((places - robot) * np.exp(-1j * heading)))
    utility = gain * new / (routes.cost + _OVERHEAD + _TURNING * turn)
    if present is not None:
        utility[np.abs(places - present) < 0.5] *= _LOYALTY
    return int(np.where(reachable, utility, -1.0).argmax())


def nearest(routes: Routes, place: complex) -> int:
    """The waypoint in reach that is nearest to a place."""
    return int(np.where(np.isfinite(routes.cost), np.abs(routes.places - place), np.inf).argmin())
