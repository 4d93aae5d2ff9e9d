import errno
import json
import math
from pathlib import Path

import pytest
from PIL import Image

from newton_seeker import Seeker
from newton_seeker.result import folder as folders
from newton_seeker.result.folder import write_folder
from newton_seeker.result.search_recorder import Recorder
from newton_seeker.result.writer import Writer
from newton_seeker.world.loop import World, run
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace

ROOM = {
    "law": "search",
    "max_speed": 0.19,
    "keep_out": [-0.9, -0.3, -0.6, 0.3],
    "room.boxes": [[-1.5, -2.5, 3.2, 1.5], [-1.2, 0.6, -0.7, 1.1]],
    "start.x": 1.6,
    "start.y": -1.0,
    "start.heading": 2.3,
}
FILES = {"result.json", "result.png", "survey.csv", "map.pgm", "map.yaml", "scenario.yaml"}


@pytest.fixture(scope="module")
def result():
    """Of a search in a room, in the world's frame."""
    scenario = load_scenario("burger_light", ROOM)
    seeker, trace = Seeker(scenario.parameters), Trace(scenario)
    recorder = Recorder(seeker)
    for _ in run(trace, seeker):
        recorder.observe(trace["reading"][-1])
        if result := recorder.tick(trace["t"][-1]):
            return result.in_frame("odom", tuple(trace[n][-1] for n in ("x", "y", "heading")))
    pytest.fail("the search did not end")


@pytest.fixture
def no_picture(monkeypatch):
    monkeypatch.setattr(folders, "_draw", lambda result, path: path.touch())


def written(result, directory):
    said, warned = [], []
    writer = Writer(str(directory), said.append, warned.append)
    writer.write(result)
    writer.close()
    return said, warned


def test_the_folder_holds_the_search_and_loads_as_a_scenario(result, tmp_path, cli):
    said, warned = written(result, tmp_path / "new" / "results")
    (folder,) = (tmp_path / "new" / "results").iterdir()
    assert (said, warned) == ([f"the result is in {folder}"], [])
    assert {path.name for path in folder.iterdir()} == FILES
    stored = json.loads((folder / "result.json").read_text())
    assert (stored["format"], stored["outcome"], stored["frame"]) == (1, "found", "odom")
    assert math.hypot(stored["source"]["x"], stored["source"]["y"]) < 0.3
    assert Image.open(folder / "result.png").size == (900, 750)

    scenario = load_scenario(str(folder / "scenario.yaml"))
    world = World(scenario)
    assert scenario.parameters == result.parameters
    assert scenario.start == pytest.approx((1.6, -1.0, 2.3), abs=0.1)
    assert world.field.peaks(0.0)[0] == pytest.approx((0, 0), abs=0.4)
    assert world.room.clearance(0.0, 0.0) == pytest.approx(math.hypot(0.7, 0.6), abs=0.12)
    assert world.room.clearance(2.7, -1.0) == pytest.approx(0.5, abs=0.12)
    assert cli("simulate", folder, "--duration", 1)[0] == 0


def test_nothing_is_overwritten(result, tmp_path, monkeypatch, no_picture):
    monkeypatch.setattr(folders.time, "strftime", lambda _: "noon")
    (tmp_path / "noon_found").write_text("mine")
    names = [write_folder(result, tmp_path)[0].name for _ in range(2)]
    assert names == ["noon_found_2", "noon_found_3"]
    assert (tmp_path / "noon_found").read_text() == "mine"


def test_a_full_disk_is_a_message_and_leaves_no_half_file(
    result, tmp_path, monkeypatch, no_picture
):
    def fill(path, data):
        path.write_text("P5")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    folder, problems = write_folder(result, tmp_path)
    assert problems == [f"cannot write {folder / 'map.pgm'}: No space left on device"]
    assert {path.name for path in folder.iterdir()} == FILES - {"map.pgm", "map.yaml"}
    assert not load_scenario(str(folder / "scenario.yaml")).room.map


def test_a_folder_that_cannot_be_made_is_a_warning(result, tmp_path):
    (tmp_path / "file").touch()
    said, (warning,) = written(result, tmp_path / "file" / "results")
    assert not said
    assert "result_dir" in warning and "Not a directory" in warning


def test_a_robot_that_never_moved_leaves_no_survey(result, tmp_path):
    still = result._replace(readings=result.readings[:0], floor_plan=None, source=None)
    folder, problems = write_folder(still, tmp_path)
    assert (problems, {path.name for path in folder.iterdir()}) == (
        [],
        {"result.json", "result.png"},
    )
