"""Flat RViz markers, for a view from above.

RViz shades neither lines nor triangles that have a colour at each corner, so colours come out as
given. Its depth buffer is coarse in that view, which is why the layers lie so far apart.
"""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import Any

import numpy as np
from geometry_msgs.msg import Point, Vector3
from numpy.typing import ArrayLike, NDArray
from std_msgs.msg import ColorRGBA
from visualization_msgs.msg import Marker

from newton_seeker.control.motion import Pose
from newton_seeker.ros.messages import FRAME, pose_message

Triple = tuple[float, float, float]
Colour = Sequence[float]  # red, green, blue and perhaps alpha
Place = Sequence[float]

_TWO_TRIANGLES = [0, 1, 2, 0, 2, 3]


class Layer(float, Enum):
    """Heights in metres. A Map display, whose depth is biased, needs the field this far down."""

    FIELD = -0.5
    TINT = -0.2
    WALLS = -0.1
    MAPPED = -0.05
    LINES = 0.1
    ROBOT = 0.2
    PLACES = 0.4
    PANEL = 0.8
    WRITING = 1.0


def marker(
    name: str, kind: int, size: Triple, colour: Colour, z: float, pose: Pose = (0.0, 0.0, 0.0)
) -> Any:
    """Any marker, in the simulator's odometry frame."""
    scale = Vector3(x=float(size[0]), y=float(size[1]), z=float(size[2]))
    made = Marker(ns=name, type=kind, scale=scale, color=rgba(colour), pose=pose_message(pose))
    made.header.frame_id, made.pose.position.z = FRAME, float(z)
    return made


def rgba(colour: Colour) -> Any:
    """As a message."""
    r, g, b, a = (*map(float, colour), 1.0)[:4]
    return ColorRGBA(r=r, g=g, b=b, a=a)


def points(places: ArrayLike) -> list[Any]:
    """Places as messages."""
    return [Point(x=x, y=y) for x, y in np.asarray(places, float).reshape(-1, 2).tolist()]


def line(
    name: str, places: ArrayLike, width: float, colour: Colour, z: float, joined: bool = True
) -> Any:
    """One line through the places, or else one between each pair of them."""
    made = marker(name, Marker.LINE_STRIP if joined else Marker.LINE_LIST, (width, 0, 0), colour, z)
    made.points = points(places)
    return made


def circle(centre: Place, radius: float, sides: int = 48) -> NDArray[np.float64]:
    """Its outline, closed."""
    turns = np.linspace(0.0, math.tau, sides + 1)
    return np.column_stack((centre[0] + radius * np.cos(turns), centre[1] + radius * np.sin(turns)))


def quads(name: str, corners: ArrayLike, colour: Colour, z: float) -> Any:
    """Four-sided patches of one colour."""
    made = marker(name, Marker.TRIANGLE_LIST, (1, 1, 1), (1, 1, 1), z)
    each = points(corners)
    made.points = [each[first + k] for first in range(0, len(each), 4) for k in _TWO_TRIANGLES]
    made.colors = [rgba(colour)] * len(made.points)
    return made


def sheet(
    name: str, places: NDArray[Any], colours: NDArray[Any], shown: NDArray[Any], z: float
) -> Any:
    """A lattice of `places[row, column]`, shaded smoothly wherever four neighbours are `shown`."""
    index = np.arange(shown.size).reshape(shown.shape)
    cells = np.stack((index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]), axis=-1)
    order = cells[shown.ravel()[cells].all(axis=-1)][:, _TWO_TRIANGLES].ravel().tolist()
    each, tints = points(places), list(map(rgba, colours.reshape(shown.size, -1).tolist()))
    made = marker(name, Marker.TRIANGLE_LIST, (1, 1, 1), (1, 1, 1), z)
    made.points, made.colors = [each[n] for n in order], [tints[n] for n in order]
    return made


def shaded(shares: ArrayLike, ramp: Sequence[Triple]) -> NDArray[np.float64]:
    """The colours at these shares of the way along a ramp."""
    stops, at = np.linspace(0.0, 1.0, len(ramp)), np.nan_to_num(np.asarray(shares, float))
    return np.stack([np.interp(at, stops, channel) for channel in zip(*ramp)], axis=-1)


def writing(name: str, text: str, place: Place, height: float, colour: Colour) -> Any:
    """Centred text. RViz's font has only ASCII, and it takes a space for over a metre untold."""
    size, pose = (0.5 * height, 0.0, height), (place[0], place[1], 0.0)
    made = marker(name, Marker.TEXT_VIEW_FACING, size, colour, Layer.WRITING, pose)
    plain = unicodedata.normalize("NFKD", text.replace("±", "+/-").replace("−", "-"))
    made.text = plain.encode("ascii", "ignore").decode()
    return made


def in_frame(markers: Iterable[Any], frame: str) -> list[Any]:
    """The markers, numbered within each name. One with nothing to draw deletes its forerunner."""
    lists = (Marker.LINE_STRIP, Marker.LINE_LIST, Marker.TRIANGLE_LIST, Marker.SPHERE_LIST)
    done: list[Any] = []
    for each in markers:
        each.header.frame_id, each.id = frame, sum(other.ns == each.ns for other in done)
        if each.type in lists and len(each.points) < 1 + (each.type == Marker.LINE_STRIP):
            each.action = Marker.DELETE
        done.append(each)
    return done
