"""`newton-seeker report`, on bags as people have them."""

import csv
import json
import math
import random
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

pytest.importorskip("rosbags", reason="the bags extra is not installed")

from bags import EPOCH, illuminance, message, odometry, scan, twist, write_bag
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from newton_seeker.records.readings import Readings
from newton_seeker.records.trajectory import Track
from newton_seeker.report.recorded_run import Analysis, Run
from newton_seeker.report.recording import read_run
from newton_seeker.world.loop import World
from newton_seeker.world.scenario import load_scenario

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
SOURCE = (1.0, 0.5)
STORAGES = ["mcap", "sqlite3"]


def pose_at(t):
    heading = math.atan2(2 / 5 * math.cos(t / 5), 3 / 7 * math.cos(t / 7))
    return 3 * math.sin(t / 7), 2 * math.sin(t / 5), heading


def drive(seconds=40, ns="", pattern=0.0, stamp=lambda t: EPOCH + t, pose=pose_at, reading=None):
    """Odometry at 10 Hz, and a radio with 1 dB of noise at 5 Hz."""
    rng, rows = random.Random(0), []
    reading = reading or (lambda t, level: (f"{ns}/field", illuminance(stamp(t), level)))
    for tick in range(10 * seconds):
        t = tick / 10
        rows.append((t, f"{ns}/odom", odometry(EPOCH + t, *pose(t))))
        if tick % 2 == 0:
            x, y, heading = pose_at(t)
            dx, dy = SOURCE[0] - x, SOURCE[1] - y
            level = -45 - 24 * math.log10(math.hypot(dx, dy, 0.5)) + rng.gauss(0, 1)
            rows.append((t, *reading(t, level + pattern * math.cos(math.atan2(dy, dx) - heading))))
    return rows


def way(seconds):
    return sum(
        math.dist(pose_at(n / 10)[:2], pose_at(n / 10 + 0.1)[:2]) for n in range(10 * seconds)
    )


def storage_file(bag):
    (file,) = (file for file in bag.iterdir() if file.suffix != ".yaml")
    return file


@pytest.fixture
def report(cli):
    def run(*words):
        status, out, err = cli("report", *words, "--json")
        assert status == 0, err
        return json.loads(out)

    return run


@pytest.fixture
def refusal(cli):
    def run(*words):
        status, out, err = cli("report", *words)
        assert (status, out, err.count("\n")) == (2, "", 1), err
        return err

    return run


def test_a_run_is_summed_up_and_drawn(cli, report, tmp_path):
    said = ["waiting: no valid reading yet", "seeking: a", "seeking: a", "found: at it: yes"]
    rows = drive(220, pattern=3.0) + [(t, "/cmd_vel", twist(0.1, 0.3)) for t in range(220)]
    rows += [
        (t, "/seeker/status", message("std_msgs/String", s)) for t, s in zip((0, 2, 9, 200), said)
    ]
    rows += [(1, "/seeker/washout", message("std_msgs/Float64", 1.0))]
    bag = write_bag(tmp_path / "bag", sorted(rows, key=lambda row: row[0]))
    result = report(bag, "--plot", tmp_path / "run.png")
    assert (result["readings"], result["sensor"], result["notes"]) == (1100, "rf", [])
    assert result["sensor_rate"] == pytest.approx(5, rel=1e-4)
    assert result["duration"] == pytest.approx(220, abs=0.2)
    assert result["distance"] == pytest.approx(way(220), abs=0.1)
    assert result["noise"] == pytest.approx(1, rel=0.1)
    assert result["heading_amplitude"] == pytest.approx(3, abs=0.5)
    for place in (result["strongest"], result["source"]):
        assert math.dist((place["x"], place["y"]), SOURCE) < 0.5
    assert [
        (round(s["time"]), round(s["duration"]), s["state"], s["reason"]) for s in result["states"]
    ] == [
        (0, 2, "waiting", "no valid reading yet"),
        (2, 198, "seeking", "a"),
        (200, 20, "found", "at it: yes"),
    ]
    assert len(Image.open(tmp_path / "run.png").convert("RGB").getcolors(10**6)) > 500
    text = cli("report", bag)[1]
    assert "1100 readings on /field, taken as rf, at 5 Hz" in text
    assert "The source is within {radius:.2f} m of".format(**result["source"]) in text
    assert "| found   | at it: yes" in text


