"""What the search shows of itself, for RViz and for pictures."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Raster(NamedTuple):
    """`values[row, column]` is the cell whose lower left corner is origin + cell·(column, row)."""

    values: NDArray[Any]
    origin: tuple[float, float]
    cell: float


class SearchView(NamedTuple):
    """All in the search's own frame, in which the robot is at `pose`."""

    pose: tuple[float, float, float]
    occupancy: Raster  # int8, as in an OccupancyGrid: −1 unknown, 0 free, 100 occupied
    belief: Raster  # the chance that the source is in each cell
    route: NDArray[np.float64]  # n by 2, from the robot to the goal; n may be 0
    estimate: tuple[float, float] | None
    covariance: NDArray[np.float64]  # 2 by 2, m², about the estimate
    radius: float | None = None  # m about the estimate that hold the source nine times in ten
