"""Which goals to hand to a navigator that does the driving."""

from __future__ import annotations

import math

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.control.seeker import Seeker

GOAL_CHANGE = 0.3
"""Metres by which the goal must move to be sent again. Each goal makes a navigator plan anew."""

_MOTION = (0.05, 0.2)  # m and rad, beyond which the robot has moved
_PATIENCE = 3.0  # s for which it may stand before a goal is first repeated
_REPEAT = 6.0  # s between repeats: each restarts Nav2's recoveries, of which one waits for 5 s
_LAST_LEG = 0.5  # m of the route's end that give the heading at the goal


class GoalSelector:
    """Turns a seeker's goal into the few poses, in the odometry's frame, that are worth sending."""

    def __init__(self, seeker: Seeker) -> None:
        self._seeker = seeker
        self._pose: Pose | None = None
        self.active: Pose | None = None  # the goal that the navigator is driving to
        self.ignored = False  # whether the robot stands, though it has a goal to drive to
        self._stand: Pose = (0.0, 0.0, 0.0)
        self._repeat_at = math.inf

    def update(self, pose: Pose, may_drive: bool = True, t: float | None = None) -> Pose | None:
        """The goal to send now, if any. Call it straight after `observe_odometry(t, *pose)`.

        Given the time, it repeats a goal that nothing follows: Nav2 drops a goal while it is not
        yet active, or when it aborts, and its goal topic has no reply.
        """
        self._pose = pose
        goal = self._seeker.goal if may_drive else None
        if goal is None:
            return self.stop()
        place = placed_at(pose, *goal)
        repeat = t is not None and self._is_due_again(t, pose)
        if self.active and math.dist(place, self.active[:2]) < GOAL_CHANGE and not repeat:
            return None
        self.active = (*place, math.remainder(pose[2] + self._arrival_bearing(goal), math.tau))
        return self.active

    def stop(self) -> Pose | None:
        """The robot's own pose, which stops the navigator; None if it has no goal to give up."""
        active, self.active, self.ignored = self.active, None, False
        return self._pose if active else None

    def _is_due_again(self, t: float, pose: Pose) -> bool:
        turn = abs(math.remainder(pose[2] - self._stand[2], math.tau))
        has_moved = math.dist(pose[:2], self._stand[:2]) > _MOTION[0] or turn > _MOTION[1]
        clock_went_back = self._repeat_at > t + _REPEAT
        is_there = not self.active or math.dist(pose[:2], self.active[:2]) < GOAL_CHANGE
        if has_moved or is_there or clock_went_back:
            self._stand, self._repeat_at, self.ignored = pose, t + _PATIENCE, False
        elif t >= self._repeat_at:
            self._repeat_at, self.ignored = t + _REPEAT, True
            return True
        return False

    def _arrival_bearing(self, goal: tuple[float, float]) -> float:
        """The direction of the route's last leg, from the robot's heading."""
        view = self._seeker.view
        if view is not None:
            for place in view.route[-2::-1]:
                dx, dy = view.route[-1] - place
                if math.hypot(dx, dy) >= _LAST_LEG:
                    return math.atan2(dy, dx) - view.pose[2]
        return math.atan2(goal[1], goal[0]) if math.hypot(*goal) >= GOAL_CHANGE else 0.0
