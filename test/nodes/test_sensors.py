"""The light and Wi-Fi nodes, on files laid out as the kernel's, and on a stand-in for `iw`."""

import os
import time

import pytest

from newton_seeker import SeekerError
from newton_seeker.drivers import nl80211
from newton_seeker.drivers.iio import illuminance, light_channel
from newton_seeker.drivers.wifi import WifiLink, wifi_level

IW = """#!/bin/sh
cd "${0%/*}/links"
case "$#:$1:$3" in
1:dev:) echo 'phy#0'; for n in *; do [ -f "$n" ] && printf '\\tInterface %s\\n' "$n"; done; exit 0;;
3:dev:link) cat "$2" 2>/dev/null && exit;;
esac
echo 'command failed: No such device (-19)' >&2; exit 237
"""
HOME, NEXT_DOOR = "02:00:00:00:00:1a", "02:00:00:00:00:2b"
NOT_CONNECTED = "Not connected.\n"


@pytest.fixture(autouse=True)
def links(tmp_path, monkeypatch):
    """A folder with a file for each interface, which holds what `iw dev NAME link` prints."""
    (tmp_path / "bin" / "links").mkdir(parents=True)
    (tmp_path / "bin" / "iw").write_text(IW)
    (tmp_path / "bin" / "iw").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    return tmp_path / "bin" / "links"


def wifi_7_link(level, address=HOME):
    return (
        f"Connected to {address} (on wlan0)\n\tSSID: signal: -1 dBm\n"
        "\tLink 0 BSSID 02:00:00:00:00:11\n\t\tfreq: 5180.0\nMLD 02:00:00:00:00:10 stats:\n"
        f"\tRX: 900 bytes (7 packets)\n\tsignal: {level} dBm\n\ttx bitrate: 6.0 MBit/s\n"
    )


def wireless(folder, **levels):
    rows = [
        f"{n:>6}: 0000   54.  {level}  -256        0      0      0      0     12        0"
        for n, level in levels.items()
    ]
    (folder / "wireless").write_text(
        "\n".join(["Inter-| sta-|   Quality", " face | tus | link level", *rows])
    )
    return folder / "wireless"


def device(folder, number=0, **files):
    path = folder / f"iio:device{number}"
    path.mkdir(exist_ok=True)
    for name, value in files.items():
        (path / name).write_text(f"{value}\n")
    return path


def test_the_wifi_level_is_that_of_the_connected_or_the_named_interface(tmp_path):
    assert wifi_level(wireless(tmp_path, wlan1="  0 ", wlan0="-56."), "") == -56
    assert (
        wifi_level(wireless(tmp_path, wlan0="-56.", wlx00c0ca123456="-71 "), "wlx00c0ca123456")
        == -71
    )


@pytest.mark.parametrize(
    ("levels", "words"),
    [
        ({}, "no interface"),
        ({"wlan0": "  0 "}, "no signal level"),
        ({"wlan0": "-256"}, "no signal level"),
        ({"wlan0": " 78."}, "not in dBm"),
        ({"wlan0": "-50.", "wlan1": "-60."}, "set device"),
    ],
)
def test_no_wifi_level_is_made_up(tmp_path, levels, words):
    with pytest.raises(SeekerError, match=words):
        wifi_level(wireless(tmp_path, **levels), "")


@pytest.mark.parametrize("table", [{"wlan0": "  0 ", "wlan1": "  0 "}, {"wlan0": " 78."}, {}, None])
@pytest.mark.parametrize("interface", ["", "wlan0"])
def test_a_level_that_the_table_lacks_comes_from_nl80211(tmp_path, links, table, interface):
    (links / "wlan0").write_text(wifi_7_link(-47))
    (links / "wlan1").write_text(NOT_CONNECTED)
    path = tmp_path / "absent" if table is None else wireless(tmp_path, **table)
    assert wifi_level(path, interface) == -47


@pytest.mark.parametrize(
    ("outputs", "interface", "words"),
    [
        ([NOT_CONNECTED], "", "connect it to the access point; iw shows no link"),
        ([wifi_7_link(0)], "", "no signal level"),
        ([wifi_7_link(-50), wifi_7_link(-60)], "", "wlan0 and wlan1 are connected; set device"),
        ([wifi_7_link(-50)], "wlan9", "only wlan0.*No such device"),
    ],
)
def test_no_level_is_made_up_from_nl80211(tmp_path, links, outputs, interface, words):
    for number, output in enumerate(outputs):
        (links / f"wlan{number}").write_text(output)
    with pytest.raises(SeekerError, match=words):
        wifi_level(wireless(tmp_path, wlan0="  0 "), interface)


def test_without_iw_the_message_asks_for_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(nl80211, "_ADMIN_FOLDERS", [])
    with pytest.raises(SeekerError, match="if it is connected, install iw"):
        wifi_level(wireless(tmp_path, wlan0="  0 "), "")


