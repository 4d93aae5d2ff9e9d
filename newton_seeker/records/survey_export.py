"""Write readings as a survey, which a scenario's `field.file` can name."""

from __future__ import annotations

import math
from pathlib import Path

import numpy as np

from newton_seeker.records.trajectory import Array
from newton_seeker.world.survey_file import MAX_ROWS

_LEAST_EXTENT = 0.1  # m; a robot that moved less stood still


def spans_floor(places: Array) -> bool:
    """Whether readings at these places, which are rows of x and y, make a field."""
    distinct = np.unique(places.round(3), axis=0)
    return len(distinct) >= 3 and bool(np.ptp(distinct, axis=0).max() >= _LEAST_EXTENT)


def write_survey(path: Path, rows: Array) -> None:
    """Write rows of x, y and reading, thinned to as many as a survey may have."""
    with path.open("w") as file:
        rows = rows[:: math.ceil(len(rows) / MAX_ROWS)]
        np.savetxt(file, rows, "%.4f,%.4f,%.9g", header="x,y,reading", comments="")
