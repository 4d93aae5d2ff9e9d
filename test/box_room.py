"""A lidar in a rectangular room, which shares no code with the simulator's."""

import cmath
import math

import numpy as np

ANGLES = np.arange(360) * math.tau / 360
BOX = (-1.6, -1.2, 2.1, 1.7)


def ranges_in(box, pose, mount=(0.0, 0.0, 0.0, False), reach=8.0):
    """The range at each of ANGLES, from a lidar at (x, y, yaw, upside down) on the robot."""
    x, y, yaw, hangs = mount
    origin = complex(*pose[:2]) + complex(x, y) * cmath.exp(1j * pose[2])
    rays = np.exp(1j * (pose[2] + yaw + (-ANGLES if hangs else ANGLES) + 1e-9))
    across = (np.where(rays.real > 0, box[2], box[0]) - origin.real) / rays.real
    along = (np.where(rays.imag > 0, box[3], box[1]) - origin.imag) / rays.imag
    ranges = np.minimum(across, along)
    return np.where(ranges < reach, ranges, math.inf)
