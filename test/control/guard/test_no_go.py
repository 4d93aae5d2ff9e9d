import dataclasses
import math

import numpy as np
import pytest

from newton_seeker import Seeker, make_seeker
from newton_seeker.bench.building_worlds import DRIFT
from newton_seeker.bench.keep_out import gap
from newton_seeker.settings.parameters import LAWS
from newton_seeker.world.loop import run, simulate
from newton_seeker.world.scenario import load_scenario
from newton_seeker.world.trace import Trace

ZONE = [0.6, -0.3, 1.0, 0.3]  # on the straight way to the lamp


def scenario(**settings):
    start = {"start.x": 2.2, "start.y": 0.0, "start.heading": math.pi}
    return load_scenario("burger_light", {**start, **DRIFT, "duration": 40, **settings})


def drive(seeker, start, end):
    commands = set()
    for tick in range(start * 20, end * 20):
        seeker.observe(tick / 20, 100 + math.sin(tick))
        commands.add(seeker.command(tick / 20))
    return commands


@pytest.mark.parametrize("law", LAWS)
def test_no_law_enters_a_rectangle_and_search_goes_round_it(law):
    trace = simulate(scenario(law=law, keep_out=ZONE))
    assert 0 < gap(trace) < 0.5
    assert law != "search" or min(trace.distances()) < 0.5


def test_without_the_zone_it_would_cross_that_floor():
    trace = simulate(scenario(duration=20))
    trace.scenario = scenario(keep_out=ZONE)
    assert gap(trace) < 0


def test_it_keeps_out_of_a_mask():
    trace, edge = Trace(scenario(duration=20)), 1.5 + 1j * np.arange(-5.0, 5.0, 0.05)
    seeker = Seeker(trace.scenario.parameters)
    for tick, _ in enumerate(run(trace, seeker)):
        if tick % 20 == 0:
            t, x, y, heading = (trace[name][-1] for name in ("t", "x", "y", "heading"))
            seeker.observe_keep_out(t, (edge - complex(x, y)) * np.exp(-1j * heading))
    assert 1.5 + 0.124 < min(trace["x"]) < 1.8


def test_a_robot_that_starts_inside_does_not_move_and_says_why():
    seeker = make_seeker("burger", "light", keep_out=[1, 1, -1, -1])
    assert drive(seeker, 0, 2) == {(0, 0)}
    assert "inside a keep-out zone" in seeker.status.reason
    seeker.parameters = dataclasses.replace(seeker.parameters, keep_out=())
    assert drive(seeker, 2, 3) != {(0, 0)}
    seeker.observe_keep_out(3.0, [], inside=True)
    assert drive(seeker, 3, 4) == {(0, 0)}


def test_after_the_clock_has_gone_back_it_does_not_guess_where_the_zones_are():
    seeker = make_seeker("burger", "light", keep_out=ZONE)
    drive(seeker, 10, 11)
    assert drive(seeker, 0, 1) == {(0, 0)}
    assert "keep-out" in seeker.status.reason
    seeker.reset()
    assert drive(seeker, 1, 2) != {(0, 0)}
