"""Scenario and parameter files."""

import re

import pytest

from newton_seeker import SeekerError, make_seeker
from newton_seeker.presets import read_parameter_file
from newton_seeker.world.scenario import load_scenario

SCENARIO = "duration: 9\nseeker:\n  robot: burger\nfield:\n  hessian: 0.001\n"
PARAMETERS = "/**:\n  ros__parameters:\n    robot: burger\n    leash: 0.001\n"
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "exponent": lambda text: text.replace("0.001", "1e-3").encode(),
    "capitals": lambda text: text.replace("robot: burger", "Robot: Burger").encode(),
    "Latin-1 comment": lambda text: ("# Küche\n" + text).encode("latin-1"),
    "trailing tabs": lambda text: text.replace("\n", "\t\n").encode(),
}


@pytest.fixture
def write(tmp_path):
    def write(data):
        (tmp_path / "f.yaml").write_bytes(data if isinstance(data, bytes) else data.encode())
        return tmp_path / "f.yaml"

    return write


@pytest.mark.parametrize("way", SAVED)
def test_files_read_the_same_however_they_were_saved(write, way):
    settings = load_scenario(str(write(SAVED[way](SCENARIO)))).settings
    assert settings == {"duration": 9, "robot": "burger", "field.hessian": 0.001}
    assert read_parameter_file(write(SAVED[way](PARAMETERS))) == {"robot": "burger", "leash": 0.001}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SCENARIO.replace("hessian", "hesian"), "line 5: unknown name hesian"),
        (SCENARIO.replace("0.001", "0,001"), "line 5: hessian = '0,001' is not allowed"),
        (SCENARIO.replace(" 0.001", ""), "line 5: hessian = None"),
        (SCENARIO + "duration: 3\n", "line 6: duration is given twice"),
        (SCENARIO + "law: newton\n", "line 6: unknown name law; it belongs under `seeker:`"),
        (SCENARIO + "start: [1, 2]\n", "line 6: start must hold"),
        (SCENARIO + "room: {walls: [[1, 2]]}\n", "line 6: walls"),
        (SCENARIO + "format: 2\n", "line 6: format = '2'"),
        (SCENARIO + "\tseed: 1\n", "line 6: not valid YAML"),
        ("seed: !!python/object/apply:os.getpid []\n", "line 1: the tag"),
    ],
)
def test_a_bad_scenario_is_refused_with_file_line_and_cause(write, text, words):
    with pytest.raises(SeekerError, match=re.escape(f"f.yaml, {words}")):
        load_scenario(str(write(text)))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#" * 1_000_001, "limit of 1,000,000 bytes"),
        ("duration: 1e6\n", "limit is 5,000,000"),
        (
            "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)),
            "limit",
        ),
        ("seed: &loop [*loop]\n", "nested too deeply"),
        ("# nothing\n", "is empty"),
        ("\x89PNG\0\0", "not a text file"),
    ],
    ids=["size", "steps", "aliases", "loop", "empty", "binary"],
)
def test_a_scenario_past_a_limit_is_refused(write, text, words):
    with pytest.raises(SeekerError, match=words):
        load_scenario(str(write(text)))


def test_layers_go_robot_sensor_file_argument(write):
    path = write(PARAMETERS + "    sensor: rf\n    base_lag: 0.2\n    found_radius: 2\n")
    p = make_seeker(params_file=path, found_radius=3).parameters
    assert (p.half_track, p.frozen_time, p.base_lag, p.found_radius) == (0.08, 15, 0.2, 3)


@pytest.mark.parametrize("section", ["/**", "seeker", "/**/seeker", "/tb1/seeker", "/*/seeker"])
def test_a_section_applies_in_a_namespace_and_other_nodes_are_left_alone(write, section):
    path = write(PARAMETERS.replace("/**", section) + "amcl:\n  ros__parameters: {alpha1: 2}\n")
    assert read_parameter_file(path, "tb1") == {"robot": "burger", "leash": 0.001}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PARAMETERS.replace("leash", "leesh"), r"line 4: unknown name leesh .*did you mean leash"),
        (PARAMETERS.replace("/**", "seekr"), "line 1: no section for /seeker"),
        (PARAMETERS.replace("ros__", "ros_"), "line 3: .*did you mean ros__parameters"),
        ("leash: 1\n", "line 1: leash must be under"),
    ],
)
def test_a_misspelt_name_in_a_parameter_file_is_reported(write, text, words):
    with pytest.raises(SeekerError, match=words):
        read_parameter_file(write(text))
