import csv
import json
from pathlib import Path

import pytest
from PIL import Image

from newton_seeker import make_seeker
from newton_seeker.world import loop


def test_simulate_prints_one_json_object_and_writes_every_tick(cli, tmp_path):
    table, picture = tmp_path / "run.csv", tmp_path / "run.png"
    status, out, _ = cli("simulate", "paper", "--json", "--csv", table, "--plot", picture)
    summary = json.loads(out)
    assert status == 0
    assert summary["final_distance"] < 0.1
    assert summary["inverse_hessian"] == pytest.approx(100, rel=0.05)
    header, *rows = table.read_text().splitlines()
    assert header == (
        "t,x,y,heading,source_x,source_y,collisions,reading,linear,angular,"
        "inverse_hessian,washout,hessian,state"
    )
    assert len(rows) == 5000
    assert len(Image.open(picture).convert("RGB").getcolors(10**6)) > 200


def test_flags_and_settings_reach_the_run(cli):
    words = ["--law", "Gradient", "--duration", 2, "--seed", 5, "--set", "robot=kobuki"]
    summary = json.loads(
        cli("simulate", "burger_light", "--json", *words, "--set", "room.walls=[[9,9,9,8]]")[1]
    )
    assert [summary[key] for key in ("law", "duration", "seed", "robot")] == [
        "gradient",
        2,
        5,
        "kobuki",
    ]


@pytest.mark.parametrize("command", ["simulate", "compare"])
def test_a_gif_is_an_animation(cli, tmp_path, command):
    assert cli(command, "moving_lamp", "--duration", 60, "--plot", tmp_path / "a.gif")[0] == 0
    assert Image.open(tmp_path / "a.gif").n_frames > 30


def test_compare_runs_both_of_the_papers_laws(cli, tmp_path):
    runs = json.loads(cli("compare", "paper", "--json", "--plot", tmp_path / "c.png")[1])["runs"]
    assert [(run["law"], run["final_distance"] < 1) for run in runs] == [
        ("newton", True),
        ("gradient", False),
    ]
    assert Image.open(tmp_path / "c.png").size[0] > 800


@pytest.mark.parametrize(
    ("flags", "laws"),
    [([], ["newton", "gradient", "fitted_newton"]), (["--laws", "gradient"], ["gradient"])],
)
def test_compare_includes_the_scenarios_own_law_unless_told_which(cli, flags, laws):
    runs = json.loads(cli("compare", "burger_light", "--json", "--duration", 1, *flags)[1])["runs"]
    assert [run["law"] for run in runs] == laws


def test_the_version_is_the_packages(cli, capsys):
    with pytest.raises(SystemExit) as end:
        cli("--version")
    assert end.value.code == 0
    name, version = capsys.readouterr().out.split()
    assert name == "newton-seeker"
    assert (
        f"<version>{version}</version>" in (Path(__file__).parents[2] / "package.xml").read_text()
    )


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("simulate paper --set p=0.4", "p = '0.4' is not allowed: it must be a number in (0.5, 1)"),
        ("run paper --set riccati_rate=nan", "riccati_rate = 'nan'"),
        ("simulate paper --set control_rate=5", "too slow for the 2ω harmonic"),
        ("simulate paper --set H=1", "did you mean field.hessian?"),
        ("simulate paper --set yaw_rate", "not NAME=VALUE"),
        ("simulate paper --law newtn", "did you mean newton?"),
        ("simulate paper --duration -1", "duration = '-1'"),
        ("simulate paper --seed 1.5", "whole number"),
        ("simulate papr", "did you mean paper?"),
        ("simulate missing.yaml", "cannot read missing.yaml"),
        ("simulate paper --plot run.txt", "must end in"),
        ("simulate", "required"),
        ("sweep paper field.hessian=1,x", "field.hessian = 'x'"),
        ("bench mian", "did you mean main?"),
        ("bench --runs 0", "--runs"),
    ],
)
def test_bad_input_gets_one_line_and_a_failure(cli, words, said):
    status, out, err = cli(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert said in err


@pytest.mark.parametrize("flag", ["--csv", "--plot"])
def test_an_unwritable_output_is_reported_before_the_run(cli, tmp_path, monkeypatch, flag):
    monkeypatch.setattr(loop, "run", lambda trace: pytest.fail("the run began"))
    status, _, err = cli("simulate", "paper", flag, tmp_path / "missing" / "out.png")
    assert status == 2
    assert "cannot write" in err


def test_an_output_never_replaces_the_input(cli, tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("duration: 1\n")
    assert cli("simulate", path, "--csv", path)[0] == 2
    assert path.read_text() == "duration: 1\n"


def test_an_interrupted_run_keeps_its_rows(cli, tmp_path, monkeypatch):
    whole = loop.run

    def interrupted(trace):
        for _ in zip(range(7), whole(trace)):
            yield
        raise KeyboardInterrupt

    monkeypatch.setattr(loop, "run", interrupted)
    assert cli("simulate", "paper", "--csv", tmp_path / "part.csv")[0] == 130
    assert len(list(csv.DictReader((tmp_path / "part.csv").read_text().splitlines()))) == 7


def test_the_printed_parameters_are_a_file_that_gives_the_same_seeker(cli, tmp_path):
    (tmp_path / "p.yaml").write_text(cli("parameters", "burger_rf")[1])
    assert (
        make_seeker(params_file=tmp_path / "p.yaml").parameters
        == make_seeker("burger", "rf").parameters
    )
