"""Furnish a space of a floor plan, as a lidar near the floor sees it. Lengths are in cells."""

from __future__ import annotations

import random
from typing import NamedTuple

CELL = 0.05  # m


def cells(metres: float) -> int:
    """A length in whole cells."""
    return round(metres / CELL)


def draw_cells(rng: random.Random, low: float, high: float) -> int:
    """A length between two that are given in metres."""
    return cells(rng.uniform(low, high))


class Box(NamedTuple):
    """The cells with x1 ≤ x < x2 and y1 ≤ y < y2."""

    x1: int
    y1: int
    x2: int
    y2: int

    @property
    def width(self) -> int:
        return self.x2 - self.x1

    @property
    def depth(self) -> int:
        return self.y2 - self.y1

    @property
    def area(self) -> tuple[slice, slice]:
        """Its index in an array of rows."""
        return slice(self.y1, self.y2), slice(self.x1, self.x2)

    @property
    def flipped(self) -> Box:
        """With x and y exchanged."""
        return Box(self.y1, self.x1, self.y2, self.x2)

    def overlap(self, other: Box) -> Box:
        """What both cover. A negative width or depth is the gap between them."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def is_near(self, other: Box, gap: int) -> bool:
        """Whether less than `gap` lies between them."""
        shared = self.overlap(other)
        return min(shared.width, shared.depth) > -gap


class _Piece(NamedTuple):
    length: tuple[float, float]  # m
    depth: tuple[float, float]  # m
    against_wall: bool
    on_legs: bool = False


_CUPBOARD = _Piece((0.6, 2.0), (0.35, 0.6), True)
_DESK = _Piece((1.2, 1.8), (0.6, 0.8), True, on_legs=True)
_SOFA_OR_BED = _Piece((1.6, 2.1), (0.85, 1.6), True)
_TABLE = _Piece((0.9, 1.8), (0.7, 1.0), False, on_legs=True)
_CHAIR = _Piece((0.4, 0.5), (0.4, 0.5), False, on_legs=True)
_CRATE = _Piece((0.3, 1.0), (0.3, 0.8), False)
_PIECES = {
    "corridor": (_CUPBOARD,),
    "room": (_CUPBOARD, _CUPBOARD, _SOFA_OR_BED, _SOFA_OR_BED, _TABLE, _CHAIR, _CRATE),
    "office": (_CUPBOARD, _CUPBOARD, _DESK, _DESK, _TABLE, _CHAIR, _CRATE),
    "store": (_CUPBOARD, _CRATE),
}
_GANGWAY = cells(0.75)  # is left round each piece, so that furniture never cuts a room in two


def furnish(rng: random.Random, use: str, floor: Box, doors: list[Box]) -> list[Box]:
    """The solid parts of the furniture."""
    solids = _shelves(rng, floor) if use == "store" else []
    taken = solids + doors
    tries = floor.width * floor.depth * CELL**2 * (0.15 if use in ("corridor", "store") else 1.2)
    for _ in range(round(tries)):
        piece = rng.choice(_PIECES[use])
        box = _place(rng, piece, floor) if rng.random() < 0.5 else _place_turned(rng, piece, floor)
        if box and not any(box.is_near(other, _GANGWAY) for other in taken):
            taken.append(box)
            corners = [(x, y) for x in (box.x1, box.x2 - 1) for y in (box.y1, box.y2 - 1)]
            solids += [Box(x, y, x + 1, y + 1) for x, y in corners] if piece.on_legs else [box]
    return solids


def _place(rng: random.Random, piece: _Piece, floor: Box) -> Box | None:
    length, depth = draw_cells(rng, *piece.length), draw_cells(rng, *piece.depth)
    spare_x, spare_y = floor.width - length, floor.depth - depth
    if min(spare_x, spare_y) < (1 if piece.against_wall else 2) * _GANGWAY:
        return None
    if piece.against_wall:
        x, y = rng.randint(0, spare_x), rng.choice((0, spare_y))
        x = 0 if x < _GANGWAY else spare_x if spare_x - x < _GANGWAY else x
    else:
        x, y = (rng.randint(_GANGWAY, spare - _GANGWAY) for spare in (spare_x, spare_y))
    return Box(floor.x1 + x, floor.y1 + y, floor.x1 + x + length, floor.y1 + y + depth)


def _place_turned(rng: random.Random, piece: _Piece, floor: Box) -> Box | None:
    box = _place(rng, piece, floor.flipped)
    return box.flipped if box else None


def _shelves(rng: random.Random, floor: Box) -> list[Box]:
    """Rows of shelves with aisles between them, a way round, and a few gaps."""
    if rng.random() < 0.5:
        return [shelf.flipped for shelf in _shelf_rows(rng, floor.flipped)]
    return _shelf_rows(rng, floor)


def _shelf_rows(rng: random.Random, floor: Box) -> list[Box]:
    thick, aisle = draw_cells(rng, 0.5, 1.0), draw_cells(rng, 1.2, 2.0)
    shelves = []
    for y in range(floor.y1 + aisle, floor.y2 - aisle - thick, thick + aisle):
        x, end = floor.x1 + draw_cells(rng, 1.2, 2.5), floor.x2 - aisle
        while end - x > cells(1.5):
            shelves.append(Box(x, y, min(x + draw_cells(rng, 3.0, 7.0), end), y + thick))
            x = shelves[-1].x2 + draw_cells(rng, 1.0, 1.8)
    return shelves