@pytest.mark.parametrize("radio", [(9.0, 2.0), (-3.0, -11.0), None])
def test_a_radio_far_from_the_path_or_none_gets_no_false_certainty(cli, report, tmp_path, radio):
    rng = random.Random(1)

    def reading(t, _):
        away = math.dist(pose_at(t)[:2], radio) if radio else 10.0
        return "/field", illuminance(EPOCH + t, -45 - 24 * math.log10(away) + rng.gauss(0, 2))

    bag = write_bag(tmp_path / "bag", drive(80, reading=reading))
    source = report(bag)["source"]
    assert not source["conclusive"]
    if radio:  # which is then about at the edge of a circle that holds it nine times in ten
        assert math.dist((source["x"], source["y"]), radio) < 1.1 * source["radius"]
    assert "cannot tell where the source is" in cli("report", bag)[1]


def test_no_dependence_on_heading_is_made_up(report, tmp_path):
    assert report(write_bag(tmp_path / "long", drive(220)))["heading_amplitude"] < 0.5
    assert report(write_bag(tmp_path / "short", drive(8)))["heading_amplitude"] is None


def test_one_turn_on_the_spot_in_a_long_straight_drive_shows_the_pattern(report, tmp_path):
    rng, rows = random.Random(0), []
    for t in np.arange(0, 200, 0.2):
        x, heading = 0.1 * (t - np.clip(t - 50, 0, 8)), math.tau * np.clip(t - 50, 0, 8) / 8
        level = -70 + x + 3 * math.cos(heading) + rng.gauss(0, 0.5)
        rows += [(t, "/odom", odometry(0, x, 0, heading)), (t, "/field", illuminance(0, level))]
    result = report(write_bag(tmp_path / "bag", rows))
    assert result["heading_amplitude"] == pytest.approx(3, abs=0.5)


@pytest.mark.parametrize(
    ("storage", "compression"),
    [(s, c) for s in STORAGES for c in (None, "file", "message")] + [("mcap", "storage")],
)
def test_every_format_reads_alike_as_a_folder_or_a_file(tmp_path, storage, compression):
    bag = write_bag(tmp_path / "bag", drive(5), storage, compression).rename(tmp_path / "a #1?")
    for path in (bag, bag / "metadata.yaml", storage_file(bag)):
        run = read_run(path)
        assert (len(run.readings.times), len(run.track.times), run.notes) == (25, 50, [])


@pytest.mark.parametrize("storage", STORAGES)
def test_a_split_bag_is_read_whole_with_no_metadata(report, tmp_path, storage):
    rows, bag = drive(12), tmp_path / "bag"
    bag.mkdir()
    for part in range(12):
        piece = [row for row in rows if int(row[0]) == part]
        shutil.move(storage_file(write_bag(tmp_path / f"bag_{part}", piece, storage)), bag)
    (bag / f"bag_12{next(bag.iterdir()).suffix}").touch()  # killed as it began the next
    result = report(bag)
    assert result["readings"] == 60
    assert result["distance"] == pytest.approx(way(12), abs=0.1)
    assert "bag_12" in result["notes"][0]


def test_a_missing_part_is_named(report, tmp_path):
    metadata = write_bag(tmp_path / "bag", drive(5)) / "metadata.yaml"
    text = metadata.read_text().replace("  - bag.mcap", "  - bag.mcap\n  - lost.mcap")
    metadata.write_text(text)
    assert report(tmp_path / "bag")["notes"] == ["lost.mcap is missing"]


@pytest.mark.parametrize(
    ("storage", "compression"),
    [("mcap", None), ("mcap", "storage"), ("mcap", "file"), ("sqlite3", None)],
)
@pytest.mark.parametrize("tail", [b"", bytes(5000)], ids=["cut", "zeros"])
def test_a_bag_that_was_cut_short_is_read_that_far(tmp_path, storage, compression, tail):
    file = storage_file(write_bag(tmp_path / "bag", drive(100), storage, compression))
    whole = read_run(file).readings.values
    data = file.read_bytes()
    file.write_bytes(data[: int(0.6 * len(data))] + tail)
    run = read_run(file.parent)
    count = len(run.readings.values)
    assert 0.3 * len(whole) < count < len(whole)
    assert run.readings.values[:-1].tolist() == whole[: count - 1].tolist()
    assert "damaged" in run.notes[0]


