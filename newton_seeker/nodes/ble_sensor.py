"""The `ble_sensor` node: the signal level of a Bluetooth Low Energy beacon, in dBm."""

from __future__ import annotations

import math
import sys
import time
from dataclasses import dataclass

from std_msgs.msg import Float64

from newton_seeker.drivers.ble import BeaconScanner
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.process import ProcessNode, run_node
from newton_seeker.ros.reader import REMINDER
from newton_seeker.settings.schema import setting


@dataclass(frozen=True)
class BleOptions:
    """The Bluetooth sensor's parameters."""

    device: str = setting("", "", "The beacon's address or name. Empty: list what is heard.")
    adapter: str = setting("", "", "The adapter, such as hci1. Empty: the first that is on.")


class BleNode(ProcessNode):
    """Publishes a Float64 on `field` for each advertisement, and says why when there are none."""

    def __init__(self) -> None:
        super().__init__("ble_sensor")
        options = read_options(self, BleOptions)
        publisher = self.create_publisher(Float64, "field", 10)
        self._scanner = BeaconScanner(
            options.device, options.adapter, lambda level: publisher.publish(Float64(data=level))
        )
        self._cause, self._warned_at = "", -math.inf

    def between_callbacks(self) -> float:
        self._scanner.listen(0.1)
        problem, now = self._scanner.problem, time.monotonic()
        cause = problem.partition(";")[0]  # what follows lists levels, which keep changing
        if problem and (cause != self._cause or now - self._warned_at > REMINDER):
            self.get_logger().warning(problem)
            self._cause, self._warned_at = cause, now
        return 0.0

    def on_shutdown(self) -> None:
        self._scanner.close()


def main() -> int:
    """Run the node."""
    return run_node(BleNode)


if __name__ == "__main__":
    sys.exit(main())
