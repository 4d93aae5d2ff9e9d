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
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import load_scenario, shipped
from newton_seeker.world.survey_file import read_samples

HERE = Path(__file__).parent
RELEASES = {
    name: yaml.safe_load((HERE / f"{name}.yaml").read_text()) for name in ("27ff492", "637ed97")
}
REPLACED = yaml.safe_load((HERE / "replaced.yaml").read_text())
each_release = pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)


def each(section):
    """Run a test on each name and value in that section of every release."""
    cases = [
        pytest.param(*item, id=f"{name}-{item[0]}")
        for name, release in RELEASES.items()
        for item in release[section].items()
    ]
    return pytest.mark.parametrize(("key", "pinned"), cases)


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
@each("modules")
def test_a_module_has_its_names_and_they_take_their_arguments(key, pinned):
    module = released(key)
    assert module.__name__ == key
    for entry in pinned:
        if entry.partition("(")[0] in REPLACED.get(key, ()):
            continue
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


@each("commands")
def test_a_command_has_its_flags(cli, capsys, key, pinned):
    with pytest.raises(SystemExit):
        cli(key, "--help")
    assert set(capsys.readouterr().out.split()) >= set(pinned)


def keys(value, prefix=""):
    if isinstance(value, list) and value:
        return keys(value[0], prefix)
    items = value.items() if isinstance(value, dict) else ()
    return {key for n, inner in items for key in (prefix + n, *keys(inner, f"{prefix}{n}/"))}


@each("json")
def test_json_has_its_keys(cli, key, pinned):
    assert keys(json.loads(cli(*key.split(), "--json")[1])) >= set(pinned)


@each_release
def test_csv_columns_are_only_added_at_the_end(cli, tmp_path, release):
    cli("simulate", "paper", "--duration", 1, "--csv", tmp_path / "run.csv")
    header = (tmp_path / "run.csv").read_text().splitlines()[0].split(",")
    assert header[: len(release["csv"])] == release["csv"]


@each_release
def test_settings_keep_their_defaults_and_choices(release):
    known = {
        **released("newton_seeker.world.scenario").SETTINGS,
        **released("newton_seeker.wiring").NODE_SPECS,
    }
    for name, default in release["settings"].items():
        assert known[name].default == (() if default == [] else default), name
    for name, choices in release["choices"].items():
        assert set(known[name].choices) >= set(choices), name


@each("launch")
def test_launch_arguments_keep_their_defaults(key, pinned):
    known = getattr(released("newton_seeker.nodes.plan"), f"{key.upper()}_ARGUMENTS")
    assert {n: default for n, (default, _) in known.items()}.items() >= (pinned.items())


@each_release
def test_the_executables_and_scenarios_are_there(release):
    points = importlib.metadata.distribution("newton_seeker").entry_points
    assert {point.name for point in points} >= set(release["executables"])
    assert set(shipped()) >= set(release["scenarios"])


def test_a_stored_scenario_opens_whole():
    stored = yaml.safe_load((HERE / "format_1.yaml").read_text())
    scenario = load_scenario(str(HERE / "format_1.yaml"))
    parts = {**vars(scenario), "seeker": scenario.parameters}
    for section in ("seeker", "field", "sensor", "base", "room"):
        for name, value in stored[section].items():
            rows = tuple(map(tuple, value)) if isinstance(value, list) else value
            assert getattr(parts[section], name) == rows, name
    assert (scenario.start, scenario.seed, scenario.duration) == ((1, 2, 0.5), 7, 10)


@pytest.mark.parametrize(("name", "count"), [("parameters_1", 51), ("check_637ed97", 4)])
def test_a_stored_parameter_file_opens_whole(name, count):
    """`parameters burger_light --set on_found=halt` wrote the first, `check --write` the other."""
    path = HERE / f"{name}.yaml"
    stored = yaml.safe_load(path.read_text())["/**"]["ros__parameters"]
    assert len(stored) >= count
    assert vars(make_seeker(params_file=path).parameters).items() >= stored.items()


def test_a_survey_that_report_wrote_opens_whole():
    path = HERE / "survey_637ed97.csv"
    rows = [tuple(map(float, line.split(","))) for line in path.read_text().splitlines()[1:]]
    assert len(rows) == 120
    assert read_samples(path) == rows
    scenario = load_scenario("burger_light", {"field.kind": "survey", "field.file": str(path)})
    assert World(scenario).field.peaks(0.0)[0] == pytest.approx((0.3, 0.0), abs=0.3)
