"""Seeded floor plans: flats, offices with corridors, and halls with shelves.

A plan is a list of rectangular spaces, which doors then join. Lengths are in cells.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from newton_seeker.world.furniture import CELL, Box, cells, draw_cells, furnish
from newton_seeker.world.grid import Grid

_DOOR = (0.75, 1.0)  # m
_JAMB = cells(0.25)  # from a corner to a door, at least


class _Space(NamedTuple):
    use: str  # corridor, room, office or store
    box: Box  # to the middle of its walls


@functools.lru_cache(maxsize=8)
def make_plan(kind: str, seed: int, size: float = 0.0) -> Grid:
    """A furnished building with its lower left corner at the origin; `size` by `size` if given."""
    rng = random.Random(f"plan {kind} {seed}")
    layout, widths, depths = _LAYOUTS[kind]
    width, depth = (cells(size) or draw_cells(rng, *span) for span in (widths, depths))
    spaces = layout(rng, Box(0, 0, width, depth))
    free = np.zeros((depth, width), dtype=bool)
    extra = rng.randint(0, 1)  # walls are 0.1 or 0.15 m thick
    floors = [Box(b.x1 + 1, b.y1 + 1, b.x2 - 1 - extra, b.y2 - 1 - extra) for _, b in spaces]
    doors = list(_doors(rng, spaces))
    for box in floors + doors:
        free[box.area] = True
    for space, floor in zip(spaces, floors):
        for piece in furnish(rng, space.use, floor, [d for d in doors if d.is_near(floor, 1)]):
            free[piece.area] = False
    if rng.random() < 0.5:
        free = free[:, ::-1]
    return Grid(free.T if rng.random() < 0.3 else free, CELL)


def _divide(rng: random.Random, box: Box, use: str) -> list[_Space]:
    """Split the longer side, again and again, into rooms of 6 to 30 m²."""
    if box.depth > box.width:
        return [_Space(use, part.flipped) for _, part in _divide(rng, box.flipped, use)]
    least = cells(2.4)
    if box.width < 2 * least or box.width * box.depth * CELL**2 < rng.uniform(14.0, 30.0):
        return [_Space(use, box)]
    cut = rng.randint(box.x1 + least, box.x2 - least)
    return _divide(rng, box._replace(x2=cut), use) + _divide(rng, box._replace(x1=cut), use)


def _row(rng: random.Random, box: Box, use: str) -> list[_Space]:
    """Rooms side by side; now and then a long one."""
    cuts = [box.x1]
    while True:
        cut = cuts[-1] + draw_cells(rng, *((5.0, 8.0) if rng.random() < 0.2 else (2.6, 4.5)))
        if cut > box.x2 - cells(2.6):
            break
        cuts.append(cut)
    return [_Space(use, box._replace(x1=a, x2=b)) for a, b in zip(cuts, [*cuts[1:], box.x2])]


def _flat(rng: random.Random, box: Box) -> list[_Space]:
    if rng.random() < 0.3:  # rooms that lead into each other
        return _divide(rng, box, "room")
    end = box.x2 - draw_cells(rng, 3.0, 4.5)
    low = rng.randint(cells(2.6), box.y2 - cells(4.2))
    high = low + draw_cells(rng, 1.2, 1.6)
    notch = draw_cells(rng, 1.5, 0.5 * end * CELL) if rng.random() < 0.4 else 0  # an L shape
    return [
        _Space("corridor", Box(0, low, end, high)),
        *_divide(rng, Box(notch, 0, end, low), "room"),
        *_divide(rng, Box(0, high, end, box.y2), "room"),
        *_divide(rng, box._replace(x1=end), "room"),
    ]


def _office(rng: random.Random, box: Box) -> list[_Space]:
    """Corridors with rooms on both sides, and cross corridors that join them."""
    wings, crossings = max(round(box.depth * CELL / 10.5), 1), max(round(box.width * CELL / 28), 1)
    wide = draw_cells(rng, 1.5, 2.2)
    lefts = [int(box.width * (i + rng.uniform(0.3, 0.6)) / crossings) for i in range(crossings)]
    spaces = [_Space("corridor", box._replace(x1=x, x2=x + wide)) for x in lefts]
    for x1, x2 in zip([0, *(x + wide for x in lefts)], [*lefts, box.x2]):
        for wing in range(wings):
            y1, y2 = box.depth * wing // wings, box.depth * (wing + 1) // wings
            low = y1 + int((y2 - y1 - wide) * rng.uniform(0.42, 0.58))
            spaces.append(_Space("corridor", Box(x1, low, x2, low + wide)))
            spaces += _row(rng, Box(x1, y1, x2, low), "office")
            spaces += _row(rng, Box(x1, low + wide, x2, y2), "office")
    return spaces


def _hall(rng: random.Random, box: Box) -> list[_Space]:
    back = box.y2 - draw_cells(rng, 2.6, 3.5)
    return [_Space("store", box._replace(y2=back)), *_row(rng, box._replace(y1=back), "office")]


_LAYOUTS = {
    "flat": (_flat, (9.0, 15.0), (7.5, 11.0)),
    "office": (_office, (16.0, 26.0), (9.0, 19.0)),
    "hall": (_hall, (13.0, 22.0), (11.0, 16.0)),
}


def _doors(rng: random.Random, spaces: list[_Space]) -> Iterator[Box]:
    """A spanning tree that favours corridors, and a few more doors, which make loops."""
    walls = []
    for (i, a), (j, b) in itertools.combinations(enumerate(spaces), 2):
        shared = a.box.overlap(b.box)
        if min(shared.width, shared.depth) == 0 and shared.width + shared.depth >= cells(1.2):
            public = sum(space.use in ("corridor", "store") for space in (a, b))
            walls.append((-public, rng.random(), i, j, shared))
    group = list(range(len(spaces)))
    for rank, luck, i, j, shared in sorted(walls):
        if group[i] == group[j] and rank > -2 and luck > 0.1:
            continue
        joined = group[j]
        group = [group[i] if each == joined else each for each in group]
        wall = shared if shared.width else shared.flipped
        if rank == -2:
            x1, x2 = wall.x1 + 1, wall.x2 - 2
        else:
            width = min(draw_cells(rng, *_DOOR), wall.width - 2 * _JAMB + 1)
            x1 = rng.randint(wall.x1 + _JAMB - 1, wall.x2 - _JAMB - width)
            x2 = x1 + width
        door = Box(x1, wall.y1 - 2, x2, wall.y1 + 2)
        yield door if shared.width else door.flipped
