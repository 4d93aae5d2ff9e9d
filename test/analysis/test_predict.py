import json

import pytest
from PIL import Image

from newton_seeker.analysis.predict import predict
from newton_seeker.bench.sweep import measured_settling_time
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import load_scenario, shipped


@pytest.mark.parametrize("settings", [{}, {"law": "gradient", "duration": 600}])
def test_the_prediction_matches_the_run(settings):
    scenario = load_scenario("paper", {"initial_washout": "first_reading", **settings})
    prediction, trace = predict(scenario), simulate(scenario)
    assert prediction["settling_time"] == pytest.approx(measured_settling_time(trace), rel=0.1)
    assert prediction["peak_speed"] == pytest.approx(trace.summary()["peak_speed"], rel=0.05)
    assert prediction["dither_size"] == pytest.approx(2 * 15**-0.39)
    assert prediction["warnings"] == prediction["outside_theorem"] == []


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"yaw_rate": 5}, "yaw_rate = 5"),
        ({"washout_rate": 10}, "washout_rate = 10"),
        ({"riccati_rate": 4}, "riccati_rate = 4"),
        ({"alpha": 12}, "convergence rate"),
        ({"sensor.rate": 12}, "sensor's rate"),
        ({"sensor.delay": 0.04}, "sensor_delay"),
    ],
)
def test_each_broken_separation_gets_its_warning(setting, words):
    (warning,) = predict(load_scenario("paper", setting))["warnings"]
    assert words in warning


def test_analyze_holds_the_papers_speed_against_a_burger(cli):
    out = cli("analyze", "paper", "--set", "base.max_speed=0.2")[1]
    assert "against the base's 0.2: it will be clipped" in out
    assert "Outside the theorem: the base has limits" in out


@pytest.mark.parametrize("name", shipped())
def test_analyze_says_what_is_outside_the_theorem(cli, name):
    assert ("Outside the theorem" in cli("analyze", name)[1]) == (name != "paper")


def test_analyze_draws_the_averaged_model_over_the_run(cli, tmp_path):
    for command in ("analyze", "simulate"):
        cli(command, "paper", "--duration", 10, "--plot", tmp_path / f"{command}.svg")
    assert "averaged model" in (tmp_path / "analyze.svg").read_text()
    assert "averaged model" not in (tmp_path / "simulate.svg").read_text()


def test_a_sweep_shows_the_papers_claim(cli, tmp_path):
    axes = [
        "field.hessian=1e-4,1e-2,1",
        "law=newton,gradient",
        "--set",
        "initial_washout=first_reading",
    ]
    runs = json.loads(cli("sweep", "paper", *axes, "--json", "--plot", tmp_path / "s.png")[1])[
        "runs"
    ]
    newton, gradient = runs[::2], runs[1::2]
    slow, middle, fast = (run["settling_time"] for run in newton)
    assert slow - middle == pytest.approx(4.6 / 0.3, rel=0.1)  # ln(100)/ω_d, for d to find 1/H
    assert fast < middle
    assert gradient[0]["settling_time"] is None
    assert gradient[0]["predicted_settling_time"] > 5000 * gradient[2]["settling_time"]
    assert Image.open(tmp_path / "s.png").size[0] > 800
