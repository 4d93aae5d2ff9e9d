import math
import random
import statistics
from pathlib import Path

import pytest

from newton_seeker import SeekerError
from newton_seeker.world import survey_file
from newton_seeker.world.fields import FieldSpec, make_field
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import Scenario, load_scenario
from newton_seeker.world.survey_file import read_samples

BLE = Path(__file__).resolve().parents[3] / "shared" / "data" / "ble_flat" / "calibration_df.csv"
PLAIN = "x,y,value\n0,1.5,-50.25\n2,3,1234.5\n"


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode(),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        PLAIN.replace("\n", "\r\n").encode(),
        PLAIN.replace("\n", "\r").encode(),
        b"x;y;value\n0;1,5;-50,25\n2;3;1.234,5\n",
        b'x,y,value\n0,"1,5","-50,25"\n2,3,"1234,5"\n',
        b'x,y,value\n0,1.5,-50.25\n2,3,"1,234.5"\n',
        b"x\ty\tlux\n0\t1.5\t-50.25\n2\t3\t1.2345e3\n",
        b"x  y  lux\n0 1.5  -50.25\n2 3 1234.5\n",
        b"Signal by x and y, K\xfcche\n\nsep=,\n" + PLAIN.encode(),
        b"x,y,rssi,remark\n0,1.5,-50.25,by the door\n2,3,1234.5,\n",
        b",x,y,rssi\n0,0,1.5,-50.25\n1,2,3,1234.5\n",
        b" RSSI (dBm), Y [cm] ,X_m,ts\n-50.25,150,0,7\n1234.5,300,2,8\n",
        b"x,y,value,\n0,1.5,-50.25,\n\n,,,\n1,1,,\n1,1,NaN\n# note\nx,y,value,\n2,3,1234.5",
    ],
)
def test_a_survey_reads_the_same_however_it_was_saved(tmp_path, data):
    (tmp_path / "s.csv").write_bytes(data)
    assert read_samples(tmp_path / "s.csv") == [(0, 1.5, -50.25), (2, 3, 1234.5)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b,c\n1,2,3\n", "line 1: no header"),
        ("title\nx,y,a,b\n1,2,3,4\n", "line 2: cannot tell which column"),
        ("x,y,X,value\n", "line 1: there are two columns called x"),
        ("x (ft),y,value\n", "line 1: x (ft) must be in m"),
        ("x,y,value\n1,2,3\n1,2,high\n", "line 3: 'high' is not a number"),
        ("x,y,value\n1,2,inf\n", "line 2: 'inf' is not a finite"),
        ("x,y,value\n1,5,2,5,3\n", "line 2: 5 cells under 3 names"),
        ("x;y;value\n1,5;2;3\n1;2;1.234\n", "line 3: 1.234 has '.' where line 2"),
        ('x,y,value\n1,2,3\n1,2,"1,234"\n', "line 3: the comma in 1,234"),
    ],
)
def test_an_ambiguous_survey_is_refused_with_file_line_and_cause(tmp_path, text, words):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(SeekerError) as caught:
        read_samples(tmp_path / "s.csv")
    assert f"s.csv, {words}" in str(caught.value)


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_BYTES"])
def test_a_survey_past_a_limit_is_refused(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(survey_file, limit, 50)
    (tmp_path / "s.csv").write_text(PLAIN * 100)
    with pytest.raises(SeekerError, match="limit of 50"):
        read_samples(tmp_path / "s.csv")


def lamp(x, y):
    return 100 + 2000 / (1 + (x - 1) ** 2 + (y - 2) ** 2)


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    rng, path = random.Random(0), tmp_path_factory.mktemp("survey") / "lamp.csv"
    places = [(rng.uniform(-4, 4), rng.uniform(-4, 4)) for _ in range(100_000)]
    path.write_text("x,y,lux\n" + "".join(f"{x},{y},{lamp(x, y)}\n" for x, y in places))
    return path


def test_a_large_survey_gives_back_its_field_and_says_what_lies_outside(large):
    fading, silent = (
        make_field(FieldSpec(kind="survey", file=str(large), outside=outside), 0)
        for outside in ("fade", "silent")
    )
    assert (
        fading.value(-1, 0.5, 0)
        == silent.value(-1, 0.5, 0)
        == pytest.approx(lamp(-1, 0.5), rel=0.03)
    )
    assert fading.peaks(0)[0] == pytest.approx((1, 2), abs=0.1)
    assert lamp(4, 2) > fading.value(6, 2, 0) > fading.value(9, 2, 0) > lamp(-4, -4)
    assert fading.value(50, 2, 0) == pytest.approx(lamp(-4, -4), rel=0.05)
    assert math.isnan(silent.value(5, 2, 0))


def test_a_scenario_finds_its_survey_beside_itself_and_the_robot_finds_the_peak(large):
    path = large.with_name("room.yaml")
    path.write_text(
        "seeker: {robot: burger, sensor: light}\nfield: {kind: survey, file: lamp.csv}\n"
    )
    assert simulate(load_scenario(str(path))).summary()["final_distance"] < 0.3


@pytest.mark.skipif(not BLE.exists(), reason="Kolakowski's BLE survey is not beside the project")
def test_the_radio_preset_climbs_a_measured_ble_survey():
    ends = []
    for seed in range(6):
        rng = random.Random(seed)
        settings = {"robot": "burger", "sensor": "rf", "duration": 600, "seed": seed}
        settings.update({"start.x": rng.uniform(1, 6), "start.y": rng.uniform(1, 6)})
        settings.update({"field.kind": "survey", "field.file": str(BLE), "sensor.noise": 3})
        trace = simulate(Scenario("ble", {**settings, "field.column": f"rssi_{seed % 6 + 1}"}))
        ends.append(trace.mean_distance(trace.ticks(60)))
    assert statistics.median(ends) < 1.5
