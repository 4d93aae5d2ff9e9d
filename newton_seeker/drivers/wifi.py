"""The signal level of a Wi-Fi link."""

from __future__ import annotations

import re
from pathlib import Path

from newton_seeker.drivers.kernel import read_file
from newton_seeker.settings.errors import SeekerError

_NO_LEVEL = -256  # what a level of zero becomes when the driver marks it as dBm


def wifi_level(table: Path, interface: str) -> float:
    """The signal level in dBm from a table like /proc/net/wireless.

    After two lines of headings, the kernel (net/wireless/wext-proc.c) prints for each interface its
    name and a colon, its status, and then link, level and noise, each perhaps followed by a dot.
    With no `interface`, the only one that has a level is taken.
    """
    levels = {}
    for line in read_file(table).splitlines()[2:]:
        match = re.match(r"\s*(\S+):\s+[0-9a-f]+\s+-?\d+\.?\s+(-?\d+)", line)
        if match:
            levels[match[1]] = int(match[2])
    if not interface:
        connected = [name for name, level in levels.items() if _NO_LEVEL < level < 0]
        if len(connected) > 1:
            raise SeekerError(f"{table} lists {' and '.join(connected)}; set device to one")
        interface = next(iter(connected or levels), "")
    if interface not in levels:
        listed = f"only {', '.join(levels)}" if levels else "no interface"
        raise SeekerError(f"{table} lists {listed}; connect to the access point, or set device")
    level = levels[interface]
    if level > 0:
        raise SeekerError(f"the driver of {interface} gives its level as {level}, not in dBm")
    if not _NO_LEVEL < level < 0:
        raise SeekerError(f"{interface} has no signal level; connect it to the access point")
    return float(level)