def test_damage_anywhere_gives_a_report_or_one_line(cli, tmp_path):
    rng = random.Random(1)
    for storage in STORAGES:
        file = storage_file(write_bag(tmp_path / storage, drive(2), storage))
        data = file.read_bytes()
        for _ in range(15):
            spoilt, start = bytearray(data), rng.randrange(len(data))
            spoilt[start : start + 40] = rng.randbytes(40)
            file.write_bytes(spoilt[: rng.choice([len(data), start + 20])])
            status, _, err = cli("report", file)
            assert (status, err.count("\n")) in [(0, 0), (2, 1)], err


def test_messages_in_a_write_ahead_log_count_and_the_bag_is_left_alone(report, tmp_path):
    file = storage_file(write_bag(tmp_path / "live", drive(10), "sqlite3"))
    database = sqlite3.connect(file, isolation_level=None)
    late = database.execute("SELECT * FROM messages WHERE id > 30").fetchall()
    database.execute("DELETE FROM messages WHERE id > 30")
    database.execute("PRAGMA journal_mode = WAL")
    database.executemany("INSERT INTO messages VALUES (?, ?, ?, ?)", late)
    bag = shutil.copytree(file.parent, tmp_path / "killed", ignore=shutil.ignore_patterns("*.yaml"))
    database.close()
    before = {each: each.read_bytes() for each in bag.iterdir()}
    assert report(bag)["readings"] == 50
    assert before == {each: each.read_bytes() for each in bag.iterdir()}


def as_humble_wrote_it(bag):
    database = sqlite3.connect(storage_file(bag))
    database.executescript(
        "DROP TABLE message_definitions; UPDATE schema SET schema_version = 3;"
        "ALTER TABLE topics DROP COLUMN type_description_hash"
    )
    database.close()
    return bag


def test_a_custom_type_comes_from_the_bag_or_from_a_sourced_package(
    report, refusal, tmp_path, monkeypatch
):
    texts = {"Level": "int8 WEAK=-90\nfloat32[] dbm", "Link": "std_msgs/Header header\nLevel level"}
    store = get_typestore(Stores.ROS2_JAZZY)
    for name, text in texts.items():
        store.register(get_types_from_msg(text, f"radio/msg/{name}"))
        (tmp_path / "share/radio/msg").mkdir(parents=True, exist_ok=True)
        (tmp_path / f"share/radio/msg/{name}.msg").write_text(text)

    def link(t, level):
        inner = store.types["radio/msg/Level"](np.array([level] if t else [], np.float32))
        return "/link", store.types["radio/msg/Link"](illuminance(0, 0).header, inner)

    bag = write_bag(tmp_path / "bag", drive(5, reading=link), "sqlite3", store=store)
    assert "--reading-field" in refusal(bag)
    assert "no number in `data`" in refusal(bag, "--field-topic", "link")
    assert "no number in `level.db.0`" in refusal(
        bag, "--field-topic=link", "--reading-field=level.db.0"
    )
    assert report(bag, "--reading-field", "level.dbm.0")["readings"] == 24
    assert "source the workspace" in refusal(as_humble_wrote_it(bag), "--reading-field=level.dbm.0")
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(tmp_path))
    assert report(bag, "--reading-field", "level.dbm[0]")["readings"] == 24


def test_humbles_bags_need_no_definitions_for_the_common_types(report, tmp_path):
    def rssi(t, level):
        return "/robot/wifi/rssi", message("std_msgs/Int32", round(level))

    rows = [(0, "/robot/speed", message("std_msgs/Float32", 1)), *drive(5, "/robot", reading=rssi)]
    result = report(as_humble_wrote_it(write_bag(tmp_path / "bag", rows, "sqlite3")))
    assert result["topics"] == {"reading": "/robot/wifi/rssi", "odometry": "/robot/odom"}
    assert (result["readings"], result["step"]) == (25, 1)


