"""The two sensor nodes, on files laid out as the kernel lays them out."""

import pytest

from newton_seeker import SeekerError
from newton_seeker.drivers.iio import illuminance, light_channel
from newton_seeker.drivers.wifi import wifi_level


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


def test_the_wifi_node_says_why_it_is_silent_and_then_follows_the_file(graph):
    from std_msgs.msg import Float64

    messages = graph.listen(Float64, "field")
    node = graph.start("wifi_sensor", path=wireless(graph.folder, wlan0="  0 "), rate=20)
    graph.wait(lambda: "no signal level" in graph.log(node))
    assert not messages
    wireless(graph.folder, wlan0="-61.")
    assert graph.wait(lambda: messages)[-1].data == -61


def test_the_light_node_publishes_stamped_lux(graph):
    from sensor_msgs.msg import Illuminance

    messages = graph.listen(Illuminance, "field")
    device(graph.folder, in_illuminance_raw=100, in_illuminance_scale=0.5)
    graph.start("light_sensor", path=graph.folder)
    message = graph.wait(lambda: messages)[-1]
    assert message.illuminance == 50
    assert message.header.stamp.sec > 0