@pytest.mark.parametrize("in_table", [True, False])
def test_the_levels_of_two_access_points_are_not_mixed(tmp_path, links, in_table):
    def connect(address, level):
        (links / "wlan0").write_text(wifi_7_link(level, address) if address else NOT_CONNECTED)
        return wireless(tmp_path, wlan0=f"{level}." if in_table else "  0 ")

    link = WifiLink(connect(HOME, -70), "", "", pytest.fail)
    assert link.level() == -70
    connect(None, -70)  # between the two, the table may still hold a level
    with pytest.raises(SeekerError, match="no link"):
        link.level()
    table = connect(NEXT_DOOR, -41)
    for each in (link, WifiLink(table, "", HOME.upper().replace(":", "-"), pytest.fail)):
        with pytest.raises(SeekerError, match=f"from {HOME} to {NEXT_DOOR}.*bssid {HOME}"):
            each.level()
    connect(HOME, -68)
    assert link.level() == -68


def test_without_iw_the_table_is_read_with_one_warning(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(nl80211, "_ADMIN_FOLDERS", [])
    warnings = []
    link = WifiLink(wireless(tmp_path, wlan0="-56."), "", "", warnings.append)
    assert [link.level(), link.level()] == [-56, -56]
    assert ["roam" in warning and "install iw" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    "files",
    [
        {"in_illuminance_input": 250.0, "in_illuminance_raw": 1, "in_illuminance_scale": 9},
        {"in_illuminance0_input": 250},
        {"in_illuminance_raw": 250, "in_illuminance_ir_raw": 3},
        {"in_illuminance_raw": 300, "in_illuminance_scale": 0.833333},
        {"in_illuminance0_raw": 120, "in_illuminance0_offset": 5, "in_illuminance_scale": 2},
    ],
)
def test_lux_is_the_processed_value_or_raw_plus_offset_times_scale(tmp_path, files):
    device(tmp_path, 0, name="mpu6050", in_accel_x_raw=4)
    device(tmp_path, 1, **files)
    assert illuminance(light_channel(tmp_path, "")) == pytest.approx(250, rel=1e-5)


def test_of_two_light_sensors_one_must_be_named(tmp_path):
    with pytest.raises(SeekerError, match="no light sensor"):
        light_channel(tmp_path, "")
    device(tmp_path, 0, name="bh1750", in_illuminance_raw=1)
    second = device(tmp_path, 1, name="tsl2591", in_illuminance_input="busy")
    with pytest.raises(SeekerError, match="set device"):
        light_channel(tmp_path, "")
    assert {light_channel(tmp_path, n).parent for n in ("tsl2591", "iio:device1", str(second))} == {
        second
    }
    with pytest.raises(SeekerError, match="'busy', not a number"):
        illuminance(light_channel(tmp_path, "tsl2591"))


def test_the_wifi_node_says_why_it_is_silent_and_follows_one_access_point(graph, links):
    from std_msgs.msg import Float64

    messages = graph.listen(Float64, "field")
    node = graph.start("wifi_sensor", path=wireless(graph.folder, wlan0="  0 "), rate=20)
    graph.wait(lambda: "no signal level" in graph.log(node))
    assert not messages
    (links / "wlan0").write_text(wifi_7_link(-47))
    assert graph.wait(lambda: messages)[-1].data == -47
    wireless(graph.folder, wlan0="-61.")
    graph.wait(lambda: messages[-1].data == -61)
    (links / "wlan0").write_text(wifi_7_link(-32, NEXT_DOOR))
    wireless(graph.folder, wlan0="-32.")
    graph.wait(lambda: f"roamed from {HOME} to {NEXT_DOOR}" in graph.log(node))
    assert -32 not in [message.data for message in messages]


def test_the_light_node_publishes_stamped_lux(graph):
    from sensor_msgs.msg import Illuminance

    messages = graph.listen(Illuminance, "field")
    device(graph.folder, in_illuminance_raw=100, in_illuminance_scale=0.5)
    graph.start("light_sensor", path=graph.folder)
    message = graph.wait(lambda: messages)[-1]
    assert message.illuminance == 50
    assert message.header.stamp.sec > 0


def test_a_slow_read_is_stamped_at_its_middle(graph):
    from sensor_msgs.msg import Illuminance

    def open_once_it_is_read():
        try:
            return os.open(channel, os.O_WRONLY | os.O_NONBLOCK)
        except OSError:
            return None

    messages = graph.listen(Illuminance, "field")
    channel = device(graph.folder, in_illuminance_input=1) / "in_illuminance_input"
    os.mkfifo(graph.folder / "slow")
    graph.start("light_sensor", path=graph.folder)
    graph.wait(lambda: messages)
    (graph.folder / "slow").replace(channel)  # a read now blocks until this test answers
    pipe, start = graph.wait(open_once_it_is_read), time.time()
    time.sleep(2.0)  # the measurement
    os.write(pipe, b"77")
    (graph.folder / "quick").write_text("1")
    (graph.folder / "quick").replace(channel)
    os.close(pipe)
    middle = (start + time.time()) / 2
    (message,) = graph.wait(lambda: [m for m in messages if m.illuminance == 77])
    stamp = message.header.stamp
    assert stamp.sec + stamp.nanosec / 1e9 == pytest.approx(middle, abs=0.5)