def test_two_robots_are_told_apart(report, refusal, tmp_path):
    rows = drive(5, "/tb1") + drive(8, "/tb2") + [(1, "/tb2/cmd_vel", twist(0, 0))]
    rows += [(1, "/tb1/odometry/filtered", odometry(0, 0, 0, 0))]
    bag = write_bag(tmp_path / "bag", rows)
    assert "/tb1/field or /tb2/field; choose with --field-topic" in refusal(bag)
    assert list(report(bag, "--field-topic", "tb1/field")["topics"].values()) == [
        "/tb1/field",
        "/tb1/odom",
    ]
    assert list(report(bag, "--odom-topic", "/tb2/odom")["topics"].values()) == [
        "/tb2/field",
        "/tb2/odom",
        "/tb2/cmd_vel",
    ]
    assert "/tb2/odom (nav_msgs/msg/Odometry)" in refusal(bag, "--field-topic", "lux")
    assert "not one of" in refusal(bag, "--odom-topic", "tb2/cmd_vel")


@pytest.mark.parametrize(
    "stamp",
    [lambda t: 0, lambda t: EPOCH, lambda t: t, lambda t: EPOCH + t - 2, lambda t: EPOCH + int(t)],
    ids=["zero", "stuck", "uptime", "offset", "whole seconds"],
)
def test_wrong_stamps_do_not_misplace_readings(tmp_path, stamp):
    run = read_run(write_bag(tmp_path / "bag", drive(5, stamp=stamp)))
    places = run.track.poses_at(run.readings.times)[:, :2]
    assert places == pytest.approx(np.array([pose_at(n / 5)[:2] for n in range(25)]), abs=1e-4)


@pytest.mark.parametrize("recorded", [lambda t: 4 * t, lambda t: math.ceil(t * 2) / 2 + t / 1e3])
def test_sound_stamps_win_over_a_slow_simulation_or_a_bursty_link(report, tmp_path, recorded):
    result = report(write_bag(tmp_path / "bag", [(recorded(t), *rest) for t, *rest in drive(20)]))
    assert result["sensor_rate"] == pytest.approx(5, rel=1e-3)
    assert result["duration"] == pytest.approx(20, abs=0.2)


@pytest.mark.parametrize("pause", [0, 60])
def test_the_way_is_joined_where_the_odometry_starts_again(tmp_path, pause):
    def pose(t):
        if t < 10:
            return pose_at(t)
        (x, y, heading), (x0, y0, turn) = pose_at(t), pose_at(10)
        place = complex(x - x0, y - y0) * complex(math.cos(turn), -math.sin(turn))
        return place.real, place.imag, heading - turn

    rows = drive(20, pose=pose, stamp=lambda t: 0)
    run = read_run(write_bag(tmp_path / "bag", [(t + pause * (t >= 10), *r) for t, *r in rows]))
    assert math.dist(run.track.poses[-1, :2], pose_at(19.9)[:2]) < 0.25  # one step is lost
    assert run.track.length == pytest.approx(way(20), abs=0.15)
    assert "jumps in the odometry" in run.notes[0]


def test_readings_with_no_odometry_or_no_value_stay_out_of_the_survey(report, tmp_path):
    def reading(t, level):
        return "/field", illuminance(EPOCH + t, math.nan if t < 1 else 0.0 if t < 2 else level)

    rows = [r for r in drive(30, reading=reading) if r[1] == "/field" or not 10 < r[0] < 20]
    result = report(write_bag(tmp_path / "bag", rows), "--survey", tmp_path / "room.csv")
    assert (result["readings"], result["invalid_readings"]) == (140, 10)
    header, *lines = (tmp_path / "room.csv").read_text().splitlines()
    assert header == "x,y,reading"
    assert len(lines) == result["placed_readings"] == 140 - 45


@pytest.mark.parametrize(
    ("sensor", "value"),
    [
        ("rf", lambda level: level),
        ("light", lambda level: 10 ** (level / 10 + 7)),
        ("raw", lambda level: 1e-3 * (level + 50)),
    ],
)
def test_the_replay_command_fits_the_bag(cli, tmp_path, sensor, value):
    def reading(t, level):
        return "/field", illuminance(EPOCH + t, value(level))

    rows = drive(60, reading=reading, pose=lambda t: np.add(pose_at(t), (40, -30, 0)))
    bag = write_bag(tmp_path / "bag", rows)
    words = shlex.split(
        cli("report", bag, "--survey", tmp_path / "my room.csv")[1].splitlines()[-1]
    )
    status, out, _ = cli(*words[words.index("simulate") :], "--duration", 2, "--json")
    run = json.loads(out)
    assert (status, run["sensor"], run["state"]) == (0, sensor, "seeking")
    assert run["final_distance"] == pytest.approx(math.hypot(*SOURCE), abs=0.6)


