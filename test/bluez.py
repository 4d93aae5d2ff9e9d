"""A stand-in for bluetoothd, on a private D-Bus that only its clients are told of."""

import asyncio
import subprocess
import threading

from dbus_fast import Message, MessageType, Variant
from dbus_fast.aio import MessageBus

ADAPTER = "/org/bluez/hci0"
MANAGER, PROPERTIES = "org.freedesktop.DBus.ObjectManager", "org.freedesktop.DBus.Properties"
CONFIG = """<busconfig><listen>{}</listen><auth>EXTERNAL</auth><policy context="default">
<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""


class BlueZ:
    """Every beacon advertises 20 times a second.

    As in BlueZ, a level that differs by less than 8 dB is passed on only under a proximity filter.
    """

    def __init__(self, folder):
        self.beacons = {}  # address: (name, level)
        self.ibeacons = {}  # address: the manufacturer data, as Apple's
        self.once_per_scan = False  # an adapter with a duplicate filter of its own
        self.scanning, self.filter = False, {}
        self._adapters, self._levels, self._reported = {}, {}, set()
        self.address = f"unix:path={folder}/bus"
        (folder / "bus.conf").write_text(CONFIG.format(self.address))
        self._daemon = subprocess.Popen(
            ["dbus-daemon", "--nofork", "--print-address", f"--config-file={folder}/bus.conf"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        assert self._daemon.stdout.readline(), "dbus-daemon did not start"
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._run(self._connect())

    def start(self):
        self._run(self._bus.request_name("org.bluez"))

    def plug_in(self, powered=True):
        self._run(self._set_adapter(powered))

    def close(self):
        self._run(self._disconnect())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()
        self._daemon.terminate()
        self._daemon.communicate()

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result(60)

    async def _connect(self):
        self._bus = await MessageBus(bus_address=self.address).connect()
        self._bus.add_message_handler(self._answer)
        self._advertiser = asyncio.create_task(self._advertise())

    async def _disconnect(self):
        self._advertiser.cancel()
        self._bus.disconnect()
        await self._bus.wait_for_disconnect()

    async def _set_adapter(self, powered):
        self.scanning = False
        adapter = {"Powered": Variant("b", powered), "Roles": Variant("as", ["central"])}
        self._adapters = {ADAPTER: {"org.bluez.Adapter1": adapter}}
        self._announce(ADAPTER, self._adapters[ADAPTER])

    def _announce(self, path, interfaces):
        body = [path, interfaces]
        self._bus.send(Message.new_signal("/", MANAGER, "InterfacesAdded", "oa{sa{sv}}", body))

    def _answer(self, call):
        if call.message_type != MessageType.METHOD_CALL:
            return None
        if call.member == "GetManagedObjects":
            self._levels.clear()
            return Message.new_method_return(call, "a{oa{sa{sv}}}", [self._adapters])
        if not self._adapters[call.path]["org.bluez.Adapter1"]["Powered"].value:
            return Message.new_error(call, "org.bluez.Error.NotReady", "Resource Not Ready")
        if call.member == "SetDiscoveryFilter":
            self.filter = {name: variant.value for name, variant in call.body[0].items()}
        else:
            self.scanning = {"StartDiscovery": True, "StopDiscovery": False}[call.member]
            self._reported.clear()
        return Message.new_method_return(call)

    async def _advertise(self):
        while True:
            await asyncio.sleep(0.05)
            for address, (name, level) in list(self.beacons.items()):
                if self.scanning and not (self.once_per_scan and address in self._reported):
                    self._reported.add(address)
                    self._report(address, name, level)

    def _report(self, address, name, level):
        path, changed = f"{ADAPTER}/dev_{address.replace(':', '_')}", {"RSSI": Variant("n", level)}
        if address not in self._levels:
            texts = {"Address": address, "Alias": name or address.replace(":", "-"), "Name": name}
            device = {key: Variant("s", text) for key, text in texts.items() if text}
            device.update(changed, Adapter=Variant("o", ADAPTER))
            if address in self.ibeacons:
                data = {0x004C: Variant("ay", self.ibeacons[address])}
                device["ManufacturerData"] = Variant("a{qv}", data)
            self._announce(path, {"org.bluez.Device1": device})
        elif "RSSI" in self.filter or abs(level - self._levels[address]) >= 8:
            body = ["org.bluez.Device1", changed, []]
            self._bus.send(
                Message.new_signal(path, PROPERTIES, "PropertiesChanged", "sa{sv}as", body)
            )
        else:
            return
        self._levels[address] = level
