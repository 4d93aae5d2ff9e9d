"""Maps as map_server reads them, and the messages for those that it could not."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.map_file import load_map
from newton_seeker.world.scenario import load_scenario

SHARED = Path(__file__).resolve().parents[3] / "shared" / "data" / "maps"
PIXELS = np.array([[254, 0, 254], [254, 254, 205]], dtype=np.uint8)  # the top row first
FREE = [[True, False, True], [True, True, False]]


def save(folder, pixels=PIXELS, image="map.pgm", **entries):
    if pixels is not None:
        (pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)).save(
            folder / image
        )
    entries = {
        "image": image,
        "resolution": 1,
        "origin": [0, 0, 0],
        "negate": 0,
        "occupied_thresh": 0.65,
        "free_thresh": 0.196,
        **entries,
    }
    path = folder / "map.yaml"
    path.write_text("".join(f"{k}: {v}\n" for k, v in entries.items() if v is not None))
    return path


def free(path, rows=2, columns=3):
    grid = load_map(path)
    return [
        [not grid.look_up(grid.solid, x + 0.5, rows - y - 0.5) for x in range(columns)]
        for y in range(rows)
    ]


@pytest.mark.parametrize(
    ("image", "mode"),
    [("m.pgm", "L"), ("m.bmp", "L"), *(("m.png", m) for m in ("L", "LA", "P", "RGB", "RGBA"))],
)
def test_each_kind_of_image_gives_the_same_floor(tmp_path, image, mode):
    assert free(save(tmp_path, Image.fromarray(PIXELS).convert(mode), image)) == FREE


@pytest.mark.parametrize(
    "data",
    [
        b"P2\n# a comment\n3 2\n255\n254 0 254\n254 254 205\n",
        b"P2\r\n3 2\r\n15\r\n15 0 15\r\n15 15 8\r\n",
        b"P5 3 2 65535\n" + (PIXELS.astype(int) * 257).astype(">u2").tobytes(),
    ],
    ids=["ascii", "15 greys", "16 bits"],
)
def test_so_does_each_kind_of_pgm(tmp_path, data):
    (tmp_path / "map.pgm").write_bytes(data)
    assert free(save(tmp_path, None)) == FREE


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({}, [0, 0, 0, 0, 0, 1]),
        ({"free_thresh": 0.25}, [0, 0, 0, 0, 1, 1]),
        ({"negate": 1}, [1, 1, 1, 0, 0, 0]),
        ({"negate": "true"}, [1, 1, 1, 0, 0, 0]),
        ({"mode": "Scale"}, [0, 0, 0, 0, 1, 1]),
        ({"mode": "raw", "negate": 1}, [1, 1, 0, 0, 0, 0]),
    ],
)
def test_thresholds_negate_and_modes(tmp_path, entries, expected):
    greys = np.array([[0, 10, 40, 100, 205, 255]], dtype=np.uint8)
    assert free(save(tmp_path, greys, **entries), 1, 6) == [expected]


def test_colours_count_by_brightness_and_what_is_transparent_is_unknown(tmp_path):
    pixels = np.array([[[255, 255, 0, 255], [255, 0, 0, 255], [255, 255, 255, 254]]], np.uint8)
    assert free(save(tmp_path, pixels, "m.png"), 1) == [[True, False, False]]


def test_the_origin_turns_the_map_about_its_lower_left_corner(tmp_path):
    grid = load_map(save(tmp_path, resolution=0.5, origin=[10, 20, math.pi / 2]))
    assert grid.cast(9.25, 20.1, np.array([math.pi / 2, 0.0]), 9.0) == pytest.approx([0.4, 0.75])


def test_the_yaml_is_read_however_it_was_saved(tmp_path):
    save(tmp_path)
    path = tmp_path / "elsewhere" / "map.yaml"
    path.parent.mkdir()
    text = f'%YAML:1.0\r\n---\r\nImage: "{tmp_path}/map.pgm"\r\nresolution: 1e0\r\n'
    path.write_bytes((text + "origin:\r\n- 0\r\n- 0\r\n- -nan\r\n").encode("utf-16"))
    assert free(path) == FREE


def test_a_map_that_is_saved_again_is_read_again(tmp_path):
    assert free(save(tmp_path)) == FREE
    assert free(save(tmp_path, np.full((2, 4), 254, np.uint8))) == [[True] * 3] * 2


@pytest.mark.parametrize(
    ("data", "entries", "words"),
    [
        (None, {"image": "gone.pgm"}, r"gone\.pgm: No such file"),
        (b"hello", {}, "not a PGM, PNG"),
        (b"P5 30 30 255\n123", {}, "damaged or cut short"),
        (b"P2 2 2 255\n1 2 x 4", {}, "damaged or cut short"),
        (b"P2 2 1 15\n1 16", {}, "not from 0 to 15"),
        (b"P6 90000 90000 255\n", {}, "limit of 25,000,000 cells"),
        (b"P5 6000 6000 255\n", {"resolution": 0.05}, "limit of 25,000,000 cells"),
        (b"P5 90000 90000 255\n", {"resolution": 0.001}, "limit of 25,000,000 cells"),
        (b"P5 2000 2 255\n", {}, "1000 m a side"),
        (b"P5 1 1 255\n\0", {}, "no cell of the map is free"),
        (None, {"resolution": None}, "no `resolution:`"),
        (None, {"resolution": 0}, "line 2: resolution"),
        (None, {"origin": [0, 0]}, r"line 3: origin must be \[x, y, yaw\]"),
        (None, {"mode": "trinery"}, "did you mean trinary"),
        (None, {"free_thresh": 25}, "free_thresh"),
    ],
)
def test_a_bad_map_gets_a_message_that_names_the_cause(tmp_path, data, entries, words):
    if data:
        (tmp_path / "map.pgm").write_bytes(data)
    with pytest.raises(SeekerError, match=words):
        load_map(save(tmp_path, None, **entries))


@pytest.fixture
def scenario(tmp_path):
    pixels = np.full((60, 100), 254, np.uint8)
    pixels[:, 50:54] = 0
    save(tmp_path, pixels, "map.png", resolution=0.05)
    path = tmp_path / "scenario.yaml"
    path.write_text(
        "seeker: {robot: burger, sensor: light}\nduration: 25\nroom: {map: map.yaml}\n"
        "start: {x: 2, y: 1.5}\nfield: {kind: lamp, x: 4, y: 1.5, peak: 1000}\n"
    )
    return path


def test_a_maps_wall_is_seen_by_the_lidar_and_hit_without_it(cli, scenario):
    guarded, blind = (
        json.loads(cli("simulate", scenario, "--json", "--set", f"room.lidar_rate={rate}")[1])
        for rate in (5, 0)
    )
    assert guarded["collisions"] == 0 < blind["collisions"]
    assert blind["final_distance"] > 1.6


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"start.x": 2.6}, "the start"),
        ({"start.y": -1}, "the start"),
        ({"field.x": 2.6}, "the source"),
        ({"field.others": [[2.6, 1, 5]]}, "field.others"),
        ({"field.moves": [[9, 2.6, 1]]}, "field.moves"),
    ],
)
def test_a_place_inside_a_wall_is_named(scenario, settings, name):
    with pytest.raises(SeekerError, match=rf"{name}.* inside a wall.*map\.yaml; there is room at"):
        load_scenario(str(scenario), settings)


def test_a_plot_does_not_overwrite_the_maps_image(cli, scenario):
    status, _, errors = cli("simulate", scenario, "--plot", scenario.with_name("map.png"))
    assert status == 2
    assert "reads or writes it already" in errors


@pytest.mark.skipif(not SHARED.is_dir(), reason="the maps made by others are absent")
@pytest.mark.parametrize(("name", "size"), [("tb3_house", (15, 11)), ("small_house", (19, 11))])
def test_maps_that_map_saver_wrote(name, size):
    (path,) = (SHARED / name).glob("*.yaml")
    assert np.ptp(load_map(path).outline.reshape(-1, 2), axis=0) == pytest.approx(size, abs=0.6)
