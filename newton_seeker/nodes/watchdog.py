"""The `watchdog` node: a command time-out for bases that have none."""

from __future__ import annotations

import sys
import time
from dataclasses import dataclass
from typing import Any

from newton_seeker.ros.clock_watch import ClockWatch
from newton_seeker.ros.command_link import CommandLink
from newton_seeker.ros.declaration import read_options, uses_sim_time
from newton_seeker.ros.process import ANY_PUBLISHER, ProcessNode, run_node
from newton_seeker.settings.node import NodeSettings
from newton_seeker.settings.schema import setting


@dataclass(frozen=True)
class WatchdogOptions(NodeSettings):
    """The watchdog's parameters."""

    timeout: float = setting(0.5, "s", "Silence after which a moving base is stopped.", above=True)


class WatchdogNode(ProcessNode):
    """Sends zero if the last command, from anyone, was not zero and is old. Otherwise silent."""

    def __init__(self) -> None:
        super().__init__("watchdog")
        self._options = read_options(self, WatchdogOptions)
        self._base = CommandLink(self, self._options)
        self._clock_watch = ClockWatch(self) if uses_sim_time(self) else None
        self._subscription: Any = None
        self._moving_at: float | None = None
        self.every(0.05, self._check)

    def on_shutdown(self) -> None:
        if self._moving_at is not None:
            self._base.stop()

    def _check(self) -> None:
        # A process can hold a topic in one type only, so let go of the old one first.
        if self._subscription is not None and self._base.wanted_type() is not self._base.type:
            self.destroy_subscription(self._subscription)
            self._subscription = None
        if self._subscription is None:
            self._base.refresh()
            if self._base.type is not None:
                self._subscription = self.create_subscription(
                    self._base.type, "cmd_vel", self._on_command, ANY_PUBLISHER
                )
        timeout = self._options.timeout
        paused = False
        if self._clock_watch is not None:
            self._clock_watch.refresh()
            paused = self._clock_watch.paused
        if self._moving_at is not None and (paused or abs(self._now() - self._moving_at) > timeout):
            self._moving_at = None
            self._base.stop()
            cause = "/clock is not advancing" if paused else f"no command for {timeout:g} s"
            self.get_logger().warning(f"{cause}: stopped the base")

    def _now(self) -> float:
        if self._clock_watch is None:
            return time.monotonic()
        return float(self.get_clock().now().nanoseconds / 1e9)

    def _on_command(self, message: Any) -> None:
        self.get_logger().info(f"watching {self._subscription.topic_name}", once=True)
        twist = getattr(message, "twist", message)
        moving = twist.linear.x or twist.linear.y or twist.angular.z
        self._moving_at = self._now() if moving else None


def main() -> int:
    """Run the node."""
    return run_node(WatchdogNode)


if __name__ == "__main__":
    sys.exit(main())
