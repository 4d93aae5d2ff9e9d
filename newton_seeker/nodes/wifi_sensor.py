"""The `wifi_sensor` node: the signal level of the connected access point, in dBm."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

from std_msgs.msg import Float64

from newton_seeker.drivers.options import WifiOptions
from newton_seeker.drivers.wifi import WifiLink
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.process import run_node
from newton_seeker.ros.reader import ReaderNode


class WifiNode(ReaderNode):
    """Publishes Float64."""

    def __init__(self) -> None:
        super().__init__("wifi_sensor")
        options = read_options(self, WifiOptions)
        self._link = WifiLink(
            Path(options.path), options.device, options.access_point, self.get_logger().warning
        )
        self.start(Float64, options.rate)

    def read(self) -> Any:
        return Float64(data=self._link.level())


def main() -> int:
    """Run the node."""
    return run_node(WifiNode)


if __name__ == "__main__":
    sys.exit(main())
