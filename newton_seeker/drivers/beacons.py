"""The identifiers that iBeacon and Eddystone-UID frames carry, which outlast a changing address."""

from __future__ import annotations

import re
import struct
import uuid
from collections.abc import Mapping
from typing import NamedTuple

from newton_seeker.settings.errors import SeekerError

_APPLE, _IBEACON = 0x004C, b"\x02\x15"  # then a UUID, a major and a minor, all big-endian
_EDDYSTONE, _UID = "0000feaa-0000-1000-8000-00805f9b34fb", b"\x00"  # then a power, and the UID

_UUID = r"([\da-f]{8}(?:-?[\da-f]{4}){3}-?[\da-f]{12})(?:[:/, ]+(\d+))?(?:[:/, ]+(\d+))?"
_NAMESPACE = r"(?:0x)?([\da-f]{20})(?:[-:/, ]*(?:0x)?([\da-f]{12}))?"


class BeaconId(NamedTuple):
    """An iBeacon's UUID with its major and minor, or an Eddystone's namespace and instance."""

    digits: str  # hexadecimal
    numbers: tuple[int, ...]
    text: str  # as `device` takes it

    def matches(self, heard: BeaconId) -> bool:
        """Whether `heard` has this identifier, whose later parts may have been left out."""
        numbers = heard.numbers[: len(self.numbers)]
        return heard.digits.startswith(self.digits) and numbers == self.numbers


def advertised_id(makers: Mapping[int, bytes], services: Mapping[str, bytes]) -> BeaconId | None:
    """The identifier in an advertisement's manufacturer data or service data, if it has one."""
    apple, eddystone = bytes(makers.get(_APPLE, b"")), bytes(services.get(_EDDYSTONE, b""))
    if apple.startswith(_IBEACON) and len(apple) >= 22:
        name, major, minor = struct.unpack_from(">16sHH", apple, 2)
        return BeaconId(name.hex(), (major, minor), f"{uuid.UUID(bytes=name)}:{major}:{minor}")
    if eddystone.startswith(_UID) and len(eddystone) >= 18:
        digits = eddystone[2:18].hex()
        return BeaconId(digits, (), f"{digits[:20]}:{digits[20:]}")
    return None


def parse_id(text: str) -> BeaconId | None:
    """UUID[:MAJOR[:MINOR]] or NAMESPACE[:INSTANCE]; None for other text, such as a name."""
    if match := re.fullmatch(_UUID, text.lower()):
        numbers = tuple(int(number) for number in match.groups()[1:] if number)
        if max(numbers, default=0) > 0xFFFF:
            raise SeekerError(f"device = {text}: an iBeacon's major and minor are 0 to 65535")
        return BeaconId(match[1].replace("-", ""), numbers, text)
    if match := re.fullmatch(_NAMESPACE, text.lower()):
        return BeaconId(match[1] + (match[2] or ""), (), text)
    return None
