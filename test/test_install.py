"""The package works when installed, from any folder."""

import ast
import json
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from xml.etree import ElementTree

import pytest

from newton_seeker.bringup.runner import ros_is_installed

ROOT = Path(__file__).resolve().parents[1]
# rosdep lacks them, on some systems or on all.
EXTRAS = {"bleak", "drjit", "mitsuba", "pyradiance", "rosbags", "sionna"}
WITH_ROSBAGS = {"backports", "compression", "lz4"}  # it brings these, or Python 3.14 does


def check_installed(command, python, prefix, folder, env=None):
    def output(*words):
        return subprocess.check_output(words, cwd=folder, env=env, text=True)

    code = "import newton_seeker.settings.files as f; print(f.__file__); print(f.config_dir())"
    assert all(
        Path(line).is_relative_to(prefix) for line in output(python, "-c", code).splitlines()
    )
    assert json.loads(output(command, "simulate", "paper", "--json"))["final_distance"] < 0.1
    if ros_is_installed():
        short = ["paper", "--duration", "0.5", "--json"]
        assert output(command, "run", *short) == output(command, "simulate", *short)


def test_a_wheel_works_outside_the_checkout(source_copy, tmp_path):
    pytest.importorskip("wheel", reason="wheel is not installed")
    pip = [sys.executable, "-m", "pip"]
    build = ["wheel", "--quiet", "--no-deps", "--no-build-isolation", "--wheel-dir", tmp_path]
    subprocess.run([*pip, *build, source_copy], check=True)
    prefix = tmp_path / "venv"
    venv.create(prefix, system_site_packages=True)
    # Borrow the dependencies. A plain path does not bring an editable install with it.
    (next(prefix.glob("lib/*/site-packages")) / "borrowed.pth").write_text(
        sysconfig.get_path("purelib")
    )
    python = prefix / "bin" / "python"
    install = ["install", "--quiet", "--no-deps", "--ignore-installed", *tmp_path.glob("*.whl")]
    subprocess.run([python, "-m", "pip", *install], check=True, cwd=tmp_path)
    check_installed(prefix / "bin" / "newton-seeker", python, prefix, tmp_path)


def test_colcon_installs_where_ros_looks_and_the_executables_run(colcon_install, tmp_path):
    install, env = colcon_install
    prefix = install / "newton_seeker"
    share, programs = prefix / "share" / "newton_seeker", prefix / "lib" / "newton_seeker"
    assert (prefix / "share/ament_index/resource_index/packages/newton_seeker").is_file()
    for source in [*ROOT.glob("launch/*.py"), *ROOT.glob("config/**/*.*")]:
        assert (share / source.relative_to(ROOT)).read_bytes() == source.read_bytes()
    assert not any(path.is_symlink() for path in prefix.rglob("*"))
    check_installed(programs / "newton-seeker", sys.executable, prefix, tmp_path, env)

    nodes = {path.name for path in programs.iterdir()} - {"newton-seeker"}
    assert nodes >= {"seeker", "field", "unicycle", "watchdog", "visualizer"}
    assert nodes >= {"light_sensor", "wifi_sensor", "ble_sensor", "rviz"}
    for node in nodes - {"rviz"} if ros_is_installed() else ():
        command = [programs / node, "--ros-args", "--nonsense"]
        done = subprocess.run(
            command,
            env={**env, "ROS_LOG_DIR": str(tmp_path)},
            capture_output=True,
            text=True,
            timeout=60,
        )
        assert done.returncode == 2
        assert "bad ROS arguments" in done.stderr


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def rosdep_keys():
    return {item.text for item in ElementTree.parse(ROOT / "package.xml").iter("exec_depend")}


def test_package_xml_names_every_import_but_the_extras():
    keys = rosdep_keys()
    used = {
        name.partition(".")[0]
        for path in ROOT.glob("newton_seeker/**/*.py")
        for name in imports(path)
    }
    outside = used - set(sys.stdlib_module_names) - {"newton_seeker"} - EXTRAS - WITH_ROSBAGS
    outside.discard("threadpoolctl")  # it saves processor time, and the search runs without it
    assert "rclpy" in outside
    assert [name for name in outside if not {name, f"python3-{name.lower()}"} & keys] == []


def test_a_robot_needs_neither_rviz_nor_a_makers_messages_nor_the_extras():
    optional = "|".join(["rviz", "irobot", "kobuki", *EXTRAS])
    assert [key for key in rosdep_keys() if re.search(optional, key)] == []
