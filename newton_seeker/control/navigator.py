"""Which goals to hand to a navigator that does the driving."""

from __future__ import annotations

import math

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.control.seeker import Seeker

GOAL_CHANGE = 0.3
"""Metres by which the goal must move to be sent again. Each goal makes a navigator plan anew."""

_LAST_LEG = 0.5  # m of the route's end that give the heading at the goal


class GoalSelector:
    """Turns a seeker's goal into the few poses, in the odometry's frame, that are worth sending."""

    def __init__(self, seeker: Seeker) -> None:
        self._seeker = seeker
        self._pose: Pose | None = None
        self.active: Pose | None = None  # the goal that the navigator is driving to

    def update(self, pose: Pose, may_drive: bool = True) -> Pose | None:
        """The goal to send now, if any. Call it straight after `observe_odometry(t, *pose)`."""
        self._pose = pose
        goal = self._seeker.goal if may_drive else None
        if goal is None:
            return self.stop()
        place = placed_at(pose, *goal)
        if self.active and math.dist(place, self.active[:2]) < GOAL_CHANGE:
            return None
        self.active = (*place, math.remainder(pose[2] + self._arrival_bearing(goal), math.tau))
        return self.active

    def stop(self) -> Pose | None:
        """The robot's own pose, which stops the navigator; None if it has no goal to give up."""
        active, self.active = self.active, None
        return self._pose if active else None

    def _arrival_bearing(self, goal: tuple[float, float]) -> float:
        """The direction of the route's last leg, from the robot's heading."""
        view = self._seeker.view
        if view is not None:
            for place in view.route[-2::-1]:
                dx, dy = view.route[-1] - place
                if math.hypot(dx, dy) >= _LAST_LEG:
                    return math.atan2(dy, dx) - view.pose[2]
        return math.atan2(goal[1], goal[0]) if math.hypot(*goal) >= GOAL_CHANGE else 0.0
