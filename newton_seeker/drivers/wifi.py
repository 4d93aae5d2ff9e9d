"""The signal level of a Wi-Fi link."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path

from newton_seeker.drivers.kernel import read_file
from newton_seeker.drivers.nl80211 import access_point, link_levels
from newton_seeker.settings.errors import SeekerError

_NO_LEVEL = -256  # what a level of zero becomes when the driver marks it as dBm


class WifiLink:
    """The level of one access point: `wanted`, or else the first that the link has.

    A link that has roamed reads another transmitter, in another place, so it gives no level.
    """

    def __init__(
        self, table: Path, interface: str, wanted: str, warn: Callable[[str], None]
    ) -> None:
        self._table, self._interface, self._warn = table, interface, warn
        self._wanted = wanted.lower().replace("-", ":")
        self._warned = False

    def level(self) -> float:
        """In dBm. The address is read after the level, so that a roam in between is noticed."""
        interface, level = _connected(self._table, self._interface)
        try:
            address = access_point(interface)
        except SeekerError as error:
            if self._wanted:
                raise SeekerError(f"cannot tell if {self._wanted} is connected: {error}") from None
            if not self._warned:
                self._warn(f"a roam to another access point would go unnoticed: {error}")
            self._warned = True
            return level
        self._wanted = self._wanted or address
        if address != self._wanted:
            raise SeekerError(
                f"{interface} has roamed from {self._wanted} to {address}, so there is no reading "
                f"until it is back; to pin it, run `nmcli connection modify NAME "
                f"802-11-wireless.bssid {self._wanted}` and `nmcli connection up NAME`"
            )
        return level


def wifi_level(table: Path, interface: str) -> float:
    """The signal level in dBm from a table like /proc/net/wireless, or else from nl80211.

    A Wi-Fi 7 driver leaves zeros in the table, and some kernels have no table. With no
    `interface`, the only one that has a level is taken.
    """
    return _connected(table, interface)[1]


def _connected(table: Path, interface: str) -> tuple[str, float]:
    try:
        levels = _table_levels(table, interface)
    except SeekerError as no_level:
        try:
            levels = link_levels(interface)
        except SeekerError as no_answer:
            raise SeekerError(f"{no_level}; {no_answer}") from None
        if not levels:
            raise SeekerError(f"{no_level}; iw shows no link either") from None
    if len(levels) > 1:
        raise SeekerError(f"{' and '.join(levels)} are connected; set device to one")
    name, level = levels.popitem()
    return name, float(level)


def _table_levels(table: Path, interface: str) -> dict[str, int]:
    """The level of each connected interface, or of the one that is named; at least one.

    After two lines of headings, the kernel (net/wireless/wext-proc.c) prints for each interface its
    name and a colon, its status, and then link, level and noise, each perhaps followed by a dot.
    """
    levels = {}
    for line in read_file(table).splitlines()[2:]:
        match = re.match(r"\s*(\S+):\s+[0-9a-f]+\s+-?\d+\.?\s+(-?\d+)", line)
        if match:
            levels[match[1]] = int(match[2])
    asked = {name: level for name, level in levels.items() if interface in ("", name)}
    if not asked:
        listed = f"only {', '.join(levels)}" if levels else "no interface"
        raise SeekerError(f"{table} lists {listed}; connect to the access point, or set device")
    connected = {name: level for name, level in asked.items() if _NO_LEVEL < level < 0}
    if connected:
        return connected
    name, level = next(iter(asked.items()))
    if level > 0:
        raise SeekerError(f"the driver of {name} gives its level as {level}, not in dBm")
    raise SeekerError(f"{name} has no signal level; connect it to the access point")
