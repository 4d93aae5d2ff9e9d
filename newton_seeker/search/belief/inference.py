"""From the track and the map to a belief, by the model that suits the signal."""

from __future__ import annotations

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from newton_seeker.search.belief import light, radio
from newton_seeker.search.belief.posterior import Belief, on_lattice
from newton_seeker.search.mapping.coverage import Coverage
from newton_seeker.search.mapping.occupancy import Array, Box, Grid

_CLEAN = 30.0  # range over scatter, from which a raw signal is taken for light's kind
_IN_REACH = 0.4  # the prior is this or more on floor that is within easy reach
_REGION = 4.0  # m about a radio, within which the level may peak
_SUMMIT = 0.7  # share of the belief there that goes by that peak
_FAINT_STRIDE = 1.4  # m
_RULED_OUT = 0.004  # the weight left to a place that the readings speak against


class Inference(NamedTuple):
    """A belief, and what the choice of a goal needs beside it."""

    belief: Belief
    clean: bool  # the light model made it
    sloped: bool  # the readings point somewhere
    strongest: complex
    stride: float  # m from the path, at which a goal would say something new
    faint: bool = False  # light: too little contrast for a lamp overhead
    open_to_doubt: Array | None = None  # light: places that the readings have not ruled out


def is_clean(stretches: Array, sensor: str) -> bool:
    """Whether the signal is of light's kind. A raw one shows it by its contrast."""
    if sensor != "raw":
        return sensor == "light"
    scatter = np.sqrt(np.median(stretches["noise"]) or stretches["noise"].mean())
    is_exact = scatter <= 1e-12 * np.abs(stretches["level"]).max()
    return bool(is_exact or np.ptp(stretches["level"]) >= _CLEAN * scatter)


def from_radio(
    stretches: Array, sensor: str, places: Array, prior: Array, walls: bool, settled: float
) -> Generator[None, None, Inference]:
    """Yields between steps.

    `settled` goes from 0 to 1 with the time spent on the peak, and favours what was measured there.
    """
    model = radio.RadioModel(radio.in_decibels(stretches, sensor), walls)
    yield
    weights = yield from on_lattice(model.likelihood, places, model.strongest)
    belief = Belief.of(
        places, prior * weights * np.where(prior < _IN_REACH, 1.0 - 0.6 * settled, 1.0)
    )
    region = (prior >= _IN_REACH) & (np.abs(places - belief.estimate) < _REGION)
    if belief.within(2.5, model.strongest) > 0.6 and region.any():
        yield
        belief = _with_summit(belief, region, model, _SUMMIT + (0.95 - _SUMMIT) * settled)
    spread = float(np.sqrt(np.trace(belief.covariance)))
    sloped = model.contrast > 7.0 or model.likelihood(np.array([belief.estimate]))[0] > 2.5
    return Inference(belief, False, bool(sloped), model.strongest, 0.5 * spread)


def _with_summit(belief: Belief, region: Array, model: radio.RadioModel, share: float) -> Belief:
    """Share out the region's chance by where the level itself peaks, which is what users seek."""
    rows, columns = np.nonzero(region)
    index = np.flatnonzero(region)[((rows | columns) % 2 == 0) | (len(rows) < 30)]
    away = np.abs(belief.places.flat[index] - belief.estimate)
    index = index[np.argsort(away, kind="stable")[: radio.SUMMIT_PLACES]]
    if not len(index):
        return belief
    chances = np.where(region, (1.0 - share) * belief.chances, belief.chances)
    summit = model.summit(belief.places.flat[index], belief.estimate)
    chances.flat[index] += share * belief.chances[region].sum() * summit
    return Belief.of(belief.places, chances)


def from_light(
    stretches: Array, places: Array, prior: Array, coverage: Coverage, box: Box, grid: Grid
) -> Generator[None, None, Inference]:
    """Yields between steps. `places` are those of `box`."""
    best = light.brightest(stretches)
    away = np.abs(places - best.place)
    # A source cannot be where the robot has seen it from nearer, and read less.
    dimmer = coverage.level[box] < best.level - best.tolerance
    nearer = dimmer & (coverage.distance[box] < away)
    flat = coverage.flat[box]
    weights = prior * np.where(nearer, _RULED_OUT, 1.0)
    unexplained = np.where(flat, _RULED_OUT, 1.0) * np.exp(-np.abs(places) / 15.0)
    lit = np.where(grid.in_sight(best.place, places, 8.0, 0.2), 1.0, 0.05)

    likelihood = light.likelihood(stretches, best.place)
    if likelihood is not None:
        yield
        cone = yield from on_lattice(likelihood, places, best.place)
        weights *= cone * lit * np.exp(-away / 4.0) + 1e-5 * unexplained
    elif best.level - np.median(stretches["level"]) > 2.0 * best.tolerance:
        weights *= lit * unexplained
    else:
        weights *= unexplained
    belief = Belief.of(places, weights)
    faint, sloped = not light.stands_out(stretches, best.place), likelihood is not None
    return Inference(
        belief, True, sloped, best.place, _FAINT_STRIDE * faint, faint, ~(nearer | flat)
    )
