"""The signal level of a Bluetooth Low Energy beacon, through bleak and BlueZ."""

from __future__ import annotations

import asyncio
import contextlib
import functools
import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from newton_seeker.drivers.beacons import BeaconId, advertised_id, parse_id
from newton_seeker.settings.errors import SeekerError

_NO_LEVEL = -127  # dBm; what bleak gives when BlueZ has none
_MOST = 20  # dBm; the highest level that an adapter can report
# Without both, BlueZ may pass on only a change of 8 dB or more, or of the advertised data.
_EVERY_ADVERTISEMENT = {"DuplicateData": True, "RSSI": _NO_LEVEL}

_MEMORY = 10.0  # s for which a device counts as heard
_SILENCE = 3.0  # s without the beacon, after which that is reported
_RESCAN = 0.5  # s without a beacon that was heard before, after which the scan starts afresh
_RETRY = 1.0  # s between attempts to reach the adapter
_REPLY = 5.0  # s that BlueZ gets to answer
_LISTED = 12


class _Device(NamedTuple):
    name: str
    level: int
    heard_at: float
    beacon: BeaconId | None


class BeaconPicker:
    """Picks one beacon's advertisements from all, by its address, its name or its identifier."""

    def __init__(self, wanted: str, now: float) -> None:
        self._wanted = wanted.strip()
        self._wanted_id = parse_id(self._wanted)
        self._devices: dict[str, _Device] = {}
        self._address = ""
        self._clashed_at, self._started_at = -math.inf, now
        self.heard_at = -math.inf

    def accept(
        self, address: str, name: str | None, level: int, now: float, beacon: BeaconId | None = None
    ) -> bool:
        """Note an advertisement, and return whether its level is a reading of the beacon."""
        if not _NO_LEVEL < level <= _MOST:
            return False
        known = self._devices.get(address)
        if known is None:  # phones keep changing their addresses
            self._devices = self._recent(now)
        else:  # these may come in only some of the advertisements
            name, beacon = name or known.name, beacon or known.beacon
        device = _Device(name or "", level, now, beacon)
        self._devices[address] = device
        if not self._is_wanted(address, device):
            return False
        # A beacon that changes its address never goes back to an old one; two of one name do.
        if address != self._address and self._address and known and self._is_wanted(address, known):
            self._clashed_at = now
        self._address, self.heard_at = address, now
        return now - self._clashed_at > _MEMORY

    def problem(self, now: float) -> str:
        """Why there are no readings, and what to do; empty if all is well or it is too early."""
        devices = self._recent(now)
        if now - self._clashed_at <= _MEMORY:
            alike = {address: d for address, d in devices.items() if self._is_wanted(address, d)}
            return f"several beacons match; set device to one address: {_listed(alike)}"
        if now - max(self.heard_at, self._started_at) < _SILENCE:
            return ""
        heard = f"heard: {_listed(devices)}" if devices else "nothing is heard"
        if not self._wanted:
            return f"set device to the beacon's address, name or identifier; {heard}"
        return f"no advertisement from {self._wanted}; check that it is on and in range; {heard}"

    def _is_wanted(self, address: str, device: _Device) -> bool:
        wanted = self._wanted.casefold()
        by_address = wanted.replace("-", ":") == address.casefold()
        by_id = bool(self._wanted_id and device.beacon and self._wanted_id.matches(device.beacon))
        return bool(wanted) and (by_address or by_id or wanted == device.name.strip().casefold())

    def _recent(self, now: float) -> dict[str, _Device]:
        return {a: d for a, d in self._devices.items() if now - d.heard_at <= _MEMORY}


def _listed(devices: dict[str, _Device]) -> str:
    """The strongest first. A name is anyone's text, so it is quoted."""
    strongest = sorted(devices.items(), key=lambda item: -item[1].level)
    entries = [
        " ".join(filter(None, (address, d.name and repr(d.name), d.beacon and d.beacon.text)))
        + f" {d.level} dBm"
        for address, d in strongest
    ]
    more = f", and {len(entries) - _LISTED} weaker" if entries[_LISTED:] else ""
    return ", ".join(entries[:_LISTED]) + more


