"""The `ble_sensor` node: the signal level of a Bluetooth Low Energy beacon, in dBm."""

from __future__ import annotations

import sys

from std_msgs.msg import Float64

from newton_seeker.drivers.ble import BeaconScanner
from newton_seeker.drivers.options import BleOptions
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.process import ProcessNode, run_node
from newton_seeker.ros.reader import Warner


class BleNode(ProcessNode):
    """Publishes a Float64 on `field` for each advertisement, and says why when there are none."""

    def __init__(self) -> None:
        super().__init__("ble_sensor")
        options = read_options(self, BleOptions)
        publisher = self.create_publisher(Float64, "field", 10)
        self._scanner = BeaconScanner(
            options.device, options.adapter, lambda level: publisher.publish(Float64(data=level))
        )
        self._warn = Warner(self)

    def between_callbacks(self) -> float:
        self._scanner.listen(0.1)
        self._warn(self._scanner.problem)
        return 0.0

    def on_shutdown(self) -> None:
        self._scanner.close()


def main() -> int:
    """Run the node."""
    return run_node(BleNode)


if __name__ == "__main__":
    sys.exit(main())
