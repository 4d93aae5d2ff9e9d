"""The map, its routes and its correction of odometry, on scans of known walls."""

import cmath

import numpy as np
import pytest

from newton_seeker import make_seeker
from newton_seeker.search import goals
from newton_seeker.search.mapping.floor_map import FloorMap
from newton_seeker.search.mapping.occupancy import cell_of

BEARINGS = np.linspace(0, 2 * np.pi, 180, endpoint=False)
ROOM = [(-2 - 2j, 3 - 2j), (3 - 2j, 3 + 2j), (3 + 2j, -2 + 2j), (-2 + 2j, -2 - 2j)]


def beams(walls, place, heading=0.0):
    start, end = np.array(walls).T
    rays = np.exp(1j * (BEARINGS + heading))[:, None]
    a, b = (start - place) / rays, (end - place) / rays  # each ray is now the real axis
    with np.errstate(divide="ignore", invalid="ignore"):
        ranges = a.real - a.imag * (b - a).real / (b - a).imag
    ranges = np.where((a.imag * b.imag <= 0) & (ranges > 0), ranges, np.inf).min(axis=1)
    return BEARINGS, np.where(ranges < 3.5, ranges, np.inf), 3.5


def mapped(walls, places, floor=None, start=0):
    floor = floor or FloorMap()
    for t, place in enumerate(places, start):
        floor.add_scan(float(t), place, 0.0, beams(walls, place))
    return floor


def way(floor, goal, robot="burger"):
    steps = floor.routes(0j, make_seeker(robot, "rf", "search").parameters)
    with pytest.raises(StopIteration) as end:
        while True:
            next(steps)
    routes = end.value.value[1]
    return routes.to(goals.nearest(routes, goal))


def divided(door):
    return [*ROOM, (1 - 2j, 1 + 0.9j), (1 + (0.9 + door) * 1j, 1 + 2j)]


TOUR = [0j, 0.3 + 1j, 0.5 + 1.2j, 1.5 + 1.2j, 2 + 0j, -1j]


def test_cells_are_free_occupied_or_unseen():
    counts = mapped(divided(0), [0j]).grid.counts
    assert np.sign(counts[cell_of([0.5 + 0j, 1.01 + 0j, 2 + 0j])]).tolist() == [-1, 1, 0]


@pytest.mark.parametrize(
    ("robot", "door", "passes"),
    [("burger", 0.5, True), ("waffle_pi", 0.5, False), ("waffle_pi", 0.8, True)],
)
def test_a_route_takes_a_door_that_is_wide_enough(robot, door, passes):
    route = way(mapped(divided(door), TOUR), 2 - 1j, robot)
    assert (abs(route[-1] - (2 - 1j)) < 0.3) == passes
    if passes:
        crossing = route[np.abs(route.real - 1).argmin()]
        assert crossing.imag == pytest.approx(0.9 + door / 2, abs=0.2)


def test_a_door_that_opens_is_seen_to_be_open():
    floor = mapped(divided(0), TOUR)
    assert way(floor, 2 - 1j)[-1].real < 1
    assert way(mapped(divided(0.8), [0.3 + 1.3j] * 9, floor, 10), 2 - 1j)[-1].real > 1.5


def test_a_scan_that_says_nothing_clears_nothing():
    floor = mapped(ROOM, [0j])
    before = floor.grid.counts.copy()
    floor.add_scan(5.0, 0j, 0.0, (BEARINGS, np.full(180, np.nan), 3.5))
    assert np.array_equal(floor.grid.counts, before)


def test_scans_take_the_drift_out_of_a_pose():
    floor, place, heading = mapped(ROOM, [0j, 0.2 + 0j]), 0.06 - 0.04j, 0.03
    for t in range(2, 12):
        shift, turn = floor.add_scan(float(t), place, heading, beams(ROOM, 0j))
        place, heading = place + shift, heading + turn
    assert cmath.isclose(place, 0, abs_tol=0.025)
    assert abs(heading) < 0.01