@pytest.mark.parametrize(
    ("script", "program"),
    [
        ("bin/newton-seeker", "newton-seeker"),
        ("lib/newton_seeker/newton-seeker", "ros2 run newton_seeker newton-seeker"),
        ("newton_seeker/__main__.py", shlex.join([sys.executable, "-m", "newton_seeker"])),
    ],
    ids=["pip", "colcon", "module"],
)
def test_the_replay_command_fits_the_install(cli, tmp_path, monkeypatch, script, program):
    (tmp_path / script).parent.mkdir(parents=True)
    (tmp_path / script).touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr(sys, "argv", [str(tmp_path / script)])
    out = cli("report", write_bag(tmp_path / "bag", drive(60)), "--survey", tmp_path / "a.csv")[1]
    assert out.splitlines()[-1].startswith(f"  {program} simulate ")


def test_a_falling_count_is_turned_round(report, tmp_path):
    def counts(t, level):
        return "/light", message("std_msgs/UInt16", round(1023 - 10 * (level + 70)))

    bag = write_bag(tmp_path / "bag", drive(120, reading=counts))
    result = report(bag, "--reading-gain=-1", "--reading-offset", 1023)
    assert result["sensor"] == "light"
    assert math.dist((result["strongest"]["x"], result["strongest"]["y"]), SOURCE) < 0.6


@pytest.mark.parametrize("rows", [drive(3, pose=lambda t: (1, 2, t)), drive(1)[:2]])
def test_a_robot_that_stood_still_is_reported_but_gives_no_survey(report, refusal, tmp_path, rows):
    bag = write_bag(tmp_path / "bag", rows)
    result = report(bag, "--plot", tmp_path / "run.png")
    assert (result["distance"], result["source"]) == (0, None)
    assert "stayed in one place" in refusal(bag, "--survey", tmp_path / "room.csv")
    assert not (tmp_path / "room.csv").exists()


@pytest.mark.parametrize("storage", STORAGES)
def test_memory_does_not_grow_with_unused_topics(tmp_path, storage):
    wide = scan(0, np.ones(10_000))
    rows = sorted(drive(20) + [(n / 20, "/scan", wide) for n in range(400)], key=lambda r: r[0])
    file = storage_file(write_bag(tmp_path / "bag", rows, storage))
    read_run(file)
    tracemalloc.start()
    assert len(read_run(file).readings.times) == 100
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < file.stat().st_size / 4


@pytest.mark.parametrize(
    ("content", "said"),
    [(b"", "not a ROS 2 bag"), (b"x,y\n", "not a ROS 2 bag"), (b"#ROSBAG V2.0\n", "ROS 1")],
)
@pytest.mark.parametrize("name", ["file.mcap", "file.db3", "file.txt"])
def test_a_file_that_is_no_bag_gets_one_line(refusal, tmp_path, name, content, said):
    (tmp_path / name).write_bytes(content)
    assert said in refusal(tmp_path / name)


def test_wrong_paths_get_one_line(refusal, tmp_path):
    bag = write_bag(tmp_path / "monday", drive(1))
    assert "no such file" in refusal(tmp_path / "tuesday")
    assert "name one of the bags in it: monday" in refusal(tmp_path)
    assert "belongs to a bag" in refusal(bag, "--survey", storage_file(bag))
    assert "cannot write" in refusal(bag, "--survey", tmp_path / "none" / "room.csv")
    assert "must end in" in refusal(bag, "--plot", tmp_path / "run.gif")
    assert "check --sensor" in refusal(bag, "--sensor", "light")
    only = write_bag(tmp_path / "only", [row for row in drive(1) if row[1] == "/field"])
    assert "no odometry" in refusal(only)


