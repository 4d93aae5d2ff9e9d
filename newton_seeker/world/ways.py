"""The length of the way on foot between places in a room."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence

import numpy as np
from scipy import ndimage, sparse, spatial
from scipy.sparse import csgraph

from newton_seeker.world.grid import Array
from newton_seeker.world.room import Room, RoomSpec

_SPACING = 0.1  # m, unless the floor is too large for that
_MAX_NODES = 1_000_000
_MARGIN = 1.0  # m round the walls, so that a way can pass their ends
_FAR = 1.0  # m; no greater clearance is told apart
_MOVES = ((0, 1), (1, 0), (1, 1), (1, -1), (1, 2), (2, 1), (1, -2), (2, -1))


class Ways:
    """Shortest paths on a lattice with 16 neighbours, which makes them at most 3 % too long."""

    def __init__(self, room: Room) -> None:
        ends = np.array(room.segments).reshape(-1, 2, 2)
        low, high = ends.min(axis=(0, 1)) - _MARGIN, ends.max(axis=(0, 1)) + _MARGIN
        self.spacing = max(_SPACING, math.sqrt(np.prod(high - low) / _MAX_NODES))
        self.x, self.y = np.meshgrid(*(np.arange(a, b, self.spacing) for a, b in zip(low, high)))
        spans = ends[:, 1] - ends[:, 0]
        counts = np.ceil(2.0 * np.hypot(*spans.T) / self.spacing).astype(int) + 2
        which = np.repeat(np.arange(len(ends)), counts)
        shares = (np.arange(len(which)) - (np.cumsum(counts) - counts)[which]) / (counts[which] - 1)
        tree = spatial.cKDTree(ends[which, 0] + shares[:, None] * spans[which])
        free = np.ones(self.x.shape, dtype=bool)
        if room.grid is not None:
            free = ~room.grid.look_up(room.grid.solid, self.x, self.y)
        far = max(_FAR, 2.0 * self.spacing)
        nodes = np.column_stack((self.x[free], self.y[free]))
        self.clearance = np.zeros(free.shape)
        self.clearance[free] = np.minimum(tree.query(nodes, distance_upper_bound=far)[0], far)
        self._graphs: dict[float, tuple[object, Array]] = {}

    def lengths(self, x: float, y: float, radius: float = 0.0) -> Array:
        """From (x, y) to each node, keeping `radius` from all walls; inf where there is no way.

        A node that is too near a wall counts as the nearest one that is not.
        """
        # Discs of this radius round the two ends of any move overlap, so no move crosses a wall.
        radius = max(radius, 1.15 * self.spacing)
        if radius not in self._graphs:
            self._graphs[radius] = self._graph(radius)
        graph, nearest = self._graphs[radius]
        row, column, beyond = self._node(x, y)
        start = int(nearest[round(row), round(column)])
        return np.asarray(csgraph.dijkstra(graph, indices=start)[nearest] + beyond)

    def interpolate(self, values: Array, x: float, y: float) -> tuple[float, float]:
        """A table of finite values between its nodes, and how far (x, y) lies off the lattice."""
        row, column, beyond = self._node(x, y)
        j, i = int(row), int(column)
        (a, b), (c, d) = values[j : j + 2, i : i + 2].tolist()
        near, far = a + (column - i) * (b - a), c + (column - i) * (d - c)
        return near + (row - j) * (far - near), beyond

    def _node(self, x: float, y: float) -> tuple[float, float, float]:
        place = [(a - float(axis[0, 0])) / self.spacing for a, axis in ((y, self.y), (x, self.x))]
        row, column = (min(max(a, 0.0), size - 1.000001) for a, size in zip(place, self.x.shape))
        return row, column, self.spacing * math.dist(place, (row, column))

    def _graph(self, radius: float) -> tuple[object, Array]:
        """The moves between open nodes, and the number of the open node nearest to each node."""
        is_open = self.clearance >= min(radius, self.clearance.max())
        count = int(is_open.sum())
        numbers = np.full(is_open.shape, -1, dtype=np.int32)
        numbers[is_open] = np.arange(count)
        moves: Sequence[tuple[int, int]] = [*_MOVES, *((-j, -i) for j, i in _MOVES)]
        rows, columns = is_open.nonzero()
        padded = np.pad(numbers, 2, constant_values=-1)
        targets = np.column_stack([padded[rows + 2 + j, columns + 2 + i] for j, i in moves])
        lengths = np.broadcast_to([self.spacing * math.hypot(*m) for m in moves], targets.shape)
        exists = targets >= 0
        starts = np.concatenate(([0], np.cumsum(exists.sum(axis=1))))
        graph = sparse.csr_matrix((lengths[exists], targets[exists], starts), (count, count))
        nearest = ndimage.distance_transform_edt(
            ~is_open, return_distances=False, return_indices=True
        )
        return graph, numbers[tuple(nearest)]


def ways_in(room: Room) -> Ways:
    """The room's ways, from a cache."""
    return _cached(room.spec, room.grid)


@functools.lru_cache(maxsize=2)
def _cached(spec: RoomSpec, grid: object) -> Ways:
    return Ways(Room(spec))
