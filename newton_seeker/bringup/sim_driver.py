"""The imagined source of `driver:=sim`, as a scenario. Free of ROS."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from newton_seeker.control.motion import Pose, placed_at
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.files import Document
from newton_seeker.settings.schema import check, setting
from newton_seeker.world.room import Room, RoomSpec
from newton_seeker.world.scenario import SETTINGS, Scenario

WORLD_SETTINGS = tuple(
    name for name in SETTINGS if name.startswith(("field.", "sensor.", "room.", "start.", "seed"))
)
"""The settings of a scenario that describe the source and the sensor."""

_USUAL_PLACE = (2.5, 1.0)  # m ahead and left; between the pillars of turtlebot3_world
_LAMP = {
    "field.kind": "lamp",
    "field.peak": 3000.0,
    "field.height": 1.2,
    "field.ambient": 15.0,
    "field.line_of_sight": True,
    "field.bounce": 0.05,
    "sensor.relative_noise": 0.01,
    "sensor.step": 0.83,
}
_RADIO = {
    "field.kind": "radio",
    "field.peak": -45.0,
    "field.height": 0.5,
    "field.falloff": 2.4,
    "field.wall_loss": 4.0,
    "sensor.noise": 2.0,
    "sensor.step": 1.0,
}


@dataclass(frozen=True)
class SimOptions:
    """The simulated sensor's parameters."""

    source: str = setting(
        "",
        "m",
        "X,Y of the source: in the frame of map or truth_topic, or else ahead and to the left of "
        "the start. Empty: 2.5 m ahead and 1 m to the left.",
    )
    map: str = setting("", "", "A map_server YAML file, whose walls shade the source.")
    truth_topic: str = setting(
        "", "", "Topic of the robot's true pose, such as amcl_pose. Empty: go by the odometry."
    )
    settings: str = setting(
        "", "", "A scenario's settings, as a YAML mapping: {sensor: rf, field.peak: -40}."
    )

    def scenario(self, true_start: Pose | None = None) -> Scenario:
        """The world of a robot that starts at `true_start`, or else where the settings say."""
        given = check(SETTINGS, Document(self.settings, "settings").mapping())
        if self.map:
            given["room.map"] = str(Path(self.map).expanduser().resolve())
        settings: dict[str, Any] = {**(_RADIO if given.get("sensor") == "rf" else _LAMP), **given}
        room = {n.removeprefix("room."): v for n, v in given.items() if n.startswith("room.")}
        grid = Room(RoomSpec(**room)).grid

        names = ("start.x", "start.y", "start.heading")
        x, y, heading = true_start or (given.get(name, 0.0) for name in names)
        if grid and self.truth_topic and not true_start:  # not known yet, so any will do
            x, y = grid.open_place_near(x, y)
        settings.update(zip(names, (x, y, heading)))

        if self.source:
            settings["field.x"], settings["field.y"] = _place(self.source)
        elif not given.keys() & {"field.x", "field.y", "field.file"}:
            place = placed_at((x, y, heading), *_USUAL_PLACE)
            settings["field.x"], settings["field.y"] = (
                grid.open_place_near(*place) if grid else place
            )
        return Scenario("", settings)


def _place(text: str) -> list[float]:
    words = text.strip("[]() ").split("," if "," in text else None)
    try:
        x, y = (SETTINGS["field.x"].convert("source", word) for word in words)
    except (SeekerError, ValueError):
        raise SeekerError(f"source = {text} is not X,Y in metres, such as 2.5,-1") from None
    return [x, y]