class BeaconScanner:
    """Calls `deliver` with each level in dBm. It works only during `listen`, and has no thread."""

    def __init__(self, beacon: str, adapter: str, deliver: Callable[[float], None]) -> None:
        try:
            from bleak import BleakScanner
        except ImportError:
            raise SeekerError(
                "Bluetooth needs the bleak library: apt install python3-bleak, "
                "or on Ubuntu 22.04, pip install bleak"
            ) from None
        # bleak looks for the adapter's name among its own arguments before version 3.
        where = {"adapter": adapter} if adapter else {}
        bluez = {"filters": _EVERY_ADVERTISEMENT, **where}
        self._new_scan = functools.partial(
            BleakScanner, self._on_advertisement, bluez=bluez, **where
        )
        self._picker, self._deliver = BeaconPicker(beacon, time.monotonic()), deliver
        self._scan: Any = None
        self._fault = ""
        self._loop = asyncio.new_event_loop()
        self._task = self._loop.create_task(self._keep_scanning())

    @property
    def problem(self) -> str:
        """Why there are no readings, and what to do; or nothing."""
        return self._fault or self._picker.problem(time.monotonic())

    def listen(self, seconds: float) -> None:
        """Take in advertisements for a while."""
        self._loop.run_until_complete(asyncio.wait([self._task], timeout=seconds))
        if self._task.done():
            self._task.result()

    def close(self) -> None:
        """End the scan. BlueZ also does so when this process leaves the bus."""
        self._task.cancel()
        self._loop.run_until_complete(self._stop(timeout=1.0))
        for task in (tasks := asyncio.all_tasks(self._loop)):
            task.cancel()
        if tasks:
            self._loop.run_until_complete(asyncio.wait(tasks, timeout=1.0))
        self._loop.close()

    def _on_advertisement(self, device: Any, data: Any) -> None:
        beacon = advertised_id(data.manufacturer_data, data.service_data)
        if self._picker.accept(
            device.address, data.local_name, data.rssi, time.monotonic(), beacon
        ):
            self._deliver(float(data.rssi))

    async def _keep_scanning(self) -> None:
        """Scan afresh whenever the beacon is silent.

        Many adapters report a device once per scan, whatever BlueZ is asked. A new scan also
        brings back an adapter that was unplugged or switched off.
        """
        while True:
            try:
                scan = self._new_scan()
                await asyncio.wait_for(scan.start(), _REPLY)
            except Exception as error:  # bleak's own, and those of D-Bus that it lets through
                self._fault = _advice(error)
                await asyncio.sleep(_RETRY)
                continue
            self._scan, self._fault, started_at = scan, "", time.monotonic()
            while self._is_worth_keeping(started_at):
                await asyncio.sleep(0.2 * _RESCAN)
            await self._stop(_REPLY)

    def _is_worth_keeping(self, started_at: float) -> bool:
        now, heard_at = time.monotonic(), self._picker.heard_at
        return now - max(heard_at, started_at) < (_RESCAN if now - heard_at < _MEMORY else _SILENCE)

    async def _stop(self, timeout: float) -> None:
        scan, self._scan = self._scan, None
        if scan is not None:
            with contextlib.suppress(Exception):  # the next start tells what is wrong
                await asyncio.wait_for(scan.stop(), timeout)


def _advice(error: Exception) -> str:
    cause = str(error.args[0] if error.args and isinstance(error.args[0], str) else error)
    if isinstance(error, asyncio.TimeoutError):
        cause, remedy = "BlueZ does not answer", "run `systemctl restart bluetooth`"
    elif isinstance(error, (OSError, EOFError)):
        cause = "the system's D-Bus cannot be reached"
        remedy = "start dbus and bluetooth; a container needs the host's /run/dbus"
    elif "AccessDenied" in cause:
        remedy = "add this user to the group bluetooth"
    elif "DBus.Error" in cause:
        cause = f"BlueZ is not running ({cause})"
        remedy = "install bluez, and run `systemctl start bluetooth`"
    else:
        remedy = (
            "check that `bluetoothctl list` shows an adapter, "
            "and run `rfkill unblock bluetooth` and `bluetoothctl power on`"
        )
    return f"cannot scan for Bluetooth: {cause.partition('. ')[0].rstrip('.')}; {remedy}"
