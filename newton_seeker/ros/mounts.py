"""Where TF says that the lidar and the sensor sit, as the parameters that would say the same."""

from __future__ import annotations

from typing import Any

from newton_seeker.ros.frames import Frames, Matrix, planar
from newton_seeker.settings.parameters import SPECS

_NO_MOUNTS = ("", "odom", "map", "world")  # frames that do not ride on the robot
_LEVEL = 0.7  # cosine of the most that a lidar may be tilted, for its scan to lie along the floor


def lidar_mount(frames: Frames, base_frame: str, frame: str) -> dict[str, Any]:
    """From the frame of a scan. It is empty if TF does not tell."""
    matrix = _on_base(frames, base_frame, frame)
    if matrix is None or abs(matrix[2, 2]) < _LEVEL:
        return {}
    pose = _named(("lidar_x", "lidar_y", "lidar_yaw"), matrix)
    return {**pose, "lidar_upside_down": bool(matrix[2, 2] < 0)}


def sensor_mount(frames: Frames, base_frame: str, frame: str) -> dict[str, Any]:
    """From the frame of a reading. It is empty if TF does not tell."""
    matrix = _on_base(frames, base_frame, frame)
    return {} if matrix is None else _named(("sensor_x", "sensor_y"), matrix)


def _on_base(frames: Frames, base_frame: str, frame: str) -> Matrix | None:
    """The base's frame may have the same prefix as `frame`, and may be only a footprint."""
    frame = frame.lstrip("/")
    prefix = frame[: frame.rfind("/") + 1]
    if frame.removeprefix(prefix) in _NO_MOUNTS:
        return None
    for base in (prefix + base_frame, base_frame, f"{prefix}base_footprint"):
        matrix = frames.transform(base, frame)
        if matrix is not None:
            return matrix if abs(matrix[:2, 3]).max() <= SPECS["lidar_x"].high else None
    return None


def _named(names: tuple[str, ...], matrix: Matrix) -> dict[str, float]:
    return {name: round(value, 4) + 0.0 for name, value in zip(names, planar(matrix))}
