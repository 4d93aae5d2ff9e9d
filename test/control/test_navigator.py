"""The goals that a navigator gets, and a search that is driven by nothing else."""

import math
import random
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from follower import follow

from newton_seeker.control.motion import seen_from
from newton_seeker.control.navigator import GoalSelector
from newton_seeker.control.seeker import Seeker
from newton_seeker.world.loop import simulate
from newton_seeker.world.scenario import load_scenario


def test_a_goal_is_sent_again_only_when_it_has_really_moved():
    seeker, rng = SimpleNamespace(goal=None, view=None), random.Random(0)
    selector, sent = GoalSelector(seeker), []
    for tick in range(200):
        pose = (tick / 100, 5.0, rng.uniform(-3, 3))
        y = 5.0 if tick < 100 else 5.5
        seeker.goal = seen_from(pose, 6 + rng.uniform(-0.09, 0.09), y + rng.uniform(-0.09, 0.09))
        sent += filter(None, [selector.update(pose)])
    assert np.allclose(sent, [(6, 5, 0), (6, 5.5, 0.1)], atol=0.1)


def test_a_goal_faces_along_the_end_of_the_route():
    route = np.array([(1, 1), (1, 3), (-1, 3), (-1.02, 3.05)])  # ahead, and then to the left
    view = SimpleNamespace(pose=(1, 1, math.pi / 2), route=route)
    goal = GoalSelector(SimpleNamespace(goal=(2, 2), view=view)).update((10, 0, 0))
    assert goal == pytest.approx((12, 2, math.pi / 2), abs=0.03)


def test_one_goal_at_the_robots_own_pose_ends_the_driving():
    seeker = SimpleNamespace(goal=None, view=None)
    selector = GoalSelector(seeker)
    assert selector.update((0, 0, 0)) is None
    seeker.goal = (2, 0)
    assert selector.update((0, 0, 0)) == (2, 0, 0)
    assert [selector.update((1, 0, 3), may_drive=False) for _ in range(2)] == [(1, 0, 3), None]
    assert selector.update((0, 0, 0)) == (2, 0, 0)
    seeker.goal = None
    assert [selector.update((1.9, 0, 1)) for _ in range(2)] == [(1.9, 0, 1), None]


def test_a_goal_that_nothing_follows_is_repeated_until_the_robot_moves():
    seeker = SimpleNamespace(goal=None, view=None)
    selector = GoalSelector(seeker)

    def times_sent(start, end, pose):
        for t in range(start, end):
            seeker.goal = seen_from(pose(t), 5, 0)
            if selector.update(pose(t), t=t):
                yield t

    assert list(times_sent(0, 20, lambda t: (0.001 * (t % 2), 0, 0))) == [0, 3, 9, 15]
    assert selector.ignored
    assert list(times_sent(20, 30, lambda t: (0, 0, 0.3 * t))) == []  # it turns to set off
    assert list(times_sent(30, 40, lambda t: (0.03 * t, 0, 0))) == []
    assert not selector.ignored
    assert list(times_sent(40, 45, lambda t: (2, 0, 0))) == [43]  # it has aborted
    assert list(times_sent(0, 5, lambda t: (2, 0, 0))) == [3]  # the clock has gone back
    assert list(times_sent(5, 30, lambda t: (4.8, 0, 0))) == []  # it has arrived
    assert not selector.ignored


class Followed(Seeker):
    """Its commands are those of a follower that knows only odometry and the goals."""

    def __init__(self, parameters):
        super().__init__(parameters)
        self.selector, self.sent = GoalSelector(self), []

    def observe_odometry(self, t, *pose):
        super().observe_odometry(t, *pose)
        self.pose = pose
        self.sent += filter(None, [self.selector.update(pose)])

    def command(self, t):
        super().command(t)
        return follow(self.pose, self.sent[-1] if self.sent else None)


def test_goals_alone_lead_a_follower_to_the_source():
    settings = {"law": "search", "goals_only": True, "duration": 70, "room.boxes": [[-3, -3, 4, 3]]}
    scenario = load_scenario("burger_light", {**settings, "odometry.x": 7, "odometry.heading": 2})
    seeker = Followed(scenario.parameters)
    trace = simulate(scenario, seeker)
    assert (trace.states[-1], trace["collisions"][-1]) == ("found", 0)
    assert trace.distances()[trace.states.index("found")] < 0.75
    assert len(seeker.sent) < 60
    assert all(math.dist(a[:2], b[:2]) >= 0.3 for a, b in pairwise(seeker.sent))
