"""Grids, against the plain geometry of their own outlines."""

import math

import numpy as np
import pytest

from newton_seeker.world.grid import Grid
from newton_seeker.world.room import Room, RoomSpec


@pytest.mark.parametrize("seed", range(6))
def test_rays_and_clearance_agree_with_the_outline(seed):
    rng = np.random.default_rng(seed)
    shape, cell = rng.integers(8, 60, 2), rng.choice([0.03, 0.05, 0.2])
    grid = Grid(rng.random(shape) > 0.04, cell, tuple(rng.uniform(-3, 3, 3)))
    lines = Room(RoomSpec(walls=tuple(map(tuple, grid.outline))))
    ends, tried = grid.outline.reshape(-1, 2), 0
    while tried < 15:
        x, y = rng.uniform(ends.min(axis=0), ends.max(axis=0))
        if grid.look_up(grid.solid, x, y):
            assert grid.clearance(x, y) == 0
            continue
        tried += 1
        angles = np.append(rng.uniform(-7, 7, 90), grid.origin[2] + np.arange(4) * math.pi / 2)
        for reach in (0.7, 100.0):
            expected = lines.cast(x, y, angles, reach)
            assert grid.cast(x, y, angles, reach) == pytest.approx(expected, abs=1e-3)
        assert grid.clearance(x, y) == pytest.approx(lines.clearance(x, y), abs=1e-6)
        for angle, distance in zip(angles[:5], expected):
            before, behind = (
                (x + r * math.cos(angle), y + r * math.sin(angle))
                for r in (distance - 1e-3, distance + 1e-3)
            )
            assert [grid.walls_between((x, y), end) for end in (before, behind)] == [0, 1]


def test_nothing_slips_through_a_diagonal_wall_of_single_cells():
    grid = Grid(~np.eye(40, dtype=bool), 0.05)
    angles = np.arange(360) * math.tau / 360
    for x, y in [(1.025, 0.525), (1.0, 0.5), (1.5, 0.25), (1.05, 0.5)]:
        ranges = grid.cast(x, y, angles, 10.0)
        assert np.all(y + ranges * np.sin(angles) <= x + ranges * np.cos(angles) + 1e-6)
        assert grid.walls_between((x, y), (y, x)) == 1


def test_a_thick_or_ragged_wall_counts_once():
    free = np.ones((10, 100), dtype=bool)
    free[:, [10, 11, 12, 13, 40, 42, 44, 80]] = False
    assert Grid(free, 0.05).walls_between((0.1, 0.1), (4.9, 0.4)) == 3
