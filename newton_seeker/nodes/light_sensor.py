"""The `light_sensor` node: lux from any light sensor that has a Linux IIO driver."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

from sensor_msgs.msg import Illuminance

from newton_seeker.drivers.iio import illuminance, light_channel
from newton_seeker.drivers.options import LightOptions
from newton_seeker.ros.declaration import read_options
from newton_seeker.ros.messages import stamp_at
from newton_seeker.ros.process import run_node
from newton_seeker.ros.reader import ReaderNode


class LightNode(ReaderNode):
    """Publishes Illuminance. It looks for the device each time, so it survives a replug."""

    def __init__(self) -> None:
        super().__init__("light_sensor")
        self._options = read_options(self, LightOptions)
        self.start(Illuminance, self._options.rate)

    def read(self) -> Any:
        channel = light_channel(Path(self._options.path), self._options.device)
        start = self.get_clock().now().nanoseconds
        message = Illuminance(illuminance=illuminance(channel))
        # A driver such as the BH1750's measures while the read blocks, for about 0.15 s.
        message.header.stamp = stamp_at((start + self.get_clock().now().nanoseconds) // 2)
        return message


def main() -> int:
    """Run the node."""
    return run_node(LightNode)


if __name__ == "__main__":
    sys.exit(main())
