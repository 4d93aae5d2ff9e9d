"""The markers of the robot, of its status and of a simulated world."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from visualization_msgs.msg import Marker

from newton_seeker.bringup.scene import FOOT, HEAD, VIEW, Scene
from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.ros import shapes
from newton_seeker.ros.messages import FRAME, pose_message
from newton_seeker.ros.shapes import Layer
from newton_seeker.ros.shapes import Triple as Triple
from newton_seeker.world.field_map import scene_box, smooth_map
from newton_seeker.world.fields import Field
from newton_seeker.world.people import RADIUS
from newton_seeker.world.room import Room
from newton_seeker.world.scenario import Scenario

WHITE, PINK = (1.0, 1.0, 1.0), (1.0, 0.35, 0.9)
_DARK, _GREY, _RED = (0.09, 0.09, 0.11), (0.6, 0.62, 0.66), (1.0, 0.1, 0.1)
_BROWN = (0.55, 0.38, 0.22)
_STATES = {"found": (0.45, 1.0, 0.55), "stopped": (1.0, 0.5, 0.4), "waiting": (1.0, 0.85, 0.4)}
_FIELD = ((0.04, 0.05, 0.14), (0.07, 0.17, 0.38), (0.08, 0.38, 0.52), (0.3, 0.68, 0.66))
_CELLS = 64  # along the longer side
_MOST_WALLS = 20_000  # the longest; a speckled map has millions
_LETTER, _COLUMNS, _LINES = 22, 76, 3  # pixels of a letter's height, and how many letters fit
_DARKEST = 0.1  # lx; light is coloured by its logarithm


class Legend(NamedTuple):
    """Which colour stands for which reading."""

    title: str
    ramp: Sequence[Triple]
    sensor: str
    low: float
    high: float

    def colours(self, readings: ArrayLike) -> NDArray[np.float64]:
        """The colour of each."""
        levels, (low, high) = self._levels(readings), self._levels((self.low, self.high))
        return shapes.shaded((levels - low) / ((high - low) or 1.0), self.ramp)

    def markers(self, scene: Scene, middle: float) -> list[Any]:
        """A bar at the foot of the view, `middle` pixels to the right, and its title and range."""
        name, y = f"legend of the {self.title}", -VIEW[1] / 2
        shares = np.linspace(0.0, 1.0, len(self.ramp))
        bar = [[scene.at(middle + 300 * (s - 0.5), y + up) for s in shares] for up in (6, 16)]
        colours, shown = np.array([self.ramp] * 2), np.ones((2, len(shares)), bool)
        low, high = (f"{v:.0f}" if abs(v) >= 10 else f"{v:.3g}" for v in (self.low, self.high))
        unit = {"light": "lx", "rf": "dBm"}.get(self.sensor, "")
        text, place = f"{self.title}: {low} to {high} {unit}".strip(), scene.at(middle, y + 31)
        return [
            shapes.sheet(name, np.array(bar), colours, shown, Layer.WRITING),
            shapes.writing(name, text, place, 0.8 * _LETTER * scene.pixel, WHITE),
        ]

    def _levels(self, readings: ArrayLike) -> NDArray[np.float64]:
        values = np.asarray(readings, float)
        return np.log(np.maximum(values, _DARKEST)) if self.sensor == "light" else values


def robot_markers(
    pose: Pose,
    radius: float,
    estimate: tuple[float, float] | None,
    status: str,
    frame: str = FRAME,
    scene: Scene | None = None,
    source_radius: float | None = None,
    legends: Sequence[Legend] = (),
    people: Sequence[tuple[float, float]] = (),
) -> list[Any]:
    """The robot, the seeker's estimate of the source with its radius, the status and legends.

    People are drawn with it, since they move as fast.
    """
    scene = scene or Scene((*pose[:2], 0.0), (-3.0, -3.0, 3.0, 3.0))
    pixel = scene.pixel
    radius = max(radius, 8 * pixel)
    body = shapes.marker(
        "robot", Marker.CYLINDER, (2 * radius, 2 * radius, 0.1), WHITE, Layer.ROBOT, pose
    )
    ends = (pose[:2], placed_at(pose, radius, 0.0))
    nose = shapes.line("heading", ends, 0.4 * radius, _DARK, Layer.ROBOT + 0.1)
    at = (*(estimate or (0.0, 0.0)), 0.0)
    guess = shapes.marker("estimate", Marker.SPHERE, (9 * pixel,) * 3, PINK, Layer.PLACES + 0.2, at)
    guess.action = Marker.ADD if estimate else Marker.DELETE
    rim = shapes.circle(estimate, source_radius) if estimate and source_radius else ()
    ring = shapes.line("radius", rim, 2.5 * pixel, PINK, Layer.PLACES)
    crowd = shapes.marker("people", Marker.SPHERE_LIST, (2 * RADIUS,) * 3, _BROWN, Layer.LINES)
    crowd.points = shapes.points(people)
    markers = [body, nose, guess, ring, crowd, *_status_markers(status or "no seeker", scene)]
    for n, legend in enumerate(legends):
        markers += legend.markers(scene, VIEW[0] * ((n + 0.5) / len(legends) - 0.5))
    return shapes.in_frame(markers, frame)


def _status_markers(status: str, scene: Scene) -> list[Any]:
    """The status above the floor, and dark panels behind it and behind the legends."""
    x, y = 0.53 * VIEW[0], VIEW[1] / 2
    corners = [
        scene.at(*corner)
        for low, high in ((y - HEAD, 1.05 * y), (-1.05 * y, FOOT - y))
        for corner in ((-x, low), (x, low), (x, high), (-x, high))
    ]
    text = textwrap.fill(status, _COLUMNS, max_lines=_LINES, placeholder=" ...")
    colour = _STATES.get(status.partition(":")[0], WHITE)
    return [
        shapes.quads("panels", corners, _DARK, Layer.PANEL),
        shapes.writing("status", text, scene.at(0, y - HEAD / 2), _LETTER * scene.pixel, colour),
    ]


def place_markers(markers: list[Any], origin: Pose, frame: str) -> None:
    """Move `world_markers` to where the world's origin lies in `frame`."""
    for marker in markers:
        z = marker.pose.position.z
        marker.header.frame_id, marker.pose = frame, pose_message(origin)
        marker.pose.position.z = z


