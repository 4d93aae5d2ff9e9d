"""The way from the sensor: `field`, in whatever type it is published."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import Any

from rclpy.node import Node

from newton_seeker.records.members import default_member, number_at, numeric_members
from newton_seeker.ros.messages import nanoseconds
from newton_seeker.ros.process import ANY_PUBLISHER
from newton_seeker.settings.node import NodeSettings
from newton_seeker.settings.schema import suggestion


class ReadingLink:
    """Call `refresh` a few times a second. `deliver` gets each value and its stamp, or 0."""

    def __init__(
        self, node: Node, wiring: NodeSettings, deliver: Callable[[float, int], None]
    ) -> None:
        self._node, self._member, self._deliver = node, wiring.reading_field, deliver
        self._topic = node.resolve_topic_name("field")
        self.frame = ""  # of the last reading
        self._type = ""
        self._subscription: Any = None
        self._absent = self._unusable = ""
        self._fixed = bool(wiring.reading_type)
        if self._fixed:
            self._subscribe(wiring.reading_type)
        self.refresh()

    @property
    def problem(self) -> str:
        """Why no reading can arrive, if that is known."""
        return self._absent or self._unusable

    def refresh(self) -> None:
        """Look at who publishes."""
        types = {info.topic_type for info in self._node.get_publishers_info_by_topic(self._topic)}
        self._absent = ""
        if not types:
            self._absent = f"nobody publishes {self._topic}; start the sensor, or set field_topic"
        elif self._type not in types and (self._fixed or len(types) > 1):
            names = " and ".join(sorted({*types, self._type} - {""}))
            self._absent = (
                f"the types differ on {self._topic}: {names}; "
                "give each sensor a topic of its own, and check reading_type"
            )
        elif self._type not in types:
            self._subscribe(types.pop())

    def _subscribe(self, type_name: str) -> None:
        if self._subscription is not None:
            self._node.destroy_subscription(self._subscription)
        self._type, self._subscription, self._unusable = type_name, None, ""
        module, _, name = type_name.replace("/", ".").rpartition(".")
        try:
            kind = getattr(importlib.import_module(module), name)
        except (ImportError, AttributeError, ValueError, TypeError):
            self._unusable = f"{self._topic} is {type_name}, which is not installed or sourced here"
            return
        self._subscription = self._node.create_subscription(
            kind, "field", self._receive, ANY_PUBLISHER
        )

    def _receive(self, message: Any) -> None:
        member = self._member or default_member(message)
        value, self._unusable = number_at(message, member), ""
        if value is None:
            names = numeric_members(message)
            self._unusable = (
                f"{self._topic} is {self._type}, which has no number in `{member}`; "
                f"set reading_field to one of: {', '.join(names) or 'none'}"
                + (suggestion(member, names) if self._member else "")
            )
            return
        header = getattr(message, "header", None)
        stamp, self.frame = getattr(header, "stamp", None), getattr(header, "frame_id", "")
        self._deliver(value, 0 if stamp is None else nanoseconds(stamp))
