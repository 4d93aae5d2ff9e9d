"""What the sensor nodes share."""

from __future__ import annotations

import time
from typing import Any

from newton_seeker.drivers.options import ReaderOptions as ReaderOptions
from newton_seeker.ros.process import ProcessNode
from newton_seeker.settings.errors import SeekerError

REMINDER = 10.0
"""Seconds after which a sensor node repeats why it is silent."""


class ReaderNode(ProcessNode):
    """Publishes on `field`. When it cannot read, it says why, sends nothing, and keeps trying."""

    def start(self, kind: Any, rate: float) -> None:
        """Begin to publish messages of type `kind`."""
        self._publisher = self.create_publisher(kind, "field", 10)
        self._warn = Warner(self)
        self.every(1.0 / rate, self._poll)

    def read(self) -> Any:
        """The next message."""
        raise NotImplementedError

    def _poll(self) -> None:
        try:
            self._publisher.publish(self.read())
        except SeekerError as error:
            self._warn(str(error))


class Warner:
    """Logs a problem as soon as its cause, which is the part before any semicolon, is new."""

    def __init__(self, node: ProcessNode) -> None:
        self._logger = node.get_logger()
        self._cause, self._warned_at = "", 0.0

    def __call__(self, problem: str) -> None:
        cause, now = problem.partition(";")[0], time.monotonic()
        if problem and (cause != self._cause or now - self._warned_at > REMINDER):
            self._logger.warning(problem)
            self._cause, self._warned_at = cause, now
