"""The sensor nodes' parameters. They need no ROS, so that a launch can check them first."""

from __future__ import annotations

import re
from dataclasses import dataclass

from newton_seeker.settings.errors import SeekerError
from newton_seeker.settings.schema import setting


@dataclass(frozen=True)
class ReaderOptions:
    """Parameters of the sensor nodes that poll."""

    rate: float = setting(1.0 / 0.15, "Hz", "Readings a second.", low=0.01, high=1000.0)
    device: str = setting("", "", "Which interface or sensor, if there is more than one.")


@dataclass(frozen=True)
class LightOptions(ReaderOptions):
    """The light sensor's parameters."""

    path: str = setting("/sys/bus/iio/devices", "", "The kernel's folder of IIO devices.")


@dataclass(frozen=True)
class WifiOptions(ReaderOptions):
    """The Wi-Fi sensor's parameters."""

    path: str = setting("/proc/net/wireless", "", "The kernel's table of wireless statistics.")
    access_point: str = setting(
        "", "", "The address (BSSID) to read. Empty: the first that the robot is connected to."
    )

    def __post_init__(self) -> None:
        if not re.fullmatch(r"|(?i:[\da-f]{2}([:-][\da-f]{2}){5})", self.access_point):
            raise SeekerError(
                f"access_point = {self.access_point} is not an address such as "
                "02:00:5e:10:00:01; `iw dev NAME link` shows it"
            )


@dataclass(frozen=True)
class BleOptions:
    """The Bluetooth sensor's parameters."""

    device: str = setting(
        "", "", "The beacon's address, name, iBeacon UUID or Eddystone UID. Empty: list them all."
    )
    adapter: str = setting("", "", "The adapter, such as hci1. Empty: the first that is on.")
