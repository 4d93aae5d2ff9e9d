import math

import numpy as np

from newton_seeker import make_seeker
from newton_seeker.control.guard.scan import Scan
from newton_seeker.control.guard.speed_limit import Guard

ORIGIN = (0.0, 0.0, 0.0)


def test_false_returns_are_dropped_and_a_leg_that_one_beam_hits_is_kept():
    guard, p, rng = Guard(), make_seeker("burger").parameters, np.random.default_rng(0)
    passed, legs, speeds = 0, [], []
    for index in range(100):
        ranges = rng.normal(3.0, 0.01, 240)
        ranges[rng.choice(240, 8, replace=False)] = rng.uniform(0.16, 1.0, 8)
        ranges[0] = rng.normal(0.22, 0.005)
        beams = guard.see(index / 5, Scan(ranges, 0.0, math.tau / 240, 0.0, 100.0), ORIGIN, p)
        passed += np.count_nonzero(beams.ranges[1:] < 2.0)
        legs.append(beams.ranges[0] < 0.3)
        speeds.append([guard.top_speed(sign, ORIGIN, p) for sign in (1.0, -1.0)])
    assert passed <= 8  # of 800
    assert all(legs[2:])
    assert not any(ahead for ahead, _ in speeds)
    assert sum(behind > 0.2 for _, behind in speeds) >= 95
