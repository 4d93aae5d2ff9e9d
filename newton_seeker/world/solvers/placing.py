"""Put a source where people would: in the open, by a wall, on a cabinet or on the ceiling."""

from __future__ import annotations

import math
import random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.field_file import CELL, MAX_CELLS, FieldFile
from newton_seeker.world.grid import Array, Grid, Mask
from newton_seeker.world.layout import clearance_of, walls_of

CEILING = 2.5  # m
SENSOR = 0.2  # m above the floor

_EASY = 0.27  # m of clearance with which a Burger gets somewhere easily
_ANY = math.inf


class Kind(NamedTuple):
    """Where such a source stands."""

    signal: str
    heights: tuple[float, ...]  # m, one of which is drawn
    clearance: tuple[float, float]  # m; a finite upper bound means that it is by a wall
    body: float = 0.0  # m, half its width


_ROUTER = Kind("radio", (1.0, 1.1, 1.2, 1.3, 1.4, 1.5), (0.12, 0.18))
_OVERHEAD = Kind("radio", (CEILING - 0.02,), (0.5, _ANY))
KINDS = {
    "bulb": Kind("light", (1.5,), (0.7, _ANY)),
    "floorlamp": Kind("light", (1.5,), (0.35, 0.45), 0.125),
    "tablelamp": Kind("light", (0.95,), (0.35, 0.45), 0.225),
    "onfloor": Kind("light", (0.3,), (0.7, _ANY), 0.075),
    "spot": Kind("light", (1.0,), (0.7, _ANY)),
    "lit": Kind("light", (1.5,), (0.7, _ANY)),
    "tag": Kind("radio", (0.05, 0.45), (0.3, _ANY)),
    "router_iso": _ROUTER,
    "router_dipole": _ROUTER,
    "ceiling_iso": _OVERHEAD,
    "ceiling_dipole": _OVERHEAD,
}


class Site(NamedTuple):
    """A building with a source in it, for a solver."""

    kind: str
    field: FieldFile  # with no values yet
    building: Mask  # the solid cells, without the source's body
    rng: random.Random

    @property
    def faces(self) -> list[list[tuple[float, float, float]]]:
        """The corners of each upright face. All that is solid reaches the ceiling."""
        return [
            [(x1, y1, 0.0), (x2, y2, 0.0), (x2, y2, CEILING), (x1, y1, CEILING)]
            for x1, y1, x2, y2 in self.field.grid_of(self.building).outline.tolist()
        ]

    def level(self, z: float) -> list[tuple[float, float, float]]:
        """The corners of a floor or a ceiling."""
        (x1, y1), (x2, y2) = self.places(np.array([(0, 0), self.building.shape]) - 0.5).tolist()
        return [(x1, y1, z), (x2, y1, z), (x2, y2, z), (x1, y2, z)]

    def places(self, cells: NDArray[Any]) -> Array:
        """x and y for rows of indices."""
        return np.asarray(CELL * cells + self.field.origin)

    def smoothed(self, values: Array, known: Mask, deviation: float) -> Array:
        """A Gaussian mean of the known cells, by diffusion, which does not pass through walls."""
        free = ~self.building
        layers = np.array([np.where(known, values, 0.0), known], dtype=float) * free
        for _ in range(round(1.5 * (deviation / CELL) ** 2)):
            for axis in (1, 2):
                layers = ndimage.correlate1d(layers, [1 / 3] * 3, axis, mode="constant") * free
        return np.asarray(layers[0] / np.maximum(layers[1], 1e-300))


def place(kind: str, grid: Grid, seed: int) -> Site:
    """Draw a place on floor that a robot can reach. Kinds that stand alike share a seed's place."""
    signal, heights, (least, most), body = KINDS[kind]
    building, origin = _resampled(grid)
    clearance, walls = clearance_of(building, CELL), walls_of(building, CELL)
    floor = _largest(clearance >= _EASY)
    fits = (clearance >= least) & ndimage.binary_propagation(floor, mask=clearance > CELL)
    fits &= clearance_of(walls, CELL) <= most
    rng = random.Random(f"place {seed}")
    if KINDS[kind] is _ROUTER and rng.random() < 0.4:
        by_x, by_y = (ndimage.maximum_filter1d(walls, 9, axis) for axis in (0, 1))
        corners = fits & by_x & by_y
        fits = corners if corners.any() else fits
    cells, (i, j) = np.argwhere(fits), np.indices(building.shape)
    for _ in range(100 if len(cells) else 0):
        u, v = cells[rng.randrange(len(cells))].tolist()
        away = CELL * np.hypot(i - u, j - v)
        span = CELL * np.maximum(abs(i - u), abs(j - v)) if kind == "tablelamp" else away
        solid = building | (span < body)
        left = _largest(clearance_of(solid, CELL) >= _EASY)
        foot = np.unravel_index(np.argmin(np.where(left, away, np.inf)), away.shape)
        here, there = (
            (origin[0] + CELL * int(a), origin[1] + CELL * int(b)) for a, b in ((u, v), foot)
        )
        field = FieldFile(signal, solid, 0.0 * away, (*here, rng.choice(heights)), there, origin)
        blocks_a_way = (floor & ~left & (away > 1.0)).any()
        if not (blocks_a_way or away[foot] > 0.6 or grid.walls_between(here, there)):
            return Site(kind, field, building, rng)
    raise SeekerError(f"the building has no place for a {kind} that a robot could reach")


def _resampled(grid: Grid) -> tuple[Mask, tuple[float, float]]:
    """The solid cells along x and y, and the place of the first. Unmapped floor is solid."""
    corners = grid.outline.reshape(-1, 2)
    low, high = corners.min(axis=0) - 2.5 * CELL, corners.max(axis=0) + 3.0 * CELL
    if np.prod((high - low) / CELL) > MAX_CELLS:
        raise SeekerError(f"the building is larger than the limit of {MAX_CELLS * CELL**2:g} m²")
    x, y = np.meshgrid(*(np.arange(a, b, CELL) for a, b in zip(low, high)), indexing="ij")
    blocked, solid = grid.solid | grid.doubtful, np.zeros(x.shape, dtype=bool)
    shifts = np.linspace(-0.4, 0.4, math.ceil(CELL / grid.cell) + 1) * CELL  # for thin walls
    for dx in shifts:
        for dy in shifts:
            solid |= grid.look_up(blocked, x + dx, y + dy)
    return solid, (float(low[0]), float(low[1]))


def _largest(cells: Mask) -> Mask:
    pieces, _ = ndimage.label(cells)
    return np.asarray(cells & (pieces == np.bincount(pieces[cells], minlength=1).argmax()))
