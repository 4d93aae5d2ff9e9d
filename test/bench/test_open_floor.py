"""Small seeded versions of the benchmark's rows."""

import json
import math

import pytest

from newton_seeker.bench.open_floor import percentile, summarise, wilson
from newton_seeker.bench.trial import run_trial


def row(world, runs, **settings):
    return summarise([run_trial(world, seed, settings) for seed in range(runs)])


@pytest.mark.parametrize(
    ("world", "settings", "median"),
    [
        ("lamp", {}, 28),
        ("lamp", {"law": "newton"}, 60),
        ("dim lamp", {}, 80),
        ("lamp", {"robot": "turtlebot4"}, 42),
        ("odd lamp", {}, 40),
        ("lamp", {"sensor.rate": 1, "sensor_rate": 1}, 60),
    ],
)
def test_lamps_are_found_in_time(world, settings, median):
    result = row(world, 12, **settings)
    assert result["found"] == 1
    assert result["median_time"] <= median
    assert result["declared_distance"] <= 0.5


def test_found_is_declared_promptly():
    assert row("lamp", 20)["declared_promptly"] >= 0.95


def test_the_bowls_curvature_does_not_matter():
    results = [row("bowl", 5, **{"field.hessian": h}) for h in (1e-4, 1e-2, 1, 100)]
    times = [result["median_time"] for result in results]
    assert max(times) <= 1.1 * min(times) < math.inf
    assert all(0.8 <= product <= 1.25 for result in results for product in result["d_times_h"])


def test_radios_are_found_in_time_and_in_a_small_orbit():
    result = row("radio", 20)
    assert result["found"] >= 0.95
    assert result["median_time"] <= 120
    assert result["orbit"] <= 1.2


def test_a_moved_lamp_is_found_again_within_a_minute():
    assert row("moved lamp", 8)["worst_time"] <= 60


@pytest.mark.parametrize("robot", ["burger", "turtlebot4"])
def test_nothing_is_hit_in_a_furnished_room(robot):
    result = row("furnished room", 5, robot=robot)
    assert result["collisions"] == 0
    assert result["found"] >= 0.4


def test_without_the_lidar_the_same_room_has_collisions():
    assert row("furnished room", 5, **{"room.lidar_rate": 0})["collisions"] > 0


def test_the_rival_finds_lamps_too():
    assert row("lamp", 6, law="steering")["median_time"] < 40


def test_the_statistics_have_their_known_values():
    assert wilson(95, 100) == pytest.approx((0.8883, 0.9785), abs=1e-4)
    assert wilson(0, 10) == pytest.approx((0, 0.2775), abs=1e-4)
    assert percentile([*range(1, 10), math.inf], 0.9) == 9


def test_bench_prints_what_the_trials_give(cli):
    words = ["bench", "--runs", 3, "--only", "turtlebot4"]
    (result,) = json.loads(cli(*words, "--json")[1])["main"]
    assert result["median_time"] == row("lamp", 3, robot="turtlebot4")["median_time"]
    cells = [cell.strip() for cell in cli(*words)[1].strip().splitlines()[-1].split("|")]
    assert cells[2:4] == ["100 (44–100)", f"{result['median_time']:.1f}"]


def test_only_the_first_found_counts_as_wrong():
    outcome = run_trial("lamp", 0, {"duration": 70})
    assert 0 < outcome.first_declared_distance < 0.3
    late_error = outcome._replace(declared_distance=6.0)
    wrong = late_error._replace(first_declared_distance=2.6)
    assert summarise([outcome, late_error, wrong, outcome])["declared_wrongly"] == 0.25
