"""Programs and files that were written against a release keep working."""

import functools
import importlib
import importlib.metadata
import inspect
import json
import warnings
from pathlib import Path

import pytest
import yaml

from newton_seeker import make_seeker
from newton_seeker.world.scenario import load_scenario, shipped

HERE = Path(__file__).parent
RELEASE = yaml.safe_load((HERE / "27ff492.yaml").read_text())


def released(module):
    """Import by the released path. Only a missing ROS is a reason to skip."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        try:
            return importlib.import_module(module)
        except ImportError as error:
            if error.name.startswith("newton_seeker"):
                raise
            pytest.skip(f"{error.name} is not installed")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("path", RELEASE["modules"])
def test_a_module_has_its_names_and_they_take_their_arguments(path):
    module = released(path)
    assert module.__name__ == path
    for entry in RELEASE["modules"][path]:
        name, call, rest = entry.partition("(")
        thing = functools.reduce(getattr, name.split("."), module)
        if call:
            old = [word for word in rest.rstrip(")").split(", ") if word]
            now = {
                word: p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
                for word, p in inspect.signature(thing).parameters.items()
                if word != "self"
            }
            assert list(now)[: len(old)] == old, entry
            assert not any(list(now.values())[len(old) :]), f"{entry} needs more arguments"


@pytest.mark.parametrize("command", RELEASE["commands"])
def test_a_command_has_its_flags(cli, capsys, command):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    assert set(capsys.readouterr().out.split()) >= set(RELEASE["commands"][command])


def keys(value, prefix=""):
    if isinstance(value, list) and value:
        return keys(value[0], prefix)
    items = value.items() if isinstance(value, dict) else ()
    return {key for n, inner in items for key in (prefix + n, *keys(inner, f"{prefix}{n}/"))}


@pytest.mark.parametrize("line", RELEASE["json"])
def test_json_has_its_keys(cli, line):
    assert keys(json.loads(cli(*line.split(), "--json")[1])) >= set(RELEASE["json"][line])


def test_csv_columns_are_only_added_at_the_end(cli, tmp_path):
    cli("simulate", "paper", "--duration", 1, "--csv", tmp_path / "run.csv")
    header = (tmp_path / "run.csv").read_text().splitlines()[0].split(",")
    assert header[: len(RELEASE["csv"])] == RELEASE["csv"]


def test_settings_keep_their_defaults_and_choices():
    known = {
        **released("newton_seeker.world.scenario").SETTINGS,
        **released("newton_seeker.wiring").NODE_SPECS,
    }
    for name, default in RELEASE["settings"].items():
        assert known[name].default == (() if default == [] else default), name
    for name, choices in RELEASE["choices"].items():
        assert set(known[name].choices) >= set(choices), name


@pytest.mark.parametrize("name", RELEASE["launch"])
def test_launch_arguments_keep_their_defaults(name):
    known = getattr(released("newton_seeker.nodes.plan"), f"{name.upper()}_ARGUMENTS")
    assert {n: default for n, (default, _) in known.items()}.items() >= (
        RELEASE["launch"][name].items()
    )


def test_the_executables_and_scenarios_are_there():
    points = importlib.metadata.distribution("newton_seeker").entry_points
    assert {point.name for point in points} >= set(RELEASE["executables"])
    assert set(shipped()) >= set(RELEASE["scenarios"])


def test_a_stored_scenario_opens_whole():
    stored = yaml.safe_load((HERE / "format_1.yaml").read_text())
    scenario = load_scenario(str(HERE / "format_1.yaml"))
    parts = {**vars(scenario), "seeker": scenario.parameters}
    for section in ("seeker", "field", "sensor", "base", "room"):
        for name, value in stored[section].items():
            rows = tuple(map(tuple, value)) if isinstance(value, list) else value
            assert getattr(parts[section], name) == rows, name
    assert (scenario.start, scenario.seed, scenario.duration) == ((1, 2, 0.5), 7, 10)


def test_a_stored_parameter_file_opens_whole():
    """`newton-seeker parameters burger_light --set on_found=halt` wrote it."""
    path = HERE / "parameters_1.yaml"
    stored = yaml.safe_load(path.read_text())["/**"]["ros__parameters"]
    assert len(stored) > 50
    assert vars(make_seeker(params_file=path).parameters).items() >= stored.items()
