"""Lux from a light sensor that has a Linux IIO driver."""

from __future__ import annotations

import re
from pathlib import Path

from newton_seeker.drivers.kernel import read_file
from newton_seeker.settings.errors import SeekerError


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
        name = read_file(folder / "name").strip() if (folder / "name").is_file() else ""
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


def _number(path: Path) -> float:
    text = read_file(path).strip()
    try:
        return float(text)
    except ValueError:
        raise SeekerError(f"{path} holds {text[:40]!r}, not a number") from None
