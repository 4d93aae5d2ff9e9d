"""Small seeded versions of the rows for `search`."""

import pytest

from newton_seeker.bench.buildings import run_building
from newton_seeker.bench.open_floor import TABLES
from newton_seeker.bench.trial import run_trial


@pytest.mark.parametrize(
    ("row", "seed"),
    [
        ("radio", 0),
        ("radio, turtlebot4", 1),
        ("lamp", 2),
        ("lamp", 95),  # it comes upon a beam between two shelves first
        ("hidden lamp", 0),
        ("lamp, waffle_pi", 4),
        ("lamp, kobuki", 5),
        ("lamp, odometry jumps", 6),
        ("lamp, odometry stops", 7),
        ("lamp, odometry freezes", 9),
        ("lamp, odometry drifts 3 times", 8),
    ],
)
def test_search_says_found_in_the_right_place_and_touches_nothing(row, seed):
    outcome = run_building(row, seed)
    assert outcome.right, outcome
    assert outcome.contacts == 0


@pytest.mark.parametrize("row", TABLES["search"], ids=lambda row: row.label)
def test_search_needs_no_lidar_and_no_odometry_on_the_open_floor(row):
    duration = 240 if row.world == "radio" else 100
    assert run_trial(row.world, 0, {**row.settings, "duration": duration}).found


def test_a_base_that_cannot_reverse_is_given_time_to_turn_at_the_lamp():
    settings = {"robot": "turtlebot4", "law": "search", "duration": 60}
    assert run_trial("lamp", 1000086, settings).declared < 60
