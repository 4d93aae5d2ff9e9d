"""The Bluetooth node, with real bleak, against a stand-in for BlueZ. No adapter takes part."""

import shutil

import pytest

pytest.importorskip("rclpy", reason="ROS is not installed")

from std_msgs.msg import Float64

TAG, PHONE = "C4:7C:8D:6A:00:01", "5E:11:22:33:44:55"


@pytest.fixture(autouse=True)
def no_system_bus(tmp_path, monkeypatch):
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/absent")


@pytest.fixture
def bluez(tmp_path_factory, monkeypatch, no_system_bus):
    pytest.importorskip("bleak", reason="bleak is not installed")
    if not shutil.which("dbus-daemon"):
        pytest.skip("dbus-daemon is not installed")
    from bluez import BlueZ

    bluez = BlueZ(tmp_path_factory.mktemp("bus"))  # a socket's path must be short
    bluez.beacons = {PHONE: ("", -40), TAG: ("Key Tag", -67)}
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", bluez.address)
    yield bluez
    bluez.close()


@pytest.fixture
def adapter(bluez):
    bluez.start()
    bluez.plug_in()
    return bluez


def test_it_publishes_each_advertisement_of_its_beacon_and_ends_its_scan(graph, adapter):
    messages = graph.listen(Float64, "field")
    node = graph.start("ble_sensor", device=TAG.lower(), adapter="hci0")
    graph.wait_for_more(messages, 10)
    assert {message.data for message in messages} == {-67}
    assert adapter.filter["DuplicateData"]
    adapter.beacons[TAG] = ("Key Tag", -66)
    graph.wait(lambda: messages[-1].data == -66)

    del adapter.beacons[TAG]
    graph.wait(lambda: f"no advertisement from {TAG.lower()}" in graph.log(node))
    count = len(messages)
    node.terminate()
    assert graph.wait_for_exit(node) == 0
    assert len(messages) == count
    assert not adapter.scanning
    assert all("[WARN]" in line for line in graph.log(node).splitlines())


def test_it_finds_a_beacon_by_name_behind_the_adapters_duplicate_filter(graph, adapter):
    adapter.once_per_scan = True
    messages = graph.listen(Float64, "field")
    graph.start("ble_sensor", device="key tag")
    graph.wait_for_more(messages, 4)
    assert {message.data for message in messages} == {-67}


def test_it_follows_a_phone_that_is_an_ibeacon_to_its_next_address(graph, adapter):
    uuid, later = "e2c56db5-dffb-48d2-b060-d0f5a71096e0", "6F:11:22:33:44:66"
    frame = bytes.fromhex(f"0215 {uuid.replace('-', '')} 0001 0102 c5")
    adapter.ibeacons = {PHONE: frame, later: frame}
    messages = graph.listen(Float64, "field")
    graph.start("ble_sensor", device=f"{uuid}:1:258")
    graph.wait_for_more(messages, 3)
    adapter.beacons = {later: ("", -45), TAG: ("Key Tag", -67)}
    graph.wait(lambda: messages[-1].data == -45)
    assert {message.data for message in messages} == {-40, -45}


def test_with_no_beacon_named_it_lists_what_it_hears(graph, adapter):
    messages = graph.listen(Float64, "field")
    node = graph.start("ble_sensor")
    listing = f"name or identifier; heard: {PHONE} -40 dBm, {TAG} 'Key Tag' -67 dBm"
    graph.wait(lambda: listing in graph.log(node))
    assert not messages


def test_it_says_what_is_missing_and_goes_on_once_that_is_mended(graph, bluez):
    messages = graph.listen(Float64, "field")
    node = graph.start("ble_sensor", device=TAG)
    graph.wait(lambda: "systemctl start bluetooth" in graph.log(node))
    bluez.start()
    graph.wait(lambda: "No Bluetooth adapters found; check that `bluetoothctl" in graph.log(node))
    bluez.plug_in()
    graph.wait_for_more(messages, 3)
    bluez.plug_in(powered=False)
    graph.wait(lambda: "No powered Bluetooth adapters" in graph.log(node))
    bluez.beacons[TAG] = ("Key Tag", -50)
    bluez.plug_in()
    graph.wait(lambda: messages[-1].data == -50)


def test_without_a_bus_it_says_so(graph):
    pytest.importorskip("bleak", reason="bleak is not installed")
    node = graph.start("ble_sensor", device=TAG)
    graph.wait(lambda: "D-Bus cannot be reached" in graph.log(node))


def test_without_bleak_it_says_how_to_get_it(graph):
    code = (
        "import sys; sys.modules['bleak'] = None; "
        "from newton_seeker.nodes.ble_sensor import main; sys.exit(main())"
    )
    node = graph.start("ble_sensor", code=code)
    assert graph.wait_for_exit(node) == 2
    assert "pip install bleak" in graph.log(node)
    assert "Traceback" not in graph.log(node)
