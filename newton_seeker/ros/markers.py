"""Build the markers that RViz draws."""

from __future__ import annotations

from typing import Any

import numpy as np
from geometry_msgs.msg import Point, Vector3
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker

from newton_seeker.control.motion import Pose
from newton_seeker.ros.messages import FRAME, pose_message
from newton_seeker.world.field_map import field_map
from newton_seeker.world.fields import Field
from newton_seeker.world.room import Room
from newton_seeker.world.scenario import Scenario

_CELLS = 70
_TEXT_SIZE = (0.08, 0.0, 0.18)  # m: the width of a space, nothing, and the height of a letter
_WHITE, _GREY = (1.0, 1.0, 1.0), (0.15, 0.15, 0.15)
_RED, _PINK = (0.9, 0.1, 0.1), (1.0, 0.3, 0.9)

Triple = tuple[float, float, float]


def _colour(rgb: Triple) -> Any:
    return ColorRGBA(r=rgb[0], g=rgb[1], b=rgb[2], a=1.0)


def _marker(
    name: str, kind: int, size: Triple, rgb: Triple, pose: Pose = (0.0, 0.0, 0.0), z: float = 0.0
) -> Any:
    scale = Vector3(x=size[0], y=size[1], z=size[2])
    marker = Marker(ns=name, type=kind, scale=scale, color=_colour(rgb), pose=pose_message(pose))
    marker.header.frame_id, marker.pose.position.z = FRAME, z
    return marker


def robot_markers(
    pose: Pose,
    radius: float,
    estimate: tuple[float, float] | None,
    status: str,
    frame: str = FRAME,
) -> list[Any]:
    """The robot with its heading, the seeker's estimate of the source, and its status."""
    body = _marker("robot", Marker.CYLINDER, (2 * radius, 2 * radius, 0.1), _GREY, pose, 0.05)
    nose = _marker("heading", Marker.ARROW, (2 * radius, 0.04, 0.04), _WHITE, pose, 0.13)
    above = (pose[0], pose[1] + radius + 0.35, 0.0)
    text = _marker("status", Marker.TEXT_VIEW_FACING, _TEXT_SIZE, _WHITE, above, 0.5)
    text.text = status.partition(";")[0].replace(": ", "\n", 1) or "no seeker"
    guess = _marker(
        "estimate", Marker.SPHERE, (0.16,) * 3, _PINK, (*(estimate or (0.0, 0.0)), 0.0), 0.3
    )
    guess.action = Marker.ADD if estimate else Marker.DELETE
    markers = [body, nose, text, guess]
    for marker in markers:
        marker.header.frame_id = frame
    return markers


def place_markers(markers: list[Any], origin: Pose, frame: str) -> None:
    """Move `world_markers` to where the world's origin lies in `frame`."""
    for marker in markers:
        z = marker.pose.position.z
        marker.header.frame_id, marker.pose = frame, pose_message(origin)
        marker.pose.position.z = z


def world_markers(scenario: Scenario, field: Field, t: float) -> list[Any]:
    """The field as a colour map, the sources and the walls."""
    from matplotlib import colormaps  # slow to import, and not needed on a robot

    xs, ys, values = field_map(scenario, field, t, _CELLS)
    cell = float(xs[1] - xs[0])
    tiles = _marker("field", Marker.CUBE_LIST, (cell, cell, 0.01), _WHITE, z=-0.02)
    low, high = np.nanmin(values), np.nanmax(values)
    colours = colormaps["viridis"]((values - low) / ((high - low) or 1.0))
    for row, column in np.argwhere(np.isfinite(values)):
        tiles.points.append(Point(x=float(xs[column]), y=float(ys[row])))
        tiles.colors.append(_colour(colours[row, column].tolist()))
    sources = _marker("source", Marker.SPHERE_LIST, (0.22,) * 3, _RED)
    sources.points = [Point(x=x, y=y) for x, y in field.peaks(t)]
    walls = _marker("walls", Marker.LINE_LIST, (0.05, 0.0, 0.0), _WHITE, z=0.02)
    for x1, y1, x2, y2 in Room(scenario.room).segments:
        walls.points += [Point(x=x1, y=y1), Point(x=x2, y=y2)]
    return [marker for marker in (tiles, sources, walls) if marker.points]
