"""The rows that are scored against a true source."""

import math
from pathlib import Path

import numpy as np
import pytest

from newton_seeker.bench.buildings import Trial, choose, summarise
from newton_seeker.bench.source_worlds import FLAT
from newton_seeker.control.motion import seen_from
from newton_seeker.control.seeker import Seeker

SURVEY = Path(__file__).resolve().parents[3] / "shared" / "data" / "ble_flat"
X, Y = 0.05 * np.indices((200, 60))
WALL = (abs(X - 4) < 0.06) & (Y < 2)  # a door at its end joins two rooms
CABINET = (abs(X - 3.5) < 0.23) & (abs(Y - 0.5) < 0.23)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fields")
    lamp = {"source": (3.5, 0.5, 1), "foot": (3, 0.5)}
    np.savez(folder / "tablelamp_0.npz", solid=WALL | CABINET, value=X, **lamp)
    for n, x in enumerate((3.6, 9.0)):
        np.savez(folder / f"router_iso_{n}.npz", solid=WALL, value=-40 - X, source=(x, 1, 1))
    np.savez(
        folder / "tag_0.npz", solid=X > 4, value=-30 - 9 * np.hypot(X - 1, Y - 1), source=(1, 1, 0)
    )
    return str(folder)


def run_as(trial, **attributes):
    trial.seeker = type("Fake", (Seeker,), attributes)(trial.scenario.parameters)
    return trial.run()


@pytest.mark.parametrize(
    ("row", "x", "y", "right"),
    [
        ("tablelamp", 2.7, 0.5, True),  # 0.35 m beyond the foot count
        ("tablelamp", 2.6, 0.5, False),
        ("tablelamp", 3.8, 0.95, True),  # the cabinet is no wall
        ("tablelamp", 4.25, 0.5, False),
        ("router_iso", 2.2, 1, True),
        ("router_iso", 2.0, 1, False),
        ("router_iso", 4.4, 1, False),
        ("two radios", 8.0, 1, True),
        ("two radios", 6.3, 1, False),
    ],
)
def test_found_is_right_near_a_true_source_and_on_its_side(folder, row, x, y, right):
    outcome = run_as(
        Trial(row, 0, map=folder, settings={"start.x": x, "start.y": y}), state="found"
    )
    assert (outcome.right, outcome.wrong, outcome.reached) == (right, not right, right)


def test_a_run_ends_after_five_seconds_stopped_and_its_radius_is_judged(folder):
    outcomes = []
    for radius in (0.9, 1.1, None):
        trial = Trial("router_iso", 0, map=folder, settings={"start_enabled": False})
        estimate = seen_from(trial.scenario.start, 3.6, 2)
        outcomes.append(
            run_as(trial, source=estimate, source_radius=radius, status=trial.seeker.status)
        )
    assert [o.radius_true for o in outcomes] == [False, True, False]
    assert outcomes[0].ended_at == pytest.approx(5.05)
    figures = summarise(outcomes)
    assert (figures["median_radius"], figures["unfound"]) == (1.1, 3)
    away = math.dist(trial.scenario.start[:2], (3.6, 1))
    assert figures["unfound_median_distance"] == pytest.approx(away)


@pytest.mark.parametrize("seed", range(4))
def test_search_starts_far_off_and_a_local_law_in_the_same_room(folder, seed):
    far, local = (Trial("tablelamp", seed, law, folder) for law in ("search", "newton"))
    assert 5 <= far.way <= 10 and far.scenario.start[0] > 4
    x, y, _ = local.scenario.start
    assert 1.5 <= math.dist((x, y), (3.5, 0.5)) <= 3 and x < 4
    assert (far.scenario.duration, local.scenario.duration) == (600, 300)


def test_people_pass_every_ten_to_thirty_seconds():
    start, end, share = np.transpose(Trial("shaded", 0).scenario.sensor.shadows)
    for values, low, high in ((np.diff(start), 10, 30), (end - start, 1, 2), (share, 0.3, 0.7)):
        assert low <= values.min() < values.max() <= high


def test_the_baseline_covers_a_small_room_and_ends_at_a_tag(cli, folder):
    words = ["bench", "sources", "--fields", folder, "--only", "tag, baseline", "--runs", 1]
    status, text, _ = cli(*words)
    cells = [cell.split()[0] for cell in text.splitlines()[4].split("|")[2:5]]
    assert (status, cells) == (0, ["100", "0", "100"])


def test_with_no_folder_the_rows_are_those_whose_fields_ship(cli):
    rows = {row for row, _ in choose("sources", "", False)}
    assert rows == {"bulb", "shaded", "onfloor", "tablelamp", "router_dipole"}
    assert "newton-seeker field" in cli("bench", "sources", "--only", "spot")[2]
    assert "not a folder" in cli("bench", "sources", "--fields", "gone")[2]


@pytest.mark.skipif(not SURVEY.is_dir(), reason="the measured survey is absent")
def test_the_flat_is_scored_against_its_radios():
    anchors = np.loadtxt(SURVEY / "anchors.csv", delimiter=",", skiprows=1)
    for seed, (_, x, y, _) in enumerate(anchors):
        trial = Trial(FLAT, seed, map=str(SURVEY))
        (target,) = trial.targets
        assert target.source == (x, y) and math.dist(target.source, target.foot) < 1
        assert 3 <= trial.way <= 10
