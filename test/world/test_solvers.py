"""Where sources are put, and what the solvers make of them."""

import math
import sys

import numpy as np
import pytest

from newton_seeker.world.field_file import load_field
from newton_seeker.world.plans import make_plan
from newton_seeker.world.solvers.placing import KINDS, place


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_a_source_stands_as_its_kind_does_and_a_robot_can_stand_beside_it(seed, kind):
    plan = make_plan("flat", seed % 3)
    field, (_, heights, (least, most), body) = place(kind, plan, seed).field, KINDS[kind]
    source = field.source[:2]
    assert least - 0.03 <= plan.clearance(*source) <= most + 0.03
    assert field.source[2] in heights
    assert (field.grid.clearance(*source) == 0) == (body > 0)
    assert field.grid.clearance(*field.foot) > 0.24 and math.dist(source, field.foot) <= 0.6


@pytest.fixture
def room(tmp_path):
    (tmp_path / "map.pgm").write_bytes(b"P5 30 20 255 " + 600 * b"\xfe")
    (tmp_path / "map.yaml").write_text("image: map.pgm\nresolution: 0.1\norigin: [5, -3, 0]\n")
    return tmp_path / "map.yaml"


def level_below(cli, room, kind):
    assert cli("field", kind, room.with_name("f.npz"), "--map", room)[0] == 0
    field = load_field(room.with_name("f.npz"))
    assert 5 < field.source[0] < 8 and -3 < field.source[1] < -1
    return field.value[
        tuple(np.rint(np.subtract(field.source[:2], field.origin) / 0.05).astype(int))
    ]


def test_a_bulb_gives_the_inverse_square_law_and_some_bounced_light(cli, room):
    pytest.importorskip("pyradiance")
    assert 1.1 < level_below(cli, room, "bulb") / (800 / (4 * math.pi * 1.3**2)) < 2.2


def test_a_radio_gives_the_free_space_gain_and_some_reflections(cli, room):
    pytest.importorskip("sionna")
    assert (
        0
        < level_below(cli, room, "ceiling_iso") - 20 * math.log10(0.1229 / (4 * math.pi * 2.28))
        < 5
    )


@pytest.mark.parametrize(
    ("kind", "name", "message"),
    [
        ("bulb", "f.npz", "pip install pyradiance"),
        ("tag", "f.npz", "pip install sionna-rt"),
        ("blub", "f.npz", "did you mean bulb"),
        ("bulb", "map.yaml", "must end in .npz"),
        ("bulb", "old.npz", "exists already"),
        ("bulb", "gone/f.npz", "cannot write"),
    ],
)
def test_what_is_missing_is_named(cli, room, monkeypatch, kind, name, message):
    for library in ("pyradiance", "drjit"):
        monkeypatch.setitem(sys.modules, library, None)
    room.with_name("old.npz").touch()
    status, _, errors = cli("field", kind, room.parent / name, "--map", room)
    assert (status, message in errors) == (2, True)
    assert not room.with_name("f.npz").exists()
