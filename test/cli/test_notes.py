"""What the commands say of odd maps, empty surveys and long waits."""

import json

import pytest

from newton_seeker.bench import buildings, parallel


def simulate_in(cli, folder, image="map.pgm", free_thresh=0.196):
    (folder / "map.pgm").write_bytes(b"P5 9 9 255 " + 9 * b"\xcd" + 72 * b"\xfe")
    entries = {"image": image, "resolution": 1, "origin": [-4, -4, 0], "free_thresh": free_thresh}
    (folder / "map.yaml").write_text(json.dumps(entries))
    status, _, errors = cli(
        "simulate", "paper", "--duration", 0.1, "--set", f"room.map={folder}/map.yaml"
    )
    return status, errors.splitlines()


@pytest.mark.parametrize(
    "image", ["/home/ubuntu/map.pgm", "~nobody_here/map.pgm", "../maps/map.pgm", r"C:\maps\map.pgm"]
)
def test_an_image_beside_the_map_serves_for_one_that_is_not_there(cli, tmp_path, image):
    status, (note,) = simulate_in(cli, tmp_path, image)
    assert status == 0 and note.endswith(f"using {tmp_path / 'map.pgm'}")


def test_unmapped_floor_that_counts_as_free_gets_one_line(cli, tmp_path):
    status, (note,) = simulate_in(cli, tmp_path, free_thresh=0.25)
    assert status == 0 and "set free_thresh: 0.196" in note
    assert simulate_in(cli, tmp_path) == (0, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x,y,rssi,room\n", "no rows below this header"),
        ("x,y,rssi\n1,2,\n3,4,\n", "no row has numbers under all of x, y and rssi"),
        ("x,y,rssi,note\n1,2,,\n3,4,,\n", "no numbers stand under rssi or note"),
        ("x,y,rssi,volts\n1,2,,12\n", "under rssi in the first rows; to read volts, set"),
        ("x,y,\n1,2,\n", "no numbers stand under any name but x and y"),
        ("x,y,rssi,room\n1,2,(45.7),hall\n", "line 2: '(45.7)' is not a number"),
        ("x,y,rssi,room\n1,2,-45 dBm,hall\n", "line 2: '-45 dBm' is not a number"),
    ],
)
def test_a_survey_without_values_gets_its_true_cause(cli, tmp_path, text, cause):
    (path := tmp_path / "s.csv").write_text(text)
    status, _, errors = cli(
        "simulate", "paper", "--set", "field.kind=survey", "--set", f"field.file={path}"
    )
    assert status == 2 and cause in errors


@pytest.mark.parametrize("setting", ["sensor=rf", "sensor.dropout=1"])
def test_a_run_with_no_valid_reading_says_so_first(cli, setting):
    words = ["simulate", "burger_light", "--duration", 1]
    assert cli(*words, "--set", setting)[1].startswith("No valid reading")
    assert "valid reading" not in cli(*words)[1]


def test_a_summary_of_search_has_no_d(cli):
    words = ["simulate", "burger_light", "--duration", 0.2, "--law"]
    assert "d =" not in cli(*words, "search")[1] and "d =" in cli(*words, "newton")[1]


def test_bench_in_a_map_is_forty_runs_of_search_unless_asked_for_more(cli, tmp_path, monkeypatch):
    simulate_in(cli, tmp_path)
    asked = []
    monkeypatch.setattr(
        buildings, "measure", lambda rows, seeds, *_: asked.append((rows, seeds)) or []
    )
    cli("bench", "buildings", "--map", tmp_path / "map.yaml", "--json")
    ((rows, seeds),) = asked
    assert len(rows) * len(seeds) == 40 and {law for _, law in rows} == {"search"}


def test_a_long_wait_is_estimated_once(capsys, monkeypatch):
    monkeypatch.setattr(parallel, "_WORTH_SAYING", 0.0)
    assert parallel.run_all(abs, [-1, -2, -3]) == [1, 2, 3]
    assert capsys.readouterr().err == "These 3 runs will take about 1 min.\n"
