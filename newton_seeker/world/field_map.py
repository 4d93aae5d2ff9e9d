"""Sample a field on a grid, for a picture."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from newton_seeker.world.fields import Field
from newton_seeker.world.room import Room
from newton_seeker.world.scenario import Scenario

Array = NDArray[np.float64]


def field_map(
    scenario: Scenario, field: Field, t: float, cells: int, also: Sequence[tuple[float, float]] = ()
) -> tuple[Array, Array, Array]:
    """x, y and values[y, x] on a square around the start, the sources, the walls and `also`."""
    places = [scenario.start[:2], *field.peaks(0.0), *also]
    places += [(x, y) for _, x, y in scenario.field.moves]
    for x1, y1, x2, y2 in Room(scenario.room).segments:
        places += [(x1, y1), (x2, y2)]
    low, high = np.min(places, axis=0), np.max(places, axis=0)
    half = 0.55 * float((high - low).max()) + 0.7
    xs, ys = (np.linspace(middle - half, middle + half, cells) for middle in 0.5 * (low + high))
    return xs, ys, np.array([[field.value(x, y, t) for x in xs.tolist()] for y in ys.tolist()])
