"""The buildings benchmark: its places, its scoring and its command."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from matplotlib.path import Path as Polygon
from PIL import Image

from newton_seeker.bench.buildings import ROWS, Trial, run_building, summarise
from newton_seeker.bench.open_floor import median_interval
from newton_seeker.bench.search_cost import bytes_held, cost_of
from newton_seeker.cli.bench import contacts_report
from newton_seeker.control.seeker import Seeker
from newton_seeker.world.room import Room
from newton_seeker.world.scenario import load_scenario

SURVEY = Path(__file__).resolve().parents[3] / "shared" / "data" / "ble_flat"


FORMULA_ROWS = [name for name, row in ROWS.items() if row.table != "sources" and name != "BLE flat"]


@pytest.mark.parametrize(("seed", "row"), list(enumerate(FORMULA_ROWS))[::2])
def test_places_are_roomy_and_five_to_ten_metres_apart_on_foot(seed, row):
    trial = Trial(row, seed)
    scenario = trial.scenario
    places = scenario.start[:2], (scenario.field.x, scenario.field.y)
    assert min(Room(scenario.room).clearance(*place) for place in places) >= 0.499
    assert max(math.dist(*places) - 1e-9, 5) <= trial.way <= 10


class Boaster(Seeker):
    state = "found"


@pytest.mark.parametrize(
    ("row", "start", "right", "reached"),
    [
        ("radio", (3.4, 2.0), True, False),
        ("radio", (3.6, 2.0), False, False),
        ("radio", (2.0, 2.95), False, True),  # behind a wall
        ("lamp", (2.4, 2.0), True, True),
        ("lamp", (2.8, 2.0), False, False),
    ],
)
def test_found_is_right_only_near_the_source_and_on_its_side_of_the_wall(
    row, start, right, reached
):
    places = {"field.x": 2, "field.y": 2, "start.x": start[0], "start.y": start[1]}
    trial = Trial(row, 0, "fitted_newton", settings={"room.plan_seed": 4, **places})
    trial.seeker = Boaster(trial.scenario.parameters)
    outcome = trial.run()
    assert (outcome.right, outcome.wrong, outcome.reached) == (right, not right, reached)
    assert len(trial.trace) == 1
    assert outcome.time == (0.05 if right else math.inf)


def test_a_run_that_never_says_found_is_neither_right_nor_wrong():
    outcome = run_building("lamp", 0, "steering", settings={"duration": 60})
    figures = summarise([outcome, outcome._replace(right=True), outcome._replace(right=True)])
    assert (outcome.right, outcome.wrong, outcome.ended_at) == (False, False, 60)
    assert (figures["right"], figures["wrong"], figures["median_time"]) == (2 / 3, 0, 60)
    assert figures["limit_ratio"] == 60 / outcome.limit
    assert figures["contacts"] == 3 * outcome.contacts > 0


def test_the_medians_interval_has_its_known_ranks():
    assert median_interval(range(1, 101)) == (40, 61)
    assert median_interval(range(1, 11)) == (2, 9)
    assert median_interval([1, 2, 3]) == (0, math.inf)


def write_map(folder, pixels):
    Image.fromarray(pixels).save(folder / "map.pgm")
    path = folder / "map.yaml"
    path.write_text("image: map.pgm\nresolution: 0.1\norigin: [1, 2, 0.7]\nfree_thresh: 0.25\n")
    return path


def test_bench_runs_in_a_users_map(cli, tmp_path):
    pixels = np.full((90, 100), 205, np.uint8)  # never mapped, though free by this threshold
    pixels[:30, :80] = 0
    pixels[1:29, 1:79] = 254
    path = write_map(tmp_path, pixels)
    grid = Room(Trial("lamp", 0, map=str(path)).scenario.room).grid
    for seed in range(5):
        assert not grid.look_up(
            grid.doubtful, *Trial("lamp", seed, map=str(path)).scenario.start[:2]
        )
    words = ["bench", "buildings", "--runs", 1, "--only", "lamp, search", "--map", path]
    (result,) = json.loads(cli(*words, "--json")[1])["buildings"]
    assert result["right"] == 1 and result["median_time"] < 100
    assert f"| {result['median_time']:.0f} (0–∞)" in cli(*words)[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["buildings", "--map", "map.yaml"], "too small for the benchmark"),
        (["buildings", "--map", "map.pgm"], "give the YAML file"),
        (["buildings", "--map", "gone.yaml"], "cannot read gone.yaml"),
        (["--map", "map.yaml"], "bench buildings --map"),
        (["buildings", "--only", "BLE"], "needs --survey-dir"),
        (["buildings", "--only", "BLE", "--survey-dir", "."], "calibration_df.csv"),
        (["odometry", "--only", "steering"], "matches no row"),
    ],
)
def test_bad_input_is_named_before_any_run(cli, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(write_map(tmp_path, np.full((30, 30), 254, np.uint8)).parent)
    status, _, errors = cli("bench", *words)
    assert status == 2
    assert message in errors


@pytest.mark.skipif(not SURVEY.is_dir(), reason="the measured survey is absent")
def test_the_ble_flat_starts_inside_its_outline_for_each_radio():
    trials = [Trial("BLE flat", seed, map=str(SURVEY)) for seed in range(6)]
    assert len({trial.scenario.field.column for trial in trials}) == 6
    for trial in trials:
        outline = Polygon([wall[:2] for wall in trial.scenario.room.walls])
        assert outline.contains_point(trial.scenario.start[:2])
        assert trial.way >= 3


def test_the_cost_of_a_search_counts_its_arrays_and_every_kind_of_call():
    assert 800_000 < bytes_held({"view": np.zeros(100_000)[:5]}) < 802_000
    figures = cost_of(load_scenario("house_rf", {"duration": 3}))
    assert figures.pop("searches given up and begun again") == 0
    assert min(figures.values()) > 0


def test_bench_contacts_prints_its_counts(cli):
    figures = json.loads(cli("bench", "contacts", "--runs", 1, "--json")[1])["contacts"]
    assert f"the least gap was {figures['least_gap']:.3f} m" in contacts_report(figures)
