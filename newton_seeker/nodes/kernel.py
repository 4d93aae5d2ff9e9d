"""Read signal levels from the files that Linux offers. Free of ROS."""

from __future__ import annotations

import re
from pathlib import Path

from newton_seeker.control.errors import SeekerError

_NO_LEVEL = -256  # what a level of zero becomes when the driver marks it as dBm


def wifi_level(table: Path, interface: str) -> float:
    """The signal level in dBm from a table like /proc/net/wireless.

    After two lines of headings, the kernel (net/wireless/wext-proc.c) prints for each interface its
    name and a colon, its status, and then link, level and noise, each perhaps followed by a dot.
    With no `interface`, the only one that has a level is taken.
    """
    levels = {}
    for line in _read(table).splitlines()[2:]:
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


def light_channel(devices: Path, device: str) -> Path:
    """The file that holds an IIO light sensor's value.

    `device` is a folder in `devices`, or the driver's name; with none, there must be one sensor.
    """
    found = []
    for folder in [Path(device)] if Path(device).is_absolute() else sorted(devices.glob("*")):
        files = [
            file
            for ending in ("input", "raw")
            for file in sorted(folder.glob(f"in_illuminance*_{ending}"))
            if re.fullmatch(rf"in_illuminance\d*_{ending}", file.name)
        ]
        name = _read(folder / "name").strip() if (folder / "name").is_file() else ""
        if files and device in ("", name, folder.name, str(folder), f"{folder}/"):
            found.append(files[0])
    if not found:
        raise SeekerError(
            f"no light sensor {device + ' ' if device else ''}in {devices}; load its kernel driver"
        )
    if len(found) > 1:
        names = " and ".join(file.parent.name for file in found)
        raise SeekerError(f"{names} are light sensors; set device to one")
    return found[0]


def illuminance(channel: Path) -> float:
    """Lux: an `_input` file as it is, or (raw + offset)·scale, as in the kernel's sysfs-bus-iio."""
    value = _number(channel)
    if channel.name.endswith("_input"):
        return value

    def attribute(name: str, default: float) -> float:
        for stem in (channel.name.removesuffix("_raw"), "in_illuminance"):  # its own, or shared
            if (channel.parent / f"{stem}_{name}").is_file():
                return _number(channel.parent / f"{stem}_{name}")
        return default

    return (value + attribute("offset", 0.0)) * attribute("scale", 1.0)


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError as error:
        raise SeekerError(f"cannot read {path}: {error.strerror}") from None


def _number(path: Path) -> float:
    text = _read(path).strip()
    try:
        return float(text)
    except ValueError:
        raise SeekerError(f"{path} holds {text[:40]!r}, not a number") from None
