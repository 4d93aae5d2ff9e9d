"""Routes: Dijkstra's algorithm on waypoints, each in the clearest spot of its block."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from newton_seeker.search.mapping.occupancy import (
    CELL,
    OPEN,
    SIZE,
    Array,
    Box,
    Grid,
    cell_of,
    grown,
    place_of,
)

BLOCK = 6  # cells along the side of a block
SPACING = BLOCK * CELL
BLOCKS = SIZE // BLOCK

_LINKS = ((0, 1), (1, -1), (1, 0), (1, 1))  # to the neighbours; the other four come from them
_ALONG = np.linspace(0.0, 1.0, 7)[:, None, None]
_COMFORT = 0.25  # m beyond the least clearance, within which a link costs more
_UNSEEN_COST = 0.7  # more for each metre of floor that has not been seen, since it may be a wall
_MIDDLE = BLOCK // 2
_OFF_CENTRE = np.abs(np.add.outer(*((np.arange(BLOCK) - _MIDDLE) * u for u in (1j, 1)))).ravel()


def blocks_of(cells: Box) -> Box:
    """The blocks that hold a box of cells."""
    rows, columns = (slice(s.start // BLOCK, -(-s.stop // BLOCK)) for s in cells)
    return rows, columns


def cells_of(blocks: Box) -> Box:
    """The cells of a box of blocks."""
    rows, columns = (slice(s.start * BLOCK, s.stop * BLOCK) for s in blocks)
    return rows, columns


def block_of(places: Array, box: Box) -> tuple[Array, Array]:
    """The rows and columns of places in a box of blocks; for those outside, of its edge."""
    rows, columns = (
        np.clip(cells // BLOCK, span.start, span.stop - 1) - span.start
        for cells, span in zip(cell_of(places), box)
    )
    return rows, columns


class Routes(NamedTuple):
    """The cheapest ways from the robot to all waypoints in a box of blocks."""

    places: Array
    cost: Array  # in metres of open floor; infinite where there is no way
    previous: Array  # flat indices

    def to(self, index: int) -> Array:
        """The waypoints on the way to one, which is given by its flat index."""
        chain = [index]
        while self.previous[chain[-1]] >= 0:
            chain.append(self.previous[chain[-1]])
        return self.places.ravel()[chain[::-1]]


class Roadmap:
    """A waypoint in a doorway lies on its centre line, so a coarse lattice finds narrow ways."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._shift = np.zeros((2, BLOCKS, BLOCKS), np.int8)  # cells from the block's middle
        self._crowding = np.zeros((BLOCKS, BLOCKS, len(_LINKS)), np.uint8)  # a link's worst
        self.seen = np.zeros((BLOCKS, BLOCKS), bool)  # the waypoint is on floor that is mapped
        self.closed = np.zeros((BLOCKS, BLOCKS), bool)  # the robot has failed to pass

    def places(self, box: Box) -> Array:
        """The waypoints of a box of blocks."""
        rows, columns = (BLOCK * np.arange(s.start, s.stop) + _MIDDLE for s in box)
        places: Array = place_of(rows[:, None] + self._shift[0][box], columns + self._shift[1][box])
        return places

    def refresh(self, cells: Box) -> None:
        """Move the waypoints and measure the links, where the grid has changed."""
        grid, box = self._grid, blocks_of(cells)
        counts, crowding = (_by_block(a[cells_of(box)]) for a in (grid.counts, grid.crowding))
        best = np.argmin(np.maximum(crowding, 15) + 0.2 * _OFF_CENTRE, axis=2)
        self._shift[0][box], self._shift[1][box] = best // BLOCK - _MIDDLE, best % BLOCK - _MIDDLE
        self.seen[box] = np.take_along_axis(counts, best[..., None], axis=2)[..., 0] < 0

        outer = grown(box, 2, BLOCKS)
        places = self.places(outer)
        start, links = places[1:-1, 1:-1], self._crowding[outer][1:-1, 1:-1]
        for link, step in enumerate(_LINKS):
            along = start + _ALONG * (_neighbours(places, step) - start)
            links[..., link] = np.rint(100.0 * (OPEN - grid.clearance(along).min(axis=0)))

    def graph(self, box: Box, least_clearance: float) -> Any:
        """The links that a robot can take, with their costs, as a sparse matrix."""
        places, closed, unseen = self.places(box), self.closed[box], ~self.seen[box]
        inside = (slice(1, -1), slice(1, -1))
        spare = OPEN - 0.01 * self._crowding[box][inside] - min(least_clearance, OPEN - 0.01)
        cost = 1.0 + 3.0 * np.maximum(1.0 - spare / _COMFORT, 0.0) ** 2
        cost += _UNSEEN_COST * unseen[inside][..., None]
        passable = (spare >= 0) & ~closed[inside][..., None]
        for link, step in enumerate(_LINKS):
            cost[..., link] *= np.abs(_neighbours(places, step) - places[inside])
            passable[..., link] &= ~_neighbours(closed, step)
        index = np.arange(places.size).reshape(places.shape)[inside][..., None]
        ends = index + [rows * places.shape[1] + columns for rows, columns in _LINKS]
        starts = np.broadcast_to(index, ends.shape)
        links = (cost[passable], (starts[passable], ends[passable]))
        return sparse.csr_matrix(links, shape=(places.size, places.size))

    def routes(self, box: Box, graph: Any, robot: complex) -> Routes:
        """The ways from the robot, which joins the lattice at a near waypoint that has links."""
        places = self.places(box)
        flat = places.ravel()
        near = np.flatnonzero(np.abs(flat - robot) < 2.0 * SPACING)
        linked = np.isin(near, graph.indices) | (np.diff(graph.indptr)[near] > 0)
        clearance = self._grid.clearance(robot + _ALONG[:, 0] * (flat[near] - robot)).min(axis=0)
        blocked = clearance < min(0.1, self._grid.clearance(robot) - 0.01)
        start = near[np.argmin(np.abs(flat[near] - robot) + ~linked + 2.0 * blocked)]
        cost, previous = dijkstra(graph, directed=False, indices=start, return_predecessors=True)
        return Routes(places, cost.reshape(places.shape), previous)


def ways_from(starts: Array, graph: Any) -> Array:
    """The cost of the cheapest way to each waypoint from any that are true in `starts`."""
    costs: Array = dijkstra(graph, directed=False, indices=np.flatnonzero(starts), min_only=True)
    return costs.reshape(starts.shape)


def _by_block(cells: Array) -> Array:
    rows, columns = cells.shape[0] // BLOCK, cells.shape[1] // BLOCK
    return cells.reshape(rows, BLOCK, columns, BLOCK).swapaxes(1, 2).reshape(rows, columns, -1)


def _neighbours(values: Array, step: tuple[int, int]) -> Array:
    """For each entry but those on the border, the entry that is `step` from it."""
    (rows, columns), (down, right) = values.shape, step
    return values[1 + down : rows - 1 + down, 1 + right : columns - 1 + right]
