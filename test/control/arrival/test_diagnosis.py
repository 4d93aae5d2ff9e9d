import math

import pytest

from newton_seeker import Seeker
from newton_seeker.bench.worlds import draw
from newton_seeker.control.status import Cause
from newton_seeker.world.loop import run
from newton_seeker.world.trace import Trace

HEADING, REPEATS = Cause.FOLLOWS_HEADING.value, Cause.LASTING_ERRORS.value


def statuses(world, settings, seed=0):
    """One a second."""
    scenario = draw(world, seed, settings)
    seeker = Seeker(scenario.parameters)
    return [seeker.status for tick, _ in enumerate(run(Trace(scenario), seeker)) if not tick % 20]


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"law": "newton"},
        {"law": "gradient", "sensor.pattern": 5},
        {"robot": "turtlebot4"},
        {"yaw_rate": -0.35},
        {"sensor.pattern": 15},
    ],
)
def test_a_light_sensor_that_faces_forward_is_told_to_face_up(settings):
    said = statuses("lamp", {"sensor.pattern": 3, "duration": 110, **settings})
    assert set(said[-20:]) == {HEADING}
    assert "mount" in HEADING.reason


def test_the_warning_goes_once_the_mount_is_mended_and_the_lamp_found():
    scenario = draw("lamp", 0, {"duration": 140})

    class Mended(Seeker):
        def observe(self, t, reading):
            super().observe(t, reading * (1 + 0.5 * (t < 50) * math.cos(yaw_rate * t)))

    yaw_rate, seeker = scenario.parameters.yaw_rate, Mended(scenario.parameters)
    said = [seeker.status for _ in run(Trace(scenario), seeker)]
    assert HEADING in said
    assert said[-1].state == "found"
    seeker.observe(200, 100.0)  # after an outage it seeks again
    assert seeker.status.state == "seeking"
    assert seeker.status != HEADING


def test_an_antenna_with_a_deep_pattern_is_named():
    assert HEADING in statuses("radio", {"sensor.pattern": 6, "duration": 250})


def test_a_driver_that_repeats_its_values_is_named():
    assert REPEATS in statuses("radio", {"sensor.repeat": 8, "duration": 120})


@pytest.mark.parametrize(
    ("world", "settings"),
    [
        ("lamp", {"sensor.delay": 1.0}),
        ("lamp", {"robot": "turtlebot4", "law": "newton"}),
        ("dim lamp", {"sensor.relative_noise": 0, "sensor.step": 2}),
        ("odd lamp", {}),
        ("flat, drifting", {}),
        ("bowl", {}),
        ("radio", {"duration": 300}),
    ],
)
def test_a_sound_sensor_is_not_blamed(world, settings):
    assert not {HEADING, REPEATS} & set(statuses(world, {"duration": 120, **settings}))
