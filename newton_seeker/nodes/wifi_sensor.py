"""The `wifi_sensor` node: the signal level of the connected access point, in dBm."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from std_msgs.msg import Float64

from newton_seeker.drivers.wifi import wifi_level
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.process import run_node
from newton_seeker.ros.reader import ReaderNode, ReaderOptions
from newton_seeker.settings.schema import setting


@dataclass(frozen=True)
class WifiOptions(ReaderOptions):
    """The Wi-Fi sensor's parameters."""

    path: str = setting("/proc/net/wireless", "", "The kernel's table of wireless statistics.")


class WifiNode(ReaderNode):
    """Publishes Float64."""

    def __init__(self) -> None:
        super().__init__("wifi_sensor")
        self._options = read_options(self, WifiOptions)
        self.start(Float64, self._options.rate)

    def read(self) -> Any:
        return Float64(data=wifi_level(Path(self._options.path), self._options.device))


def main() -> int:
    """Run the node."""
    return run_node(WifiNode)


if __name__ == "__main__":
    sys.exit(main())
