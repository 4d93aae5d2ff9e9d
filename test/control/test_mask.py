import math

import numpy as np
import pytest

from newton_seeker.control.mask import Mask


@pytest.mark.parametrize("cell", [0.02, float(np.float32(0.05)), 0.3])
def test_the_outline_is_the_edge_of_the_forbidden_cells_with_no_gap(cell):
    cells = np.zeros((6, 9), bool)
    cells[2:, 1:4] = True  # it reaches the grid's own edge
    places, inside = Mask(cells, cell).seen_from((0.0, 0.0, math.pi / 2))
    x, y = -places.imag / cell, places.real / cell
    assert (x.min(), x.max(), y.min(), y.max(), inside) == pytest.approx((1, 4, 2, 6, False))
    assert np.allclose(np.min(np.abs([x - 1, x - 4, y - 2, y - 6]), axis=0), 0)
    assert len(places) >= 14 * cell / 0.0501


def test_only_a_forbidden_cell_is_inside_and_far_ones_are_left_out():
    mask = Mask(np.array([[False, True]]), 1.0)
    insides = [
        mask.seen_from((x, y, 0.0))[1]
        for x, y in ((1.5, 0.5), (0.5, 0.5), (-0.5, 0.5), (1.5, -0.5))
    ]
    assert insides == [True, False, False, False]
    assert not len(mask.seen_from((30.0, 0.0, 0.0))[0])
    assert Mask(np.zeros((0, 0), bool), 1.0).is_empty
