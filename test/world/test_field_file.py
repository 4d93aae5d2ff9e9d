"""Fields that are given as a grid, and the messages for files that are not such fields."""

import io
import math
import random
import statistics
import zipfile

import numpy as np
import pytest

from newton_seeker.settings.errors import SeekerError
from newton_seeker.world.field_file import load_field
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import Scenario, load_scenario

X, Y = 0.05 * np.indices((60, 40))
SOLID = (X > 2.49) & (Y > 0.99)
LIGHT = 10 * X + Y


def save(path, **changes):
    arrays = {"solid": SOLID, "value": LIGHT, "source": (1, 0.5, 2), "foot": (1, 0.6), **changes}
    np.savez_compressed(path, **{k: v for k, v in arrays.items() if v is not None})
    return path


def world(path, **settings):
    grid = {"field.kind": "grid", "field.file": str(path), "start.x": 1, "start.y": 1}
    return World(Scenario("", {**grid, **settings}))


def test_values_walls_and_source_lie_where_the_file_says(tmp_path):
    w = world(save(tmp_path / "f.npz"))
    assert w.field.value(1.23, 0.77, 0) == pytest.approx(13.07)
    assert math.isnan(w.field.value(2.7, 1.5, 0)) and math.isnan(w.field.value(-1, 1, 0))
    assert w.room.clearance(2.3, 1.4) == pytest.approx(0.175, abs=1e-6)
    assert w.field.peaks(0) == [(1, 0.5)]


def test_a_written_file_keeps_its_frame_and_states_its_format_and_signal(tmp_path):
    load_field(save(tmp_path / "a.npz", origin=(-1, -2), cell=0.1)).write(tmp_path / "b.npz")
    stored = np.load(tmp_path / "b.npz")
    assert (stored["format"], stored["signal"]) == (1, "light")
    assert world(tmp_path / "b.npz").field.value(1, 0, 0) == pytest.approx(11, abs=0.01)


def test_radio_fades_about_its_path_gain_and_two_radios_add_in_power(tmp_path):
    path = save(tmp_path / "a.npz", value=0 * X - 50)
    other = save(tmp_path / "b.npz", value=0 * X - 50, source=(2, 1, 1))
    one, two = world(path).field, world(path, **{"field.other_file": str(other)}).field
    levels = [one.value(x, y, 0) for x, y in zip(0.8 * X.ravel(), Y.ravel()) if y < 1.9]
    assert statistics.fmean(10 ** (0.1 * v + 5) for v in levels) == pytest.approx(1, abs=0.1)
    assert 2 < statistics.stdev(levels) < 5
    assert two.value(1, 1, 0) - one.value(1, 1, 0) == pytest.approx(3.0103)
    assert two.peaks(0) == [(1, 0.5), (2, 1)]
    with pytest.raises(SeekerError, match="must have the signal"):
        world(path, **{"field.other_file": str(save(tmp_path / "c.npz"))})


def test_someone_who_passes_takes_a_share_of_the_light(tmp_path):
    sensor = world(save(tmp_path / "f.npz"), **{"sensor.shadows": [[2, 3, 0.6]]}).sensor
    assert [sensor.read(t, 1, 1) for t in (1, 2, 3)] == pytest.approx([11, 4.4, 11])


def test_a_lamps_body_is_solid_and_casts_no_shadow():
    bare, solid = (World(load_scenario("house_light", {"field.body": r})) for r in (0, 0.2))
    assert solid.room.clearance(8.9, 4.3) == pytest.approx(0.1)
    assert solid.field.value(8.0, 4.3, 0) == bare.field.value(8.0, 4.3, 0) > 1000


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"room.plan": "flat"}, "brings its own walls"),
        ({"field.body": 0.1}, "for a formula"),
        ({"start.x": 2.8, "start.y": 1.5}, "there is room at"),
        ({"sensor.shadows": [[0, 1, 50]]}, "share in"),
        ({"field.file": "gone.npz"}, "no such file"),
    ],
)
def test_settings_that_do_not_fit_a_grid_are_named(tmp_path, settings, message):
    with pytest.raises(SeekerError, match=message):
        world(save(tmp_path / "f.npz"), **settings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"value": np.array([{}])}, "pickled"),
        ({"value": None}, "no array `value`"),
        ({"value": LIGHT.T}, "same size"),
        ({"solid": SOLID[0], "value": LIGHT[0]}, "same size"),
        ({"value": np.where(X == 0, np.nan, 1)}, r"nan at \[0, 0\]"),
        ({"value": LIGHT + np.inf}, "inf at"),
        ({"value": LIGHT * 1j}, "real numbers"),
        ({"value": LIGHT - 5}, "light must be 0 lx or more"),
        ({"signal": "radio"}, "runs from 0"),
        ({"signal": "sound"}, "light or radio"),
        ({"solid": 100 * SOLID}, "true and false"),
        ({"solid": SOLID | True}, "every cell"),
        ({"source": (1, 2)}, "3 finite numbers"),
        ({"source": (1, np.nan, 1)}, "3 finite numbers"),
        ({"source": (20, 10, 1)}, "off the grid"),
        ({"cell": 0}, "`cell` = 0"),
        ({"format": 2, "value": None}, "has format 2"),
    ],
)
def test_a_wrong_array_is_named(tmp_path, changes, message):
    with pytest.raises(SeekerError, match=rf"f\.npz: .*{message}"):
        load_field(save(tmp_path / "f.npz", **changes))


def test_a_huge_array_is_refused_by_its_header(tmp_path):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    )
    with zipfile.ZipFile(tmp_path / "f.npz", "w") as archive:
        archive.writestr("value.npy", header.getvalue())
    with pytest.raises(SeekerError, match="larger than the limit"):
        load_field(tmp_path / "f.npz")


def test_a_damaged_file_is_refused_or_read_rightly(tmp_path):
    file = load_field(save(tmp_path / "f.npz", origin=(-1, -1)))
    file.write(tmp_path / "f.npz")
    whole, rng, refused = (tmp_path / "f.npz").read_bytes(), random.Random(0), 0
    for n in range(300):
        data, at = bytearray(whole), rng.randrange(len(whole)) if n % 2 else -rng.randrange(1, 300)
        data[at] ^= 1 << rng.randrange(8)
        (path := tmp_path / f"{n}.npz").write_bytes(data if n % 7 else data[:at])
        try:
            file = load_field(path)
        except SeekerError:
            refused += 1
        else:
            assert np.allclose(file.value, LIGHT, 1e-3) and np.array_equal(file.solid, SOLID)
            assert (file.origin, file.foot) == ((-1, -1), (1, 0.6))
    assert refused > 150
