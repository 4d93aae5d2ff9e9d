"""Sources that stand where people put them, and more than one of them."""

import math

import pytest
from small_search import LAMP, RADIO, ROOM, Search

from newton_seeker.bench.buildings import run_building
from newton_seeker.search.scene import Peak, ranked

HALL = {"room.boxes": [(-1.5, -1.5, 7.5, 1.5)], "start.x": 1.5}


@pytest.mark.parametrize("row", ["shaded", "onfloor", "tablelamp", "router_dipole"])
def test_a_source_in_a_computed_field_is_found_within_its_radius(row):
    outcome = run_building(row, 0)
    assert outcome.right and outcome.radius_true, outcome
    assert outcome.radius < (2.5 if row == "router_dipole" else 1.0)
    assert outcome.contacts == 0


def test_by_default_it_ends_at_the_first_lamp():
    search = Search(LAMP, HALL, {"field.others": [(6, 0, 4000)]})
    search.until("found")
    assert math.dist(search.place, (0, 0)) < 0.3
    assert len(search.seeker.peaks) == 1


@pytest.mark.parametrize(("other", "best"), [(4000, (6, 0)), (1000, (0, 0))])
def test_strongest_lists_the_lamps_and_ends_at_the_brightest(other, best):
    search = Search(LAMP, HALL, {"field.others": [(6, 0, other)]}, target="strongest")
    search.until("found", "stopped")
    assert search.seeker.state == "found" and math.dist(search.place, best) < 0.3
    first, second = search.seeker.peaks
    assert math.dist(search.in_world(*first[:2]), best) < 0.3
    assert math.dist(search.in_world(*second[:2]), (6 - best[0], 0)) < 0.5
    assert first[2] == pytest.approx(max(other, 2000) + 100, rel=0.05)


def test_a_dimmer_lamp_is_not_found_when_the_way_back_to_the_brightest_closes():
    door = {"room.walls": [(3, -1.5, 3, -0.35), (3, 0.35, 3, 1.5)], "field.others": [(6, 0, 1000)]}
    first = Search(LAMP, HALL, door, target="strongest")
    first.until("found")
    beyond = next(t for t, x in zip(first.trace["t"], first.trace["x"]) if x > 5)
    someone = {"room.people": [(3, 0, 3, 0, 0, beyond, 999)]}
    search = Search(LAMP, HALL, door, someone, target="strongest")
    search.until("found", "stopped")
    assert "cannot be reached" in search.seeker.status.reason


@pytest.mark.parametrize("seed", range(2))
def test_two_radios_with_one_identity_are_not_found_between_them(seed):
    search = Search(RADIO, HALL, {"field.others": [(6, 0, -40)], "start.x": 3}, seed=seed)
    search.until("found")
    assert min(math.dist(search.place, radio) for radio in ((0, 0), (6, 0))) < 1.5


def test_passing_shadows_neither_delay_nor_undo_found():
    clear = Search(LAMP, ROOM)
    clear.until("found")
    shaded = Search(LAMP, ROOM, {"sensor.shadows": [(t, t + 1.5, 0.6) for t in range(5, 99, 8)]})
    assert shaded.until("found") < 0.3
    assert shaded.now < clear.now + 10
    assert shaded.states_in(30) == {"found"}


def test_it_says_that_it_is_near_only_when_it_is():
    search = Search(LAMP, HALL, {"start.x": 6})
    search.until_it_says("near the source")
    assert search.trace.distances()[-1] < 1.0


def test_a_provisional_peak_on_the_flank_of_a_stronger_one_is_not_listed():
    flank, top, far = (
        Peak(x, level, x, 0.7, True, 0, True) for x, level in ((1, 5), (0, 9), (4, 2))
    )
    assert [peak.place for peak in ranked([flank, far, top]) if peak.is_source] == [0, 4]
