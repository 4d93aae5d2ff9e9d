"""What the sensor nodes share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from newton_seeker.ros.process import ProcessNode
from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import setting

REMINDER = 10.0
"""Seconds after which a sensor node repeats why it is silent."""


@dataclass(frozen=True)
class ReaderOptions:
    """Parameters of the sensor nodes that poll."""

    rate: float = setting(1.0 / 0.15, "Hz", "Readings a second.", low=0.01, high=1000.0)
    device: str = setting("", "", "Which interface or sensor, if there is more than one.")


class ReaderNode(ProcessNode):
    """Publishes on `field`. When it cannot read, it says why, sends nothing, and keeps trying."""

    def start(self, kind: Any, rate: float) -> None:
        """Begin to publish messages of type `kind`."""
        self._publisher = self.create_publisher(kind, "field", 10)
        self.every(1.0 / rate, self._poll)

    def read(self) -> Any:
        """The next message."""
        raise NotImplementedError

    def _poll(self) -> None:
        try:
            self._publisher.publish(self.read())
        except SeekerError as error:
            self.get_logger().warning(str(error), throttle_duration_sec=REMINDER)
