"""The signal level of a Wi-Fi link."""

from __future__ import annotations

import re
from pathlib import Path

from newton_seeker.drivers.kernel import read_file
from newton_seeker.drivers.nl80211 import link_levels
from newton_seeker.settings.errors import SeekerError

_NO_LEVEL = -256  # what a level of zero becomes when the driver marks it as dBm


def wifi_level(table: Path, interface: str) -> float:
    """The signal level in dBm from a table like /proc/net/wireless, or else from nl80211.

    A Wi-Fi 7 driver leaves zeros in the table, and some kernels have no table. With no
    `interface`, the only one that has a level is taken.
    """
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
    return float(*levels.values())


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