def world_markers(scenario: Scenario, field: Field, t: float) -> list[Any]:
    """The field as a colour map, the sources, the walls, and what lies below the lidar."""
    return world_and_legend(scenario, field, t)[0]


def world_and_legend(scenario: Scenario, field: Field, t: float) -> tuple[list[Any], Legend]:
    """`world_markers`, and what the field's colours mean."""
    pixel = Scene((0.0, 0.0, 0.0), scene_box(scenario, field)).pixel
    places, values = smooth_map(scenario, field, t, _CELLS)
    known = np.isfinite(values)
    low, high = (np.nanmin(values), np.nanmax(values)) if known.any() else (0.0, 0.0)
    legend = Legend("field", _FIELD, scenario.parameters.sensor, low, high)
    tiles = shapes.sheet("field", places, legend.colours(values), known, Layer.FIELD)
    sources = shapes.marker("source", Marker.SPHERE_LIST, (16 * pixel,) * 3, _RED, Layer.PLACES)
    sources.points = shapes.points(field.peaks(t))
    segments = np.reshape(Room(scenario.room).segments, (-1, 4))
    lengths = np.hypot(*(segments[:, 2:] - segments[:, :2]).T)
    segments = segments[np.sort(np.argsort(-lengths)[:_MOST_WALLS])]
    walls = shapes.line("walls", segments, 2 * pixel, _GREY, Layer.WALLS, joined=False)
    boxes = np.reshape(scenario.room.low_boxes, (-1, 4))[:, [0, 1, 2, 1, 2, 3, 0, 3]]
    low_boxes = shapes.quads("low boxes", boxes, _BROWN, Layer.WALLS - 0.05)
    return [marker for marker in (tiles, sources, walls, low_boxes) if marker.points], legend
