"""A small goal follower, in the place of Nav2. It drives straight, so it needs an open room."""

import math

from newton_seeker.control.motion import seen_from

TOLERANCE = 0.25  # m, as in Nav2's goal checker


def follow(pose, goal, top_speed=0.15):
    """The speed and yaw rate that take the robot from `pose` to `goal`, which may be None."""
    if goal is None or math.dist(pose[:2], goal[:2]) < TOLERANCE:
        return 0.0, 0.0
    ahead, left = seen_from(pose, *goal[:2])
    bearing = math.atan2(left, ahead)
    return top_speed * (abs(bearing) < 0.5), max(min(2 * bearing, 0.7), -0.7)