@pytest.mark.parametrize(
    ("hidden", "status", "said"), [("rclpy", 0, "5 readings"), ("rosbags", 2, "pip install")]
)
def test_it_needs_rosbags_but_not_ros(tmp_path, hidden, status, said):
    code = (
        f"import sys; sys.modules[{hidden!r}] = None; import newton_seeker.cli as c; exit(c.main())"
    )
    bag = write_bag(tmp_path / "bag", drive(1))
    done = subprocess.run(
        [sys.executable, "-c", code, "report", bag], capture_output=True, text=True
    )
    assert done.returncode == status
    assert said in done.stdout + done.stderr


@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_gets_a_progress_bar(cli, tmp_path, monkeypatch, terminal):
    monkeypatch.setattr("newton_seeker.report.bag._BAR_DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    status, out, err = cli("report", write_bag(tmp_path / "bag", drive()), "--json")
    assert (status, json.loads(out)["readings"]) == (0, 200)
    assert ("/600 " in err) == terminal


@pytest.mark.skipif(not DATA.is_dir(), reason="rosbag2's own test bags are absent")
@pytest.mark.parametrize("name", ["talker_mcap", "talker_sqlite3"])
def test_a_bag_of_other_things_lists_its_topics(refusal, tmp_path, name):
    bag = DATA / "bags" / name
    assert "/topic (std_msgs/msg/String)" in refusal(bag)
    cut = tmp_path / storage_file(bag).name
    cut.write_bytes(storage_file(bag).read_bytes()[:-2000])
    assert "/topic (std_msgs/msg/String)" in refusal(cut)


@pytest.mark.skipif(not DATA.is_dir(), reason="the measured survey is absent")
def test_a_measured_track_keeps_its_peak_through_a_bag(report, tmp_path):
    original, rows = DATA / "ble_flat" / "calibration_df.csv", []
    for row in csv.DictReader(original.read_text().splitlines()):
        stamp, pose = float(row["ts"]) / 1e9, (float(row[key]) for key in ("x", "y", "heading"))
        rows.append((stamp - EPOCH, "/odom", odometry(stamp, *pose)))
        if row["rssi_1"]:
            rows.append((stamp - EPOCH, "/rssi", message("std_msgs/Float32", float(row["rssi_1"]))))
    result = report(write_bag(tmp_path / "bag", rows), "--survey", tmp_path / "flat.csv")
    assert (result["sensor_rate"], result["step"]) == pytest.approx((3, 0), rel=0.01)
    assert result["readings"] == sum(row[1] == "/rssi" for row in rows)

    def peak(field):
        (tmp_path / "flat.yaml").write_text(json.dumps({"field": {"kind": "survey", **field}}))
        return World(load_scenario(str(tmp_path / "flat.yaml"))).field.peaks(0.0)[0]

    truth = peak({"file": str(original), "column": "rssi_1"})
    assert math.dist(peak({"file": "flat.csv"}), truth) < 0.5
    assert math.dist((result["strongest"]["x"], result["strongest"]["y"]), truth) < 0.5


@pytest.mark.skipif(not DATA.is_dir(), reason="the measured survey is absent")
def test_on_a_measured_drive_the_radius_is_true_and_the_estimate_beats_the_strongest_place():
    with (DATA / "ble_flat" / "calibration_df.csv").open() as file:
        drive = {
            name: np.array([float(c or "nan") for c in cells])
            for name, *cells in zip(*csv.reader(file))
        }
    radios = np.loadtxt(DATA / "ble_flat" / "anchors.csv", delimiter=",", skiprows=1)
    times = (drive["ts"] - drive["ts"][0]) / 1e9
    track = Track(times, np.column_stack([drive[name] for name in ("x", "y", "heading")]))
    errors = []
    for number, x, y, _ in radios:
        readings = Readings(times, drive[f"rssi_{number:g}"])
        analysis = Analysis(Run({}, readings, False, track, np.empty((0, 3)), [], []))
        estimate, radius = analysis.source.estimate, analysis.source.radius
        errors.append([*(math.dist(p[:2], (x, y)) for p in (estimate, analysis.strongest)), radius])
    estimate, strongest, radius = np.transpose(errors)
    assert estimate.mean() <= strongest.mean(), errors
    assert (estimate <= radius).sum() >= 5, errors
    assert np.median(radius) <= 3.0, errors
